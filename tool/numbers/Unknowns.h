// The slots that one search must fill, while the other holes keep their terms.
#pragma once

#include "numbers/Slot.h"

#include <algorithm>

namespace yf::numbers {

struct Unknowns {
  struct Placed {
    TermPtr pattern;
    unsigned firstSlot = 0;
    unsigned slotCount = 0;
  };

  Completion frozen;
  std::map<unsigned, Placed> holes;
  std::vector<std::shared_ptr<Slot>> slots;

  void add(unsigned hole, const Shape &shape) {
    holes[hole] = {shape.pattern, unsigned(slots.size()), unsigned(shape.slots.size())};
    slots.insert(slots.end(), shape.slots.begin(), shape.slots.end());
  }

  /// The frozen terms, and a term for each hole whose slots all have one.
  Completion complete(const Terms &slotTerms) const {
    Completion completion = frozen;
    for (const auto &[hole, placed] : holes) {
      auto first = slotTerms.begin() + placed.firstSlot;
      Terms own(first, first + placed.slotCount);
      bool isWhole = std::count(own.begin(), own.end(), nullptr) == 0;
      completion[hole] = isWhole ? substitute(placed.pattern, Term::Kind::Blank, own) : nullptr;
    }
    return completion;
  }
};

} // namespace yf::numbers
