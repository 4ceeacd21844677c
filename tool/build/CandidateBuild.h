// Builds many candidate statements into one instrumented parser. None of them can sink the build.
#pragma once

#include "build/Builder.h"
#include "build/CompiledHeaders.h"

namespace yf::build {

struct CandidateBuild {
  std::unique_ptr<Executable> program;
  /// One for each candidate: empty if it is compiled in and well-typed, else the tool's message.
  std::vector<std::string> rejections;
};

/// The text builds without its candidates and its shared code, and no candidate is to blame.
struct CandidatesFailure : Failure {
  using Failure::Failure;
};

/// Each range is a run of whole statements in an action or in sharedCode(), alone between its own
/// braces. Ranges do not overlap, and blanking one leaves valid code.
///
/// Rejects the candidates that Bison, the project's compiler or the linker refuses, and those that
/// draw a warning about types, unless the code around them draws the very same one. What a
/// rejected candidate does if it is chosen is undefined. Throws only if the text fails with every
/// candidate blanked.
CandidateBuild buildWithCandidates(Job &job, Builder &builder, const std::string &grammarText,
                                   const std::vector<Range> &candidates, CompiledHeaders &headers);

/// Whether code that is rejected with this message could not run if it were written otherwise.
bool isHopeless(std::string_view rejection);

} // namespace yf::build
