#include "services/web/certificates.h"

#include <gnutls/gnutls.h>
#include <gnutls/x509.h>

#include "absl/cleanup/cleanup.h"

namespace reprise {

bool CertificateNames(const std::string& pem, const std::string& host) {
  gnutls_x509_crt_t certificate = nullptr;
  if (gnutls_x509_crt_init(&certificate) < 0) return false;
  const absl::Cleanup release = [&] { gnutls_x509_crt_deinit(certificate); };
  const gnutls_datum_t bytes = {reinterpret_cast<unsigned char*>(const_cast<char*>(pem.data())),
                                static_cast<unsigned>(pem.size())};
  return gnutls_x509_crt_import(certificate, &bytes, GNUTLS_X509_FMT_PEM) >= 0 &&
         gnutls_x509_crt_check_hostname(certificate, host.c_str()) != 0;
}

bool HasTrustedClient(gnutls_session_int* session) {
  unsigned char purpose[] = GNUTLS_KP_TLS_WWW_CLIENT;
  gnutls_typed_vdata_st wanted = {GNUTLS_DT_KEY_PURPOSE_OID, purpose, 0};
  unsigned faults = 0;
  return gnutls_certificate_verify_peers(session, &wanted, 1, &faults) == 0 && faults == 0;
}

}  // namespace reprise
