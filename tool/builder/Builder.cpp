#include "builder/OwnBuilder.h"

namespace yf {

std::unique_ptr<Builder> makeBuilder(Job &job, const Grammar &grammar,
                                     const BuildOptions &options) {
  return makeOwnBuilder(job, grammar, options);
}

} // namespace yf
