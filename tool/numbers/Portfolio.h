// Finds the terms for one slot that meet given points, on demand, by every method at hand.
#pragma once

#include "numbers/BankFit.h"

namespace yf::numbers {

class Portfolio {
public:
  /// `evidence` is how many bits the examples say about the slot. It bounds the size of a term:
  /// one that takes more bits to write would fit any examples.
  Portfolio(Slot &slot, Points points, double evidence, const Effort &effort);

  /// Everything found on the way to this rank, likeliest first.
  const RankedTerms &upTo(unsigned rank, Budget &budget);
  /// The likeliest candidate, if there is one within reach.
  const RankedTerm *best(Budget &budget);
  size_t pointCount() const { return found.points.size(); }
  unsigned searchedCost() const {
    return std::max(fitter.searchedCost(), core ? core->searchedCost() : 0);
  }

  static constexpr unsigned maxCost = 48;

private:
  void limitIfOnePointIsOdd();
  void searchDeeper(unsigned cost, Budget &budget);
  bool offerGuess(const TermPtr &term, unsigned cost);
  void trySchemas(unsigned operators, Budget &budget);

  Slot &slot;
  Candidates found;
  BankFit fitter;
  std::optional<BankFit> core;
  const Effort effort;
  double evidence;
  unsigned costLimit;
  unsigned guessLimit;

  unsigned schemaOperators = 0; ///< Schemas up to this size have been tried.
  bool triedLinear;
  bool isCoreSpent = false;
  bool dispatches; ///< Some input holds the signs of operators.
  bool triedConditionals;
};

/// A guessed point may mislead, as when the program reduces a fraction before it prints it, so
/// parts of the points are fitted too.
RankedTerms fitGuesses(const Job &job, Slot &slot, const Points &points, double evidence,
                       const Effort &effort);

} // namespace yf::numbers
