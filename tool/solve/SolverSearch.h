// Poses the slots and the examples to cvc5. It is quick on one small unknown and slow on several,
// so slots are asked for one at a time, those with the most points first, and together only if that
// fails. An example that is not lifted gives no formula; it rules out each answer that it fails.
#pragma once

#include "lift/Model.h"
#include "solve/SolverSchemas.h"
#include "solve/SolverSpace.h"

namespace yf::solve {

class SolverSearch {
public:
  /// `isAlone` says that no enumerator has been through the small terms, or may help.
  SolverSearch(judge::SearchContext &context, sygus::Solver &solver, const lift::Unknowns &unknowns,
               std::vector<lift::Model *> models, unsigned effort, bool isAlone);

  /// A term for each slot, which the models accept.
  sygus::SolverAnswer run();

  bool hasGivenUp = false;  ///< Some query was left undecided, so more effort may help.
  bool hasAnswered = false; ///< Some term came from the solver.

private:
  using Slots = std::vector<unsigned>;

  bool examine(const Terms &trial, std::vector<lift::Need> &needs);
  bool fillInTurn();
  bool fillFromBank(unsigned slot, const std::vector<lift::Need> &needs);
  bool fill(const Slots &slots);
  Terms gatherConstraints(const Slots &slots);
  Terms pose(const Terms &constraints, const Slots &slots, const Terms &standIns) const;
  bool trySpaces(const Slots &slots, Breadth breadth);
  bool trySchemas(const Slots &slots, const std::vector<SolverSchema> &schemas);
  bool note(const sygus::SolverAnswer &answer);
  bool adopt(const Slots &slots, const Terms &found, bool isSchema);
  bool isPlausible(unsigned slot, Terms trial);

  judge::SearchContext &context;
  sygus::Solver &solver;
  const lift::Unknowns &unknowns;
  const std::vector<lift::Model *> models;
  const unsigned effort;
  const bool isAlone;
  Terms terms;       ///< Null for the slots that are open.
  Terms refutations; ///< Constraints that rule out the answers that have failed.
  sygus::SolverAnswer trouble;
};

} // namespace yf::solve
