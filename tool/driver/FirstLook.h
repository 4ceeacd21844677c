// What the first runs of the examples show before any search: faults that no action can cause, and
// so none can cure.
#pragma once

#include "builder/Builder.h"

namespace yf {

/// A run of the instrumented program as the user wrote it, with placeholder answers in its holes.
struct FirstRun {
  ProcessResult process;
  std::vector<int> reductions;
  bool wasTraced = false, hadSyntaxError = false;
};
using RunFirst = std::function<FirstRun(const Stimulus &)>;

struct FirstLook {
  const Grammar &grammar;
  const std::vector<Example> &examples;
  bool isRepair = false; ///< Then any action may change, and not only those with holes.
  bool exact = false;
  std::string root; ///< For trying inputs verbatim.
};

/// `runs` has one for each example; `run` makes the few more that a suspicion needs. Throws a
/// Failure with the line to paste for a prompt or banner, a stray exit status, a crash outside the
/// actions, or examples that fail only for want of --verbatim.
void lookBeforeSearching(Job &job, const FirstLook &look, const std::vector<FirstRun> &runs,
                         const RunFirst &run);

/// Runs each example once. If the user's own code needs more than the confinement of candidates
/// allows, this lifts that, says so, and runs them again.
std::vector<FirstRun> makeFirstRuns(Job &job, const FirstLook &look, Builder &builder,
                                    const RunFirst &run);

/// A note that names --verbatim, if some of these failing examples pass with it.
struct VerbatimHint {
  size_t passing = 0;
  Diagnostic advice;
};
VerbatimHint tryVerbatim(Job &job, const std::vector<const Example *> &failing,
                         const std::string &root,
                         const std::function<bool(const Example &)> &passes);

} // namespace yf
