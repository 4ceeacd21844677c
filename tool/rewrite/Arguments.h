// Decides how the written code evaluates a hole's arguments, so that it behaves as if each were
// evaluated once, left to right, before the term.
#pragma once

#include "analysis/Sketch.h"

namespace yf::rewrite {

struct ArgumentFacts {
  bool hasEffects = false;
  bool assigns = false;     ///< It may change even a local variable or a $n.
  bool readsMemory = false; ///< A call may change its value.
  bool isConstant = false;
  bool isMoved = false; ///< Bison moves from it wherever it is written.
};

enum class Handling {
  Inline,    ///< Written wherever the term reads it.
  Temporary, ///< Stored first.
  Discard,   ///< Evaluated first, and not read.
  Drop
};

std::vector<Handling> planArguments(const Hole &hole, const Term &term,
                                    const std::vector<ArgumentFacts> &arguments);

} // namespace yf::rewrite
