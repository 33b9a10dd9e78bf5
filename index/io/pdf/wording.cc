#include "index/io/pdf/wording.h"

#include <unicode/uchar.h>

#include <algorithm>
#include <iterator>

#include "index/base/utf8.h"

namespace reprise::io::pdf {
namespace {

std::vector<std::string> LowerCaseWords(std::string_view text) {
  std::vector<std::string> words(1);
  for (size_t at = 0; at < text.size();) {
    const char32_t c = base::NextCodePoint(text, at);
    const bool in_word = u_isalnum(static_cast<UChar32>(c)) != 0;
    if (in_word) base::AppendUtf8(u_tolower(static_cast<UChar32>(c)), words.back());
    if ((!in_word || IsUnspaced(c)) && !words.back().empty()) words.emplace_back();
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

}  // namespace

Wording::Wording(const PdfPage& page) { Add(ShownText(page)); }

void Wording::Add(std::string_view text) {
  std::ranges::move(LowerCaseWords(text), std::inserter(words_, words_.end()));
}

double Wording::ShareOf(std::string_view text) const {
  const std::vector<std::string> words = LowerCaseWords(text);
  const auto found = std::ranges::count_if(
      words, [this](const std::string& word) { return words_.contains(word); });
  return words.empty() ? 1 : static_cast<double>(found) / static_cast<double>(words.size());
}

std::string ShownText(const PdfPage& page) {
  std::string text;
  for (const PdfLine& line : page.lines) text += line.text + '\n';
  for (const std::string& aside : page.asides) text += aside + '\n';
  return text;
}

}  // namespace reprise::io::pdf
