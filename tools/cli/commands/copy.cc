#include "index/collection/copy.h"

#include "index/base/json.h"
#include "index/collection/limits.h"
#include "index/engine/index.h"
#include "tools/cli/command.h"
#include "tools/cli/output/output.h"
#include "tools/cli/output/progress.h"

namespace reprise::cli::commands {
namespace {

class CopyCommand : public Command {
 public:
  void Declare(flags::Flags& flags) override {
    flags.Text({"--db", "DIR|URL", "The index to copy: a folder or a postgresql:// URL"}, from_)
        .Required();
    flags.Text({"--to", "DIR|URL", "The index to copy it to, which is made if there is none"}, to_)
        .Required();
    flags.Text({"--collection", "NAME", "Only this collection (default: all)"}, collection_);
    format_.Declare(flags);
    flags.Threads(threads_);
  }

  absl::Status Validate() override {
    if (from_.empty() || to_.empty())
      return absl::InvalidArgumentError("neither --db nor --to may be empty");
    if (from_ == to_) return absl::InvalidArgumentError("--db and --to name the same index");
    return collection_.empty() ? absl::OkStatus()
                               : collection::CheckName("collection", collection_);
  }

  absl::StatusOr<Exit> Run() override {
    const auto from = engine::Index::Open({.database = {.path = from_, .read_only = true}});
    RETURN_IF_ERROR(base::At("--db", from.status()));
    const std::shared_ptr<collection::Catalog> source = (*from)->ForReading();
    if (!collection_.empty()) RETURN_IF_ERROR(source->Find(collection_).status());
    const auto to = engine::Index::Open({.database = {.path = to_}, .create = true});
    RETURN_IF_ERROR(base::At("--to", to.status()));
    ASSIGN_OR_RETURN(const std::shared_ptr<collection::Catalog> target, (*to)->ForWriting());

    ASSIGN_OR_RETURN(const std::vector<v1::Collection> collections, source->List());
    if (collections.empty()) output::Complain("warning: the index has no collection to copy");
    for (const v1::Collection& each : collections) {
      if (collection_.empty() || each.name() == collection_)
        RETURN_IF_ERROR(Copy(*source, *target, each.name()));
    }
    return Exit::kDone;
  }

 private:
  absl::Status Copy(collection::Catalog& source, collection::Catalog& target,
                    const std::string& name) const {
    absl::StatusOr<collection::CopyCounts> counts;
    {
      output::Progress progress("Copying " + name);
      const auto show = [&progress](const collection::CopyCounts& so_far, uint64_t total_bytes) {
        progress.Update(so_far.copied + so_far.already_there, so_far.text_bytes, total_bytes);
      };
      counts = collection::CopyCollection(source, target, name, {threads_, show});
    }
    RETURN_IF_ERROR(counts.status());
    RETURN_IF_ERROR(target.Flush(/*wait_for_compaction=*/true));
    if (counts->only_in_target > 0) {
      output::Complain(absl::StrCat("warning: the target's collection ", name, " also has ",
                                    output::Counted(counts->only_in_target, "document"),
                                    " that the source does not have; a copy deletes nothing"));
    }
    output::Print(Summary(name, *counts) + "\n");
    return absl::OkStatus();
  }

  std::string Summary(const std::string& name, const collection::CopyCounts& counts) const {
    if (!format_.json()) {
      return absl::StrCat(name, ": ", output::Counted(counts.copied, "document"), " copied, ",
                          output::FormatCount(counts.already_there), " there already.");
    }
    std::string line;
    base::JsonWriter json(line);
    json.BeginObject()
        .Field("collection", name)
        .Field("documents", counts.copied + counts.already_there);
    json.Field("copied", counts.copied).Field("already_there", counts.already_there);
    json.Field("only_in_target", counts.only_in_target)
        .Field("text_bytes", counts.text_bytes)
        .EndObject();
    return line;
  }

  std::string from_;
  std::string to_;
  std::string collection_;
  int threads_ = 0;
  output::OutputFormat format_;
};

}  // namespace

CommandInfo DescribeCopy() {
  return {"copy",
          "Copy an index between folders and PostgreSQL databases",
          "Each collection keeps its settings and seed, and each document its place and the time "
          "of its last put, so the copy gives the same "
          "answers. Run it again to resume, or to add what has been put since. It deletes nothing.",
          {"reprise copy --db my-index --to postgresql://reprise@db1,db2/texts",
           "reprise copy --db postgresql:///texts --to my-index"},
          Make<CopyCommand>};
}

}  // namespace reprise::cli::commands
