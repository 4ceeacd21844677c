#include "rules/Screen.h"

#include "rules/Precedence.h"
#include "rules/PrecedenceTable.h"
#include "rules/Refusal.h"
#include "rules/RuleText.h"

#include <llvm/ADT/Hashing.h>
#include <llvm/ADT/STLExtras.h>

#include <set>

namespace yf::rules {
namespace {

/// Each takes a run of Bison.
constexpr size_t maxExamined = 60;
/// In nats: for an edit of rules that gives a passing example another tree, or lets a failing one
/// that should be refused parse still; and for one that leaves a syntax error.
constexpr float regroupsPassing = 4, stillAccepted = 8, leavesError = 6;
/// For a new operator, as whoever declares the token of one mostly gives it a precedence too.
constexpr float lacksLevel = 2;
/// For a rule in which the precedence of a token still settles nothing, as Bison's -Wprecedence
/// would say. It was declared for some rule.
constexpr float wastesLevel = 4;

bool hasUselessPrecedence(const LrGrammar &parser, int rule) {
  const Grammar &grammar = parser.grammar;
  std::set<int> idle;
  for (const int symbol : grammar.rules[rule].rhs)
    if (grammar.symbols[symbol].precedence != 0)
      idle.insert(symbol);
  const RuleText text(grammar);
  const PrecedenceTable table(text);
  for (const Automaton::State &state : parser.automaton.states)
    for (const Conflict &conflict : state.conflicts)
      if (conflict.isSettledByPrecedence) {
        idle.erase(conflict.token);
        idle.erase(table.tokenOf(conflict.rule).value_or(0));
      }
  return !idle.empty();
}

} // namespace

Screen::Screen(Job &job, const LrGrammar &parser, const Samples &samples,
               std::vector<std::string> bisonFlags, const Proposals &proposals)
    : job(job), parser(parser), samples(samples), bisonFlags(std::move(bisonFlags)),
      conflicts(countConflicts(parser.automaton)) {
  for (const Sample &sample : samples)
    runs.push_back(runLr(parser, sample.tokens));
  for (const Proposal &proposal : proposals)
    queue.emplace(proposal.cost, Entry{proposal});
}

std::optional<Variant> Screen::next(float maxCost) {
  while (!queue.empty() && queue.begin()->first <= maxCost) {
    Entry entry = std::move(queue.extract(queue.begin()).mapped());
    if (entry.variant)
      return std::move(entry.variant);
    if (++examined <= maxExamined)
      examine(entry);
  }
  return std::nullopt;
}

void Screen::examine(const Entry &entry) {
  const SourceFile &file = *parser.grammar.file;
  Variant variant{entry.proposal};
  try {
    variant.parser = readLrGrammar(job,
                                   std::make_shared<SourceFile>(SourceFile{
                                       file.path, applyEdits(file.text, entry.proposal.edits)}),
                                   bisonFlags);
  } catch (const Failure &) {
    job.checkAlive();
    return;
  }
  if (variant.parser.automaton.states.empty())
    return;
  const Samples translated = Translation(parser.grammar, variant.parser.grammar)(samples);
  const ConflictCount count = countConflicts(variant.parser.automaton);
  const bool addsConflict =
      count.reduceReduce > conflicts.reduceReduce || count.total() > conflicts.total();
  job.log.verbose("screened " +
                  (entry.proposal.rule.empty() ? entry.proposal.subject : entry.proposal.rule) +
                  ", at " + std::to_string(int(entry.proposal.cost)) + " nats" +
                  (addsConflict ? ": it adds a conflict" : ""));
  const std::optional<int> rule = findRule(variant.parser.grammar, entry.proposal.rule);
  if (!addsConflict) {
    if (!judge(variant, translated))
      return;
    if (rule && hasUselessPrecedence(variant.parser, *rule))
      variant.proposal.cost += wastesLevel;
    keepExpectTrue(variant.proposal, count);
    const float cost = variant.proposal.cost;
    queue.emplace(cost, Entry{{}, true, std::move(variant)});
    return;
  }
  if (!conflicting && judge(variant, translated))
    conflicting = entry.proposal;

  if (entry.hasLevels || !rule || count.reduceReduce > conflicts.reduceReduce)
    return;
  constexpr size_t levelsTried = 8;
  Proposals levels = proposeLevelsFor(variant.parser, translated, *rule);
  levels.resize(std::min(levels.size(), levelsTried));
  for (const Proposal &level : levels) {
    Proposal both = entry.proposal;
    llvm::append_range(both.edits, level.edits);
    both.cost += lacksLevel + level.cost;
    queue.emplace(both.cost, Entry{both, true});
  }
}

bool Screen::judge(Variant &variant, const Samples &translated) const {
  using Role = Sample::Role;
  const bool changesRules = variant.proposal.needsRulesOption;
  std::set<size_t> failing, changed;
  bool hasRefusals = false, advances = false, regroups = false, acceptsError = false;
  for (size_t i = 0; i < samples.size(); ++i) {
    const Sample &sample = samples[i];
    const LrRun run = runLr(variant.parser, translated[i].tokens);
    const bool isTaken = !run.refused || parses(variant.parser, translated[i].tokens);
    const bool differs = run.fingerprint != runs[i].fingerprint || run.refused != runs[i].refused;
    variant.fingerprint = llvm::hash_combine(variant.fingerprint, run.fingerprint, isTaken);
    variant.grouping = llvm::hash_combine(variant.grouping, run.grouping);
    if (sample.shouldParse() && !isTaken && sample.role != Role::WronglyRefused &&
        parses(parser, sample.tokens))
      return false;
    if (sample.fails())
      failing.insert(sample.example);
    if (sample.fails() && differs)
      changed.insert(sample.example);
    regroups |= sample.role == Role::Passing && run.grouping != runs[i].grouping;
    acceptsError |= sample.role == Role::WronglyAccepted && isTaken;
    if (sample.role == Role::WronglyRefused) {
      hasRefusals = true;
      advances |= isTaken || run.refused > runs[i].refused;
      variant.leavesRefusals |= !isTaken;
    }
  }
  if (changesRules && hasRefusals) {
    variant.proposal.cost += (regroups ? regroupsPassing : 0) + (acceptsError ? stillAccepted : 0) +
                             (variant.leavesRefusals ? leavesError : 0);
    return advances;
  }
  return changed == failing && !variant.leavesRefusals;
}

void Screen::keepExpectTrue(Proposal &proposal, ConflictCount count) const {
  for (const Setting &setting : RuleText(parser.grammar).outline.settings) {
    const bool isShiftReduce = setting.name == "expect";
    const std::string value =
        std::to_string(isShiftReduce ? count.shiftReduce : count.reduceReduce);
    const bool hasChanged = isShiftReduce ? count.shiftReduce != conflicts.shiftReduce
                                          : count.reduceReduce != conflicts.reduceReduce;
    if (startsWith(setting.name, "expect") && hasChanged)
      proposal.edits.push_back(
          {{setting.where.range.end - setting.value.size(), setting.where.range.end}, value});
  }
}

} // namespace yf::rules
