#include "tools/cli/document_json.h"
#include "tools/cli/progress.h"
#include "tools/cli/stored_documents.h"
#include "tools/cli/target_command.h"

namespace reprise {
namespace {

class ExportCommand : public TargetCommand {
 public:
  ExportCommand() : TargetCommand(Target::Use::kRead) {}

  void Declare(Flags& flags) override { target_.Declare(flags); }

 private:
  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    Progress progress("exporting");
    uint64_t documents = 0;
    uint64_t bytes = 0;
    RETURN_IF_ERROR(ForEachStoredDocument(
        backend, target_.collection(), target_.threads(), [&](const v1::Document& document) {
          Print(DocumentLine(document));
          progress.Update(++documents, bytes += document.text().size(), 0);
          return absl::OkStatus();
        }));
    return Exit::kDone;
  }
};

}  // namespace

CommandInfo DescribeExport() {
  return {"export",
          "Print all documents of a collection as JSON Lines",
          "`reprise index` reads them back, with their metadata.",
          {"reprise export --db my-index > documents.jsonl"},
          Make<ExportCommand>};
}

}  // namespace reprise
