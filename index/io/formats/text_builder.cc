#include "index/io/formats/text_builder.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/stream/byte_source.h"

namespace reprise::io::formats {
namespace {

constexpr std::string_view kHiddenTextRemark = "hidden text (white, tiny or not shown) of ";

bool Covers(const std::vector<Layout::Range>& ranges, uint32_t offset) {
  const auto range = std::ranges::upper_bound(ranges, offset, {}, &Layout::Range::end);
  return range != ranges.end() && range->start <= offset;
}

// Where hidden text stands that has `before` and `gap` on one side, and `after` on the other.
Position PositionBetween(std::string_view before, Gap gap, std::string_view after) {
  if (before.empty() || gap > Gap::kSpace) return Position::kBetweenLines;
  const auto in_word = [](char c) { return absl::ascii_isalnum(c) || !absl::ascii_isascii(c); };
  const bool joined = gap == Gap::kNone && in_word(before.back()) && in_word(after.front());
  return joined ? Position::kInWord : Position::kBetweenWords;
}

// Adds `ranges`, which count bytes from `start` in `text`, to a list of the layout.
void AddRanges(std::string_view text, size_t start, const std::vector<base::ByteRange>& ranges,
               std::vector<Layout::Range>& list) {
  base::OffsetConverter offsets(text);
  const auto shift = static_cast<uint32_t>(start);
  for (const base::ByteRange bytes : ranges) {
    const base::CodePointRange range =
        offsets.ToCodePoints({bytes.begin + shift, bytes.end + shift});
    list.push_back({.start = range.begin, .end = range.end});
  }
}

void AppendPart(std::string_view part, std::string& text) {
  if (!text.empty() && !part.empty()) text += "\n\n";
  text += part;
}

}  // namespace

void TextBuilder::Append(std::string_view text, Sight sight) {
  constexpr std::string_view kSoftHyphen = "\u00AD";
  if (!base::IsValidUtf8(text)) return Append(base::RepairUtf8(text), sight);
  for (size_t at = 0; (at = text.find(kSoftHyphen)) != std::string_view::npos;) {
    Write(text.substr(0, at), sight);
    text.remove_prefix(at + kSoftHyphen.size());
  }
  Write(text, sight);
}

void TextBuilder::AppendWords(std::string_view text, Sight sight) {
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(base::kAsciiSpace));
    Append(word, sight);
    if (word.size() == text.size()) return;
    sight == Sight::kGone ? Write(" ", sight) : Add(Gap::kSpace);
    text = base::TrimStart(text.substr(word.size()));
  }
}

void TextBuilder::Write(std::string_view text, Sight sight) {
  if (text.empty() || !status_.ok()) return;
  if (body_.text.size() + notes_.text.size() + hidden_.size() + text.size() > base::kMaxTextBytes) {
    return Fail(stream::TooLarge("the text", base::kMaxTextBytes));
  }
  Flow& to = flow();
  if (sight != Sight::kSeen) {
    hidden_.Append(text, purpose_);
    if (sight == Sight::kBlank) to.gap = std::max(to.gap, Gap::kSpace);
    return;
  }
  EndHidden();
  if (to.text.empty() || to.gap > Gap::kSpace) text = base::TrimStart(text, " ");
  if (text.empty()) return;
  hidden_.Locate(PositionBetween(to.text, to.gap, text));
  if (to.gap > Gap::kSpace) to.text.resize(to.text.find_last_not_of(' ') + 1);
  const bool spaced = to.gap == Gap::kSpace && (to.text.ends_with(' ') || text.starts_with(' '));
  constexpr std::string_view kGaps[] = {"", " ", "\t", "\n", "\n\n"};
  if (!to.text.empty() && !spaced) to.text += kGaps[static_cast<int>(to.gap)];
  if (to.paragraphs.empty() || to.gap > Gap::kLine || to.paragraphs.back().role != to.next.role ||
      to.paragraphs.back().indent != to.next.indent) {
    to.paragraphs.emplace_back(to.next).bytes.begin = to.text.size();
  }
  to.gap = Gap::kNone;
  to.gap_fixed = false;
  page_bytes_.insert(page_bytes_.end(), std::exchange(unplaced_pages_, 0), body_.text.size());
  // Spaces at the end may yet be dropped.
  const size_t shown = text.find_last_not_of(' ') + 1;
  base::ByteRange& bytes = to.paragraphs.back().bytes;
  if (shown > 0) bytes.end = to.text.size() + shown;
  if (bytes.end == 0) to.paragraphs.pop_back();
  if (shown > 0 && open_notes_ == 0) {
    const auto start = static_cast<uint32_t>(to.text.size());
    if (recognized_ && !last_was_recognized_) recognized_bytes_.push_back({start, start});
    if (recognized_) recognized_bytes_.back().end = start + shown;
    last_was_recognized_ = recognized_;
  }
  to.text += text;
}

void TextBuilder::AddPicture(std::string_view bytes, double width, double height) {
  constexpr double kLargestIcon = 100;  // In points. A line of a few words is longer.
  if (width > 0 && height > 0 && std::max(width, height) <= kLargestIcon) return;
  if (!bytes.empty() && !picture_hashes_.insert(std::hash<std::string_view>()(bytes)).second)
    return;
  pictures_.push_back({.bytes = std::string(bytes),
                       .width = width,
                       .height = height,
                       .offset = static_cast<uint32_t>(body_.text.find_last_not_of(' ') + 1),
                       .page = static_cast<uint32_t>(page_bytes_.size() + unplaced_pages_)});
}

void TextBuilder::AddAttachment(std::string_view name, std::string bytes) {
  attachments_.push_back({.name = base::RepairUtf8(name), .bytes = std::move(bytes)});
}

void TextBuilder::AppendExtract(Extract other, std::string_view label) {
  const Layout& layout = other.layout;
  // The text is cut wherever something about it changes.
  std::vector<uint32_t> cuts = {0, static_cast<uint32_t>(base::CountCodePoints(other.text))};
  for (const auto* ranges : {&layout.hidden, &layout.harmless, &layout.quotations, &layout.ocr}) {
    for (const auto [start, end] : *ranges) cuts.insert(cuts.end(), {start, end});
  }
  for (const Picture& picture : other.pictures) cuts.push_back(picture.offset);
  std::ranges::sort(cuts);

  Add(Gap::kParagraph);
  auto picture = other.pictures.begin();
  size_t byte = 0;
  uint32_t start = 0;
  for (const uint32_t end : cuts) {
    const size_t first = byte;
    for (uint32_t i = start; i < end && byte < other.text.size(); ++i) {
      base::NextCodePoint(other.text, byte);
    }
    const std::string_view piece = std::string_view(other.text).substr(first, byte - first);
    if (Covers(layout.hidden, start)) {
      SetPurpose(Covers(layout.harmless, start) ? Purpose::kField : Purpose::kUnknown);
      Append(piece, Sight::kGone);
      EndHidden();
    } else if (const std::string_view core = base::Trim(piece, "\n"); !piece.empty()) {
      if (piece.starts_with('\n')) Add(Gap::kParagraph);
      SetParagraph({.role = Covers(layout.quotations, start) ? ParagraphRole::kQuotation
                                                             : ParagraphRole::kOther});
      SetRecognized(Covers(layout.ocr, start));
      Append(core);
      if (piece.ends_with('\n')) Add(Gap::kParagraph);
    }
    for (; picture != other.pictures.end() && picture->offset <= end; ++picture) {
      AddPicture(picture->bytes, picture->width, picture->height);
    }
    start = end;
  }
  SetPurpose(Purpose::kUnknown);
  SetRecognized(false);
  SetParagraph({});
  Add(Gap::kParagraph);
  std::ranges::move(other.attachments, std::back_inserter(attachments_));
  for (const std::string& remark : other.remarks) {
    // Finish() makes one for all the hidden text.
    if (!remark.starts_with(kHiddenTextRemark)) Remark(std::string(label) + remark);
  }
}

void TextBuilder::SetParagraph(const ParagraphFormat& format) {
  // Notes and text boxes have margins of their own.
  constexpr double kWidestIndent = 1e4;
  const double indent = open_notes_ > 0 ? 0 : format.indent.value_or(0);
  flow().next = {.indent = static_cast<float>(std::clamp(indent, -kWidestIndent, kWidestIndent)),
                 .role = format.EffectiveRole()};
}

void TextBuilder::Add(Gap gap) {
  hidden_.AddGap(gap > Gap::kSpace);
  if (!flow().gap_fixed) flow().gap = std::max(flow().gap, gap);
}

void TextBuilder::Replace(Gap gap) {
  Add(gap);
  flow().gap = flow().gap_fixed ? std::max(flow().gap, gap) : gap;
  flow().gap_fixed = true;
}

void TextBuilder::EndTable() {
  flow().gap_fixed = false;
  Add(Gap::kParagraph);
}

void TextBuilder::EndNote() {
  EndTable();
  --open_notes_;
}

void TextBuilder::Remark(std::string remark) {
  if (!remark.empty() && std::find(remarks_.begin(), remarks_.end(), remark) == remarks_.end()) {
    remarks_.push_back(std::move(remark));
  }
}

bool TextBuilder::MayEnter(int depth) {
  if (depth > kMaxMarkupDepth && status_.ok()) {
    Fail(absl::InvalidArgumentError(absl::StrCat("its markup is nested deeper than the limit of ",
                                                 kMaxMarkupDepth,
                                                 "; save it as PDF or plain text")));
  }
  return status_.ok();
}

void TextBuilder::AppendHidden(Extract& extract) {
  const std::string& hidden = hidden_.text();
  if (hidden.empty()) return;
  const std::vector<base::ByteRange> harmless = hidden_.Harmless(extract.text.size());
  AppendPart(hidden, extract.text);
  const size_t start = extract.text.size() - hidden.size();
  AddRanges(extract.text, start, {{0, static_cast<uint32_t>(hidden.size())}},
            extract.layout.hidden);
  AddRanges(extract.text, start, harmless, extract.layout.harmless);

  std::string rest;
  size_t at = 0;
  for (const base::ByteRange bytes : harmless) {
    rest.append(hidden, at, bytes.begin - at);
    at = bytes.end;
  }
  rest.append(hidden, at);
  const std::string_view suspect = base::TrimStart(rest);
  if (suspect.empty()) return;
  const size_t count = base::CountCodePoints(suspect);
  Remark(absl::StrCat(base::Absl(kHiddenTextRemark), count,
                      count == 1 ? " character" : " characters",
                      " was moved to the end: ", base::Quoted(suspect)));
}

absl::Status NoText() {
  return absl::InvalidArgumentError(
      "no text: it is empty or holds only pictures without words; ask for the original document");
}

absl::Status PictureWithoutText() {
  return absl::InvalidArgumentError("a picture in which OCR finds no text");
}

absl::StatusOr<Extract> TextBuilder::Finish() && {
  RETURN_IF_ERROR(status_);
  EndHidden();
  Extract extract{.text = std::move(body_.text)};
  std::string& text = extract.text;
  page_bytes_.insert(page_bytes_.end(), unplaced_pages_, text.size());
  base::OffsetConverter offsets(text);
  for (const uint32_t byte : page_bytes_) {
    extract.layout.page_starts.push_back(offsets.ToCodePoints({byte, byte}).begin);
  }
  AddRanges(text, 0, FindBlockQuotations(text, body_.paragraphs), extract.layout.quotations);
  AddRanges(text, 0, recognized_bytes_, extract.layout.ocr);
  base::OffsetConverter picture_offsets(text);
  for (Picture& picture : pictures_) {
    picture.offset = picture_offsets.ToCodePoints({picture.offset, picture.offset}).begin;
  }
  AppendPart(notes_.text, text);
  AddRanges(text, text.size() - notes_.text.size(),
            FindBlockQuotations(notes_.text, notes_.paragraphs), extract.layout.quotations);
  AppendHidden(extract);
  if (IsAllSpace(text) && pictures_.empty() && attachments_.empty()) return NoText();
  if (text.size() > base::kMaxTextBytes) return stream::TooLarge("the text", base::kMaxTextBytes);
  extract.remarks = std::move(remarks_);
  extract.pictures = std::move(pictures_);
  extract.attachments = std::move(attachments_);
  return extract;
}

}  // namespace reprise::io::formats
