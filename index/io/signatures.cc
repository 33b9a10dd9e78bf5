#include "index/io/signatures.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/io/encoding/encoding.h"
#include "index/io/format.h"
#include "index/io/markup_signs.h"
#include "index/io/stream/decompress.h"

namespace reprise::io {
namespace {

using namespace std::string_view_literals;  // NOLINT(google-build-using-namespace)

bool HasAt(std::string_view head, size_t offset, std::string_view magic) {
  return head.size() > offset && head.substr(offset).starts_with(magic);
}

struct Signature {
  size_t offset;
  std::string_view magic;
  std::string_view refusal;
};

constexpr std::string_view kOtherImage =
    "an image in a format that OCR does not read (such as HEIC, AVIF or JPEG XL); save it as PNG "
    "or JPEG";
constexpr std::string_view kRecording = "a sound or video file; hand in its transcript";
constexpr std::string_view kCompiled = "a compiled program; hand in its source code";
constexpr std::string_view kPostScript = "PostScript; convert it to PDF";
constexpr std::string_view kDataFile = "Arrow, Avro, HDF5 or NumPy; export it as JSON Lines or CSV";

// These hold only for a file that also has a zero byte, as a text may begin with any letters. The
// first that fits counts.
constexpr Signature kBinarySignatures[] = {
    {4, "ftyphe", kOtherImage},
    {4, "ftypmif1", kOtherImage},
    {4, "ftypavif", kOtherImage},
    {4, "JXL \r\n", kOtherImage},
    {0, "8BPS\0"sv, kOtherImage},
    {40, " EMF\0"sv, "a Windows metafile; export it as PDF or PNG"},
    {0, "\xd7\xcd\xc6\x9a", "a Windows metafile; export it as PDF or PNG"},
    {4, "ftyp", kRecording},
    {8, "WAVEfmt", kRecording},
    {8, "AVI LIST", kRecording},
    {0, "ID3\x03", kRecording},
    {0, "ID3\x04", kRecording},
    {0, "OggS\0"sv, kRecording},
    {0, "fLaC\0"sv, kRecording},
    {0, "\x1a\x45\xdf\xa3", kRecording},
    {0, "\177ELF", kCompiled},
    {0, "MZ\x90\0"sv, kCompiled},
    {0, "\xca\xfe\xba\xbe", kCompiled},
    {0, "\xc5\xd0\xd3\xc6", kPostScript},
    {0, "\xf7\x02\x01\x83", "a DVI file; convert it to PDF, or hand in its LaTeX source"},
    {0, "AT&TFORM", "a DjVu file; convert it to PDF"},
    {0, "\xffWPC", "a WordPerfect file; save it as DOCX"},
    {0, "\x31\xbe\0\0\0\xab"sv, "a file of Windows Write or Word for DOS; save it as DOCX"},
    {0, "\xdb\xa5\x2d\0"sv, "a Word 2 file; save it as DOCX"},
    {60, "BOOKMOBI", "a Kindle book; convert it to EPUB"},
    {0, "ITSF\x03", "a Windows help file (.chm); unpack its pages"},
    {0, "!BDN", "an Outlook mailbox (.pst); export it as mbox"},
    {0, "\x78\x9f\x3e\x22",
     "an Outlook attachment (winmail.dat); have the mail sent again as HTML or plain text"},
    {0, "\xe4\x52\x5c\x7b\x8c\xd8", "a OneNote file; export it as DOCX or PDF"},
    {0, "bplist0", "a Safari web archive or other Apple property list; save it as HTML or PDF"},
    {0, "SQLite format 3\0"sv, "an SQLite database; export its table as CSV"},
    {4, "Standard Jet DB", "an Access database; export its table as CSV"},
    {4, "Standard ACE DB", "an Access database; export its table as CSV"},
    {0, "ARROW1\0"sv, kDataFile},
    {0, "Obj\x01", kDataFile},
    {0, "\x89HDF\r\n", kDataFile},
    {0, "\x93NUMPY", kDataFile},
};

// What Git LFS and git-annex leave in the place of a file that has not been fetched.
bool IsLfsPointer(std::string_view head) {
  return head.size() < 1024 && head.starts_with("version http") &&
         base::Contains(head, "\noid sha256:") && base::Contains(head, "\nsize ");
}

bool IsAnnexPointer(std::string_view head) {
  return head.starts_with("/annex/objects/") &&
         base::Trim(head).find('\n') == std::string_view::npos;
}

// What a file is and what to do about it, or nothing if it is not known to be unreadable.
std::string KnownRefusal(std::string_view extension, std::string_view head) {
  if (IsLfsPointer(head)) return "a Git LFS pointer, not the file; fetch it with `git lfs pull`";
  if (IsAnnexPointer(head))
    return "a git-annex pointer, not the file; fetch it with `git annex get`";
  if (extension == "gdoc") return "a link to Google Docs, without the text; download it as DOCX";
  if (extension == "gslides")
    return "a link to Google Slides, without the text; download it as PPTX";
  if (extension == "gsheet")
    return "a link to Google Sheets, without the cells; download it as XLSX";
  if (head.starts_with("7z\xbc\xaf\x27\x1c") || head.starts_with("Rar!\x1a\x07"))
    return "a 7z or RAR archive; unpack it, or pack it as ZIP";
  if (stream::IsCompressed(head)) return "compressed more than twice over; unpack it first";
  if (head.starts_with("PAR1\x15")) {
    return "a Parquet file; read it in Python with reprise_text.dedup_parquet() or "
           "compare_parquet(), or export it as JSON Lines or CSV";
  }
  if (!base::Contains(head, "\0"sv)) return "";
  for (const Signature& signature : kBinarySignatures) {
    if (!HasAt(head, signature.offset, signature.magic)) continue;
    // A check of programs passes over a file whose refusal starts in either of these ways.
    return absl::StrCat(signature.refusal.starts_with("an image") ? "" : "binary data: ",
                        base::Absl(signature.refusal));
  }
  return "";
}

// "P1" to "P6", any comments, and then the width and the height.
bool IsPortableAnymap(std::string_view head) {
  if (head.size() < 3 || head[0] != 'P' || head[1] < '1' || head[1] > '6' ||
      !absl::ascii_isspace(head[2])) {
    return false;
  }
  std::string_view rest = head.substr(2);
  for (int number = 0; number < 2; ++number) {
    while ((rest = base::TrimStart(rest)).starts_with('#')) base::TakeUntil(rest, "\n");
    const std::string_view size = base::TakeUntil(rest, base::kAsciiSpace);
    if (size.empty() || !base::TrimStart(size, "0123456789").empty()) return false;
  }
  // The pixels follow: digits in the first three kinds, and any bytes in the others.
  if (head[1] <= '3') return rest.size() > 64 && base::TrimStart(rest, "0123456789 \r\n").empty();
  return std::ranges::any_of(rest, [](unsigned char c) { return c == 0 || c >= 0xF8; });
}

}  // namespace

bool IsTar(std::string_view head) {
  return HasAt(head, 257, "ustar\0"sv) || HasAt(head, 257, "ustar  \0"sv);
}

bool IsCompoundFile(std::string_view head) {
  return head.starts_with("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1");
}

bool IsReadableImage(std::string_view head) {
  for (const std::string_view magic : {"\x89PNG\r\n"sv, "\xff\xd8\xff"sv, "II*\0"sv, "MM\0*"sv,
                                       "\0\0\0\x0cjP  \r\n"sv, "\xff\x4f\xff\x51"sv}) {
    if (head.starts_with(magic)) return true;
  }
  if (head.starts_with("GIF87a") || head.starts_with("GIF89a")) return base::Contains(head, "\0"sv);
  return (head.starts_with("RIFF") && HasAt(head, 8, "WEBP")) ||
         (head.starts_with("BM") && HasAt(head, 6, "\0\0\0\0"sv)) || IsPortableAnymap(head);
}

bool IsKnownUnreadable(std::string_view extension, std::string_view head) {
  return !KnownRefusal(extension, head).empty();
}

absl::Status WhyUnreadable(std::string_view name, std::string_view head) {
  const std::string extension = Extension(name);
  const auto refuse = [](std::string_view why) {
    return absl::InvalidArgumentError(base::Absl(why));
  };
  if (const std::string known = KnownRefusal(extension, head); !known.empty()) return refuse(known);
  // These two are unreadable only where programs are wanted.
  if (IsReadableImage(head)) return refuse("an image, not text; hand in the program itself");
  if (IsCompoundFile(head))
    return refuse("an old or encrypted Office file; hand in the program itself");

  const std::string decoded = encoding::DecodeHead(head, "");
  const std::string_view text = base::TrimStart(decoded);
  if (IsSvg(text))
    return refuse("an image in SVG; export it as PDF, or ask for the original document");
  if (base::Contains(text.substr(0, 16), "%!")) return refuse(kPostScript);
  if (const std::string_view why = WhyMarkupIsUnreadable(text); !why.empty()) return refuse(why);
  if (base::IsOneOf(extension, {"pdf", "docx", "odt", "epub", "rtf", "zip", "doc", "pptx", "odp",
                                "xlsx", "ods", "png", "jpg", "jpeg", "tif", "tiff"})) {
    return refuse(
        absl::StrCat("damaged: it does not begin as a .", extension, " file does; get a new copy"));
  }
  return refuse(
      "binary data in no format that can be read; save it as DOCX, PDF or plain text, "
      "or name its --encoding if it is text");
}

}  // namespace reprise::io
