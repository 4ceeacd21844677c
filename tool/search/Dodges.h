// Signs that code meets the examples by dodging what they ask, which the prior cannot see.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

/// In nats. `cases` are those that the code meets.
float costOfDodges(const HoleSpace &space, unsigned hole, const TreePtr &code,
                   const judge::Cases &cases);

/// Whether the tree is a repair with fewer statements than the present action.
bool dropsStatement(const Hole &hole, const Tree &tree);

/// Whether a repair adds arithmetic with a new number.
bool addsNumbers(const Hole &hole, const Tree &tree);

/// What a repair has put a constant in the place of, if that read a value of the rule.
TreePtr findFrozenRead(const Hole &hole, const TreePtr &tree);

/// A written argument that the code does not mention, if it has no number that could read it.
const Template *findUnusedArgument(const components::Site &site, const Tree &tree);

} // namespace yf::search
