#include "build/ForeignBuilder.h"
#include "build/OwnBuilder.h"

namespace yf::build {

std::unique_ptr<Builder> makeBuilder(Job &job, const Grammar &grammar,
                                     const BuildOptions &options) {
  return options.buildCommand.empty() ? makeOwnBuilder(job, grammar, options)
                                      : makeForeignBuilder(job, grammar, options);
}

} // namespace yf::build
