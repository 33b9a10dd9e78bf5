#ifndef REPRISE_INDEX_STORE_LIBPQ_ADDRESS_H_
#define REPRISE_INDEX_STORE_LIBPQ_ADDRESS_H_

#include <string>
#include <utility>
#include <vector>

#include "index/base/status.h"

namespace reprise::store::libpq {

// libpq's keywords and their values. Of two with one keyword, the later counts.
using Address = std::vector<std::pair<std::string, std::string>>;

// This comes before any other use of this folder, since it loads libpq.
//
// Those of a postgresql:// URL, after our defaults. An error quotes nothing of the URL, since in a
// malformed one there is no telling which part is the password.
absl::StatusOr<Address> ParseUrl(const std::string& url);

}  // namespace reprise::store::libpq

#endif  // REPRISE_INDEX_STORE_LIBPQ_ADDRESS_H_
