#include "tools/cli/output/output.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "index/base/database_url.h"
#include "index/base/mutex.h"
#include "index/base/utf8.h"
#include "services/core/json.h"

namespace reprise::cli::output {
namespace {

base::Mutex terminal_mutex;
bool status_line_shown ABSL_GUARDED_BY(terminal_mutex) = false;
int output_errno ABSL_GUARDED_BY(terminal_mutex) = 0;

bool OutputIsTerminal() {
  static const bool terminal = isatty(STDOUT_FILENO) != 0;
  return terminal;
}

void ClearStatusLine() ABSL_EXCLUSIVE_LOCKS_REQUIRED(terminal_mutex) {
  if (std::exchange(status_line_shown, false)) std::fputs("\r\x1b[K", stderr);
}

// Control characters, and those that reverse the text after them.
bool SteersTerminal(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c <= 0x9F) || (c >= 0x2028 && c <= 0x202E) ||
         (c >= 0x2066 && c <= 0x2069);
}

std::string Escape(std::string_view text, bool keep_layout) {
  std::string safe;
  for (size_t at = 0; at < text.size();) {
    const char32_t c = base::NextCodePoint(text, at);
    const bool layout = c == '\n' || c == '\t' || (c == '\r' && text.substr(at).starts_with('\n'));
    if (!SteersTerminal(c) || (keep_layout && layout)) {
      base::AppendUtf8(c, safe);
    } else if (c < 0x80) {
      absl::StrAppendFormat(&safe, "\\x%02x", static_cast<uint32_t>(c));
    } else {
      absl::StrAppendFormat(&safe, "\\u%04x", static_cast<uint32_t>(c));
    }
  }
  return safe;
}

}  // namespace

void OutputFormat::Declare(flags::Flags& flags, const std::vector<std::string>& more) {
  std::vector<std::string> formats = {"text", "json"};
  formats.insert(formats.end(), more.begin(), more.end());
  flags.Choice({"--format", absl::StrJoin(formats, "|"),
                "text is for people (the default); json is one object a line"},
               formats, name);
}

void Print(std::string_view text) {
  const base::MutexLock lock(terminal_mutex);
  if (OutputIsTerminal()) ClearStatusLine();
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
    output_errno = errno;
}

void PrintJsonLine(const google::protobuf::Message& message) {
  Print(services::core::ToJson(message) + "\n");
}

void PrintDocumentText(std::string_view text) {
  if (!OutputIsTerminal()) return Print(text);
  Print(Escape(text, /*keep_layout=*/true) + (text.ends_with('\n') ? "" : "\n"));
}

absl::Status FlushOutput() {
  const base::MutexLock lock(terminal_mutex);
  if (std::fflush(stdout) != 0) output_errno = errno;
  return absl::ErrnoToStatus(output_errno, "cannot write to standard output");
}

void Complain(std::string_view message) {
  const std::string line =
      "reprise: " + Printable(base::WithoutPasswords(std::string(message))) + "\n";
  const base::MutexLock lock(terminal_mutex);
  ClearStatusLine();
  std::fputs(line.c_str(), stderr);
}

void Complain(const absl::Status& error) {
  Complain(absl::IsDataLoss(error) ? "DATA_LOSS: " + base::Message(error) : base::Message(error));
}

void ShowStatusLine(const std::string& line) {
  static const bool terminal = isatty(STDERR_FILENO) != 0;
  if (!terminal) return;
  const base::MutexLock lock(terminal_mutex);
  ClearStatusLine();
  std::fputs(line.c_str(), stderr);
  status_line_shown = !line.empty();
}

std::string Printable(std::string_view text) { return Escape(text, /*keep_layout=*/false); }

std::string FormatCount(uint64_t count) {
  return count < 1000 ? absl::StrCat(count)
                      : absl::StrFormat("%s,%03d", FormatCount(count / 1000), count % 1000);
}

std::string Counted(uint64_t count, const std::string& noun) {
  return absl::StrCat(FormatCount(count), " ", noun, count == 1 ? "" : "s");
}

std::string FormatBytes(double bytes) {
  if (bytes < 1000) return absl::StrFormat("%.0f B", bytes);
  const char* unit = "kMGT";
  for (bytes /= 1000; bytes >= 999.95 && unit[1] != '\0'; bytes /= 1000) ++unit;
  return absl::StrFormat("%.1f %cB", bytes, *unit);
}

std::string FormatSeconds(double seconds) {
  if (seconds < 59.95) return absl::StrFormat("%.1f s", seconds);
  const auto whole = static_cast<uint64_t>(seconds + 0.05);
  if (whole < 3600) return absl::StrFormat("%d min %d s", whole / 60, whole % 60);
  return absl::StrFormat("%d h %d min", whole / 3600, whole / 60 % 60);
}

std::string FormatPercent(double share) {
  return absl::StrFormat(
      "%.1f%%", share <= 0 || share >= 1 ? 100 * share : std::clamp(100 * share, 0.1, 99.9));
}

}  // namespace reprise::cli::output
