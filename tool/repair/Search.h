// Finds the cheapest sets of a bench's candidates that meet every example.
//
// It takes the simplest failing example, tries each patch of the rules that it reduces, and goes on
// from those that mend it and leave fewer failing. Cheap patches get a pass of their own first.
#pragma once

#include "repair/Bench.h"

#include <set>

namespace yf {

struct Attempt {
  Selection chosen;
  double cost = 0;
  std::vector<size_t> failing; ///< Simplest first.
};

class Search {
public:
  /// An answer that costs this much more than the best is still plausible.
  static constexpr double margin = 2.5;

  explicit Search(Bench &bench);

  /// Adds patches that each mend some example.
  void mendExamples();
  /// Also adds patches that mend none yet, for examples that meet several faults.
  void untangle(size_t maxRuns);

  /// The best and its plausible rivals, cheapest first.
  std::vector<Attempt> answers() const;
  /// What leaves the fewest examples failing, at a fair cost.
  const Attempt &closest() const { return nearest; }

private:
  struct Pass {
    double ceiling; ///< On the cost of one patch.
    bool acceptsProgress;
    size_t lastRun;
  };
  struct Step {
    unsigned candidate;
    double cost;
  };

  void deepen(bool acceptsProgress, size_t maxRuns);
  double discouragement(unsigned candidate, size_t target) const;
  double rivalCeiling(bool acceptsProgress) const;
  void extend(const Attempt &attempt, const Pass &pass);
  std::vector<size_t> targetsOf(const Attempt &attempt);
  std::vector<Step> stepsFor(const Attempt &attempt, size_t target, const Pass &pass);
  std::vector<Attempt> mend(const Attempt &attempt, size_t target, const Pass &pass);
  std::vector<Attempt> approach(const Attempt &attempt, size_t target, const Pass &pass);
  std::optional<Attempt> take(const Attempt &attempt, Step step);
  void record(const Attempt &attempt);
  bool isWorthwhile(double cost, const Pass &pass) const;

  Bench &bench;
  std::vector<size_t> simplestFirst;
  Attempt start, nearest;
  std::vector<Attempt> found;
  std::optional<double> bestCost;
  std::set<Selection> visited;
  std::set<int> commonRules; ///< Those that most of the passing examples reduce.
  /// For each candidate of such a rule, the examples that it has failed to mend.
  std::map<unsigned, std::set<size_t>> letdowns;
};

} // namespace yf
