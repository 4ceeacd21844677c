#include "support/Crash.h"

#include "support/Scratch.h"

#include <csignal>
#include <cstring>
#include <unistd.h>

namespace yf {

const char *const ourBug =
    "this is a bug in yacc-fill, not in your files, which are as they were; please report it with "
    "the command and the grammar";

namespace {

void dieOfCrash(int signal) {
  for (const char *part : {"\nyacc-fill: error: internal error: it crashed with SIG",
                           sigabbrev_np(signal), "\nyacc-fill: note: ", ourBug, "\n"})
    writeAll(STDERR_FILENO, part);
  // A job holds this back, and its other threads stop work when they see it.
  sigset_t stop;
  pthread_sigmask(SIG_BLOCK, nullptr, &stop);
  if (sigismember(&stop, SIGTERM) == 1)
    kill(getpid(), SIGTERM);
  Scratch::abandon();
  std::signal(signal, SIG_DFL);
  raise(signal);
}

} // namespace

void handleCrashes() {
  struct sigaction action {};
  action.sa_handler = dieOfCrash;
  action.sa_flags = SA_ONSTACK | SA_NODEFER;
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGILL, SIGFPE, SIGTRAP})
    // A sanitizer's handler has more to tell.
    if (struct sigaction old{}; sigaction(signal, nullptr, &old) == 0 && old.sa_handler == SIG_DFL)
      sigaction(signal, &action, nullptr);
}

CrashStack::CrashStack() {
  stack_t stack{};
  if (sigaltstack(nullptr, &stack) != 0 || stack.ss_flags != SS_DISABLE)
    return;
  constexpr size_t size = size_t(64) << 10;
  bytes.resize(size);
  stack = {bytes.data(), 0, size};
  sigaltstack(&stack, nullptr);
}

CrashStack::~CrashStack() {
  if (const stack_t none{nullptr, SS_DISABLE, 0}; !bytes.empty())
    sigaltstack(&none, nullptr);
}

} // namespace yf
