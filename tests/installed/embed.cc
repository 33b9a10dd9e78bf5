// Stores a web page in an index in memory, and prints its text as it was read.

#include <reprise/embedded.h>

#include <iostream>

int main() {
  namespace v1 = reprise::v1;
  const auto index = reprise::OpenIndex({});
  if (!index.ok()) return 1;
  v1::PutDocumentRequest put;
  put.mutable_document()->set_id("page.html");
  put.mutable_document()->set_file("<p>Read by a <b>parser</b> process");
  v1::GetDocumentRequest get;
  get.set_id("page.html");
  const absl::Status stored = (*index)->Ask<v1::PutDocumentResponse>(put).status();
  const auto document = stored.ok() ? (*index)->Ask<v1::Document>(get) : stored;
  if (!document.ok()) {
    std::cerr << document.status() << "\n";
    return 1;
  }
  std::cout << document->text() << "\n";
}
