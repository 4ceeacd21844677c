// What an oracle has been asked, and what became of each question.
#pragma once

#include "inputs/Generator.h"
#include "spec/Oracle.h"

#include <deque>

namespace yf::oracle {

struct Answer {
  /// Why an answer says nothing about the holes.
  enum class Flaw {
    None,
    Undefined, ///< The input overflows, or its output is floating-point noise.
    Unsteady,  ///< Asked again, it said something else.
    Rejected   ///< Only the oracle rejects the input, and no hole has a say in that.
  };
  Example example;
  std::optional<inputs::Phrase> tree;
  std::string errors; ///< What the oracle wrote to standard error.
  Flaw flaw = Flaw::None;
};

class Interview {
public:
  Interview(Job &job, const std::vector<Example> &given);

  /// Whether the input is that of a question or of a given example.
  bool knows(const Stimulus &input) const { return asked.count(inputs::keyOf(input)) != 0; }
  /// Asks those that are new, and adds to `answers`. Throws if a command answers nothing at all.
  void ask(Oracle &oracle, const std::vector<inputs::Sentence> &questions);
  /// Asks one of the answers again. Returns whether a person has changed it, or a command has shown
  /// it to be unsteady. Throws for a command that is never steady.
  bool confirm(Oracle &oracle, Answer &answer);
  /// Throws if the oracle disagrees with a given example.
  void confirmGiven(Oracle &oracle, const Example &example);
  /// Whether to stop asking: a person has ended the questions, or a command keeps hanging.
  bool isOver() const;
  /// The questions that got no answer, or one of no use.
  Diagnostics describeLosses() const;
  /// For an oracle of which nothing can be learnt.
  Failure failure() const;

  std::deque<Answer> answers;

private:
  struct Loss {
    size_t count = 0;
    Stimulus shortest;
    std::string description;

    void add(const Stimulus &input, const std::string &what);
  };

  void record(const inputs::Sentence &question, OracleAnswer reply);

  Job &job;
  std::set<std::string> asked;
  Loss crashes, hangs;
  size_t steadyCount = 0, unsteadyCount = 0;
  bool isFinished = false;
};

/// Has the oracle confined if one of the examples shows that it does not mind.
void confineLike(Oracle &oracle, const std::vector<Example> &given);

} // namespace yf::oracle
