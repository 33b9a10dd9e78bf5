// Records and pages end in a checksum, since PostgreSQL's own are optional.

#ifndef REPRISE_INDEX_STORE_POSTGRES_CHECKSUM_H_
#define REPRISE_INDEX_STORE_POSTGRES_CHECKSUM_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace reprise::store::postgres {

// `place` names the row, so that one which is whole but lies elsewhere fails too.
void AppendChecksum(uint64_t place, std::string& bytes);
// Nothing if the checksum is wrong.
std::optional<std::string_view> WithoutChecksum(uint64_t place, std::string_view bytes);

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_CHECKSUM_H_
