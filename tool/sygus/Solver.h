// cvc5, run as a child process on SyGuS-IF text. No other folder knows the solver.
#pragma once

#include "support/Job.h"
#include "term/Space.h"

namespace yf {

struct UnknownFunction {
  std::string name;                     ///< For readers of a saved query; any text.
  std::vector<const Type *> parameters; ///< Input i of its space. Some may go unused.
  const Type *result = nullptr;
  Space space; ///< Productions that the solver cannot express are left out.
};

/// Find a term for each unknown so that every constraint is true and has no undefined behaviour.
struct Query {
  std::vector<UnknownFunction> unknowns;
  Terms constraints; ///< Truth values with no Input, whose parts may be shared many times.
};

struct SolverAnswer {
  enum class Status { Solved, Infeasible, GaveUp, Unsupported, Broken };
  Status status = Status::GaveUp;
  Terms terms;         ///< For each unknown, in its result type, and checked by our own evaluator.
  std::string problem; ///< Why it is Unsupported or Broken.
};

class Solver {
public:
  /// Saves each query in `queryDirectory`, unless that is empty.
  Solver(Job &job, std::string queryDirectory);

  /// Effort 0 gives up after about a tenth of a second, and each step allows several times more.
  /// It is counted in the solver's resource units, so the answer does not depend on load.
  /// Throws a Failure if cvc5 is not installed.
  SolverAnswer solve(const Query &query, unsigned effort);

private:
  Job &job;
  std::string queryDirectory;
  unsigned savedQueries = 0;
};

} // namespace yf
