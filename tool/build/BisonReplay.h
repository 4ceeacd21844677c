// Runs Bison as a project's build did, and makes the parser look as that build left it.
#pragma once

#include "build/BisonSplice.h"
#include "build/Shims.h"
#include "grammar/Grammar.h"

namespace yf::build {

/// The parser of this variant of the grammar, whose #line directives name the user's file. Its
/// headers are in `directory`.
std::string replayBison(Job &job, BisonSplicer &splicer, const Grammar &grammar,
                        const SeenCommand &bison, const SeenCompile &compile,
                        const std::string &text, const std::string &directory,
                        const Environment &environment = {});

/// With the file names that the build's own parser has in its #line directives.
std::string withLinesOfBuild(const std::string &parserText, const SeenCompile &compile);

/// Whether the build compiles just what Bison has written, and does not change it on the way.
bool isSameParser(const std::string &parserText, const SeenCompile &compile);

} // namespace yf::build
