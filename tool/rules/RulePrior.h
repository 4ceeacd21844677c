// How likely a new alternative is, judged by the grammar's own.
//
// Each symbol is predicted from those before it and from the left side, in contexts that go from
// the whole grammar to the alternatives that start alike, with Witten and Bell's smoothing. An
// alternative may also be a sibling with one part changed.
#pragma once

#include "rules/Symbols.h"

#include <llvm/ADT/DenseMap.h>

#include <array>
#include <set>

namespace yf::rules {

class RulePrior {
public:
  /// Stands for the end of an alternative.
  static constexpr int end = -1;

  explicit RulePrior(const Grammar &grammar);

  /// All are in nats.
  float costOfLhs(int lhs) const;
  float costOfNext(int lhs, const Sentence &before, int symbol) const;
  float costOf(int lhs, const Sentence &rhs) const;

  /// The alternative of that left side which is most like these symbols.
  int nearestSibling(int lhs, const Sentence &rhs) const;

private:
  enum Kind { End, Self, Nonterminal, Token, kindCount };
  struct Counts {
    llvm::SmallDenseMap<int, unsigned, 4> each;
    unsigned total = 0;
  };
  /// Least telling first.
  using Contexts = std::array<uint64_t, 7>;

  /// With those among the symbols themselves, but for the skipped ones and what lies below those.
  std::set<int> nonterminalsBelow(Sentence open, const std::set<int> &skipped) const;
  Kind kindOf(int lhs, int symbol) const;
  Contexts contextsOf(int lhs, const Sentence &before) const;
  float predict(const Contexts &contexts, uint64_t question, int answer, float chance) const;
  float costOfChange(int lhs, const Sentence &sibling, const Sentence &rhs) const;
  bool hasUnmatchedBracket(const Sentence &rhs) const;

  const Grammar &grammar;
  std::vector<std::vector<int>> rulesOf;
  std::set<int> reachable;    ///< From the start symbol.
  std::vector<bool> isIdle;   ///< By symbol: no rule of another symbol has it.
  std::vector<unsigned> uses; ///< By symbol, how often the rules have it.
  std::array<unsigned, kindCount> symbolCount{}, idleCount{};
  llvm::DenseMap<uint64_t, Counts> counts;
};

} // namespace yf::rules
