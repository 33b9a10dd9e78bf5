#include "index/engine/limits.h"
#include "index/text/quote.h"
#include "index/text/utf8.h"
#include "tools/cli/target_command.h"

namespace reprise {
namespace {

class DeleteCommand : public TargetCommand {
 public:
  DeleteCommand() : TargetCommand(Target::Use::kWrite) {}

  void Declare(Flags& flags) override {
    flags.Texts({"ID", "", "The ids of the documents"}, ids_).Many().Required();
    DeclareCommon(flags);
  }

 private:
  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    v1::DeleteDocumentsResponse total;
    for (auto id = ids_.begin(); id != ids_.end();) {
      auto request = NewRequest<v1::DeleteDocumentsRequest>();
      while (id != ids_.end() && request.ids_size() < kMaxBatchSize)
        request.add_ids(RepairUtf8(*id++));
      ASSIGN_OR_RETURN(const auto response, backend.Ask<v1::DeleteDocumentsResponse>(request));
      total.set_deleted(total.deleted() + response.deleted());
      total.mutable_missing()->MergeFrom(response.missing());
    }
    for (const std::string& id : total.missing()) Complain("there is no document " + Quoted(id));
    Report(total, "Deleted " + Counted(total.deleted(), "document") + ".\n");
    return total.missing().empty() ? Exit::kDone : Exit::kFailed;
  }

  std::vector<std::string> ids_;
};

}  // namespace

CommandInfo DescribeDelete() {
  return {"delete",
          "Delete documents",
          "Their text may stay in the index's files for a while; `reprise purge` removes it.",
          {"reprise delete library/old.txt library/older.txt --db my-index"},
          Make<DeleteCommand>};
}

}  // namespace reprise
