#ifndef REPRISE_INDEX_IO_OCR_SHORTFALL_H_
#define REPRISE_INDEX_IO_OCR_SHORTFALL_H_

#include <cstddef>
#include <string>
#include <vector>

namespace reprise::io::ocr {

// The pages or pictures of a file that were not read, or not well, with one warning for each cause.
class Shortfall {
 public:
  // `unit` is "page" or "picture", and the file has `total` of them.
  Shortfall(std::string unit, size_t total) : unit_(std::move(unit)), total_(total) {}

  // They are numbered from 1.
  void Add(size_t number, const std::string& cause);
  std::vector<std::string> Warnings() const;

 private:
  struct Group {
    std::string cause;
    size_t first = 0;
    size_t count = 0;
  };

  std::string unit_;
  size_t total_;
  std::vector<Group> groups_;
};

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_SHORTFALL_H_
