// What the user says about generated inputs.
#pragma once

#include <string>
#include <vector>

namespace yf::inputs {

/// --vary NAME=LO..HI.
struct Variation {
  std::string name;
  double low = 0;
  double high = 0;
  bool isReal = false;
};

struct ExploreOptions {
  std::vector<std::pair<std::string, std::string>> tokens; ///< --token NAME=TEXT.
  std::vector<Variation> variations;
};

} // namespace yf::inputs
