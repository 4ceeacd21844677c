#include "rules/RuleEdits.h"

#include "rules/Gaps.h"
#include "rules/Refusal.h"
#include "rules/RuleText.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace yf::rules {
namespace {

// All are in nats, on top of the cost of the alternative.
/// A rule that stays beside a wider one makes a conflict.
constexpr float widening = -1;
/// To replace a rule refuses what the user may rely on.
constexpr float replacing = 5;
/// A sibling's action costs one build to try, so it comes before the search, unless a new word is
/// likely to mean something new.
constexpr float sameMeaning = -0.02F, newMeaning = 0.02F;
/// A token that has a precedence and is in no rule is meant for a %prec.
constexpr float idlePrecedence = -0.5F, unlikelyPrecedence = 2, siblingsPrecedence = -0.01F;

class AlternativeWriter {
public:
  AlternativeWriter(const LrGrammar &parser, const Samples &samples)
      : grammar(parser.grammar), text(grammar), prior(grammar) {
    for (const Sample &sample : samples)
      if (sample.role == Sample::Role::Passing)
        for (const int rule : runLr(parser, sample.tokens).reductions)
          needed.insert(rule);
  }

  void write(const Alternative &alternative) {
    for (const int rule : alternative.covered)
      replace(rule, alternative, widening);
    const int sibling = prior.nearestSibling(alternative.lhs, alternative.rhs);
    const ChangedSpan span(writtenSymbols(grammar, sibling), alternative.rhs);
    if (alternative.covered.empty() && !needed.count(sibling) &&
        std::max(span.added, span.removed) == 1)
      replace(sibling, alternative, replacing);
    if (const std::optional<Edits> edits = changeKeepingAction(sibling, alternative.rhs))
      add({text.addAfter(sibling, text.edited(sibling, *edits))}, alternative,
          costOfKeeping(sibling, alternative.rhs), false);
    for (const auto &[precedence, cost] : precedencesFor(alternative, sibling))
      add({text.addAfter(sibling, text.spell(alternative.rhs, precedence))}, alternative, cost,
          true);
  }

  /// Where a phrase was not reduced since another rule has its symbols, that rule can take the
  /// phrase.
  void widenRival(const Automaton::State &state, int lost) {
    const Rule &loser = grammar.rules[lost];
    for (const auto &[number, dot] : state.kernel) {
      const Rule &rule = grammar.rules[number];
      if (number == lost || dot < loser.rhs.size() || loser.rhs.empty() ||
          writtenSymbols(grammar, number) != rule.rhs)
        continue;
      Sentence rhs(rule.rhs.begin(), rule.rhs.begin() + ptrdiff_t(dot - loser.rhs.size()));
      rhs.push_back(loser.lhs);
      rhs.insert(rhs.end(), rule.rhs.begin() + ptrdiff_t(dot), rule.rhs.end());
      replace(number, {rule.lhs, rhs}, 0);
    }
  }

  /// An empty phrase has to be reduced before the parser has seen what it is part of. So each rule
  /// that may start or go on with it gets a twin without it.
  void spellOutEmpty(int lost) {
    const int optional = grammar.rules[lost].lhs;
    if (!grammar.rules[lost].rhs.empty() || grammar.rules[lost].action ||
        isMidRule(grammar.symbols[optional]))
      return;
    std::optional<Edit> removal = text.remove(lost);
    if (!removal)
      return;
    Proposal proposal{{*removal}, 1, "the optional " + grammar.symbols[optional].name};
    for (int number = 1; number < int(grammar.rules.size()); ++number) {
      Sentence rhs = writtenSymbols(grammar, number);
      const auto count = llvm::count(rhs, optional);
      llvm::erase_value(rhs, optional);
      const std::optional<Edits> edits =
          count == 1 ? text.changeSymbols(number, rhs) : std::nullopt;
      if (count > 0 && !edits)
        return;
      if (edits) {
        proposal.edits.push_back(text.addAfter(number, text.edited(number, *edits)));
        proposal.rule = nameOf(grammar, grammar.rules[number].lhs, rhs);
      }
    }
    proposals.push_back(std::move(proposal));
  }

  Proposals proposals;

private:
  void add(Edits edits, const Alternative &alternative, float cost, bool needsAction) {
    const std::string name = nameOf(grammar, alternative.lhs, alternative.rhs);
    proposals.push_back({std::move(edits), alternative.cost + cost,
                         "the rules of " + grammar.symbols[alternative.lhs].name, name,
                         needsAction});
  }

  void replace(int rule, const Alternative &alternative, float cost) {
    if (std::optional<Edits> edits = changeKeepingAction(rule, alternative.rhs))
      add(std::move(*edits), alternative, cost + costOfKeeping(rule, alternative.rhs), false);
    if (const Rule &old = grammar.rules[rule]; old.rhs == writtenSymbols(grammar, rule))
      add({{old.range, text.spell(alternative.rhs, old.precedenceSymbol)}}, alternative, cost,
          true);
  }

  /// None if one token stands for another, as that is what tells alternatives apart.
  std::optional<Edits> changeKeepingAction(int rule, const Sentence &rhs) const {
    const Sentence old = writtenSymbols(grammar, rule);
    const ChangedSpan span(old, rhs);
    const bool hasAction = llvm::any_of(
        grammar.actions, [&](const Action &action) { return action.hostRule == rule; });
    if (!hasAction || grammar.recoversFromError(rule) ||
        (span.added > 0 && span.removed > 0 &&
         (span.added + span.removed > 2 || grammar.symbols[rhs[span.start]].isTerminal)))
      return std::nullopt;
    return text.changeSymbols(rule, rhs);
  }

  float costOfKeeping(int rule, const Sentence &rhs) const {
    const ChangedSpan span(writtenSymbols(grammar, rule), rhs);
    if (span.added == 0 || span.removed > 0)
      return sameMeaning;
    const std::string &literal = grammar.symbols[rhs[span.start]].literal;
    return span.added == 1 && (literal == "," || literal == ";" || literal == "\n") ? sameMeaning
                                                                                    : newMeaning;
  }

  std::vector<std::pair<std::optional<int>, float>> precedencesFor(const Alternative &alternative,
                                                                   int sibling) const {
    std::vector<std::pair<std::optional<int>, float>> choices = {{std::nullopt, 0}};
    const Sentence &rhs = alternative.rhs;
    const std::optional<int> siblings = grammar.rules[sibling].precedenceSymbol;
    const auto lastToken = llvm::find_if(
        llvm::reverse(rhs), [&](int symbol) { return grammar.symbols[symbol].isTerminal; });
    const bool isShared = lastToken != rhs.rend() && countUses(grammar, *lastToken) > 0;
    const bool hasOwn =
        lastToken != rhs.rend() && grammar.symbols[*lastToken].precedence != 0 && !isShared;
    const bool isOperator = !rhs.empty() && rhs.back() == alternative.lhs;
    const bool isPrefix = isOperator && rhs.size() == 2 && isShared;
    // Other rules need one only if Bison finds a conflict, which costs the plain rule its turn.
    constexpr float ifConflict = 0.05F;
    if (siblings)
      choices.emplace_back(siblings, isOperator && !hasOwn ? siblingsPrecedence : ifConflict);
    for (int token = 0; token < int(grammar.symbols.size()); ++token)
      if (grammar.symbols[token].precedence != 0 && countUses(grammar, token) == 0 &&
          !llvm::is_contained(rhs, token) && llvm::none_of(grammar.rules, [&](const Rule &rule) {
            return rule.precedenceSymbol == token;
          }))
        choices.emplace_back(token, isPrefix ? idlePrecedence : unlikelyPrecedence);
    return choices;
  }

  const Grammar &grammar;
  const RuleText text;
  const RulePrior prior;
  std::set<int> needed; ///< The rules that passing examples reduce.
};

bool isRecursive(const Grammar &grammar, int symbol) {
  return llvm::any_of(grammar.rules, [&](const Rule &rule) {
    return rule.lhs == symbol && llvm::is_contained(rule.rhs, symbol);
  });
}

/// By its left side and its two ends, each family of rules such as "a + b" and "a b".
std::map<Sentence, std::vector<int>> findTurnable(const Grammar &grammar) {
  std::map<Sentence, std::vector<int>> families;
  for (int number = 1; number < int(grammar.rules.size()); ++number)
    if (const Sentence &rhs = grammar.rules[number].rhs;
        (rhs.size() == 2 || rhs.size() == 3) && rhs[0] != rhs.back() &&
        rhs == writtenSymbols(grammar, number) &&
        (isRecursive(grammar, rhs[0]) || isRecursive(grammar, rhs.back())) &&
        !grammar.recoversFromError(number))
      families[{grammar.rules[number].lhs, rhs[0], rhs.back()}].push_back(number);
  return families;
}

} // namespace

Proposals proposeForRefusals(Job &job, const LrGrammar &parser, const Samples &samples) {
  AlternativeWriter writer(parser, samples);
  for (const Alternative &alternative : findMissingAlternatives(job, parser, samples))
    writer.write(alternative);
  const auto first = llvm::find_if(
      samples, [](const Sample &sample) { return sample.role == Sample::Role::WronglyRefused; });
  if (const std::optional<Refusal> refusal =
          first == samples.end() ? std::nullopt : examine(parser, first->tokens);
      refusal && refusal->lostAt) {
    writer.widenRival(parser.automaton.states[refusal->lostAt->state],
                      refusal->lostAt->conflict.rule);
    writer.spellOutEmpty(refusal->lostAt->conflict.rule);
  }
  return std::move(writer.proposals);
}

Proposals proposeTurns(const LrGrammar &parser, const Samples &samples) {
  const Grammar &grammar = parser.grammar;
  const RuleText text(grammar);
  Proposals proposals;
  for (const auto &[ends, family] : findTurnable(grammar)) {
    // The turned rules must still derive what they did.
    Productions turned(grammar);
    for (const int rule : family)
      std::swap(turned.all[rule].rhs.front(), turned.all[rule].rhs.back());
    const auto isSuspect = [&, &family = family](const Sample &sample) {
      return !sample.fails() ||
             (llvm::any_of(runLr(parser, sample.tokens).reductions,
                           [&](int rule) { return llvm::is_contained(family, rule); }) &&
              !Chart(turned).read(sample.tokens));
    };
    if (!llvm::all_of(samples, isSuspect))
      continue;
    // The operands of an operator keep their places. The values of a list follow their symbols.
    for (const bool followsSymbols : {false, true}) {
      if (!followsSymbols && grammar.symbols[ends[1]].typeTag != grammar.symbols[ends[2]].typeTag)
        continue;
      Proposal proposal{
          {}, followsSymbols ? 3.5F : 3, "the recursion of " + grammar.symbols[ends[0]].name};
      for (const int rule : family) {
        const int last = int(grammar.rules[rule].rhs.size());
        llvm::append_range(proposal.edits, text.exchangeEnds(rule));
        llvm::append_range(proposal.edits, text.renumber(rule, [&](int position) {
          return followsSymbols && (position == 1 || position == last) ? last + 1 - position
                                                                       : position;
        }));
        proposal.rule = nameOf(grammar, ends[0], turned.all[rule].rhs);
      }
      proposals.push_back(std::move(proposal));
    }
  }
  return proposals;
}

} // namespace yf::rules
