// Statements that a filled action lacks, although its close siblings all have their like.
//
// Tests show little of what bookkeeping does, so the shortest code that passes often leaves it out.
#pragma once

#include "search/CodeSpace.h"

namespace yf::audit {

struct Omission {
  TreePtr statement;
  TreePtr whole; ///< The answer with the statement.
  Range model;   ///< The like statement of the closest sibling.
};

/// Likeliest first. The answer is that of a statement hole.
std::vector<Omission> findOmissions(search::HoleSpace &space, const TreePtr &answer);

/// Null unless `longer` is `shorter` with one more statement at the top level.
TreePtr addedStatement(const Tree &shorter, const Tree &longer);

/// Those that lower a depth which an earlier action of the rule raises, and nothing in it lowers.
std::vector<Omission> findUnbalancedSteps(search::HoleSpace &space, const TreePtr &answer);

} // namespace yf::audit
