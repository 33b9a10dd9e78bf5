#include <malloc.h>

#include "absl/strings/str_format.h"
#include "index/base/json.h"
#include "reprise/v1/admin.pb.h"
#include "tools/cli/commands/false_matches.h"
#include "tools/cli/commands/target_command.h"
#include "tools/cli/duplicates_file.h"
#include "tools/cli/load.h"
#include "tools/cli/program_inputs.h"
#include "tools/cli/settings_flags.h"

namespace reprise::cli::commands {
namespace {

class IndexCommand : public TargetCommand {
 public:
  IndexCommand() : TargetCommand(Target::Use::kCreate) {}

  void Declare(flags::Flags& flags) override {
    DeclareInputs(flags, paths_);
    flags.Text({"--id-prefix", "TEXT",
                "Put this before every id, to keep batches or shards apart; {file} in it stands "
                "for the file's name"},
               read_.id_prefix);
    flags.Threshold({"--skip-if-similar", "X",
                     "Leave out a document if a stored one with another id, or an earlier one of "
                     "the input that was stored, reaches this Jaccard similarity"},
                    skip_if_similar_);
    flags.Text({"--duplicates", "FILE",
                "List those as JSON Lines, each with its best match; - for standard output"},
               duplicates_path_);
    DeclareLanguage(flags, language_);
    flags.Switch("--submissions",
                 "With --unit code, each entry at the top of an input folder or archive is one "
                 "program, which `check` compares as a whole",
                 submissions_);
    DeclareCommon(flags);
    DeclareSettingsFlags(flags, settings_);
    DeclareReadOptions(flags, read_);
  }

  absl::Status Validate() override {
    if (!base::IsValidUtf8(read_.id_prefix))
      return absl::InvalidArgumentError("--id-prefix is not UTF-8");
    if (!duplicates_path_.empty() && !skip_if_similar_.has_value())
      return absl::InvalidArgumentError("--duplicates goes only with --skip-if-similar");
    RETURN_IF_ERROR(DuplicatesFile::CheckPath(duplicates_path_, paths_));
    if (skip_if_similar_.has_value()) target_.KeepSearchable();
    // The log would double what is written. A load of files needs none, since it can be repeated.
    constexpr uint64_t kLargeLoad = 8 << 20;
    if (target_.in_folder() && io::stream::TotalSize(paths_) >= kLargeLoad)
      target_.DropWriteAheadLog();
    return TargetCommand::Validate();
  }

 private:
  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    if (skip_if_similar_.has_value())
      RETURN_IF_ERROR(target_.CheckServerKnows(backend, "--skip-if-similar"));
    if (!duplicates_path_.empty()) RETURN_IF_ERROR(duplicates_.Open(duplicates_path_));
    RETURN_IF_ERROR(ApplySettings(backend));
    // A load frees and takes large buffers all the time. Handing them back to the system in between
    // would cost a page fault for each 4 kB.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
    mallopt(M_TOP_PAD, 64 << 20);
    const v1::CollectionSettings settings = SettingsOf(backend, target_.collection(), settings_);
    if (IsUnitOfPrograms(settings.unit())) return LoadPrograms(backend);
    if (!language_.empty() || submissions_)
      return absl::InvalidArgumentError("--language and --submissions go only with --unit code");
    Inputs inputs(paths_, read_);
    inputs.AllowBlocks();
    plagiarism::programs::ProgramSuggestion suggestion;
    std::vector<std::string> first_texts;
    const auto keep_first = [&](const v1::Document& document) {
      suggestion.See(document.id());
      if (first_texts.size() < dedup::kLossSampleSize)
        first_texts.emplace_back(dedup::StartOfText(document.text()));
    };
    ASSIGN_OR_RETURN(LoadSummary summary, Load(inputs, backend, keep_first));
    if (first_texts.size() > 1) {
      ASSIGN_OR_RETURN(const std::vector<std::string> more, WarnOfTexts(settings, first_texts));
      summary.warnings.insert(summary.warnings.end(), more.begin(), more.end());
    }
    if (settings_.unit() == v1::UNIT_UNSPECIFIED && suggestion.Warning().has_value())
      output::Complain("warning: " + *suggestion.Warning());
    return Summarise(summary, inputs);
  }

  absl::StatusOr<LoadSummary> Load(Inputs& inputs, Backend& backend,
                                   const std::function<void(const v1::Document&)>& observe) {
    ASSIGN_OR_RETURN(
        LoadSummary summary,
        LoadDocuments(inputs, backend,
                      {target_.collection(), observe, target_.write_ahead_log(), skip_if_similar_,
                       std::bind_front(&DuplicatesFile::Add, &duplicates_)}));
    RETURN_IF_ERROR(duplicates_.Publish());
    return summary;
  }

  absl::StatusOr<Exit> LoadPrograms(Backend& backend) {
    namespace programs = plagiarism::programs;
    programs::ProgramFilter filter(!language_.empty());
    ProgramInputs files(paths_, read_, filter, {}, [&](io::Document& document) {
      if (!language_.empty()) document.metadata[programs::kLanguageKey] = language_;
      const size_t end = document.origin.find('/', files.StartBelowInput(document.origin));
      if (!submissions_ || end == std::string::npos || !document.id.ends_with(document.origin))
        return;
      document.metadata[programs::kSubmissionKey] =
          document.id.substr(0, document.id.size() - document.origin.size() + end);
    });
    ASSIGN_OR_RETURN(const LoadSummary summary, Load(files.inputs(), backend, nullptr));
    ListPassedOver(filter.PassedOver(), /*all=*/true);
    return Summarise(summary, files.inputs());
  }

  Exit Summarise(const LoadSummary& summary, const Inputs& inputs) const {
    for (const std::string& warning : summary.warnings) output::Complain("warning: " + warning);
    std::string line;
    if (format_.json()) {
      base::JsonWriter json(line);
      json.BeginObject().Field("documents", summary.documents()).Field("added", summary.added);
      json.Field("replaced", summary.replaced).Field("unchanged", summary.unchanged);
      json.Field("skipped", inputs.skipped()).Field("text_bytes", summary.text_bytes);
      if (skip_if_similar_.has_value()) json.Field("duplicates", summary.duplicates);
      if (!summary.warnings.empty()) {
        json.Key("warnings").BeginArray();
        for (const std::string& warning : summary.warnings) json.Value(warning);
        json.EndArray();
      }
      json.EndObject();
    } else {
      line = absl::StrFormat(
          "Indexed %s (%s) in %s: %s added, %s replaced, %s unchanged%s%s.",
          output::Counted(summary.documents(), "document"),
          output::FormatBytes(static_cast<double>(summary.text_bytes)),
          output::FormatSeconds(summary.seconds), output::FormatCount(summary.added),
          output::FormatCount(summary.replaced), output::FormatCount(summary.unchanged),
          skip_if_similar_.has_value()
              ? "; " + output::Counted(summary.duplicates, "near-duplicate") + " left out"
              : "",
          inputs.skipped() == 0 ? "" : "; " + output::FormatCount(inputs.skipped()) + " skipped");
    }
    duplicates_path_ == "-" ? output::Complain(line) : output::Print(line + "\n");
    return inputs.exit();
  }

  absl::Status ApplySettings(Backend& backend) const {
    if (settings_.ByteSizeLong() == 0) return absl::OkStatus();
    auto request = NewRequest<v1::CreateCollectionRequest>();
    *request.mutable_settings() = settings_;
    absl::Status created = backend.Ask<v1::Collection>(request).status();
    // A token that may write but not administer can still state what the settings must be.
    if (!absl::IsAlreadyExists(created) && !absl::IsPermissionDenied(created)) return created;
    const absl::Status same = CheckSettingsMatch(backend, target_.collection(), settings_);
    return absl::IsNotFound(same) ? created : same;
  }

  std::vector<std::string> paths_;
  v1::CollectionSettings settings_;
  std::optional<double> skip_if_similar_;
  std::string duplicates_path_;
  DuplicatesFile duplicates_;
  std::string language_;
  bool submissions_ = false;
  io::ReadOptions read_;
};

}  // namespace

CommandInfo DescribeIndex() {
  return {
      "index",
      "Add or replace documents in bulk",
      "The index and the collection are made if they do not exist; the settings apply then. "
      "Documents that are stored "
      "already are passed over quickly, so running an interrupted command again resumes it.",
      {"reprise index library/ --db my-index",
       "reprise index news.jsonl.zst --text-field body --server 127.0.0.1:50051 --collection news",
       "reprise index crawl.jsonl --db my-index --skip-if-similar 0.8 --duplicates seen.jsonl"},
      Make<IndexCommand>};
}

}  // namespace reprise::cli::commands
