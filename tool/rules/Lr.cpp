#include "rules/Lr.h"

#include "grammar/Code.h"
#include "rules/Symbols.h"

#include <llvm/ADT/Hashing.h>
#include <llvm/ADT/StringRef.h>

#include <set>

namespace yf::rules {

bool endsParse(const Grammar &grammar, int rule) {
  const std::optional<int> action = grammar.rules[rule].action;
  if (!action)
    return false;
  const Range range = grammar.actions[*action].range;
  const std::string_view code =
      std::string_view(grammar.file->text).substr(range.begin, range.size());
  if (code.find("YYACCEPT") == std::string_view::npos &&
      code.find("return") == std::string_view::npos)
    return false;
  int depth = 0;
  std::string_view before = ";";
  for (const CodeToken &token : scanBracedCode(code, 1).tokens) {
    if (depth == 0 && (before == ";" || before == "}") &&
        (token.text == "YYACCEPT" || token.text == "return"))
      return true;
    depth += (token.text == "{") - (token.text == "}");
    before = token.text;
  }
  return false;
}

LrRun runLr(const LrGrammar &parser, const Sentence &tokens, size_t maxSteps) {
  // Rules that derive one another can be reduced for ever.
  maxSteps = std::min(maxSteps, (tokens.size() + 1) * (parser.grammar.rules.size() + 1));
  LrRun run;
  std::vector<int> states = {0};
  for (size_t step = 0; step < maxSteps && run.read < tokens.size(); ++step) {
    const Automaton::State &state = parser.automaton.states[states.back()];
    const int token = tokens[run.read];
    for (const Conflict &conflict : state.conflicts)
      if (conflict.token == token)
        run.decisions.push_back({conflict, states.back(), run.read, step});
    if (const auto next = state.next.find(token); next != state.next.end()) {
      states.push_back(next->second);
      run.stack.push_back(token);
      run.read = token == 0 ? tokens.size() : run.read + 1;
      continue;
    }
    const auto listed = state.reductions.find(token);
    const std::optional<int> number =
        listed != state.reductions.end() ? listed->second : state.defaultRule;
    if (!number) {
      run.refused = run.read;
      break;
    }
    const Rule &rule = parser.grammar.rules[run.reductions.emplace_back(*number)];
    const Symbol &lhs = parser.grammar.symbols[rule.lhs];
    run.fingerprint =
        llvm::hash_combine(run.fingerprint, isMidRule(lhs) ? "" : llvm::StringRef(lhs.name),
                           rule.rhs.size(), run.read);
    if (rule.rhs.size() > 1)
      run.grouping = llvm::hash_combine(run.grouping, run.read);
    states.resize(states.size() - rule.rhs.size());
    run.stack.resize(run.stack.size() - rule.rhs.size());
    if (endsParse(parser.grammar, *number))
      break;
    states.push_back(parser.automaton.states[states.back()].next.at(rule.lhs));
    run.stack.push_back(rule.lhs);
  }
  run.state = states.back();
  return run;
}

ConflictCount countConflicts(const Automaton &automaton) {
  ConflictCount count;
  for (const Automaton::State &state : automaton.states) {
    std::set<int> shifted;
    for (const Conflict &conflict : state.conflicts)
      if (!conflict.isSettledByPrecedence)
        ++(conflict.move == Move::Shift && shifted.insert(conflict.token).second
               ? count.shiftReduce
               : count.reduceReduce);
  }
  return count;
}

bool isGeneralized(const Grammar &grammar) {
  return grammar.skeleton != Skeleton::Yacc && grammar.skeleton != Skeleton::Lalr1Cc;
}

} // namespace yf::rules
