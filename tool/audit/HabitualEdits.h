// The edits that make an answer keep a habit of the grammar which it breaks.
#pragma once

#include "prior/Habits.h"
#include "search/CodeSpace.h"

namespace yf::audit {

struct HabitualEdit {
  TreePtr tree;
  prior::Breach breach; ///< The one that it mends.
  float excess = 0;     ///< Of its score over the answer's.
  /// It is likelier than the answer, and any other way to mend that breach is unlikely.
  bool isSure = false;
};

/// Likeliest first, without those that are far less likely than the answer. A sure edit is edited
/// further.
std::vector<HabitualEdit> findHabitualEdits(search::HoleSpace &space, const Hole &hole,
                                            const TreePtr &answer, const judge::Cases &reaching);

/// Edits put each store into a field where it first helps, but people follow the order of the rule.
/// Null if the answer does so already, or if its siblings speak for its own order.
TreePtr putStoresInOrder(search::HoleSpace &space, const TreePtr &answer);

} // namespace yf::audit
