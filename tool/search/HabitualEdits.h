// The edits that make an answer keep a habit of the grammar which it breaks.
#pragma once

#include "prior/Habits.h"
#include "search/CodeSpace.h"

namespace yf::search {

struct HabitualEdit {
  TreePtr tree;
  prior::Breach breach; ///< The one that it mends.
  float excess = 0;     ///< Of its score over the answer's.
  /// It is likelier than the answer, and clearly so than any other way to mend that breach.
  bool isSure = false;
};

/// Likeliest first, without those that are far less likely than the answer. A sure edit is edited
/// further.
std::vector<HabitualEdit> findHabitualEdits(HoleSpace &space, const Hole &hole,
                                            const TreePtr &answer, const judge::Cases &reaching);

} // namespace yf::search
