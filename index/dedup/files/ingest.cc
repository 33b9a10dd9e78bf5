#include "index/dedup/files/ingest.h"

#include "absl/strings/ascii.h"
#include "index/base/ascii.h"
#include "index/base/pipeline.h"
#include "index/base/quote.h"
#include "index/dedup/files/record_line.h"

namespace reprise::dedup::files {
namespace {

bool IsNamedJson(const std::string& output) {
  return io::Extension(output).ends_with("json") || io::Extension(output) == "jsonl";
}

// Refuses an input whose documents would not arrive in the output as they were.
absl::Status CheckCanBeWritten(const io::Input& input, const io::ReadOptions& read,
                               const std::string& output) {
  if (io::ReadsLines(read) && !IsNamedJson(output) && input.format != io::Format::kLines) {
    return absl::FailedPreconditionError(input.name +
                                         ": an output of lines needs every input to be a text "
                                         "file; to mix inputs, write to a file named .jsonl");
  }
  const bool rewritten = input.format == io::Format::kCsv || input.format == io::Format::kZip ||
                         input.format == io::Format::kTar || input.format == io::Format::kFlatOdt;
  if (rewritten && !read.has_one_plain_text_field()) {
    return absl::FailedPreconditionError(
        input.name +
        ": its records would be written anew, with their text fields run together; unpack an "
        "archive first, save a spreadsheet as CSV, and write CSV to a file named .csv");
  }
  return absl::OkStatus();
}

absl::Status NeedsJson(const std::string& path, const char* form) {
  return absl::FailedPreconditionError(
      absl::StrCat(path, ": --annotate and --cut-repeats change JSON records, and this would stay ",
                   form, "; give --output a name that ends in .jsonl"));
}

}  // namespace

// A block of JSON Lines, or else documents that came from other formats.
struct Ingest::Batch {
  // A skipped record or file, or else a warning. They wait here to be told in the input's order.
  struct Remark {
    absl::Status error;
    std::string warning;
  };

  bool full() const { return bytes >= 256 << 10 || remarks.size() >= 1024; }

  // Keeps what there is to say about a record, and returns whether it can be used.
  bool Note(const io::records::Record& record) {
    if (!record.warning.empty()) remarks.push_back({.warning = record.warning});
    if (!record.status.ok()) remarks.push_back({record.status});
    return record.status.ok();
  }

  void Take(io::Document document) {
    bytes += sizeof(io::Document) + document.id.size() + document.text.size();
    for (const auto& [name, value] : document.metadata) bytes += 128 + name.size() + value.size();
    documents.push_back(std::move(document));
  }

  bool is_block = false;
  // A compressed file of JSON Lines is not verified beforehand, which would unpack it twice. Its
  // documents are withdrawn if it turns out to be damaged.
  bool starts_file = false;
  bool withdraws_file = false;
  io::records::JsonBlock block;
  RecordLocator::Origin origin;
  std::vector<io::Document> documents;
  std::vector<std::string> rows;  // Of the documents, if the output is CSV.
  size_t bytes = 0;               // Of the documents.
  std::string records;            // Of the documents.
  std::vector<Remark> remarks;
  std::vector<Shard> shards;  // Those that start here; `first` counts from the start of the batch.
  std::vector<KeepRule::Key> keys;

  std::optional<io::records::RecordParser> parser;
  RecordLocator::Page page;
  resolve::Deduplicator::Sketches sketches;
};

Ingest::Ingest(const DedupJob& job, RecordLocator& locator, resolve::Deduplicator& deduplicator)
    : job_(job), locator_(locator), deduplicator_(deduplicator) {}

absl::Status Ingest::Run() {
  if (job_.progress && job_.against_feeds.empty()) {
    std::vector<std::string> paths = job_.against;
    paths.insert(paths.end(), job_.inputs.begin(), job_.inputs.end());
    bytes_total_ = io::stream::TotalSize(paths);
  }
  // An empty result in place of a good one would be a loss, and a test set left in would be a leak.
  RETURN_IF_ERROR(Read(job_.against_feeds, job_.against, false));
  if (skipped_ > 0 && deduplicator_.CountBefore(deduplicator_.documents()) == 0) {
    return absl::FailedPreconditionError("no reference document could be read; nothing is written");
  }
  deduplicator_.EndReferences();
  skipped_references_ = skipped_;
  RETURN_IF_ERROR(Read({}, job_.inputs, true));
  if (skipped_ > skipped_references_ && deduplicator_.corpus_size() == 0) {
    return absl::FailedPreconditionError("no document could be read; nothing is written");
  }
  return absl::OkStatus();
}

std::vector<std::string> Ingest::Warnings() const {
  std::vector<std::string> warnings;
  const uint64_t documents = deduplicator_.corpus_size();
  const uint64_t skipped = skipped_ - skipped_references_;
  if (documents == 0) warnings.emplace_back("the input has no documents, so every output is empty");
  if (skipped > documents) {
    warnings.push_back(
        absl::StrCat("most of the input could not be read, and is in no output: ", skipped,
                     " items against ", documents, "; check --text-field and --input-format"));
  }
  if (2 * uint64_t{deduplicator_.without_words()} > documents) {
    warnings.emplace_back(
        "most documents have no words, and were compared with nothing; check --text-field");
  }
  if (job_.has_references() && deduplicator_.references() == 0 &&
      std::ranges::none_of(job_.against_indexes, &ReferenceIndex::documents)) {
    warnings.emplace_back("--against holds no documents, so nothing was compared with it");
  }
  if (record_files_ > 0 && other_files_ > 0) {
    warnings.push_back(absl::StrCat(
        "files that hold no records lie among the record files, and each counts as a document: ",
        first_other_file_,
        other_files_ > 1 ? absl::StrCat(" and ", other_files_ - 1, " more") : ""));
  }
  if (repeated_id_) {
    warnings.push_back(
        absl::StrCat("ids repeat, such as ", base::Quoted(*repeated_id_),
                     ", so in the results an id may stand for several documents; each was judged "
                     "on its own, and --positions tells them apart"));
  }
  return warnings;
}

absl::Status Ingest::Read(std::vector<DocumentFeed> feeds, const std::vector<std::string>& paths,
                          bool kept) {
  records_wanted_ = kept && job_.writes_records();
  keys_wanted_ = kept && job_.keep.kind != KeepRule::Kind::kFirst;
  const bool lists = !std::ranges::all_of(job_.lists(), &std::string::empty);
  ids_matter_ = !job_.positions && (lists || records_wanted_);
  record_files_ = other_files_ = 0;
  read_ = job_.read;
  read_.scratch_folder = job_.dedup.scratch_folder;
  if (!kept && !job_.against_id_field.empty()) read_.id_field = job_.against_id_field;
  if (!kept && !job_.against_text_field.empty()) {
    read_.text_field = job_.against_text_field;
    read_.more_text_fields.clear();
  }
  feeds_ = std::move(feeds);
  walker_.emplace(paths);
  const auto sketch = [this](Batch& batch) {
    Sketch(batch);
    return absl::OkStatus();
  };
  return base::RunPipeline<Batch>(job_.dedup.threads,
                                  {[this](Batch& batch) { return Fill(batch); }, sketch,
                                   [this](Batch& batch) { return Store(batch); }});
}

absl::StatusOr<bool> Ingest::Fill(Batch& batch) {
  filling_ = &batch;
  batch.documents.clear();
  batch.rows.clear();
  batch.remarks.clear();
  batch.shards.clear();
  batch.bytes = 0;
  batch.is_block = batch.starts_file = batch.withdraws_file = false;
  batch.origin = {};
  while (!batch.full()) {
    if (chunker_) {
      if (!batch.documents.empty()) break;
      if (FillFromChunker(batch)) return true;
    } else if (table_) {
      FillFromTable(batch);
    } else if (reader_) {
      FillFromReader(batch);
    } else if (!feeds_.empty()) {
      RETURN_IF_ERROR(FillFromFeed(batch));
    } else if (const auto file = walker_->Next()) {
      if (file->ok()) {
        RETURN_IF_ERROR(Open(**file, batch));
      } else {
        batch.remarks.push_back({file->status()});
      }
    } else {
      break;
    }
  }
  return !batch.documents.empty() || !batch.remarks.empty() || !batch.shards.empty();
}

absl::Status Ingest::FillFromFeed(Batch& batch) {
  ASSIGN_OR_RETURN(std::optional<io::Document> document, feeds_.front()());
  if (document) {
    batch.Take(*std::move(document));
  } else {
    feeds_.erase(feeds_.begin());
  }
  return absl::OkStatus();
}

// Returns whether the batch is complete.
bool Ingest::FillFromChunker(Batch& batch) {
  batch.is_block = chunker_->Next(batch.block);
  batch.starts_file = batch.is_block && !std::exchange(file_started_, true);
  if (unpacker_ && !unpacker_->damage().ok()) {
    batch.is_block = false;
    batch.starts_file = batch.starts_file || !file_started_;
    batch.withdraws_file = true;
    batch.remarks.push_back({base::At(file_name_, unpacker_->damage())});
  } else if (batch.is_block) {
    if (batch.block.file_offset) batch.origin = {file_, *batch.block.file_offset};
    return true;
  } else if (!file_started_) {
    batch.remarks.push_back({.warning = file_name_ + ": the file has no records"});
  }
  chunker_.reset();
  unpacker_.reset();
  return batch.withdraws_file;
}

void Ingest::FillFromReader(Batch& batch) {
  auto document = reader_->Next();
  if (!document) {
    reader_.reset();
  } else if (document->ok()) {
    batch.Take(**std::move(document));
  } else {
    batch.remarks.push_back({document->status()});
  }
}

void Ingest::FillFromTable(Batch& batch) {
  const io::records::Record* record = table_->Next();
  if (record == nullptr) return table_.reset();
  if (!batch.Note(*record)) return;
  batch.Take({.id = std::string(record->id),
              .text = std::string(record->text),
              .metadata = record->metadata});
  batch.rows.emplace_back(record->raw);
  batch.bytes += record->raw.size();
}

absl::Status Ingest::CheckForm(const std::string& path, const std::string& header,
                               bool same_format) {
  if (!header.empty() && (job_.annotate || job_.cut_repeats > 0)) return NeedsJson(path, "a table");
  if (!job_.output_folder.empty()) {
    filling_->shards.push_back(
        {path, static_cast<DocumentNumber>(filling_->documents.size()), same_format, header});
    return absl::OkStatus();
  }
  const auto columns = [](const std::string& row) {
    return absl::StripTrailingAsciiWhitespace(row);
  };
  const std::string extension = io::Extension(job_.output);
  if (base::IsOneOf(extension, {"xlsx", "xls", "ods", "fods", "mbox"})) {
    return absl::FailedPreconditionError(absl::StrCat(
        job_.output, ": a .", extension,
        " file can be read, but not written; give --output a name that ends in .jsonl"));
  }
  const bool named_table = extension == "csv" || extension == "tsv";
  if (header_ ? columns(*header_) != columns(header) : named_table && header.empty()) {
    return absl::FailedPreconditionError(path +
                                         ": CSV output needs every input to be CSV with the same "
                                         "header; to mix inputs, write to a file named .jsonl");
  }
  if (!header_ || !header_->ends_with('\n')) header_ = header;
  return absl::OkStatus();
}

absl::Status Ingest::Open(const io::stream::FileWalker::File& file, Batch& batch) {
  const auto warn = [this](const std::string& warning) {
    filling_->remarks.push_back({.warning = warning});
  };
  auto opened = io::OpenListed(file, read_, bytes_read_, warn);
  if (!opened.ok()) batch.remarks.push_back({opened.status()});
  if (!opened.ok() || !opened->has_value()) return absl::OkStatus();
  io::Input input = **std::move(opened);
  if (input.format == io::Format::kUnreadable) {
    // It adds nothing to the output, and so has no say in its form.
    batch.remarks.push_back(
        {base::At(input.name, io::WhyUnreadable(input.name, input.bytes->Peeked()))});
    return absl::OkStatus();
  }
  if (file.in_folder && input.format != io::Format::kZip && input.format != io::Format::kTar) {
    if (input.format == io::Format::kCsv || input.format == io::Format::kWarc ||
        input.format == io::Format::kLines || input.format == io::Format::kMailbox ||
        io::IsJsonLines(input)) {
      ++record_files_;
    } else if (other_files_++ == 0) {
      first_other_file_ = input.name;
    }
  }
  const bool writes_json = header_ ? header_->empty() : IsNamedJson(job_.output);
  if (records_wanted_ && input.format == io::Format::kCsv && !writes_json) {
    const auto go_on = [this](size_t /*bytes*/) { return job_.dedup.cancellation.Check(); };
    if (const absl::Status sound = io::VerifyChecksums(input, go_on); !sound.ok()) {
      batch.remarks.push_back({base::At(input.name, sound)});
      return absl::OkStatus();
    }
    table_.emplace(std::move(input), read_, keys_wanted_);
    // A table without a header is skipped, as its one record says.
    return table_->header().empty() ? absl::OkStatus()
                                    : CheckForm(file.path, table_->header(), true);
  }
  const bool changes_records = job_.annotate || job_.cut_repeats > 0;
  const bool copies_lines =
      input.format == io::Format::kLines && !(records_wanted_ && IsNamedJson(job_.output));
  if (records_wanted_) {
    if (copies_lines && changes_records) return NeedsJson(file.path, "plain lines");
    RETURN_IF_ERROR(CheckForm(file.path, "", io::IsJsonLines(input) || copies_lines));
    RETURN_IF_ERROR(CheckCanBeWritten(input, read_, job_.output));
  }
  if (!io::IsJsonLines(input) && !copies_lines) {
    reader_.emplace(std::move(input), read_, warn);
    return absl::OkStatus();
  }
  // Copying a small file costs less than remembering it and opening it again.
  constexpr uint64_t kSmallFile = 64 << 10;
  file_ = RecordLocator::kSpooled;
  if (file.path != "-" && file.size.value_or(0) > kSmallFile) {
    ASSIGN_OR_RETURN(file_, locator_.AddFile(file.path));
  }
  file_name_ = input.name;
  file_started_ = false;
  unpacker_ = input.unpacker;
  if (unpacker_) unpacker_->StopCopying();
  chunker_.emplace(std::move(input), read_);
  return absl::OkStatus();
}

void Ingest::Sketch(Batch& batch) const {
  batch.page.Clear();
  batch.sketches.Clear();
  batch.records.clear();
  batch.keys.clear();
  for (size_t i = 0; i < batch.documents.size(); ++i) {
    const io::Document& document = batch.documents[i];
    const size_t offset = batch.records.size();
    if (!batch.rows.empty()) {
      batch.records += batch.rows[i];
    } else if (records_wanted_) {
      AppendJsonRecord(document, read_, batch.records);
    }
    batch.page.Add(document.id, offset, std::string_view(batch.records).substr(offset),
                   document.text);
    deduplicator_.Sketch(document.text, batch.sketches);
    if (keys_wanted_) batch.keys.push_back(job_.keep.KeyOf(document, read_.id_field));
  }
  if (!batch.is_block) return;
  if (!batch.parser) batch.parser.emplace(read_, false);
  batch.parser->Start(batch.block);
  // The locator reads a record again with the fields of the inputs.
  const bool other_fields = read_.text_field != job_.read.text_field ||
                            read_.more_text_fields != job_.read.more_text_fields ||
                            read_.id_field != job_.read.id_field;
  while (const io::records::Record* record = batch.parser->Next()) {
    if (!batch.Note(*record)) continue;
    batch.page.Add(record->id, record->raw.data() - batch.block.bytes.data(), record->raw,
                   record->recoded || other_fields ? std::optional(record->text) : std::nullopt);
    deduplicator_.Sketch(record->text, batch.sketches);
    if (keys_wanted_) batch.keys.push_back(job_.keep.KeyOf(record->raw, record->text));
  }
}

void Ingest::NoteIds(const RecordLocator::Page& page) {
  for (size_t i = 0; ids_matter_ && !repeated_id_ && i < page.size(); ++i) {
    if (ids_.Add(page.IdAt(i))) repeated_id_ = page.IdAt(i);
  }
}

absl::Status Ingest::Store(Batch& batch) {
  for (const Batch::Remark& remark : batch.remarks) {
    skipped_ += !remark.error.ok();
    if (!remark.error.ok() && job_.skipped) job_.skipped(remark.error);
    if (remark.error.ok() && job_.warn) job_.warn(remark.warning);
  }
  if (job_.progress) job_.progress({false, deduplicator_.documents(), *bytes_read_, bytes_total_});
  const std::string_view records = batch.is_block ? batch.block.lines() : batch.records;
  for (Shard& shard : batch.shards)
    shards_.emplace_back(std::move(shard)).first += deduplicator_.documents();
  std::ranges::move(batch.keys, std::back_inserter(keys_));
  if (batch.starts_file) deduplicator_.Checkpoint();
  if (batch.withdraws_file) {
    deduplicator_.Withdraw();
    if (records_wanted_ && !shards_.empty()) shards_.pop_back();
    ids_ = io::records::RepeatedIds(kIdBytes);  // A sound copy of the file may follow.
  }
  NoteIds(batch.page);
  RETURN_IF_ERROR(locator_.Add(batch.page, records, batch.origin));
  return deduplicator_.Add(batch.sketches);
}

}  // namespace reprise::dedup::files
