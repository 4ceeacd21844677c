// Plausible slips in the user's own actions, and the runs that show which of them an input notices.
#pragma once

#include "inputs/TestProgram.h"
#include "search/CodeSpace.h"

namespace yf::audit {

struct Mutant {
  unsigned hole = 0;
  TermPtr term;           ///< The whole action, with the slip.
  unsigned survived = 0;  ///< Inputs that have reduced its rule, and not noticed it.
  bool isNoticed = false; ///< By one of the user's tests.
  bool isShown = false;   ///< By a generated input.
};
using Mutants = std::vector<Mutant *>;

/// About so many for a hole that is a whole action: one change of each part before a second of any.
/// None is only another spelling of the action.
std::vector<Mutant> listMutants(search::CodeSpace &code, unsigned hole, size_t wanted);

struct Slip {
  Range range;      ///< Of the code that it changes.
  std::string code; ///< That code, on one line.
  std::string next; ///< What stands in its place; empty if it is dropped.
};
Slip describeMutant(const Sketch &sketch, const Mutant &mutant);

/// Most mutants that have survived a few inputs survive the next too. So those of different actions
/// run together, and only a group that fails is split.
class MutantJudge {
public:
  explicit MutantJudge(const inputs::TestProgram &subject) : subject(subject) {}

  /// Those that make the program fail the example. Mutants that find no room in so many groups are
  /// left untried, the last first.
  Mutants findNoticed(const Example &example, const Mutants &mutants, bool exact = false,
                      size_t mostGroups = SIZE_MAX);
  /// Thread-safe.
  bool fails(const Example &example, llvm::ArrayRef<Mutant *> group, bool exact = false);

  std::atomic<size_t> runs{0};

private:
  void bisect(const Example &example, llvm::ArrayRef<Mutant *> failing, bool exact, Mutants &found);

  const inputs::TestProgram &subject;
};

} // namespace yf::audit
