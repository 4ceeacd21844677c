// The stand-ins for compilers, yacc and m4 through which we watch and steer a project's own build
// without editing it. Their scripts are in runtime/.
#pragma once

#include "build/CompilerFlags.h"
#include "support/Posix.h"

namespace yf::build {

/// The word by which the shims know our grammar and its parser.
inline const std::string parserMarker = "yacc_fill_marker";

struct SeenCommand {
  std::string directory;
  std::string program;
  Words arguments;
  Environment environment; ///< Of a compile.
};

struct SeenCompile {
  SeenCommand command;
  std::string mainPath, parserPath; ///< Absolute.
  std::string parserText;           ///< Empty if the build removed it too soon.
  Words standard;                   ///< As standardFlags gives it.
};

class Shims {
public:
  enum class Mode {
    Probe, ///< Stops the build when it compiles the parser.
    Trace,
    Hook, ///< As Trace, but the compile of the parser is handed to serve().
    Stock
  };

  explicit Shims(Job &job);

  /// The line of C that marks the parser in this mode.
  static std::string markerLine(Mode mode);
  /// Forgets the last build, and returns the environment for the next. `parserFlags` are for Trace.
  Environment startBuild(Mode mode, const std::string &parserFlags) const;

  /// Has later builds send every compiler and Bison to a shim, by whatever path they are called.
  void divertAll();
  bool divertsAll() const { return !preloaded.empty(); }
  /// Carries out each compile that a build in Hook mode hands over, until the build ends.
  void serve(Child &build, const std::function<ProcessResult(const Command &)> &compile) const;

  /// A run of Bison on a grammar whose text or name holds `word`.
  std::optional<SeenCommand> bisonRun(const std::string &word) const;
  std::optional<SeenCompile> probedCompile() const;
  /// Whether a shim has seen the build compile a source with the marker.
  bool hasCompiledParser() const;
  /// Whether the build has gone on to run the parser, with its trace points.
  bool hasRunParser() const;
  bool hasRunByacc() const;

private:
  Job &job;
  std::string home, preloaded;
  Descriptor requests;
};

} // namespace yf::build
