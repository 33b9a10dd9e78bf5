#include <sys/stat.h>

#include <cstdio>
#include <deque>

#include "absl/strings/str_format.h"
#include "index/dedup/files/job.h"
#include "index/engine/index.h"
#include "tools/cli/inputs.h"
#include "tools/cli/output.h"
#include "tools/cli/settings_flags.h"

namespace reprise {
namespace {

bool IsIndexFolder(const std::string& path) {
  struct stat mark {};
  return stat((path + "/FORMAT").c_str(), &mark) == 0 && S_ISREG(mark.st_mode);
}

// The documents of one collection, a page at a time. The index is open only while they are read.
class IndexFeed {
 public:
  IndexFeed(std::string path, std::string collection)
      : path_(std::move(path)), collection_name_(std::move(collection)) {}

  absl::StatusOr<std::optional<Document>> Next() {
    if (page_.empty()) RETURN_IF_ERROR(ReadPage());
    if (page_.empty()) {
      index_.reset();
      return std::optional<Document>();
    }
    std::optional<Document> document = std::move(page_.front());
    page_.pop_front();
    return document;
  }

 private:
  absl::Status ReadPage() {
    constexpr size_t kPageBytes = 1 << 20;
    if (!index_) {
      const DatabaseOptions database{.path = path_, .read_only = true, .cache_bytes = kPageBytes};
      ASSIGN_OR_RETURN(index_, Index::Open({.database = database}));
    }
    ASSIGN_OR_RETURN(const auto catalog, index_->ForReading());
    ASSIGN_OR_RETURN(const auto collection, catalog->Find(collection_name_));
    size_t bytes = 0;
    return collection->View().Scan(next_, Parts::kHeadAndText, [&](const StoredDocument& record) {
      page_.push_back({.id = record.head.id(), .text = record.text});
      next_ = record.number + 1;
      bytes += sizeof(Document) + record.text.size();
      return bytes < kPageBytes;
    });
  }

  std::string path_;
  std::string collection_name_;
  std::unique_ptr<Index> index_;
  std::deque<Document> page_;
  DocNumber next_ = 0;
};

class DedupCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    DeclareInputs(flags, job_.inputs);
    flags.Threshold(
        {"--threshold", "X", "The least Jaccard similarity of a duplicate (default: 0.8)"},
        threshold_);
    DeclareShingleFlags(flags, settings_);
    flags.Switch("--exhaustive",
                 "Miss no pair at all; otherwise 1 in 10,000 at the threshold may be",
                 job_.dedup.rule.exhaustive);
    flags.Seed("What the hash keys derive from (default: a fixed number)", seed_);
    format_.Declare(flags);

    flags.Section("Results; each FILE may end in .gz or .zst, or be - for standard output");
    flags.Text({"--output", "FILE", "The kept records, byte for byte"}, job_.output);
    flags.Text({"--duplicates", "FILE", "Each dropped document, with the kept one that it repeats"},
               job_.duplicates);
    flags.Text({"--pairs", "FILE", "Every pair that reaches the threshold"}, job_.pairs);

    flags.Switch("--positions",
                 "Add each document's position to those two lists, as ids may repeat",
                 job_.positions);
    flags.Section("References");
    flags
        .Texts({"--against", "PATH", "Also drop what repeats a document of this corpus or index"},
               against_)
        .Many();
    flags.Text({"--collection", "NAME", "The collection of such an index (default: default)"},
               collection_);
    flags.Text({"--against-id-field", "NAME", "The id of its records (default: --id-field)"},
               job_.against_id_field);
    flags.Text({"--against-text-field", "NAME", "The text of its records (default: --text-field)"},
               job_.against_text_field);
    flags.Switch("--against-only", "Drop only that, and keep duplicates within the input",
                 job_.dedup.references_only);

    flags.Section("Resources");
    flags.Bytes(
        {"--memory", "SIZE", "The most memory to use (default: half of the machine's, up to 4G)"},
        memory_);
    flags.Text({"--temp-dir", "DIR", "Where what does not fit goes (default: $TMPDIR or /tmp)"},
               job_.dedup.scratch_folder);
    flags.Threads(job_.dedup.threads);
    DeclareReadOptions(flags, job_.read);
  }

  absl::Status Validate() override {
    MatchRule& rule = job_.dedup.rule;
    rule.threshold = threshold_.value_or(rule.threshold);
    rule.seed = seed_.value_or(rule.seed);
    if (settings_.shingle() != 0) rule.shingle.size = static_cast<int>(settings_.shingle());
    if (settings_.unit() == v1::UNIT_CHAR) rule.shingle.unit = Unit::kChar;
    job_.dedup.memory = memory_;
    if (memory_ == 0) return absl::InvalidArgumentError("--memory must be above 0");
    for (const std::string& path : against_) {
      if (IsIndexFolder(path)) {
        const auto feed = std::make_shared<IndexFeed>(path, collection_);
        job_.against_feeds.emplace_back([feed] { return feed->Next(); });
      } else {
        job_.against.push_back(path);
      }
    }
    if (job_.dedup.references_only && against_.empty()) {
      return absl::InvalidArgumentError("--against-only needs --against");
    }
    if (!collection_.empty() && job_.against_feeds.empty()) {
      return absl::InvalidArgumentError("--collection needs an index for --against");
    }
    return CheckDedupJob(job_);
  }

  absl::StatusOr<Exit> Run() override {
    if (memory_ < kLeastDedupMemory) {
      Complain(absl::StrCat("warning: about ", kLeastDedupMemory >> 20,
                            "M of memory is needed, whatever --memory says"));
    }
    std::optional<Progress> progress(std::in_place, "reading");
    bool deciding = false;
    job_.skipped = [](const absl::Status& error) { Complain(Message(error)); };
    job_.warn = [](const std::string& remark) { Complain("warning: " + remark); };
    job_.progress = [&](const DedupProgress& now) {
      if (std::exchange(deciding, now.deciding) != now.deciding) progress.emplace("deciding");
      progress->Update(now.documents, now.bytes, now.total_bytes);
    };
    ASSIGN_OR_RETURN(const DedupSummary summary, RunDedupJob(job_));
    progress.reset();

    const std::string text = format_.json() ? AsJson(summary) : AsText(summary);
    if (WritesToStandardOutput(job_)) {
      std::fputs(text.c_str(), stderr);
    } else {
      Print(text);
    }
    return summary.skipped == 0 ? Exit::kDone : Exit::kFailed;
  }

 private:
  std::string AsJson(const DedupSummary& summary) const {
    std::string text =
        absl::StrFormat(R"({"documents":%d,"kept":%d,"dropped":%d,"skipped":%d,"references":%d,)"
                        R"("dropped_by_reference":%d)",
                        summary.documents, summary.documents - summary.dropped, summary.dropped,
                        summary.skipped, summary.references, summary.dropped_by_reference);
    if (!job_.pairs.empty()) absl::StrAppend(&text, R"(,"pairs":)", summary.pairs);
    return text + "}\n";
  }

  std::string AsText(const DedupSummary& summary) const {
    std::string text = absl::StrCat(Counted(summary.documents, "document"), ": ",
                                    FormatCount(summary.documents - summary.dropped), " kept, ",
                                    FormatCount(summary.dropped), " dropped as duplicates\n");
    if (!against_.empty()) {
      absl::StrAppend(&text, FormatCount(summary.dropped_by_reference), " of those matched the ",
                      Counted(summary.references, "reference document"), "\n");
    }
    if (!job_.pairs.empty()) absl::StrAppend(&text, Counted(summary.pairs, "pair"), "\n");
    if (summary.skipped > 0) {
      absl::StrAppend(&text, Counted(summary.skipped, "unreadable item"),
                      " skipped, and in no output\n");
    }
    if (job_.output.empty() && job_.duplicates.empty() && job_.pairs.empty()) {
      text += "Nothing was written; --output FILE gets the kept records.\n";
    }
    return text;
  }

  DedupJob job_;
  std::optional<double> threshold_;
  std::optional<uint64_t> seed_;
  v1::CollectionSettings settings_;
  std::vector<std::string> against_;
  std::string collection_;
  uint64_t memory_ = DefaultDedupMemory();
  OutputFormat format_;
};

}  // namespace

CommandInfo DescribeDedup() {
  return {"dedup",
          "Remove the near-duplicates from a corpus, without an index",
          "Goes through the input in order, and drops a document only if its exact Jaccard "
          "similarity with an earlier document that was kept reaches the threshold. The result is "
          "the same for any --threads and --memory.",
          {"reprise dedup crawl/*.jsonl.gz --output clean.jsonl.zst --duplicates dropped.jsonl",
           "reprise dedup train.jsonl --against test.jsonl --output clean.jsonl --memory 1G"},
          Make<DedupCommand>};
}

}  // namespace reprise
