#ifndef REPRISE_INDEX_BASE_DATABASE_URL_H_
#define REPRISE_INDEX_BASE_DATABASE_URL_H_

#include <string>
#include <string_view>

namespace reprise::base {

// Whether `location` is meant to name a PostgreSQL database, be it well formed or not. A mistyped
// URL must not become the name of a folder, with its password in it.
bool IsDatabaseUrl(std::string_view location);

// `message` without the part of any such URL that may hold a password. A user may give one where a
// file or a server is wanted, and the error then quotes it.
std::string WithoutPasswords(std::string message);

}  // namespace reprise::base

#endif  // REPRISE_INDEX_BASE_DATABASE_URL_H_
