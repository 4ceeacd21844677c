// Runs the programs of one builder, each run in a private copy of its program's directory.
#pragma once

#include "build/Builder.h"

#include <chrono>

namespace yf::build {

class Runner {
public:
  /// Every build leaves its program in `directory`. `program` is what runs when there is no --run.
  /// `aliases` are the user's own names for the directory, which --run may use.
  Runner(Job &job, const BuildOptions &options, std::string directory, std::string program,
         std::vector<std::string> aliases);

  /// What is in the directory now. Runs of candidates are confined.
  std::unique_ptr<Executable> keepProgram(bool holdsCandidates);
  /// The path of the compiled program that --run names, if no program or library that was last kept
  /// has been made since this time. Otherwise empty.
  std::string programOlderThan(std::chrono::system_clock::time_point time) const;
  /// As Builder::setConfined.
  bool setConfined(bool isConfined);

  struct Shared;

private:
  std::shared_ptr<Shared> shared;
};

} // namespace yf::build
