// Compiling and linking for our own build, as quickly as the installed tools allow.
#pragma once

#include "build/Builder.h"
#include "build/CompilerFlags.h"

namespace yf::build {

/// The tools run in the caller's directory, where the user's flags make sense.
class Toolchain {
public:
  Toolchain(Job &job, const BuildOptions &options) : job(job), options(options) {}

  /// `first` goes before the user's flags and `last` after them. The files are left unset.
  ParserCompile describeCompile(bool isCxx, const Words &first, const Words &last) const;
  /// As standardFlags, for the compiler with the user's flags.
  Words standard(bool isCxx) const;
  ProcessResult link(const Words &inputs, bool isCxx, const std::string &program) const;

private:
  Job &job;
  const BuildOptions &options;
};

} // namespace yf::build
