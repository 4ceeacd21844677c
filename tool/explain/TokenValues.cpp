#include "explain/TokenValues.h"

#include "explain/LexerSlips.h"
#include "grammar/Words.h"
#include "rules/RuleText.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

#include <cmath>

namespace yf::explain {
namespace {

/// So many failing examples are run once more, and so many passing ones if those show something.
constexpr size_t failingRuns = 6, passingRuns = 24, longestInput = 20'000;

struct TokenValue {
  int symbol = 0;
  const Type *type = nullptr;
  Occurrence occurrence;
  run::Lexeme lexeme;
  bool isLeftOver = false; ///< It is the value of the token before.
  bool isRead = false;     ///< By an action.
  bool isReadLate = false; ///< After its text has changed.
  bool isOnStack = true;   ///< When its text changes.
  /// Its number is written elsewhere in the input. Tokens are matched with the text by guesswork.
  bool mayBeMismatched = false;

  long double number() const {
    return numberOf(decode({reinterpret_cast<const char *>(&lexeme.value), type->size}, type).word,
                    type);
  }
  /// Whether it is the number in its text, if that is a plain one.
  std::optional<bool> isAsWritten() const {
    constexpr size_t mostDigits = 9;
    constexpr long double tolerance = 1e-5L;
    const std::string &text = occurrence.text;
    if (!type->isNumber() || type->size > sizeof(Word) || !isDecimal(text) ||
        text.size() > mostDigits || (text.size() > 1 && text[0] == '0' && text[1] != '.'))
      return std::nullopt;
    const long double written = readNumeral(text).value;
    return std::fabs(number() - written) <= (type->isReal() ? tolerance * written : 0);
  }
};

struct Observation {
  size_t example = 0;
  std::vector<TokenValue> values;
};
using Observations = std::vector<Observation>;

/// The types of the tokens whose values start where yylval does, and are small enough to be traced.
std::map<int, const Type *> findTokenTypes(const Sketch &sketch) {
  const Grammar &grammar = sketch.grammar;
  const std::string valueType = grammar.setting("api.value.type").value_or("");
  const bool isUnion =
      valueType == "union" || valueType == "variant" || rules::RuleText(grammar).outline.unionBody;
  std::map<int, const Type *> types;
  if ((grammar.hasTypes && !isUnion) || grammar.setting("api.push-pull").value_or("pull") != "pull")
    return types;
  for (size_t rule = 0; rule < sketch.ruleTypes.size(); ++rule)
    for (size_t i = 0;
         i < std::min(grammar.rules[rule].rhs.size(), sketch.ruleTypes[rule].symbols.size()); ++i) {
      const int symbol = grammar.rules[rule].rhs[i];
      const Symbol &token = grammar.symbols[symbol];
      if (const Type *type = sketch.ruleTypes[rule].symbols[i];
          type && isScalar(type) && token.isTerminal && !token.isCharacter &&
          token.name != "error" && token.typeTag.find('.') == std::string::npos)
        types[symbol] = type;
    }
  return types;
}

/// Notes which values the actions read, and when. A rule with no action reads its first.
void followValues(const Grammar &grammar, const run::Trial &run, std::vector<TokenValue> &values) {
  // The reductions are replayed, and each takes the tokens that it needs from those read by then.
  struct Entry {
    int symbol = 0;
    std::optional<size_t> token;
  };
  std::vector<Entry> stack;
  size_t next = 0;
  for (size_t step = 0; step < run.reductions.size(); ++step) {
    const Rule &rule = grammar.rules[run.reductions[step]];
    const Action *action = rule.action ? &grammar.actions[*rule.action] : nullptr;
    const std::vector<int> &host = action ? grammar.rules[action->hostRule].rhs : rule.rhs;
    const size_t length = action ? size_t(action->symbolsLeft) : host.size(),
                 read = run.byToken.readBefore[step];
    const auto shift = [&] {
      if (run.tokens[next] != 0)
        stack.push_back({run.tokens[next], next});
      ++next;
    };
    const auto isOnTop = [&] {
      return stack.size() >= length &&
             std::equal(host.begin(), host.begin() + ptrdiff_t(length),
                        stack.end() - ptrdiff_t(length),
                        [](int symbol, const Entry &entry) { return symbol == entry.symbol; });
    };
    // Only the last token that was read may be a lookahead.
    while (next + 1 < read || (next < read && !isOnTop()))
      shift();
    if (!isOnTop())
      return;
    for (size_t position = 1; position <= length; ++position) {
      const std::optional<size_t> token = stack[stack.size() - length + position - 1].token;
      if (!token || *token >= values.size())
        continue;
      TokenValue &value = values[*token];
      const bool isLate = value.lexeme.changedAt != 0 && value.lexeme.changedAt < read;
      const bool reads =
          action ? llvm::any_of(action->references,
                                [&](const Reference &each) {
                                  return !each.isLocation && each.position == int(position);
                                })
                 : position == 1 && !grammar.symbols[rule.lhs].typeTag.empty();
      value.isRead |= reads;
      value.isReadLate |= reads && isLate;
      value.isOnStack &= isLate || rule.rhs.empty();
    }
    stack.resize(stack.size() - rule.rhs.size());
    stack.push_back({rule.lhs});
  }
}

class ValueInspector {
public:
  explicit ValueInspector(ParsedExamples &parsed)
      : parsed(parsed), grammar(parsed.grammar), types(findTokenTypes(parsed.sketch)),
        failing(observe(true)) {}

  std::optional<Cause> findOverwritten() {
    const auto isLate = [](const TokenValue &value) {
      return value.type->kind == Type::Kind::CString && value.isReadLate;
    };
    for (Observation &seen : failing)
      for (const TokenValue &value : seen.values)
        if (showsInOutput(seen.example, value)) {
          Cause cause{describeOverwritten(seen.example, value, "That is what the program prints."),
                      true};
          std::swap(failing[0], seen);
          return cause;
        }
    if (const TokenValue *value = findDeciding(isLate))
      return Cause{
          describeOverwritten(failing[0].example, *value, "An action reads it after that."), false};
    return std::nullopt;
  }

  std::optional<Cause> findUnset() {
    for (const auto &[symbol, type] : types) {
      std::set<std::string> texts;
      bool isEverSet = false;
      for (const Observation &seen : failing)
        for (const TokenValue &value : seen.values)
          if (value.symbol == symbol) {
            // A lexer may fill in the object that yylval points to, or have read ahead.
            const bool hasObject = type->kind == Type::Kind::Pointer && value.lexeme.value != 0;
            isEverSet |= !value.isLeftOver || hasObject || value.isAsWritten() == true ||
                         (!value.lexeme.text.empty() && value.lexeme.text == value.occurrence.text);
            texts.insert(value.occurrence.text);
          }
      const TokenValue *value = isEverSet || texts.count("")
                                    ? nullptr
                                    : findDeciding([&, symbol = symbol](const TokenValue &each) {
                                        return each.symbol == symbol && each.isRead &&
                                               each.isLeftOver &&
                                               (texts.size() > 1 || each.isAsWritten() == false);
                                      });
      if (value)
        return Cause{
            {note(ruleOf(*value),
                  "the lexer does not set yylval for " + grammar.symbols[symbol].name +
                      ", whose value an action reads",
                  "Set it before the return, as in yylval = atoi(yytext) or strdup(yytext).")},
            true};
    }
    return std::nullopt;
  }

  std::optional<Cause> findWrongNumber() {
    const TokenValue *value = findDeciding([](const TokenValue &each) {
      return each.isRead && each.isAsWritten() == false && !each.mayBeMismatched;
    });
    // A lexer may mean to give something else, such as an index, and then it never gives the
    // number.
    const auto hasRight = [&](const Observations &observations) {
      return has(observations, [&](const TokenValue &each) {
        return each.symbol == value->symbol && each.isAsWritten() == true && each.number() > 1;
      });
    };
    if (!value || (!hasRight(failing) && !hasRight(passing())))
      return std::nullopt;
    std::string number;
    llvm::raw_string_ostream(number) << llvm::format("%.10Lg", value->number());
    return Cause{
        {note(parsed.placeOf(failing[0].example, value->occurrence.range),
              "the value of " + describeToken(grammar, value->symbol, value->occurrence.text) +
                  " is " + number + " before any action has it"),
         note(ruleOf(*value), "the lexer sets it here")},
        hasRight(passing())};
  }

  size_t firstExample() const { return failing[0].example; }

private:
  using Test = std::function<bool(const TokenValue &)>;

  Observations observe(bool fails) {
    const std::vector<Example> &examples = parsed.examples;
    Observations observations;
    for (const size_t example : parsed.shortest(
             [&](size_t i) {
               return !types.empty() && parsed.fails(i) == fails &&
                      !parsed.runs[i].hadSyntaxError && !examples[i].expectsError &&
                      !examples[i].input.text.empty() &&
                      examples[i].input.text.size() < longestInput;
             },
             fails ? failingRuns : passingRuns)) {
      const run::Trial run = parsed.trace(examples[example].input, 0, true);
      const std::vector<run::Lexeme> &lexemes = run.byToken.lexemes;
      const std::vector<Occurrence> occurrences = parsed.locate(example, run.tokens);
      std::vector<TokenValue> values;
      for (size_t i = 0; i < lexemes.size(); ++i) {
        const auto type = types.find(run.tokens[i]);
        values.push_back({run.tokens[i], type == types.end() ? nullptr : type->second,
                          occurrences[i], lexemes[i],
                          lexemes[i].value == (i ? lexemes[i - 1].value : 0)});
      }
      followValues(grammar, run, values);
      llvm::erase_if(values, [](const TokenValue &value) { return !value.type; });
      const std::vector<long double> written = numbersIn(examples[example].input.text);
      for (TokenValue &value : values)
        value.mayBeMismatched =
            value.isAsWritten() == false && llvm::any_of(written, [&](long double number) {
              return std::fabs(number) == value.number();
            });
      observations.push_back({example, std::move(values)});
    }
    return observations;
  }

  const Observations &passing() {
    return lazyPassing ? *lazyPassing : lazyPassing.emplace(observe(false));
  }

  static bool has(const Observations &observations, const Test &test) {
    return llvm::any_of(observations,
                        [&](const Observation &seen) { return llvm::any_of(seen.values, test); });
  }

  /// The first such value, if each failing example has one and no passing example has. Where holes
  /// make all fail, one will do.
  const TokenValue *findDeciding(const Test &test) {
    const auto shows = [&](const Observation &seen) { return llvm::any_of(seen.values, test); };
    if (llvm::none_of(failing, shows) || (grammar.holes.empty() && !llvm::all_of(failing, shows)) ||
        has(passing(), test))
      return nullptr;
    std::stable_partition(failing.begin(), failing.end(), shows);
    return &*llvm::find_if(failing[0].values, test);
  }

  /// A text that an action has freed changes too, once the lexer allocates its memory again.
  bool showsInOutput(size_t example, const TokenValue &value) {
    const run::Lexeme &lexeme = value.lexeme;
    const llvm::StringRef later = llvm::StringRef(lexeme.laterText).trim();
    if (value.type->kind != Type::Kind::CString || lexeme.changedAt == 0 || later.empty() ||
        later == lexeme.text)
      return false;
    const auto [expected, printed] =
        comparedTexts(parsed.examples[example], parsed.runs[example].process);
    return llvm::StringRef(printed).count(later) > llvm::StringRef(expected).count(later) &&
           (later.startswith(lexeme.text) ||
            (llvm::StringRef(printed).count(lexeme.text) <
                 llvm::StringRef(expected).count(lexeme.text) &&
             (value.isOnStack ||
              !parsed.lexer().mayCopy(grammar.symbols[value.symbol], value.occurrence.text))));
  }

  Diagnostics describeOverwritten(size_t example, const TokenValue &value,
                                  const std::string &evidence) {
    const bool isOwnBuffer = startsWith(value.lexeme.laterText, value.lexeme.text);
    return {note(
        ruleOf(value),
        std::string("the lexer hands out ") + (isOwnBuffer ? "yytext itself" : "its own buffer") +
            ", which a later token overwrites",
        "For " + describe(parsed.examples[example]) + ", " + quote(value.lexeme.text) +
            " becomes " + quote(value.lexeme.laterText) + ". " + evidence +
            "\nGive the parser a copy, as with strdup" + (isOwnBuffer ? "(yytext)." : "."))};
  }

  Location ruleOf(const TokenValue &value) {
    return parsed.lexer().locate(grammar.symbols[value.symbol], value.occurrence.text);
  }

  ParsedExamples &parsed;
  const Grammar &grammar;
  const std::map<int, const Type *> types;
  Observations failing;
  std::optional<Observations> lazyPassing;
};

} // namespace

std::optional<Cause> findWrongValue(ParsedExamples &parsed) {
  ValueInspector inspector(parsed);
  std::optional<Cause> cause = inspector.findOverwritten();
  cause = cause ? cause : inspector.findUnset();
  cause = cause ? cause : inspector.findWrongNumber();
  if (cause && cause->isSure) {
    const Example &example = parsed.examples[inspector.firstExample()];
    cause->diagnostics.insert(
        cause->diagnostics.begin(),
        error(example.where,
              "a token of " + describe(example) + " has a wrong value, which no action can mend"));
  }
  return cause;
}

} // namespace yf::explain
