#ifndef REPRISE_INDEX_IO_DOCUMENT_H_
#define REPRISE_INDEX_IO_DOCUMENT_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "index/base/utf8.h"

namespace reprise::io {

// What a file shows about its text beyond the characters. Offsets count code points.
struct Layout {
  struct Range {
    uint32_t start = 0;
    uint32_t end = 0;
  };
  std::vector<uint32_t> page_starts;  // Where each page begins; empty if the format has no pages.
  std::vector<Range> hidden;          // Text that a reader does not see, in order.
  std::vector<Range> quotations;      // Block quotations, in order.
  // The parts of `hidden` that have an ordinary purpose, such as a web page's menus, in order.
  std::vector<Range> harmless;
  std::vector<Range> ocr;  // Text that was recognised in a picture, in order.
};

// One document as it was read. Every string is valid UTF-8.
struct Document {
  std::string id;
  std::string text;
  std::map<std::string, std::string> metadata;
  Layout layout;
  std::string origin;                 // FILE or FILE:LINE, for messages.
  std::vector<std::string> warnings;  // What the reader remarked on it, without the origin.
};

}  // namespace reprise::io

#endif  // REPRISE_INDEX_IO_DOCUMENT_H_
