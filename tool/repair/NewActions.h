// A variant of the grammar in which new alternatives wait for their actions, built by itself.
#pragma once

#include "explain/ParsedExamples.h"
#include "repair/Repair.h"

namespace yf::repair {

class NewActions {
public:
  /// Builds it, and runs the examples. `open` names the alternatives, as rules::nameOf does.
  NewActions(Job &job, const Grammar &variant, const std::vector<std::string> &open,
             std::vector<Example> examples, const RepairOptions &options, size_t mostCandidates);

  struct Filled {
    std::string text;
    std::map<std::string, std::string> actions; ///< By alternative, for those that need one.
    Diagnostics rivals, unchecked;
  };
  /// Meets the examples at these indices, or throws a Failure that says why it cannot.
  Filled fill(const std::vector<size_t> &wanted);

private:
  explain::ParsedExamples buildAndRun(Job &job, const RepairOptions &options);

  std::vector<Example> examples;
  std::unique_ptr<build::Builder> builder;
  std::unique_ptr<Sketch> sketch;
  run::Program program;
  oracle::Explorer explorer;
  fill::Synthesizer synthesizer;

public:
  explain::ParsedExamples parsed;
};

} // namespace yf::repair
