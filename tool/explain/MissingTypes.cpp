#include "explain/MissingTypes.h"

#include "grammar/Words.h"
#include "inputs/Phrase.h"
#include "rules/Renumbering.h"
#include "rules/RuleText.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::explain {
namespace {

constexpr size_t examplesRead = 40, longestInputRead = 4000, maxReported = 3;

bool hasHole(const Grammar &grammar, int rule) {
  return llvm::any_of(grammar.holes, [&](const HoleUse &use) {
    return grammar.actions[use.action].hostRule == rule;
  });
}

/// Whether the user's own code gets on without the symbol's value: some finished action is one of
/// the symbol's, or one of a rule that has it.
bool isHandledWithout(const Grammar &grammar, int symbol) {
  return llvm::any_of(grammar.actions, [&](const Action &action) {
    const Rule &rule = grammar.rules[action.hostRule];
    return (rule.lhs == symbol || llvm::is_contained(rule.rhs, symbol)) &&
           !hasHole(grammar, action.hostRule);
  });
}

/// Where the rules that have the symbol mostly give no value either, they work by their effects.
bool mostlyFeedsValues(const Grammar &grammar, int symbol) {
  int lead = 0;
  for (const Rule &rule : grammar.rules)
    if (rule.lhs != symbol && llvm::is_contained(rule.rhs, symbol))
      lead += grammar.symbols[rule.lhs].typeTag.empty() ? -1 : 1;
  return lead >= 0;
}

class TypeInspector {
public:
  explicit TypeInspector(ParsedExamples &parsed) : parsed(parsed), grammar(parsed.grammar) {
    for (const HoleUse &use : grammar.holes) {
      const Rule &rule = grammar.rules[grammar.actions[use.action].hostRule];
      for (const int symbol : rule.rhs)
        if (const Symbol &own = grammar.symbols[symbol];
            !grammar.symbols[rule.lhs].typeTag.empty() && own.typeTag.empty() &&
            own.literal.empty() && !rules::isMidRule(own) && !isHandledWithout(grammar, symbol) &&
            mostlyFeedsValues(grammar, symbol))
          suspects.insert(symbol);
    }
  }

  MissingTypes inspect() {
    for (const size_t example : parsed.shortest(
             [&](size_t i) {
               return !suspects.empty() && !parsed.examples[i].expectsError &&
                      parsed.examples[i].input.text.size() < longestInputRead;
             },
             examplesRead))
      read(example);
    MissingTypes missing;
    for (const int symbol : suspects) {
      // A keyword is in the output as in the input, and needs no value for that.
      const auto shown = llvm::find_if(carried[symbol], [&](const Carried &one) {
        return llvm::any_of(carried[symbol], [&](const Carried &other) {
          return other.token == one.token &&
                 !llvm::StringRef(other.text).equals_insensitive(one.text);
        });
      });
      if (shown == carried[symbol].end())
        continue;
      const std::vector<std::string> tags =
          rules::guessTags(grammar, parsed.lexer().findTags(), symbol);
      const auto hasSymbol = [&](const Rule &rule) {
        return rule.lhs == symbol || llvm::is_contained(rule.rhs, symbol);
      };
      const auto own = llvm::find_if(grammar.rules, [&](const Rule &rule) {
        return grammar.symbols[symbol].isTerminal ? hasSymbol(rule) : rule.lhs == symbol;
      });
      missing.warnings.push_back(warning(
          grammar.at(own->range),
          grammar.symbols[symbol].name + " has no type, so no hole can carry its value",
          "For " + describe(parsed.examples[shown->example]) + ", it holds " + quote(shown->text) +
              ", which the output must show.\nDeclare its type, as in: " +
              rules::typeDeclaration(grammar, symbol, tags.at(0))));
      for (size_t use = 0; use < grammar.holes.size(); ++use)
        if (hasSymbol(grammar.rules[grammar.actions[grammar.holes[use].action].hostRule]))
          missing.holes.insert(parsed.sketch.holeOfUse[use]);
    }
    return missing;
  }

private:
  struct Carried {
    size_t example = 0;
    int token = 0;
    std::string text;
  };

  void read(size_t example) {
    const run::Trial &run = parsed.runs[example];
    std::vector<inputs::Phrase> forest = inputs::readForest(grammar, run.reductions);
    if (forest.size() != 1)
      return;
    parsed.spell(example, forest[0]);
    const std::vector<std::string_view> expected = splitIntoWords(parsed.examples[example].output);
    inputs::forEachPhrase(forest[0], [&](const inputs::Phrase &phrase) {
      if (suspects.count(phrase.symbol))
        inputs::forEachToken(phrase, [&](const inputs::Phrase &token) {
          if (token.isSpelt && (isLetterOrDigit(token.text[0]) || isQuoted(token.text)) &&
              llvm::is_contained(expected, token.text))
            carried[phrase.symbol].push_back({example, token.symbol, token.text});
        });
    });
  }

  ParsedExamples &parsed;
  const Grammar &grammar;
  std::set<int> suspects;
  std::map<int, std::vector<Carried>> carried;
};

} // namespace

MissingTypes findMissingTypes(ParsedExamples &parsed) { return TypeInspector(parsed).inspect(); }

Diagnostics explainRefusedGrammar(const Grammar &grammar, const std::vector<std::string> &lexers) {
  Diagnostics notes;
  const rules::RuleText text(grammar);
  for (int rule = 1; rule < int(grammar.rules.size()) && notes.size() < maxReported; ++rule)
    if (const rules::Proposals ways = rules::hasStaleReference(grammar, rule)
                                          ? rules::proposeRenumberings(text, rule)
                                          : rules::Proposals();
        !ways.empty())
      notes.push_back(note(grammar.at(grammar.rules[rule].range),
                           "if this rule has gained or lost a symbol, its references are stale; "
                           "--repair tries to renumber them",
                           text.edited(rule, ways[0].edits)));
  for (const rules::Proposal &types :
       rules::proposeTypes(grammar, LexerSource(grammar, lexers).findTags())) {
    std::string lines;
    for (const Edit &edit : types.edits)
      lines += edit.text;
    const bool dropsMembers =
        llvm::any_of(types.edits, [](const Edit &edit) { return edit.text.empty(); });
    notes.push_back(note(
        {}, "a symbol whose value an action names needs a type; --repair --rules tries these:",
        lines + (dropsMembers ? "Bison then picks the member, so the actions must not." : "")));
    break;
  }
  return notes;
}

} // namespace yf::explain
