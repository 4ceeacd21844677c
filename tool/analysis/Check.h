// Asks the compiler about candidate edits, so that ill-typed ones are dropped before a build.
#pragma once

#include "builder/Builder.h"

namespace yf {

/// For each range of the text, whether it holds a compile error or a warning about types. The text
/// is a variant of the grammar, without holes, that Bison accepts. Each range is an expression or
/// a run of statements in an action; ranges may nest. Costs one run of Bison and one parse.
std::vector<bool> findIllTyped(Job &job, Builder &builder, const std::string &grammarText,
                               const std::vector<Range> &ranges);

} // namespace yf
