// The versions that go into one build.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

class Batch {
public:
  /// The first few candidates of a first build are so often right that their variations go into it
  /// too, beyond its size, which saves a build for the check.
  Batch(CodeSpace &code, const run::Program &program, size_t size, bool isFirst);

  /// In the order of their costs.
  void add(unsigned hole, const TreePtr &candidate, float cost);
  /// Whether it has as many versions as its size, or as much code or listing as those should take.
  bool isFull() const;

  std::vector<run::Version> versions;

private:
  void addVariations(const run::Version &version);

  CodeSpace &code;
  const run::Program &program;
  const size_t size;
  const bool isFirst;
  const size_t lastWork;
  std::set<uint64_t> keys, variationKeys; ///< Their shapes.
  size_t candidates = 0, nodes = 0;
  float firstCost = 0, lastCost = 0;
};

/// Those for the first candidates of a list, as a batch of that size would hold them.
std::vector<run::Version> firstVersions(CodeSpace &code, const run::Program &program, unsigned hole,
                                        CandidateList &list, size_t size, bool isFirst);

} // namespace yf::search
