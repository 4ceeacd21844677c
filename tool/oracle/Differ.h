// Compares the program with an oracle, input by input, and keeps the inputs on which they differ.
#pragma once

#include "oracle/Interview.h"

namespace yf::oracle {

/// An input that the oracle has answered.
struct Compared {
  inputs::Sample sample; ///< Only one that differs keeps its tree and its output.
  Answer *answer = nullptr;
  std::set<int> rules; ///< That our program reduces.
  bool differs = false;

  const Stimulus &input() const { return sample.input; }
};

class Differ {
public:
  /// Another version of the same program `isKin`. It must then agree in every digit and in what it
  /// refuses, whereas another implementation has its own overflow, rounding and syntax errors.
  Differ(const inputs::TestProgram &subject, inputs::Generator &generator, Oracle &oracle,
         bool isKin)
      : subject(subject), generator(generator), oracle(oracle), isKin(isKin),
        interview(subject.job, {}) {}

  /// The samples must have been run with the variant.
  void compare(std::vector<inputs::Sample> samples);
  /// Takes another variant, and judges those inputs again that reduce one of the rules.
  void turnTo(Completion other, const std::vector<int> &rules);

  bool differs(const Answer &answer, const ProcessResult &ours) const;
  /// Those that differ, the shortest first.
  std::vector<Compared *> differing();
  /// Whether both programs do the same again. If not, it no longer counts as differing.
  bool confirm(Compared &compared);
  /// A shorter input that differs in the same way, or else this one.
  /// The tree is read by `reader`, in whose grammar the input parses.
  Compared &shrink(Compared &compared, std::optional<inputs::Phrase> tree,
                   const inputs::Generator &reader, unsigned attempts);
  /// The shortest of the answers that another build of the grammar fails.
  std::vector<Example> findFailures(build::Executable &program, size_t most);
  /// The share of the inputs which reduce the rule that differ.
  float blameOf(int rule) const;
  /// What the oracle could not answer, or not steadily.
  Diagnostics describeLosses() const { return interview.describeLosses(); }
  bool isOver() const { return interview.isOver(); }

  const inputs::TestProgram &subject;
  inputs::Generator &generator;
  Oracle &oracle;
  const bool isKin;
  std::deque<Compared> all;

private:
  void judge(Compared &compared);
  void checkSteadiness(Answer &answer);

  Interview interview;
  Completion variant;
  size_t runaways = 0;
};

} // namespace yf::oracle
