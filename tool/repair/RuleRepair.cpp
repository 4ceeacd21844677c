#include "repair/RuleRepair.h"

#include "repair/NewActions.h"
#include "repair/Outcome.h"
#include "rules/Declarations.h"
#include "rules/Precedence.h"
#include "rules/Renumbering.h"
#include "rules/RuleEdits.h"
#include "rules/Symbols.h"
#include "search/Search.h"

#include <llvm/ADT/STLExtras.h>

#include <numeric>

namespace yf::repair {
namespace {

using rules::Variant;

/// Each of these costs a build.
constexpr size_t maxBuiltEdits = 8, maxRenumberingsBuilt = 2, maxRivalsCompared = 3;
/// Each completion of a variant costs a search for actions, which is short at first.
constexpr size_t maxCompletions = 12, variantsSearched = 4, firstCandidates = 400, mostNewRules = 4;
/// If those fail, the values that an action needs may be lost inside a phrase. So some more are
/// searched, each of which cuts the input into other phrases.
constexpr size_t regroupedVariantsSearched = 2;
/// In nats above the likeliest edit: the last that is tried, and the last that counts as a rival.
constexpr float triedMargin = 10, rivalMargin = 1.5F;
/// The rank of a new alternative is less sure than that of an edit of precedence.
constexpr float rivalMarginOfRules = 3.5F;
constexpr size_t probesShown = 3, probesRun = 8;

std::string textOf(const Variant &variant, const LrGrammar &base) {
  return applyEdits(base.grammar.file->text, variant.proposal.edits);
}

/// Its text has the edits that keep %expect true.
Grammar grammarOf(const Variant &variant, const LrGrammar &base, Job &job,
                  const std::vector<std::string> &flags) {
  const SourceFile file{base.grammar.file->path, textOf(variant, base)};
  return file.text == variant.parser.grammar.file->text
             ? variant.parser.grammar
             : readLrGrammar(job, std::make_shared<SourceFile>(file), flags).grammar;
}

} // namespace

std::unique_ptr<build::Executable> buildIfSound(Job &job, build::Builder &builder,
                                                const std::string &text) {
  try {
    return builder.buildStock(text);
  } catch (const Failure &) {
    job.checkAlive();
    return nullptr;
  }
}

RuleRepairer::RuleRepairer(const judge::SearchContext &context, explain::ParsedExamples &parsed,
                           const RepairOptions &options)
    : context(context), job(context.job), parsed(parsed), examples(parsed.examples),
      options(options) {
  for (size_t i = 0; i < examples.size(); ++i)
    if (!judge::meets(context, examples[all.emplace_back(i)], parsed.runs[i]))
      failing.push_back(i);
  llvm::copy_if(all, std::back_inserter(forRules),
                [&](size_t i) { return !parsed.fails(i) || parsed.isRefused(i); });
}

bool RuleRepairer::meets(build::Executable &program, const std::vector<size_t> &wanted) {
  const auto passes = [&](size_t i) {
    ++job.costs.runs;
    run::Trial trial;
    trial.process = program.run(examples[i].input);
    return judge::meets(context, examples[i], trial);
  };
  std::vector<size_t> order = wanted;
  std::stable_partition(order.begin(), order.end(), [&](size_t i) {
    return std::binary_search(failing.begin(), failing.end(), i);
  });
  return llvm::all_of(order, passes);
}

std::unique_ptr<build::Executable> RuleRepairer::passing(const std::string &text,
                                                         const std::vector<size_t> &wanted) {
  std::unique_ptr<build::Executable> program = buildIfSound(job, parsed.builder, text);
  return program && meets(*program, wanted) ? std::move(program) : nullptr;
}

std::optional<Repair> RuleRepairer::deliver(Repair repair, bool needsRulesOption) {
  for (Fix &fix : repair.fixes)
    llvm::copy_if(failing, std::back_inserter(fix.examples),
                  [&](size_t i) { return !repair.isPartial || parsed.isRefused(i); });
  if (!needsRulesOption || options.changesRules)
    return repair;
  advice = proposeFixes(repair.fixes,
                        "with --rules, this edit would be made, and it meets every example");
  provenFault = repair.fixes.back().rule;
  return std::nullopt;
}

std::optional<Repair> RuleRepairer::tryPlain(const rules::Proposals &proposals) {
  const Grammar &grammar = parsed.grammar;
  for (const rules::Proposal &proposal : proposals)
    if (std::string text = applyEdits(grammar.file->text, proposal.edits); passing(text, all))
      return deliver({describeProposal(grammar, proposal), std::move(text)},
                     proposal.needsRulesOption);
  return std::nullopt;
}

std::optional<Repair> RuleRepairer::tryScreened(Proposer propose, float maxCost) {
  if (!parsed.parser())
    return std::nullopt;
  const LrGrammar &parser = *parsed.parser();
  rules::Screen screen(job, parser, parsed.samples(), options.bisonFlags,
                       propose(parser, parsed.samples()));
  std::set<uint64_t> tried;
  for (size_t builds = 0; builds < maxBuiltEdits && !hasNewExamples();) {
    const std::optional<Variant> variant = screen.next(maxCost);
    if (!variant)
      break;
    // With the same trees and the same actions, it would print the same.
    if (!tried.insert(variant->fingerprint).second && !variant->proposal.needsRulesOption)
      continue;
    ++builds;
    Repair repair{describeProposal(parser.grammar, variant->proposal), textOf(*variant, parser)};
    if ((built = passing(repair.text, all)) && examine(repair, parser, *variant, screen))
      return deliver(std::move(repair), variant->proposal.needsRulesOption);
  }
  return std::nullopt;
}

std::optional<Repair> RuleRepairer::mendPrecedence(float maxCost) {
  return tryScreened(rules::proposePrecedenceEdits, maxCost);
}

std::optional<Repair> RuleRepairer::turnRecursion() {
  return tryScreened(rules::proposeTurns, HUGE_VALF);
}

std::optional<Repair> RuleRepairer::addDestructor() {
  if (!llvm::all_of(failing, [&](size_t i) { return parsed.runs[i].hadSyntaxError; }) ||
      !parsed.parser())
    return std::nullopt;
  std::set<int> discarded;
  for (const rules::Sample &sample : parsed.samples())
    if (const rules::LrRun run = parsed.fails(sample.example)
                                     ? rules::runLr(*parsed.parser(), sample.tokens)
                                     : rules::LrRun();
        run.refused) {
      discarded.insert(run.stack.begin(), run.stack.end());
      discarded.insert(sample.tokens.begin() + ptrdiff_t(*run.refused), sample.tokens.end());
    }
  return tryPlain(rules::proposeDestructors(parsed.grammar, discarded));
}

std::optional<Repair> RuleRepairer::renumberReferences() {
  const Grammar &grammar = parsed.grammar;
  std::map<int, size_t> counts;
  for (const size_t i : failing) {
    std::set<int> hosts;
    for (const int rule : parsed.runs[i].reductions)
      if (grammar.rules[rule].action)
        hosts.insert(rules::hostOf(grammar, rule));
    for (const int host : hosts)
      ++counts[host];
  }
  const rules::RuleText text(grammar);
  rules::Proposals proposals;
  for (const auto &[rule, count] : counts)
    for (rules::Proposal &proposal :
         count == failing.size() ? rules::proposeRenumberings(text, rule) : rules::Proposals())
      // The search finds one wrong reference with no build.
      if (proposal.edits.size() > 1)
        proposals.push_back(std::move(proposal));
  llvm::stable_sort(proposals, [](auto &one, auto &other) { return one.cost < other.cost; });
  proposals.resize(std::min(proposals.size(), maxRenumberingsBuilt));
  return tryPlain(proposals);
}

std::optional<Repair> RuleRepairer::mendRefusals() {
  std::optional<Repair> repair =
      parsed.parser() ? closeGaps(*parsed.parser(), parsed.samples(), {}) : std::nullopt;
  if (!repair)
    return std::nullopt;
  repair->isPartial = forRules.size() < all.size();
  return deliver(std::move(*repair), true);
}

std::optional<Repair> RuleRepairer::closeGaps(const LrGrammar &parser,
                                              const rules::Samples &samples,
                                              const Progress &progress) {
  job.log.progress("trying edits of the rules");
  rules::Screen screen(job, parser, samples, options.bisonFlags,
                       rules::proposeForRefusals(job, parser, samples));
  std::optional<Variant> firstSearched;
  std::set<std::pair<uint64_t, bool>> tried;
  std::set<uint64_t> groupings;
  size_t searches = 0;
  for (float limit = HUGE_VALF; searches < variantsSearched + regroupedVariantsSearched &&
                                completions < maxCompletions && !hasNewExamples();) {
    const std::optional<Variant> variant = screen.next(limit);
    if (!variant)
      break;
    const rules::Proposal &proposal = variant->proposal;
    limit = std::min(limit, proposal.cost + triedMargin);
    if (advice.empty())
      advice = proposeFixes(
          describeProposal(parser.grammar, proposal),
          std::string(options.changesRules ? "with this edit "
                                           : "--rules would try this edit, with which ") +
              (variant->leavesRefusals ? "the parser gets further" : "the examples parse") +
              (options.changesRules ? ", but no action was found that meets them" : ""));
    if (!options.changesRules)
      return std::nullopt;
    if (!tried.emplace(variant->fingerprint, proposal.needsAction).second ||
        (searches >= variantsSearched && groupings.count(variant->grouping)))
      continue;
    if (proposal.needsAction)
      groupings.insert(variant->grouping);
    std::optional<Repair> repair = complete(parser, *variant, progress, firstCandidates);
    if (repair && examine(*repair, parser, *variant, screen))
      return repair;
    if (proposal.needsAction && searches++ == 0 && !variant->leavesRefusals)
      firstSearched = variant;
  }
  if (advice.empty() && screen.conflicting)
    advice =
        proposeFixes(describeProposal(parser.grammar, *screen.conflicting),
                     "this edit gets past the error, but it adds a conflict, so it is left to you");
  if (!firstSearched || hasNewExamples() || !progress.fixes.empty())
    return std::nullopt;
  std::optional<Repair> repair =
      complete(parser, *firstSearched, progress, search::mostCandidatesFor(parser.grammar));
  return repair && examine(*repair, parser, *firstSearched, screen) ? repair : std::nullopt;
}

std::optional<Repair> RuleRepairer::complete(const LrGrammar &parser, const Variant &variant,
                                             Progress progress, size_t mostCandidates) {
  ++completions;
  const rules::Proposal &proposal = variant.proposal;
  job.log.verbose("trying " + proposal.rule +
                  (proposal.needsAction ? "" : ", with the action that it has"));
  llvm::append_range(progress.fixes, describeProposal(parser.grammar, proposal));
  if (proposal.needsAction)
    progress.open.push_back(proposal.rule);
  built = progress.open.empty() ? passing(textOf(variant, parser), forRules) : nullptr;
  if (built)
    return Repair{progress.fixes, textOf(variant, parser)};
  if (progress.open.empty() && !variant.leavesRefusals)
    return std::nullopt;
  try {
    const Grammar grammar = grammarOf(variant, parser, job, options.bisonFlags);
    NewActions actions(job, grammar, progress.open, examples, options, mostCandidates);
    // Only a real run shows the tokens that depend on what the parser has done.
    explain::ParsedExamples &real = actions.parsed;
    if (llvm::any_of(forRules,
                     [&](size_t i) { return real.isRefused(i) && parsed.isRefused(i); })) {
      if (!real.parser() || progress.fixes.size() >= mostNewRules)
        return std::nullopt;
      LrGrammar further{grammar, real.parser()->automaton};
      further.grammar.symbols = real.parser()->grammar.symbols;
      return closeGaps(further, real.samples(), progress);
    }
    if (progress.open.empty())
      return std::nullopt;
    NewActions::Filled filled = actions.fill(forRules);
    for (Fix &fix : progress.fixes)
      if (const auto action = filled.actions.find(fix.newRule); action != filled.actions.end())
        fix.after +=
            " { " + action->second +
            (endsWith(action->second, "}") || endsWith(action->second, ";") ? " }" : "; }");
    return Repair{progress.fixes, std::move(filled.text), std::move(filled.rivals),
                  std::move(filled.unchecked)};
  } catch (const Failure &failure) {
    if (failure.kind == Failure::Kind::TimedOut || failure.kind == Failure::Kind::Interrupted)
      throw;
    job.log.verbose(std::string("that fails: ") + failure.what());
    return std::nullopt;
  }
}

/// A rival that has all its actions must meet the examples, and differ on a probe.
std::optional<Diagnostic> RuleRepairer::compare(const Repair &repair, const LrGrammar &base,
                                                const Variant &variant, const Variant &rival,
                                                std::vector<Probe> &probes) {
  std::vector<Probe> own = prober->find(variant.parser, rival.parser, probesRun);
  const bool canRun = built && !rival.proposal.needsAction;
  const std::unique_ptr<build::Executable> other =
      canRun && !own.empty() ? passing(textOf(rival, base), all) : nullptr;
  llvm::erase_if(own, [&](const Probe &probe) {
    if (!canRun || !other || !probe.input)
      return canRun ? !other
                    : probe.kind == rules::Contrast::Kind::Regrouped &&
                          rival.proposal.rule != variant.proposal.rule;
    job.costs.runs += 2;
    const ProcessResult first = built->run(*probe.input), second = other->run(*probe.input);
    return first.output == second.output && first.succeeded() == second.succeeded();
  });
  if (own.empty())
    return std::nullopt;
  probes.push_back(own[0]);
  std::string edits;
  for (const Fix &fix : describeProposal(base.grammar, rival.proposal))
    edits += (fix.after.empty() ? "without " + fix.before : fix.after) + " (line " +
             std::to_string(fix.where.line()) + ")\n";
  return warning(
      repair.fixes.back().where,
      canRun ? "a rival repair also meets every example; add an example for this input"
             : "no example tells this edit of the rules from another; add one for this input",
      "the other: " + edits + "unlike this one, it " + describeProbes({own[0]}));
}

bool RuleRepairer::examine(Repair &repair, const LrGrammar &base, const Variant &variant,
                           rules::Screen &others) {
  const Job::Phase phase(job, "rivals");
  if (!prober)
    prober.emplace(parsed);
  std::vector<Probe> probes = prober->find(base, variant.parser, probesShown);
  if (!probes.empty())
    repair.notes.push_back(
        note({},
             "beyond the examples, with " +
                 (variant.proposal.rule.empty() ? "this edit" : variant.proposal.rule) +
                 " the parser now",
             describeProbes(probes)));
  const float margin = variant.proposal.needsRulesOption ? rivalMarginOfRules : rivalMargin;
  std::optional<Diagnostic> doubt;
  for (size_t count = 0; !doubt && count < maxRivalsCompared; ++count)
    if (const std::optional<Variant> rival = others.next(variant.proposal.cost + margin))
      if ((doubt = compare(repair, base, variant, *rival, probes)) && !options.oracle)
        (built && !rival->proposal.needsAction ? repair.rivals : repair.unchecked)
            .push_back(*doubt);
  // Whoever lives with conflicts may well want one more.
  if (const std::optional<rules::Proposal> &likelier = others.conflicting;
      likelier && likelier->cost < variant.proposal.cost &&
      likelier->rule != variant.proposal.rule && !likelier->rule.empty() &&
      rules::countConflicts(base.automaton).total() > 0)
    repair.unchecked.push_back(warning(repair.fixes.back().where,
                                       "a likelier edit of the rules adds a conflict, so it was "
                                       "not tried; this one may be too narrow",
                                       "the other: " + likelier->rule));
  if (!options.oracle)
    return true;
  std::vector<Example> answers;
  for (const Probe &probe : probes)
    if (OracleAnswer answer = probe.input ? options.oracle->ask(*probe.input) : OracleAnswer();
        probe.input && answer.kind == OracleAnswer::Kind::Answered)
      answers.push_back(std::move(answer.example));
  std::vector<size_t> added(answers.size());
  std::iota(added.begin(), added.end(), examples.size());
  llvm::append_range(examples, answers);
  return added.empty() || (built ? meets(*built, added) : passing(repair.text, added) != nullptr);
}

} // namespace yf::repair
