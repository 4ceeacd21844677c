#include "support/Confinement.h"

#include <cstdint>
#include <fcntl.h>
#include <sys/prctl.h>
#include <unistd.h>

namespace yf {
namespace {

// From linux/landlock.h, of which the system's copy may be older than its kernel.
constexpr long createRulesetCall = 444, addRuleCall = 445, restrictSelfCall = 446;
constexpr unsigned askVersion = 1, pathBeneathRule = 1;
constexpr uint64_t writeFileRight = 1U << 1;
constexpr uint64_t entryRights = 0x1ff0; ///< To make and to remove each kind of file.
constexpr uint64_t referRight = 1U << 13, truncateRight = 1U << 14;
constexpr uint64_t tcpRights = 3; ///< To bind and to connect.

struct RulesetAttributes {
  uint64_t fileRights, networkRights;
};

struct [[gnu::packed]] PathBeneath {
  uint64_t rights;
  int32_t descriptor;
};

bool allow(int ruleset, const char *path, uint64_t rights) {
  const Descriptor file(open(path, O_PATH | O_CLOEXEC));
  const PathBeneath rule{rights, file.get()};
  return file && syscall(addRuleCall, ruleset, pathBeneathRule, &rule, 0) == 0;
}

} // namespace

Confinement::Confinement(const std::string &directory) {
  const long version = syscall(createRulesetCall, nullptr, 0, askVersion);
  if (version < 1)
    return;
  const uint64_t contentRights = writeFileRight | (version >= 3 ? truncateRight : 0);
  const RulesetAttributes attributes{contentRights | entryRights | (version >= 2 ? referRight : 0),
                                     version >= 4 ? tcpRights : 0};
  Descriptor made(int(syscall(createRulesetCall, &attributes, sizeof attributes, 0)));
  if (!made || !allow(made.get(), directory.c_str(), attributes.fileRights))
    return;
  for (const char *device : {"/dev/null", "/dev/zero", "/dev/full", "/dev/random", "/dev/urandom"})
    allow(made.get(), device, contentRights);
  rules = std::move(made);
  hasNetwork = attributes.networkRights != 0;
}

bool enterConfinement(int ruleset) {
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && syscall(restrictSelfCall, ruleset, 0) == 0;
}

} // namespace yf
