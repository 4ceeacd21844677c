#include "program/ForkPool.h"

#include "term/Template.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::program {
namespace {

/// A server costs a copy of the tree and a few real runs, which most inputs would not repay.
constexpr size_t runsBeforeForking = 12;
/// Nor does one that seldom serves this many runs.
constexpr size_t runsPerStart = 4;
/// Most runs go to the few examples that steer a search.
constexpr size_t serversPerThread = 3;
constexpr size_t outcomesToConfirm = 3;

/// A shell tells of a crash in its own way.
int endOf(const ProcessResult &result) { return result.crashed() ? -1 : result.status; }

uint64_t outcomeOf(const ProcessResult &result) {
  return result.crashed()
             ? 0
             : mixHash(mixHash(hashText(result.output), hashText(result.errors)), result.status);
}

} // namespace

uint64_t hashOf(const Stimulus &input) {
  uint64_t hash = mixHash(hashText(input.text), hashText(input.place + input.extension));
  for (const auto &[name, value] : input.context)
    hash = mixHash(mixHash(hash, hashText(name)), hashText(value));
  return hash;
}

bool haveSameOutcome(const ProcessResult &first, const ProcessResult &second) {
  return outcomeOf(first) == outcomeOf(second);
}

std::unique_ptr<ForkServer> ForkPool::take(builder::Executable &program, const Stimulus &input,
                                           const builder::RunExtras &extras) {
  const uint64_t key = hashOf(input);
  std::unique_lock lock(mutex);
  Record &record = records[key];
  if (input.isTest || record.isRefused || ++record.runs <= runsBeforeForking)
    return nullptr;
  if (const auto found = llvm::find_if(idle, [&](auto &entry) { return entry.first == key; });
      found != idle.end()) {
    std::unique_ptr<ForkServer> server = std::move(found->second);
    idle.erase(found);
    return server;
  }
  if (record.starts * runsPerStart > record.runs)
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

void ForkPool::giveBack(const Stimulus &input, std::unique_ptr<ForkServer> server) {
  if (!server->canFork())
    return;
  const std::lock_guard lock(mutex);
  idle.emplace_front(hashOf(input), std::move(server));
  if (idle.size() > serversPerThread * job.options.threads)
    idle.pop_back();
}

bool ForkPool::needsRealRun(const Stimulus &input, const ProcessResult &forked) {
  if (forked.end != ProcessResult::End::Exited && forked.end != ProcessResult::End::Signalled)
    return false;
  const std::lock_guard lock(mutex);
  const Record &record = records[hashOf(input)];
  return record.isRefused || !record.confirmedEnds.count(endOf(forked)) ||
         (record.confirmedOutcomes.size() < outcomesToConfirm &&
          !record.confirmedOutcomes.count(outcomeOf(forked)));
}

void ForkPool::confirm(const Stimulus &input, const ProcessResult &forked) {
  const std::lock_guard lock(mutex);
  Record &record = records[hashOf(input)];
  record.confirmedEnds.insert(endOf(forked));
  record.confirmedOutcomes.insert(outcomeOf(forked));
}

void ForkPool::refuse(const Stimulus &input) {
  const std::lock_guard lock(mutex);
  if (!std::exchange(records[hashOf(input)].isRefused, true))
    job.log.verbose("a fork differs from a real run of " + describe(input) +
                    ", so only real runs will judge it");
}

} // namespace yf::program
