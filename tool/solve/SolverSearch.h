// Poses the slots and the lifted examples to cvc5.
#pragma once

#include "lift/Model.h"
#include "sygus/Solver.h"

namespace yf {

/// The queries of one stage, from a small space to the whole. `isAlone` says that no enumerator has
/// been through the small ones.
SolverAnswer searchWithSolver(Solver &solver, const Unknowns &unknowns,
                              const std::vector<Model *> &models, unsigned stage, bool isAlone);

} // namespace yf
