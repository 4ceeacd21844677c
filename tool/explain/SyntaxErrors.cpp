#include "explain/SyntaxErrors.h"

#include "explain/LexerSlips.h"
#include "rules/PrecedenceTable.h"
#include "rules/Refusal.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::explain {
namespace {

using Role = rules::Sample::Role;

constexpr size_t maxExpected = 8, maxUnderway = 3, tokensOfContext = 6;

std::string listTokens(const Grammar &grammar, const rules::Sentence &tokens) {
  const size_t count = tokens.size() > maxExpected ? maxExpected - 1 : tokens.size();
  std::string text;
  for (size_t i = 0; i < count; ++i)
    text += (i == 0                   ? ""
             : i + 1 == tokens.size() ? " or "
                                      : ", ") +
            describeToken(grammar, tokens[i], "");
  return count == tokens.size()
             ? text
             : text + " or one of " + std::to_string(tokens.size() - count) + " more";
}

/// "expr: expr . '+' expr".
std::string describeItem(const Grammar &grammar, Automaton::Item item) {
  const Rule &rule = grammar.rules[item.rule];
  std::string text = grammar.symbols[rule.lhs].name + ":";
  for (size_t i = 0; i <= rule.rhs.size(); ++i) {
    text += i == item.dot ? " ." : "";
    if (i < rule.rhs.size() && !rules::isMidRule(grammar.symbols[rule.rhs[i]]))
      text += " " + grammar.symbols[rule.rhs[i]].name;
  }
  return text;
}

/// What the parser does, and what in the declarations makes it so.
std::string describeChoice(const LrGrammar &parser, const rules::LrRun::Decision &decision) {
  const Grammar &grammar = parser.grammar;
  const Conflict &conflict = decision.conflict;
  const Automaton::State &state = parser.automaton.states[decision.state];
  const std::string token = describeToken(grammar, conflict.token, "");
  const rules::RuleText text(grammar);
  const rules::PrecedenceTable table(text);
  const std::optional<int> own = table.tokenOf(conflict.rule);
  if (conflict.move == Move::OtherRule) {
    const auto listed = state.reductions.find(conflict.token);
    const std::optional<int> other =
        listed == state.reductions.end() ? state.defaultRule : listed->second;
    return "Bison reduces the rule that comes first" +
           (other ? ", " + grammar.describeRule(*other) + " on line " +
                        std::to_string(grammar.at(grammar.rules[*other].range).line())
                  : "") +
           ".";
  }
  std::string move = conflict.move == Move::Reduce   ? "The parser reduces the rule"
                     : conflict.move == Move::Refuse ? "The parser refuses " + token
                                                     : "The parser shifts " + token;
  for (const Automaton::Item item :
       conflict.move == Move::Shift ? state.kernel : std::vector<Automaton::Item>())
    if (const rules::Sentence &rhs = grammar.rules[item.rule].rhs;
        item.dot < rhs.size() && rhs[item.dot] == conflict.token) {
      move += " for " + describeItem(grammar, item);
      break;
    }
  if (!own)
    return move +
           ",\nsince the rule has no token and so no precedence: %left and %right do not apply to "
           "it." +
           (grammar.rules[conflict.rule].rhs.size() == 3
                ? "\nGive each operator an alternative of its own."
                : "");
  const std::string ownName = grammar.symbols[*own].name;
  const std::optional<size_t> left = table.levelOf(*own), right = table.levelOf(conflict.token);
  if (!left || !right)
    return move + ",\nsince " + (left ? token : ownName) + " has no precedence.";
  if (left == right)
    return move + ",\nsince " +
           (*own == conflict.token ? token + " is " : ownName + " and " + token + " are ") +
           table.levels[*left].directive + ".";
  return move + ",\nsince " +
         (left > right ? ownName + " binds tighter than " + token
                       : token + " binds tighter than " + ownName) +
         ".";
}

std::string describeConflict(const Grammar &grammar, const Conflict &conflict) {
  return (conflict.isSettledByPrecedence ? "the precedence of " : "a conflict between ") +
         grammar.describeRule(conflict.rule) +
         (conflict.isSettledByPrecedence ? " against " : " and ") +
         describeToken(grammar, conflict.token, "");
}

Diagnostics describeRefusal(ParsedExamples &parsed, const rules::Sample &sample,
                            const rules::Refusal &refusal,
                            const std::vector<Occurrence> &occurrences) {
  const LrGrammar &parser = *parsed.parser();
  const Grammar &grammar = parser.grammar;
  const int token = sample.tokens[refusal.position];
  const Occurrence &refused = occurrences[refusal.position];
  const bool isAllowed = llvm::is_contained(refusal.expected, token);
  std::string detail = refusal.lostAt || isAllowed || refusal.expected.empty()
                           ? ""
                           : "It expects " + listTokens(grammar, refusal.expected) + ".\n";
  if (!refused.range && refusal.position > 0) {
    detail += "The tokens before it are:";
    for (size_t i = refusal.position - std::min(refusal.position, tokensOfContext);
         i < refusal.position; ++i)
      detail += " " + grammar.symbols[sample.tokens[i]].name;
  }
  Diagnostics notes = {note(parsed.placeOf(sample.example, refused.range),
                            "the parser refuses " + describeToken(grammar, token, refused.text),
                            detail)};
  if (const Location rule =
          token == 0 ? Location() : parsed.lexer().locate(grammar.symbols[token], refused.text);
      rule.line() && !refusal.lostAt && !(rule.range == parsed.lexer().locateNext("").range))
    notes.push_back(note(rule, "the lexer makes that token here"));
  if (refusal.lostAt) {
    const Conflict &conflict = refusal.lostAt->conflict;
    notes.push_back(
        note(grammar.at(grammar.rules[conflict.rule].range),
             "the rules derive the input, but " + describeConflict(grammar, conflict) + " loses it",
             describeChoice(parser, *refusal.lostAt)));
    return notes;
  }
  const std::string name = describeToken(grammar, token, "");
  const auto useless = llvm::find_if(grammar.rules, [&](const Rule &rule) {
    return !rule.isUseful && llvm::is_contained(rule.rhs, token);
  });
  if (isAllowed && useless != grammar.rules.end()) {
    notes.push_back(note(grammar.at(useless->range),
                         "this rule would take " + name + ", but Bison drops it as useless",
                         "One of its symbols derives no input, or no useful rule leads to it."));
    return notes;
  }
  std::vector<std::string> items;
  for (const Automaton::Item item :
       llvm::ArrayRef<Automaton::Item>(refusal.underway).take_front(maxUnderway))
    items.push_back(describeItem(grammar, item));
  // With no rule under way, the input goes wrong at the top.
  const auto top = llvm::find_if(
      grammar.rules, [&](const Rule &rule) { return rule.lhs == grammar.rules[0].rhs[0]; });
  notes.push_back(
      note(grammar.at(items.empty() ? top->range : grammar.rules[refusal.underway[0].rule].range),
           (isAllowed ? "a conflict is settled against " : "no rule takes ") + name + " there" +
               (items.empty() ? "" : "; the parser had come to the dot in:"),
           llvm::join(items, "\n")));
  return notes;
}

/// The first conflict that only failing examples come to, with its example, if each has one.
std::optional<std::pair<size_t, rules::LrRun::Decision>> findOwnConflict(ParsedExamples &parsed,
                                                                         bool mayBeSettled) {
  const LrGrammar *parser = parsed.parser();
  if (!parser || rules::isGeneralized(parser->grammar))
    return std::nullopt;
  std::set<std::pair<int, int>> harmless;
  std::map<size_t, std::optional<rules::LrRun::Decision>> suspects;
  for (const bool fails : {false, true})
    for (const rules::Sample &sample : parsed.samples()) {
      if (sample.fails() != fails)
        continue;
      if (fails)
        suspects.try_emplace(sample.example);
      for (const rules::LrRun::Decision &decision : rules::runLr(*parser, sample.tokens).decisions)
        if (const std::pair key(decision.conflict.rule, decision.conflict.token); !fails)
          harmless.insert(key);
        else if ((mayBeSettled || !decision.conflict.isSettledByPrecedence) &&
                 !harmless.count(key) && !suspects[sample.example])
          suspects[sample.example] = decision;
    }
  if (suspects.empty() ||
      !llvm::all_of(suspects, [](auto &entry) { return entry.second.has_value(); }))
    return std::nullopt;
  return std::pair(suspects.begin()->first, *suspects.begin()->second);
}

} // namespace

std::optional<SyntaxError> findSyntaxError(ParsedExamples &parsed) {
  const std::vector<size_t> refused =
      parsed.shortest([&](size_t i) { return parsed.isRefused(i); }, SIZE_MAX);
  if (refused.empty())
    return std::nullopt;
  const Example &example = parsed.examples[refused[0]];
  const ProcessResult &process = parsed.runs[refused[0]].process;
  const bool recovers = !example.input.isTest && endsAsExpected(example, process);
  const llvm::StringRef said =
      process.errors.empty() && !recovers ? process.output : process.errors;
  std::string detail = recovers ? "The parser recovers from the error, and so " +
                                      describeMismatch(example, process) + "\n"
                                : "";
  if (refused.size() > 1)
    detail += "Nor " + std::string(refused.size() == 2 ? "does " : "do ") +
              plural(refused.size() - 1, "other example") + ".";
  SyntaxError found{
      {error(example.where,
             describe(example) + " does not parse" +
                 (said.trim().empty() ? "" : ": " + quote(said.trim().split('\n').first)),
             detail)}};
  found.mayBeMeant = llvm::all_of(refused, [&](size_t i) {
    return parsed.examples[i].input.isTest ||
           endsAsExpected(parsed.examples[i], parsed.runs[i].process);
  });
  found.isOfSuite = example.input.isTest && example.input.text.empty();
  const rules::Samples &samples = parsed.samples();
  const auto sample = llvm::find_if(samples, [&](const rules::Sample &each) {
    return each.example == refused[0] && each.role == Role::WronglyRefused;
  });
  if (sample == samples.end())
    return found;
  const std::vector<Occurrence> occurrences = parsed.locate(*sample);
  found.lexerSlip = findOwnRefusal(parsed, *sample, occurrences);
  if (const std::optional<rules::Refusal> refusal =
          found.lexerSlip ? std::nullopt : rules::examine(*parsed.parser(), sample->tokens)) {
    llvm::append_range(found.diagnostics, describeRefusal(parsed, *sample, *refusal, occurrences));
    if (!refusal->lostAt)
      found.lexerSlip = findLexerSlip(parsed, *sample, refusal->position, occurrences);
    // Then the rules are as they should be.
    if (found.lexerSlip && found.lexerSlip->isSure)
      found.diagnostics.resize(2);
  }
  if (found.lexerSlip)
    llvm::append_range(found.diagnostics, found.lexerSlip->diagnostics);
  return found;
}

bool hasOwnConflicts(ParsedExamples &parsed) { return findOwnConflict(parsed, true).has_value(); }

Diagnostics findDecidingConflict(ParsedExamples &parsed) {
  const auto found = findOwnConflict(parsed, false);
  if (!found)
    return {};
  const auto &[example, decision] = *found;
  const LrGrammar *parser = parsed.parser();
  const Grammar &grammar = parser->grammar;
  return {note(grammar.at(grammar.rules[decision.conflict.rule].range),
               describeConflict(grammar, decision.conflict) + " decides how " +
                   describe(parsed.examples[example]) + " is parsed",
               describeChoice(*parser, decision) +
                   "\nEach failing example comes to such a conflict, which no passing one does.")};
}

} // namespace yf::explain
