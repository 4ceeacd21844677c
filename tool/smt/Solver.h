// cvc5, run as a child process. No other folder knows the solver. It takes two kinds of question,
// both made of terms with C's meaning: a Query asks for functions, and becomes SyGuS-IF; a Problem
// asks for numbers, and becomes SMT-LIB for a process that stays alive. Work is bounded in the
// solver's resource units, so answers do not depend on load, and our own evaluator checks each.
#pragma once

#include "code/Space.h"
#include "support/Job.h"

namespace yf::smt {

class Session;
class Theory;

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

/// Find a value for each variable, likewise.
struct Problem {
  std::vector<const Type *> variables; ///< Input i of the constraints.
  Terms constraints;
  /// Only values about as wide as the constraints' numbers matter, which is far quicker.
  bool isNarrow = false;
};

struct SolverAnswer {
  /// GaveUp is undecided. Infeasible is the solver's word, which we cannot check.
  enum class Status { Solved, Infeasible, GaveUp, Unsupported, Broken };
  Status status = Status::GaveUp;
  Terms terms;         ///< For each unknown or variable, in its type.
  std::string problem; ///< Why it is Unsupported or Broken.
};

class Solver {
public:
  /// Saves each query in `queryDirectory`, unless that is empty.
  Solver(Job &job, std::string queryDirectory);
  Solver(Solver &&other) noexcept;
  ~Solver();

  /// Effort 0 gives up after a few tenths of a second, and each step allows several times more.
  /// A solver that is missing is Broken, and one that keeps being Broken is not asked again.
  SolverAnswer solve(const Query &query, unsigned effort);
  SolverAnswer satisfy(const Problem &problem, unsigned effort);

private:
  SolverAnswer guarded(const std::function<SolverAnswer()> &attempt);
  SolverAnswer synthesize(const Query &query, const Theory &theory, bool solvesConstants,
                          unsigned effort);
  SolverAnswer findValues(const Problem &problem, const Theory &theory, unsigned effort);
  void record(const std::string &script);

  Job &job;
  std::string queryDirectory;
  unsigned savedQueries = 0;
  std::unique_ptr<Session> session;
  std::string breakdown; ///< The last.
  unsigned breakdownsInARow = 0;
};

} // namespace yf::smt
