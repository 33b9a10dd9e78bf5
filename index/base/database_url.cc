#include "index/base/database_url.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "index/base/status.h"

namespace reprise::base {
namespace {

// Where the first scheme ends that is PostgreSQL's or like it, as "jdbc:postgresql:/" and
// "postgresql+psycopg:/" are.
size_t EndOfScheme(std::string_view text, size_t from) {
  const std::string lower = absl::AsciiStrToLower(Absl(text));
  for (size_t at = lower.find("postgres", from); at != std::string::npos;
       at = lower.find("postgres", at + 1)) {
    const size_t end = lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+", at);
    if (end != std::string::npos && lower.compare(end, 2, ":/") == 0) return end + 2;
  }
  return std::string::npos;
}

}  // namespace

bool IsDatabaseUrl(std::string_view location) {
  const size_t slash = location.find('/');
  return (slash != std::string_view::npos && EndOfScheme(location, 0) == slash + 1) ||
         location.find("password=") != std::string_view::npos;
}

std::string WithoutPasswords(std::string message) {
  for (size_t start = EndOfScheme(message, 0); start != std::string::npos;
       start = EndOfScheme(message, start)) {
    // A password may have spaces in it.
    const size_t last_at = message.rfind('@');
    const size_t end =
        message.find(' ', last_at == std::string::npos ? start : std::max(start, last_at));
    const std::string rest = message.substr(start, end - start);
    if (rest.empty()) continue;
    if (rest.find_first_of("@=") != std::string::npos || rest.find(':') < rest.size() - 1)
      message.replace(start, rest.size(), "/...");
  }
  return message;
}

}  // namespace reprise::base
