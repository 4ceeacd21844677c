// Poses the slots and the examples to cvc5. It is quick on one small unknown and slow on several,
// so slots are asked for one at a time, those with the most points first, and together only if that
// fails. An example that is not lifted gives no formula; it rules out each answer that it fails.
#pragma once

#include "numbers/Constraints.h"
#include "numbers/SolverSchemas.h"
#include "numbers/SolverSpace.h"

#include <limits>

namespace yf::numbers {

/// How far the solver has got. A query that it leaves undecided takes all the work that it is
/// allowed, so after a few of those the enumerator has its next turn.
struct SolverTurn {
  unsigned effort = 0;
  int workLeft = std::numeric_limits<int>::max(); ///< In undecided queries of the least effort.
  /// The schemas that it has failed on with this effort, and whether that was for lack of it.
  std::map<uint64_t, bool> failures;
};

class SolverSearch {
public:
  /// `isAlone` says that no enumerator has been through the small terms, or may help.
  SolverSearch(judge::SearchContext &context, smt::Solver &solver, const Unknowns &unknowns,
               Models models, SolverTurn &turn, bool isAlone);

  /// A term for each slot, which the models accept.
  smt::SolverAnswer run();

  bool hasGivenUp = false;  ///< Some query was left undecided, so more effort may help.
  bool hasAnswered = false; ///< Some term came from the solver.

private:
  using Slots = std::vector<unsigned>;

  bool fillInTurn();
  bool fillFromBank(unsigned slot, const Needs &needs);
  bool fill(const Slots &slots);
  Terms gatherConstraints(const Slots &slots);
  Terms pose(const Slots &slots, CallReplacer standIn);
  bool trySpaces(const Slots &slots, Breadth breadth);
  bool trySchemas(const Slots &slots, const std::vector<SolverSchema> &schemas);
  bool trySchemasOnce(const Slots &slots, const std::vector<SolverSchema> &schemas, size_t index);
  bool isSolved(const smt::SolverAnswer &answer);
  bool adopt(const Slots &slots, const Terms &found, bool isSchema);
  bool isPlausible(unsigned slot, Terms trial);

  judge::SearchContext &context;
  smt::Solver &solver;
  const Unknowns &unknowns;
  const Models models;
  SolverTurn &turn;
  const unsigned effort;
  const bool isAlone;
  Terms terms;       ///< Null for the slots that are open.
  Terms refutations; ///< Constraints that rule out the answers that have failed.
  smt::SolverAnswer trouble;
};

} // namespace yf::numbers
