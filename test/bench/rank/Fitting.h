// Fits the weights, so that the decisions which lead to real code are likely.
#pragma once

#include "Puzzles.h"

namespace yf::rank {

/// One round: derives the puzzles' answers under the present weights, and then fits new ones to
/// those derivations by gradient descent on the logarithm of their probability. Each weight is
/// drawn towards its present value. If `only` names features, "answers" for those of code that
/// meets the examples, or "alone", all others are held.
prior::Weights refit(Job &job, std::vector<Project> &projects, const prior::Weights &present,
                     size_t actionsPerProject, uint64_t seed, const std::vector<std::string> &only);

/// That many of the project's actions, or all.
std::vector<int> sampleActions(const Project &project, size_t count, Random &random);

} // namespace yf::rank
