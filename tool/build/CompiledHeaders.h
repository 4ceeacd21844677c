// The headers of a C++ parser, precompiled once they have been parsed often enough to repay that.
#pragma once

#include "build/CompilerFlags.h"
#include "support/Process.h"

namespace yf::build {

class CompiledHeaders {
public:
  /// Prepares a compile of preprocessed text. It may take the headers out of the text, and add
  /// flags to the command, which must have no input or output yet.
  void apply(Job &job, std::string &text, Command &command, bool isClang);
  bool areCompiled() const { return !path.empty(); }

private:
  bool precompile(Job &job, std::string_view headers, const Command &command, bool isClang);
  void use(std::string &text, Command &command, bool isClang) const;

  uint64_t key = 0; ///< Of the headers, and of the flags that bear on them.
  unsigned uses = 0;
  std::string path; ///< Empty unless they are compiled.
};

} // namespace yf::build
