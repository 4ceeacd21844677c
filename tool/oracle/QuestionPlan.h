// The order in which an oracle is asked: inputs that isolate each hole, then inputs that vary its
// arguments, then those that tell rivals apart, and last fresh and deeper ones.
#pragma once

#include "oracle/OracleLearner.h"
#include "oracle/Questions.h"

namespace yf::oracle {

class QuestionPlan {
public:
  QuestionPlan(const inputs::TestProgram &subject, inputs::Generator &generator,
               Interview &interview, OracleLearner &learner, bool isPerson)
      : subject(subject), generator(generator), interview(interview), learner(learner),
        chooser(subject, interview), isPerson(isPerson) {}

  /// Gives a warning for each rival that is left, and for each hole that no answer bears on.
  Diagnostics run();

private:
  // Each returns whether the solution was refuted.
  bool introduceHoles();
  bool vary(inputs::Depth depth);
  bool confirmTerms();
  bool settleRivals();
  bool test(inputs::Depth depth);

  std::vector<inputs::Sentence> firstQuestions(unsigned hole);
  std::vector<inputs::Sentence> questions(unsigned hole, inputs::Depth depth,
                                          std::optional<inputs::Style> style, Quota quota);
  std::vector<inputs::Sentence> generalQuestions(unsigned hole);
  void warnOfHiddenHoles();
  bool round();

  const inputs::TestProgram &subject;
  inputs::Generator &generator;
  Interview &interview;
  OracleLearner &learner;
  QuestionChooser chooser;
  const bool isPerson;
  std::map<unsigned, unsigned> introductions, confirmations; ///< Attempts, by hole.
  std::set<std::pair<unsigned, inputs::Depth>> varied;
  Diagnostics rivals;
};

} // namespace yf::oracle
