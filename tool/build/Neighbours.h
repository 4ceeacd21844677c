// What lies beside a grammar that was given without its sources or its build.
#pragma once

#include "build/SourceSet.h"

namespace yf::build {

/// The C and C++ files in the grammar's directory that define some of the symbols, which are spelt
/// as by a linker. Leaves out the files in `refused`, and any that would clash with the sources.
Words filesDefining(const SourceSet &sources, const Words &symbols, const Words &refused);

/// Adds a note with the --build line, if a makefile or the like is beside the grammar or above it,
/// and what it builds with might cure these errors.
void suggestProjectBuild(const std::string &grammarPath, Diagnostics &diagnostics);

} // namespace yf::build
