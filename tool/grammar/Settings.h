// What Bison's command line says about a grammar, and which skeleton it all comes to.
#pragma once

#include "grammar/Outline.h"

namespace yf {

struct BisonFlags {
  std::vector<Setting> settings;
  /// Those flags that bear on the rules or the warnings, and that write no file.
  std::vector<std::string> forReport;
};
BisonFlags interpretFlags(const std::vector<std::string> &flags);

/// The first setting of a name wins. Throws for a language or skeleton that we cannot trace.
Skeleton chooseSkeleton(const std::vector<Setting> &settings);

} // namespace yf
