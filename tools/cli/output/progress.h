#ifndef REPRISE_TOOLS_CLI_OUTPUT_PROGRESS_H_
#define REPRISE_TOOLS_CLI_OUTPUT_PROGRESS_H_

#include <chrono>
#include <cstdint>
#include <string>

namespace reprise::cli::output {

// A line on a terminal that says how far the work is, how fast it goes and how long is left.
class Progress {
 public:
  explicit Progress(std::string doing) : doing_(std::move(doing)) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  // Cheap enough to call for every document; one call at a time. `total_bytes` is 0 if unknown.
  void Update(uint64_t documents, uint64_t bytes, uint64_t total_bytes);

  double seconds() const;

 private:
  const std::string doing_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double shown_at_ = 0;
};

// The line while a file is in OCR, which takes seconds for a page. It is an io::OcrProgress.
void ShowOcrProgress(const std::string& file, uint32_t number, uint32_t total);

}  // namespace reprise::cli::output

#endif  // REPRISE_TOOLS_CLI_OUTPUT_PROGRESS_H_
