#include <cerrno>
#include <fstream>
#include <iostream>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "index/base/pipeline.h"
#include "index/collection/limits.h"
#include "services/handlers/document_message.h"
#include "services/local_backend.h"
#include "tools/cli/output/review_output.h"
#include "tools/cli/program_inputs.h"
#include "tools/cli/review_flags.h"
#include "tools/cli/settings_flags.h"

namespace reprise::cli::commands {
namespace {

absl::StatusOr<v1::Document> ReadOnlyDocument(const std::string& path,
                                              const io::ReadOptions& options) {
  io::reader::DocumentReader reader(std::vector{path}, options, [](const std::string& remark) {
    output::Complain("warning: " + remark);
  });
  std::optional<absl::StatusOr<io::Document>> first = reader.Next();
  if (!first.has_value()) return absl::InvalidArgumentError(path + ": it holds no document");
  RETURN_IF_ERROR(first->status());
  if (reader.Next().has_value()) {
    return absl::InvalidArgumentError(
        path + ": it holds more than one document; `reprise check --against` takes many");
  }
  v1::Document document = services::handlers::ToMessage(**std::move(first));
  RETURN_IF_ERROR(base::At(path, collection::CheckQuery(document)));
  return document;
}

std::string PathBelow(const std::string& folder, const std::string& name) {
  if (folder.empty()) return name == "-" ? "./-" : name;
  return folder + (folder.ends_with('/') ? "" : "/") + name;
}

class CompareCommand : public Command {
 public:
  void Declare(flags::Flags& flags) override {
    flags.Text({"QUERY", "", "The document that may have copied"}, query_);
    flags.Text({"SOURCE", "", "The document that it may have copied from"}, source_);
    flags.Text({"--pairs", "FILE",
                "Compare many: each line names a query and a source, parted by a tab or by spaces"},
               pairs_);
    flags.Text({"--query-dir", "DIR", "The folder of the queries of --pairs (default: this one)"},
               query_folder_);
    flags.Text({"--source-dir", "DIR", "The folder of its sources (default: this one)"},
               source_folder_);
    DeclareUnitFlags(flags, settings_);
    DeclareLanguage(flags, language_);
    flags.Seed("What the hash keys derive from (default: a fixed number)", seed_);
    flags.Threads(threads_);
    gate_.Declare(flags);
    output_.Declare(flags);
    exclusions_.Declare(flags, /*many_sources=*/false);
    DeclareReadOptions(flags, read_);
  }

  absl::Status Validate() override {
    if (pairs_.empty() ? query_.empty() || source_.empty() : !query_.empty()) {
      return absl::InvalidArgumentError("give either QUERY and SOURCE, or --pairs FILE");
    }
    if (pairs_.empty() && !(query_folder_.empty() && source_folder_.empty())) {
      return absl::InvalidArgumentError("--query-dir and --source-dir go with --pairs");
    }
    read_.programs = IsUnitOfPrograms(settings_.unit());
    if (!read_.programs) RETURN_IF_ERROR(plagiarism::programs::CheckNoLanguage(language_));
    if (query_ == "-" && source_ == "-") {
      return absl::InvalidArgumentError("standard input can be read only once");
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Exit> Run() override {
    ASSIGN_OR_RETURN(*common_.mutable_exclusions(),
                     IsUnitOfPrograms(settings_.unit())
                         ? exclusions_.ReadForPrograms(read_, language_)
                         : exclusions_.Read(read_));
    common_.set_shingle(settings_.shingle());
    common_.set_unit(settings_.unit());
    common_.set_language(language_);
    if (seed_.has_value()) common_.set_seed(*seed_);
    common_.set_include_text(output_.needs_text());
    backend_ = services::MakeLocalBackend(nullptr);
    RETURN_IF_ERROR(output_.Begin(output::ReviewOutput::Kind::kCompare));
    if (pairs_.empty()) {
      ASSIGN_OR_RETURN(const Comparison comparison, CompareFiles(query_, source_));
      RETURN_IF_ERROR(Show(comparison));
    } else {
      RETURN_IF_ERROR(ComparePairs());
    }
    if (settings_.unit() == v1::UNIT_UNSPECIFIED && suggestion_.Warning().has_value())
      output_.Warn(*suggestion_.Warning());
    RETURN_IF_ERROR(output_.Finish("", skipped_));
    return gate_.ExitOr(skipped_.empty() ? Exit::kDone : Exit::kFailed);
  }

 private:
  struct Comparison {
    v1::CompareResponse response;
    int told = 0;  // Its first warnings, which the reader has printed.
  };

  struct PairLine {
    uint64_t number = 0;
    std::string text;
    absl::StatusOr<Comparison> response;
  };

  absl::StatusOr<Comparison> CompareFiles(const std::string& query,
                                          const std::string& source) const {
    v1::CompareRequest request = common_;
    ASSIGN_OR_RETURN(*request.mutable_query(), ReadOnlyDocument(query, read_));
    ASSIGN_OR_RETURN(*request.mutable_source(), ReadOnlyDocument(source, read_));
    ASSIGN_OR_RETURN(v1::CompareResponse response, backend_->Ask<v1::CompareResponse>(request));
    return Comparison{std::move(response),
                      request.query().warnings_size() + request.source().warnings_size()};
  }

  absl::StatusOr<Comparison> CompareLine(const std::string& line) const {
    const char separator = line.find('\t') == std::string::npos ? ' ' : '\t';
    const std::vector<std::string> names = absl::StrSplit(line, separator, absl::SkipEmpty());
    if (names.size() != 2 || line.find('\0') != std::string::npos) {
      return absl::InvalidArgumentError("expected two names, parted by a tab or by spaces");
    }
    return CompareFiles(PathBelow(query_folder_, names[0]), PathBelow(source_folder_, names[1]));
  }

  absl::Status ComparePairs() {
    std::ifstream file;
    if (pairs_ != "-") file.open(pairs_);
    std::istream& lines = pairs_ == "-" ? std::cin : file;
    if (!lines) return absl::ErrnoToStatus(errno, pairs_);
    output::Progress progress("comparing");
    uint64_t number = 0;
    uint64_t done = 0;
    uint64_t bytes = 0;
    const auto read = [&](PairLine& line) -> absl::StatusOr<bool> {
      while (std::getline(lines, line.text)) {
        line.number = ++number;
        if (number == 1 && line.text.starts_with("\uFEFF")) line.text.erase(0, 3);
        absl::StripAsciiWhitespace(&line.text);
        if (!line.text.empty()) return true;
      }
      if (lines.bad()) return absl::ErrnoToStatus(errno, pairs_);
      return false;
    };
    const auto work = [this](PairLine& line) {
      line.response = CompareLine(line.text);
      return absl::OkStatus();
    };
    const auto write = [&](PairLine& line) {
      progress.Update(++done, bytes += line.text.size(), 0);
      if (line.response.ok()) return Show(*line.response);
      const absl::Status failure =
          base::At(absl::StrCat(pairs_, ":", line.number), line.response.status());
      output::Complain(failure);
      skipped_.push_back(base::Message(failure));
      return absl::OkStatus();
    };
    return base::RunPipeline<PairLine>(threads_, {read, work, write});
  }

  absl::Status Show(const Comparison& comparison) {
    const v1::CompareResponse& response = comparison.response;
    suggestion_.See(response.query());
    gate_.See(response.similarity());
    return output_.Add(response, comparison.told);
  }

  std::string query_;
  std::string source_;
  std::string pairs_;
  std::string query_folder_;
  std::string source_folder_;
  v1::CollectionSettings settings_;
  std::string language_;
  std::optional<uint64_t> seed_;
  int threads_ = 0;
  io::ReadOptions read_;
  ExclusionFlags exclusions_;
  SimilarityGate gate_;
  output::ReviewOutput output_;

  v1::CompareRequest common_;
  std::unique_ptr<Backend> backend_;
  std::vector<std::string> skipped_;
  plagiarism::programs::ProgramSuggestion suggestion_;
};

}  // namespace

CommandInfo DescribeCompare() {
  return {
      "compare",
      "Show the passages that one document takes from another",
      "It needs no index. Similarity is the share of the query's words that lie in passages; "
      "Jaccard is the share of both documents' shingles that they have in common.",
      {"reprise compare essay.docx article.pdf",
       "reprise compare --pairs pairs.txt --query-dir essays --source-dir library --format json",
       "reprise compare mine.py theirs.py --unit code",
       "reprise compare sample.txt genome.txt --unit char"},
      Make<CompareCommand>};
}

}  // namespace reprise::cli::commands
