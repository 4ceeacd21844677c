#include "repair/Explain.h"

#include "repair/Declared.h"
#include "spec/Match.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

constexpr size_t maxListed = 5;

std::string tidy(std::string_view code) { return std::string(trim(singleSpaced(code))); }

Fix describeCandidate(const Bench &bench, unsigned index) {
  const Grammar &grammar = bench.shop.sketch.grammar;
  const Candidate &candidate = bench.candidates[index];
  const Rule &rule = grammar.rules[candidate.patch.rule];
  const Range range = bench.rangeOf(candidate);
  std::vector<Edit> local = candidate.patch.edits;
  for (Edit &edit : local)
    edit.range = {edit.range.begin - range.begin, edit.range.end - range.begin};
  const std::string before = grammar.file->slice(range);
  return {grammar.at(rule.action ? range : rule.range),
          grammar.describeRule(rule.action ? grammar.actions[*rule.action].hostRule
                                           : candidate.patch.rule),
          tidy(before), tidy(applyEdits(before, local)), candidate.patch.edits};
}

/// The patches of one selection that the other lacks.
std::string describeOwn(const Bench &bench, const Selection &own, const Selection &other) {
  std::string text;
  for (const unsigned index : own)
    if (!llvm::is_contained(other, index)) {
      const Fix fix = describeCandidate(bench, index);
      text += (text.empty() ? "" : " and ") + fix.after + " (line " +
              std::to_string(fix.where.line()) + ")";
    }
  return text;
}

std::string nameOf(const Example &example) {
  return example.where.file ? example.where.brief() : describe(example.input);
}

Location locate(const Grammar &grammar, int number) {
  const Rule &rule = grammar.rules[number];
  return grammar.at(rule.action ? grammar.actions[*rule.action].range : rule.range);
}

/// Why the actions may not be to blame for this example; empty if they may well be.
std::string outsideCause(Bench &bench, size_t example, const std::vector<Suspect> &suspects,
                         const Selection &chosen) {
  const Outcome &outcome = bench.outcome(example, chosen);
  if (outcome.rules.empty())
    return "this example fails before any action runs";
  const auto rerun = [&] {
    return bench.run(example, chosen, RunOptions::Purpose::Search).process.output;
  };
  if (!outcome.crashedAfter && rerun() != rerun())
    return "the output for this example differs between identical runs";
  if (llvm::all_of(suspects, [&](const Suspect &each) {
        return each.passing || !outcome.reduces(each.rule);
      }))
    return "each rule that this example reduces works in an example that passes";
  return {};
}

} // namespace

Fix makeFix(Bench &bench, const Selection &selection, unsigned candidate) {
  Fix fix = describeCandidate(bench, candidate);
  const std::vector<Outcome> outcomes = bench.outcomes(without(selection, candidate));
  for (size_t i = 0; i < outcomes.size(); ++i)
    if (!outcomes[i].passes())
      fix.examples.push_back(i);
  return fix;
}

Diagnostic describeFix(const Fix &fix, const std::vector<Example> &examples) {
  std::string detail = "before: " + (fix.before.empty() ? "(nothing)" : fix.before) +
                       "\nafter:  " + fix.after + "\nfixes " +
                       plural(fix.examples.size(), "example") + ": ";
  for (size_t i = 0; i < std::min(fix.examples.size(), maxListed); ++i)
    detail += (i ? ", " : "") + nameOf(examples[fix.examples[i]]);
  return note(fix.where, "repaired " + fix.rule,
              detail + (fix.examples.size() > maxListed ? ", ..." : ""));
}

Diagnostic rivalWarning(Bench &bench, const Selection &best, const Selection &rival,
                        const Witness &witness) {
  const unsigned own =
      *llvm::find_if(best, [&](unsigned index) { return !llvm::is_contained(rival, index); });
  return warning(
      describeCandidate(bench, own).where,
      "a rival repair also meets every example; add the right one of these",
      describeWitness(witness, describeOwn(bench, best, rival), describeOwn(bench, rival, best)));
}

std::optional<Diagnostic> guessWarning(const Bench &bench, const Selection &best,
                                       unsigned candidate, const Fix &fix) {
  constexpr double unlikelyCost = 5.5;
  const Patch &patch = bench.candidates[candidate].patch;
  const bool recurs = llvm::any_of(without(best, candidate), [&](unsigned index) {
    return bench.candidates[index].patch.slip == patch.slip;
  });
  std::string cause;
  if (patch.isBorrowed)
    cause = "it is modelled on the action of another rule";
  else if (patch.cost >= unlikelyCost && fix.examples.size() == 1 && !recurs)
    cause = "it is an unlikely edit, and only one example calls for it";
  else
    return std::nullopt;
  return warning(fix.where, "this repair may meet the examples by chance: " + cause,
                 fix.after + "\nCheck it, and add examples that use this rule in other ways.");
}

std::optional<Failure> unparsedExample(Bench &bench, const Attempt &closest) {
  for (const size_t index : closest.failing) {
    const Example &example = bench.shop.examples[index];
    if (example.expectsError || !bench.outcome(index, closest.chosen).hadSyntaxError)
      continue;
    const ProcessResult result =
        bench.run(index, closest.chosen, RunOptions::Purpose::Trace).process;
    if (!result.succeeded())
      return Failure(
          Failure::Kind::BadInput,
          {error(example.where, "the example " + describe(example.input) + " does not parse",
                 std::string(trimEnd(result.errors))),
           note({},
                "a repair changes only actions; look at the rules, the lexer and the example")});
  }
  return std::nullopt;
}

Failure noRepair(Bench &bench, const Attempt &closest) {
  const Workshop &shop = bench.shop;
  const size_t index = closest.failing.front();
  const Example &example = shop.examples[index];
  Diagnostics diagnostics = {
      error(example.where, "found no repair for the example " + describe(example.input),
            describeMismatch(
                example, bench.run(index, closest.chosen, RunOptions::Purpose::Search).process))};
  for (const unsigned candidate : closest.chosen) {
    const Fix fix = describeCandidate(bench, candidate);
    diagnostics.push_back(note(fix.where,
                               "this edit helps, but " + plural(closest.failing.size(), "example") +
                                   " would still fail",
                               fix.after));
  }
  const std::vector<Suspect> suspects = rankSuspects(bench.outcomes(closest.chosen));
  for (size_t i = 0; i < std::min(suspects.size(), maxListed); ++i)
    diagnostics.push_back(note(locate(shop.sketch.grammar, suspects[i].rule),
                               "suspect: " + shop.sketch.grammar.describeRule(suspects[i].rule) +
                                   ", reduced by " +
                                   plural(suspects[i].failing, "failing example") + " and " +
                                   std::to_string(suspects[i].passing) + " passing"));
  if (const std::string cause = outsideCause(bench, index, suspects, closest.chosen);
      !cause.empty())
    diagnostics.push_back(
        note(example.where, "the fault may lie outside the actions: " + cause,
             "Look at the lexer, the precedence of tokens, the functions that the "
             "actions call, and the example itself."));
  diagnostics.push_back(
      note({}, "tried " + plural(bench.candidates.size(), "edit") +
                   "; add short failing examples, name what the fix needs with --use, "
                   "or write a hole in the suspect action"));
  return {Failure::Kind::NoAnswer, std::move(diagnostics)};
}

} // namespace yf
