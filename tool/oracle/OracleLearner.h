// Keeps a solution in step with an oracle's answers. The synthesizer holds only the small answers
// and those that refuted a solution; the others are tests.
#pragma once

#include "oracle/Explorer.h"
#include "oracle/Interview.h"

namespace yf::oracle {

class OracleLearner {
public:
  OracleLearner(const inputs::TestProgram &subject, inputs::Generator &generator,
                Interview &interview, Oracle &oracle, std::vector<Example> given,
                judge::SynthOptions options);

  enum class Use { Teach, Test };
  /// Asks the questions, and then finds a solution that meets every answer without a flaw.
  /// Returns whether the last one did not.
  bool study(const std::vector<inputs::Sentence> &questions, Use use);

  const Completion &variant() const { return current; }
  std::vector<judge::Alternative> alternatives();
  /// Whether the hole's term has met an answer that it was not made for.
  bool isConfirmed(unsigned hole) const { return confirmed.count(hole) != 0; }
  /// The given examples, and the answers that the synthesizer holds.
  std::vector<Example> heldExamples() const;
  /// Ends the learner's work.
  FillResult finish();

private:
  /// What is known of the answer with the same index.
  struct Mark {
    bool isHeld = false;
    bool isJudged = false; ///< By the present terms of the holes below.
    bool isMet = false;
    std::set<unsigned> holes;
  };

  void judge();
  void judge(Answer &answer, Mark &mark) const;
  std::vector<size_t> pickRefutations();
  size_t shorten(size_t index);
  void solveWith(const std::vector<size_t> &indices);
  bool recover(const Failure &failure, const std::vector<size_t> &added);
  void restart();
  void adopt(judge::Solution next);

  const inputs::TestProgram &subject;
  inputs::Generator &generator;
  Interview &interview;
  Oracle &oracle;
  const std::vector<Example> given;
  judge::SynthOptions options;
  std::unique_ptr<fill::Synthesizer> synthesizer;
  std::optional<judge::Solution> solution;
  Completion current;
  std::vector<Mark> marks;
  std::set<unsigned> confirmed;
  unsigned refutations = 0;
  bool isCautious = false; ///< Then it takes on one answer at a time, the tamest first.
};

} // namespace yf::oracle
