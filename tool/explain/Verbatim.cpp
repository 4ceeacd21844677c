#include "explain/Verbatim.h"

#include "spec/Corpus.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {

VerbatimHint tryVerbatim(Job &job, const std::vector<const Example *> &failing,
                         const std::string &root,
                         const std::function<bool(const Example &)> &passes) {
  std::vector<char> hasPassed(failing.size());
  job.forEach(failing.size(), [&](size_t i) {
    const Stimulus &input = failing[i]->input;
    hasPassed[i] =
        char(!input.file.empty() && input.place.empty() && passes(madeVerbatim(*failing[i], root)));
  });
  const size_t passing = llvm::count(hasPassed, 1);
  if (passing == 0)
    return {};
  const Example &first = *failing[llvm::find(hasPassed, 1) - hasPassed.begin()];
  return {
      passing,
      note({}, (passing == 1 ? "" : plural(passing, "failing example") + ", such as ") +
                   first.input.file + (passing == 1 ? " passes" : ", pass") +
                   " if the program gets the file with its own name and bytes; add --verbatim")};
}

} // namespace yf::explain
