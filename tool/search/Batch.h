// The versions that go into one build.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

class Batch {
public:
  /// The first few candidates of a first build are so often right that their variations go into it
  /// too, which saves a build for the check.
  Batch(CodeSpace &code, const program::Program &program, bool isFirst);

  /// In the order of their costs.
  void add(unsigned hole, const TreePtr &candidate, float cost);
  /// Whether it has this many versions, or as much code or as much listing as those should take.
  bool holds(size_t size) const;

  std::vector<program::Version> versions;

private:
  CodeSpace &code;
  const program::Program &program;
  const bool isFirst;
  std::set<program::VersionTable::Key> keys;
  size_t candidates = 0, nodes = 0;
  float firstCost = 0, lastCost = 0;
};

} // namespace yf::search
