// The input of the fuzzers for packages is a package laid flat, "NAME\nCONTENT\f" for each part, as
// mutating a ZIP file would only ever break its checksums.

#ifndef REPRISE_TESTS_FUZZ_PACKAGE_H_
#define REPRISE_TESTS_FUZZ_PACKAGE_H_

#include <string>
#include <string_view>

#include "index/base/ascii.h"
#include "index/io/formats/extract.h"

namespace reprise::io::formats {

inline Package FlatPackage(std::string_view bytes) {
  Package package;
  while (!bytes.empty()) {
    const std::string name(base::TakeUntil(bytes, "\n"));
    package[name] = base::TakeUntil(bytes, "\f");
  }
  return package;
}

}  // namespace reprise::io::formats

#endif  // REPRISE_TESTS_FUZZ_PACKAGE_H_
