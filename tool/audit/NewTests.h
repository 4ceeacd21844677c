// Hunts for inputs that close the gaps of a test suite, and makes short tests of them.
#pragma once

#include "audit/Crashes.h"
#include "audit/Mutants.h"
#include "audit/Regroupings.h"
#include "inputs/Sweep.h"

namespace yf::audit {

struct NewTest {
  inputs::Sentence sentence;
  Example example; ///< With what the program does today.
  // What it pins: some mutants, or else a grouping or a rule.
  Mutants mutants;
  std::optional<inputs::RulePair> pair;
  std::optional<int> rule;
};

class TestHunter {
public:
  TestHunter(const inputs::TestProgram &subject, inputs::Generator &generator, MutantJudge &judge)
      : crashes(subject, generator), subject(subject), generator(generator), judge(judge),
        sweep(subject, generator) {}

  /// Time may run out in any of these, and what they have found until then stays.
  void sweepGrammar();
  void huntMutants(const Mutants &survivors);
  void shorten();
  /// Returns the pair that a new test shows, if it has found one.
  std::optional<inputs::RulePair> huntRegrouping(RegroupingJudge &slipJudge);
  /// Adds a test for each of these rules that the others do not reduce, or only before an error.
  void coverRules(const std::vector<int> &rules);

  std::deque<NewTest> tests;
  Crashes crashes;

private:
  std::vector<inputs::Sample> explore(const std::vector<int> &rules);
  std::optional<Example> steadyAnswer(const inputs::Sample &sample) const;
  Example answerOf(const Stimulus &input, const run::Trial &trial) const;
  bool isHopeful(const Mutant &mutant);
  void tryOn(const inputs::Sample &sample, const Mutants &survivors);
  void shorten(NewTest &test, unsigned attempts);

  const inputs::TestProgram &subject;
  inputs::Generator &generator;
  MutantJudge &judge;
  inputs::Sweep sweep;
  std::vector<inputs::Sample> swept;      ///< Not tried on the mutants yet.
  std::map<int, inputs::Sample> shortest; ///< The best input that reduces each rule.
  std::map<const Mutant *, unsigned> survivedTests;
  size_t inputCount = 0;
};

} // namespace yf::audit
