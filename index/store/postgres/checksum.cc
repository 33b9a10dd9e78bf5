#include "index/store/postgres/checksum.h"

#include <xxhash.h>

#include "index/store/big_endian.h"

namespace reprise::store::postgres {

void AppendChecksum(uint64_t place, std::string& bytes) {
  bytes += BigEndian(XXH3_64bits_withSeed(bytes.data(), bytes.size(), place), 8);
}

std::optional<std::string_view> WithoutChecksum(uint64_t place, std::string_view bytes) {
  if (bytes.size() < 8) return std::nullopt;
  const std::string_view body = bytes.substr(0, bytes.size() - 8);
  if (XXH3_64bits_withSeed(body.data(), body.size(), place) !=
      FromBigEndian(bytes.substr(body.size())))
    return std::nullopt;
  return body;
}

}  // namespace reprise::store::postgres
