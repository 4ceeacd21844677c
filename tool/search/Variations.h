// The parts of a tree, each with the likeliest other things that could stand there.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

struct Part {
  TreePtr tree;
  /// The whole, with the part changed or removed and all else as it is. Likeliest first, and none
  /// that is only another spelling.
  Trees variations;
  /// By the hash of a variation that adds a call around the part, how usual that call is.
  std::map<uint64_t, float> wrapperShares;
};

enum class Scope { NewParts, AllParts };

/// In the order of the text. New parts are those that the user has not written.
std::vector<Part> varyParts(HoleSpace &space, const TreePtr &tree, Scope scope = Scope::NewParts);

} // namespace yf::search
