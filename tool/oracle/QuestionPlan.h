// The order in which an oracle is asked: inputs that isolate each hole, then inputs that vary its
// arguments, then those that tell rivals apart, and last fresh and deeper ones.
#pragma once

#include "oracle/OracleLearner.h"
#include "oracle/Questions.h"

namespace yf::explore {

class QuestionPlan {
public:
  QuestionPlan(const TestProgram &subject, Generator &generator, Interview &interview,
               OracleLearner &learner, bool isPerson)
      : subject(subject), generator(generator), interview(interview), learner(learner),
        chooser(subject, interview), isPerson(isPerson) {}

  /// Gives a warning for each rival that is left, and for each hole that no answer bears on.
  Diagnostics run();

private:
  // Each returns whether the solution was refuted.
  bool introduceHoles();
  bool vary(Depth depth);
  bool confirmTerms();
  bool settleRivals();
  bool test(Depth depth);

  std::vector<Sentence> firstQuestions(unsigned hole);
  std::vector<Sentence> questions(unsigned hole, Depth depth, std::optional<Style> style,
                                  Quota quota);
  std::vector<Sentence> generalQuestions(unsigned hole);
  void warnOfHiddenHoles();
  bool round();

  const TestProgram &subject;
  Generator &generator;
  Interview &interview;
  OracleLearner &learner;
  QuestionChooser chooser;
  const bool isPerson;
  std::map<unsigned, unsigned> introductions, confirmations; ///< Attempts, by hole.
  std::set<std::pair<unsigned, Depth>> varied;
  Diagnostics rivals;
};

} // namespace yf::explore
