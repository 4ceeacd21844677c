// When a run counts as hung. The limits come from the processor time of the first runs, so that a
// candidate which loops costs little more than one which ends.
#pragma once

#include "support/Process.h"

#include <map>
#include <set>

namespace yf::run {

class RunTimes {
public:
  /// Notes a run that had the full time. `input` is a hash of what it was given.
  void note(uint64_t input, const ProcessResult &result);
  /// Notes a candidate that has used up its time.
  void noteHang(uint64_t input) {
    ++hangs[input];
    ++hangCount;
  }
  /// In seconds of processor time; 0 for no limit.
  double limitFor(uint64_t input, bool getsFullTime);

private:
  double medianTime();
  double firstLimitFor(uint64_t input, bool getsFullTime);

  std::optional<double> slowest; ///< Of the runs that ended by themselves.
  /// A crash may end a loop that has filled the stack or the heap, so its time only stands in for
  /// that until another run has ended.
  std::optional<double> firstCrash;
  std::map<uint64_t, double> successes;
  std::optional<double> median; ///< Of those, once it has been asked for.
  /// Inputs on which the program has used up its time, output or memory.
  std::set<uint64_t> runaways;
  std::map<uint64_t, unsigned> hangs; ///< By input.
  unsigned hangCount = 0;
};

} // namespace yf::run
