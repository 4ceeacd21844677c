#include "audit/NewTests.h"

#include "inputs/Noise.h"
#include "inputs/Shrink.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::audit {
namespace {

constexpr size_t huntBatch = 32;
/// Inputs for the whole grammar, before any is aimed at a mutant. They find most crashes.
constexpr size_t sweptOfRule = 3, leastSwept = 250;
/// Runs for all mutants, and for shrinking all tests. With a program that takes 20 ms, each is
/// about a minute on two cores.
constexpr size_t runsOfHunt = 9000, runsOfShrinking = 5000;
/// A mutant that so many inputs have not shown most likely changes nothing.
constexpr unsigned inputsOfMutant = 250;
/// One input gets so many groups of mutants, and as many again while it shows some.
constexpr size_t groupsOfInput = 2;
constexpr unsigned mostShrinks = 100, inputsOfRegrouping = 24;
/// Nobody reads a longer one.
constexpr size_t longestAnswer = 20'000;

bool isLessBurden(const inputs::Sample &left, const inputs::Sample &right) {
  const auto burdenOf = [](const inputs::Sample &sample) {
    return std::tuple(!sample.trial.process.succeeded(), !sample.showsChange(),
                      sample.input.text.size());
  };
  return burdenOf(left) < burdenOf(right);
}

} // namespace

std::vector<inputs::Sample> TestHunter::explore(const std::vector<int> &rules) {
  std::vector<inputs::Sample> samples = sweep.next(huntBatch, rules);
  inputCount += huntBatch;
  llvm::erase_if(samples, [&](const inputs::Sample &sample) {
    const auto recovers = [&](int rule) { return subject.sketch.grammar.recoversFromError(rule); };
    // Any other input with a syntax error would pass for that, whatever it is meant to pin.
    return crashes.note(sample) || !inputs::isSound(sample.trial) ||
           (sample.trial.hadSyntaxError && llvm::none_of(sample.trial.reductions, recovers)) ||
           sample.trial.process.output.size() > longestAnswer;
  });
  llvm::stable_sort(samples, isLessBurden);
  for (const inputs::Sample &sample : samples)
    for (const int rule : generator.hosts().ownReductions(sample.trial.reductions))
      if (const auto known = shortest.find(rule);
          known == shortest.end() || isLessBurden(sample, known->second))
        shortest[rule] = sample;
  return samples;
}

Example TestHunter::answerOf(const Stimulus &input, const run::Trial &trial) const {
  Example example = exampleFromRun(input, asCompared(trial.process, subject.comparison));
  example.comparison = subject.comparison;
  // Or else any other failure would do.
  if (const std::string_view errors = trim(trial.process.errors);
      example.expectsError && !errors.empty())
    example.output = trim(splitLines(errors)[0]);
  return example;
}

/// None if the answer is an accident of addresses, the clock or an overflow.
std::optional<Example> TestHunter::steadyAnswer(const inputs::Sample &sample) const {
  Example example = answerOf(sample.input, sample.trial);
  const run::Trial again = subject.run({}, sample.input, {run::RunOptions::Purpose::Trace});
  if (match(example, again.process, false) != Match::Yes || inputs::isUnstable(example.output) ||
      subject.overflows({}, sample.input))
    return std::nullopt;
  return example;
}

bool TestHunter::isHopeful(const Mutant &mutant) {
  return !mutant.isShown && mutant.survived - survivedTests[&mutant] < inputsOfMutant;
}

void TestHunter::tryOn(const inputs::Sample &sample, const Mutants &survivors) {
  const std::vector<int> &all = sample.trial.reductions;
  const std::set<int> reduced(all.begin(), all.end());
  Mutants open;
  llvm::copy_if(survivors, std::back_inserter(open), [&](const Mutant *mutant) {
    return isHopeful(*mutant) && reduced.count(*subject.sketch.holes[mutant->hole].rule);
  });
  llvm::stable_sort(open, [&](const Mutant *left, const Mutant *right) {
    return left->survived - survivedTests[left] < right->survived - survivedTests[right];
  });
  const Example example = answerOf(sample.input, sample.trial);
  NewTest *test = nullptr;
  for (bool isTelling = true; isTelling && !open.empty();) {
    std::map<const Mutant *, unsigned> before;
    for (const Mutant *mutant : open)
      before[mutant] = mutant->survived;
    const Mutants shown = judge.findNoticed(example, open, false, groupsOfInput);
    if (!shown.empty() && !test) {
      if (!steadyAnswer(sample))
        return;
      test = &tests.emplace_back(NewTest{sample, example});
    }
    for (Mutant *mutant : shown)
      test->mutants.emplace_back(mutant)->isShown = true;
    llvm::erase_if(
        open, [&](const Mutant *each) { return each->isShown || each->survived > before[each]; });
    isTelling = !shown.empty();
  }
}

void TestHunter::sweepGrammar() {
  const size_t wanted = std::max(leastSwept, sweptOfRule * subject.sketch.grammar.rules.size());
  while (inputCount < wanted) {
    subject.job.log.progress("generating inputs; they reach " + sweep.describeCoverage());
    llvm::append_range(swept, explore({}));
  }
}

void TestHunter::huntMutants(const Mutants &survivors) {
  for (const Mutant *mutant : survivors)
    survivedTests[mutant] = mutant->survived;
  const size_t lastRun = judge.runs + runsOfHunt;
  llvm::stable_sort(swept, isLessBurden);
  for (const inputs::Sample &sample : std::exchange(swept, {}))
    tryOn(sample, survivors);
  std::map<int, size_t> aims;
  while (judge.runs + inputCount < lastRun) {
    // A rule gets a turn for each of its mutants that is still worth one.
    std::map<int, size_t> open;
    Mutants hopeful;
    for (Mutant *mutant : survivors)
      if (const int rule = *subject.sketch.holes[mutant->hole].rule;
          isHopeful(*mutant) && aims[rule] < 2 * inputsOfMutant) {
        ++open[rule];
        hopeful.push_back(mutant);
      }
    std::vector<int> rules;
    if (open.empty())
      break;
    while (rules.size() < huntBatch) {
      const auto need = [&](const auto &entry) {
        return double(aims[entry.first] + 1) / std::sqrt(double(entry.second));
      };
      const int rule = std::min_element(open.begin(), open.end(), [&](auto &left, auto &right) {
                         return need(left) < need(right);
                       })->first;
      ++aims[rules.emplace_back(rule)];
    }
    subject.job.log.progress("generating inputs; " + std::to_string(hopeful.size()) +
                             " unnoticed changes are still without a test");
    for (const inputs::Sample &sample : explore(rules))
      tryOn(sample, hopeful);
  }
}

std::optional<inputs::RulePair> TestHunter::huntRegrouping(RegroupingJudge &slipJudge) {
  const Regrouping &slip = slipJudge.slip;
  for (unsigned count = 0; count < inputsOfRegrouping; ++count) {
    const inputs::RulePair &aimed = slip.pairs[count % slip.pairs.size()];
    std::optional<inputs::Sentence> sentence = generator.make({aimed.parent, aimed});
    if (!sentence)
      continue;
    const inputs::Sample sample = generator.run({std::move(*sentence)}, {})[0];
    if (!slip.suits(sample.trial))
      continue;
    const std::optional<inputs::RulePair> pair = slipJudge.findTellingPair(sample);
    if (!pair || !steadyAnswer(sample))
      continue;
    inputs::Sample best = sample;
    const auto stillTells = [&](const Stimulus &input) {
      const inputs::Sample other{{input}, subject.runBriefly({}, input)};
      const bool tells =
          slip.suits(other.trial) && slipJudge.findTellingPair(other) && steadyAnswer(other);
      best = tells ? other : best;
      return tells;
    };
    inputs::shrink({sample.input, slip.isRefused ? sample.tree : generator.hosts().treeOf(sample)},
                   generator.lexicon(), stillTells, inputsOfRegrouping);
    tests.push_back({best,
                     answerOf(best.input, best.trial),
                     {},
                     slip.isRefused ? aimed : slipJudge.findTellingPair(best).value_or(*pair)});
    return tests.back().pair;
  }
  return std::nullopt;
}

void TestHunter::coverRules(const std::vector<int> &rules) {
  // A test that ends in an error shows little of the rules that it has reduced on the way.
  std::map<int, bool> succeeds;
  const auto note = [&](const run::Trial &trial) {
    for (const int rule : trial.reductions)
      succeeds[rule] |= trial.process.succeeded();
  };
  for (const NewTest &test : tests)
    note(subject.runBriefly({}, test.example.input));
  for (const int rule : rules) {
    const auto best = shortest.find(rule);
    if (best == shortest.end() ||
        (succeeds.count(rule) && succeeds[rule] >= best->second.trial.process.succeeded()))
      continue;
    if (std::optional<Example> example = steadyAnswer(best->second)) {
      tests.push_back({best->second, std::move(*example), {}, std::nullopt, rule});
      note(best->second.trial);
    }
  }
}

void TestHunter::shorten(NewTest &test, unsigned attempts) {
  inputs::Sample whole{test.sentence, subject.runBriefly({}, test.example.input)};
  std::optional<inputs::Sample> best;
  const auto stillPins = [&](const Stimulus &input) {
    inputs::Sample sample{{input}, subject.runBriefly({}, input)};
    const run::Trial &trial = sample.trial;
    const auto reduces = [&](int rule) { return llvm::is_contained(trial.reductions, rule); };
    if (trial.process.crashed() || trial.hadSyntaxError != whole.trial.hadSyntaxError ||
        trial.process.succeeded() != whole.trial.process.succeeded() ||
        (test.rule && !reduces(*test.rule)) || llvm::any_of(test.mutants, [&](const Mutant *each) {
          return !reduces(*subject.sketch.holes[each->hole].rule);
        }))
      return false;
    const Example example = answerOf(input, trial);
    // The mutant that has slipped through once is the likeliest to do so again.
    const auto missed =
        llvm::find_if(test.mutants, [&](Mutant *each) { return !judge.fails(example, each); });
    if (missed != test.mutants.end())
      std::iter_swap(test.mutants.begin(), missed);
    else
      best = std::move(sample);
    return missed == test.mutants.end();
  };
  if (std::optional<inputs::Phrase> parsed = generator.hosts().treeOf(whole))
    whole.tree = std::move(parsed);
  inputs::shrink(whole, generator.lexicon(), stillPins, attempts);
  if (std::optional<Example> example = best ? steadyAnswer(*best) : std::nullopt)
    test.example = std::move(*example);
}

void TestHunter::shorten() {
  // An attempt takes a run, and about one more for every third mutant.
  size_t weight = 0;
  for (const NewTest &test : tests)
    weight += 1 + test.mutants.size() / 3;
  const auto attempts = unsigned(std::min<size_t>(mostShrinks, runsOfShrinking / (weight + 1)));
  for (size_t index = 0; index < tests.size(); ++index) {
    subject.job.log.progress("shortening test " + std::to_string(index + 1) + " of " +
                             std::to_string(tests.size()));
    if (!tests[index].pair)
      shorten(tests[index], attempts);
  }
}

} // namespace yf::audit
