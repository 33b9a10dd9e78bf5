#ifndef REPRISE_SERVICES_WEB_CERTIFICATES_H_
#define REPRISE_SERVICES_WEB_CERTIFICATES_H_

#include <string>

struct gnutls_session_int;

namespace reprise {

// Whether the first certificate in `pem` is one for `host`.
bool CertificateNames(const std::string& pem, const std::string& host);

// Whether the client showed a current certificate, fit for a client, that the session trusts.
bool HasTrustedClient(gnutls_session_int* session);

}  // namespace reprise

#endif  // REPRISE_SERVICES_WEB_CERTIFICATES_H_
