#include "inputs/Guesser.h"

#include "grammar/Lexer.h"
#include "grammar/Words.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <set>

namespace yf::inputs {
namespace {

constexpr size_t largestGroup = 16;
constexpr size_t largestPool = 600;
constexpr size_t longestGuess = 40;
constexpr unsigned samplesOfAPattern = 12;

/// Each sign, followed by the names that grammars commonly give it.
constexpr std::string_view signNames[] = {"+ plus add",
                                          "- minus sub",
                                          "* star times mul mult",
                                          "/ slash div divide",
                                          "% percent mod",
                                          "^ caret pow power xor",
                                          "= assign asgn equal equals eq",
                                          "== eq equal",
                                          "!= ne neq",
                                          "<> ne neq",
                                          "< lt less",
                                          "<= le leq",
                                          "> gt greater",
                                          ">= ge geq",
                                          "&& and",
                                          "|| or",
                                          "! not bang",
                                          "<< lshift shl",
                                          ">> rshift shr",
                                          "++ inc incr",
                                          "-- dec decr",
                                          "-> arrow",
                                          "=> arrow",
                                          ":= assign",
                                          "** pow power",
                                          ".. range dotdot",
                                          ":: scope",
                                          "; semi semicolon",
                                          ", comma",
                                          ": colon",
                                          ". dot",
                                          "( lparen lp",
                                          ") rparen rp",
                                          "{ lbrace",
                                          "} rbrace",
                                          "[ lbracket",
                                          "] rbracket",
                                          "& amp and",
                                          "| pipe bar or",
                                          "~ tilde",
                                          "? question"};

Guesses distinct(const Guesses &guesses, size_t limit) {
  Guesses kept;
  std::set<std::string_view> seen;
  for (const std::string &guess : guesses)
    if (kept.size() < limit && !guess.empty() && guess.size() <= longestGuess &&
        guess.find('\0') == std::string::npos && seen.insert(guess).second)
      kept.push_back(guess);
  return kept;
}

/// "if" for IF, T_IF, tIF and IF_KW, and "<=" for LE.
Guesses fromName(const std::string &name) {
  const std::string lower = llvm::StringRef(name).lower();
  Guesses guesses = {lower, lower.substr(lower.find('_') + 1), lower.substr(0, lower.rfind('_'))};
  if (name.size() > 2 && name[0] == lower[0] && name[1] != lower[1])
    guesses.push_back(lower.substr(1));
  const Guesses stems = guesses;
  for (const std::string_view entry : signNames)
    for (const std::string &stem : stems)
      if ((std::string(entry) + " ").find(" " + stem + " ") != std::string::npos)
        guesses.emplace_back(entry.substr(0, entry.find(' ')));
  return guesses;
}

void addSamples(const FlexPattern &pattern, unsigned count, Guesses &guesses) {
  Random random(1);
  for (unsigned index = 0; index < count; ++index)
    guesses.push_back(pattern.sample(random));
}

/// Spellings that look better than most samples of a pattern for numbers, names or strings.
std::vector<Guesses> plainSpellings() {
  return {{"7"},          {"x", "y", "z"}, {"2.5", "7.25", "0.5"}, {"\"a\"", "\"bc\""},
          {"'a'", "'b'"}, {"X", "Y", "Z"}};
}

bool isFlexFile(const SourceFile &file) {
  return startsWith(file.text, "%%") || file.text.find("\n%%") != std::string::npos;
}

} // namespace

Guesser::Guesser(const Grammar &grammar, const std::vector<SourcePtr> &lexers,
                 const std::vector<std::string_view> &inputs)
    : prefix(grammar.setting("api.token.prefix").value_or("")) {
  const std::string_view text = grammar.file->text;
  std::vector<std::string_view> code = {text.substr(grammar.rulesSection.end)};
  for (const SourcePtr &lexer : lexers) {
    code.emplace_back(lexer->text);
    if (isFlexFile(*lexer))
      for (FlexRule &rule : readFlexRules(lexer->text))
        rules.push_back(std::move(rule));
  }
  code.push_back(text.substr(0, grammar.rulesSection.begin));

  for (const std::string_view input : inputs)
    for (const std::string_view word : splitIntoWords(input))
      if (!isDecimal(word))
        pool.emplace_back(word);
  pool = distinct(pool, largestPool / 3);
  for (const FlexRule &rule : rules)
    addSamples(rule.pattern, 2, pool);
  for (const std::string_view entry : signNames)
    pool.emplace_back(entry.substr(0, entry.find(' ')));
  for (const std::string_view part : code)
    for (const std::string_view line : splitLines(part)) {
      const std::vector<std::string_view> words = splitIntoWords(line);
      codeLines.emplace_back(words.begin(), words.end());
      for (const std::string_view word : words)
        if (isQuoted(word) && words[0] != "#" && word.find(' ') == std::string_view::npos)
          pool.push_back(decodeLiteral(word));
    }
  pool = distinct(pool, largestPool);
}

bool Guesser::names(std::string_view word, const Symbol &token) const {
  if (token.identifier.empty())
    return word == token.name;
  return endsWith(word, token.identifier) &&
         (word == token.identifier || word == prefix + token.identifier ||
          word == "make_" + token.identifier);
}

bool Guesser::mayStartWith(const Symbol &token, char first) const {
  constexpr unsigned samples = 64;
  Guesses texts;
  for (const FlexPattern *pattern : patternsFor(token))
    addSamples(*pattern, samples, texts);
  return llvm::any_of(texts, [&](const std::string &text) { return text[0] == first; });
}

std::vector<const FlexPattern *> Guesser::patternsFor(const Symbol &token) const {
  std::vector<const FlexPattern *> patterns;
  for (const FlexRule &rule : rules) {
    if (rule.action.find(token.isCharacter ? token.name : token.identifier) == std::string::npos)
      continue;
    const std::vector<std::string_view> words = splitIntoWords(rule.action);
    if (llvm::any_of(words, [&](std::string_view word) { return names(word, token); }))
      patterns.push_back(&rule.pattern);
  }
  return patterns;
}

/// Covers keyword tables, comparisons with strings, and operators read a character at a time.
Guesses Guesser::literalsNear(const Symbol &token, size_t linesBefore) const {
  Guesses guesses;
  for (size_t line = 0; line < codeLines.size(); ++line) {
    const std::vector<std::string> &words = codeLines[line];
    const auto mention = std::find_if(words.rbegin(), words.rend(),
                                      [&](const std::string &word) { return names(word, token); });
    if (mention == words.rend() || words[0] == "%")
      continue;
    Guesses literals; // The nearest first.
    const auto collect = [&](auto word, auto end) {
      for (; word != end; ++word)
        if (isQuoted(*word))
          literals.push_back(decodeLiteral(*word));
    };
    collect(mention, words.rend());
    collect(words.rbegin(), mention);
    for (size_t back = 1; back <= std::min(line, linesBefore); ++back)
      collect(codeLines[line - back].rbegin(), codeLines[line - back].rend());
    if (literals.empty())
      continue;
    guesses.push_back(literals[0]);
    for (const std::string &literal : literals)
      if (literal.size() == 1)
        guesses.push_back(literal + literals[0]);
    if (linesBefore > 0)
      guesses.insert(guesses.end(), literals.begin(), literals.end());
  }
  return guesses;
}

Guesses Guesser::spellingsByName(const Symbol &token) {
  Guesses guesses = fromName(token.identifier);
  guesses.push_back(token.literal);
  return distinct(guesses, largestGroup);
}

Guesses Guesser::fixedSpellings(const Symbol &token) const {
  Guesses guesses = {token.literal};
  if (token.isCharacter)
    return guesses;
  for (const FlexPattern *pattern : patternsFor(token))
    if (!pattern->isOpenEnded())
      addSamples(*pattern, samplesOfAPattern, guesses);
  for (const Guesses &more : {fromName(token.identifier), literalsNear(token, 0)})
    guesses.insert(guesses.end(), more.begin(), more.end());
  return distinct(guesses, 2 * largestGroup);
}

Guesses Guesser::likeliestSpellings(const Symbol &token) const {
  if (token.isCharacter)
    return {token.literal};
  Guesses samples;
  for (const FlexPattern *pattern : patternsFor(token))
    addSamples(*pattern, samplesOfAPattern, samples);
  if (!samples.empty())
    return distinct(samples, largestGroup);
  Guesses literals = literalsNear(token, 0);
  literals.push_back(token.literal);
  return distinct(literals, 1);
}

std::vector<Guesses> Guesser::groupsFor(const Symbol &token) const {
  Guesses fixed;
  Guesses sampled;
  for (const FlexPattern *pattern : patternsFor(token))
    addSamples(*pattern, samplesOfAPattern, pattern->isOpenEnded() ? sampled : fixed);
  std::vector<Guesses> groups;
  const std::vector<Guesses> plain = plainSpellings();
  if (token.isCharacter)
    groups.push_back({token.literal});
  if (!sampled.empty() || llvm::any_of(fixed, isDecimal))
    groups.insert(groups.end(), plain.begin(), plain.end());
  fixed.insert(fixed.end(), sampled.begin(), sampled.end());
  groups.push_back(fixed);
  // An alias that is a word may only describe the token, and yet be taken for a name.
  if (!isIdentifier(token.literal) || !fixed.empty())
    groups.push_back({token.literal});
  groups.insert(groups.end(), plain.begin(), plain.begin() + 2);
  groups.push_back(literalsNear(token, 0));
  groups.push_back({token.literal});
  groups.push_back(fromName(token.identifier));
  groups.push_back({token.identifier});
  groups.insert(groups.end(), plain.begin() + 2, plain.end());
  groups.push_back(literalsNear(token, 3));
  for (Guesses &group : groups)
    group = distinct(group, largestGroup);
  return groups;
}

} // namespace yf::inputs
