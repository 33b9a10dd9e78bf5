#include "index/io/markup/subtitles.h"

#include <algorithm>
#include <vector>

#include "index/base/ascii.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/html.h"

namespace reprise::io::markup {
namespace {

// Without tags such as <i>, <00:01.000> and {\an8}, and with the characters of entities.
std::string SpokenText(std::string_view line) {
  constexpr size_t kLongestTag = 200;
  std::string text;
  while (!line.empty()) {
    const bool is_tag =
        line.size() > 2 && line[0] == '<' && (absl::ascii_isalnum(line[1]) || line[1] == '/');
    const char close = is_tag ? '>' : line.starts_with("{\\") ? '}' : line[0] == '&' ? ';' : '\0';
    const size_t end =
        close == '\0' ? std::string_view::npos : line.substr(0, kLongestTag).find(close);
    const std::string entity =
        close == ';' && end < 10 ? formats::HtmlEntity(line.substr(1, end - 1)) : "";
    if (end != std::string_view::npos && (close != ';' || !entity.empty())) {
      text += entity;
      line.remove_prefix(end + 1);
    } else if (line.starts_with("\\N") || line.starts_with("\\n") || line.starts_with("\\h")) {
      text += ' ';
      line.remove_prefix(2);
    } else {
      text += line[0];
      line.remove_prefix(1);
    }
  }
  return text;
}

bool IsRangeOfTimes(std::string_view line) {
  return !line.empty() && absl::ascii_isdigit(line[0]) &&
         base::TrimStart(line, "0123456789:,. \t").starts_with("-->");
}

// The lines that are shown.
std::vector<std::string_view> CueLines(std::string_view file) {
  const bool is_substation = file.starts_with("[Script Info]");
  const bool is_webvtt = file.starts_with("WEBVTT");
  std::vector<std::string_view> shown;
  bool in_cue = false;
  bool last_was_shown = false;
  while (!file.empty()) {
    const size_t end = file.find_first_of("\r\n");
    std::string_view line = base::Trim(file.substr(0, end));
    file.remove_prefix(end == std::string_view::npos
                           ? file.size()
                           : end + (file.substr(end).starts_with("\r\n") ? 2 : 1));
    if (is_substation) {
      if (!line.starts_with("Dialogue:")) continue;
      constexpr int kFieldsBeforeText = 9;
      for (int i = 0; i < kFieldsBeforeText; ++i) base::TakeUntil(line, ",");
      shown.push_back(line);
      continue;
    }
    const bool is_times = IsRangeOfTimes(line);
    // The number of a SubRip cue stands just above its times.
    if (is_times && last_was_shown && base::TrimStart(shown.back(), "0123456789").empty())
      shown.pop_back();
    // Outside its cues, WebVTT has only comments, styles and names.
    if (is_times || end == 0) in_cue = is_times;
    last_was_shown = !is_times && !line.empty() && (in_cue || !is_webvtt);
    if (last_was_shown) shown.push_back(line);
  }
  return shown;
}

}  // namespace

absl::StatusOr<formats::Extract> ExtractSubtitles(std::string bytes, const std::string& encoding) {
  std::string remark;
  const std::string file = encoding::DecodeText(std::move(bytes), encoding, "", remark);
  formats::TextBuilder text;
  text.Remark(std::move(remark));
  std::string last;
  for (const std::string_view line : CueLines(base::TrimStart(file))) {
    std::string spoken = SpokenText(line);
    // Captions that roll up show each line again in the next cue.
    if (spoken == last) continue;
    text.AppendWords(spoken, formats::Sight::kSeen);
    text.Add(formats::Gap::kLine);
    last = std::move(spoken);
  }
  return std::move(text).Finish();
}

}  // namespace reprise::io::markup
