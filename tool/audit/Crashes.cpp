#include "audit/Crashes.h"

#include "inputs/Noise.h"
#include "inputs/Shrink.h"
#include "inputs/Witness.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

constexpr size_t mostCrashesShrunk = 12, mostCrashesKept = 200;
/// Each attempt on a hang takes a candidate's whole time.
constexpr unsigned crashShrinks = 120, hangShrinks = 10;
constexpr size_t mostHangsTried = 4;
/// In seconds of processor time, in which the stock program must not end either.
constexpr double secondsOfHang = 2;

bool hangs(const ProcessResult &result) { return result.end == ProcessResult::End::TimedOut; }

std::string describeFault(const ProcessResult &result) {
  if (hangs(result))
    return "hangs the program";
  if (const std::string report = inputs::sanitizerReport(result); !report.empty())
    return "trips the sanitizer, with " + quote(report) + ",";
  return "crashes the program, which " + result.describeEnd() + ",";
}

} // namespace

bool Crashes::note(const inputs::Sample &sample) {
  const bool isOne = inputs::isFault(sample.trial.process) || hangs(sample.trial.process);
  const std::vector<int> own = generator.hosts().ownReductions(sample.trial.reductions);
  for (const int rule : std::set<int>(own.begin(), own.end())) {
    ++tallies[rule].inputs;
    tallies[rule].crashes += isOne && !hangs(sample.trial.process) ? 1 : 0;
  }
  if (isOne && found.size() < mostCrashesKept)
    found.push_back(sample);
  return isOne;
}

run::Trial Crashes::runForReal(const Stimulus &input) const {
  return subject.run({}, input, {run::RunOptions::Purpose::Probe, {}, true});
}

int Crashes::likeliestRule(const run::Trial &trial) const {
  std::pair<float, int> best{0, 0};
  for (const int rule : generator.hosts().ownReductions(trial.reductions))
    best = std::max(best, {float(tallies[rule].crashes) / float(tallies[rule].inputs + 2), rule});
  return best.second;
}

Diagnostics Crashes::describe(build::Executable &stock) {
  const Grammar &grammar = subject.sketch.grammar;
  llvm::stable_sort(found, [](const inputs::Sample &left, const inputs::Sample &right) {
    return inputs::isShorter(left.input, right.input);
  });
  const auto placeOf = [&](const run::Trial &trial) {
    return trial.last.isInLexer ? 0 : trial.last.rule.value_or(likeliestRule(trial));
  };
  Diagnostics warnings;
  std::set<int> places;
  size_t shrunk = 0, hangsTried = 0;
  for (const inputs::Sample &sample : found) {
    const bool isHang = hangs(sample.trial.process);
    if (shrunk == mostCrashesShrunk || (isHang && ++hangsTried > mostHangsTried))
      continue;
    run::Trial trial = runForReal(sample.input);
    // A program that has been parsed may loop by right.
    const auto isFault = [&](const run::Trial &run) {
      return isHang ? hangs(run.process) && (run.last.isInLexer || run.last.rule)
                    : inputs::isFault(run.process);
    };
    if (!isFault(trial) || places.count(placeOf(trial)))
      continue;
    ++shrunk;
    const auto failsAlike = [&](const Stimulus &input) {
      run::Trial other = runForReal(input);
      const bool isAlike = isFault(other) && other.last.rule == trial.last.rule &&
                           other.hadSyntaxError <= trial.hadSyntaxError;
      if (isAlike)
        trial = std::move(other);
      return isAlike;
    };
    const Stimulus input = inputs::shrink(sample, generator.lexicon(), failsAlike,
                                          isHang ? hangShrinks : crashShrinks);
    const ProcessResult result = stock.run(input, {{}, secondsOfHang});
    const int rule = placeOf(trial);
    if ((isHang ? !hangs(result) : !inputs::isFault(result)) || !places.insert(rule).second)
      continue;
    const std::string place =
        trial.last.isInLexer ? " in the lexer"
        : trial.last.rule    ? " in the action of " + grammar.describeRule(rule)
        : rule == 0          ? " before any action"
                    : " outside the actions; most such inputs have " + grammar.describeRule(rule);
    const Rule &culprit = grammar.rules[rule];
    warnings.push_back(warning(
        rule == 0
            ? Location::whole(grammar.file)
            : grammar.at(culprit.action ? grammar.actions[*culprit.action].range : culprit.range),
        "a generated input " + describeFault(result) + place, inputs::describeInput(input)));
  }
  return warnings;
}

} // namespace yf::audit
