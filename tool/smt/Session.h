// One cvc5 process that answers many SMT-LIB queries, since starting it costs more than most do.
#pragma once

#include "support/Posix.h"
#include "support/Process.h"

namespace yf::smt {

/// Thrown when the solver dies, hangs or talks nonsense.
struct Breakdown {
  std::string what;
};

/// Far above what a resource limit allows, so that only a solver that hangs meets them.
Command solverCommand(const std::string &language, unsigned effort);

class Session {
public:
  explicit Session(Job &job);
  ~Session();
  Session(const Session &) = delete;
  Session &operator=(const Session &) = delete;

  /// Sends the commands, and returns what the solver prints for them.
  std::string ask(const std::string &commands, unsigned effort);

private:
  Job &job;
  Descriptor socket;
  pid_t process = 0;
};

} // namespace yf::smt
