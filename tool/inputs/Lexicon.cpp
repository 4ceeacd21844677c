#include "inputs/Lexicon.h"

#include "grammar/Words.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::inputs {
namespace {

constexpr int endOfInput = 0, errorToken = 1;
constexpr size_t mostSeenSpellings = 48;
/// A lexer may make up a few tokens, to select a start symbol or to end the last line.
constexpr size_t mostTokensOfNoText = 8;

bool isOneOf(char character, std::string_view set) {
  return set.find(character) != std::string_view::npos;
}

/// Whether no lexer is likely to take it for two tokens.
bool isAtomic(const std::string &guess) {
  return guess.size() == 1 || llvm::all_of(guess, isLetter);
}

} // namespace

Lexicon::Lexicon(const Grammar &grammar, const Guesser &guesser, std::map<int, Guesses> stated,
                 Lexer lexer)
    : chains(grammar), grammar(grammar), guesser(guesser), stated(std::move(stated)),
      lexer(std::move(lexer)) {
  const Lexed newline = this->lexer("\n");
  const Lexed blank = this->lexer(" \n");
  // A Flex lexer with no rule for blanks copies them to the output.
  allowsBlanks = blank.tokens == newline.tokens && blank.output != " " + newline.output;
  canAskLexer = newline.tokens.size() <= mostTokensOfNoText;
  spellings[endOfInput] = {{""}};
  spellings[errorToken] = {{"", ")", ", ,", "= =", "]", "7 7"}};
  if (!newline.tokens.empty() && newline.tokens[0] != endOfInput &&
      this->lexer("").tokens != newline.tokens)
    newlineToken = newline.tokens[0];
}

void Lexicon::adopt(const Phrase &tree) {
  forEachToken(tree, [&](const Phrase &token) {
    if (token.text.empty())
      return;
    if (seen.empty() && canAskLexer)
      canAskLexer = llvm::is_contained(lexer(withFinalNewline(token.text)).tokens, token.symbol);
    Spelling &spelling = seen[token.symbol];
    if (spelling.texts.size() < mostSeenSpellings &&
        !llvm::is_contained(spelling.texts, token.text))
      spelling.texts.push_back(token.text);
    spelling.takesIntegers |=
        !grammar.symbols[token.symbol].isCharacter && llvm::all_of(token.text, isDigit);
    firstTokens.try_emplace(token.text, token.symbol);
  });
}

const Spelling *Lexicon::find(int token) const {
  const auto learnt = spellings.find(token), real = seen.find(token);
  return learnt != spellings.end() ? &learnt->second : real != seen.end() ? &real->second : nullptr;
}

bool Lexicon::isOpen(int token) const {
  const Spelling *spelling = find(token);
  return spelling && (spelling->takesIntegers || spelling->texts.size() > 1 ||
                      isQuoted(spelling->texts[0]) || !grammar.symbols[token].typeTag.empty());
}

std::optional<int> Lexicon::learn(const Phrase &phrase) {
  std::vector<const Phrase *> tokens;
  forEachToken(phrase, [&](const Phrase &token) { tokens.push_back(&token); });
  const auto isKnown = [&](const Phrase *token) {
    return token->isSpelt || spellings.count(token->symbol);
  };
  if (llvm::all_of(tokens, isKnown))
    return std::nullopt;
  Place place;
  bool followsSign = false;
  for (const Phrase *token : tokens) {
    const int symbol = token->symbol;
    const auto real = stated.count(symbol) ? seen.end() : seen.find(symbol);
    // Only a run tells whether a number may have a sign or a point.
    if (!isKnown(token) && !canAskLexer) {
      if (Guesses texts = stated.count(symbol)
                              ? stated.at(symbol)
                              : guesser.likeliestSpellings(grammar.symbols[symbol]);
          real == seen.end() && !texts.empty())
        spellings[symbol] = {std::move(texts)};
    } else if (!isKnown(token) && (real == seen.end() || real->second.takesIntegers)) {
      // The program may stop short of the place, for a reason that has nothing to do with syntax.
      const std::vector<int> read =
          place.tokens.empty() ? place.tokens : lexer(withFinalNewline(place.text)).tokens;
      const bool getsThere = read.size() > place.tokens.size() &&
                             std::equal(place.tokens.begin(), place.tokens.end(), read.begin());
      if (std::optional<Spelling> spelling = discover(symbol, getsThere ? place : Place())) {
        hasSignedNumerals |= spelling->takesNegatives;
        if (real != seen.end())
          llvm::append_range(spelling->texts, real->second.texts);
        spellings[symbol] = std::move(*spelling);
      }
    }
    if (!isKnown(token) && real == seen.end())
      return symbol;
    if (!isKnown(token))
      spellings[symbol] = real->second;
    if (token->isSpelt)
      write(*token, place.text, followsSign);
    else
      append(place.text, spellings[symbol].texts[0]);
    place.tokens.push_back(symbol);
  }
  return std::nullopt;
}

std::optional<Spelling> Lexicon::discover(int token, const Place &place) {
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
         llvm::all_of(rest, [&](int next) { return next == endOfInput || next == newlineToken; });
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

void Lexicon::write(const Phrase &phrase, std::string &text, bool &followsSign) const {
  for (const Phrase &part : phrase.parts) {
    write(part, text, followsSign);
    if (phrase.parts.size() == 2 && &part == phrase.parts.data() && part.text == "-")
      followsSign = !hasSignedNumerals;
  }
  if (!phrase.isToken())
    return;
  const std::string &word = phrase.text;
  const bool isOperand = std::exchange(followsSign, false) && (isDigit(word[0]) || word[0] == '(');
  if (phrase.lead && text.empty())
    text.append(trimStart(*phrase.lead)).append(word);
  else if (phrase.lead && (!phrase.lead->empty() || sortOf(text.back()) == phrase.touches))
    text.append(*phrase.lead).append(word);
  else if (isOperand)
    text += word;
  else
    append(text, word);
}

std::string Lexicon::join(const Phrase &phrase) const {
  std::string text;
  bool followsSign = false;
  write(phrase, text, followsSign);
  return text;
}

Stimulus Lexicon::inputOf(const Phrase &tree, const Stimulus &model) const {
  Stimulus input{withFinalNewline(join(tree)), model.context, model.extension};
  input.isGenerated = true;
  return input;
}

std::string withFinalNewline(std::string text) {
  if (!endsWith(text, "\n"))
    text += '\n';
  return text;
}

} // namespace yf::inputs
