// Chooses the inputs that are worth an oracle's time: those that hand a hole arguments of a new
// kind and show its result, and that involve the fewest other holes.
#pragma once

#include "oracle/Interview.h"

namespace yf::oracle {

struct Quota {
  size_t questions = 1;
  unsigned ofAKind = 1;      ///< How many questions, earlier ones included, may be alike.
  bool allowsHidden = false; ///< Whether the hole's result need not show in the output.
};

class QuestionChooser {
public:
  QuestionChooser(const inputs::TestProgram &subject, const Interview &interview)
      : subject(subject), interview(interview), histories(subject.sketch.holes.size()) {}

  /// The samples must have been run with the variant.
  std::vector<inputs::Sentence> choose(unsigned hole, std::vector<inputs::Sample> samples,
                                       const Completion &variant, Quota quota);

  /// How many of the chosen questions have made a general call of the hole.
  unsigned generalCalls(unsigned hole) const { return histories[hole].generalCalls; }
  /// Whether the trial calls the hole with no number that is 0, 1 or equal to another. Each part of
  /// a term such as "a.v * b.d + a.d * b.v" counts only then.
  bool hasGeneralCall(unsigned hole, const run::Trial &trial) const;

private:
  struct History {
    std::map<std::string, unsigned> kinds;
    std::set<std::string> cases;
    unsigned generalCalls = 0;
  };

  const inputs::TestProgram &subject;
  const Interview &interview;
  std::vector<History> histories; ///< By hole.
};

} // namespace yf::oracle
