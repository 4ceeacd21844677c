// The fork servers of one program, and how far forks of each input can be trusted.
//
// A fork only predicts a real run: a script around the program may change its output or its status.
// So the first few outcomes of an input, and each new way of ending, are compared with a real run.
// One disagreement, and that input is only run for real.
#pragma once

#include "program/ForkServer.h"

#include <list>
#include <mutex>
#include <set>

namespace yf::program {

/// Thread-safe.
class ForkPool {
public:
  explicit ForkPool(Job &job) : job(job) {}

  /// Null if this run had better be a real one.
  std::unique_ptr<ForkServer> take(builder::Executable &program, const Stimulus &input,
                                   const builder::RunExtras &extras);
  void giveBack(const Stimulus &input, std::unique_ptr<ForkServer> server);
  /// For when the program has been built anew.
  void endServers() { idle.clear(); }

  bool needsRealRun(const Stimulus &input, const ProcessResult &forked);
  /// A real run has had the same outcome as this fork.
  void confirm(const Stimulus &input, const ProcessResult &forked);
  void refuse(const Stimulus &input);

private:
  struct Record {
    size_t runs = 0, starts = 0;
    bool isRefused = false;
    std::set<uint64_t> confirmedOutcomes;
    std::set<int> confirmedEnds;
  };

  Job &job;
  std::mutex mutex;
  std::map<uint64_t, Record> records;
  std::list<std::pair<uint64_t, std::unique_ptr<ForkServer>>> idle; ///< The last used first.
};

uint64_t hashOf(const Stimulus &input);
bool haveSameOutcome(const ProcessResult &first, const ProcessResult &second);

} // namespace yf::program
