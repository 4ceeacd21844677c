#include "repair/Unbuildable.h"

#include "explain/MissingTypes.h"
#include "repair/Outcome.h"
#include "repair/RuleRepair.h"
#include "rules/Renumbering.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

bool hasErrorIn(const Grammar &grammar, const Rule &rule, const Diagnostics &diagnostics) {
  return llvm::any_of(diagnostics, [&](const Diagnostic &each) {
    return each.severity == Severity::Error && each.where.file &&
           each.where.file->path == grammar.file->path &&
           each.where.line() >= grammar.at(rule.range).line() &&
           each.where.line() <= grammar.at({rule.range.end, rule.range.end}).line();
  });
}

/// The likeliest way for every refused rule, and then each other way for one of them.
rules::Proposals renumberRefused(const Grammar &grammar, const Diagnostics &errors) {
  const rules::RuleText text(grammar);
  std::vector<rules::Proposals> byRule;
  for (int rule = 1; rule < int(grammar.rules.size()); ++rule)
    if (hasErrorIn(grammar, grammar.rules[rule], errors) ||
        (grammar.hasTypes && rules::hasStaleReference(grammar, rule)))
      if (rules::Proposals ways = rules::proposeRenumberings(text, rule); !ways.empty())
        byRule.push_back(std::move(ways));
  constexpr size_t maxBuilt = 6;
  rules::Proposals proposals;
  for (size_t varied = 0; varied < byRule.size(); ++varied)
    for (size_t way = varied == 0 ? 0 : 1;
         way < byRule[varied].size() && proposals.size() < maxBuilt; ++way) {
      rules::Proposal &all =
          proposals.emplace_back(rules::Proposal{{}, 0, "the references", "", false, false});
      for (size_t i = 0; i < byRule.size(); ++i)
        llvm::append_range(all.edits, byRule[i][i == varied ? way : 0].edits);
    }
  return proposals;
}

} // namespace

Repair mendUnbuildable(Job &job, build::Builder &builder, const std::vector<Example> &examples,
                       const RepairOptions &options, Failure failure) {
  const Grammar &grammar = builder.originalGrammar();
  // Bison's own words are plainer than those of a build that it has stopped.
  try {
    readGrammar(job, grammar.file, options.bisonFlags, false);
  } catch (const Failure &refusal) {
    failure = refusal;
  }
  rules::Proposals proposals = renumberRefused(grammar, failure.diagnostics);
  if (options.changesRules || !proposals.empty())
    llvm::append_range(
        proposals, rules::proposeTypes(
                       grammar, explain::LexerSource(grammar, builder.lexerSources()).findTags()));
  std::optional<Repair> best;
  size_t mostMet = 0;
  bool needsRulesOption = false;
  for (const rules::Proposal &proposal : proposals) {
    const std::string text = applyEdits(grammar.file->text, proposal.edits);
    const std::unique_ptr<build::Executable> program = buildIfSound(job, builder, text);
    std::vector<size_t> met;
    for (size_t i = 0; program && i < examples.size(); ++i, ++job.costs.runs)
      if (match(examples[i], program->run(examples[i].input), options.exact) != Match::No)
        met.push_back(i);
    if (!program || (best && met.size() <= mostMet))
      continue;
    best = Repair{describeProposal(grammar, proposal), text};
    needsRulesOption = proposal.needsRulesOption;
    for (Fix &fix : best->fixes)
      fix.examples = met;
    if (!(best->isPartial = (mostMet = met.size()) < examples.size()))
      break;
  }
  if (best && (options.changesRules || !needsRulesOption))
    return std::move(*best);
  llvm::append_range(failure.diagnostics,
                     explain::explainRefusedGrammar(grammar, builder.lexerSources()));
  throw Failure(failure.kind, failure.diagnostics);
}

} // namespace yf::repair
