// The smallest edits that turn a rule's action into a repaired one.
#pragma once

#include "analysis/Sketch.h"

namespace yf::rewrite {

/// For a hole that is a whole action. What the term keeps of the present code keeps its bytes, and
/// new statements are laid out like their neighbours.
std::vector<Edit> patchAction(const Sketch &sketch, const Hole &hole, const Term &term);

} // namespace yf::rewrite
