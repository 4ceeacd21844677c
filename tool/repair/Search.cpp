#include "repair/Search.h"

#include <llvm/ADT/STLExtras.h>

#include <numeric>

namespace yf {
namespace {

constexpr size_t maxSlips = 3;
constexpr double costOfSlip = 2, costOfRepeat = 1.5;
/// A patch that costs more than this for each example that it mends is no progress.
constexpr double worthOfExample = 10;
/// Candidates are tried in batches of one size, so that the number of threads changes nothing.
constexpr size_t batchSize = 16;
constexpr size_t maxTargets = 4, maxBranches = 3, maxAnswers = 12;

} // namespace

Search::Search(Bench &bench) : bench(bench), simplestFirst(bench.shop.examples.size()) {
  const std::vector<Outcome> outcomes = bench.outcomes({});
  std::iota(simplestFirst.begin(), simplestFirst.end(), 0);
  const auto size = [&](size_t example) {
    return std::pair(outcomes[example].rules.size(), outcomes[example].reductions);
  };
  llvm::stable_sort(simplestFirst, [&](size_t a, size_t b) { return size(a) < size(b); });
  llvm::copy_if(simplestFirst, std::back_inserter(start.failing),
                [&](size_t example) { return !outcomes[example].passes(); });
  nearest = start;
  for (const Suspect &suspect : rankSuspects(outcomes))
    if (2 * suspect.passing > outcomes.size() - start.failing.size())
      commonRules.insert(suspect.rule);
}

/// A large grammar has many common rules, whose patches would be tried anew on every example.
double Search::discouragement(unsigned candidate, size_t target) const {
  const auto found = letdowns.find(candidate);
  return found == letdowns.end() || found->second.count(target)
             ? 0
             : costOfSlip * double(found->second.size());
}

void Search::mendExamples() { deepen(false, 8000 + 20 * simplestFirst.size()); }

void Search::untangle(size_t maxRuns) { deepen(true, maxRuns + 20 * simplestFirst.size()); }

void Search::deepen(bool acceptsProgress, size_t maxRuns) {
  const size_t lastRun = bench.runs + maxRuns;
  double ceiling = 0;
  const auto pass = [&](double limit) {
    ceiling = limit;
    visited.clear();
    extend(start, {limit, acceptsProgress, lastRun});
    bench.shop.job.log.verbose("after " + plural(bench.runs, "run") + ", " +
                               plural(nearest.chosen.size(), "edit") + " and " +
                               plural(nearest.failing.size(), "failing example"));
  };
  for (const double limit : {3.0, 4.0, 5.5, 7.5, 10.0, 100.0})
    if (!bestCost)
      pass(limit);
  if (bestCost && rivalCeiling(acceptsProgress) > ceiling)
    pass(rivalCeiling(acceptsProgress));
}

double Search::rivalCeiling(bool acceptsProgress) const {
  const Selection best = answers().front().chosen;
  std::set<int> rules;
  double dearest = 0, total = 0;
  for (const unsigned index : best) {
    const Patch &patch = bench.candidates[index].patch;
    rules.insert(patch.rule);
    dearest = std::max(dearest, patch.cost);
    total += patch.cost;
  }
  // Several cheap patches of one rule may mimic one dear one.
  return margin + (rules.size() < best.size() && !acceptsProgress ? total : dearest);
}

bool Search::isWorthwhile(double cost, const Pass &pass) const {
  return bench.runs < pass.lastRun && (!bestCost || cost <= *bestCost + margin) &&
         (found.size() < maxAnswers || cost < *bestCost);
}

std::vector<size_t> Search::targetsOf(const Attempt &attempt) {
  std::vector<size_t> targets;
  std::set<std::vector<int>> seen;
  for (const size_t example : attempt.failing)
    if (targets.size() < maxTargets &&
        seen.insert(bench.outcome(example, attempt.chosen).rules).second)
      targets.push_back(example);
  return targets;
}

std::vector<Search::Step> Search::stepsFor(const Attempt &attempt, size_t target,
                                           const Pass &pass) {
  std::set<std::string> slips;
  for (const unsigned index : attempt.chosen)
    slips.insert(bench.candidates[index].patch.slip);
  const Outcome &outcome = bench.outcome(target, attempt.chosen);
  std::vector<Step> steps;
  for (unsigned index = 0; index < bench.candidates.size(); ++index) {
    const Patch &patch = bench.candidates[index].patch;
    if (patch.hasHole || !outcome.reduces(patch.rule) || bench.overlaps(attempt.chosen, index))
      continue;
    if (slips.count(patch.slip))
      steps.push_back({index, costOfRepeat + patch.cost / 2});
    else if (slips.size() < maxSlips &&
             patch.cost + (pass.acceptsProgress ? 0 : discouragement(index, target)) <=
                 pass.ceiling)
      steps.push_back({index, costOfSlip + patch.cost});
  }
  llvm::stable_sort(steps, [](Step a, Step b) { return a.cost < b.cost; });
  return steps;
}

std::optional<Attempt> Search::take(const Attempt &attempt, Step step) {
  Attempt next{with(attempt.chosen, step.candidate), attempt.cost + step.cost};
  const std::set<size_t> failing(attempt.failing.begin(), attempt.failing.end());
  const auto fails = [&](size_t example) { return !bench.outcome(example, next.chosen).passes(); };
  // An example may pass only because two faults cancel, so a patch may break fewer than it mends.
  size_t broken = 0;
  for (const size_t example : simplestFirst)
    if (!failing.count(example) && fails(example) &&
        (++broken >= failing.size() ||
         broken + size_t(llvm::count_if(failing, fails)) >= failing.size()))
      return std::nullopt;
  llvm::copy_if(simplestFirst, std::back_inserter(next.failing), fails);
  return next;
}

std::vector<Attempt> Search::mend(const Attempt &attempt, size_t target, const Pass &pass) {
  const std::vector<Step> steps = stepsFor(attempt, target, pass);
  std::vector<Attempt> children;
  for (size_t first = 0;
       first < steps.size() && isWorthwhile(attempt.cost + steps[first].cost, pass);
       first += batchSize) {
    std::vector<std::optional<Attempt>> batch(std::min(batchSize, steps.size() - first));
    bench.shop.job.forEach(batch.size(), [&](size_t i) {
      const Step step = steps[first + i];
      if (isWorthwhile(attempt.cost + step.cost, {0, false, SIZE_MAX}) &&
          bench.outcome(target, with(attempt.chosen, step.candidate)).passes())
        batch[i] = take(attempt, step);
    });
    for (size_t i = 0; i < batch.size(); ++i) {
      const unsigned candidate = steps[first + i].candidate;
      if (std::optional<Attempt> &child = batch[i]) {
        record(*child);
        children.push_back(std::move(*child));
      } else if (commonRules.count(bench.candidates[candidate].patch.rule)) {
        letdowns[candidate].insert(target);
      }
    }
  }
  llvm::stable_sort(children, [](const Attempt &a, const Attempt &b) {
    return a.failing.size() < b.failing.size();
  });
  children.resize(std::min(children.size(), maxBranches));
  return children;
}

std::vector<Attempt> Search::approach(const Attempt &attempt, size_t target, const Pass &pass) {
  const Outcome &before = bench.outcome(target, attempt.chosen);
  std::vector<std::pair<double, Step>> promising;
  for (const Step step : stepsFor(attempt, target, pass)) {
    if (!isWorthwhile(attempt.cost + step.cost + costOfRepeat, pass))
      break;
    const Outcome &after = bench.outcome(target, with(attempt.chosen, step.candidate));
    const double gain = after.distance < before.distance ? 3 + 1.0 / (1 + after.distance) : 0;
    // One fault may hide another, so that mending it alone shows no change.
    if (after.distance <= before.distance)
      promising.emplace_back(step.cost - gain + (after.fingerprint == before.fingerprint), step);
  }
  llvm::stable_sort(promising, llvm::less_first());
  std::vector<Attempt> children;
  const size_t wanted = attempt.chosen.empty() ? 16 : 5;
  for (const auto &[order, step] : promising)
    if (children.size() < wanted && bench.runs < pass.lastRun)
      if (auto child = take(attempt, step))
        children.push_back(std::move(*child));
  return children;
}

void Search::extend(const Attempt &attempt, const Pass &pass) {
  if (attempt.failing.empty() || !isWorthwhile(attempt.cost + costOfRepeat, pass) ||
      !visited.insert(attempt.chosen).second)
    return;
  bench.shop.job.checkAlive();
  const std::vector<size_t> targets = targetsOf(attempt);
  std::vector<Attempt> children;
  for (size_t i = 0; i < targets.size() && children.empty(); ++i)
    children = mend(attempt, targets[i], pass);
  for (const Attempt &child : children)
    extend(child, pass);
  if (pass.acceptsProgress && (children.empty() || !bestCost))
    for (const Attempt &child : approach(attempt, targets[0], pass))
      extend(child, pass);
}

void Search::record(const Attempt &attempt) {
  const auto shortfall = [](const Attempt &each) {
    return each.cost + worthOfExample * double(each.failing.size());
  };
  if (shortfall(attempt) < shortfall(nearest))
    nearest = attempt;
  const auto isSame = [&](const Attempt &other) { return other.chosen == attempt.chosen; };
  const auto isNeedless = [&](unsigned index) {
    const Selection rest = without(attempt.chosen, index);
    return llvm::all_of(simplestFirst,
                        [&](size_t example) { return bench.outcome(example, rest).passes(); });
  };
  if (!attempt.failing.empty() || llvm::any_of(found, isSame) ||
      llvm::any_of(attempt.chosen, isNeedless))
    return;
  found.push_back(attempt);
  bestCost = std::min(bestCost.value_or(attempt.cost), attempt.cost);
}

std::vector<Attempt> Search::answers() const {
  std::vector<Attempt> plausible;
  llvm::copy_if(found, std::back_inserter(plausible),
                [&](const Attempt &attempt) { return attempt.cost <= *bestCost + margin; });
  llvm::stable_sort(plausible, [](const Attempt &a, const Attempt &b) { return a.cost < b.cost; });
  return plausible;
}

} // namespace yf
