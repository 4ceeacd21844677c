// Statements that a filled action lacks, although its close siblings all have their like.
//
// Tests show little of what bookkeeping does, so the shortest code that passes often leaves it out.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

struct Omission {
  TreePtr statement;
  TreePtr whole; ///< The answer with the statement.
  Range model;   ///< The like statement of the closest sibling.
};

/// Likeliest first. The answer is that of a statement hole.
std::vector<Omission> findOmissions(HoleSpace &space, const TreePtr &answer);

/// The answer with a listed argument that it leaves unused stored in a field of $$ that it leaves
/// unset, likeliest first. An argument is listed to be used, whether or not an example shows it.
Trees findHomesForArgument(HoleSpace &space, const TreePtr &answer);

} // namespace yf::search
