#include "builder/ForeignBuilder.h"
#include "builder/OwnBuilder.h"

namespace yf::builder {

std::unique_ptr<Builder> makeBuilder(Job &job, const Grammar &grammar,
                                     const BuildOptions &options) {
  return options.buildCommand.empty() ? makeOwnBuilder(job, grammar, options)
                                      : makeForeignBuilder(job, grammar, options);
}

} // namespace yf::builder
