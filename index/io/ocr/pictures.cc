#include "index/io/ocr/pictures.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "index/base/utf8.h"
#include "index/io/formats/concatenate.h"
#include "index/io/ocr/image.h"
#include "index/io/ocr/shortfall.h"
#include "index/io/stream/byte_source.h"

namespace reprise::io::ocr {
namespace {

using formats::Extract;
using formats::Picture;

// In square points. A figure is five centimetres square, and a scan a quarter of a page.
constexpr double kFigureArea = 140 * 140;
constexpr double kScanArea = 300 * 420;

// Whether it has too few pixels for a few words. One that claims to have none is damaged.
bool IsIcon(std::string_view file) {
  const auto size = PixelSize(file);
  return size && size->first > 0 && size->second > 0 &&
         (std::max(size->first, size->second) <= 128 || std::min(size->first, size->second) < 8);
}

// As it is shown, or else as a screen would show it. A picture of unknown size may be large.
double AreaOf(const Picture& picture) {
  if (picture.width > 0 && picture.height > 0) return picture.width * picture.height;
  constexpr double kPointsPerPixel = 0.75;
  const auto size = PixelSize(picture.bytes);
  if (!size) return picture.bytes.empty() ? 0 : kFigureArea;
  return kPointsPerPixel * size->first * kPointsPerPixel * size->second;
}

// Whether the picture's page, or else its share of the document, has no more than a title.
bool StandsAlone(const Picture& picture, const Extract& extract, size_t length) {
  constexpr size_t kLongestTitle = 100;
  const std::vector<uint32_t>& starts = extract.layout.page_starts;
  if (picture.page == 0 || picture.page > starts.size()) {
    return length < kLongestTitle * extract.pictures.size();
  }
  const size_t end = picture.page < starts.size() ? starts[picture.page] : length;
  return end - starts[picture.page - 1] < kLongestTitle;
}

absl::StatusOr<Extract> TextOfPages(std::vector<formats::Page> pages) {
  formats::TextBuilder text;
  formats::AppendPages(std::move(pages), "", text);
  return std::move(text).Finish();
}

struct Reading {
  DetectedText detected;
  Recognition recognition;

  // It looks like print, and OCR could make little of it.
  bool is_doubtful() const {
    return recognition.is_doubtful() && (recognition.has_text() || detected.has_prose());
  }
};

absl::StatusOr<Reading> ReadPage(std::string_view file, int page, Recognizer& recognizer) {
  ASSIGN_OR_RETURN(const Bitmap bitmap, DecodePage(file, page));
  const DetectedText detected = DetectText(bitmap);
  return Reading{detected, recognizer.Read(bitmap, detected)};
}

// Puts texts into a document at the places of their pictures, in order, and moves its layout along.
class Interleaver {
 public:
  explicit Interleaver(Extract& extract)
      : extract_(extract), old_text_(std::exchange(extract.text, "")) {}

  void Insert(const Picture& picture, const std::string& text) {
    // A picture may be anchored in the middle of a sentence, so its text waits for the line's end.
    while (byte_ < old_text_.size() &&
           (offset_ < picture.offset || (offset_ > 0 && old_text_[byte_] != '\n'))) {
      base::AppendUtf8(base::NextCodePoint(old_text_, byte_), extract_.text);
      ++offset_;
    }
    if (!extract_.text.empty() && !extract_.text.ends_with("\n\n")) Add("\n\n");
    const uint32_t start = offset_ + added_;
    Add(text);
    const uint32_t end = offset_ + added_;
    if (offset_ == 0 && !old_text_.empty()) Add("\n\n");
    inserted_.push_back(
        {.at = offset_, .added = added_, .page = picture.page, .range = {start, end}});
  }

  void Finish() {
    extract_.text.append(old_text_, byte_);
    Layout& layout = extract_.layout;
    for (auto* ranges : {&layout.hidden, &layout.quotations, &layout.harmless, &layout.ocr}) {
      for (Layout::Range& range : *ranges) range = {Moved(range.start), Moved(range.end - 1) + 1};
    }
    for (uint32_t& start : layout.page_starts) start = Moved(start);
    for (const Insertion& insertion : inserted_) {
      layout.ocr.push_back(insertion.range);
      for (size_t i = 0; i < std::min<size_t>(insertion.page, layout.page_starts.size()); ++i) {
        layout.page_starts[i] = std::min(layout.page_starts[i], insertion.range.start);
      }
    }
    // The text of an attached scan may lie around that of a picture.
    std::ranges::sort(layout.ocr, {}, &Layout::Range::start);
    uint32_t end = 0;
    std::erase_if(layout.ocr, [&end](const Layout::Range& range) {
      const bool inside = range.start < end;
      end = std::max(end, range.end);
      return inside;
    });
  }

 private:
  struct Insertion {
    uint32_t at = 0;     // In the old text.
    uint32_t added = 0;  // By this one and those before it.
    uint32_t page = 0;
    Layout::Range range;  // In the new text.
  };

  void Add(std::string_view text) {
    extract_.text += text;
    added_ += base::CountCodePoints(text);
  }

  // Where a character of the old text now is.
  uint32_t Moved(uint32_t offset) const {
    const auto after = std::ranges::upper_bound(inserted_, offset, {}, &Insertion::at);
    return after == inserted_.begin() ? offset : offset + (after - 1)->added;
  }

  Extract& extract_;
  const std::string old_text_;
  size_t byte_ = 0;
  uint32_t offset_ = 0;
  uint32_t added_ = 0;
  std::vector<Insertion> inserted_;
};

}  // namespace

absl::StatusOr<Extract> ExtractImage(std::string_view bytes, Recognizer& recognizer) {
  if (IsIcon(bytes)) return formats::PictureWithoutText();
  if (const absl::Status ready = recognizer.Begin(0); !ready.ok()) {
    return absl::InvalidArgumentError(
        absl::StrCat("an image, which may hold text, but ", ready.message()));
  }
  const int count = CountPages(bytes);
  Shortfall shortfall("page", count);
  std::vector<formats::Page> pages(count);
  bool doubtful = false;
  for (int i = 0; i < count; ++i) {
    const absl::Status ready = i == 0 ? absl::OkStatus() : recognizer.Begin(count - i - 1);
    absl::StatusOr<Reading> reading = ready.ok() ? ReadPage(bytes, i, recognizer) : ready;
    if (!reading.ok()) {
      if (count == 1) return reading.status();
      shortfall.Add(i + 1, base::Message(reading.status()));
      continue;
    }
    if (reading->is_doubtful()) {
      doubtful = true;
      shortfall.Add(i + 1, "OCR is unsure of many words; " + recognizer.Advice());
    } else if (!reading->recognition.has_text()) {
      shortfall.Add(i + 1, "OCR finds no text");
    }
    if (reading->recognition.has_text()) pages[i] = std::move(reading->recognition.page);
  }
  absl::StatusOr<Extract> extract = TextOfPages(std::move(pages));
  if (!extract.ok()) {
    if (!doubtful) return formats::PictureWithoutText();
    return absl::InvalidArgumentError("an image of text that OCR cannot read; " +
                                      recognizer.Advice());
  }
  extract->remarks = shortfall.Warnings();
  return extract;
}

absl::StatusOr<Extract> ReadPictures(Extract extract, Recognizer& recognizer) {
  const size_t length = base::CountCodePoints(extract.text);
  const size_t count = extract.pictures.size();
  Shortfall shortfall("picture", count);
  std::vector<std::pair<const Picture*, std::string>> in_place;
  Extract at_end;
  for (size_t i = 0; i < count; ++i) {
    const Picture& picture = extract.pictures[i];
    const double area = AreaOf(picture);
    const bool alone = StandsAlone(picture, extract, length);
    if (IsIcon(picture.bytes) && area < kScanArea) continue;
    if (picture.bytes.empty()) {
      if (area >= kFigureArea) shortfall.Add(i + 1, "it may hold text, but is not in the file");
      continue;
    }
    if (const absl::Status ready = recognizer.Begin(count - i - 1); !ready.ok()) {
      shortfall.Add(i + 1, absl::StrCat("it may hold text, but ", ready.message()));
      continue;
    }
    absl::StatusOr<Reading> reading = ReadPage(picture.bytes, 0, recognizer);
    if (!reading.ok()) {
      if (area >= kFigureArea) shortfall.Add(i + 1, base::Message(reading.status()));
      continue;
    }
    Recognition& read = reading->recognition;
    const bool page_sized = alone && area >= kScanArea;
    if (reading->is_doubtful() && (page_sized || reading->detected.has_prose())) {
      shortfall.Add(i + 1, "OCR is unsure of many words; " + recognizer.Advice());
    } else if (page_sized && !read.has_text()) {
      shortfall.Add(i + 1, "OCR finds no text; " + recognizer.Advice());
    }
    if (CountPages(picture.bytes) > 1) shortfall.Add(i + 1, "OCR read only its first page");
    // The words of a logo and the labels of a chart are no part of the text.
    if (!read.has_sentence() && !(alone && read.has_text())) continue;
    const bool is_body = read.has_paragraph() || (alone && (page_sized || length == 0));
    absl::StatusOr<Extract> text = TextOfPages({std::move(read.page)});
    if (!text.ok()) continue;
    if (is_body) {
      in_place.emplace_back(&picture, std::move(text->text));
    } else {
      formats::Concatenate(at_end, *std::move(text));
    }
  }
  if (!in_place.empty()) {
    Interleaver interleaver(extract);
    for (const auto& [picture, text] : in_place) interleaver.Insert(*picture, text);
    interleaver.Finish();
  }
  extract.pictures.clear();
  formats::Concatenate(extract, std::move(at_end));
  const std::vector<std::string> warnings = shortfall.Warnings();
  if (formats::IsAllSpace(extract.text)) {
    if (!warnings.empty()) return absl::InvalidArgumentError("no text; " + warnings[0]);
    if (extract.remarks.empty()) return formats::NoText();
    return absl::InvalidArgumentError("no text; " + extract.remarks[0]);
  }
  if (extract.text.size() > base::kMaxTextBytes) {
    return stream::TooLarge("the text", base::kMaxTextBytes);
  }
  extract.remarks.insert(extract.remarks.end(), warnings.begin(), warnings.end());
  return extract;
}

}  // namespace reprise::io::ocr
