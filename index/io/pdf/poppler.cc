// The objects of a file: its pages, annotations and attachments.

#include "index/io/pdf/poppler.h"

#include <Catalog.h>
#include <ErrorCodes.h>
#include <GlobalParams.h>
#include <PDFDoc.h>
#include <Page.h>
#include <Stream.h>
#include <UTF.h>

#include <algorithm>
#include <set>
#include <utility>

#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/pdf/poppler_glyph.h"
#include "index/io/stream/byte_source.h"

namespace reprise::io::pdf {
namespace {

// A template, so that only the branch for the installed Poppler is compiled.
template <typename String>
std::u32string ToUcs4(const String& bytes) {
  if constexpr (requires { TextStringToUCS4(bytes); }) {  // As in Debian 13.
    const auto characters = TextStringToUCS4(bytes);
    return {characters.begin(), characters.end()};
  } else {  // As in Debian 12.
    Unicode* characters = nullptr;
    const int count = TextStringToUCS4(bytes, &characters);
    std::u32string text(characters, characters + count);
    gfree(characters);
    return text;
  }
}

// Stops a little after `limit` bytes.
std::string StreamBytes(const Object& stream, size_t limit) {
  std::string bytes;
  static_cast<void>(stream.getStream()->reset());
  std::array<unsigned char, 4096> piece{};
  for (int count = 1; count > 0 && bytes.size() <= limit;) {
    count = stream.getStream()->doGetChars(piece.size(), piece.data());
    bytes.append(piece.begin(), piece.begin() + std::max(count, 0));
  }
  return bytes;
}

// Empty unless `value` is a string, or a stream in place of one.
std::string TextOf(const Object& value) {
  constexpr size_t kLongestValue = 16 << 20;
  if (!value.isString() && !value.isStream()) return "";
  std::string text;
  for (const char32_t c : DecodeTextString(value.isString() ? value.getString()->toStr()
                                                            : StreamBytes(value, kLongestValue))) {
    base::AppendUtf8(c == '\r' || c == '\n' ? '\n' : std::max(c, U' '), text);
  }
  return base::RepairUtf8(text);
}

// A form field has the entries of its parents.
Object Inherited(Object field, const char* key) {
  constexpr int kDeepestField = 32;
  for (int depth = 0; field.isDict() && depth < kDeepestField; ++depth) {
    if (Object value = field.dictLookup(key); !value.isNull()) return value;
    field = field.dictLookup("Parent");
  }
  return Object(objNull);
}

std::vector<Object> AnnotationObjects(Page* page) {
  std::vector<Object> found;
  const Object list = page == nullptr ? Object(objNull) : page->getAnnotsObject();
  for (int i = 0; list.isArray() && i < list.arrayGetLength(); ++i) {
    if (Object annotation = list.arrayGet(i); annotation.isDict()) {
      found.push_back(std::move(annotation));
    }
  }
  return found;
}

// Collects embedded files, each once.
class AttachmentList {
 public:
  explicit AttachmentList(size_t max_bytes) : max_bytes_(max_bytes) {}

  void AddNameTree(const Object& node, int depth = 0) {
    constexpr int kDeepestNode = 32;
    if (!node.isDict() || depth > kDeepestNode) return;
    const Object names = node.dictLookup("Names");
    for (int i = 1; names.isArray() && i < names.arrayGetLength(); i += 2) Add(names.arrayGet(i));
    const Object kids = node.dictLookup("Kids");
    for (int i = 0; kids.isArray() && i < kids.arrayGetLength(); ++i) {
      if (IsNew(kids.arrayGetNF(i))) AddNameTree(kids.arrayGet(i), depth + 1);
    }
  }

  void Add(const Object& specification) {
    if (!specification.isDict() || total_ > max_bytes_) return;
    const Object streams = specification.dictLookup("EF");
    if (!streams.isDict()) return;
    const char* const key = streams.dictLookupNF("F").isNull() ? "UF" : "F";
    const Object stream = streams.dictLookup(key);
    if (!stream.isStream() || !IsNew(streams.dictLookupNF(key))) return;
    std::string name = TextOf(specification.dictLookup("UF"));
    if (name.empty()) name = TextOf(specification.dictLookup("F"));
    files_.push_back({.name = name.empty() ? "attachment" : std::move(name),
                      .bytes = StreamBytes(stream, max_bytes_ - total_)});
    total_ += files_.back().bytes.size();
  }

  absl::StatusOr<std::vector<formats::Attachment>> Finish() && {
    if (total_ > max_bytes_) return stream::TooLarge("what is attached to it", max_bytes_);
    return std::move(files_);
  }

 private:
  bool IsNew(const Object& reference) {
    return !reference.isRef() || seen_.insert(reference.getRefNum()).second;
  }

  size_t max_bytes_;
  size_t total_ = 0;
  std::set<int> seen_;
  std::vector<formats::Attachment> files_;
};

}  // namespace

std::u32string DecodeTextString(const std::string& bytes) { return ToUcs4(bytes); }

PdfFile::PdfFile(std::string_view bytes, std::function<void()> on_render)
    : on_render_(std::move(on_render)) {
  static const GlobalParamsIniter poppler([](ErrorCategory, Goffset, const char*) {});
  // The document owns its stream.
  document_ = std::make_unique<PDFDoc>(
      new MemStream(bytes.data(), 0, static_cast<Goffset>(bytes.size()), Object(objNull)));
}

PdfFile::~PdfFile() = default;

bool PdfFile::IsEncrypted() const { return document_->getErrorCode() == errEncrypted; }

int PdfFile::PageCount() { return document_->isOk() ? document_->getNumPages() : 0; }

std::string PdfFile::Producer() {
  const std::unique_ptr<GooString> entry = document_->getDocInfoProducer();
  std::string name = entry ? entry->toStr() : "";
  std::erase(name, '\0');  // It may be in UTF-16.
  return name;
}

bool PdfFile::IsDynamicForm() {
  const Object& form = *document_->getCatalog()->getAcroForm();
  if (!form.isDict() || form.dictLookupNF("XFA").isNull()) return false;
  const Object fields = form.dictLookup("Fields");
  return !fields.isArray() || fields.arrayGetLength() == 0 ||
         Inherited(document_->getXRef()->getCatalog(), "NeedsRendering")
             .getBoolWithDefaultValue(false);
}

absl::StatusOr<std::vector<formats::Attachment>> PdfFile::Attachments(size_t max_bytes) {
  AttachmentList list(max_bytes);
  list.AddNameTree(
      Inherited(Inherited(document_->getXRef()->getCatalog(), "Names"), "EmbeddedFiles"));
  for (int page = 1; page <= PageCount(); ++page) {
    for (const Object& annotation : AnnotationObjects(document_->getPage(page))) {
      list.Add(annotation.dictLookup("FS"));
    }
  }
  return std::move(list).Finish();
}

bool PdfFile::IsDamaged(int page) { return document_->getPage(page) == nullptr; }

std::vector<Annotation> PdfFile::Annotations(int page) {
  constexpr int kHiddenOrNoView = 2 | 32;
  std::vector<Annotation> annotations;
  for (const Object& object : AnnotationObjects(document_->getPage(page))) {
    const Object type = object.dictLookup("Subtype");
    // These have a description, or repeat their parent.
    if (type.isName("Link") || type.isName("Popup") || type.isName("FileAttachment")) continue;
    Annotation annotation;
    if (type.isName("Widget") || type.isName("FreeText")) {
      const Object flags = object.dictLookup("F");
      annotation.kind = flags.isInt() && (flags.getInt() & kHiddenOrNoView) != 0
                            ? Annotation::kHidden
                            : Annotation::kField;
    }
    if (!type.isName("Widget")) {
      annotation.text = TextOf(object.dictLookup("Contents"));
    } else if (Inherited(object.copy(), "FT").isName("Tx")) {
      annotation.text = TextOf(Inherited(object.copy(), "V"));
    }
    if (!base::Trim(annotation.text).empty()) annotations.push_back(std::move(annotation));
  }
  return annotations;
}

}  // namespace reprise::io::pdf
