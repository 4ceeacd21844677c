// Turns a grammar's text into the user's program, by our own build or by the project's.
// Everything happens in the job's scratch directory.
#pragma once

#include "build/ParserCompile.h"
#include "build/Paths.h"
#include "grammar/Grammar.h"
#include "spec/Example.h"

namespace yf::build {

struct BuildOptions {
  std::vector<std::string> sources;
  std::string buildCommand; ///< Empty for our own build.
  std::string runCommand;   ///< Empty to run the program with the input on standard input.
  std::string testCommand;  ///< For an input that is a test.
  std::string root;         ///< Empty for the grammar's directory.
  std::vector<std::string> cflags, ldflags, bisonFlags;
  double runTimeout = 10;
  double suiteTimeout = 120; ///< For a test that has no input, and so is a whole suite.
  bool runsNeedRoot = false; ///< Then our own build, too, runs in a copy of the root.
  /// Every variable that some input sets. A run whose input does not set it sees it unset.
  std::vector<std::string> contextNames;

  std::string rootFor(const std::string &grammarPath) const {
    return root.empty() ? directoryOf(grammarPath) : root;
  }
};

/// A generated parser, and how the build compiles it.
struct TranslationUnit {
  std::string mainPath;   ///< What the compiler is given: the parser, or a file that includes it.
  std::string parserPath; ///< Absolute. The file need not exist any more.
  std::string parserText;
  std::vector<std::string> flags; ///< Only those that change meaning, with absolute paths.
  bool isCxx = false;
  bool linksLibm = true;
  PathMap userPaths; ///< Turns the scratch paths in a compiler's message into the user's.
};

struct RunExtras {
  Environment environment;
  double cpuLimit = 0;
  size_t outputLimit = size_t(16) << 20;
  std::function<void(Child &)> converse;
};

/// A run that keeps its copy of the tree until it is destroyed.
class LiveRun {
public:
  virtual ~LiveRun() = default;
  virtual Process &process() = 0;
  /// Whether it has made or changed a file since this was last asked.
  virtual bool hasWritten() = 0;
};

/// A built program. It stays usable after later builds.
class Executable {
public:
  virtual ~Executable() = default;
  /// Thread-safe. No run sees what another left behind.
  virtual ProcessResult run(const Stimulus &input, const RunExtras &extras = {}) = 0;
  /// Starts a run, and leaves it to the caller. Null if there is no program to start.
  virtual std::unique_ptr<LiveRun> start(const Stimulus &input, const RunExtras &extras) = 0;
  /// Whether inputs go straight to the program's standard input, with no script and no file.
  virtual bool readsInputDirectly() const = 0;
};

/// Each method takes a variant of the user's grammar, and throws a Failure with the errors of
/// Bison or the compiler, which point into the user's files.
class Builder {
public:
  virtual ~Builder() = default;
  /// Runs stock Bison only. The text need not compile.
  virtual TranslationUnit generate(const std::string &grammarText) = 0;
  /// Builds with our skeletons and runtime. If there is a hook, it compiles the parser, and a
  /// failure is not tried again in any other way.
  virtual std::unique_ptr<Executable> buildInstrumented(const std::string &grammarText,
                                                        const CompileHook &hook) = 0;
  /// Builds with stock Bison and nothing of ours.
  virtual std::unique_ptr<Executable> buildStock(const std::string &grammarText) = 0;
  /// Makes later builds serial. False if they could not have gone wrong in parallel anyway.
  virtual bool avoidRaces() { return false; }
  /// For a parser that has errors as C: compiles it as C++ from now on, if that is what it needs.
  virtual bool switchToCxx() { return false; }
  /// The user's Flex, C and C++ files that may hold the lexer, likeliest first.
  virtual std::vector<std::string> lexerSources() = 0;

  /// Instrumented programs start out confined: their runs can write only in the scratch directory,
  /// and cannot use TCP. This sets it for all of them. False if the kernel cannot confine them.
  virtual bool setConfined(bool isConfined) = 0;

  /// The grammar of which the texts are variants. Once one has been generated, it has the settings
  /// that the build's flags give it.
  virtual const Grammar &originalGrammar() const = 0;
  /// The build's Bison, with the flags that bear on how it reads a grammar.
  virtual std::vector<std::string> bisonCommand() = 0;
};

/// Says so and ends all confinement if the stock program answers one of the user's own inputs
/// otherwise under it.
void confineIfHarmless(Job &job, Builder &builder, Executable &stock, const Stimulus &input);

/// May start work that does not depend on the actions, such as compiling the lexer.
std::unique_ptr<Builder> makeBuilder(Job &job, const Grammar &grammar, const BuildOptions &options);
/// What that gives for options with a build command.
std::unique_ptr<Builder> makeProjectBuilder(Job &job, const Grammar &grammar,
                                            const BuildOptions &options);

} // namespace yf::build
