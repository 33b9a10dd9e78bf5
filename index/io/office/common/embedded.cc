#include "index/io/office/common/embedded.h"

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/office/common/binary.h"

namespace reprise::io::office {
inline namespace common {
namespace {

constexpr std::string_view kObjectName = "embedded object";

// Takes a string that ends with a NUL.
std::string_view TakeString(std::string_view& bytes) {
  return base::TakeUntil(bytes, std::string_view("\0", 1));
}

}  // namespace

bool AddPackagedFile(std::string_view packed, Output& output) {
  constexpr uint32_t kVersion = 2;
  if (U16(packed, 0) != kVersion) return false;
  packed = Slice(packed, 2);
  const std::string_view label = TakeString(packed);
  TakeString(packed);  // Its path.
  packed = Slice(packed, 8 + size_t{U32(packed, 4)});
  const std::string_view content = Slice(packed, 4, U32(packed, 0));
  if (content.empty()) return false;
  output.text().AddAttachment(label, std::string(content));
  return true;
}

bool AddEmbeddedObject(CompoundFile& file, const CompoundFile::Storage& storage, Output& output) {
  // Where Office, LibreOffice and Acrobat keep their own files.
  for (const std::string_view name : {"package", "package_stream", "contents"}) {
    std::string content = file.Read(storage, name);
    if (content.starts_with("PK") || content.starts_with("%PDF")) {
      output.text().AddAttachment(kObjectName, std::move(content));
      return true;
    }
  }
  if (AddPackagedFile(Slice(file.Read(storage, "\1ole10native"), 4), output)) return true;
  if (storage.contains("equation native")) {
    output.Remark("its equations from Equation Editor or MathType were not read");
    return true;
  }
  const std::string about = file.Read(storage, "\1compobj");
  std::string_view kind = Slice(about, 32, U32(about, 28));
  kind = TakeString(kind);
  output.Remark(absl::StrCat("an embedded object",
                             kind.empty() ? "" : " (" + base::Quoted(base::RepairUtf8(kind)) + ")",
                             " was not read, apart from its picture; hand it in as a file"));
  return false;
}

bool AddEmbeddedFile(std::string_view bytes, Output& output) {
  if (bytes.empty()) {
    RemarkOnLinkedFile(output);
    return false;
  }
  absl::StatusOr<CompoundFile> file = CompoundFile::Open(bytes);
  if (file.ok() && !file->root().contains("worddocument")) {
    return AddEmbeddedObject(*file, file->root(), output);
  }
  output.text().AddAttachment(kObjectName, std::string(bytes));
  return true;
}

void RemarkOnLinkedFile(Output& output) {
  output.Remark("a file that it links to or lacks was not read; hand that in too");
}

}  // namespace common
}  // namespace reprise::io::office
