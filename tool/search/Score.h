// The one score of a hole's code, in nats. The loss on the examples is the judge's.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

/// Code that passes takes the place of an answer if it is this much likelier.
constexpr float clearLead = 0.7F;
/// If it is this much less likely, or one in twelve, it is worth a note and no warning.
constexpr float unlikelyExcess = 2.5F;

/// What speaks against the code that its prior cannot see: the habits that it breaks, the strings
/// and numbers that it spells out, and what it makes of errors. `reaching` are the hole's cases.
float costBeyondPrior(const HoleSpace &space, const Hole &hole, const TreePtr &code,
                      const judge::Cases &reaching);

/// With what the prior charges for writing it from nothing.
float scoreOf(HoleSpace &space, const Hole &hole, const TreePtr &code,
              const judge::Cases &reaching);

} // namespace yf::search
