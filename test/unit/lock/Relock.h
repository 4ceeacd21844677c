// A grammar with the code of a lock in its holes.
#pragma once

#include "lock/Sites.h"

namespace yf::lock {

inline SourcePtr sourceOf(const std::string &path, const std::string &text) {
  return std::make_shared<SourceFile>(SourceFile{path, text});
}

/// Holes for which the lock has no code stay.
inline std::string relock(const std::string &grammarText, const std::string &lockText,
                          bool fillsMissing = false) {
  const Outlined grammar(sourceOf("g.y", grammarText)), lock(sourceOf("lock.y", lockText));
  const Sites sites(grammar, lock, fillsMissing);
  return sites.text(sites.withNamesakes(sites.unlocked()));
}

} // namespace yf::lock
