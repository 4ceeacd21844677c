// How much a search may do. Work is counted, never timed, so that results repeat.
#pragma once

#include "support/Job.h"

#include <array>

namespace yf::numbers {

struct Effort {
  uint64_t work;       ///< In units of about one operator applied to one example.
  unsigned runs;       ///< Of the user's program.
  unsigned bankDepth;  ///< The cost up to which all terms are stored.
  bool isThorough;     ///< Also learns conditionals.
  uint64_t schemaWork; ///< For the largest schemas, in evaluations at one example.
};

/// The stages of a search, each several times the one before. Schemas that the third leaves
/// undecided would need a thousand times more, so the last tries none.
constexpr std::array<Effort, 4> stageEfforts = {{{800'000, 40, 5, false, 0},
                                                 {6'000'000, 400, 6, true, 6'000'000},
                                                 {60'000'000, 1500, 7, true, 80'000'000},
                                                 {200'000'000, 4000, 8, true, 0}}};

class Budget {
public:
  Budget(const Job &job, uint64_t units) : job(job), left(units) {}

  /// False once nothing is left.
  bool spend(uint64_t units) {
    left -= std::min(left, units);
    spent += units;
    if (spent >= nextCheck) {
      nextCheck = spent + 200'000;
      job.checkAlive();
    }
    return left > 0;
  }
  bool isSpent() const { return left == 0; }
  uint64_t used() const { return spent; }
  uint64_t remaining() const { return left; }
  void limitTo(uint64_t units) { left = std::min(left, units); }

  const Job &job;

private:
  uint64_t left;
  uint64_t spent = 0;
  uint64_t nextCheck = 200'000;
};

} // namespace yf::numbers
