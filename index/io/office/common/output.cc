#include "index/io/office/common/output.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/office/common/pictures.h"

namespace reprise::io::office {
inline namespace common {
namespace {

// The longest title, name and page number that all running heads together are taken to hold, and
// the longest description of a picture. In bytes.
constexpr size_t kLongestLabels = 400;

// Whether it is large enough to hold a page's text, or to cover it: a quarter of A4.
bool IsPageSized(double width, double height) { return width * height >= 595.0 * 842 / 4; }

}  // namespace

void AppendLines(std::string_view lines, Sight sight, TextBuilder& text) {
  while (true) {
    const size_t end = lines.find_first_of("\r\n\t");
    text.Append(lines.substr(0, end), sight);
    if (end == std::string_view::npos) return;
    text.Add(lines[end] == '\t' ? Gap::kTab : Gap::kLine);
    lines.remove_prefix(end + 1);
  }
}

void Output::Begin(Place place) {
  // What stands in a header or a comment shares its fate.
  const bool nested = builders_.size() > 1;
  builders_.emplace_back().place = nested && place == Place::kMargin ? Place::kAppendix : place;
}

void Output::End() {
  const Place place = builders_.back().place;
  absl::StatusOr<Extract> extract = std::move(text()).Finish();
  builders_.pop_back();
  if (!extract.ok()) {
    if (extract.status() != formats::NoText()) Fail(extract.status());
  } else if (place == Place::kComment) {
    ++comments_;
  } else if (builders_.size() > 1) {
    text().AppendExtract(*std::move(extract));
  } else if (place == Place::kMargin) {
    AddMargin(*std::move(extract));
  } else {
    appendix_.push_back(*std::move(extract));
  }
}

void Output::AddMargin(Extract margin) {
  std::erase_if(margin.pictures, [](const formats::Picture& picture) {
    return !IsPageSized(picture.width, picture.height);
  });
  for (const formats::Picture& picture : std::exchange(margin.pictures, {})) {
    text().AddPicture(picture.bytes, picture.width, picture.height);
  }
  // Running heads that differ only in their page numbers are the same.
  std::string key = margin.text;
  std::erase_if(key, [](char c) { return absl::ascii_isdigit(c) || absl::ascii_isspace(c); });
  const size_t size = key.size();
  if (!margin_texts_.insert(std::move(key)).second) return;
  margin_bytes_ += size;
  margins_.push_back(std::move(margin));
}

void Output::AddPicture(std::string_view bytes, double width, double height) {
  constexpr double kLargestIcon = 100;
  if (width > 0 && height > 0 && std::max(width, height) <= kLargestIcon) return;
  if (!IsVectorPicture(bytes)) return text().AddPicture(bytes, width, height);
  if (!vector_pictures_.insert(std::hash<std::string_view>()(bytes)).second) return;
  const VectorPicture picture = ReadVectorPicture(bytes);
  AddAppendix(picture.text);
  for (const std::string& bitmap : picture.bitmaps) text().AddPicture(bitmap, width, height);
  if (picture.text.empty() && picture.bitmaps.empty()) text().AddPicture(bytes, width, height);
}

void Output::AddDescription(std::string_view description) {
  if (description.size() <= kLongestLabels) return;
  Remark("the long description of a picture, which is not shown, was not read: " +
         base::Quoted(base::RepairUtf8(description)));
}

void Output::AddAppendix(std::string_view lines) {
  if (lines.empty()) return;
  const Diversion appendix(*this, Place::kAppendix);
  AppendLines(lines, Sight::kSeen, text());
}

void Output::AddCover(double width, double height) {
  if (builders_.size() > 1 || !IsPageSized(width, height)) return;
  Remark(
      "a large shape or picture lies in front of the text, and what it covers counts as seen; "
      "save it as PDF to have that checked");
}

void Output::Fail(const absl::Status& error) {
  for (Builder& builder : builders_) builder.text.Fail(error);
}

absl::StatusOr<Extract> Output::Finish() && {
  while (builders_.size() > 1) End();
  if (margin_bytes_ > kLongestLabels) std::ranges::move(margins_, std::back_inserter(appendix_));
  for (Extract& part : appendix_) {
    text().BeginNote();
    text().AppendExtract(std::move(part));
    text().EndNote();
  }
  if (comments_ > 0) {
    Remark(absl::StrCat(comments_, comments_ == 1 ? " comment was" : " comments were",
                        " not read; move into the text what belongs to it"));
  }
  return std::move(text()).Finish();
}

}  // namespace common
}  // namespace reprise::io::office
