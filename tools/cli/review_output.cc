#include "tools/cli/review_output.h"

#include "tools/cli/review_text.h"

namespace reprise {

void ReviewOutput::Declare(Flags& flags) {
  format_.Declare(flags);
  flags.Switch("--full", "Show every source and passage, and each at its full length", full_);
  flags.Switch("--include-text", "Add the query's text and the sources' passages to the JSON",
               include_text_);
}

absl::Status ReviewOutput::Begin() {
  results_ = with_passages_ = 0;
  return absl::OkStatus();
}

absl::Status ReviewOutput::Add(const v1::CheckPlagiarismResponse& response) {
  format_.json() ? PrintJsonLine(response)
                 : Print((results_ == 0 ? "" : "\n") + DescribeReview(response, full_));
  ++results_;
  with_passages_ += response.matched_words() > 0;
  return absl::OkStatus();
}

absl::Status ReviewOutput::Add(const v1::CompareResponse& response) {
  format_.json() ? PrintJsonLine(response)
                 : Print((results_ == 0 ? "" : "\n") + DescribeReview(response, full_));
  ++results_;
  with_passages_ += response.matched_words() > 0;
  return absl::OkStatus();
}

absl::Status ReviewOutput::Finish() {
  if (!format_.json() && results_ > 1) {
    Print(absl::StrCat("\nPassages were found in ", FormatCount(with_passages_), " of ",
                       FormatCount(results_), ".\n"));
  }
  return absl::OkStatus();
}

}  // namespace reprise
