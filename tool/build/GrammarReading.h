// Reads a grammar as the Bison that builds it does.
#pragma once

#include "build/Builder.h"

namespace yf::build {

/// Set in a project's build, to the path of the grammar that the job varies.
constexpr const char *variantVariable = "YACC_FILL_VARIANT";
/// Whether we are a step of a build that another job runs, and this is that job's variant of the
/// grammar. It must then reach Bison as it is.
bool isVariantOfOuterJob(const std::string &path);

/// Throws if this Bison is older than the tool can work with.
void requireRecentBison(Job &job, const std::string &program);

/// As readGrammar or readWithMissingActions, with warnings. If the grammar has the conflicts that
/// it expects only with the flags that the project's build gives Bison, those go into `options`.
Grammar readForBuild(Job &job, const SourcePtr &file, BuildOptions &options, bool fillsMissing);

/// The grammar as Bison reads it with these flags. `known` are those that it was read with.
Grammar withBisonFlags(Job &job, Grammar grammar, const std::vector<std::string> &known,
                       std::vector<std::string> flags);

} // namespace yf::build
