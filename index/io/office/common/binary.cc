#include "index/io/office/common/binary.h"

#include <zlib.h>

#include "absl/strings/escaping.h"
#include "index/base/status.h"
#include "index/base/utf8.h"

namespace reprise::io::office {
inline namespace common {

std::string FromUtf16(std::string_view bytes) {
  std::string text;
  for (size_t at = 0; at + 1 < bytes.size() && U16(bytes, at) != 0; at += 2) {
    char32_t code = U16(bytes, at);
    if (code >> 10 == 0x36 && U16(bytes, at + 2) >> 10 == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10) + (U16(bytes, at) & 0x3FF);
    }
    base::AppendUtf8(code, text);
  }
  return text;
}

std::string FromBase64(std::string_view text) {
  std::string bytes;
  return absl::Base64Unescape(base::Absl(text), &bytes) ? bytes : "";
}

std::string Inflate(std::string_view bytes) {
  constexpr size_t kMaxBytes = 64 << 20;
  constexpr size_t kStep = 64 << 10;
  constexpr int kEitherHeader = 32;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + kEitherHeader) != Z_OK) return "";
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string unpacked;
  int result = Z_OK;
  while (result == Z_OK && unpacked.size() < kMaxBytes) {
    unpacked.resize(stream.total_out + kStep);
    stream.next_out = reinterpret_cast<Bytef*>(&unpacked[stream.total_out]);
    stream.avail_out = kStep;
    result = inflate(&stream, Z_NO_FLUSH);
  }
  unpacked.resize(result == Z_STREAM_END ? stream.total_out : 0);
  inflateEnd(&stream);
  return unpacked;
}

}  // namespace common
}  // namespace reprise::io::office
