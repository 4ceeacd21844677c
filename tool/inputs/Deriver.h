// Random derivations that use a given rule, and are as small as the caller wishes.
#pragma once

#include "inputs/Phrase.h"
#include "support/Random.h"

#include <map>
#include <set>

namespace yf::inputs {

/// How much more than the least a derivation may cost. A token costs 2.
struct Allowance {
  int operands = 0; ///< Below the rule.
  int context = 0;  ///< Around it.
};

class Deriver {
public:
  /// Rules with holes count as dearer, so that a small sentence holds few of them.
  explicit Deriver(const Grammar &grammar);

  /// Gives a ready phrase of a symbol, or none to have it derived.
  using Supplier = std::function<std::optional<Phrase>(int symbol)>;

  /// Leaves the token out of all later derivations.
  void ban(int token);
  bool bans(int token) const { return banned.count(token) != 0; }
  bool reaches(int rule);
  /// A whole sentence. The rule must be reachable.
  Phrase sentence(int rule, Allowance allowance, Random &random);

  /// Whether each symbol of the rule has a phrase. `error` has one too, here: a stray token.
  bool canGrow(int rule) const;
  /// The rule alone, with its operands.
  Phrase grow(int rule, int allowance, Random &random, const Supplier &supply);
  std::optional<Phrase> derive(int symbol, int allowance, Random &random, const Supplier &supply);
  /// A phrase of the symbol that holds the core. The symbol must be one of those above it.
  Phrase embed(int symbol, Phrase core, int allowance, Random &random, const Supplier &supply);
  /// Each with the least cost of what it holds around this symbol, the nearest first.
  std::vector<std::pair<int, int>> symbolsAbove(int symbol);

private:
  struct Step {
    int rule = 0;
    size_t position = 0;
  };

  void computeCosts();
  /// For each symbol, the least cost of what a phrase of it holds around a `target`.
  const std::vector<int> &distancesTo(int target);
  int costOf(Step step, const std::vector<int> &distances) const;
  /// These spend from the allowance, and leave in it what they did not use.
  Phrase expand(int symbol, int &allowance, Random &random, const Supplier &supply);
  Phrase build(int rule, int &allowance, Random &random, const Supplier &supply,
               std::optional<size_t> skipped = {});
  int pickRule(int symbol, int allowance, Random &random) const;
  void protectOperands(Phrase &phrase) const;

  const Grammar &grammar;
  std::vector<std::vector<int>> rulesOf; ///< By left-hand side.
  std::vector<std::vector<Step>> usesOf; ///< By symbol.
  std::vector<int> ownCosts;             ///< By rule, without its symbols.
  std::set<int> banned;
  std::vector<int> symbolCosts, ruleCosts; ///< Of the cheapest phrase.
  std::map<int, std::vector<int>> distances;
};

} // namespace yf::inputs
