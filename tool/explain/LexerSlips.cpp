#include "explain/LexerSlips.h"

#include "rules/Refusal.h"
#include "rules/Symbols.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::explain {
namespace {

constexpr int errorToken = 1;
/// The wrong token may stand so far before the refused one, and a right one may be in so many
/// pieces.
constexpr size_t reach = 3, mostPieces = 5;
/// Each takes a run.
constexpr size_t maxCuts = 6;

class SlipFinder {
public:
  SlipFinder(ParsedExamples &parsed, const rules::Sample &sample, size_t refused,
             const std::vector<Occurrence> &occurrences)
      : parsed(parsed), parser(*parsed.parser()), grammar(parser.grammar), lexer(parsed.lexer()),
        sample(sample), refused(refused), occurrences(occurrences) {
    for (const rules::Sample &each : parsed.samples())
      seen.insert(each.tokens.begin(), each.tokens.end());
  }

  /// A blank that the lexer hands on.
  std::optional<Cause> findUnskipped() const {
    const Symbol &token = grammar.symbols[sample.tokens[refused]];
    rules::Sentence without = sample.tokens;
    llvm::erase_value(without, sample.tokens[refused]);
    if (token.literal.size() != 1 || (llvm::isPrint(token.literal[0]) && token.literal != " ") ||
        rules::countUses(grammar, sample.tokens[refused]) > 0 || !rules::parses(parser, without))
      return std::nullopt;
    return Cause{
        {note(ruleOf(refused),
              "the lexer hands " + token.name + " to the parser, and the input parses without it",
              "Have the lexer skip it.")},
        true};
  }

  /// A named token that no rule has, which the lexer gives for any character that it does not know.
  std::optional<Cause> findUnknown() const {
    const Symbol &token = grammar.symbols[sample.tokens[refused]];
    const Location rule = token.identifier.empty() ? Location() : ruleOf(refused);
    if (!rule.line() || rule.file->slice(rule.range) != "." ||
        rules::countUses(grammar, sample.tokens[refused]) > 0)
      return std::nullopt;
    return Cause{
        {note(rule, "the lexer has no rule for the text there, so it gives " + token.name)}, true};
  }

  std::optional<Cause> findOverlong() const {
    const Example &example = parsed.examples[sample.example];
    size_t cuts = 0;
    for (size_t at = refused + 1; at-- > refused - std::min(refused, reach - 1);) {
      const std::string &text = occurrences[at].text;
      for (size_t cut = 1; cut < text.size() && example.input.place.empty(); ++cut) {
        if ((isLetter(text[cut - 1]) && isLetter(text[cut])) ||
            (isDigit(text[cut - 1]) && isDigit(text[cut])) || ++cuts > maxCuts)
          continue;
        Stimulus spaced = example.input;
        spaced.text = withBlanks(text, cut, at);
        const run::Trial run = parsed.trace(spaced);
        const bool passes = parsed.passes(example, run);
        if (run.wasTraced && !run.hadSyntaxError && (passes || !parsed.grammar.holes.empty()))
          return Cause{{note(ruleOf(at),
                             "the lexer takes " + quote(text) + " as one token, " +
                                 grammar.symbols[sample.tokens[at]].name,
                             "With a blank after " + quote(text.substr(0, cut)) + ", the example " +
                                 (passes ? "passes." : "parses."))},
                       passes};
      }
    }
    return std::nullopt;
  }

  /// A token that the lexer should have made of one or more of those that it did.
  std::optional<Cause> findMisnamed() const {
    std::optional<Cause> likeliest;
    for (size_t first = refused + 1; first-- > refused - std::min(refused, reach);) {
      std::string text;
      for (size_t end = first + 1;
           end <= std::min(first + mostPieces, sample.tokens.size()) && isTouching(first, end);
           ++end) {
        text += occurrences[end - 1].text;
        for (int token = rules::unknownToken + 1; token < int(parsed.grammar.symbols.size());
             ++token)
          if (std::optional<Cause> cause = tryInPlaceOf(first, end, text, token);
              cause && (!likeliest || cause->isSure > likeliest->isSure))
            likeliest = std::move(cause);
      }
    }
    return likeliest;
  }

private:
  Location ruleOf(size_t at) const {
    return lexer.locate(grammar.symbols[sample.tokens[at]], occurrences[at].text);
  }

  /// Whether the grammar wants that token for the text, and may only lack a rule for it: it is the
  /// character itself, or it is declared and no rule has it yet.
  bool isMeant(int token, const std::string &text) const {
    const Symbol &symbol = grammar.symbols[token];
    const auto hasIt = [&](const Rule &rule) { return llvm::is_contained(rule.rhs, token); };
    return token > rules::unknownToken &&
           ((symbol.isCharacter && symbol.literal == text) || llvm::none_of(grammar.rules, hasIt));
  }

  bool isTouching(size_t first, size_t end) const {
    const Occurrence &last = occurrences[end - 1];
    return !last.text.empty() &&
           (end == first + 1 || occurrences[end - 2].range->end == last.range->begin);
  }

  /// The input with a blank in that token, and in each later one of its symbol that starts so.
  std::string withBlanks(const std::string &text, size_t cut, size_t at) const {
    std::vector<Edit> edits;
    for (size_t i = at; i < occurrences.size(); ++i)
      if (sample.tokens[i] == sample.tokens[at] && occurrences[i].text.size() > cut &&
          startsWith(occurrences[i].text, text.substr(0, cut)))
        edits.push_back(
            {{occurrences[i].range->begin + cut, occurrences[i].range->begin + cut}, " "});
    return applyEdits(parsed.examples[sample.example].input.text, std::move(edits));
  }

  /// Whether the parser gets past the error, and well on, with the token wherever those stand so
  /// spelt.
  bool parsesWith(size_t first, size_t end, int token) const {
    rules::Sentence tokens;
    for (size_t at = 0; at < sample.tokens.size();) {
      bool isSame = at + end - first <= sample.tokens.size();
      for (size_t i = 0; isSame && i < end - first; ++i)
        isSame = sample.tokens[at + i] == sample.tokens[first + i] &&
                 occurrences[at + i].text == occurrences[first + i].text;
      tokens.push_back(isSame ? token : sample.tokens[at]);
      at += isSame ? end - first : 1;
    }
    constexpr size_t wellOn = 8;
    return rules::runLr(parser, tokens).refused.value_or(SIZE_MAX) > refused + wellOn;
  }

  std::optional<Cause> tryInPlaceOf(size_t first, size_t end, const std::string &text,
                                    int token) const {
    const Symbol &symbol = grammar.symbols[token];
    const bool isInPieces = end > first + 1;
    // As the digits of a number, or the parts of "2.5".
    const bool isSameWord = isInPieces && token == sample.tokens[first] && symbol.literal.empty() &&
                            sample.tokens[end - 1] == token &&
                            llvm::all_of(text, [](char c) { return isDigit(c) || c == '.'; });
    if (!symbol.isTerminal || (seen.count(token) && !isInPieces) || !parsesWith(first, end, token))
      return std::nullopt;
    const bool isSpelt =
        (symbol.isCharacter ? symbol.literal == text : lexer.spells(symbol, text)) &&
        !seen.count(token);
    const bool isNeverMade = !symbol.isCharacter && !seen.count(token) && !lexer.names(symbol);
    if (!isSpelt && !isSameWord && !(isNeverMade && !isInPieces && first == refused))
      return std::nullopt;
    std::vector<std::string> given;
    for (size_t at = first; at < end; ++at)
      given.push_back(grammar.symbols[sample.tokens[at]].name);
    Cause cause{{note(ruleOf(first),
                      "the lexer gives " + llvm::join(given, " ") + " for " + quote(text) +
                          ", which would parse as " + (isSameWord ? "one " : "") + symbol.name,
                      isNeverMade ? "It never returns that token." : "")},
                isSpelt && (isInPieces || !isMeant(sample.tokens[first], text))};
    if (const Location own = lexer.locate(symbol, text);
        isSpelt && !isNeverMade && own.line() > ruleOf(first).line())
      cause.diagnostics.push_back(
          note(own, "its rule for " + symbol.name +
                        " comes later; of two rules that match as much, Flex takes the first"));
    return cause;
  }

  ParsedExamples &parsed;
  const LrGrammar &parser;
  const Grammar &grammar;
  const LexerSource &lexer;
  const rules::Sample &sample;
  const size_t refused;
  const std::vector<Occurrence> &occurrences;
  std::set<int> seen; ///< The tokens that the lexer has made of any example.
};

/// The one token that the lexer has made of that text, if the sample also parses with `token`
/// there.
const Symbol *findStandIn(ParsedExamples &parsed, const rules::Sample &sample, int token,
                          const std::string &text) {
  const size_t start = parsed.examples[sample.example].input.text.find(text);
  const Range place{start, start + text.size()};
  const std::vector<Occurrence> occurrences = parsed.locate(sample);
  const auto isThere = [&](const Occurrence &each) {
    return !each.text.empty() && place.contains(*each.range);
  };
  if (llvm::is_contained(sample.tokens, token) || llvm::count_if(occurrences, isThere) != 1)
    return nullptr;
  rules::Sentence tokens = sample.tokens;
  const int given =
      std::exchange(tokens[llvm::find_if(occurrences, isThere) - occurrences.begin()], token);
  return rules::parses(*parsed.parser(), tokens) ? &parsed.parser()->grammar.symbols[given]
                                                 : nullptr;
}

} // namespace

std::string describeToken(const Grammar &grammar, int token, std::string_view text) {
  const Symbol &symbol = grammar.symbols[token];
  const std::string name = token == 0                     ? "the end of the input"
                           : token == rules::unknownToken ? "an undeclared token"
                                                          : symbol.name;
  return text.empty() || text == symbol.literal ? name : name + " " + quote(text);
}

std::optional<Cause> findOwnRefusal(ParsedExamples &parsed, const rules::Sample &sample,
                                    const std::vector<Occurrence> &occurrences) {
  const size_t at = llvm::find(sample.tokens, errorToken) - sample.tokens.begin();
  if (at == sample.tokens.size() ||
      !rules::parses(*parsed.parser(),
                     {sample.tokens.begin(), sample.tokens.begin() + ptrdiff_t(at)}))
    return std::nullopt;
  const std::optional<Range> range = occurrences[at].range;
  const std::string &text = parsed.examples[sample.example].input.text;
  return Cause{
      {note(parsed.placeOf(sample.example, range), "the lexer itself refuses the input here"),
       note(parsed.lexer().locateNext(range ? text.substr(range->begin) : ""),
            "it returns the token for an error")},
      true};
}

std::optional<Cause> findLexerSlip(ParsedExamples &parsed, const rules::Sample &sample,
                                   size_t refused, const std::vector<Occurrence> &occurrences) {
  const SlipFinder finder(parsed, sample, refused, occurrences);
  std::optional<Cause> cause = finder.findUnskipped();
  cause = cause ? cause : finder.findUnknown();
  cause = cause ? cause : finder.findOverlong();
  return cause ? cause : finder.findMisnamed();
}

std::optional<Cause> findUnreturnedToken(ParsedExamples &parsed) {
  const std::vector<size_t> failing = parsed.failing();
  if (failing.empty() || !parsed.grammar.holes.empty() || parsed.runs[failing[0]].hadSyntaxError)
    return std::nullopt;
  const auto marksFailures = [&](const std::string &text) {
    for (size_t i = 0; i < parsed.runs.size(); ++i)
      if (llvm::StringRef(parsed.examples[i].input.text).contains(text) != parsed.fails(i))
        return false;
    return true;
  };
  for (int token = rules::unknownToken + 1; token < int(parsed.grammar.symbols.size()); ++token) {
    const Symbol &symbol = parsed.grammar.symbols[token];
    if (!symbol.isTerminal || symbol.isCharacter)
      continue;
    const inputs::Guesses spellings = inputs::Guesser::spellingsByName(symbol);
    const auto text = llvm::find_if(spellings, marksFailures);
    if (text == spellings.end() || parsed.lexer().names(symbol))
      continue;
    for (const rules::Sample &sample : parsed.samples())
      if (const Symbol *given =
              sample.example == failing[0] ? findStandIn(parsed, sample, token, *text) : nullptr)
        return Cause{{note(parsed.lexer().locate(*given, *text),
                           "the lexer gives " + given->name + " for " + quote(*text) +
                               ", and never returns " + symbol.name,
                           "Every failing example has that text, and no passing one does.")}};
  }
  return std::nullopt;
}

} // namespace yf::explain
