// A slot is one unknown number: a numeric hole, one field of a struct hole, or one argument of a
// call that a hole makes. A shape says how a hole's term is put together from its slots.
#pragma once

#include "numbers/Bank.h"
#include "numbers/NumberSpace.h"
#include "numbers/Target.h"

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
};
using RankedTerms = std::vector<RankedTerm>;

class Slot {
public:
  Slot(const Hole &hole, const prior::Hints &hints, std::shared_ptr<Bank> bank, bool isWholeHole,
       std::string field);

  /// Tidies and ranks a term of the space. An argument that matters at none of the points, if
  /// there are any, counts as unused.
  RankedTerm rate(const TermPtr &term, unsigned cost, const Points &points = {}) const;
  /// The stored terms up to this cost, likeliest first.
  const RankedTerms &listed(unsigned cost);
  const Type *type() const { return bank->space.nonterminals[bank->space.start].type; }
  /// Every value of a bool or an enum; nothing for other types.
  std::vector<Word> domain() const;
  /// The inputs that the space reads.
  Terms inputs() const;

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

struct Shape {
  TermPtr pattern; ///< Blank i stands for slots[i].
  std::vector<std::shared_ptr<Slot>> slots;
};

/// Makes shapes, and shares banks and hints between them.
class Shapes {
public:
  explicit Shapes(const Sketch &sketch) : sketch(sketch) {}

  const prior::Hints &hints(unsigned hole);
  /// A number or a struct of numbers; none for other holes.
  std::optional<Shape> plain(unsigned hole, const judge::Cases &cases);
  bool hasPlain(unsigned hole);
  /// The shape with a slot for each numeric blank of the pattern.
  Shape around(unsigned hole, const TermPtr &pattern, const judge::Cases &cases);

private:
  std::shared_ptr<Bank> bankFor(const Hole &hole, Space space);
  std::optional<Shape> fromDsl(unsigned hole);

  const Sketch &sketch;
  std::map<unsigned, prior::Hints> allHints;
  std::map<std::string, std::shared_ptr<Bank>> banks;
};

/// The values of a bool or an enum; nothing for other types.
std::vector<Word> domainOf(const Type *type);

} // namespace yf::numbers
