// Finds a term for each hole such that the real program meets every example.
#pragma once

#include "judge/Solution.h"

namespace yf::fill {

/// The Failure for holes that no example reaches, so that a caller can suggest inputs.
class UnreachedHoles : public Failure {
public:
  UnreachedHoles(const Sketch &sketch, std::vector<unsigned> holes);
  std::vector<unsigned> holes; ///< diagnostics[i] is about holes[i].
};

class Synthesizer {
public:
  Synthesizer(Job &job, const Sketch &sketch, run::Program &program,
              const judge::SynthOptions &options);
  ~Synthesizer();

  /// Builds the program with the likeliest candidates. The first examples do so otherwise.
  void build();
  /// Traces the examples, unless their traces are given. Throws for one that does not parse or
  /// whose output is not repeatable.
  void addExamples(const std::vector<Example> &examples, std::vector<run::Trial> traces = {});
  /// Shortens each search for code.
  void giveUpAfter(size_t candidates);
  /// Throws a Failure that explains why there is no answer. A later call, with more examples,
  /// starts from this answer.
  judge::Solution solve();
  /// After a failure, the terms that meet the examples which need no others.
  const judge::Solution &partialSolution() const;
  /// For the last solution; likeliest first.
  std::vector<judge::Alternative> alternatives();
  /// Each example's loop-free program, for --trace.
  std::string describeTraces();
  /// The rules that each example reduces, in the order in which the examples were added.
  std::vector<std::vector<int>> reductions() const;

private:
  struct State;
  std::unique_ptr<State> state;
};

} // namespace yf::fill
