#include "repair/Spectrum.h"

#include "analysis/Parameters.h"
#include "explain/Crashes.h"
#include "rules/Symbols.h"
#include "search/Evidence.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::repair {
namespace {

/// All in nats. A failing example that does not reduce the rule needs a second fault.
constexpr float secondFault = 3;
/// A rule that was written without an action seldom needs one.
constexpr float noAction = 1;
/// A crash is likeliest to come from the action that was running, or else that ran last.
constexpr float ranBeforeCrash = 1.5F;
/// An action that is seen at work in the failure: one of its strings is in a wrong line, or it
/// recovers from the syntax error.
constexpr float implicated = 2;
/// Beyond this, differences count only by their logarithm: tests of one suite are much alike, so
/// they are less evidence than their number says.
constexpr float plainEvidence = 2;

/// Minus the logarithm of the chance of this many failing and passing runs, if a wrong action
/// shows in an unknown share of the runs that reach it.
float costOfOutcomes(size_t failing, size_t passing) {
  return float(std::lgamma(double(failing + passing + 2)) - std::lgamma(double(failing + 1)) -
               std::lgamma(double(passing + 1)));
}

std::vector<Suspect> rankSuspects(const Sketch &sketch, const judge::Cases &failing,
                                  const judge::Cases &passing, const judge::Case &target,
                                  const run::Trial &run) {
  std::vector<Suspect> suspects;
  float least = HUGE_VALF;
  const std::set<int> reduced(run.reductions.begin(), run.reductions.end());
  for (const unsigned hole : target.holes) {
    // Wrong candidates lead the parser into other rules too.
    if (!reduced.count(*sketch.holes[hole].rule))
      continue;
    const auto reaches = [&](const judge::Case *subject) { return subject->holes.count(hole); };
    Suspect suspect{
        {hole}, size_t(llvm::count_if(failing, reaches)), size_t(llvm::count_if(passing, reaches))};
    const size_t unexplained = failing.size() - suspect.failing;
    suspect.doubt = costOfOutcomes(suspect.failing, suspect.passing) +
                    (unexplained ? secondFault + std::log(float(unexplained)) : 0);
    least = std::min(least, suspect.doubt);
    suspects.push_back(suspect);
  }
  const std::vector<std::string> wrongLines = search::wrongLinesOf(target);
  // Rule 0 has no action, and stands for none.
  const int lastRule = run.process.crashed() && !run.reductions.empty() ? run.reductions.back() : 0;
  const int crashedIn = explain::hasCrashed(run) ? run.last.rule.value_or(lastRule) : lastRule;
  for (Suspect &suspect : suspects) {
    const float excess = suspect.doubt - least;
    const int rule = *sketch.holes[suspect.hole].rule;
    suspect.doubt =
        std::min(excess, plainEvidence) + std::log1p(std::max(0.0F, excess - plainEvidence));
    suspect.doubt += sketch.grammar.rules[rule].action ? 0 : noAction;
    if (crashedIn && crashedIn != rule)
      suspect.doubt += ranBeforeCrash;
    if (!search::textsInWrongLines(*sketch.holes[suspect.hole].present, wrongLines).empty() ||
        (run.hadSyntaxError && sketch.grammar.recoversFromError(rule)))
      suspect.doubt -= implicated;
  }
  llvm::stable_sort(suspects, [](const Suspect &a, const Suspect &b) { return a.doubt < b.doubt; });
  for (Suspect &suspect : llvm::reverse(suspects))
    suspect.doubt -= suspects[0].doubt;
  return suspects;
}

} // namespace

void addActionHoles(Sketch &sketch, components::Catalog &catalog) {
  const Grammar &grammar = sketch.grammar;
  for (int number = 1; number < int(grammar.rules.size()); ++number) {
    const Rule &rule = grammar.rules[number];
    if (!rule.isUseful)
      continue;
    Hole &hole = sketch.holes.emplace_back(Hole{"rule" + std::to_string(number), voidType()});
    hole.rule = number;
    hole.present = rule.action ? catalog.actions[*rule.action] : makeTree(catalog.store.block());
    // What the numeric search may read.
    const std::vector<int> &symbols = grammar.rules[rules::hostOf(grammar, number)].rhs;
    const std::vector<const Type *> &types = sketch.ruleTypes[number].symbols;
    for (size_t i = 0; i < types.size(); ++i)
      if (types[i] && (grammar.hasTypes || grammar.symbols[symbols[i]].literal.empty()) &&
          (types[i]->isNumber() || types[i]->kind == Type::Kind::Struct ||
           types[i]->kind == Type::Kind::Pointer))
        hole.parameters.push_back(
            {analysis::Parameter::Role::Argument, types[i], "$" + std::to_string(i + 1)});
    analysis::setInputs(hole);
  }
}

void Spectrum::add(judge::Case subject) {
  judge::Case *added = cases.emplace_back(&store.emplace_back(std::move(subject)));
  tools.judge.noteTrace(*added);
  (tools.judge.outcome(*added, presentCode()).passes() ? passing : failing).push_back(added);
}

void Spectrum::trace(const std::vector<Example> &examples, const std::vector<run::Trial> &traces) {
  const judge::SearchContext &context = tools.context;
  context.program.compile({});
  const Job::Phase phase(context.job, "trace");
  context.job.log.progress("running " + plural(examples.size() - cases.size(), "example"));
  std::vector<judge::Case> added(examples.size() - cases.size());
  context.job.forEach(added.size(), [&](size_t i) {
    added[i].example = examples[cases.size() + i];
    added[i].traced = !traces.empty() ? traces[i]
                                      : run::runTrial(context.program, context.sketch, {},
                                                      added[i].example.input);
  });
  for (judge::Case &subject : added)
    add(std::move(subject));
  tools.judge.sortMostTellingFirst(failing);
}

void Spectrum::adopt(const Spectrum &other) {
  for (const judge::Case *subject : other.cases)
    add({subject->example, subject->traced});
  tools.judge.sortMostTellingFirst(failing);
}

std::vector<Suspect> Spectrum::suspectsOf(const Completion &terms, const judge::Case &target) {
  if (llvm::all_of(terms, [](const TermPtr &term) { return !term; }))
    return rankSuspects(tools.context.sketch, failing, passing, target, target.traced);
  // If the terms have broken a passing example, the fault is in them.
  if (llvm::is_contained(passing, &target))
    return {};
  // A sample tells enough, and each costs a run.
  constexpr size_t maxRerun = 24;
  const auto sample = llvm::ArrayRef<judge::Case *>(failing).take_front(maxRerun);
  tools.context.job.forEach(sample.size(),
                            [&](size_t i) { tools.judge.outcome(*sample[i], terms); });
  judge::Cases stillFailing, nowPassing = passing;
  for (judge::Case *subject : sample)
    (tools.judge.outcome(*subject, terms).passes() ? nowPassing : stillFailing).push_back(subject);
  return rankSuspects(tools.context.sketch, stillFailing, nowPassing, target,
                      tools.judge.run(target, terms));
}

} // namespace yf::repair
