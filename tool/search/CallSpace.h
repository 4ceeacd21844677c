// The default search space for a hole that may call the user's functions, join strings or assign.
// Each parameter has a nonterminal of its own, priced by what the grammar usually passes there.
#pragma once

#include "numeric/Vocabulary.h"
#include "search/Habits.h"

namespace yf {

struct CallSpaceOptions {
  /// Puts an Unknown term wherever a number is computed, for a search by lifting to fill.
  bool leavesNumbersOpen = false;
};

Space makeCallSpace(const Sketch &sketch, const Hole &hole, const Hints &hints,
                    const Habits &habits, const Vocabulary &vocabulary, CallSpaceOptions options);

/// Whether the input is a "$1", which nothing reads once its rule is reduced.
bool isSpent(const Sketch &sketch, const Hole &hole, unsigned input);

/// Whether some function of the user's could give a value for the hole.
bool couldCall(const Sketch &sketch, const Hole &hole);

} // namespace yf
