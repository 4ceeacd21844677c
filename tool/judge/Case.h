// An example with what its runs have shown, and the means to run it again.
#pragma once

#include "judge/Solution.h"
#include "spec/Match.h"

#include <set>

namespace yf::judge {

using HoleSet = std::set<unsigned>;

/// What every part of the search works with.
struct SearchContext {
  Job &job;
  const Sketch &sketch;
  run::Program &program;
  SynthOptions options;

  run::RunOptions runOptions(run::RunOptions::Purpose purpose) const {
    return {purpose, options.choices};
  }
  /// A hole with no term gives a placeholder.
  run::Trial trace(const Stimulus &input, const Completion &terms) const {
    return run::runTrial(program, sketch, terms, input,
                         runOptions(run::RunOptions::Purpose::Trace));
  }
};

struct Case {
  Example example;
  run::Trial traced; ///< With placeholder answers.
  HoleSet holes;     ///< Reached in any run so far.
  /// Its lifted program has mispredicted, so only runs may judge it.
  bool isOpaque = false;
  /// The terms of its holes in the last run that met the example, and that run's calls.
  std::optional<Terms> passedWith;
  std::vector<run::RecordedCall> passedCalls;

  /// The completion's terms for this case's holes.
  Terms termsIn(const Completion &completion) const;
  bool isKnownToPass(const Completion &completion) const;
  bool reachesAnyOf(const HoleSet &others) const;
  /// Whether each of its holes has a term or is free.
  bool isReady(const Completion &completion, const HoleSet &free) const;
};
using Cases = std::vector<Case *>;

struct CaseRun {
  run::Trial trial;
  bool passes = false;
};

/// The one definition of passing.
bool meets(const SearchContext &context, const Example &example, const run::Trial &trial);

/// These two are thread-safe.
run::Trial tryOn(SearchContext &context, const Case &subject, const Completion &completion);
CaseRun judgeCase(SearchContext &context, const Case &subject, const Completion &completion);
/// Notes in the case the holes that the run reached, and whether it passed.
void remember(Case &subject, const Completion &completion, const CaseRun &outcome);
/// Judges and remembers.
CaseRun runCase(SearchContext &context, Case &subject, const Completion &completion);

/// The first case that the completion fails in a real run, if any.
Case *firstFailure(SearchContext &context, const Cases &cases, const Completion &completion);

Cases casesReaching(const Cases &cases, unsigned hole);

/// Orders cases by how little they ask of a search.
void sortEasiestFirst(Cases &cases);

} // namespace yf::judge
