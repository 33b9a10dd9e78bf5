#include "index/io/office/common/number_format.h"

#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <vector>

#include "index/base/ascii.h"
#include "index/io/office/common/text_style.h"

namespace reprise::io::office {
inline namespace common {
namespace {

// One of the parts between semicolons.
struct FormatSection {
  std::string codes;  // In lower case, without literals and brackets.
  bool has_literal = false;
  bool is_duration = false;
  std::optional<Color> ink;
};

std::vector<FormatSection> SectionsOf(std::string_view format) {
  std::vector<FormatSection> sections(1);
  while (!format.empty()) {
    FormatSection& section = sections.back();
    const char c = format[0];
    format.remove_prefix(1);
    if (c == ';') {
      sections.emplace_back();
    } else if (c == '"') {
      section.has_literal |= !base::Trim(base::TakeUntil(format, "\"")).empty();
    } else if (c == '[') {
      const std::string name = base::LowerAscii(base::TakeUntil(format, "]"));
      if (name == "white" || name == "color2") section.ink = kWhite;
      if (name == "black" || name == "color1") section.ink = kBlack;
      if (base::IsOneOf(name, {"red", "green", "blue", "yellow", "cyan", "magenta"})) {
        section.ink = kUnknownColor;
      }
      section.is_duration |= base::IsOneOf(name, {"h", "hh", "m", "mm", "s", "ss"});
    } else if (c == '\\' || c == '_' || c == '*') {
      section.has_literal |= c == '\\' && !format.starts_with(' ');
      if (!format.empty()) format.remove_prefix(1);
    } else if (c != ' ') {
      section.codes += absl::ascii_tolower(c);
    }
  }
  return sections;
}

// Spreadsheets keep 15 digits. The file may have more, which are noise.
std::string Digits(double number) {
  constexpr int kDigits = 15;
  char digits[32];
  return {digits,
          std::to_chars(digits, std::end(digits), number, std::chars_format::general, kDigits).ptr};
}

std::string DateOrTime(double days, const FormatSection& section, bool from_1904) {
  namespace chrono = std::chrono;
  constexpr int64_t kSecondsPerDay = 86'400;
  const int64_t seconds = std::llround(days * kSecondsPerDay);
  const std::string& codes = section.codes;
  const bool has_time = section.is_duration || codes.find_first_of("hs") != std::string::npos;
  std::string text;
  if (!has_time || codes.find_first_of("yd") != std::string::npos) {
    // Excel takes 1900 for a leap year.
    const chrono::sys_days epoch =
        from_1904 ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / (days < 60 ? 31 : 30);
    const chrono::year_month_day date(epoch + chrono::days(seconds / kSecondsPerDay));
    absl::StrAppend(&text, static_cast<int>(date.year()), "-",
                    absl::Dec(static_cast<unsigned>(date.month()), absl::kZeroPad2), "-",
                    absl::Dec(static_cast<unsigned>(date.day()), absl::kZeroPad2),
                    has_time ? " " : "");
  }
  if (has_time) {
    const int64_t hours = (section.is_duration ? seconds : seconds % kSecondsPerDay) / 3600;
    absl::StrAppend(&text, absl::Dec(hours, absl::kZeroPad2), ":",
                    absl::Dec(seconds / 60 % 60, absl::kZeroPad2), ":",
                    absl::Dec(seconds % 60, absl::kZeroPad2));
  }
  return text;
}

}  // namespace

FormattedValue FormatNumber(std::string_view value, std::string_view format, bool from_1904) {
  constexpr double kDaysToYear10000 = 2'958'466;
  double number = 0;
  if (std::from_chars(value.begin(), value.end(), number).ptr != value.end() || value.empty()) {
    return {.text = std::string(value)};
  }
  const std::vector<FormatSection> sections = SectionsOf(format.empty() ? "0" : format);
  const FormatSection& section = sections[number < 0 && sections.size() > 1 ? 1 : 0];
  // Many honest sheets leave their zeros or losses blank.
  const FormatSection& first = sections.front();
  FormattedValue result{.shown = !first.codes.empty() || first.has_literal || first.is_duration,
                        .ink = section.ink};
  const std::string& codes = section.codes;
  const bool is_date = section.is_duration || (codes.find_first_of("ymdhs") != std::string::npos &&
                                               !base::Contains(codes, "standard"));
  if (is_date && number >= 0 && number < kDaysToYear10000) {
    result.text = DateOrTime(number, section, from_1904);
  } else if (base::Contains(codes, "%")) {
    result.text = Digits(number * 100) + "%";
  } else if (value.find_first_not_of("-0123456789") == std::string_view::npos) {
    // An id keeps all its digits, and the zeros that its format puts before them.
    const bool padded = number >= 0 && codes.find_first_not_of('0') == std::string::npos;
    result.text.assign(padded && codes.size() > value.size() ? codes.size() - value.size() : 0,
                       '0');
    result.text += value;
  } else {
    result.text = Digits(number);
  }
  return result;
}

FormattedValue FormatText(std::string_view format) {
  constexpr size_t kTextSection = 3;
  const std::vector<FormatSection> sections = SectionsOf(format);
  const FormatSection& last = sections.back();
  const bool shows_text = base::Contains(last.codes, "@") || base::Contains(last.codes, "general");
  if (sections.size() <= kTextSection && !shows_text) return {};
  return {.shown = shows_text, .ink = last.ink};
}

}  // namespace common
}  // namespace reprise::io::office
