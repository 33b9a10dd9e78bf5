#include "tools/cli/output/progress.h"

#include "index/base/utf8.h"
#include "tools/cli/output/output.h"

namespace reprise::cli::output {

Progress::~Progress() { ShowStatusLine(""); }

void Progress::Update(uint64_t documents, uint64_t bytes, uint64_t total_bytes) {
  const double now = seconds();
  if (now - shown_at_ < 0.2) return;
  shown_at_ = now;
  const double rate = static_cast<double>(bytes) / now;
  std::string line =
      absl::StrCat(doing_, ": ", Counted(documents, "document"), ", ", FormatBytes(rate), "/s");
  if (bytes > 0 && bytes <= total_bytes) {
    absl::StrAppend(&line, ", ", 100 * bytes / total_bytes, "%, ",
                    FormatSeconds(static_cast<double>(total_bytes - bytes) / rate), " left");
  }
  ShowStatusLine(line);
}

double Progress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void ShowOcrProgress(const std::string& file, uint32_t number, uint32_t total) {
  constexpr size_t kLongestName = 50;  // A line that wraps cannot be wiped.
  const std::string name(
      base::TruncateUtf8(std::string_view(file).substr(file.rfind('/') + 1), kLongestName));
  ShowStatusLine(
      number == 0 ? "" : absl::StrCat("OCR: ", Printable(name), ", page ", number, " of ", total));
}

}  // namespace reprise::cli::output
