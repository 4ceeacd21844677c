// Which candidates the instrumented parser can run, and what the next build must hold.
//
// The compiler may refuse a fragment because its candidates are wrong, or only because of where
// they were cut. So a candidate is rejected only once it has been refused in one piece.
#pragma once

#include "run/Versions.h"

#include <mutex>

namespace yf::run {

class Repertoire {
public:
  explicit Repertoire(const Sketch &sketch) : sketch(sketch) {}

  /// Thread-safe, as are the next two.
  Selection select(unsigned hole, const Tree &tree) const;
  bool isRejected(unsigned hole, const Tree &tree) const;
  /// Whether a build could add it.
  bool lacks(const Version &version) const;
  /// The same for trees that differ only in what needs no code: strings, integers and values.
  uint64_t shapeOf(const Version &version) const;

  /// With these versions, and with as much of the present table as is worth its time.
  VersionTable tableWith(llvm::ArrayRef<Version> versions) const;
  /// The table has been built for these versions, less the fragments that have a message.
  void adopt(VersionTable table, const std::map<unsigned, std::string> &refusals,
             llvm::ArrayRef<Version> versions);

  /// Every tree is one version from now on. False if that was so already.
  bool stopInterpreting();

private:
  Plan planFor(unsigned hole, const Tree &tree, bool wantsCode) const;
  bool isRefused(const Plan &plan) const;

  const Sketch &sketch;
  VersionTable built;
  Lessons lessons;
  std::unordered_set<uint64_t> uncut; ///< Trees that have had a fragment refused.
  bool interprets = true;

  /// Most holes have the same code from one run to the next.
  mutable std::unordered_map<uint64_t, Selection> selections;
  mutable std::mutex mutex;
};

} // namespace yf::run
