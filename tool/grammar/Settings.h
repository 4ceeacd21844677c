// What Bison's command line says about a grammar, and which skeleton it all comes to.
#pragma once

#include "grammar/Outline.h"

namespace yf {

struct BisonFlag {
  std::string name; ///< The long one.
  char letter = 0;  ///< 0 if it has none.
  std::string value;

  bool isDefinition() const { return letter == 'D' || letter == 'F'; }
  /// As one word.
  std::string spelling() const;
};
/// Leaves out the words that are no flags.
std::vector<BisonFlag> parseBisonFlags(const std::vector<std::string> &words);
/// Those of the flags that stand for a %define or another directive.
std::vector<Setting> settingsOf(const std::vector<BisonFlag> &flags);

/// The first setting of a name wins. Throws for a language or skeleton that we cannot trace.
Skeleton chooseSkeleton(const std::vector<Setting> &settings);

} // namespace yf
