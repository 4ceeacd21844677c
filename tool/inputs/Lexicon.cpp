#include "inputs/Lexicon.h"

#include "support/Text.h"

#include <algorithm>

namespace yf::inputs {
namespace {

constexpr int endOfInput = 0;

bool isOneOf(char character, std::string_view set) {
  return set.find(character) != std::string_view::npos;
}

/// Whether no lexer is likely to take it for two tokens.
bool isAtomic(const std::string &guess) {
  return guess.size() == 1 || std::all_of(guess.begin(), guess.end(), isLetter);
}

} // namespace

Lexicon::Lexicon(const Grammar &grammar, Guesser guesser, std::map<int, Guesses> stated,
                 Lexer lexer)
    : grammar(grammar), guesser(std::move(guesser)), stated(std::move(stated)),
      lexer(std::move(lexer)) {
  const Lexed newline = this->lexer("\n");
  const Lexed blank = this->lexer(" \n");
  // A Flex lexer with no rule for blanks copies them to the output.
  allowsBlanks = blank.tokens == newline.tokens && blank.output != " " + newline.output;
  spellings[endOfInput] = {{""}};
  if (!newline.tokens.empty() && newline.tokens[0] != endOfInput &&
      this->lexer("").tokens != newline.tokens)
    newlineToken = newline.tokens[0];
}

std::optional<int> Lexicon::learn(const Phrase &phrase) {
  std::vector<int> tokens;
  forEachToken(phrase, [&](const Phrase &token) { tokens.push_back(token.symbol); });
  Place place;
  for (const int token : tokens) {
    if (!spellings.count(token)) {
      // The program may stop short of the place, for a reason that has nothing to do with syntax.
      const std::vector<int> read =
          place.tokens.empty() ? place.tokens : lexer(withFinalNewline(place.text)).tokens;
      const bool getsThere = read.size() > place.tokens.size() &&
                             std::equal(place.tokens.begin(), place.tokens.end(), read.begin());
      std::optional<Spelling> spelling = find(token, getsThere ? place : Place());
      if (!spelling)
        return token;
      hasSignedNumerals |= spelling->takesNegatives;
      spellings[token] = std::move(*spelling);
    }
    append(place.text, spellings[token].texts[0]);
    place.tokens.push_back(token);
  }
  return std::nullopt;
}

std::optional<Spelling> Lexicon::find(int token, const Place &place) {
  Spelling spelling;
  if (const auto given = stated.find(token); given != stated.end()) {
    spelling.texts = confirmed(token, place, given->second);
    return spelling.texts.empty() ? std::nullopt : std::optional(spelling);
  }
  if (token == newlineToken)
    return Spelling{{"\n"}};
  for (const Guesses &group : guesser.groupsFor(grammar.symbols[token]))
    if (spelling.texts.empty())
      spelling.texts = confirmed(token, place, group);
  if (spelling.texts.empty())
    spelling.texts = searchPool(token, place);
  // Some tokens have no text, such as one that selects a start symbol.
  if (spelling.texts.empty())
    spelling.texts = confirmed(token, place, {"\n", ""});
  if (spelling.texts.empty())
    return std::nullopt;
  if (spelling.texts == Guesses{"7"} && !grammar.symbols[token].isCharacter) {
    spelling.takesIntegers = spells(token, place, "1890");
    spelling.takesNegatives = spelling.takesIntegers && readsSign(token, place);
    spelling.takesReals = spelling.takesIntegers && spells(token, place, "7.5");
    if (!spelling.takesIntegers)
      spelling.texts = confirmed(token, place, {"7", "3", "5", "2", "9", "4", "0", "1", "6", "8"});
  }
  return spelling;
}

/// A lexer that skips or echoes what it does not know also makes a number of "-7", but the wrong
/// one.
bool Lexicon::readsSign(int token, const Place &place) {
  if (!spells(token, place, "-7"))
    return false;
  return !spells(token, place, "--7") || guesser.mayStartWith(grammar.symbols[token], '-');
}

Guesses Lexicon::confirmed(int token, const Place &place, const Guesses &guesses) {
  Guesses right;
  for (const std::string &guess : guesses)
    if (spells(token, place, guess))
      right.push_back(guess);
  return right;
}

/// Other spellings of a token tend to stand near the first, in the same table.
Guesses Lexicon::searchPool(int token, const Place &place) {
  constexpr size_t neighbours = 6;
  const Guesses &pool = guesser.lastResort();
  Guesses right;
  for (size_t index = 0, end = pool.size(); index < end; ++index) {
    const auto known = firstTokens.find(pool[index]);
    if ((known != firstTokens.end() && known->second != token) ||
        !spells(token, place, pool[index]))
      continue;
    if (right.empty())
      end = std::min(end, index + neighbours);
    right.push_back(pool[index]);
  }
  return right;
}

bool Lexicon::spells(int token, const Place &place, const std::string &guess) {
  std::string text = place.text;
  append(text, guess);
  const std::vector<int> read = lexer(withFinalNewline(text)).tokens;
  const size_t index = place.tokens.size();
  firstTokens[guess] = index < read.size() ? read[index] : endOfInput;
  if (firstTokens[guess] != token)
    return false;
  // "7.5" starts with an integer, but is not one. What may follow a whole token is the end of the
  // line, which some lexers turn into a separator only after certain tokens.
  const std::vector<int> rest(read.begin() + ptrdiff_t(index) + 1, read.end());
  if (guess.size() == 1)
    endings.insert(rest);
  return isAtomic(guess) || endings.count(rest) ||
         std::all_of(rest.begin(), rest.end(),
                     [&](int next) { return next == endOfInput || next == newlineToken; });
}

void Lexicon::append(std::string &text, const std::string &word) const {
  if (text.empty() || word.empty() || isBlank(text.back()) || isBlank(word[0])) {
    text += word;
    return;
  }
  const bool endsOperand = isLetterOrDigit(text.back()) || isOneOf(text.back(), ")]");
  const bool startsOperand = isLetterOrDigit(word[0]) || isOneOf(word[0], "(-");
  const bool isTight = (isOneOf(text.back(), "([") && (startsOperand || word == ")")) ||
                       (endsOperand && word.size() == 1 && isOneOf(word[0], ")],;"));
  text += allowsBlanks && !isTight ? " " + word : word;
}

std::string Lexicon::join(const Phrase &phrase) const {
  std::string text = phrase.text;
  for (const Phrase &part : phrase.parts) {
    const std::string next = join(part);
    const bool isSign = phrase.parts.size() == 2 && text == "-" && !hasSignedNumerals &&
                        !next.empty() && (isDigit(next[0]) || next[0] == '(');
    if (isSign)
      text += next;
    else
      append(text, next);
  }
  return text;
}

std::string withFinalNewline(std::string text) {
  if (!endsWith(text, "\n"))
    text += '\n';
  return text;
}

} // namespace yf::inputs
