// A run that has paused at its first hole, and goes on from there any number of times.
//
// Up to that point, the runs of one input are all the same. So the process stays there, and forks
// for each candidate, as a fuzzer's deferred fork server does. That saves starting the program, and
// whatever it does before the parser needs a hole.
#pragma once

#include "builder/Builder.h"
#include "program/Link.h"

namespace yf::program {

class ForkServer {
public:
  /// Starts the program. `extras` need not name the channel.
  ForkServer(Job &job, builder::Executable &program, const Stimulus &input,
             builder::RunExtras extras);

  /// False if the run reached no hole or could not be copied faithfully, and once a fork has been
  /// killed or has left a file that the next would see.
  bool canFork() const { return live != nullptr; }
  /// Puts the channel in the state in which the next fork is to find it.
  Channel &prepare();
  /// None if the server has died, so that nothing is known of the fork.
  std::optional<ProcessResult> fork(const builder::RunExtras &limits,
                                    const std::function<void(Link &)> &converse);

private:
  Channel channel;
  std::unique_ptr<builder::LiveRun> live;
  // As of the pause.
  ProcessResult printed;
  unsigned eventCount = 0, hadError = 0;
};

} // namespace yf::program
