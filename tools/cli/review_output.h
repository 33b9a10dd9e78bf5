#ifndef REPRISE_TOOLS_CLI_REVIEW_OUTPUT_H_
#define REPRISE_TOOLS_CLI_REVIEW_OUTPUT_H_

#include "reprise/v1/plagiarism.pb.h"
#include "tools/cli/output.h"

namespace reprise {

// Where the results of `check` and `compare` go. One call at a time, in the order declared here.
class ReviewOutput {
 public:
  void Declare(Flags& flags);

  // Whether requests must set `include_text`.
  bool needs_text() const { return include_text_ || !format_.json(); }

  absl::Status Begin();
  absl::Status Add(const v1::CheckPlagiarismResponse& response);
  absl::Status Add(const v1::CompareResponse& response);
  absl::Status Finish();

 private:
  OutputFormat format_;
  bool include_text_ = false;
  bool full_ = false;
  size_t results_ = 0;
  size_t with_passages_ = 0;
};

}  // namespace reprise

#endif  // REPRISE_TOOLS_CLI_REVIEW_OUTPUT_H_
