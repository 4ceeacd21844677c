#include "audit/SuiteAudit.h"

#include "audit/NewTests.h"
#include "inputs/Budget.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

#include <numeric>

namespace yf::audit {
namespace {

/// So many mutants take a few seconds to list and to compile.
constexpr size_t mutantsOfGrammar = 2400, leastOfAction = 8, mostOfAction = 60;
/// In nats, for each likelier slip of the same action.
constexpr float costOfRepeat = 3;
/// By these shares of the time that the tests have left, each stage leaves the rest to those after
/// it.
constexpr double endOfSweep = 0.4, endOfHunt = 0.7, endOfRegrouping = 0.78, endOfShrinking = 0.9;

std::string showInput(const Stimulus *input) {
  constexpr size_t longestShown = 100;
  return input && input->text.size() <= longestShown
             ? "This input would notice it: " + describe(*input)
             : "";
}

class Auditor {
public:
  explicit Auditor(const AuditSubject &given)
      : given(given), subject(given.program), job(subject.job), sketch(subject.sketch),
        grammar(sketch.grammar), code(job, sketch, given.catalog), judge(subject) {
    for (const run::Trial &trace : given.traces)
      tested.insert(trace.reductions.begin(), trace.reductions.end());
  }

  AuditResult run() {
    try {
      plantMutants();
      runTests();
      huntAndConfirm();
    } catch (const Failure &failure) {
      if (failure.kind != Failure::Kind::TimedOut && failure.kind != Failure::Kind::Interrupted)
        throw;
      result.cause = failure;
    }
    describe();
    return std::move(result);
  }

private:
  int ruleOf(const Mutant &mutant) const { return *sketch.holes[mutant.hole].rule; }

  void plantMutants() {
    const Job::Phase phase(job, "audit");
    const size_t share =
        std::clamp(mutantsOfGrammar / (grammar.actions.size() + 1), leastOfAction, mostOfAction);
    for (unsigned hole = 0; hole < sketch.holes.size(); ++hole) {
      job.checkAlive();
      job.log.progress("listing changes to rule " + std::to_string(hole + 1) + " of " +
                       std::to_string(sketch.holes.size()));
      llvm::append_range(mutants, listMutants(code, hole, share));
    }
    std::vector<run::Version> versions;
    versions.reserve(mutants.size());
    for (const Mutant &mutant : mutants)
      versions.push_back({mutant.hole, run::treeOf(mutant.term)});
    subject.program.compile(versions);
    llvm::erase_if(mutants, [&](const Mutant &mutant) {
      return subject.program.numberOf(mutant.hole, *run::treeOf(mutant.term)) == 0;
    });
  }

  Mutants survivors(const std::function<bool(int rule)> &isWanted) {
    Mutants open;
    for (Mutant &mutant : mutants)
      if (!mutant.isNoticed && isWanted(ruleOf(mutant)))
        open.push_back(&mutant);
    return open;
  }

  /// Short tests first, as most mutants fail the first test that reaches them.
  void runTests() {
    const Job::Phase phase(job, "audit");
    std::vector<size_t> order(given.tests.size());
    std::iota(order.begin(), order.end(), 0);
    const auto burden = [&](size_t index) {
      return std::pair(given.tests[index].expectsError, given.traces[index].reductions.size());
    };
    llvm::stable_sort(order,
                      [&](size_t left, size_t right) { return burden(left) < burden(right); });
    for (const size_t index : order)
      pending.emplace_back(given.traces[index].reductions.begin(),
                           given.traces[index].reductions.end());
    for (const size_t index : order) {
      job.log.progress("trying " + plural(mutants.size(), "change") + " on test " +
                       std::to_string(order.size() - pending.size() + 1) + " of " +
                       std::to_string(order.size()));
      const Mutants open = survivors([&](int rule) { return pending.front().count(rule) != 0; });
      for (Mutant *mutant : judge.findNoticed(given.tests[index], open, given.exact))
        mutant->isNoticed = true;
      pending.pop_front();
    }
    hasRunTests = true;
  }

  std::vector<int> untestedRules() const {
    std::vector<int> rules;
    for (int number = 1; size_t(number) < grammar.rules.size(); ++number)
      if (const Rule &rule = grammar.rules[number];
          rule.isUseful && !tested.count(number) &&
          (!rule.action || grammar.actions[*rule.action].hostRule == number))
        rules.push_back(number);
    return rules;
  }

  void huntAndConfirm() {
    const Job::Phase phase(job, "generate");
    Stimulus empty;
    empty.isGenerated = true;
    const bool hasInputs = llvm::any_of(given.tests, [](auto &test) { return !test.input.isTest; });
    if (!hasInputs && !subject.run({}, empty).wasTraced) {
      result.notes.push_back(note({}, "no input was generated, so some of these changes may alter "
                                      "nothing; say how to run an input with --run"));
      canGenerate = false;
      return;
    }
    generator.emplace(subject, given.builder.lexerSources(), given.tests,
                      inputs::resolveTokens(grammar, given.explore), given.explore.variations);
    hunter.emplace(subject, *generator, judge);
    const double start = job.secondsSpent(), span = job.secondsLeft();
    const auto finishesBy = [&](double share, const std::function<void()> &stage) {
      return inputs::finishesWithin(job, start + share * span - job.secondsSpent(), stage);
    };
    bool isWhole = finishesBy(endOfSweep, [&] { hunter->sweepGrammar(); });
    isWhole &=
        finishesBy(endOfHunt, [&] { hunter->huntMutants(survivors([](int) { return true; })); });
    if (llvm::none_of(given.tests,
                      [](auto &test) { return test.input.isTest && test.input.file.empty(); }))
      isWhole &= finishesBy(endOfRegrouping, [&] { huntRegroupings(); });
    const Job::TimeLimit limit(job, job.options.timeoutSeconds);
    hunter->coverRules(untestedRules());
    isWhole &= finishesBy(endOfShrinking, [&] { hunter->shorten(); });
    if (!isWhole)
      result.notes.push_back(warning({}, "the search for new tests was cut short, so there may be "
                                         "more findings; a larger --timeout lets it finish"));
    const std::unique_ptr<build::Executable> stock = given.builder.buildStock(grammar.file->text);
    if (const auto plain = llvm::find_if(
            given.tests, [](auto &test) { return !test.input.isTest && !test.expectsError; });
        plain != given.tests.end())
      build::confineIfHarmless(job, given.builder, *stock, plain->input);
    result.crashes = hunter->crashes.describe(*stock);
    confirmTests(*stock);
  }

  void huntRegroupings() {
    job.log.progress("trying other groupings of operators");
    std::vector<inputs::Sample> samples = generator->givenSamples({});
    std::set<std::pair<int, int>> reportedLevels;
    for (const Regrouping &slip : listRegroupings(grammar)) {
      RegroupingJudge slipJudge(subject, *generator, given.builder, slip);
      const bool isNoticed = llvm::any_of(
          samples, [&](auto &sample) { return slipJudge.findTellingPair(sample).has_value(); });
      const auto pair = isNoticed ? std::nullopt : hunter->huntRegrouping(slipJudge);
      if (!pair)
        continue;
      const Stimulus &input = hunter->tests.back().example.input;
      if (reportedLevels.insert(slip.levels).second)
        regroupings.emplace_back(*pair, input);
      // It may show another slip of its level too.
      samples.push_back({{input}, subject.runBriefly({}, input)});
    }
  }

  std::string commentFor(const NewTest &test) const {
    const auto at = [&](Range range) { return grammar.at(range).brief() + ": "; };
    if (test.rule)
      return at(grammar.rules[*test.rule].range) + "reduces " + grammar.describeRule(*test.rule);
    if (test.pair)
      return at(grammar.rules[test.pair->parent].range) + "pins " +
             describeGrouping(grammar, *test.pair);
    const Slip slip = describeMutant(sketch, *test.mutants[0]);
    return at(slip.range) + "pins " + quote(slip.code) +
           (test.mutants.size() > 1
                ? ", and catches " + plural(test.mutants.size() - 1, "other change")
                : "");
  }

  /// A test must come back from its file as it is, and pass with nothing of ours in the program.
  void confirmTests(build::Executable &stock) {
    std::vector<Example> examples;
    for (const NewTest &test : hunter->tests)
      examples.emplace_back(test.example).comment = commentFor(test);
    std::vector<char> holds(examples.size());
    job.forEach(examples.size(), [&](size_t index) {
      const Example &example = examples[index];
      const std::string text = formatExamples({example});
      const std::vector<Example> read =
          isUtf8(text)
              ? parseExamples(std::make_shared<SourceFile>(SourceFile{"", decodeText(text)}))
              : std::vector<Example>();
      if (read.size() != 1)
        return;
      Stimulus input = read[0].input;
      input.isGenerated = true;
      holds[index] = char(match(read[0], stock.run(input), false) == Match::Yes);
    });
    std::set<std::string> inputs;
    for (size_t index = 0; index < examples.size(); ++index)
      if (holds[index] && inputs.insert(inputs::keyOf(examples[index].input)).second)
        result.newTests.push_back(std::move(examples[index]));
    if (!examples.empty() && result.newTests.empty())
      result.notes.push_back(
          warning({}, "no new test is kept, as the stock build passes none of the " +
                          std::to_string(examples.size()) + " that were found"));
  }

  /// How much less likely the prior finds the slip than the code as it stands. A slip is small, so
  /// code earns nothing by being shorter.
  float surpriseOf(const Mutant &mutant) {
    search::HoleSpace &space = *code.spaceOf(mutant.hole);
    const TreePtr tree = run::treeOf(mutant.term), &present = sketch.holes[mutant.hole].present;
    const float dropped = std::abs(float(countParts(*present)) - float(countParts(*tree)));
    return std::max(0.0F, space.derive(tree).cost - space.derive(present).cost) + dropped;
  }

  /// One warning for each piece of code, with its likeliest slip.
  Diagnostics describeSlips(const Mutants &slips, bool ranks) {
    std::vector<std::pair<float, const Mutant *>> ranked;
    for (const Mutant *mutant : slips)
      ranked.emplace_back(ranks ? surpriseOf(*mutant) : 0, mutant);
    llvm::stable_sort(ranked, llvm::less_first());
    // One untested action would fill the list by itself.
    std::map<unsigned, unsigned> listed;
    for (auto &[surprise, mutant] : ranked)
      surprise += costOfRepeat * float(listed[mutant->hole]++);
    llvm::stable_sort(ranked, llvm::less_first());
    std::map<const Mutant *, const Stimulus *> inputs;
    for (size_t index = 0; hunter && index < hunter->tests.size(); ++index)
      for (const Mutant *mutant : hunter->tests[index].mutants)
        inputs[mutant] = &hunter->tests[index].example.input;
    Diagnostics warnings;
    std::set<std::pair<size_t, size_t>> places;
    for (const auto &[surprise, mutant] : ranked) {
      const Slip slip = describeMutant(sketch, *mutant);
      const Stimulus *input = inputs[mutant];
      if (places.emplace(slip.range.begin, slip.range.end).second)
        warnings.push_back(
            warning(grammar.at(slip.range),
                    "no test notices " +
                        (slip.next.empty() ? "if " + quote(slip.code) + " is dropped"
                                           : quote(slip.next) + " in place of " + quote(slip.code)),
                    showInput(input)));
    }
    return warnings;
  }

  void describe() {
    const auto isAudited = [&](int rule) {
      return tested.count(rule) &&
             (hasRunTests || (!pending.empty() && llvm::none_of(pending, [&](auto &rules) {
                return rules.count(rule);
              })));
    };
    Mutants shown, unshown;
    const bool needsInput = canGenerate && hunter;
    for (Mutant *mutant : survivors(isAudited))
      (mutant->isShown || !needsInput ? shown : unshown).push_back(mutant);
    for (const int rule : untestedRules())
      result.untestedRules.push_back(warning(grammar.at(grammar.rules[rule].range),
                                             "no test reduces " + grammar.describeRule(rule)));
    for (const auto &[pair, input] : regroupings)
      result.groupings.push_back(warning(
          grammar.at(grammar.rules[pair.parent].range),
          "no test notices a change to " + describeGrouping(grammar, pair), showInput(&input)));
    result.slips = describeSlips(shown, !result.cause);
    result.unshown = describeSlips(unshown, false);
    result.changes = mutants.size();
    const size_t tried = llvm::count_if(mutants, [&](const Mutant &mutant) {
      return mutant.isNoticed || isAudited(ruleOf(mutant));
    });
    const size_t places = result.slips.size() + result.groupings.size();
    result.summary =
        plural(result.crashes.size() + result.untestedRules.size() + places, "finding") + ": " +
        plural(result.crashes.size(), "crashing input") + ", " +
        plural(result.untestedRules.size(), "untested rule") + " and " + plural(places, "place") +
        " where no test notices a change\nthe tests were put to " + plural(tried, "change") +
        " in actions";
    if (!result.unshown.empty())
      result.summary +=
          "; not counted: " + plural(result.unshown.size(), "place") +
          " where a change may be harmless, as no generated input showed it (see --report)";
    if (!result.cause)
      return;
    const size_t left = llvm::count_if(grammar.actions, [&](const Action &action) {
      return tested.count(action.rule) && !isAudited(action.rule);
    });
    result.notes.push_back(note(
        {},
        left > 0
            ? std::to_string(left) + " of " + plural(grammar.actions.size(), "action") +
                  " were not audited, and no test was written"
            : "every action was audited, but the search for crashes and new tests did not finish"));
  }

  const AuditSubject &given;
  const inputs::TestProgram &subject;
  Job &job;
  const Sketch &sketch;
  const Grammar &grammar;
  search::CodeSpace code;
  MutantJudge judge;
  std::set<int> tested;
  std::vector<Mutant> mutants;
  std::deque<std::set<int>> pending; ///< The rules of each test that has yet to be run.
  bool hasRunTests = false, canGenerate = true;
  std::optional<inputs::Generator> generator;
  std::optional<TestHunter> hunter;
  std::vector<std::pair<inputs::RulePair, Stimulus>> regroupings;
  AuditResult result;
};

} // namespace

AuditResult auditSuite(const AuditSubject &subject) { return Auditor(subject).run(); }

} // namespace yf::audit
