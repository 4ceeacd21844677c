// The command line, as plain structs for the parts that it steers.
#pragma once

#include "build/Builder.h"
#include "fill/Synthesizer.h"
#include "inputs/Options.h"

namespace yf::driver {

struct OutputOptions {
  std::string path; ///< -o. Empty for the default name.
  bool inPlace = false;
  bool diff = false;
  bool check = false;
  bool generated = false;
};

struct Options {
  bool help = false;
  bool version = false;

  std::string grammarPath;
  std::vector<std::string> examplePaths;
  std::vector<std::string> inputPatterns;
  bool verbatim = false;
  std::string oracleCommand;
  std::string against;
  bool ask = false;
  bool audit = false;
  bool fillMissing = false;
  bool repair = false;
  bool changesRules = false;
  bool strict = false;
  bool noGuess = false;
  bool trace = false;
  std::vector<std::string> use, avoid;
  std::string dslPath;
  std::string saveExamplesPath;
  std::string lcovPath;
  std::string lockPath;
  bool locked = false;
  std::string partialPath;
  std::string reportPath;

  OutputOptions output;
  JobOptions job;
  build::BuildOptions build; ///< With the SOURCE arguments.
  judge::SynthOptions synth; ///< With --exact and --emit-sygus.
  inputs::ExploreOptions explore;

  bool hasOracle() const { return ask || !oracleCommand.empty() || !against.empty(); }
  bool hasTest() const { return !build.testCommand.empty(); }
  bool hasAnyTests() const { return !examplePaths.empty() || !inputPatterns.empty() || hasTest(); }
  bool writesLock() const { return !locked && !output.check && !output.diff; }
};

/// Takes the arguments after the program's name. Throws for one that it cannot read.
Options parseOptions(const std::vector<std::string> &arguments);
/// Throws if the options are too few for a job, or contradict each other.
void checkOptions(const Options &options);
std::string helpText();

} // namespace yf::driver
