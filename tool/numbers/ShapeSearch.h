// Fills the slots of given shapes: an engine proposes terms from the models of a few examples, a
// real run of every example confirms them, and an example that fails joins the few. The models are
// kept from one call to the next, so a later stage lifts no example again.
#pragma once

#include "judge/Group.h"
#include "numbers/JointSearch.h"
#include "numbers/SolverSearch.h"

namespace yf::numbers {

class ShapeSearch {
public:
  ShapeSearch(judge::SearchContext &context, judge::Group &group, Unknowns unknowns);

  std::optional<judge::Finding> enumerate(const Effort &effort);
  /// For any shape, after `enumerate` has failed or, with `--engine cvc5`, in its place. `problem`
  /// is set, with a note for the user, if the solver is missing or broken.
  std::optional<judge::Finding> solve(smt::Solver &solver, unsigned stage,
                                      smt::SolverAnswer &problem);
  bool isLifted() { return areLifted(activeModels()); }

  unsigned searchedCost = 0;

private:
  /// The models of the active cases.
  Models activeModels();
  JointResult search(const Effort &effort);
  void activateMore(bool mayLean);
  JointResult glanceByRuns();
  JointResult auditLifting();
  Completion named(const Terms &slots);
  /// `Refuted` has taught the models something, and `Stuck` has not.
  enum class Verdict { Confirmed, Refuted, Stuck };
  Verdict confirm(const Completion &completion);
  void addNeighbours(const Terms &slots, judge::Finding &answer);
  bool usesSlack(const Terms &slots);

  judge::SearchContext &context;
  judge::Group &group;
  Unknowns unknowns;
  ModelSettings settings;
  bool isAudited = false;
  SolverTurn turn;
  bool isBeyondSolver = false; ///< It has ruled out all that it was asked about.
  std::map<const judge::Case *, std::unique_ptr<Model>> models;
};

} // namespace yf::numbers
