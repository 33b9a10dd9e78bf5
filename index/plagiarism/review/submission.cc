#include "index/plagiarism/review/submission.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <string>

#include "index/plagiarism/inspection/bibliography.h"
#include "index/plagiarism/inspection/block_quotations.h"
#include "index/plagiarism/inspection/disguises.h"
#include "index/plagiarism/inspection/quotations.h"
#include "index/plagiarism/inspection/split_words.h"

namespace reprise::plagiarism::review {
namespace {

constexpr int kMostFlagsOfAKind = 1000;

template <typename Message>
void SetCodePoints(const inspection::CodePointIndex& code_points, base::ByteRange bytes,
                   Message& message) {
  message.set_start(code_points.At(bytes.begin));
  message.set_end(code_points.At(bytes.end));
}

// Those of `ranges` that are not empty.
std::vector<base::ByteRange> ToBytes(std::string_view text,
                                     const google::protobuf::RepeatedPtrField<v1::Range>& ranges) {
  base::OffsetConverter converter(text);
  std::vector<base::ByteRange> converted;
  for (const v1::Range& range : ranges) {
    const base::ByteRange bytes = converter.ToBytes({range.start(), range.end()});
    if (bytes.begin < bytes.end) converted.push_back(bytes);
  }
  return converted;
}

// The parts of `ranges` outside `holes`. Both are in order.
std::vector<base::ByteRange> Without(const std::vector<base::ByteRange>& ranges,
                                     const std::vector<base::ByteRange>& holes) {
  std::vector<base::ByteRange> parts;
  auto hole = holes.begin();
  for (base::ByteRange rest : ranges) {
    for (; hole != holes.end() && hole->begin < rest.end; ++hole) {
      if (rest.begin < hole->begin) parts.push_back({rest.begin, hole->begin});
      rest.begin = std::max(rest.begin, hole->end);
      if (hole->end > rest.end) break;
    }
    if (rest.begin < rest.end) parts.push_back(rest);
  }
  return parts;
}

// Quotations of every kind, in order and without overlaps. `visible` is `text` with its hidden
// parts blanked.
std::vector<base::ByteRange> FindAllQuotations(std::string_view text, std::string_view visible,
                                               const v1::Layout& layout) {
  std::vector<base::ByteRange> all = ToBytes(text, layout.quotations());
  std::ranges::copy(inspection::FindIndentedQuotations(visible), std::back_inserter(all));
  // A style can be put on a whole essay as easily as marks can.
  std::erase_if(all, [&](base::ByteRange bytes) {
    return base::CountCodePoints(text.substr(bytes.begin, bytes.end - bytes.begin)) >
           inspection::kLongestQuotation;
  });
  std::ranges::copy(inspection::FindQuotations(visible), std::back_inserter(all));
  std::ranges::sort(all, {}, &base::ByteRange::begin);
  std::vector<base::ByteRange> merged;
  for (const base::ByteRange bytes : all) {
    if (merged.empty() || merged.back().end <= bytes.begin) merged.push_back(bytes);
    merged.back().end = std::max(merged.back().end, bytes.end);
  }
  return merged;
}

}  // namespace

Submission::Submission(const align::Aligner& aligner, const v1::Document& document,
                       const v1::Exclusions& exclusions, bool detail)
    : document_(document), detail_(detail), code_points_(document.text()) {
  aligner.Prepare(document.text(), text_);
  reasons_ = WordReasons(words().size());

  hidden_ = ToBytes(text_.text, document.layout().hidden());
  // A quotation mark or a heading that nobody sees must not excuse what everybody does.
  std::string blanked(hidden_.empty() ? std::string_view() : text_.text);
  for (const base::ByteRange bytes : hidden_) {
    std::fill(blanked.begin() + bytes.begin, blanked.begin() + bytes.end, ' ');
  }
  const std::string_view visible = hidden_.empty() ? text_.text : blanked;
  if (detail || exclusions.quotations()) {
    quotations_ = FindAllQuotations(text_.text, visible, document.layout());
  }
  if (detail || exclusions.bibliography()) bibliography_ = inspection::FindBibliography(visible);

  Exclude(hidden_, v1::EXCLUSION_REASON_HIDDEN);
  if (exclusions.quotations()) Exclude(quotations_, v1::EXCLUSION_REASON_QUOTATION);
  if (exclusions.bibliography()) Exclude(bibliography_, v1::EXCLUSION_REASON_BIBLIOGRAPHY);
}

void Submission::Exclude(const std::vector<base::ByteRange>& ranges, v1::ExclusionReason reason) {
  for (const base::ByteRange bytes : ranges) {
    excluded_.emplace_back(bytes, reason);
    reasons_.Exclude(inspection::WordsStartingIn(words(), bytes), reason);
  }
}

void Submission::Exclude(analysis::WordRange words, v1::ExclusionReason reason) {
  Exclude({this->words().bytes(words)}, reason);
}

void Submission::Describe(v1::CheckPlagiarismResponse& response) const {
  response.set_query(document_.id());
  response.set_words(words().size());
  auto excluded = excluded_;
  std::ranges::stable_sort(excluded, {}, [](const auto& one) { return one.first.begin; });
  for (const auto& [bytes, reason] : excluded) {
    v1::ExcludedRange& range = *response.add_excluded_ranges();
    SetCodePoints(code_points_, bytes, range);
    range.set_reason(reason);
  }
  for (const base::ByteRange bytes : ToBytes(text_.text, document_.layout().ocr())) {
    SetCodePoints(code_points_, bytes, *response.add_ocr_ranges());
    response.set_ocr_words(response.ocr_words() +
                           inspection::WordsStartingIn(words(), bytes).size());
  }
  DescribeFlags(response);
  if (detail_) DescribeDetail(*response.mutable_detail());
}

void Submission::DescribeFlags(v1::CheckPlagiarismResponse& response) const {
  std::vector<inspection::DisguisedStretch> found;
  if (text_.analyzer->traits().natural_words) {
    found = inspection::FindSplitWords(text_.text, words());
    if (base::CountCodePoints(text_.text) < text_.text.size()) {
      std::ranges::copy(inspection::FindDisguises(text_.text, words()), std::back_inserter(found));
    }
  }
  const std::vector<base::ByteRange> harmless = ToBytes(text_.text, document_.layout().harmless());
  for (const base::ByteRange bytes : Without(hidden_, harmless)) {
    found.push_back({v1::Disguise::KIND_HIDDEN_TEXT, bytes,
                     inspection::WordsStartingIn(words(), bytes).size()});
  }
  std::ranges::stable_sort(found, {},
                           [](const inspection::DisguisedStretch& one) { return one.bytes.begin; });
  std::array<int, v1::Disguise::Kind_ARRAYSIZE> counts{};
  for (const inspection::DisguisedStretch& stretch : found) {
    if (++counts[stretch.kind] > kMostFlagsOfAKind) continue;
    v1::Disguise& flag = *response.add_flags();
    flag.set_kind(stretch.kind);
    SetCodePoints(code_points_, stretch.bytes, flag);
    flag.set_words(stretch.words);
    if (const auto page = inspection::PageAt(document_.layout(), flag.start()))
      flag.set_page(*page);
  }
}

void Submission::DescribeDetail(v1::Detail& detail) const {
  detail.set_text(document_.text());
  *detail.mutable_layout() = document_.layout();
  detail.mutable_word_starts()->Reserve(static_cast<int>(words().size()));
  base::OffsetConverter converter(text_.text);
  for (size_t i = 0; i < words().size(); ++i) {
    const uint32_t start = words().bytes(i).begin;
    detail.add_word_starts(converter.ToCodePoints({start, start}).begin);
  }
  for (const base::ByteRange bytes : quotations_) {
    SetCodePoints(code_points_, bytes, *detail.add_quotations());
  }
  for (const base::ByteRange bytes : bibliography_) {
    SetCodePoints(code_points_, bytes, *detail.add_bibliography());
  }
}

}  // namespace reprise::plagiarism::review
