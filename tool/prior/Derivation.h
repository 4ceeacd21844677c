// The decisions that lead to a given tree, and what they cost.
#pragma once

#include "prior/Draft.h"

namespace yf::prior {

struct Derivation {
  struct Step {
    Place place;
    Usage usage;
    Option option;
    const Tree *part = nullptr; ///< What it starts to write. For the end of a block, the block.
    bool isListed = true;       ///< False if the prior has no such option.
  };
  std::vector<Step> steps;
  float cost = 0;
  /// The tree as the search would write it. New text and numbers are still open.
  TreePtr written;

  bool isReachable() const;
};

struct Candidate {
  TreePtr tree; ///< For the site's path.
  float cost = 0;
  float reviewCost = 0; ///< The part of that which is for the action as a whole.
};

/// What a step that the prior does not list is taken to cost.
constexpr float unlistedCost = 12;

/// With `isThorough`, also options that are too unlikely for a menu count as listed.
Derivation derive(Prior &prior, const Task &task, const TreePtr &target, bool isThorough = false);

} // namespace yf::prior
