// libpq is loaded when a URL is first used. Linked, it and the libraries for Kerberos and LDAP that
// it needs would add a tenth to the start-up of every command.

#ifndef REPRISE_INDEX_STORE_LIBPQ_LIBRARY_H_
#define REPRISE_INDEX_STORE_LIBPQ_LIBRARY_H_

#include <libpq-fe.h>

#include "absl/status/status.h"

namespace reprise::store::libpq {

#define REPRISE_LIBPQ_FUNCTIONS(X) \
  X(PQclear)                       \
  X(PQcmdTuples)                   \
  X(PQconnectdbParams)             \
  X(PQconninfoFree)                \
  X(PQconninfoParse)               \
  X(PQconsumeInput)                \
  X(PQenterPipelineMode)           \
  X(PQerrorMessage)                \
  X(PQfinish)                      \
  X(PQflush)                       \
  X(PQgetResult)                   \
  X(PQgetlength)                   \
  X(PQgetvalue)                    \
  X(PQisBusy)                      \
  X(PQntuples)                     \
  X(PQpipelineSync)                \
  X(PQresultErrorField)            \
  X(PQresultStatus)                \
  X(PQsendPrepare)                 \
  X(PQsendQueryParams)             \
  X(PQsendQueryPrepared)           \
  X(PQserverVersion)               \
  X(PQsetNoticeReceiver)           \
  X(PQsetnonblocking)              \
  X(PQsocket)                      \
  X(PQstatus)                      \
  X(PQtransactionStatus)

struct Library {
#define REPRISE_DECLARE_FUNCTION(name) \
  decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
  REPRISE_LIBPQ_FUNCTIONS(REPRISE_DECLARE_FUNCTION)
#undef REPRISE_DECLARE_FUNCTION
};

// Thread-safe. The error names the package to install.
absl::Status LoadLibrary();
// Only after that has succeeded.
const Library& library();

}  // namespace reprise::store::libpq

#endif  // REPRISE_INDEX_STORE_LIBPQ_LIBRARY_H_
