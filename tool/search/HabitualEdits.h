// The edits that make an answer keep a habit of the grammar which it breaks.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

struct HabitualEdit {
  TreePtr tree;
  float excess = 0;            ///< Of its score over the answer's.
  const Tree *model = nullptr; ///< Code of the user's that shows the habit, if there is any.
};

/// Likeliest first, without those that are far less likely than the answer. An edit that is
/// likelier is edited further.
std::vector<HabitualEdit> findHabitualEdits(HoleSpace &space, const Hole &hole,
                                            const TreePtr &answer, const judge::Cases &reaching);

} // namespace yf::search
