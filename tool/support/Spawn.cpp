#include "support/Spawn.h"

#include "support/Confinement.h"
#include "support/Text.h"

#include <cmath>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace yf {
namespace {

/// Everything that the child needs, made beforehand: it shares our memory until it runs the
/// program, so it may not allocate.
struct Launch {
  const char *program;
  const char *directory;
  char *const *arguments;
  char *const *environment;
  std::array<int, 3> streams;
  rlim_t cpuSeconds;
  int ruleset;
  volatile int failure = 0;
};

[[noreturn]] void becomeProgram(Launch &launch) {
  setpgid(0, 0);
  // Outside the foreground group, a read of the terminal would stop the child until its time is up.
  if (const int terminal = open("/dev/tty", O_RDONLY | O_CLOEXEC); terminal >= 0)
    ioctl(terminal, TIOCNOTTY);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit noCore{0, 0};
  setrlimit(RLIMIT_CORE, &noCore);
  if (const rlimit cpu{launch.cpuSeconds, launch.cpuSeconds + 1}; launch.cpuSeconds != 0)
    setrlimit(RLIMIT_CPU, &cpu);
  for (int stream = 0; stream < 3; ++stream)
    dup2(launch.streams[stream], stream);
  signal(SIGPIPE, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  if ((*launch.directory == '\0' || chdir(launch.directory) == 0) &&
      (launch.ruleset < 0 || enterConfinement(launch.ruleset)))
    execve(launch.program, launch.arguments, launch.environment);
  launch.failure = errno;
  _exit(127);
}

/// posix_spawn cannot set limits, and fork costs more the larger we grow.
[[gnu::noinline]] pid_t tryLaunch(Launch &launch) {
  launch.failure = 0;
  const pid_t child = vfork(); // NOLINT(clang-analyzer-security.insecureAPI.vfork)
  if (child == 0)
    becomeProgram(launch); // NOLINT(clang-analyzer-unix.Vfork)
  if (child < 0)
    launch.failure = errno;
  else if (launch.failure != 0)
    waitpid(child, nullptr, 0);
  return child;
}

/// "NAME=value" for each variable that differs from the caller's.
std::map<std::string, std::string, std::less<>> addedVariables(Job &job, const Command &command) {
  // A compiler that is killed leaves its temporary files behind.
  Environment variables = {{"TMPDIR", job.scratch()}};
  if (!command.directory.empty())
    variables.emplace_back("PWD", std::filesystem::absolute(command.directory).string());
  variables.insert(variables.end(), command.environment.begin(), command.environment.end());
  std::map<std::string, std::string, std::less<>> added;
  for (const auto &[name, value] : variables)
    added[name].assign(name).append("=").append(value);
  return added;
}

std::string locate(const std::string &name) {
  if (contains(name, '/'))
    return name;
  if (std::optional<std::string> path = findProgram(name))
    return *path;
  throw systemFailure("run", name, ENOENT);
}

} // namespace

pid_t spawn(Job &job, const Command &command, const std::array<int, 3> &streams) {
  const std::string program = locate(command.arguments.at(0));
  std::vector<char *> arguments;
  arguments.reserve(command.arguments.size() + 1);
  for (const std::string &argument : command.arguments)
    arguments.push_back(const_cast<char *>(argument.c_str()));
  arguments.push_back(nullptr);

  auto added = addedVariables(job, command);
  std::vector<char *> environment;
  for (char **entry = environ; *entry != nullptr; ++entry)
    if (const std::string_view text = *entry; added.count(text.substr(0, text.find('='))) == 0)
      environment.push_back(*entry);
  for (auto &variable : added)
    environment.push_back(variable.second.data());
  environment.push_back(nullptr);

  // The kernel counts whole seconds, so its limit only backs up our own.
  const auto cpuSeconds = rlim_t(command.cpuLimit > 0 ? std::ceil(command.cpuLimit) + 1 : 0);
  Launch launch{program.c_str(),  command.directory.c_str(),
                arguments.data(), environment.data(),
                streams,          cpuSeconds,
                command.ruleset};
  for (int attempt = 0;; ++attempt) {
    const pid_t child = tryLaunch(launch);
    if (launch.failure == 0)
      return child;
    // Another thread's child may for a moment hold open a program that we have just written.
    if ((launch.failure != ETXTBSY && launch.failure != EAGAIN) || attempt == 200)
      throw systemFailure("run", program, launch.failure);
    usleep(5000);
  }
}

std::vector<pid_t> listFamily(pid_t process) {
  std::vector<pid_t> family = {process};
  for (size_t next = 0; next < family.size(); ++next) {
    const std::string id = std::to_string(family[next]);
    std::ifstream children(std::filesystem::path("/proc") / id / "task" / id / "children");
    for (pid_t child = 0; children >> child;)
      family.push_back(child);
  }
  return family;
}

Usage measureUsage(pid_t process) {
  Usage usage;
  for (const pid_t member : listFamily(process)) {
    std::string line;
    std::getline(std::ifstream("/proc/" + std::to_string(member) + "/stat"), line, '\0');
    // Fields are numbered as in proc(5); the name in the second may hold anything.
    std::istringstream fields(line.substr(line.rfind(')') + 1));
    std::string field;
    for (int number = 3; number <= 24 && fields >> field; ++number) {
      if (number >= 14 && number <= 17)
        usage.cpuSeconds += std::stod(field) / double(sysconf(_SC_CLK_TCK));
      else if (number == 24)
        usage.residentBytes += std::stoull(field) * sysconf(_SC_PAGESIZE);
    }
  }
  return usage;
}

} // namespace yf
