// Rules as rows of symbols.
#pragma once

#include "rules/Samples.h"

namespace yf::rules {

bool isMidRule(const Symbol &symbol);
/// The rule in whose text a mid-rule action stands, or else the rule itself.
int hostOf(const Grammar &grammar, int rule);
/// The symbols that a rule is written with, which leaves out its mid-rule actions.
Sentence writtenSymbols(const Grammar &grammar, int rule);
/// As Grammar::describeRule, but with those alone. So it names one rule in all variants of a
/// grammar.
std::string nameOf(const Grammar &grammar, int lhs, const Sentence &rhs);
std::string nameOf(const Grammar &grammar, int rule);
std::optional<int> findRule(const Grammar &grammar, const std::string &name);

/// How many rules have it on their right side.
size_t countUses(const Grammar &grammar, int symbol);
/// Without types to say so, a symbol has a value unless it is quoted.
bool hasValue(const Grammar &grammar, int symbol);

/// How two rows of symbols differ: all that lies between their common start and their common end.
struct ChangedSpan {
  ChangedSpan(const Sentence &before, const Sentence &after);

  size_t start = 0, removed = 0, added = 0;
};

/// Gives the symbols of one variant of a grammar their numbers in another.
class Translation {
public:
  Translation(const Grammar &from, const Grammar &to);
  /// A token that the other lacks becomes the one that stands for all unknown tokens.
  Sentence operator()(Sentence symbols) const;
  Samples operator()(Samples samples) const;

private:
  std::vector<int> numbers;
};

constexpr int unknownToken = 2;

} // namespace yf::rules
