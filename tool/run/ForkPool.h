// The fork servers of one program, and how far the forks of each can be trusted.
//
// A fork only predicts a real run: a script around the program may change its output or its status.
// So the first few outcomes of a server, and each new way of ending, are compared with a real run.
// One disagreement, and no such server is used again.
#pragma once

#include "run/ForkServer.h"

#include <list>
#include <mutex>
#include <set>

namespace yf::run {

/// Thread-safe.
class ForkPool {
public:
  explicit ForkPool(Job &job) : job(job) {}

  /// Each gives null if this run had better be another sort.
  std::unique_ptr<ForkServer> takeAtHole(build::Executable &program, const Stimulus &input,
                                         const build::RunExtras &extras);
  std::unique_ptr<ForkServer> takeAtStart(build::Executable &program, const Stimulus &input);
  void giveBack(std::unique_ptr<ForkServer> server);
  /// For when the program has been built anew.
  void endServers() { idle.clear(); }

  /// These take the key of the fork's server.
  bool needsRealRun(uint64_t key, const ProcessResult &forked);
  /// A real run has had the same outcome as this fork.
  void confirm(uint64_t key, const ProcessResult &forked);
  void refuse(uint64_t key, const Stimulus &input);

private:
  struct Record {
    size_t runs = 0, starts = 0;
    bool isRefused = false;
    std::set<uint64_t> confirmedOutcomes;
    std::set<int> confirmedEnds;
  };

  std::unique_ptr<ForkServer> take(build::Executable &program, const Stimulus *input,
                                   const build::RunExtras &extras);

  Job &job;
  std::mutex mutex;
  std::map<uint64_t, Record> records;
  std::list<std::unique_ptr<ForkServer>> idle; ///< The last used first.
};

bool haveSameOutcome(const ProcessResult &first, const ProcessResult &second);

} // namespace yf::run
