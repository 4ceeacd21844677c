// Finds the code of an action's holes in the lock's version of that action.
//
// A lock does not mark that code, and the user may since have edited the rest of the action. So the
// two are aligned token by token at the least cost in edits, and a hole takes any stretch that
// could stand in its place.
#pragma once

#include "grammar/Code.h"
#include "grammar/Outline.h"

namespace yf::lock {

/// An action's tokens, with one for each outermost hole. That of a statement hole has its
/// semicolon.
struct Pattern {
  Pattern(std::string_view text, const WrittenItem &action);

  struct Part {
    std::string_view text;
    Range range;
    const WrittenHole *hole = nullptr;
    bool isStatement = false;
  };
  std::vector<Part> parts;
  std::vector<std::vector<CodeToken>> arguments; ///< Of all its holes.
};

struct Alignment {
  /// Tokens of the lock that are the code of a hole, or else that were written to evaluate its
  /// arguments and go before a part.
  struct Stretch {
    size_t part;
    Range tokens;
    bool isHole;
  };
  std::vector<Stretch> stretches;
  bool isExact = true; ///< The user has edited nothing.
};

std::optional<Alignment> align(const Pattern &pattern, const std::vector<CodeToken> &locked);

} // namespace yf::lock
