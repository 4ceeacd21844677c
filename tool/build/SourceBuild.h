// Generates, compiles and links one set of sources, for our own build.
#pragma once

#include "build/SourceSet.h"

namespace yf::build {

class SourceBuild {
public:
  virtual ~SourceBuild() = default;
  virtual const SourceSet &sourceSet() const = 0;
  /// As Builder::generate.
  virtual TranslationUnit generate(const std::string &grammarText) = 0;
  /// Whether the compiler takes the parser of this text.
  virtual bool compiles(const std::string &grammarText) = 0;
  /// Writes `program`. `tracing` is empty for a stock build, and `hook` may be.
  virtual void build(const std::string &grammarText, const Environment &tracing,
                     const CompileHook &hook, const std::string &program) = 0;
};

/// Starts to run Flex. The grammar must outlive the result. `isCxx` is as for collectSources.
std::unique_ptr<SourceBuild> makeSourceBuild(Job &job, const Grammar &grammar,
                                             const BuildOptions &options, bool isCxx);

} // namespace yf::build
