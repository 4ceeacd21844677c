// How an answer behaves on inputs near the examples. No oracle is needed to see that it crashes,
// leaks, reads memory that it has not set, or lets through what the program used to refuse.
#pragma once

#include "inputs/Generator.h"

namespace yf::inputs {

struct Misconduct {
  float cost = 0; ///< In nats: how seldom right code does this.
  Stimulus input;
  std::string what; ///< "crashes", to follow "this code".
  /// A note if no output shows it, so that no example can settle it. None if it is excusable.
  std::optional<Severity> severity = Severity::Warning;
};

class ConductJudge {
public:
  ConductJudge(const TestProgram &subject, Generator &generator)
      : subject(subject), generator(generator) {}

  /// The worst that the hole's term does, and that the program does not do without it.
  std::optional<Misconduct> examine(const Completion &terms, unsigned hole);
  /// For a repair, a note on the other inputs that it changes; none if it changes none.
  std::optional<Diagnostic> describeChanges(const Completion &terms, unsigned hole);

private:
  /// At most so many inputs that parse and reduce one of the rules, shortest first.
  std::vector<Sample> sampleRules(const std::vector<int> &rules, size_t wanted,
                                  const Completion &terms);
  /// With their runs under the present code, or else under the first terms that were examined.
  const std::vector<Sample> &inputsNear(const Completion &terms, unsigned hole);
  bool isUsualFault(const Completion &terms, const ProcessResult &fault);
  bool dependsOnHeap(const Completion &terms, const Stimulus &input) const;
  ProcessResult runForReal(const Completion &terms, const Stimulus &input) const;
  bool isTidyWithout(const Completion &terms, unsigned hole, const Stimulus &input);
  bool examplesLiftACheck(const Completion &terms, unsigned hole);

  const TestProgram &subject;
  Generator &generator;
  std::map<unsigned, std::vector<Sample>> near;
  std::optional<bool> areOtherRulesTidy;
  std::optional<std::set<int>> usualFaults; ///< By the status that they end with.
  std::map<std::pair<unsigned, const Term *>, std::pair<TermPtr, std::optional<Misconduct>>> known;
};

} // namespace yf::inputs
