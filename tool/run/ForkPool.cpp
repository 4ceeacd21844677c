#include "run/ForkPool.h"

#include "code/Template.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::run {
namespace {

/// A server costs a copy of the tree and a few real runs, which most inputs would not repay.
constexpr size_t runsBeforeForking = 12;
/// Nor does one that seldom serves this many runs.
constexpr size_t runsPerStart = 4;
/// Where one server can run any input, another that pauses at a hole saves little on each run.
constexpr size_t runsPerSpareStart = 300;
/// Most runs go to the few examples that steer a search.
constexpr size_t serversPerThread = 4;
constexpr size_t outcomesToConfirm = 3;

/// Such a variable is read before any code of ours runs.
bool steersLoader(std::string_view name) {
  return startsWith(name, "LD_") || startsWith(name, "MALLOC_") || startsWith(name, "GLIBC_") ||
         endsWith(name, "SAN_OPTIONS");
}

/// A shell tells of a crash in its own way.
int endOf(const ProcessResult &result) { return result.crashed() ? -1 : result.status; }

uint64_t outcomeOf(const ProcessResult &result) {
  return result.crashed()
             ? 0
             : mixHash(mixHash(hashText(result.output), hashText(result.errors)), result.status);
}

} // namespace

bool haveSameOutcome(const ProcessResult &first, const ProcessResult &second) {
  return outcomeOf(first) == outcomeOf(second);
}

std::unique_ptr<ForkServer> ForkPool::takeAtHole(build::Executable &program, const Stimulus &input,
                                                 const build::RunExtras &extras) {
  return input.isTest ? nullptr : take(program, &input, extras);
}

std::unique_ptr<ForkServer> ForkPool::takeAtStart(build::Executable &program,
                                                  const Stimulus &input) {
  const bool canSetContext = llvm::all_of(input.context, [&](const auto &variable) {
    return !steersLoader(variable.first) &&
           variable.first.size() + variable.second.size() + 3 < YF_MAX_DATA / input.context.size();
  });
  return !input.isTest && canSetContext && program.readsInputDirectly() ? take(program, nullptr, {})
                                                                        : nullptr;
}

std::unique_ptr<ForkServer> ForkPool::take(build::Executable &program, const Stimulus *input,
                                           const build::RunExtras &extras) {
  const uint64_t key = ForkServer::keyFor(input);
  std::unique_lock lock(mutex);
  Record &record = records[key];
  if (record.isRefused || ++record.runs <= runsBeforeForking)
    return nullptr;
  if (const auto found = llvm::find_if(idle, [&](auto &server) { return server->key == key; });
      found != idle.end()) {
    std::unique_ptr<ForkServer> server = std::move(*found);
    idle.erase(found);
    return server;
  }
  const Record &atStart = records[ForkServer::keyFor(nullptr)];
  const bool isSpare = input && atStart.starts > 0 && !atStart.isRefused;
  if (isSpare ? (record.starts + 1) * runsPerSpareStart > record.runs
              : record.starts * runsPerStart > record.runs)
    return nullptr;
  ++record.starts;
  lock.unlock();
  auto server = std::make_unique<ForkServer>(job, program, input, extras);
  if (server->canFork())
    return server;
  lock.lock();
  record.isRefused = true;
  return nullptr;
}

void ForkPool::giveBack(std::unique_ptr<ForkServer> server) {
  if (!server->canFork())
    return;
  const std::lock_guard lock(mutex);
  idle.push_front(std::move(server));
  if (idle.size() > serversPerThread * job.options.threads)
    idle.pop_back();
}

bool ForkPool::needsRealRun(uint64_t key, const ProcessResult &forked) {
  if (forked.end != ProcessResult::End::Exited && forked.end != ProcessResult::End::Signalled)
    return false;
  const std::lock_guard lock(mutex);
  const Record &record = records[key];
  return record.isRefused || !record.confirmedEnds.count(endOf(forked)) ||
         (record.confirmedOutcomes.size() < outcomesToConfirm &&
          !record.confirmedOutcomes.count(outcomeOf(forked)));
}

void ForkPool::confirm(uint64_t key, const ProcessResult &forked) {
  const std::lock_guard lock(mutex);
  Record &record = records[key];
  record.confirmedEnds.insert(endOf(forked));
  record.confirmedOutcomes.insert(outcomeOf(forked));
}

void ForkPool::refuse(uint64_t key, const Stimulus &input) {
  const std::lock_guard lock(mutex);
  if (!std::exchange(records[key].isRefused, true))
    job.log.verbose("a fork differs from a real run of " + describe(input) +
                    ", so no more such forks are made");
}

} // namespace yf::run
