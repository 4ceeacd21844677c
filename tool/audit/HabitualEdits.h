// The edits that make an answer more like its siblings: those that mend a breach of the grammar's
// habits, and statements of other actions with which it would be likelier.
#pragma once

#include "prior/Habits.h"
#include "search/CodeSpace.h"

namespace yf::audit {

struct HabitualEdit {
  TreePtr tree;
  TreePtr added;                       ///< The statement, if all that it does is to add one.
  const Tree *model = nullptr;         ///< Code of the user's that it follows, if there is any.
  std::optional<prior::Breach> breach; ///< The one that it mends.
  float excess = 0;                    ///< Of its score over the answer's.
  /// It is far likelier than the answer, or it is likelier and the one plausible way to mend a
  /// breach.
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
