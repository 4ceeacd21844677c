#include "explain/FirstRuns.h"

#include "spec/Match.h"

namespace yf::explain {
namespace {

/// A suspicion may cost a run of each example that is looked at.
constexpr size_t sampleSize = 200;

} // namespace

FirstRuns::FirstRuns(const FirstLook &look, const std::vector<run::Trial> &runs)
    : look(look), grammar(look.sketch.grammar), examples(look.examples), runs(runs),
      isRepair(grammar.holes.empty()) {
  for (size_t i = 0; i < examples.size(); i += examples.size() / sampleSize + 1) {
    ++sampled;
    if (!passes(examples[i], runs[i]))
      failing.push_back(i);
    if (!examples[i].expectsError && !examples[i].input.isTest)
      succeeding.push_back(i);
  }
}

run::Trial FirstRuns::run(const Stimulus &input) const {
  return run::runTrial(look.program, look.sketch, {}, input);
}

bool FirstRuns::passes(const Example &example, const run::Trial &result) const {
  return match(example, result.process, look.exact) != Match::No;
}

Stimulus FirstRuns::withText(std::string text) const {
  const Stimulus &model = examples[succeeding[0]].input;
  return {std::move(text), model.context, model.extension};
}

Diagnostic FirstRuns::complain(size_t i, const std::string &message) const {
  return error(examples[i].where, message,
               "For " + describe(examples[i]) + ", " +
                   describeMismatch(examples[i], runs[i].process));
}

} // namespace yf::explain
