// Fills the slots of given shapes: an engine proposes terms from the models of a few examples, a
// real run of every example confirms them, and an example that fails joins the few. The models are
// kept from one call to the next, so a later stage lifts no example again.
#pragma once

#include "judge/Group.h"
#include "numeric/Effort.h"
#include "solve/JointSearch.h"
#include "sygus/Solver.h"

namespace yf {

class ShapeSearch {
public:
  ShapeSearch(SearchContext &context, Group &group, Unknowns unknowns);

  std::optional<Finding> enumerate(const Effort &effort);
  /// For any shape, after `enumerate` has failed or, with `--engine cvc5`, in its place. `problem`
  /// is set, with a note for the user, if the solver is missing or broken.
  std::optional<Finding> solve(Solver &solver, unsigned stage, SolverAnswer &problem);
  /// The models of the active cases.
  std::vector<Model *> activeModels();
  bool isLifted();

  unsigned searchedCost = 0;

private:
  JointResult search(const Effort &effort);
  void activateMore(bool mayLean);
  JointResult glanceByRuns();
  JointResult auditLifting();
  Completion named(const Terms &slots);
  /// Null if the terms meet every example. Otherwise whether the failure taught anything.
  std::optional<bool> learnFromFailure(const Completion &completion);
  void addNeighbours(const Terms &slots, Finding &answer);
  bool usesSlack(const Terms &slots);

  SearchContext &context;
  Group &group;
  Unknowns unknowns;
  ModelSettings settings;
  bool isAudited = false;
  bool isBeyondSolver = false; ///< It has ruled out all that it was asked about.
  std::map<const Case *, std::unique_ptr<Model>> models;
};

} // namespace yf
