#include "build/Builder.h"

namespace yf::build {

void confineIfHarmless(Job &job, Builder &builder, Executable &stock, const Stimulus &input) {
  Stimulus confined = input;
  confined.isGenerated = true;
  const auto answerTo = [&](const Stimulus &each) {
    ProcessResult result = stock.run(each);
    return std::pair(result.status, std::move(result.output));
  };
  // A second run tells a denial from output that varies anyway.
  if (const auto free = answerTo(input); free == answerTo(confined) || free != answerTo(input))
    return;
  job.log.info("the stock build runs unconfined, as it needs the network or writes outside TMPDIR");
  builder.setConfined(false);
}

} // namespace yf::build
