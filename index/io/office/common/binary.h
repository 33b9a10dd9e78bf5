// Reads binary records. What lies outside the bytes reads as zero or as empty, so a damaged length
// or offset needs no check of its own.
#include <cstdint>
#include <string>

#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_BINARY_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_BINARY_H_

#include <string_view>

namespace reprise::io::office {
inline namespace common {

inline std::string_view Slice(std::string_view bytes, size_t at,
                              size_t size = std::string_view::npos) {
  return at < bytes.size() ? bytes.substr(at, size) : std::string_view();
}

// Little-endian numbers.
inline uint32_t U8(std::string_view bytes, size_t at) {
  return at < bytes.size() ? static_cast<uint8_t>(bytes[at]) : 0;
}
inline uint32_t U16(std::string_view bytes, size_t at) {
  return U8(bytes, at) | U8(bytes, at + 1) << 8;
}
inline uint32_t U32(std::string_view bytes, size_t at) {
  return U16(bytes, at) | U16(bytes, at + 2) << 16;
}
inline int32_t I16(std::string_view bytes, size_t at) {
  return static_cast<int16_t>(U16(bytes, at));
}
inline int32_t I32(std::string_view bytes, size_t at) {
  return static_cast<int32_t>(U32(bytes, at));
}

// UTF-8 from UTF-16LE, up to the first NUL.
std::string FromUtf16(std::string_view bytes);
// Empty if `text` is not Base64.
std::string FromBase64(std::string_view text);
// Unpacks a zlib or gzip stream. Empty if it is damaged or unpacks to more than 64 MiB.
std::string Inflate(std::string_view bytes);

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_BINARY_H_
