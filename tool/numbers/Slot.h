// A slot is one unknown number: a numeric hole, one field of a struct hole, or one argument of a
// call that a hole makes. It has a space of terms, and says how likely each is.
#pragma once

#include "numbers/Bank.h"
#include "numbers/Cost.h"
#include "numbers/Target.h"
#include "prior/Hints.h"

#include <map>

namespace yf::numbers {

/// A term and how unlikely it is. Four points of rank are one of cost.
struct RankedTerm {
  static constexpr unsigned rankPerCost = 4;
  static constexpr unsigned missedHint = 6;
  TermPtr term;
  unsigned cost = 0;
  unsigned plainRank = 0; ///< Its size, unused arguments and odd order.
  unsigned rank = 0;      ///< The same, and whether it follows the hints.

  bool operator<(const RankedTerm &other) const { return rank < other.rank; }
};
using RankedTerms = std::vector<RankedTerm>;

class Slot {
public:
  Slot(const Hole &hole, const prior::Hints &hints, std::shared_ptr<Bank> bank, bool isWholeHole,
       std::string field)
      : hole(hole), hints(hints), bank(std::move(bank)), isWholeHole(isWholeHole),
        field(std::move(field)) {}

  /// Tidies and ranks a term of the space. An argument that matters at none of the points, if
  /// there are any, counts as unused.
  RankedTerm rate(const TermPtr &term, unsigned cost, const Points &points = {}) const;
  /// The stored terms up to this cost, likeliest first.
  const RankedTerms &listed(unsigned cost);
  const Type *type() const { return bank->space.nonterminals[bank->space.start].type; }
  std::vector<Word> domain() const { return domainOf(type()); }
  /// The inputs that the space reads.
  Terms inputs() const;
  /// The type in which C would compute the result from those inputs that pass the test, and them in
  /// that type.
  std::pair<const Type *, Terms> inputsInOneType(bool (*isWanted)(const Type &)) const;

  const Hole &hole;
  const prior::Hints &hints;
  const std::shared_ptr<Bank> bank;
  std::optional<unsigned> updated; ///< The input that it is assigned to, if any.
  std::shared_ptr<Bank> coreBank;  ///< Null for a DSL.
  const bool isWholeHole;
  const std::string field; ///< Such as ".pos.x", if it is a field of the result.

private:
  unsigned usagePenalty(const Term &term, const Points &points) const;
  std::map<unsigned, RankedTerms> lists;
};

} // namespace yf::numbers
