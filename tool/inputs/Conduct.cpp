#include "inputs/Conduct.h"

#include "inputs/Budget.h"
#include "inputs/Noise.h"
#include "inputs/Witness.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

#include <csignal>

namespace yf::inputs {
namespace {

/// For all holes together, and for each of them.
constexpr size_t nearInputs = 120, leastNear = 4, mostNear = 20;
/// So many of them are also run on a scribbled heap, which takes real runs.
constexpr size_t scribbledInputs = 2;
/// A slip may have hidden a crash that the right code has, and an action may truly have a check too
/// many. So neither refutes an answer for good, but any sound code of ordinary cost beats it.
constexpr float costOfFault = 10, costOfLiftedCheck = 5;
/// A program that frees everything else seldom leaks on purpose.
constexpr float costOfLeak = 4;
/// So many of the longest inputs that reach no hole show whether it does.
constexpr size_t tidyInputs = 2;
/// People often leave a division unguarded, and a fault that other rules have too says little.
constexpr float costOfExcusableFault = 1;
/// Enough to show several times a fault that one in `mostNear` has.
constexpr size_t inputsElsewhere = 3 * mostNear;
/// A shell adds 128 to the number of the signal.
constexpr int signalBits = 127;

bool behaveAlike(const ProcessResult &left, const ProcessResult &right) {
  return left.output == right.output && left.crashed() == right.crashed() &&
         left.succeeded() == right.succeeded();
}

Completion without(Completion terms, unsigned hole) {
  terms[hole] = nullptr;
  return terms;
}

} // namespace

std::vector<Sample> ConductJudge::sampleRules(const std::vector<int> &rules, size_t wanted,
                                              const Completion &terms) {
  std::vector<Sentence> sentences;
  // To learn how a token is spelt takes runs. Those that were made in time will do.
  if (!rules.empty() && !generator.givenSamples(terms).empty())
    finishesInShare(subject.job, [&] {
      for (size_t count = 0; count < wanted; ++count) {
        Aim aim{rules[count % rules.size()]};
        if (count % 4 == 0)
          aim.number = count / 4 % 2;
        if (std::optional<Sentence> sentence = generator.make(aim))
          sentences.push_back(std::move(*sentence));
      }
    });
  std::vector<Sample> samples = generator.run(std::move(sentences), terms);
  llvm::erase_if(samples, [&](const Sample &sample) {
    return sample.trial.hadSyntaxError || sample.trial.process.ranAway() ||
           llvm::none_of(
               rules, [&](int rule) { return llvm::is_contained(sample.trial.reductions, rule); });
  });
  llvm::stable_sort(samples,
                    [](auto &left, auto &right) { return isShorter(left.input, right.input); });
  return samples;
}

const std::vector<Sample> &ConductJudge::inputsNear(const Completion &terms, unsigned hole) {
  const auto [entry, isNew] = near.try_emplace(hole);
  if (!isNew)
    return entry->second;
  if (const std::optional<int> rule = subject.sketch.holes[hole].rule)
    return entry->second = sampleRules({*rule}, mostNear, {});
  const size_t wanted = std::clamp(nearInputs / subject.sketch.holes.size(), leastNear, mostNear);
  return entry->second = sampleRules(subject.rulesOf({hole}), wanted, terms);
}

/// Some programs abort on any input that makes no sense. A placeholder may hide that, so a fill is
/// also held against inputs that reach no hole.
bool ConductJudge::isUsualFault(const Completion &terms, const ProcessResult &fault) {
  if (!usualFaults) {
    std::set<int> reduced;
    for (const Sample &given : generator.givenSamples(terms))
      if (holesCalled(given.trial).empty())
        reduced.insert(given.trial.reductions.begin(), given.trial.reductions.end());
    std::vector<int> rules;
    for (size_t i = 0; !reduced.empty() && i < inputsElsewhere; ++i)
      rules.push_back(*std::next(reduced.begin(), ptrdiff_t(i * reduced.size() / inputsElsewhere)));
    std::map<int, float> faults;
    float count = 0;
    for (const Sample &sample : sampleRules(rules, rules.size(), terms))
      if (holesCalled(sample.trial).empty()) {
        ++count;
        faults[sample.trial.process.status] += float(isFault(sample.trial.process));
      }
    usualFaults.emplace();
    // A fault is usual if the inputs of one hole would be expected to show it by chance.
    for (const auto &[status, times] : faults)
      if (times > 1 && times >= count / float(mostNear))
        usualFaults->insert(status);
  }
  return usualFaults->count(fault.status) != 0;
}

ProcessResult ConductJudge::runForReal(const Completion &terms, const Stimulus &input) const {
  return subject.run(terms, input, {run::RunOptions::Purpose::Probe, {}, true}).process;
}

bool ConductJudge::dependsOnHeap(const Completion &terms, const Stimulus &input) const {
  const ProcessResult usual = runForReal(terms, input);
  return !behaveAlike(usual, runForReal(terms, withScribbledHeap(input))) &&
         behaveAlike(usual, runForReal(terms, input));
}

/// Whether a leak on this input would be the hole's doing. A placeholder may leak by itself, so a
/// fill is held against the rules that have no hole.
bool ConductJudge::isTidyWithout(const Completion &terms, unsigned hole, const Stimulus &input) {
  if (subject.sketch.holes[hole].rule)
    return runForReal({}, withLeakChecker(input)).succeeded();
  if (!areOtherRulesTidy) {
    std::vector<const Stimulus *> others;
    for (const Sample &given : generator.givenSamples(terms))
      if (given.trial.process.succeeded() && holesCalled(given.trial).empty())
        others.push_back(&given.input);
    llvm::stable_sort(others, [](auto *left, auto *right) { return isShorter(*right, *left); });
    others.resize(std::min(others.size(), tidyInputs));
    areOtherRulesTidy = !others.empty() && llvm::all_of(others, [&](const Stimulus *other) {
      return runForReal(terms, withLeakChecker(*other)).succeeded();
    });
  }
  return *areOtherRulesTidy;
}

/// Whether one of the user's own inputs is refused without the repair, and accepted with it.
bool ConductJudge::examplesLiftACheck(const Completion &terms, unsigned hole) {
  return llvm::any_of(generator.givenSamples({}), [&](const Sample &given) {
    return !given.trial.process.succeeded() &&
           llvm::is_contained(given.trial.reductions, *subject.sketch.holes[hole].rule) &&
           subject.runBriefly(terms, given.input).process.succeeded();
  });
}

std::optional<Misconduct> ConductJudge::examine(const Completion &terms, unsigned hole) {
  const auto [entry, isNew] =
      known.try_emplace({hole, terms[hole].get()}, terms[hole], std::nullopt);
  std::optional<Misconduct> &found = entry->second.second;
  if (!isNew)
    return found;
  const std::vector<Sample> &samples = inputsNear(terms, hole);
  std::vector<run::Trial> trials(samples.size());
  subject.job.forEach(samples.size(), [&](size_t index) {
    trials[index] = subject.runBriefly(terms, samples[index].input);
  });
  const bool isRepair = subject.sketch.holes[hole].rule.has_value();
  const Completion before = isRepair ? Completion() : without(terms, hole);
  size_t scribbled = 0;
  for (size_t index = 0; index < samples.size(); ++index) {
    const Stimulus &input = samples[index].input;
    const ProcessResult &now = trials[index].process, &first = samples[index].trial.process;
    if (isFault(now) && !trapsOverflow(trials[index]) &&
        !isFault(subject.runBriefly(before, input).process)) {
      if ((now.status & signalBits) != SIGFPE && (isRepair || !isUsualFault(terms, now)))
        return found = {costOfFault, input, "crashes"};
      found = {costOfExcusableFault, input, "crashes", std::nullopt};
    } else if (now.succeeded() && scribbled++ < scribbledInputs && dependsOnHeap(terms, input) &&
               !dependsOnHeap(before, input)) {
      return found = {costOfFault, input, "reads memory that is freed or was never set"};
    } else if (isRepair && !found && now.succeeded() && !first.succeeded() && !first.crashed() &&
               !examplesLiftACheck(terms, hole)) {
      found = {costOfLiftedCheck, input, "accepts what the program used to refuse"};
    }
  }
  const auto plain = llvm::find_if(trials, [&](const run::Trial &trial) {
    return trial.process.succeeded() && (isRepair || holesCalled(trial) == std::set{hole});
  });
  if (found || plain == trials.end())
    return found;
  if (const Stimulus &input = samples[plain - trials.begin()].input;
      isTidyWithout(terms, hole, input) && reportsLeak(runForReal(terms, withLeakChecker(input))))
    found = {costOfLeak, input, "leaks memory", Severity::Note};
  return found;
}

std::optional<Diagnostic> ConductJudge::describeChanges(const Completion &terms, unsigned hole) {
  const std::vector<Sample> &samples = inputsNear(terms, hole);
  size_t count = 0;
  std::string detail;
  for (const Sample &sample : samples) {
    const ProcessResult &before = sample.trial.process;
    const ProcessResult after = subject.runBriefly(terms, sample.input).process;
    if (behaveAlike(before, after) || (before.crashed() && after.crashed()))
      continue;
    ++count;
    constexpr size_t longestShown = 400;
    if (detail.empty() && !before.crashed() && !after.crashed() &&
        sample.input.text.size() + before.output.size() + after.output.size() <= longestShown)
      detail =
          describeWitness({exampleFromRun(sample.input, asCompared(before, subject.comparison)),
                           exampleFromRun(sample.input, asCompared(after, subject.comparison))},
                          "before", "after");
  }
  if (count == 0)
    return std::nullopt;
  return note({},
              "the edit at " + subject.sketch.locate(subject.sketch.holes[hole]).brief() +
                  " also changes " + std::to_string(count) + " of " +
                  plural(samples.size(), "generated input") + " of its rule",
              detail);
}

} // namespace yf::inputs
