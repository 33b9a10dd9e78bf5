#include "services/document_message.h"
#include "tools/cli/document_json.h"
#include "tools/cli/inputs.h"
#include "tools/cli/output.h"

namespace reprise {
namespace {

class ExtractCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    DeclareInputs(flags, paths_);
    format_.Declare(flags);
    DeclareReadOptions(flags, read_);
  }

  absl::StatusOr<Exit> Run() override {
    Inputs inputs(paths_, read_);
    std::optional<Document> next = inputs.Next();
    for (bool first = true; next.has_value(); first = false) {
      Document document = *std::exchange(next, inputs.Next());
      if (format_.json()) {
        Print(DocumentLine(ToMessage(std::move(document))));
        continue;
      }
      // A lone document gets no heading, so that offsets count in exactly what is printed.
      if (!first || next.has_value())
        Print(absl::StrCat(first ? "" : "\n", "==> ", Printable(document.id), " <==\n"));
      PrintDocumentText(document.text);
    }
    return inputs.exit();
  }

 private:
  std::vector<std::string> paths_;
  OutputFormat format_;
  ReadOptions read_;
};

}  // namespace

CommandInfo DescribeExtract() {
  return {"extract",
          "Print the text of documents as it is read",
          "All offsets count the code points of this text.",
          {"reprise extract thesis.pdf", "reprise extract submissions.zip --format json"},
          Make<ExtractCommand>};
}

}  // namespace reprise
