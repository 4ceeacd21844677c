// Finds the candidates that Bison would refuse, or that would change how it reads other code.
#pragma once

#include "build/Builder.h"
#include "build/Rejections.h"

namespace yf::build {

/// Bison only reads the grammar for this, which is a small part of a real run.
void screenWithBison(Job &job, Builder &builder, const std::string &grammarText,
                     const std::vector<Range> &candidates, Rejections &rejections);

} // namespace yf::build
