// Code for some holes, in the place of what the search holds for them, and how it has fared.
#pragma once

#include "judge/Judge.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {

struct Change {
  unsigned hole = 0;
  TreePtr tree; ///< With its gaps. Null for arithmetic, and for a hole that is emptied.
  TermPtr term;
};
using Changes = llvm::SmallVector<Change, 1>;

inline Completion withChanges(Completion terms, llvm::ArrayRef<Change> changes) {
  for (const Change &change : changes)
    terms[change.hole] = change.term;
  return terms;
}

/// Such an example says little about the code that it reaches.
inline bool expectsOnlyError(const Example &example) {
  return example.expectsError && example.output.empty();
}

struct Attempt {
  Changes changes;  ///< In the order of their holes.
  float cost = 0;   ///< In nats.
  size_t edits = 0; ///< The moves that led to it.
  /// How many of its front's active cases it meets before one that it fails, and how it fails that.
  size_t passed = 0;
  float loss = 0;
  uint64_t fingerprint = 0;
  /// It is a repair that breaks an example which passed. It may lack only a condition, but more
  /// often it prints what the failing examples expect by accident.
  bool spoils = false;
  float misconduct = 0; ///< The part of an answer's cost that is for what it does on other inputs.

  bool isCloserThan(const Attempt &other) const {
    return passed != other.passed ? passed > other.passed : distance() < other.distance();
  }
  /// Code that is dearer than a long action must gain what more it costs. Otherwise it could grow
  /// without end, by printing what happens to share a sign or a line end with the output.
  float distance() const {
    constexpr float costOfLongAction = 35;
    return loss + std::max(0.0F, cost - costOfLongAction);
  }
  /// Null if it leaves that hole as it is.
  TreePtr treeAt(unsigned hole) const {
    const auto *found =
        llvm::find_if(changes, [&](const Change &each) { return each.hole == hole; });
    return found == changes.end() ? nullptr : found->tree;
  }
};
using AttemptPtr = std::shared_ptr<const Attempt>;

} // namespace yf::search
