// What an example still asks of the slots that have no term.
#pragma once

#include "numbers/Contrived.h"

#include <llvm/ADT/SmallBitVector.h>

namespace yf::numbers {

using SlotSet = llvm::SmallBitVector;

/// A part of an example that cannot be judged until more slots have terms.
struct Need {
  SlotSet slots;
  double evidence = 0;
  std::optional<unsigned> slot; ///< If set, the need comes down to this slot meeting `point`.
  Point point;
};

/// The points that the slot must meet, with those for the same inputs merged.
Points pointsFor(unsigned slot, const std::vector<Need> &needs, bool withGuesses);
Evidence evidenceFor(unsigned slot, const std::vector<Need> &needs);

} // namespace yf::numbers
