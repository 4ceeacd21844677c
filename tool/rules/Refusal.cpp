#include "rules/Refusal.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

#include <set>

namespace yf::rules {
namespace {

/// In tokens. Before the error, the parser may have reduced what a missing rule would take in
/// another way. A wrong rule seldom gets much further than the error.
constexpr size_t tokensBefore = 24, tokensAfter = 120;
constexpr size_t maxDecisionsExamined = 64, maxReductionsExamined = 64;

/// The stack of the run, and then the tokens that it has not read.
Sentence formOf(const LrRun &run, const Sentence &tokens, size_t refused) {
  Sentence symbols = run.stack;
  symbols.insert(symbols.end(), tokens.begin() + ptrdiff_t(run.read),
                 tokens.begin() + ptrdiff_t(std::min(tokens.size(), refused + tokensAfter)));
  return symbols;
}

std::optional<size_t> findError(const LrGrammar &parser, const Sentence &tokens) {
  const LrRun run = runLr(parser, tokens);
  if (!run.refused || !isGeneralized(parser.grammar) ||
      llvm::all_of(run.decisions, [](auto &each) { return each.conflict.isSettledByPrecedence; }))
    return run.refused;
  const Productions productions(parser.grammar);
  return Chart(productions).read(tokens);
}

/// The parser may make default reductions before it sees the error, so each state since the last
/// shift counts. Of each nonterminal there is one rule.
std::vector<Automaton::Item> findUnderway(const LrGrammar &parser, const Sentence &tokens,
                                          const LrRun &run) {
  std::vector<Automaton::Item> items;
  std::set<int> symbols;
  const LrRun shifted = runLr(parser, {tokens.begin(), tokens.begin() + ptrdiff_t(run.read)});
  for (size_t count = shifted.reductions.size();
       count <= std::min(run.reductions.size(), shifted.reductions.size() + maxReductionsExamined);
       ++count)
    for (const Automaton::Item item :
         parser.automaton.states[runLr(parser, tokens, run.read + count).state].kernel)
      if (const Rule &rule = parser.grammar.rules[item.rule];
          item.rule != 0 && item.dot < rule.rhs.size() && symbols.insert(rule.lhs).second)
        items.push_back(item);
  return items;
}

} // namespace

bool parses(const LrGrammar &parser, const Sentence &tokens) { return !findError(parser, tokens); }

std::optional<Excerpt> excerptOf(const LrGrammar &parser, const Sentence &tokens) {
  const std::optional<size_t> refused = findError(parser, tokens);
  if (!refused)
    return std::nullopt;
  const size_t start =
      isGeneralized(parser.grammar) ? 0 : *refused - std::min(*refused, tokensBefore);
  const LrRun run = runLr(parser, {tokens.begin(), tokens.begin() + ptrdiff_t(start)});
  return Excerpt{formOf(run, tokens, *refused), run.stack.size() + *refused - run.read};
}

std::optional<Refusal> examine(const LrGrammar &parser, const Sentence &tokens) {
  const std::optional<Excerpt> excerpt = excerptOf(parser, tokens);
  if (!excerpt)
    return std::nullopt;
  Refusal refusal{*findError(parser, tokens)};
  const Productions productions(parser.grammar);
  Chart chart(productions);
  chart.read(excerpt->symbols, 0, excerpt->refused);
  refusal.expected = chart.expected();
  llvm::erase_if(refusal.expected, [&](int symbol) {
    return !parser.grammar.symbols[symbol].isTerminal ||
           parser.grammar.symbols[symbol].name == "error";
  });
  const LrRun run = runLr(parser, tokens);
  if (run.refused != refusal.position)
    return refusal;

  refusal.underway = findUnderway(parser, tokens, run);

  for (const LrRun::Decision &decision : llvm::reverse(
           llvm::ArrayRef<LrRun::Decision>(run.decisions).take_back(maxDecisionsExamined))) {
    const LrRun before = runLr(parser, tokens, decision.step);
    if (!Chart(productions, before.stack.size()).read(formOf(before, tokens, refusal.position))) {
      refusal.lostAt = decision;
      break;
    }
  }
  return refusal;
}

} // namespace yf::rules
