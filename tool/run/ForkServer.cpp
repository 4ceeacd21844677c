#include "run/ForkServer.h"

#include "build/Paths.h"
#include "code/Template.h"
#include "support/Spawn.h"

#include <llvm/ADT/STLExtras.h>

#include <csignal>
#include <filesystem>
#include <set>

namespace yf::run {
namespace {

/// As "pipe:[123]" for a pipe.
std::string openedAs(const std::string &descriptor) {
  std::error_code ignored;
  return std::filesystem::read_symlink(descriptor, ignored);
}

/// A fork copies one thread, and shares its pipes and sockets. So the process must be alone, and
/// must print straight to us.
bool canBeCopied(pid_t process) {
  const std::string home = "/proc/" + std::to_string(process);
  if (build::listDirectory(home + "/task").size() != 1 || listFamily(process).size() != 1)
    return false;
  std::set<std::string> ours;
  for (const std::string &descriptor : build::listDirectory("/proc/self/fd"))
    ours.insert(openedAs(descriptor));
  return startsWith(openedAs(home + "/fd/1"), "pipe:") &&
         llvm::all_of(build::listDirectory(home + "/fd"), [&](const std::string &descriptor) {
           const std::string file = openedAs(descriptor);
           // Nothing would show that a fork has written to a file that has no name.
           const bool isNamed = !endsWith(file, " (deleted)") || endsWith(descriptor, "/0");
           return (startsWith(file, "/") && isNamed) || ours.count(file) != 0;
         });
}

} // namespace

uint64_t hashOf(const Stimulus &input) {
  uint64_t hash = mixHash(hashText(input.text), hashText(input.place + input.extension));
  for (const auto &[name, value] : input.context)
    hash = mixHash(mixHash(hash, hashText(name)), hashText(value));
  return hash;
}

ForkServer::ForkServer(Job &job, build::Executable &program, const Stimulus *input,
                       build::RunExtras extras)
    : key(keyFor(input)), channel(job), servesAnyInput(!input) {
  yf_shared &shared = *channel.shared;
  shared.yf_wants_forks = 1;
  extras.environment.emplace_back(YF_CHANNEL_VARIABLE, channel.directory);
  // Or each fork would look up the same functions again.
  extras.environment.emplace_back("LD_BIND_NOW", "1");
  extras.environment.emplace_back(YF_FORK_VARIABLE,
                                  servesAnyInput ? YF_FORKS_AT_START : YF_FORKS_AT_HOLE);
  // The kernel's limit would pass to forks that are due more time.
  if (servesAnyInput)
    extras.cpuLimit = 0;
  std::unique_ptr<build::LiveRun> run = program.start(input ? *input : Stimulus(), extras);
  if (!run || Connection(channel, run->process()).receive() != unsigned(YF_CAN_FORK))
    return;
  const auto server = pid_t(shared.yf_id);
  if (!llvm::is_contained(listFamily(run->process().id()), server) || !canBeCopied(server))
    return;
  isInScript = server != run->process().id();
  live = std::move(run);
  live->hasWritten();
  printed = live->process().collected();
  eventCount = shared.yf_event_count;
  hadError = shared.yf_had_error;
}

Channel &ForkServer::prepare(const Stimulus &input) {
  channel.reset();
  if (servesAnyInput) {
    live->process().replaceInput(input.text);
    std::string variables;
    for (const auto &[name, value] : input.context)
      variables.append(name).append(1, '\0').append(value).append(1, '\0');
    std::copy_n(variables.c_str(), variables.size() + 1, channel.shared->yf_data);
  }
  channel.shared->yf_started = !servesAnyInput;
  channel.shared->yf_event_count = eventCount;
  channel.shared->yf_had_error = hadError;
  return channel;
}

std::optional<ProcessResult> ForkServer::fork(const build::RunExtras &limits,
                                              const std::function<void(Connection &)> &converse) {
  using End = ProcessResult::End;
  std::unique_ptr<build::LiveRun> run = std::move(live);
  Process &process = run->process();
  process.rewind(printed, limits.cpuLimit, limits.outputLimit);
  Connection connection(channel, process, true);
  connection.send(YF_FORK, 0, 0);
  converse(connection);
  if (!connection.forkStatus || process.id() == 0) {
    ProcessResult result = process.await();
    const bool wasEndedByUs = result.end == End::Flooded || result.end == End::Stopped ||
                              (result.end == End::TimedOut && result.status != SIGXCPU);
    return wasEndedByUs ? std::optional(std::move(result)) : std::nullopt;
  }
  ProcessResult result = process.collected();
  result.setEnd(*connection.forkStatus);
  if (std::max(result.output.size(), result.errors.size()) >= limits.outputLimit)
    result.end = End::Flooded;
  if (connection.hasHungUp())
    result.end = End::Stopped;
  if (result.end == End::Flooded)
    return result;
  // The rest of a script does not run after a fork. Real runs have shown what it does for each
  // exit status, but not what it makes of a file.
  if (!run->hasWritten())
    live = std::move(run);
  else if (isInScript)
    return std::nullopt;
  return result;
}

} // namespace yf::run
