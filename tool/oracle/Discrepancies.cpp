#include "oracle/Discrepancies.h"

#include "inputs/Witness.h"
#include "rules/Symbols.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::oracle {
namespace {

constexpr size_t mostShown = 10;
/// An input may turn out to show a difference that is known, but only once it is shrunk.
constexpr size_t mostShrunk = 25, mostInspected = 400;
constexpr unsigned shrinkRuns = 200;
/// Longer outputs are shown as a diff.
constexpr size_t longestOutput = 8;

struct Culprit {
  bool isOld = false;
  int rule = 0;

  bool operator==(const Culprit &other) const { return isOld == other.isOld && rule == other.rule; }
};

class Reporter {
public:
  Reporter(Survey &survey, build::Builder &builder)
      : survey(survey), differ(survey.differ), grammar(differ.subject.sketch.grammar),
        builder(builder) {}

  std::vector<Discrepancy> run() {
    std::vector<Discrepancy> found;
    std::vector<Compared *> candidates = differ.differing();
    candidates.resize(std::min(candidates.size(), mostInspected));
    size_t shrunk = 0;
    for (Compared *candidate : candidates) {
      if (found.size() == mostShown || shrunk == mostShrunk)
        break;
      if (isExplained(*candidate) || !differ.confirm(*candidate))
        continue;
      ++shrunk;
      Compared &shortest = survey.shrink(*candidate, shrinkRuns);
      if (isExplained(shortest))
        continue;
      if (!stock)
        stock = builder.buildStock(grammar.file->text);
      const ProcessResult ours = stock->run(shortest.input());
      if (!differ.differs(*shortest.answer, ours))
        continue;
      blamed.push_back(blame(shortest));
      found.push_back(describe(shortest, ours, blamed.back()));
    }
    return found;
  }

private:
  static bool isRefused(const Compared &compared) { return compared.sample.trial.hadSyntaxError; }

  bool isExplained(const Compared &compared) const {
    const std::set<int> old = isRefused(compared) && !blamed.empty()
                                  ? survey.oldRulesOf(compared.input())
                                  : std::set<int>();
    return llvm::any_of(blamed, [&](const Culprit &culprit) {
      return culprit.rule == 0 || (culprit.isOld ? old : compared.rules).count(culprit.rule);
    });
  }

  Culprit blame(const Compared &compared) const {
    const GrammarChanges changes = survey.old ? survey.old->changes : GrammarChanges();
    if (isRefused(compared)) {
      std::tuple<bool, float, int> best{};
      for (const int rule : survey.oldRulesOf(compared.input()))
        best = std::max(
            best, {llvm::is_contained(changes.oldRules, rule), survey.blameOfOld(rule), rule});
      if (std::get<bool>(best))
        return {true, std::get<int>(best)};
    }
    std::tuple<bool, float, bool, int> best{};
    for (const int rule : compared.rules)
      best = std::max(best, {llvm::is_contained(changes.newRules, rule) ||
                                 llvm::is_contained(changes.regrouped, rule),
                             differ.blameOf(rule), grammar.rules[rule].action.has_value(), rule});
    return {false, std::get<int>(best)};
  }

  static std::string firstLine(std::string_view errors) {
    errors = trim(errors);
    return errors.empty() ? "" : ", with " + quote(errors.substr(0, errors.find('\n')));
  }

  std::string showOutputs(const Answer &answer, const ProcessResult &ours) const {
    const Example &theirs = answer.example;
    const std::string label = survey.old ? survey.old->name : "the oracle";
    Example plain = theirs;
    plain.comparison = {};
    if (ours.crashed())
      return "# " + label + "\n" + formatExamples({plain}) + "# now it " + ours.describeEnd();
    const Example now = exampleFromRun(theirs.input, asCompared(ours, theirs.comparison));
    if (std::max(splitLines(theirs.output).size(), splitLines(now.output).size()) <= longestOutput)
      return inputs::describeWitness({plain, now}, label + firstLine(answer.errors),
                                     "now" + firstLine(ours.errors));
    return "For this input:\n" + theirs.input.text + "By " + label + ", " +
           describeMismatch(theirs, ours);
  }

  Discrepancy describe(const Compared &compared, const ProcessResult &ours, Culprit culprit) const {
    const Answer &answer = *compared.answer;
    const Grammar &owner = culprit.isOld ? survey.old->grammar : grammar;
    const Rule &rule = owner.rules[culprit.rule];
    const int host = rules::hostOf(owner, culprit.rule);
    const Range range = host == culprit.rule ? rule.range : owner.actions[*rule.action].range;
    const std::string other = survey.old ? survey.old->name : "the oracle";
    const bool isGained = answer.example.expectsError && ours.succeeded();
    const std::string what = isRefused(compared)
                                 ? "an input that " + other + " accepts no longer parses"
                             : isGained ? "an input that " + other + " refuses is accepted"
                                        : "the result differs from that of " + other;
    const std::string message =
        what + (culprit.rule == 0 ? "" : "; it points to " + owner.describeRule(host));
    Example example = answer.example;
    example.comment =
        "What " + other + " does" + (culprit.rule == 0 ? "." : " with " + owner.describeRule(host));
    const Location where = culprit.rule == 0 ? Location::whole(grammar.file)
                           : culprit.isOld   ? survey.old->locate(range)
                                             : grammar.at(range);
    return {error(where, message, showOutputs(answer, ours)), std::move(example)};
  }

  Survey &survey;
  Differ &differ;
  const Grammar &grammar;
  build::Builder &builder;
  std::unique_ptr<build::Executable> stock;
  std::vector<Culprit> blamed;
};

} // namespace

std::vector<Discrepancy> findDiscrepancies(Survey &survey, build::Builder &builder) {
  return Reporter(survey, builder).run();
}

} // namespace yf::oracle
