// From the lines of pages, as a PDF or OCR gives them, to running text.

#ifndef REPRISE_INDEX_IO_FORMATS_PAGE_FLOW_H_
#define REPRISE_INDEX_IO_FORMATS_PAGE_FLOW_H_

#include <string>
#include <string_view>
#include <vector>

#include "index/io/formats/text_builder.h"

namespace reprise::io::formats {

// Positions run down the page, in one unit for all of it.
struct PageLine {
  std::string text;
  float baseline = 0;
  float size = 0;
  bool recognized = false;  // By OCR.
};

struct Page {
  std::vector<PageLine> lines;  // In reading order.
  float top = 0;                // Of the paper, as the lines see it.
  float bottom = 0;
  std::vector<std::string> asides;  // Lines that run in another direction, such as a stamp.
  std::vector<std::string> hidden;
};

// Chinese, Japanese, Thai and their like, where neither a gap nor a line end parts two words.
bool IsUnspaced(char32_t c);

// Drops running heads and page numbers, joins hyphenated words, and appends the rest.
// `producer` names the program that wrote the file.
void AppendPages(std::vector<Page> pages, std::string_view producer, TextBuilder& text);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_PAGE_FLOW_H_
