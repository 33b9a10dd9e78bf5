#include "index/io/ocr/engine.h"

#include <unicode/uchar.h>

#include <algorithm>
#include <set>
#include <utility>

#include "index/base/ascii.h"
#include "index/base/utf8.h"

namespace reprise::io::ocr {
namespace {

// Values of Tesseract's enums.
constexpr int kAutomaticLayout = 3;
constexpr int kLineLevel = 2;
constexpr int kWordLevel = 3;

// Tesseract's confidence runs from 0 to 100.
constexpr float kSureConfidence = 75;
constexpr float kNoiseConfidence = 35;
constexpr size_t kShortestProseLine = 5;  // In words.

std::string TextAt(const TessIterator* place, int level) {
  const char* const chars = library().TessResultIteratorGetUTF8Text(place, level);
  if (chars == nullptr) return "";
  std::string text = base::RepairUtf8(base::Trim(chars));
  library().TessDeleteText(chars);
  return text;
}

// Numbers, signs and single letters are in no dictionary, and are what specks are read as.
bool IsWord(std::string_view text) {
  int letters = 0;
  for (size_t at = 0; at < text.size();) {
    const char32_t c = base::NextCodePoint(text, at);
    if (u_isalpha(static_cast<UChar32>(c)) != 0) letters += formats::IsUnspaced(c) ? 2 : 1;
  }
  return letters >= 2;
}

// Tesseract parts the words of scripts that are written without spaces.
std::string WithoutFalseSpaces(std::string_view line) {
  std::string text;
  char32_t last = 0;
  for (size_t at = 0; at < line.size();) {
    const char32_t c = base::NextCodePoint(line, at);
    if (formats::IsUnspaced(c) && formats::IsUnspaced(last) && text.ends_with(' ')) text.pop_back();
    if (c != ' ') last = c;
    base::AppendUtf8(c, text);
  }
  return text;
}

// Reads the line at `place` and moves past it. False if it was the last.
bool TakeLine(TessIterator* place, Recognition& result) {
  const Library& lib = library();
  const void* const layout = lib.TessResultIteratorGetPageIteratorConst(place);
  int x = 0;
  int left_y = 0;
  int right_y = 0;
  lib.TessPageIteratorBaseline(layout, kLineLevel, &x, &left_y, &x, &right_y);
  // The height of a line tells little about its type, so all get the size that Cleaned() aims at.
  constexpr float kTypeSize = 46;
  formats::PageLine line{.text = WithoutFalseSpaces(TextAt(place, kLineLevel)),
                         .baseline = static_cast<float>(left_y + right_y) / 2,
                         .size = kTypeSize,
                         .recognized = true};
  const bool is_noise = lib.TessResultIteratorConfidence(place, kLineLevel) < kNoiseConfidence;
  size_t sure = 0;
  bool more = false;
  do {
    if (std::string word = TextAt(place, kWordLevel); IsWord(word)) {
      ++result.words;
      if (lib.TessResultIteratorConfidence(place, kWordLevel) >= kSureConfidence) {
        ++sure;
        if (lib.TessResultIteratorWordIsFromDictionary(place) != 0) {
          result.known_words.push_back(std::move(word));
        }
      }
    }
    more = lib.TessResultIteratorNext(place, kWordLevel) != 0;
  } while (more && lib.TessPageIteratorIsAtBeginningOf(layout, kLineLevel) == 0);
  result.sure_words += sure;
  if (sure >= kShortestProseLine) result.prose_words += sure;
  if (!line.text.empty() && (sure > 0 || !is_noise)) result.page.lines.push_back(std::move(line));
  return more;
}

absl::Status MissingLanguage(std::string_view language) {
  std::string package = base::LowerAscii(language);
  std::ranges::replace(package, '_', '-');
  return absl::FailedPreconditionError(absl::StrCat(
      "OCR lacks the language \"", base::Absl(language), "\"; install the package tesseract-ocr-",
      package, language.size() < 3 ? " (but languages have names such as eng or deu)" : ""));
}

}  // namespace

Engine::Engine(std::string language)
    : language_(std::move(language)),
      api_(library().TessBaseAPICreate(), library().TessBaseAPIDelete) {}

absl::StatusOr<Engine*> Engine::For(const std::string& language) {
  static auto& kept = *new std::unique_ptr<Engine>;
  if (kept && kept->language_ == language) return kept.get();
  kept.reset();
  RETURN_IF_ERROR(LoadLibrary());
  const Library& lib = library();
  std::unique_ptr<Engine> engine(new Engine(language));
  // Tesseract is content if one of several languages is there.
  std::set<std::string, std::less<>> loaded;
  if (lib.TessBaseAPIInit3(engine->api_.get(), nullptr, language.c_str()) == 0) {
    char** const names = lib.TessBaseAPIGetLoadedLanguagesAsVector(engine->api_.get());
    for (char** name = names; *name != nullptr; ++name) loaded.emplace(*name);
    lib.TessDeleteTextArray(names);
  }
  std::string_view rest = language;
  do {
    const std::string_view wanted = base::TakeUntil(rest, "+");
    if (!loaded.contains(wanted)) return MissingLanguage(wanted);
  } while (!rest.empty());
  lib.TessBaseAPISetPageSegMode(engine->api_.get(), kAutomaticLayout);
  kept = std::move(engine);
  return kept.get();
}

Recognition Engine::Read(Pix* image) {
  const Library& lib = library();
  Recognition result;
  result.page.bottom = static_cast<float>(lib.pixGetHeight(image));
  lib.TessBaseAPISetImage2(api_.get(), image);
  lib.TessBaseAPISetSourceResolution(api_.get(), 300);
  if (lib.TessBaseAPIRecognize(api_.get(), nullptr) == 0) {
    const std::unique_ptr<TessIterator, void (*)(TessIterator*)> place(
        lib.TessBaseAPIGetIterator(api_.get()), lib.TessResultIteratorDelete);
    while (place && TakeLine(place.get(), result)) {
    }
  }
  lib.TessBaseAPIClear(api_.get());
  return result;
}

}  // namespace reprise::io::ocr
