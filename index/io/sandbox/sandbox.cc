#include "index/io/sandbox/sandbox.h"

#include <fcntl.h>
#include <linux/landlock.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdlib>

namespace reprise::io::sandbox {

namespace {

// Landlock's ruleset attributes: masks of rights to files, rights to the network, and scopes. A
// kernel takes fields that it does not know, as long as they are zero.
using Rights = std::array<uint64_t, 3>;

int CreateRuleset(const Rights& handled) {
  return static_cast<int>(syscall(SYS_landlock_create_ruleset, handled.data(), sizeof(handled), 0));
}

// Landlock denies only the rights that a ruleset names, and kernels are often newer than the
// headers that we build with. So the kernel is asked: it numbers the rights of each mask from bit
// 0, and refuses one that it does not know.
Rights KnownRights() {
  Rights known{};
  for (uint64_t& mask : known) {
    for (uint64_t right = 1; right != 0; right <<= 1) {
      mask |= right;
      const int ruleset = CreateRuleset(known);
      if (ruleset < 0) {
        mask &= ~right;
        break;
      }
      close(ruleset);
    }
  }
  return known;
}

}  // namespace

bool EnterSandbox() {
  const int rules = CreateRuleset(KnownRights());
  if (rules < 0) return false;
  const char* const models = std::getenv("TESSDATA_PREFIX");
  for (const char* folder :
       {"/usr/lib", "/usr/lib64", "/usr/share/poppler", "/usr/share/fonts", "/usr/share/fontconfig",
        "/etc/fonts", "/var/cache/fontconfig", "/usr/share/tesseract-ocr", "/usr/share/tessdata",
        models == nullptr ? "" : models}) {
    const landlock_path_beneath_attr readable{
        .allowed_access = LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR,
        .parent_fd = open(folder, O_PATH | O_CLOEXEC)};
    if (readable.parent_fd < 0) continue;
    syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &readable, 0);
    close(readable.parent_fd);
  }
  const bool done = prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
                    syscall(SYS_landlock_restrict_self, rules, 0) == 0;
  close(rules);
  return done;
}

}  // namespace reprise::io::sandbox
