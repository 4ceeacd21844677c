// A run that has paused, and goes on from there any number of times.
//
// Up to its first hole, the runs of one input are all the same. So the process stays there, and
// forks for each candidate, as a fuzzer's deferred fork server does. That saves starting the
// program, and whatever it does before the parser needs a hole. A server that pauses before main
// saves only the start, but serves any input.
#pragma once

#include "build/Builder.h"
#include "run/Connection.h"

namespace yf::run {

uint64_t hashOf(const Stimulus &input);

class ForkServer {
public:
  /// Starts the program, to pause before main if there is no input. `extras` need not name the
  /// channel.
  ForkServer(Job &job, build::Executable &program, const Stimulus *input, build::RunExtras extras);

  /// False if the run did not pause or could not be copied faithfully, and once a fork has been
  /// killed or has left a file that the next would see.
  bool canFork() const { return live != nullptr; }
  /// Puts the channel and the input in the state in which the next fork is to find them.
  Channel &prepare(const Stimulus &input);
  /// None if the server has died, or the fork cannot tell how a real run would end.
  std::optional<ProcessResult> fork(const build::RunExtras &limits,
                                    const std::function<void(Connection &)> &converse);

  /// The same for the servers that can take one another's place.
  static uint64_t keyFor(const Stimulus *input) { return input ? hashOf(*input) : 0; }
  const uint64_t key;

private:
  Channel channel;
  const bool servesAnyInput;
  bool isInScript = false;
  std::unique_ptr<build::LiveRun> live;
  // As of the pause.
  ProcessResult printed;
  unsigned eventCount = 0, hadError = 0;
};

} // namespace yf::run
