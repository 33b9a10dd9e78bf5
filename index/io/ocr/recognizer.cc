#include "index/io/ocr/recognizer.h"

#include <algorithm>
#include <new>
#include <vector>

#include "index/io/ocr/engine.h"
#include "index/io/ocr/image.h"

namespace reprise::io::ocr {

absl::Status Recognizer::Begin(size_t more) {
  if (options_.mode == OcrMode::kOff) return absl::FailedPreconditionError("OCR is turned off");
  if (!engine_) engine_ = Engine::For(options_.language);
  RETURN_IF_ERROR(engine_->status());
  if (begun_ == options_.max_pages) {
    return absl::FailedPreconditionError(
        absl::StrCat("OCR stops at its limit of ", options_.max_pages,
                     " pages or pictures in a file; raise --ocr-max-pages"));
  }
  ++begun_;
  if (on_page_) on_page_(begun_, std::min<size_t>(begun_ + more, options_.max_pages));
  return absl::OkStatus();
}

Recognition Recognizer::Read(const Bitmap& bitmap, const DetectedText& text) {
  if (!text.has_words()) return {};
  const Image image = Cleaned(bitmap, text);
  if (!image) throw std::bad_alloc();
  // Quarter turns. Rows that run down may also be upright Chinese or Japanese.
  std::vector<int> trials = text.sideways ? std::vector{1, 3, 0} : std::vector{0, 2};
  if (trials[1] == last_turns_) std::swap(trials[0], trials[1]);
  Recognition best;
  for (const int turns : trials) {
    // Print that is upside down still reads as words of some kind. A photograph gives none.
    if (turns == trials[1] && best.words < 3) continue;
    const Image turned(library().pixRotateOrth(image.get(), turns));
    if (!turned) throw std::bad_alloc();
    Recognition read = (**engine_)->Read(turned.get());
    // A few words may be read in any direction, so they must also account for the letters.
    constexpr size_t kMostLettersPerWord = 25;
    const bool good = read.has_text() && 3 * read.sure_words >= 2 * read.words &&
                      kMostLettersPerWord * read.sure_words >= text.letters;
    if (good) last_turns_ = turns;
    if (turns == trials[0] || read.sure_words > best.sure_words) best = std::move(read);
    if (good) break;
  }
  return best;
}

Recognition Recognizer::ReadUpright(const Bitmap& bitmap, DetectedText text) {
  if (!text.has_words()) return {};
  text.skew = 0;
  const Image image = Cleaned(bitmap, text);
  if (!image) throw std::bad_alloc();
  return (**engine_)->Read(image.get());
}

std::string Recognizer::Advice() const {
  return absl::StrCat("if the language is not \"", options_.language,
                      "\", name it with --ocr-language; handwriting and poor scans are misread");
}

}  // namespace reprise::io::ocr
