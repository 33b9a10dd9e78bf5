#ifndef REPRISE_INDEX_DEDUP_DESCRIPTOR_H_
#define REPRISE_INDEX_DEDUP_DESCRIPTOR_H_

#include <cstdint>
#include <string_view>
#include <utility>

#include "index/base/status.h"

namespace reprise {

// Owns a file descriptor. Its errors do not name the file.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { Close().IgnoreError(); }

  bool is_open() const { return number_ >= 0; }
  int number() const { return number_; }

  // Reads exactly `size` bytes. Thread-safe.
  absl::Status ReadAt(uint64_t offset, char* out, size_t size) const;
  absl::Status Write(std::string_view bytes) const;
  // Some file systems report a failed write only here.
  absl::Status Close();

 private:
  int number_ = -1;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_DEDUP_DESCRIPTOR_H_
