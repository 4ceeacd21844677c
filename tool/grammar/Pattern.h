// Flex's regular expressions, to match text with, and as sources of text that matches them.
#pragma once

#include "support/Random.h"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace yf {

/// The patterns behind "{name}".
using Definitions = std::map<std::string, std::string, std::less<>>;

struct FlexPattern {
  std::string characters;         ///< Matches one of these, if there are any.
  std::vector<FlexPattern> parts; ///< Else all of these in turn, or one of them.
  bool isChoice = false;
  unsigned least = 1;
  unsigned most = 1;
  std::string rareCharacters; ///< It matches these too, but samples leave them out.

  /// Short and printable where the pattern allows it.
  std::string sample(Random &random) const;
  /// Whether it matches all of the text.
  bool matches(std::string_view text) const;
  /// Whether it repeats anything, and so stands for names, numbers or the like.
  bool isOpenEnded() const;
};

/// Takes a pattern off the front of the text, up to the first blank outside quotes and classes.
/// Anchors and trailing context are dropped. A malformed pattern gives some pattern.
FlexPattern takePattern(std::string_view &text, const Definitions &definitions);

} // namespace yf
