// Judges terms by running the program. Terms that give the same answers at the same calls behave
// the same, so the calls and answers tried are kept as a tree, and one run settles many terms.
#pragma once

#include "numbers/Shape.h"

namespace yf::numbers {

class RunModel {
public:
  RunModel(judge::SearchContext &context, const Unknowns &unknowns, judge::Case &subject,
           unsigned &runsLeft)
      : context(context), unknowns(unknowns), subject(subject), runsLeft(runsLeft) {}

  /// Also false if it would take a run and none is left.
  bool passes(const Terms &slots);
  /// Where the example makes one call, results for its slots that were seen to meet it.
  std::vector<std::pair<unsigned, Point>> guesses(const Terms &slots);

private:
  struct Node {
    std::optional<bool> passes;   ///< At the end of a run.
    std::optional<unsigned> hole; ///< Or the next call.
    std::vector<Word> inputs;
    std::map<std::vector<Word>, Node> byResults;
  };
  std::optional<std::vector<Word>> resultsAt(const Node &node, const Terms &slots) const;
  void guessOnce();

  judge::SearchContext &context;
  const Unknowns &unknowns;
  judge::Case &subject;
  unsigned &runsLeft;
  Node root;
  bool areProportional = false; ///< Any multiple of the guessed results will do, as in a fraction.
  std::optional<std::vector<std::pair<unsigned, Point>>> guessed;
};

} // namespace yf::numbers
