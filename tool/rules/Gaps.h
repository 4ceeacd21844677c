// Finds the alternatives with which the rules would derive the sentences that they do not.
//
// A missing alternative starts where the parser expects its left side, and its symbols are tokens
// and phrases of the sentence. A beam search lists those that get a parse past the syntax error.
// Each is then scored by its prior and by how likely it makes the sentences.
#pragma once

#include "rules/Earley.h"
#include "rules/RulePrior.h"

namespace yf::rules {

struct Alternative {
  int lhs = 0;
  Sentence rhs;
  float cost = 0; ///< In nats.
  /// The rules that derive nothing which it does not, so that it can take the place of one.
  std::vector<int> covered;
};

/// Likeliest first. The grammar must have a symbol for each token of the samples.
std::vector<Alternative> findMissingAlternatives(Job &job, const LrGrammar &parser,
                                                 const Samples &samples);

} // namespace yf::rules
