// What goes together in this grammar, and what an answer does otherwise.
//
// Tests show little of tags, checks and bookkeeping, so the shortest code that passes often breaks
// such a habit. Each breach is a feature of the answer's score.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

struct Breach {
  Feature feature;
  const Tree *model = nullptr; ///< Code of the user's that shows the habit, if there is any.
  float strength = 1;

  bool operator==(const Breach &other) const {
    return feature == other.feature && model == other.model;
  }
};

/// `body` is the site's whole action.
std::vector<Breach> findBreaches(const Siblings &siblings, const Tree &body);

} // namespace yf::prior
