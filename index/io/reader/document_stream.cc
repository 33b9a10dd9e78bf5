#include "index/io/reader/document_stream.h"

#include <algorithm>
#include <deque>

#include "absl/strings/str_replace.h"
#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/reader/mailbox_stream.h"
#include "index/io/reader/sheet_stream.h"
#include "index/io/reader/warc_stream.h"
#include "index/io/records/csv.h"
#include "index/io/records/json_lines.h"
#include "index/io/sandbox/parser_process.h"
#include "index/io/stream/side_files.h"
#include "index/io/stream/walk.h"

namespace reprise::io::reader {
namespace {

using Item = absl::StatusOr<Document>;

constexpr int kMaxArchiveDepth = 4;

// How much one outermost archive has unpacked to, with all that is nested in it.
class UnpackBudget {
 public:
  UnpackBudget(const Input& input, const ReadOptions& options)
      : limit_(options.max_unpacked_bytes) {
    if (limit_ != 0) return;
    const uint64_t mebibytes = input.stored_size ? 512 + (30 * *input.stored_size >> 20) : 16 << 10;
    limit_ = mebibytes << 20;
  }

  absl::Status Spend(uint64_t bytes) {
    spent_ += bytes;
    if (spent_ <= limit_) return absl::OkStatus();
    return absl::InvalidArgumentError(
        absl::StrCat("the archive unpacks to more than the limit of ", stream::SizeText(limit_),
                     ", and was not read to its end; unpack it yourself if you trust it"));
  }

 private:
  uint64_t limit_;
  uint64_t spent_ = 0;
};

class MeteredSource final : public stream::ByteSource {
 public:
  MeteredSource(std::unique_ptr<stream::ByteSource> source, std::shared_ptr<UnpackBudget> budget)
      : source_(std::move(source)), budget_(std::move(budget)) {}

  absl::StatusOr<size_t> Read(char* out, size_t size) override {
    ASSIGN_OR_RETURN(const size_t count, source_->Read(out, size));
    RETURN_IF_ERROR(budget_->Spend(count));
    return count;
  }

 private:
  std::unique_ptr<stream::ByteSource> source_;
  std::shared_ptr<UnpackBudget> budget_;
};

// Where a file lies among archives.
struct Nesting {
  std::shared_ptr<UnpackBudget> budget;
  int depth = 0;
};

std::unique_ptr<DocumentStream> OpenNested(Input input, const ReadContext& context,
                                           const Nesting& nesting);

class OneItem final : public DocumentStream {
 public:
  explicit OneItem(std::optional<Item> item) : item_(std::move(item)) {}
  std::optional<Item> Next() override { return std::exchange(item_, std::nullopt); }

 private:
  std::optional<Item> item_;
};

std::unique_ptr<DocumentStream> Refuse(const std::string& name, const absl::Status& why) {
  return std::make_unique<OneItem>(Item(base::At(name, why)));
}

class JsonRecords {
 public:
  JsonRecords(Input input, const ReadOptions& options, bool with_metadata)
      : chunker_(std::move(input), options), parser_(options, with_metadata) {}

  const records::Record* Next() {
    const records::Record* record = nullptr;
    while ((record = parser_.Next()) == nullptr && chunker_.Next(block_)) parser_.Start(block_);
    return record;
  }

  bool NextBlock(size_t most_lines, records::JsonBlock& block) {
    if (!parser_.at_end() || !chunker_.Next(block)) return false;
    if (block.line_count < most_lines) return true;
    std::swap(block, block_);
    parser_.Start(block_);
    return false;
  }

 private:
  records::JsonLinesChunker chunker_;
  records::JsonBlock block_;
  records::RecordParser parser_;
};

template <typename Records>
class RecordStream final : public DocumentStream {
 public:
  RecordStream(Input input, const ReadContext& context)
      : name_(input.name), context_(context), records_(std::move(input), context.options, true) {}

  std::optional<Item> Next() override {
    const records::Record* record = records_.Next();
    if (!std::exchange(started_, true) && record == nullptr) {
      return base::At(name_,
                      absl::InvalidArgumentError("the file is empty of records; export it again"));
    }
    if (record == nullptr) return std::nullopt;
    if (!record->warning.empty()) context_.warn(record->warning);
    if (!record->status.ok()) return record->status;
    return Document{.id = WithPrefix(record->id, name_, context_.options),
                    .text = std::string(record->text),
                    .metadata = record->metadata,
                    .layout = record->layout,
                    .origin = records::PlaceOf(name_, record->line)};
  }

  bool NextBlock(size_t most_lines, records::JsonBlock& block) override {
    if constexpr (std::is_same_v<Records, JsonRecords>) {
      return started_ && records_.NextBlock(most_lines, block);
    } else {
      return false;
    }
  }

 private:
  std::string name_;
  const ReadContext& context_;
  Records records_;
  bool started_ = false;
};

// The bytes of an archive's current member.
class MemberSource final : public stream::ByteSource {
 public:
  explicit MemberSource(sandbox::ParserProcess& parser) : parser_(parser) {}

  absl::StatusOr<size_t> Read(char* out, size_t size) override {
    if (start_ == piece_.bytes.size()) {
      ASSIGN_OR_RETURN(piece_, parser_.Ask({.kind = sandbox::PacketKind::kReadMember}));
      start_ = 0;
    }
    const size_t count = piece_.bytes.copy(out, size, start_);
    start_ += count;
    return count;
  }

 private:
  sandbox::ParserProcess& parser_;
  sandbox::Packet piece_;
  size_t start_ = 0;
};

// The path of a member below its archive, or nothing for litter.
std::optional<std::string> MemberPath(const std::string& stored, const ReadOptions& options) {
  // ZIP's own default is the code page of the first PC.
  const std::string name =
      base::IsValidUtf8(stored)
          ? stored
          : encoding::Decode(stored, options.encoding.empty() ? "CP437" : options.encoding);
  std::string path;
  for (std::string_view rest = name; !rest.empty();) {
    const std::string_view step = base::TakeUntil(rest, "/\\");
    if (stream::IsLitter(step)) return std::nullopt;
    if (!step.empty() && step != ".") absl::StrAppend(&path, "/", base::Absl(step));
  }
  return path;
}

// Whether its documents are handed out while it is still being read.
bool IsStreamed(Format format) {
  return format == Format::kJson || format == Format::kCsv || format == Format::kLines ||
         format == Format::kWarc || format == Format::kMailbox || format == Format::kTar;
}

uint64_t SizeLimit(Format format, const ReadOptions& options) {
  if (format == Format::kText) {
    return std::min<uint64_t>(options.max_file_bytes, 4 * base::kMaxTextBytes);
  }
  return IsStreamed(format) || format == Format::kUnreadable ? UINT64_MAX : options.max_file_bytes;
}

// Any other file is read to its end before it gives a document, and meets its checksum on the way.
absl::Status VerifyIfStreamed(Input& input, const ReadOptions& options, UnpackBudget& budget) {
  if (!IsStreamed(input.format)) {
    if (input.unpacker) input.unpacker->StopCopying();
    return absl::OkStatus();
  }
  const bool any_size = input.from_path && input.format != Format::kTar;
  UnpackBudget trial = budget;
  absl::Status status = VerifyChecksums(input, [&](size_t bytes) {
    RETURN_IF_ERROR(options.cancellation.Check());
    return any_size ? absl::OkStatus() : trial.Spend(bytes);
  });
  if (!status.ok()) budget = trial;  // Otherwise the second pass pays for the same bytes.
  return status;
}

class ArchiveStream final : public DocumentStream {
 public:
  ArchiveStream(std::string name, bool is_zip, std::unique_ptr<sandbox::ParserProcess> parser,
                const ReadContext& context, Nesting inside)
      : name_(std::move(name)),
        is_zip_(is_zip),
        parser_(std::move(parser)),
        context_(context),
        inside_(std::move(inside)) {}

  std::optional<Item> Next() override {
    while (true) {
      if (!ready_.empty()) {
        Item item = std::move(ready_.front());
        ready_.pop_front();
        return item;
      }
      if (std::optional<Item> item = member_ ? member_->Next() : std::nullopt) return item;
      member_.reset();
      if (!parser_) return std::nullopt;
      const absl::StatusOr<bool> more = OpenMember();
      if (more.value_or(false)) continue;
      parser_.reset();
      ReleaseHeld();
      if (!more.ok()) {
        ready_.emplace_back(base::At(name_, more.status()));
      } else if (!found_any_) {
        return base::At(name_, absl::InvalidArgumentError("the archive is empty; pack it again"));
      }
    }
  }

 private:
  absl::StatusOr<bool> OpenMember() {
    constexpr uint64_t kCostOfMember = 1 << 10;  // Or countless empty ones would be free.
    RETURN_IF_ERROR(inside_.budget->Spend(kCostOfMember));
    ASSIGN_OR_RETURN(const sandbox::Packet member,
                     parser_->Ask({.kind = sandbox::PacketKind::kNextMember}));
    if (member.kind != sandbox::PacketKind::kMember) return false;
    const std::optional<std::string> path = MemberPath(member.bytes, context_.options);
    if (!path) return true;
    found_any_ = true;
    Input input = MakeInput(name_ + *path, std::make_unique<MemberSource>(*parser_),
                            context_.options, is_zip_);
    if (IsOwnReport(input.format, input.bytes->Peeked())) {
      context_.warn(OwnReportNotice(input.name));
      return true;
    }
    const std::string file = path->substr(path->rfind('/') + 1);
    constexpr size_t kMostHeld = 32;
    constexpr uint64_t kLargestHeld = 1 << 20;
    const bool hold = stream::MayBeSideFile(file) && held_.size() < kMostHeld &&
                      member.number <= kLargestHeld &&
                      (input.format == Format::kText || input.format == Format::kMarkdown);
    tally_.Add(file);
    member_ = OpenContent(std::move(input), member.number);
    if (!hold) {
      ReleaseHeld();
    } else if (std::optional<Item> item = member_->Next()) {
      held_.emplace_back(name_ + *path, *std::move(item));
    }
    return true;
  }

  std::unique_ptr<DocumentStream> OpenContent(Input input, uint64_t size) {
    if (const uint64_t limit = SizeLimit(input.format, context_.options); size > limit) {
      return Refuse(input.name, stream::TooLarge("the file", limit));
    }
    const absl::Status sound = VerifyIfStreamed(input, context_.options, *inside_.budget);
    if (!sound.ok()) return Refuse(input.name, sound);
    input.bytes = std::make_unique<stream::PeekableSource>(
        std::make_unique<MeteredSource>(std::move(input.bytes), inside_.budget));
    return OpenNested(std::move(input), context_, inside_);
  }

  // An archive is read in one direction, and its README often comes first. So what may be a side
  // file is held until the next other member, or the end, shows whether this is a data set.
  void ReleaseHeld() {
    for (auto& [name, item] : std::exchange(held_, {})) {
      if (tally_.is_data_set()) {
        context_.warn(stream::SideFileNotice(name));
      } else {
        ready_.push_back(std::move(item));
      }
    }
  }

  std::string name_;
  bool is_zip_;
  std::unique_ptr<sandbox::ParserProcess> parser_;  // Null at the end.
  const ReadContext& context_;
  Nesting inside_;
  std::unique_ptr<DocumentStream> member_;  // Reads from parser_, so it goes first.
  bool found_any_ = false;
  stream::ShardTally tally_;
  std::vector<std::pair<std::string, Item>> held_;  // With their names.
  std::deque<Item> ready_;                          // They come before those of member_.
};

absl::StatusOr<formats::Extract> ExtractPlainText(Input& input, const ReadOptions& options) {
  // Only UTF-16 and UTF-32 shrink when they are decoded.
  const bool wide = encoding::IsWideText(input.bytes->Peeked(), options.encoding);
  const uint64_t limit =
      std::min<uint64_t>(SizeLimit(input.format, options), wide ? UINT64_MAX : base::kMaxTextBytes);
  std::string markup_remark = RawMarkupRemark(input.name, input.bytes->Peek(16 << 10), options);
  ASSIGN_OR_RETURN(std::string bytes, stream::ReadAll(*input.bytes, limit));
  std::string remark;
  formats::Extract extract{
      .text = encoding::DecodeText(std::move(bytes), options.encoding, "", remark)};
  if (base::TrimStart(extract.text).empty()) return stream::EmptyFile();
  if (extract.text.size() > base::kMaxTextBytes) {
    return stream::TooLarge("the text", base::kMaxTextBytes);
  }
  if (!remark.empty()) extract.remarks.push_back(std::move(remark));
  if (!markup_remark.empty()) extract.remarks.push_back(std::move(markup_remark));
  return extract;
}

std::unique_ptr<DocumentStream> OneDocument(const std::string& name,
                                            absl::StatusOr<formats::Extract> extract,
                                            const ReadContext& context) {
  if (!extract.ok()) return Refuse(name, extract.status());
  for (const std::string& remark : extract->remarks) context.warn(absl::StrCat(name, ": ", remark));
  return std::make_unique<OneItem>(Document{.id = WithPrefix(name, name, context.options),
                                            .text = std::move(extract->text),
                                            .layout = std::move(extract->layout),
                                            .origin = name});
}

std::unique_ptr<DocumentStream> OpenWithParser(Input input, const ReadContext& context,
                                               const Nesting& nesting) {
  const std::string name = input.name;
  const bool is_zip = input.format == Format::kZip;
  if (input.format == Format::kTar && nesting.depth == 0 && !input.bytes->size()) {
    // Members that are passed over are unpacked too. The others are counted here and as members.
    input.bytes = std::make_unique<stream::PeekableSource>(std::make_unique<MeteredSource>(
        std::move(input.bytes), std::make_shared<UnpackBudget>(*nesting.budget)));
  }
  auto parser = std::make_unique<sandbox::ParserProcess>(std::move(input), context.options);
  absl::StatusOr<sandbox::Packet> answer = parser->Open();
  if (!answer.ok()) return Refuse(name, answer.status());
  if (answer->kind == sandbox::PacketKind::kIsArchive) {
    if (nesting.depth == kMaxArchiveDepth) {
      return Refuse(name, absl::InvalidArgumentError(
                              absl::StrCat("archives are nested deeper than the limit of ",
                                           kMaxArchiveDepth, "; unpack it")));
    }
    return std::make_unique<ArchiveStream>(name, is_zip, std::move(parser), context,
                                           Nesting{nesting.budget, nesting.depth + 1});
  }
  std::optional<formats::Extract> extract = sandbox::DecodeExtract(std::move(answer->bytes));
  if (!extract) return Refuse(name, absl::InternalError("the parser's answer made no sense"));
  nesting.budget->Spend(extract->text.size()).IgnoreError();  // The next member meets the error.
  if (std::unique_ptr<DocumentStream> rows = OpenSheets(name, *extract, context)) return rows;
  return OneDocument(name, *std::move(extract), context);
}

std::unique_ptr<DocumentStream> OpenNested(Input input, const ReadContext& context,
                                           const Nesting& nesting) {
  const std::string_view head = input.bytes->Peek(16 << 10);
  if (head.empty()) {
    return Refuse(input.name,
                  input.bytes->status().ok() ? stream::EmptyFile() : input.bytes->status());
  }
  switch (input.format) {
    case Format::kUnreadable:
      return Refuse(input.name, WhyUnreadable(input.name, head));
    case Format::kText:
      return OneDocument(input.name, ExtractPlainText(input, context.options), context);
    case Format::kWarc:
      return OpenWarc(std::move(input), context);
    case Format::kMailbox:
      return OpenMailbox(std::move(input), context);
    case Format::kLines:
    case Format::kJson:
      return std::make_unique<RecordStream<JsonRecords>>(std::move(input), context);
    case Format::kCsv:
      return std::make_unique<RecordStream<records::CsvReader>>(std::move(input), context);
    default:
      return OpenWithParser(std::move(input), context, nesting);
  }
}

}  // namespace

std::string WithPrefix(std::string_view id, const std::string& file, const ReadOptions& options) {
  if (options.id_prefix.empty()) return std::string(id);
  return absl::StrReplaceAll(options.id_prefix, {{"{file}", file}}).append(id);
}

std::unique_ptr<DocumentStream> OpenDocuments(Input input, const ReadContext& context) {
  const Nesting outermost{.budget = std::make_shared<UnpackBudget>(input, context.options)};
  const absl::Status sound = VerifyIfStreamed(input, context.options, *outermost.budget);
  return sound.ok() ? OpenNested(std::move(input), context, outermost) : Refuse(input.name, sound);
}

}  // namespace reprise::io::reader
