#include "tools/cli/inputs.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "index/io/input.h"
#include "tools/cli/output/output.h"

namespace reprise::cli {

namespace {

void DeclareOcr(flags::Flags& flags, io::ReadOptions& options) {
  flags.Add({"--ocr-language", "NAME",
             "The language of scans and pictures, such as deu or fra+eng (default: eng)"},
            [&options](const std::string& language) {
              options.ocr.language = language;
              return io::CheckReadOptions(options);
            });
  const auto choose = [&options](io::OcrMode mode) {
    return [&options, mode](const std::string& /*value*/) {
      if (options.ocr.mode != io::OcrMode::kAuto && options.ocr.mode != mode) {
        return absl::InvalidArgumentError("give only one of --no-ocr and --force-ocr");
      }
      options.ocr.mode = mode;
      return absl::OkStatus();
    };
  };
  flags.Add({"--no-ocr", "", "Do not read scans and pictures of text; warn of them"},
            choose(io::OcrMode::kOff));
  flags.Add(
      {"--force-ocr", "", "Read every page of a PDF by OCR, in place of the text that it has"},
      choose(io::OcrMode::kForce));
  flags.Count({"--ocr-max-pages", "N",
               "The most pages and pictures of one file that OCR reads (default: 1000)"},
              1, 1'000'000, options.ocr.max_pages);
}

}  // namespace

flags::Flag& DeclareInputs(flags::Flags& flags, std::vector<std::string>& paths) {
  return flags
      .Texts({"INPUT", "",
              "A document, a folder or archive of them, a JSON Lines, CSV or WARC file of records, "
              "or - "
              "for standard input"},
             paths)
      .Many()
      .Required();
}

void DeclareReadOptions(flags::Flags& flags, io::ReadOptions& options) {
  flags.Section("Reading");
  flags.Text({"--id-field", "NAME", "The field of a record that holds its id (default: id)"},
             options.id_field);
  flags.Add({"--text-field", "NAME",
             "The field of a record that holds its text; repeat it to join several, and write "
             "messages.*.content for a list (default: text)"},
            [&options, given = false](const std::string& name) mutable {
              if (!std::exchange(given, true)) {
                options.text_field = name;
              } else if (name != options.text_field &&
                         std::ranges::count(options.more_text_fields, name) == 0) {
                options.more_text_fields.push_back(name);
              }
              return absl::OkStatus();
            });
  const auto checked = [&options](std::string io::ReadOptions::*field) {
    return [&options, field](const std::string& value) {
      options.*field = value;
      return io::CheckReadOptions(options);
    };
  };
  flags.Add({"--encoding", "NAME",
             "The encoding of text files, such as windows-1251 (default: detected)"},
            checked(&io::ReadOptions::encoding));
  flags.Add({"--input-format", "NAME",
             "Read text files as this format, such as text, jsonl, csv, or lines for a document on "
             "each (default: detected)"},
            checked(&io::ReadOptions::format));
  DeclareReadLimits(flags, options);
  options.ocr_progress = output::ShowOcrProgress;
  flags.Section("Options");
}

void DeclareReadLimits(flags::Flags& flags, io::ReadOptions& options) {
  flags.Bytes({"--max-file-size", "SIZE", "The largest file that is one document (default: 256M)"},
              options.max_file_bytes);
  flags.Bytes({"--max-unpacked-size", "SIZE",
               "The most that one archive may unpack to (default: 512M plus 30 times its size)"},
              options.max_unpacked_bytes);
  flags.Seconds(
      {"--parse-timeout", "TIME", "The processor time for parsing one file (default: 20s)"},
      options.parse_seconds);
  DeclareOcr(flags, options);
}

Inputs::Inputs(const std::vector<std::string>& paths, const io::ReadOptions& options,
               const std::vector<std::string>& reported)
    : options_(options),
      reader_(paths, options,
              [](const std::string& remark) { output::Complain("warning: " + remark); }),
      reported_(reported.begin(), reported.end()) {}

bool Inputs::ReadAhead(size_t documents, size_t bytes) {
  output::Progress progress("reading");
  for (size_t held = 0; ahead_.size() <= documents && held <= bytes;) {
    std::optional<io::Document> next = Read();
    if (!next.has_value()) {
      documents_total_ = ahead_.size();
      return true;
    }
    held += ahead_.emplace_back(*std::move(next)).text.size();
    ShowProgress(progress, ahead_.size());
  }
  return false;
}

std::optional<io::Document> Inputs::Next() {
  if (ahead_.empty()) return Read();
  io::Document next = std::move(ahead_.front());
  ahead_.pop_front();
  return next;
}

std::optional<io::Document> Inputs::Read() {
  while (std::optional<absl::StatusOr<io::Document>> next = reader_.Next()) {
    if (!next->ok()) {
      const std::string message = base::Message(next->status());
      if (!excuse_ || !excuse_(message)) NoteSkipped(message);
    } else if (!screen_ || screen_(**next)) {
      return **std::move(next);
    }
  }
  return std::nullopt;
}

void Inputs::Skip(const std::string& origin, const std::string& reason) {
  NoteSkipped(origin + ": " + reason);
}

void Inputs::NoteSkipped(const std::string& message) {
  constexpr size_t kMostKept = 100'000;
  if (!reported_.contains(message)) output::Complain(message);
  const base::MutexLock lock(mutex_);
  if (++skipped_ <= kMostKept) skipped_messages_.push_back(message);
}

std::vector<std::string> Inputs::skipped_messages() const {
  const base::MutexLock lock(mutex_);
  return skipped_messages_;
}

void Inputs::ShowProgress(output::Progress& progress, uint64_t documents_done) const {
  const uint64_t read = reader_.bytes_read();
  progress.Update(documents_done,
                  documents_total_ == 0 ? read : read * documents_done / documents_total_,
                  reader_.bytes_total());
}

absl::StatusOr<std::string> ReadSmallFile(const std::string& path) {
  constexpr size_t kMostBytes = size_t{4} << 20;
  const auto read = [&path]() -> absl::StatusOr<std::string> {
    ASSIGN_OR_RETURN(const std::unique_ptr<io::stream::ByteSource> file,
                     io::stream::OpenFileSource(path, nullptr));
    ASSIGN_OR_RETURN(
        std::string bytes,
        io::stream::ReadAll(*file, kMostBytes, absl::InvalidArgumentError("it is over 4 MiB")));
    if (bytes.empty()) return io::stream::EmptyFile();
    return bytes;
  };
  absl::StatusOr<std::string> bytes = read();
  return bytes.ok() ? bytes : base::At(path, bytes.status());
}

}  // namespace reprise::cli
