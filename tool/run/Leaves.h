// The leaves of a candidate that the tool hands over at run time.
//
// Many candidates differ only in a string, an integer constant, or whether they pass one $n,
// another or a null pointer. Those share a version, whose code fetches each such leaf, so trying
// one more of them needs no build. Code that the user wrote, and the arguments of a macro, are
// compiled as they stand.
#pragma once

#include "analysis/Sketch.h"
#include "code/Template.h"

namespace yf::run {

struct Leaves {
  /// The same for trees that differ only in these leaves, and not in their types or in a format's
  /// conversions.
  uint64_t shape = 0;
  /// What the parser is handed, in the order of the code, each with a letter for its sort
  /// before it and a null character after it.
  std::string data;
};

Leaves leavesOf(const Sketch &sketch, unsigned hole, const Tree &tree);
/// The tree as it is compiled: in the place of each such leaf, code that fetches it.
TreePtr fetchingLeaves(const Sketch &sketch, unsigned hole, const TreePtr &tree);
/// What such code needs before it, once `yf_pick` is known, if it has at most so many leaves.
std::string codeToReadLeaves(const Sketch &sketch, unsigned hole, size_t count);

} // namespace yf::run
