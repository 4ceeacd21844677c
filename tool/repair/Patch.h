// One candidate edit to one rule.
#pragma once

#include "support/Source.h"

#include <optional>

namespace yf {

/// Stands for the name of a hole, with its question marks, until the patch is compiled in.
constexpr char holeMark = '\1';

struct Patch {
  int rule = 0; ///< Whose reduction runs the code.
  /// An edit of an empty range adds a statement or an action; any other replaces code.
  std::vector<Edit> edits;
  double cost = 0;  ///< How unlikely a maintainer is to make it. Another $n is about 2.
  std::string slip; ///< The same for the same mistake in another rule.
  /// The value of the constant that the one edit writes. One compiled version serves all of them.
  std::optional<int> number;
  bool hasHole = false;    ///< The one edit writes a hole, whose term is still to be found.
  bool mayNotLink = false; ///< It calls a function that is only declared.
  bool isBorrowed =
      false; ///< It is the whole action of another rule, changed little or not at all.
};
using Patches = std::vector<Patch>;

} // namespace yf
