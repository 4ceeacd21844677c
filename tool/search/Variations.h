// The parts of a tree, each with the likeliest other things that could stand there.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

struct Part {
  TreePtr tree;
  /// The whole, with the part changed or removed and all else as it is. Likeliest first, and none
  /// that is only another spelling.
  Trees variations;
};

/// Whether other actions often give the value's symbol to this function alone.
bool isUsualWrapper(const prior::Siblings &siblings, const Template &form, const Tree &value);

/// In the order of the text. Of an action that has been repaired, only the parts that are new.
std::vector<Part> varyParts(HoleSpace &space, const TreePtr &tree);

} // namespace yf::search
