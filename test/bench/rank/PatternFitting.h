// Fits the costs of the rewrite patterns, so that the mending of spoilt code is likely.
#pragma once

#include "Puzzles.h"

namespace yf::rank {

/// Returns the text of the patterns with new costs, and logs how many puzzles each one mends.
std::string refitPatterns(Job &job, std::vector<Project> &projects, const prior::Weights &weights,
                          std::string text, size_t actionsPerProject);

} // namespace yf::rank
