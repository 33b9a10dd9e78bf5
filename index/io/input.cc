#include "index/io/input.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/encoding/encoding.h"
#include "index/io/stream/decompress.h"
#include "index/io/stream/side_files.h"

namespace reprise::io {

absl::StatusOr<Input> OpenInput(const std::string& path, const ReadOptions& options,
                                stream::ByteCounter counter) {
  auto source = stream::OpenFileSource(path, std::move(counter));
  if (!source.ok()) return base::At(base::EscapeBadBytes(path), source.status());
  Input input = MakeInput(path, *std::move(source), options);
  input.from_path = true;
  return input;
}

absl::StatusOr<std::optional<Input>> OpenListed(const stream::FileWalker::File& file,
                                                const ReadOptions& options,
                                                stream::ByteCounter counter, const Warn& warn) {
  if (file.side_file) {
    warn(stream::SideFileNotice(base::EscapeBadBytes(file.path)));
    return std::nullopt;
  }
  ASSIGN_OR_RETURN(Input input, OpenInput(file.path, options, std::move(counter)));
  if (file.named_alone || !IsOwnReport(input.format, input.bytes->Peeked())) return input;
  warn(OwnReportNotice(input.name));
  return std::nullopt;
}

Input MakeInput(std::string_view name, std::unique_ptr<stream::ByteSource> bytes,
                const ReadOptions& options, bool self_checking) {
  constexpr size_t kHeadBytes = 16 << 10;
  Input input{.name = base::EscapeBadBytes(name),
              .stored_size = bytes->size(),
              .bytes = std::make_unique<stream::PeekableSource>(std::move(bytes))};
  if (self_checking || stream::IsCompressed(input.bytes->Peek(kHeadBytes))) {
    input.unpacker = std::make_shared<stream::Unpacker>(std::move(input.bytes), self_checking,
                                                        options.scratch_folder);
    input.bytes = input.unpacker->Open();
  }
  input.format = DetectFormat(input.name, input.bytes->Peek(kHeadBytes), options);
  return input;
}

absl::Status VerifyChecksums(Input& input, const std::function<absl::Status(size_t)>& on_read) {
  constexpr size_t kPieceBytes = 256 << 10;
  if (!input.unpacker) return absl::OkStatus();
  // A small file stays in memory, and is unpacked only once.
  const bool small = input.bytes->Peek(kPieceBytes).size() < kPieceBytes;
  for (size_t size = 0; !small && (size = input.bytes->Peek(kPieceBytes).size()) > 0;) {
    RETURN_IF_ERROR(on_read(size));
    input.bytes->Skip(size);
  }
  RETURN_IF_ERROR(input.unpacker->damage());
  input.unpacker->StopCopying();
  if (!small) input.bytes = input.unpacker->Open();
  return absl::OkStatus();
}

absl::Status CheckReadOptions(const ReadOptions& options) {
  if (!options.encoding.empty() && !encoding::IsKnownEncoding(options.encoding)) {
    return absl::InvalidArgumentError(
        absl::StrCat("unknown encoding \"", base::EscapeBadBytes(options.encoding),
                     "\"; use a name such as utf-8, utf-16le, windows-1252 or shift_jis"));
  }
  if (!options.format.empty() && !FormatNamed(options.format)) {
    return absl::InvalidArgumentError(absl::StrCat("unknown input format \"",
                                                   base::EscapeBadBytes(options.format),
                                                   "\"; use one of ", FormatNames()));
  }
  if (options.text_field.empty() || std::ranges::count(options.more_text_fields, "") > 0) {
    return absl::InvalidArgumentError("the text field has no name");
  }
  constexpr size_t kLongestLanguage = 127;
  const std::string& language = options.ocr.language;
  if (language.empty() || language.size() > kLongestLanguage ||
      !std::ranges::all_of(language, [](char c) {
        return absl::ascii_isalnum(c) || base::Contains("_+/-", {&c, 1});
      })) {
    return absl::InvalidArgumentError(
        absl::StrCat("unknown language for OCR ", base::Quoted(base::EscapeBadBytes(language)),
                     "; use Tesseract's names, as in eng or deu+eng"));
  }
  if (!(options.parse_seconds > 0)) {
    return absl::InvalidArgumentError("the limit on parse time must be above 0");
  }
  return absl::OkStatus();
}

}  // namespace reprise::io
