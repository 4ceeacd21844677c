// Locates a fault by the rules that passing and failing runs reduce.
#pragma once

#include "search/RepairFront.h"

namespace yf::repair {

struct Suspect : search::Suspect {
  size_t failing = 0, passing = 0; ///< How many examples reduce it.
};

/// The actions that this run of the target reaches, the likeliest to be wrong first.
std::vector<Suspect> rankSuspects(const Sketch &sketch, const judge::Cases &failing,
                                  const judge::Cases &passing, const judge::Case &target,
                                  const run::Trial &run);

} // namespace yf::repair
