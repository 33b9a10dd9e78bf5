#include "index/search/similar.h"

#include <map>

#include "absl/strings/str_format.h"
#include "reprise/v1/query.pb.h"
#include "tools/cli/commands/false_matches.h"
#include "tools/cli/commands/target_command.h"
#include "tools/cli/each_document.h"
#include "tools/cli/program_inputs.h"
#include "tools/cli/settings_flags.h"

namespace reprise::cli::commands {
namespace {

std::string DescribeMatches(const v1::FindSimilarResponse& response) {
  if (response.without_words()) {
    return output::Printable(response.query()) + ": not compared, as it has no words\n";
  }
  std::string text = output::Printable(response.query()) +
                     (response.matches().empty() ? ": no near-duplicate\n" : "\n");
  for (const v1::Match& match : response.matches()) {
    absl::StrAppendFormat(
        &text, "  Jaccard %6s  containment %6s  %s\n", output::FormatPercent(match.jaccard()),
        output::FormatPercent(match.containment()), output::Printable(match.id()));
  }
  if (response.truncated()) {
    text +=
        "  Very many documents share text with it, and not all were compared; --exhaustive does.\n";
  }
  if (response.limit_reached()) text += "  There are more; --limit 0 lists them all.\n";
  return text;
}

class SimilarCommand : public TargetCommand {
 public:
  SimilarCommand() : TargetCommand(Target::Use::kRead) {}

  void Declare(flags::Flags& flags) override {
    DeclareInputs(flags, paths_).required = false;
    flags.Texts({"--stored-id", "ID",
                 "In place of INPUT, the stored document with this id, which is left out of its "
                 "matches; may be repeated"},
                stored_ids_);
    flags.Add({"--metadata-filter", "NAME=VALUE",
               "Only documents with this metadata match; repeat it to ask for more"},
              [this](const std::string& text) { return AddToFilter(text); });
    flags.Switch("--oldest-first",
                 "List matches in the order in which they were last changed, and not best first",
                 oldest_first_);
    flags.Threshold({"--threshold", "X", "The least Jaccard similarity to report (default: 0.8)"},
                    threshold_);
    flags.Count({"--limit", "N", "The most matches for each document; 0 for all (default: 10)"}, 0,
                UINT32_MAX, limit_);
    flags.Switch("--exhaustive",
                 "Compare every candidate, however many share boilerplate with the document",
                 exhaustive_);
    DeclareCommon(flags);
    flags.Section("What the collection must have been indexed with");
    DeclareShingleFlags(flags, settings_);
    DeclareReadOptions(flags, read_);
  }

  absl::Status Validate() override {
    if (paths_.empty() && stored_ids_.empty()) {
      return absl::InvalidArgumentError(
          "INPUT is missing; - stands for standard input, and --stored-id names a stored document");
    }
    if (!paths_.empty() && !stored_ids_.empty())
      return absl::InvalidArgumentError("give either INPUT or --stored-id, not both");
    if (std::ranges::count(stored_ids_, "") > 0)
      return absl::InvalidArgumentError("--stored-id is empty");
    return TargetCommand::Validate();
  }

 private:
  absl::Status AddToFilter(const std::string& text) {
    const size_t equals = text.find('=');
    if (equals == std::string::npos || !base::IsValidUtf8(text))
      return absl::InvalidArgumentError("expected NAME=VALUE in UTF-8, such as lang=en");
    const std::string value = text.substr(equals + 1);
    if (filter_.emplace(text.substr(0, equals), value).first->second != value)
      return absl::InvalidArgumentError("a name is given two values, and no document has both");
    return absl::OkStatus();
  }

  // An id that names no document does not stop the others.
  absl::StatusOr<Exit> AskForStored(Backend& backend, v1::FindSimilarRequest request) const {
    Exit exit = Exit::kDone;
    for (const std::string& id : stored_ids_) {
      request.set_stored_id(base::RepairUtf8(id));
      const auto response = backend.Ask<v1::FindSimilarResponse>(request);
      if (absl::IsNotFound(response.status())) {
        output::Complain(response.status());
        exit = Exit::kFailed;
        continue;
      }
      RETURN_IF_ERROR(response.status());
      Report(*response, DescribeMatches(*response));
    }
    return exit;
  }

  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    RETURN_IF_ERROR(target_.WarnOfMissingDefault(backend));
    RETURN_IF_ERROR(CheckSettingsMatch(backend, target_.collection(), settings_));
    auto common = NewRequest<v1::FindSimilarRequest>();
    if (threshold_.has_value()) common.set_threshold(*threshold_);
    if (limit_.has_value()) common.set_limit(*limit_);
    common.set_exhaustive(exhaustive_);
    common.set_oldest_first(oldest_first_);
    common.mutable_metadata_filter()->insert(filter_.begin(), filter_.end());
    if (oldest_first_ || !filter_.empty() || !stored_ids_.empty()) {
      RETURN_IF_ERROR(
          target_.CheckServerKnows(backend, "--stored-id, --metadata-filter and --oldest-first"));
    }
    if (!stored_ids_.empty()) return AskForStored(backend, common);
    const v1::CollectionSettings settings = SettingsOf(backend, target_.collection(), settings_);
    read_.programs = IsUnitOfPrograms(settings.unit());
    Inputs inputs(paths_, read_);
    RETURN_IF_ERROR(ForEachDocument<v1::FindSimilarResponse>(
        inputs, target_.threads(), "searching",
        [&](const v1::Document& document, const std::string& /*origin*/) {
          v1::FindSimilarRequest request = common;
          *request.mutable_document() = document;
          return backend.Ask<v1::FindSimilarResponse>(request);
        },
        [&](const v1::Document& document, const v1::FindSimilarResponse& response) {
          Report(response, DescribeMatches(response));
          SampleMatch(backend, document, response);
          return absl::OkStatus();
        }));
    if (!sample_.empty()) {
      for (const std::string& warning : WarnOfMatches(settings, sample_)) {
        output::Complain("warning: " + warning);
      }
    }
    return inputs.exit();
  }

  // Keeps the weakest match of each of the first few queries that have one.
  void SampleMatch(Backend& backend, const v1::Document& query,
                   const v1::FindSimilarResponse& response) {
    constexpr size_t kSampledQueries = 16;
    if (sample_.size() == kSampledQueries || response.matches().empty()) return;
    auto request = NewRequest<v1::GetDocumentRequest>();
    request.set_id(std::max_element(response.matches().begin(), response.matches().end(),
                                    search::IsBetterMatch)
                       ->id());
    if (request.id() == query.id()) return;
    // The search itself has succeeded, whatever becomes of this call.
    const absl::StatusOr<v1::Document> match = backend.Ask<v1::Document>(request);
    if (match.ok()) sample_.emplace_back(match->text(), query.text());
  }

  std::vector<std::string> paths_;
  std::vector<std::string> stored_ids_;
  std::map<std::string, std::string> filter_;
  bool oldest_first_ = false;
  std::optional<double> threshold_;
  std::optional<uint32_t> limit_;
  bool exhaustive_ = false;
  v1::CollectionSettings settings_;
  io::ReadOptions read_;
  std::vector<dedup::MatchedTexts> sample_;
};

}  // namespace

CommandInfo DescribeSimilar() {
  return {"similar",
          "List the stored near-duplicates of documents, best first",
          "Jaccard is the share of both documents' shingles that they have in common; containment "
          "is the share of the "
          "input's. Both are exact. A stored document with the input's own id is listed too.",
          {"reprise similar article.txt --db my-index",
           "reprise similar new.jsonl --db my-index --threshold 0.5 --limit 0 --format json",
           "reprise similar --stored-id a.txt --metadata-filter lang=en --db my-index"},
          Make<SimilarCommand>};
}

}  // namespace reprise::cli::commands
