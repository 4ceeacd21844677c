#include "oracle/QuestionPlan.h"

#include "inputs/Distinguisher.h"
#include "inputs/Shrink.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <numeric>

namespace yf::oracle {
namespace {

constexpr unsigned mostRounds = 30;
constexpr unsigned mostAttempts = 4;
constexpr unsigned mostRivalRounds = 12;
constexpr unsigned distinguishingEffort = 3;
constexpr unsigned enoughGeneralCalls = 3;
constexpr unsigned lessonShrinks = 25;
constexpr size_t candidates = 16;
constexpr size_t fewestTests = 40;
constexpr size_t testsOfARule = 4;

bool ignoresAnArgument(const Hole &hole, const Term &term) {
  std::set<unsigned> read;
  for (const unsigned input : inputsOf(term))
    read.insert(hole.inputs[input].parameter);
  for (unsigned index = 0; index < hole.parameters.size(); ++index)
    if (hole.parameters[index].role == analysis::Parameter::Role::Argument && !read.count(index))
      return true;
  return false;
}

} // namespace

Diagnostics QuestionPlan::run() {
  for (unsigned count = 0; round(); ++count)
    if (count == mostRounds)
      throw Failure(
          Failure::Kind::NoAnswer,
          {error({}, "fresh inputs refuted " + plural(mostRounds, "completion") + " in a row",
                 "A hole may lack an argument or a component. Try --use or --dsl.")});
  warnOfHiddenHoles();
  return std::move(rivals);
}

/// Any term would do for such a hole, so no input tells its rivals apart.
void QuestionPlan::warnOfHiddenHoles() {
  const Completion &variant = learner.variant();
  std::set<unsigned> hidden;
  for (unsigned hole = 0; hole < variant.size(); ++hole)
    if (variant[hole])
      hidden.insert(hole);
  const std::vector<Example> examples = learner.heldExamples();
  for (auto example = examples.begin(); example != examples.end() && !hidden.empty(); ++example) {
    const run::Trial trial = subject.run(variant, example->input);
    for (const unsigned hole : inputs::holesCalled(trial))
      if (hidden.count(hole) && subject.shows(hole, variant, example->input, trial))
        hidden.erase(hole);
  }
  for (const unsigned index : hidden) {
    const Hole &hole = subject.sketch.holes[index];
    rivals.push_back(
        warning(subject.sketch.locate(hole),
                "no answer depends on the result of ??" + hole.name + ", so its code is a guess",
                "Add an example whose output does, with -e."));
  }
}

/// Returns whether another is needed.
bool QuestionPlan::round() {
  subject.job.log.progress(isPerson ? "" : "asking the oracle");
  while (introduceHoles())
    continue;
  const Completion &terms = learner.variant();
  if (!terms.empty() && size_t(llvm::count(terms, nullptr)) == terms.size())
    return false;
  if (isPerson)
    return confirmTerms() || settleRivals();
  vary(inputs::Depth::Bare);
  return vary(inputs::Depth::Near) || test(inputs::Depth::Nested) || settleRivals() ||
         test(inputs::Depth::Deep);
}

std::vector<inputs::Sentence> QuestionPlan::questions(unsigned hole, inputs::Depth depth,
                                                      std::optional<inputs::Style> style,
                                                      Quota quota) {
  const std::vector<int> rules = subject.rulesOf({hole});
  const size_t count = std::max(candidates, rules.size()) * (depth == inputs::Depth::Bare ? 1 : 2) /
                       (depth == inputs::Depth::Bare && style ? 2 : 1);
  return chooser.choose(hole, generator.sample({rules, depth, count, style}, learner.variant()),
                        learner.variant(), quota);
}

/// As small as they can be while the hole's result shows.
std::vector<inputs::Sentence> QuestionPlan::firstQuestions(unsigned hole) {
  const inputs::Style style = isPerson ? inputs::Style::Friendly : inputs::Style::Tame;
  Quota quota = isPerson ? Quota{1, mostAttempts} : Quota{6, 3 * introductions[hole]};
  for (const inputs::Depth depth :
       {inputs::Depth::Bare, inputs::Depth::Near, inputs::Depth::Nested, inputs::Depth::Deep})
    if (std::vector<inputs::Sentence> found = questions(hole, depth, style, quota); !found.empty())
      return found;
  quota.allowsHidden = true;
  quota.questions = std::min<size_t>(quota.questions, 2);
  for (const inputs::Depth depth :
       {inputs::Depth::Bare, inputs::Depth::Near, inputs::Depth::Nested})
    if (std::vector<inputs::Sentence> found = questions(hole, depth, std::nullopt, quota);
        !found.empty())
      return found;
  return {};
}

bool QuestionPlan::introduceHoles() {
  std::vector<inputs::Sentence> batch;
  for (unsigned hole = 0; hole < subject.sketch.holes.size() && !interview.isOver(); ++hole)
    if (!learner.variant()[hole] && ++introductions[hole] <= mostAttempts)
      llvm::append_range(batch, firstQuestions(hole));
  learner.study(batch, OracleLearner::Use::Teach);
  return !batch.empty();
}

/// Such arguments are rare in small inputs, so they are sought in deep ones, which are then shrunk.
std::vector<inputs::Sentence> QuestionPlan::generalQuestions(unsigned hole) {
  const Completion &variant = learner.variant();
  const auto isGeneral = [&](const Stimulus &input, const run::Trial &trial) {
    return trial.process.succeeded() && !trial.hadSyntaxError &&
           chooser.hasGeneralCall(hole, trial) && subject.shows(hole, variant, input, trial);
  };
  const inputs::Interest staysGeneral = [&](const Stimulus &input) {
    return isGeneral(input, subject.run(variant, input));
  };
  std::vector<inputs::Sentence> batch;
  // A term that ignores an argument has probably seen only special cases, so it gets a longer look.
  const bool isSuspect =
      variant[hole] && ignoresAnArgument(subject.sketch.holes[hole], *variant[hole]);
  const unsigned wanted = enoughGeneralCalls * (isSuspect ? 2 : 1);
  std::vector<inputs::Depth> depths(isSuspect ? 24 : 4, inputs::Depth::Deep);
  depths[0] = inputs::Depth::Near;
  depths[1] = inputs::Depth::Nested;
  for (const inputs::Depth depth : depths) {
    if (chooser.generalCalls(hole) >= wanted)
      break;
    for (const inputs::Sample &sample : generator.sample(
             {subject.rulesOf({hole}), depth, candidates, inputs::Style::Tame}, variant)) {
      if (chooser.generalCalls(hole) >= wanted || !isGeneral(sample.input, sample.trial))
        continue;
      const Stimulus input =
          inputs::shrink(sample, generator.lexicon(), staysGeneral, lessonShrinks);
      llvm::append_range(batch, chooser.choose(hole, {{{input}, subject.run(variant, input)}},
                                               variant, {1, 2 * enoughGeneralCalls, true}));
    }
  }
  return batch;
}

bool QuestionPlan::vary(inputs::Depth depth) {
  std::vector<inputs::Sentence> batch;
  for (unsigned hole = 0; hole < subject.sketch.holes.size() && !interview.isOver(); ++hole) {
    const bool isFirst = varied.insert({hole, depth}).second;
    const TermPtr &term = learner.variant()[hole];
    const bool needsLongLook = term && ignoresAnArgument(subject.sketch.holes[hole], *term) &&
                               varied.insert({hole, inputs::Depth::Deep}).second;
    if (needsLongLook ||
        (isFirst && depth == inputs::Depth::Bare && !subject.sketch.holes[hole].inputs.empty()))
      llvm::append_range(batch, generalQuestions(hole));
    if (isFirst || !learner.isConfirmed(hole))
      llvm::append_range(batch, questions(hole, depth, std::nullopt, {6, 2}));
    // An answer about a condition is one bit, so every kind of argument counts, rare ones too.
    if (isFirst && depth == inputs::Depth::Near && subject.sketch.holes[hole].result == boolType())
      llvm::append_range(batch, questions(hole, inputs::Depth::Nested, std::nullopt, {3, 1}));
  }
  return learner.study(batch, OracleLearner::Use::Teach);
}

/// One question for each term that has only been fitted, with arguments of another kind if it can.
bool QuestionPlan::confirmTerms() {
  bool isRefuted = false;
  for (unsigned hole = 0; hole < subject.sketch.holes.size(); ++hole)
    while (learner.variant()[hole] && !subject.sketch.holes[hole].inputs.empty() &&
           !learner.isConfirmed(hole) && !interview.isOver() &&
           ++confirmations[hole] <= mostAttempts) {
      std::vector<inputs::Sentence> batch =
          questions(hole, inputs::Depth::Bare, inputs::Style::Tame, {1, 1});
      for (const inputs::Depth depth : {inputs::Depth::Bare, inputs::Depth::Near})
        if (batch.empty())
          batch = questions(hole, depth, inputs::Style::Tame, {1, mostAttempts});
      isRefuted |= learner.study(batch, OracleLearner::Use::Teach);
    }
  return isRefuted;
}

bool QuestionPlan::settleRivals() {
  inputs::Distinguisher distinguisher(subject, generator, learner.variant(), distinguishingEffort);
  distinguisher.isExcluded = [&](const Stimulus &input) { return interview.knows(input); };
  for (unsigned count = 0;; ++count) {
    rivals.clear();
    std::vector<inputs::Sentence> batch;
    distinguisher.findRivals(learner.alternatives(), [&](const judge::Alternative &rival,
                                                         const inputs::Witness &witness) {
      rivals.push_back(inputs::describeRival(subject.sketch, learner.variant(), rival, witness));
      batch.push_back({witness.first.input});
    });
    if (batch.empty() || interview.isOver() || count == (isPerson ? mostAttempts : mostRivalRounds))
      return false;
    if (learner.study(batch, OracleLearner::Use::Teach))
      return true;
  }
}

bool QuestionPlan::test(inputs::Depth depth) {
  std::vector<unsigned> holes(subject.sketch.holes.size());
  std::iota(holes.begin(), holes.end(), 0);
  const std::vector<int> rules = subject.rulesOf(holes);
  std::vector<inputs::Sentence> batch;
  for (inputs::Sample &sample : generator.sample(
           {rules, depth, std::max(fewestTests, testsOfARule * rules.size())}, learner.variant()))
    batch.push_back({std::move(sample.input), std::move(sample.tree)});
  return learner.study(batch, OracleLearner::Use::Test);
}

} // namespace yf::oracle
