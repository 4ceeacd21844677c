// The places where some code may be wrong, and how likely each is.
//
// A part is suspect as far as the prior is surprised by it: where it would have written something
// else, given the rule, the siblings and the code before.
#pragma once

#include "prior/Derivation.h"

namespace yf::prior {

struct EditPlace {
  Context kind = Context::Replace; ///< Or Insert, Delete, Move or Swap.
  TreePath path;
  TreePath other; ///< Where a statement moves to, or what a part is swapped with.
  /// The logarithm of the odds that this is wrong, against the whole being right.
  float score = 0;
};

/// Those at or below the site's path. `body` is the root of adopted code.
std::vector<EditPlace> findEditPlaces(Prior &prior, const Precedent &body, bool isNearMiss,
                                      std::vector<Observation> *records = nullptr);

/// The task of a Replace or an Insert, which needs new code.
std::optional<Task> taskFor(Prior &prior, const Precedent &body, const EditPlace &place);
/// The action after any other edit.
TreePtr rearranged(const TreePtr &body, const EditPlace &place);

} // namespace yf::prior
