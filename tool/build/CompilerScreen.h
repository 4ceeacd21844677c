// Compiles a parser with marked candidates, by the build's own compiler and flags, and leaves out
// those that the compiler objects to.
#pragma once

#include "build/CandidateText.h"
#include "build/CompiledHeaders.h"
#include "build/CompilerFlags.h"
#include "build/CompilerMessages.h"
#include "build/ParserCompile.h"

#include <map>

namespace yf::build {

class CompilerScreen {
public:
  CompilerScreen(Job &job, ParserCompile compile, Rejections &rejections, CompiledHeaders &headers);
  ~CompilerScreen();
  CompilerScreen(const CompilerScreen &) = delete;
  CompilerScreen &operator=(const CompilerScreen &) = delete;

  /// Writes the compile's output. Fails only if the parser does with no candidate in it.
  ProcessResult run();
  /// Whether each candidate reached the compiler. Bison drops useless rules, and #if may skip some.
  CandidateSet compiled() const;
  /// After run(), the standing candidates as assembly, with the source file of each instruction.
  std::string assembly() const;

private:
  ProcessResult preprocess(const CandidateSet &set) const;
  ProcessResult preprocessStanding();
  ProcessResult translate(const CandidateSet &set, const std::string &output, bool toAssembly,
                          const Words &lastFlags = {}) const;
  struct Blame {
    bool isNew = false;
    bool mayHideMore = false; ///< The compiler says some things only once.
  };
  Blame blame(const std::vector<CompilerMessage> &messages);
  void blameTwins(const CompilerMessage &message);
  bool isShared(size_t candidate) const;

  Job &job;
  const ParserCompile compile;
  Rejections &rejections;
  CompiledHeaders &headers;
  const std::string directory;
  std::optional<Preprocessed> parser;
  /// The message for each such name. Shared code lacks some that the actions have.
  std::map<std::string, std::string> undeclaredInActions, undeclaredInShared;
};

} // namespace yf::build
