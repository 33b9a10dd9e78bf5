#include "index/io/encoding/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <map>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/encoding/code_page.h"
#include "index/io/encoding/wide_text.h"

namespace reprise::io::encoding {
namespace {

using namespace std::string_view_literals;  // NOLINT(google-build-using-namespace)

constexpr std::string_view kReplacementBytes = "\xEF\xBF\xBD";

// The name by which iconv knows an encoding. Labels are widened to the superset that files with
// that label are written in, as browsers do.
std::string IconvName(const std::string& label) {
  constexpr std::pair<std::string_view, const char*> kAliases[] = {
      {"utf8", "UTF-8"},
      {"utf8sig", "UTF-8"},
      {"cp65001", "UTF-8"},
      {"utf16", "UTF-16"},
      {"utf16le", "UTF-16LE"},
      {"utf16be", "UTF-16BE"},
      {"utf32", "UTF-32"},
      {"utf32le", "UTF-32LE"},
      {"utf32be", "UTF-32BE"},
      {"ascii", "WINDOWS-1252"},
      {"usascii", "WINDOWS-1252"},
      {"latin1", "WINDOWS-1252"},
      {"iso88591", "WINDOWS-1252"},
      {"iso88599", "WINDOWS-1254"},
      {"tis620", "WINDOWS-874"},
      {"iso885911", "WINDOWS-874"},
      {"shiftjis", "CP932"},
      {"sjis", "CP932"},
      {"euckr", "CP949"},
      {"ksc56011987", "CP949"},
      {"gb2312", "GB18030"},
      {"gbk", "GB18030"},
      {"macroman", "MACINTOSH"},
      {"maccyrillic", "MAC-CYRILLIC"},
      {"xmaccyrillic", "MAC-CYRILLIC"},
      {"iso88598i", "ISO-8859-8"},
  };
  std::string key = base::LowerAscii(label);
  std::erase_if(key, [](char c) { return c == '-' || c == '_' || c == ' '; });
  for (const auto& [alias, name] : kAliases) {
    if (alias == key) return name;
  }
  std::string name = absl::AsciiStrToUpper(label);
  if (!name.starts_with("SHIFT")) std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

// Converts to UTF-8, a piece at a time. It is the C library's converter, as that knows every
// encoding that uchardet names, which ICU does not.
class Converter {
 public:
  explicit Converter(const std::string& encoding) {
    const std::string name = IconvName(encoding);
    if (name.empty() || base::Contains(name, "/")) return;
    unit_bytes_ = name.starts_with("UTF-32") ? 4 : name.starts_with("UTF-16") ? 2 : 1;
    iconv_t state = iconv_open("UTF-8", name.c_str());
    if (reinterpret_cast<intptr_t>(state) != -1) state_.reset(state);
  }

  bool ok() const { return state_ != nullptr; }

  // Appends to `out`, and returns the bytes used: all, except a cut-off character unless `last`.
  size_t Convert(std::string_view bytes, bool last, std::string& out) {
    char* in = const_cast<char*>(bytes.data());
    size_t left = bytes.size();
    while (left > 0) {
      const int error = Step(&in, &left, out);
      if (error == EINVAL && !last) break;
      if (error == 0 || error == E2BIG) continue;
      const size_t bad = error == EINVAL ? left : std::min(left, unit_bytes_);
      out += kReplacementBytes;
      in += bad;
      left -= bad;
    }
    if (last) Step(nullptr, nullptr, out);  // Gives up a letter held for its accent, and resets.
    return bytes.size() - left;
  }

 private:
  int Step(char** in, size_t* left, std::string& out) {
    char piece[32 << 10];
    char* to = piece;
    size_t room = sizeof(piece);
    const bool failed = iconv(state_.get(), in, left, &to, &room) == static_cast<size_t>(-1);
    const int error = failed ? errno : 0;
    out.append(piece, to);
    return error;
  }

  std::unique_ptr<void, int (*)(iconv_t)> state_{nullptr, iconv_close};
  size_t unit_bytes_ = 1;
};

// Opening a converter may load a module, which takes far longer than converting a record.
Converter* KeptConverter(const std::string& encoding) {
  constexpr size_t kMaxKept = 64;
  thread_local std::map<std::string, Converter> kept;
  if (kept.size() > kMaxKept) kept.clear();
  Converter& converter = kept.try_emplace(encoding, encoding).first->second;
  return converter.ok() ? &converter : nullptr;
}

class DecodingSource final : public stream::ByteSource {
 public:
  DecodingSource(std::unique_ptr<stream::ByteSource> source, const std::string& encoding)
      : source_(std::move(source)), converter_(IsKnownEncoding(encoding) ? encoding : "UTF-8") {}

  absl::StatusOr<size_t> Read(char* out, size_t size) override {
    constexpr size_t kPieceBytes = 64 << 10;
    while (start_ == decoded_.size()) {
      const std::string_view piece = source_.Peek(kPieceBytes);
      if (piece.empty()) return source_.Read(out, size);  // The end, or the error.
      decoded_.clear();
      start_ = 0;
      source_.Skip(converter_.Convert(piece, piece.size() < kPieceBytes, decoded_));
    }
    const size_t count = decoded_.copy(out, size, start_);
    start_ += count;
    return count;
  }

 private:
  stream::PeekableSource source_;
  Converter converter_;
  std::string decoded_;
  size_t start_ = 0;
};

// Legacy text has far more bad sequences than good ones; UTF-8 with stray bytes has fewer.
bool IsMostlyUtf8(std::string_view bytes) {
  if (base::IsValidUtf8(bytes)) return true;
  int64_t balance = 0;
  for (size_t at = 0; at < bytes.size();) {
    const size_t start = at;
    if (base::NextCodePoint(bytes, at) >= 0x80) balance += at - start > 1 ? 1 : -1;
  }
  return balance >= 0;
}

std::optional<Encoding> MarkedOrGiven(std::string_view bytes, const std::string& given) {
  constexpr std::pair<std::string_view, const char*> kMarks[] = {
      {"\xEF\xBB\xBF", "UTF-8"}, {"\xFF\xFE\0\0"sv, "UTF-32LE"}, {"\0\0\xFE\xFF"sv, "UTF-32BE"},
      {"\xFF\xFE", "UTF-16LE"},  {"\xFE\xFF", "UTF-16BE"},
  };
  for (const auto& [mark, name] : kMarks) {
    if (bytes.starts_with(mark)) return Encoding{.name = name, .mark_bytes = mark.size()};
  }
  std::string name = given.empty() ? DetectWideText(bytes) : IconvName(given);
  if (name == "UTF-16" || name == "UTF-32") {
    name += DetectWideText(bytes).ends_with("BE") ? "BE" : "LE";
  }
  if (name.empty()) return std::nullopt;
  return Encoding{.name = name};
}

}  // namespace

bool IsKnownEncoding(const std::string& name) { return KeptConverter(name) != nullptr; }

Encoding DetectEncoding(std::string_view bytes, const std::string& given,
                        const std::string& declared) {
  if (std::optional<Encoding> plain = MarkedOrGiven(bytes, given)) return *plain;
  if (IsMostlyUtf8(bytes)) {
    if (!base::Contains(bytes, "\x1b$")) return {};
    if (base::Contains(bytes, "\x1b$)C")) return {.name = "ISO-2022-KR"};
    if (base::Contains(bytes, "\x1b$B") || base::Contains(bytes, "\x1b$@")) {
      return {.name = "ISO-2022-JP"};
    }
    return {};
  }
  const std::string claim = IconvName(declared);
  if (!claim.starts_with("UTF") && IsKnownEncoding(claim)) return {.name = claim};
  return GuessCodePage(bytes);
}

bool IsWideText(std::string_view head, const std::string& given) {
  return MarkedOrGiven(head, given).value_or(Encoding{}).is_wide();
}

std::string Decode(std::string_view bytes, const std::string& encoding) {
  if (encoding != "UTF-8") {
    if (Converter* converter = KeptConverter(encoding)) {
      std::string text;
      converter->Convert(bytes, true, text);
      return base::RepairUtf8(text);  // iconv lets code points above U+10FFFF through.
    }
  }
  return base::RepairUtf8(bytes);
}

std::unique_ptr<stream::ByteSource> DecodeSource(std::unique_ptr<stream::ByteSource> source,
                                                 const std::string& encoding) {
  return std::make_unique<DecodingSource>(std::move(source), encoding);
}

std::string DecodeText(std::string bytes, const std::string& given, const std::string& declared,
                       std::string& remark) {
  const Encoding encoding = DetectEncoding(bytes, given, declared);
  bytes.erase(0, encoding.mark_bytes);
  if (encoding.is_utf8() && base::IsValidUtf8(bytes)) return bytes;
  std::string text = Decode(bytes, encoding.name);
  if (encoding.guessed || base::Contains(text, kReplacementBytes)) {
    remark = EncodingRemark(encoding);
  }
  return text;
}

std::string DecodeHead(std::string_view head, const std::string& given) {
  const Encoding encoding = MarkedOrGiven(head, given).value_or(Encoding{});
  head.remove_prefix(encoding.mark_bytes);
  return encoding.is_wide() ? Decode(head, encoding.name) : std::string(head);
}

std::string EncodingRemark(const Encoding& encoding) {
  // A file may have declared it, and ICU passes over odd bytes in a name.
  const std::string name = base::EscapeBadBytes(base::LowerAscii(encoding.name));
  if (encoding.guessed) {
    return absl::StrCat("not UTF-8, so read as ", name,
                        "; if letters look wrong, name the right --encoding");
  }
  return absl::StrCat("bytes that are not valid ", name,
                      " were replaced with U+FFFD; if there are many, name the right --encoding");
}

}  // namespace reprise::io::encoding
