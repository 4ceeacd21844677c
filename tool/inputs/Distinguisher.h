// Searches for a short real input on which two variants of the program behave differently.
// Variants that are proved equal need no input. For the others it tries batches of generated
// inputs, ever deeper, and plants in them the arguments on which the terms are known to part.
#pragma once

#include "inputs/Difference.h"
#include "inputs/Generator.h"
#include "inputs/Witness.h"
#include "judge/Solution.h"

namespace yf::inputs {

class Distinguisher {
public:
  /// The inputs that are tried for `base` serve every comparison with it. Their number grows with
  /// `effort`.
  Distinguisher(const TestProgram &subject, Generator &generator, Completion base, unsigned effort)
      : subject(subject), generator(generator), base(std::move(base)), effort(effort),
        solver(subject.job, {}) {}

  /// The witness starts with the base's outcome. The other variant differs only in these rules.
  std::optional<Witness> find(const Completion &other, const std::vector<int> &rules);
  /// Reports the alternatives that have a witness, at most one for each hole.
  void findRivals(const std::vector<judge::Alternative> &alternatives,
                  const std::function<void(const judge::Alternative &, const Witness &)> &found);

  /// Whether some input that reduces these rules has run to an end, so that finding no witness for
  /// them says something.
  bool hasTried(const std::vector<int> &rules) const;

  /// Inputs that are of no use as witnesses.
  std::function<bool(const Stimulus &)> isExcluded = [](const Stimulus &) { return false; };

private:
  using Differences = std::map<unsigned, Difference>; ///< The rare ones, by hole.

  std::optional<Differences> differencesFrom(const Completion &other);
  std::optional<Witness> search(const Completion &other, const std::vector<int> &rules,
                                const Differences &differences);
  std::optional<Witness> plant(const std::vector<Sample> &samples, const Differences &differences,
                               const Completion &other);
  bool mayDiffer(const run::Trial &trial, const Completion &other) const;
  std::optional<Witness> compare(const Stimulus &input, const run::Trial &trial,
                                 const Completion &other);
  Witness shorten(const Sample &sample, Witness witness, const Completion &other);

  const TestProgram &subject;
  Generator &generator;
  const Completion base;
  const unsigned effort;
  smt::Solver solver;
  /// By rules and landmarks, a batch for each step of the search.
  std::map<std::pair<std::vector<int>, std::vector<int64_t>>, std::vector<std::vector<Sample>>>
      batches;
};

/// The warning for an alternative that the witness tells from the solution.
Diagnostic describeRival(const Sketch &sketch, const Completion &solution,
                         const judge::Alternative &rival, const Witness &witness);

} // namespace yf::inputs
