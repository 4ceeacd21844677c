// A build's compile of the parser, taken apart so that we can carry it out ourselves.
#pragma once

#include "build/CompilerFlags.h"

#include <filesystem>

namespace yf::build {

struct ParserCompile {
  /// The compiler and its flags, with no input, output or choice of stage.
  Command command;
  Words dependencyFlags;  ///< These have the preprocessor write a list of headers.
  std::string source;     ///< The parser, or a file that includes it, as the command spells it.
  std::string parserPath; ///< Absolute, in the scratch directory.
  std::string output;
  bool isCxx = false;
  bool isCc1 = false; ///< GCC's compiler proper, which takes no -x, -c or -S.
  bool makesAssembly = false;
};

/// Writes the output in place of the build's compiler, and gives what that would have said.
using CompileHook = std::function<ProcessResult(const ParserCompile &)>;

/// Carries it out as it is.
ProcessResult runCompile(Job &job, const ParserCompile &compile);

/// Carries out a build's command, with the hook for the parser. `probed` has what is known of that
/// compile beforehand: its source, parser and language. `marker` is a word in the parser.
ProcessResult runWithHook(Job &job, const Command &command, const ParserCompile &probed,
                          const std::string &marker, const CompileHook &hook);

/// Replaces the parser at one stroke, since other compiles of the build may be reading it.
void swapIn(const std::string &path, const std::string &text, std::filesystem::file_time_type time);

} // namespace yf::build
