// Finds the terms that meet given points. It meets the bank in the middle: with one operand taken
// from the bank, inverting the top operator says what the other must be, and that is looked up,
// solved for as a constant, or split again.
#pragma once

#include "numbers/Candidates.h"
#include "numbers/Effort.h"

namespace yf::numbers {

class BankFit {
public:
  /// Uses the first few points to search and all of them to check.
  BankFit(Candidates &found, Bank &bank, unsigned bankDepth);

  /// Searches on up to this cost, as far as the budget goes.
  void searchUpTo(unsigned cost, Budget &budget);
  /// The highest cost that was searched in full.
  unsigned searchedCost() const { return searched; }

private:
  using Targets = std::array<Target, Candidates::maxKeys>;
  /// Entries by their value at the first key point.
  using Index = std::vector<std::pair<double, uint32_t>>;
  /// A rule of which one operand is still sought.
  struct Frame {
    const Bank::Rule *rule;
    unsigned side;
    uint32_t other;
  };

  void fit(unsigned head, const Targets &targets, unsigned cost);
  void lookUp(unsigned head, const Targets &targets, unsigned cost);
  void solveConstant(unsigned head, const Targets &targets, unsigned cost);
  void peelUnary(const Bank::Rule &rule, const Targets &targets, unsigned cost);
  void peelBinary(const Bank::Rule &rule, unsigned side, const Targets &targets, unsigned cost);
  void tryAll(const Bank::Rule &rule, const Targets &targets, unsigned cost);
  uint64_t countTuples(const std::vector<unsigned> &heads, size_t first, unsigned cost) const;
  const Index &indexOf(unsigned head, unsigned cost);
  bool isLookUpOnly(unsigned cost, size_t openFrames) const;
  void emit(TermPtr term);

  Candidates &found;
  Bank &bank;
  size_t keyCount;
  unsigned bankDepth;
  unsigned depth = 0;
  unsigned searched = 0;
  Budget *budget = nullptr;
  std::vector<std::vector<Word>> frames; ///< For each key point, as Bank::apply wants it.
  std::vector<std::vector<Word>> values; ///< For each key point, each entry's value.
  std::map<std::pair<unsigned, unsigned>, Index> indexes; ///< By nonterminal and cost.
  std::vector<Frame> open;
};

} // namespace yf::numbers
