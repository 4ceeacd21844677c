// Gathers the patches for the suspect rules, and orders them as a maintainer would.
#pragma once

#include "repair/Proposer.h"
#include "repair/Suspects.h"

namespace yf {

/// Likeliest first, and each resulting action once.
Patches rankPatches(Job &job, const Material &material, const std::vector<Suspect> &suspects,
                    const std::vector<Clue> &clues, bool withHoles);

} // namespace yf
