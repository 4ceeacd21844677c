// Proposes terms for one hole that only runs can judge, likeliest first.
#pragma once

#include "search/CallSpace.h"
#include "search/TermLister.h"

#include <deque>

namespace yf {

struct Proposal {
  TermTreePtr derivation;
  unsigned rank = 0; ///< Four points for each of cost, and more for unused or repeated arguments.
};
using Proposals = std::vector<Proposal>;

class TermProposer {
public:
  /// `filled` holds the other holes' terms, which show the grammar's habits.
  TermProposer(const Sketch &sketch, unsigned hole, const Hints &hints, const Completion &filled,
               const Cases &cases, CallSpaceOptions options = {});

  /// The n-th of all terms; null past the last.
  const Proposal *at(size_t n);
  /// Puts a term ahead of all those not yet asked for, if the space has it.
  void prefer(const TermPtr &term);
  std::optional<Proposal> rate(const TermPtr &term) const;
  Proposals rate(const Terms &terms) const;
  /// Small changes to a term, likeliest first.
  Proposals neighbours(const Proposal &proposal);

private:
  Proposal rate(TermTreePtr derivation) const;

  const Hole &hole;
  TermLister lister;
  std::deque<Proposal> listed;
  Proposals waiting; ///< Likeliest last.
  unsigned listedCost = 0;
};

/// Terms in the manner of the filled holes that have the same signature as this one.
Terms imitateSiblings(const Sketch &sketch, unsigned hole, const Completion &filled);

} // namespace yf
