// Finds the candidates that Bison would refuse, or that would change how it reads other code.
#pragma once

#include "builder/Builder.h"
#include "builder/Rejections.h"

namespace yf::builder {

/// Bison only reads the grammar for this, which is a small part of a real run.
void screenWithBison(Job &job, Builder &builder, const std::string &grammarText,
                     const std::vector<Range> &candidates, Rejections &rejections);

} // namespace yf::builder
