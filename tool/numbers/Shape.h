// A shape says how a hole's term is put together from its slots.
#pragma once

#include "numbers/Slot.h"

namespace yf::numbers {

struct Shape {
  TermPtr pattern; ///< Blank i stands for slots[i].
  std::vector<std::shared_ptr<Slot>> slots;
};

/// Assigns a blank to each number that is listed, or named by --use, and is not a "$n". Null if the
/// hole has none.
TermPtr updatePattern(const Sketch &sketch, const Hole &hole);
/// The same, once it is filled, without any "x = x".
TermPtr withoutIdleAssignments(const TermPtr &term);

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
  std::map<uint64_t, std::shared_ptr<Bank>> banks;
};

/// The slots that one search must fill, while the other holes keep their terms.
struct Unknowns {
  struct Placed {
    TermPtr pattern;
    unsigned firstSlot = 0;
    unsigned slotCount = 0;
  };

  Completion frozen;
  std::map<unsigned, Placed> holes;
  std::vector<std::shared_ptr<Slot>> slots;
  std::vector<unsigned> holeOfSlot;

  void add(unsigned hole, const Shape &shape) {
    holes[hole] = {shape.pattern, unsigned(slots.size()), unsigned(shape.slots.size())};
    llvm::append_range(slots, shape.slots);
    holeOfSlot.resize(slots.size(), hole);
  }

  /// The frozen terms, and a term for each hole whose slots all have one.
  Completion complete(const Terms &slotTerms) const {
    Completion completion = frozen;
    for (const auto &[hole, placed] : holes) {
      auto first = slotTerms.begin() + placed.firstSlot;
      Terms own(first, first + placed.slotCount);
      completion[hole] = llvm::is_contained(own, nullptr)
                             ? nullptr
                             : substitute(placed.pattern, Term::Kind::Blank, own);
    }
    return completion;
  }
};

} // namespace yf::numbers
