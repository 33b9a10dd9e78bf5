#include "tools/cli/output/review_text.h"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "index/plagiarism/review/compare.h"
#include "tools/cli/output/output.h"

namespace reprise::cli::output {
namespace {

constexpr size_t kShownItems = 10;  // Of each list.
constexpr size_t kLineBytes = 86;
constexpr size_t kShownHeadBytes = 110;
constexpr size_t kShownTailBytes = 45;

const char* ReasonName(v1::ExclusionReason reason) {
  switch (reason) {
    case v1::EXCLUSION_REASON_SOURCE:
      return "source";
    case v1::EXCLUSION_REASON_HIDDEN:
      return "hidden text";
    case v1::EXCLUSION_REASON_TEMPLATE:
      return "template";
    case v1::EXCLUSION_REASON_COMMON:
      return "common text";
    case v1::EXCLUSION_REASON_BIBLIOGRAPHY:
      return "bibliography";
    case v1::EXCLUSION_REASON_QUOTATION:
      return "quotation";
    case v1::EXCLUSION_REASON_SHORT:
      return "short match";
    case v1::EXCLUSION_REASON_LOOSE:
      return "loose";
    case v1::EXCLUSION_REASON_OWN_WORK:
      return "the writer's own work";
    default:
      return "another reason";
  }
}

const char* DisguiseName(v1::Disguise::Kind kind) {
  switch (kind) {
    case v1::Disguise::KIND_LOOK_ALIKE:
      return "look-alike letters of another script";
    case v1::Disguise::KIND_INVISIBLE:
      return "invisible characters";
    case v1::Disguise::KIND_STYLED_LETTERS:
      return "full-width or mathematical letters";
    case v1::Disguise::KIND_ODD_SPACES:
      return "unusual spaces";
    case v1::Disguise::KIND_HIDDEN_TEXT:
      return "hidden text";
    case v1::Disguise::KIND_SPLIT_WORDS:
      return "words that are split or run together";
    default:
      return "a disguise";
  }
}

std::string DescribePlace(uint32_t start, uint32_t end, uint32_t page, bool ocr = false) {
  std::string notes = page == 0 ? "" : absl::StrCat("page ", page);
  if (ocr) notes += notes.empty() ? "OCR" : ", OCR";
  return absl::StrCat(start, "-", end, notes.empty() ? "" : " (" + notes + ")");
}

// At most `bytes` of the start of `text`, up to a space if there is one nearby.
std::string_view HeadOf(std::string_view text, size_t bytes) {
  const std::string_view head = base::TruncateUtf8(text, bytes);
  const size_t space = head.rfind(' ');
  const bool at_space =
      head.size() < text.size() && space != std::string::npos && space > bytes / 2;
  return at_space ? head.substr(0, space) : head;
}

class ReviewText {
 public:
  ReviewText(const v1::CheckPlagiarismResponse& response, bool full)
      : response_(response), full_(full), offsets_(response.detail().text()) {}

  // The sources of a comparison need no heading.
  std::string Write(const std::string& title, const std::string& remark, bool headings) && {
    absl::StrAppend(&text_, title, ": ", FormatPercent(response_.similarity()), " similar, ",
                    FormatCount(response_.matched_words()), " of ",
                    Counted(response_.counted_words(), "word"), remark, "\n");
    AddStrength();
    if (response_.ocr_words() > 0) {
      absl::StrAppend(&text_, "  Read by OCR: ", FormatCount(response_.ocr_words()), " of ",
                      Counted(response_.words(), "word"), "\n");
    }
    for (const std::string& warning : response_.warnings())
      absl::StrAppend(&text_, "  Warning: ", Printable(warning), "\n");
    AddExcludedRanges();
    AddList(response_.flags(), "  ", "flag", [this](const v1::Disguise& flag) { AddFlag(flag); });
    // The source that is credited with most comes first, not a classmate who copied it too.
    std::vector<std::reference_wrapper<const v1::Source>> sources(response_.sources().begin(),
                                                                  response_.sources().end());
    std::ranges::stable_sort(sources, std::greater(), &v1::Source::primary_similarity);
    const auto add = [&](const v1::Source& source) { AddSource(source, headings); };
    AddList(sources, "  ", "source", add);
    AddList(response_.excluded_sources(), "  ", "excluded source", add);
    if (response_.truncated()) {
      text_ += "  More documents may share this text: see --limit and --exhaustive.\n";
    }
    return std::move(text_);
  }

 private:
  static bool AlwaysShown(std::reference_wrapper<const v1::Source> source) {
    return source.get().primary();
  }
  static bool AlwaysShown(const auto& /*item*/) { return false; }

  template <typename List, typename Add>
  void AddList(const List& items, const char* indent, const std::string& noun, Add add) {
    size_t shown = 0;
    for (const auto& item : items) {
      if (!full_ && shown >= kShownItems && !AlwaysShown(item)) continue;
      add(item);
      ++shown;
    }
    if (std::cmp_equal(shown, items.size())) return;
    absl::StrAppend(&text_, indent, "and ", Counted(items.size() - shown, "more " + noun),
                    "; --full shows all\n");
  }

  void AddStrength() {
    if (response_.similarity_with_loose() == 0) return;
    absl::StrAppend(&text_, "  ", FormatPercent(response_.verbatim_similarity()), " word for word");
    if (response_.close_similarity() != response_.similarity_with_loose()) {
      absl::StrAppend(&text_, "; ", FormatPercent(response_.close_similarity()),
                      " without loose passages, and ",
                      FormatPercent(response_.similarity_with_loose()),
                      " with them\n  Loose means similar in content; common among honest answers "
                      "to one question");
    }
    text_ += "\n";
  }

  void AddExcludedRanges() {
    std::map<v1::ExclusionReason, size_t> counts;
    for (const v1::ExcludedRange& range : response_.excluded_ranges()) ++counts[range.reason()];
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [reason, count] : counts) {
      parts.push_back(absl::StrCat(ReasonName(reason), " (", Counted(count, "place"), ")"));
    }
    if (!parts.empty()) absl::StrAppend(&text_, "  Excluded: ", absl::StrJoin(parts, ", "), "\n");
  }

  void AddFlag(const v1::Disguise& flag) {
    absl::StrAppend(&text_, "  Flag: ", DisguiseName(flag.kind()), ", ",
                    Counted(flag.words(), "word"), " at ",
                    DescribePlace(flag.start(), flag.end(), flag.page()), "\n");
    AddQuote("query", QueryText(flag.start(), flag.end()), false);
  }

  void AddSource(const v1::Source& source, bool heading) {
    // Every classmate has the assignment, which the line on excluded text has named already.
    if (heading && !full_ && source.reason() == v1::EXCLUSION_REASON_TEMPLATE) return;
    if (heading) {
      const std::string share = source.has_reason()
                                    ? absl::StrCat("excluded (", ReasonName(source.reason()), ")")
                                    : FormatPercent(source.similarity());
      std::string remark;
      if (!source.has_reason() && source.primary_similarity() != source.similarity()) {
        remark = source.primary()
                     ? "  (credited with " + FormatPercent(source.primary_similarity()) + ")"
                     : "  (better sources cover the same passages)";
      }
      absl::StrAppendFormat(&text_, "  %s  %s%s\n", share, Printable(source.id()), remark);
      if (!source.primary() && !full_) return;
    }
    const auto add = [this](const v1::Passage& passage) { AddPassage(passage); };
    AddList(source.passages(), "    ", "passage", add);
    AddList(source.excluded_passages(), "    ", "excluded passage", add);
  }

  void AddPassage(const v1::Passage& passage) {
    const bool identical = passage.kind() == v1::Passage::KIND_IDENTICAL;
    const std::string kind =
        passage.has_reason() ? absl::StrCat("excluded (", ReasonName(passage.reason()), ")")
        : identical          ? "identical"
                    : absl::StrFormat("%s (%.0f%% alike)", passage.loose() ? "loose" : "edited",
                                      100 * passage.score());
    absl::StrAppend(&text_, "    ", kind, ", ", Counted(passage.words(), "word"), ": query ",
                    DescribePlace(passage.query_start(), passage.query_end(), passage.query_page(),
                                  passage.query_ocr()),
                    ", source ",
                    DescribePlace(passage.source_start(), passage.source_end(),
                                  passage.source_page(), passage.source_ocr()),
                    "\n");
    if (passage.has_reason() && !full_) return;
    AddQuote(identical ? "both" : "query", QueryText(passage.query_start(), passage.query_end()),
             false);
    if (!identical) AddQuote("source", passage.source_text().text(), passage.source_text().cut());
  }

  std::string_view QueryText(uint32_t start, uint32_t end) {
    const base::ByteRange bytes = offsets_.ToBytes({start, end});
    return std::string_view(response_.detail().text()).substr(bytes.begin, bytes.end - bytes.begin);
  }

  void AddQuote(const char* label, std::string_view quoted, bool cut) {
    std::string line = OnOneLine(quoted);
    if (!full_ && line.size() > kShownHeadBytes + kShownTailBytes + 10) {
      std::string tail =
          line.substr(base::TruncateUtf8(line, line.size() - kShownTailBytes).size());
      if (const size_t space = tail.find(' '); space < tail.size() / 2) tail.erase(0, space + 1);
      line = absl::StrCat(base::Absl(HeadOf(line, kShownHeadBytes)), " [...] ", tail);
    }
    if (cut) line += " [...]";
    for (std::string_view rest = line; !rest.empty(); label = "") {
      const std::string_view head = HeadOf(rest, kLineBytes);
      absl::StrAppendFormat(&text_, "      %-6s | %s\n", label, base::Absl(head));
      rest.remove_prefix(head.size());
      if (rest.starts_with(' ')) rest.remove_prefix(1);
    }
  }

  const v1::CheckPlagiarismResponse& response_;
  const bool full_;
  base::OffsetConverter offsets_;
  std::string text_;
};

}  // namespace

std::string DescribeReview(const v1::CheckPlagiarismResponse& response, bool full) {
  const std::string remark =
      response.sources().empty() ? "" : ", " + Counted(response.sources_size(), "source");
  const std::string writer = response.has_submission() && response.submission() != response.query()
                                 ? " (" + Printable(response.submission()) + ")"
                                 : "";
  return ReviewText(response, full)
      .Write(Printable(response.query()) + writer, remark, /*headings=*/true);
}

std::string DescribeReview(const v1::CompareResponse& response, bool full) {
  const v1::CheckPlagiarismResponse check = plagiarism::review::AsCheck(response);
  return ReviewText(check, full)
      .Write(Printable(response.query()) + " against " + Printable(response.source()),
             "; Jaccard " + FormatPercent(response.jaccard()), /*headings=*/false);
}

std::string OnOneLine(std::string_view text) {
  std::string line;
  for (const char c : text) {
    if (!absl::ascii_isspace(c)) {
      line += c;
    } else if (!line.ends_with(' ')) {
      line += ' ';
    }
  }
  return Printable(line);
}

}  // namespace reprise::cli::output
