#include "driver/Invocation.h"
#include "driver/Pipeline.h"
#include "support/Crash.h"

#include <llvm/Support/FileSystem.h>

#include <csignal>
#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

namespace {

/// Undoes what a parent may have left us: a closed standard stream, whose number our next file
/// would take, and an ignored SIGCHLD, which would lose our children's statuses.
void normalizeProcess() {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream)
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", O_RDONLY);
  std::signal(SIGCHLD, SIG_DFL);
}

std::string findDataDirectory(const char *invokedAs) {
  const std::filesystem::path program = llvm::sys::fs::getMainExecutable(invokedAs, nullptr);
  return (program.parent_path().parent_path() / "share" / "yacc-fill").string();
}

} // namespace

int main(int argc, char **argv) {
  normalizeProcess();
  const yf::CrashStack stack;
  yf::handleCrashes();
  return yf::driver::invoke({argv + 1, argv + argc}, findDataDirectory(argv[0]),
                            yf::driver::runPipeline);
}
