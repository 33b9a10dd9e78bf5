#include "index/io/formats/page_flow.h"

#include <unicode/uchar.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <unordered_set>

#include "index/base/ascii.h"
#include "index/base/utf8.h"

namespace reprise::io::formats {
namespace {

// The usual distance from one line to the next.
float LinePitch(const Page& page) {
  std::vector<float> steps;
  for (size_t i = 1; i < page.lines.size(); ++i) {
    const float step = page.lines[i].baseline - page.lines[i - 1].baseline;
    if (step > 0) steps.push_back(step);
  }
  if (steps.empty()) return 0;
  const auto usual = steps.begin() + static_cast<ptrdiff_t>((steps.size() - 1) / 3);
  std::nth_element(steps.begin(), usual, steps.end());
  return *usual;
}

// The lines of the first or last row of a page, if that stands in the margin, apart from the rest.
std::vector<PageLine*> MarginLines(Page& page, bool at_top) {
  const auto depth = [&](const PageLine& line) {
    return at_top ? line.baseline - page.top : page.bottom - line.baseline;
  };
  float outermost = INFINITY;
  for (const PageLine& line : page.lines) outermost = std::min(outermost, depth(line));
  std::vector<PageLine*> row;
  float next = INFINITY;
  for (PageLine& line : page.lines) {
    if (depth(line) < outermost + line.size / 2) {
      row.push_back(&line);
    } else {
      next = std::min(next, depth(line));
    }
  }
  const float margin = (at_top ? 0.13F : 0.2F) * (page.bottom - page.top);
  if (outermost > margin || std::isinf(next)) return {};
  const float gap = next - outermost;
  return gap > 1.2F * LinePitch(page) || gap > 5 * row[0]->size ? row : std::vector<PageLine*>();
}

std::string WithoutNumbers(std::string text) {
  std::erase_if(text, [](char c) { return absl::ascii_isdigit(c) || absl::ascii_isspace(c); });
  return base::LowerAscii(text);
}

bool IsPageNumber(const std::string& text) {
  return text.size() <= 20 && std::any_of(text.begin(), text.end(), absl::ascii_isdigit) &&
         base::IsOneOf(WithoutNumbers(text), {"", "--", "––", "/", "page", "pageof"});
}

// A head or foot would cut each sentence that runs over a page break.
void DropRunningLines(std::vector<Page>& pages) {
  std::map<std::string, std::vector<PageLine*>> alike;
  for (Page& page : pages) {
    for (const bool at_top : {true, false}) {
      for (PageLine* line : MarginLines(page, at_top)) {
        if (IsPageNumber(line->text)) {
          line->text.clear();
        } else if (page.lines.size() > 2) {
          alike[WithoutNumbers(line->text)].push_back(line);
        }
      }
    }
  }
  for (const auto& [text, lines] : alike) {
    if (lines.size() < std::clamp<size_t>(pages.size(), 2, 3)) continue;
    for (PageLine* line : lines) line->text.clear();
  }
  for (Page& page : pages) std::erase_if(page.lines, [](auto& line) { return line.text.empty(); });
}

char32_t FirstCharacter(std::string_view text) {
  size_t at = 0;
  return text.empty() ? 0 : base::NextCodePoint(text, at);
}

char32_t LastCharacter(std::string_view text) {
  if (text.empty()) return 0;
  return FirstCharacter(text.substr(base::TruncateUtf8(text, text.size() - 1).size()));
}

// The words of a line in lower case, each with the hyphens inside it and at its end.
std::vector<std::string> HyphenatedWords(std::string_view line) {
  std::vector<std::string> words(1);
  for (size_t at = 0; at < line.size();) {
    const auto c = static_cast<UChar32>(base::NextCodePoint(line, at));
    if ((U_GET_GC_MASK(c) & (U_GC_L_MASK | U_GC_M_MASK)) != 0 ||
        (c == '-' && !words.back().empty())) {
      base::AppendUtf8(u_tolower(c), words.back());
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

// Decides whether a hyphen at a line end belongs to the word ("well-known") or was put in by the
// typesetter ("inter-national"), by how the document spells the word elsewhere.
class Hyphenation {
 public:
  Hyphenation(const std::vector<Page>& pages, std::string_view producer) {
    size_t lines = 0;
    std::vector<std::string> joined;
    std::string broken;
    for (const Page& page : pages) {
      lines += page.lines.size();
      for (const PageLine& line : page.lines) {
        std::vector<std::string> words = HyphenatedWords(line.text);
        if (!broken.empty())
          joined.push_back(std::exchange(broken, "") + std::exchange(words[0], ""));
        if (words.back().ends_with('-')) {
          broken = std::exchange(words.back(), "");
          broken.pop_back();
        }
        for (std::string& word : words) known_.insert(std::move(word));
      }
    }
    breaks_words_ = std::any_of(joined.begin(), joined.end(),
                                [&](auto& word) { return known_.contains(word); });
    // These break words only when told to, and then at far more than one line in thirty.
    for (const std::string_view name : {"Word", "Office", "Skia", "Quartz"}) {
      keeps_words_ |=
          base::Contains(producer, name) && !breaks_words_ && joined.size() * 30 < lines;
    }
  }

  enum class Join { kNo, kKeepHyphen, kDropHyphen };

  Join Between(std::string_view line, std::string_view next) const {
    if (!line.ends_with('-')) return Join::kNo;
    std::string head = HyphenatedWords(line).back();
    const auto first = static_cast<UChar32>(FirstCharacter(next));
    if (head.empty() || head.ends_with("--") || u_isalpha(first) == 0) return Join::kNo;
    head.pop_back();
    const std::string tail = HyphenatedWords(next)[0];
    if (known_.contains(head + tail)) return Join::kDropHyphen;
    if (known_.contains(head + "-" + tail)) return Join::kKeepHyphen;
    if (base::IsOneOf(tail, {"and", "or", "und", "oder"})) return Join::kNo;  // "pre- and post-war"
    const auto last = static_cast<UChar32>(LastCharacter(line.substr(0, line.size() - 1)));
    if (u_isupper(first) != u_isupper(last)) return Join::kKeepHyphen;
    return IsCompound(head, tail) ? Join::kKeepHyphen : Join::kDropHyphen;
  }

 private:
  bool IsCompound(const std::string& head, const std::string& tail) const {
    if (base::CountCodePoints(head) == 1 || base::IsOneOf(head, {"self", "well", "half"}) ||
        base::IsOneOf(
            tail, {"based", "known", "called", "term", "scale", "level", "specific", "related"})) {
      return true;
    }
    if (breaks_words_) return false;
    // A typesetter that has not been seen to break words.
    if (keeps_words_ || base::Contains(head, "-") || base::Contains(tail, "-")) return true;
    return head.size() > 3 && tail.size() > 3 && known_.contains(head) && known_.contains(tail);
  }

  std::unordered_set<std::string> known_;
  bool breaks_words_ = false;
  bool keeps_words_ = false;
};

}  // namespace

bool IsUnspaced(char32_t c) {
  return (c >= 0x0E00 && c <= 0x0EFF) || (c >= 0x1780 && c <= 0x17FF) ||
         (c >= 0x2E80 && c <= 0x30FF) || (c >= 0x3400 && c <= 0x9FFF) ||
         (c >= 0xFF00 && c <= 0xFF9F) || (c >= 0x20000 && c <= 0x323AF);
}

void AppendPages(std::vector<Page> pages, std::string_view producer, TextBuilder& text) {
  DropRunningLines(pages);
  const Hyphenation hyphenation(pages, producer);
  const PageLine* last = nullptr;
  std::string_view held;  // The hyphen that ended the last line.
  for (const Page& page : pages) {
    const float pitch = LinePitch(page);
    bool started = false;
    for (const PageLine& line : page.lines) {
      if (last != nullptr) {
        const bool resized = std::abs(line.size - last->size) > 0.15F * last->size;
        const bool apart = resized || (started && line.baseline - last->baseline > 1.3F * pitch);
        const auto join =
            resized ? Hyphenation::Join::kNo : hyphenation.Between(last->text, line.text);
        if (join != Hyphenation::Join::kDropHyphen) text.Append(held);
        const bool unspaced =
            IsUnspaced(LastCharacter(last->text)) && IsUnspaced(FirstCharacter(line.text));
        if (join == Hyphenation::Join::kNo && (apart || !unspaced))
          text.Add(apart ? Gap::kParagraph : Gap::kLine);
      }
      if (!std::exchange(started, true)) text.StartPage();
      text.SetRecognized(line.recognized);
      held = line.text.ends_with('-') ? "-" : "";
      text.Append(std::string_view(line.text).substr(0, line.text.size() - held.size()));
      last = &line;
    }
    if (!started || !page.asides.empty()) text.Append(std::exchange(held, ""));
    if (!started) text.StartPage();
    if (!page.asides.empty()) text.SetRecognized(false);
    for (const std::string& aside : page.asides) {
      text.Add(Gap::kParagraph);
      text.Append(aside);
      text.Add(Gap::kParagraph);
    }
    for (const std::string& hidden : page.hidden) {
      text.Append(hidden, Sight::kGone);
      text.EndHidden();
    }
  }
  text.Append(held);
  text.SetRecognized(false);
}

}  // namespace reprise::io::formats
