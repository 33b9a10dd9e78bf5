#include "index/store/libpq/address.h"

#include <cstdlib>
#include <memory>

#include "index/store/libpq/library.h"

namespace reprise::store::libpq {

absl::StatusOr<Address> ParseUrl(const std::string& url) {
  RETURN_IF_ERROR(LoadLibrary());
  if (!url.starts_with("postgresql://") && !url.starts_with("postgres://"))
    return absl::InvalidArgumentError("a PostgreSQL URL starts with postgresql://");
  absl::Status malformed = absl::InvalidArgumentError(
      "the PostgreSQL URL is malformed, or has a parameter that libpq does not know; in a name or "
      "a password, write @ as %40, / as %2F, & as %26 and % as %25");
  // With a bare @ or / in the password, libpq takes a part of that for the host, port or database,
  // and names it in its errors.
  const size_t end_of_user = url.find_first_of("@/", url.find("://") + 3);
  if (end_of_user != std::string::npos && url.find('@', end_of_user + 1) != std::string::npos)
    return malformed;
  // The same goes for a bare @ in a password that is given as a parameter.
  if (end_of_user != std::string::npos && url[end_of_user] == '@' &&
      url.find("password=") < end_of_user)
    return malformed;

  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> options(
      library().PQconninfoParse(url.c_str(), nullptr), library().PQconninfoFree);
  if (options == nullptr) return malformed;

  Address address = {{"fallback_application_name", "reprise"},
                     {"client_encoding", "UTF8"},
                     {"keepalives_idle", "10"},
                     {"keepalives_interval", "5"},
                     {"keepalives_count", "3"}};
  // With these, a list of hosts leads to whichever is the primary.
  if (std::getenv("PGTARGETSESSIONATTRS") == nullptr)
    address.emplace_back("target_session_attrs", "primary");
  if (std::getenv("PGCONNECT_TIMEOUT") == nullptr) address.emplace_back("connect_timeout", "3");
  for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
    if (option->val == nullptr) continue;
    // USER:PASSWORD with the @HOST left out reads as HOST:PORT.
    if (std::string_view(option->keyword) == "port" &&
        std::string_view(option->val).find_first_not_of("0123456789,") != std::string_view::npos)
      return malformed;
    address.emplace_back(option->keyword, option->val);
  }
  return address;
}

}  // namespace reprise::store::libpq
