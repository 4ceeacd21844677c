// Gives a hole to each alternative that has no action.
#pragma once

#include "grammar/Grammar.h"

namespace yf {

/// The text in which each chosen alternative that has no action ends in an optional hole.
SourcePtr withOptionalHoles(const Grammar &grammar, const std::function<bool(int rule)> &isChosen);

/// As readGrammar, with warnings, but of a text in which each such alternative that Bison finds
/// useful ends in an optional hole. Lines keep their numbers.
Grammar readWithMissingActions(Job &job, const SourcePtr &file,
                               const std::vector<std::string> &bisonFlags);

} // namespace yf
