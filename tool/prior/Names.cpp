#include "prior/Names.h"

#include "prior/Words.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cmath>

namespace yf::prior {
namespace {

/// A message says little about the rule beyond its first words.
constexpr size_t maxWordsOfText = 8;
/// The affinity of two names for one operator, and of two letters that start or end a word. That of
/// a longer abbreviation also grows with its length.
constexpr float affinityOfSynonym = 0.9F, affinityOfTwoLetters = 0.3F, affinityOfPart = 0.4F,
                affinityOfSubsequence = 0.2F;
/// The first letter may be a prefix, or the word may end so by chance.
constexpr float affinityOfGluedSynonym = 0.6F;
/// A single letter, as in N_ADD, is mostly a prefix that says nothing.
constexpr float weightOfInitial = 0.3F;

bool isSubsequence(const std::string &part, const std::string &whole) {
  size_t matched = 0;
  for (const char letter : whole)
    matched += matched < part.size() && part[matched] == letter;
  return matched == part.size();
}

WordList wordsOfText(const std::string &text) {
  WordList words = prior::wordsOf(text);
  if (words.empty() && !text.empty())
    words.emplace_back(trim(text));
  words.resize(std::min(words.size(), maxWordsOfText));
  return words;
}

/// `isInfix` if the token follows the rule's first symbol.
WordList wordsImpliedBy(const Symbol &token, bool isInfix) {
  if (token.literal == "=" || token.literal == ":=")
    return {"assign"};
  if (token.literal == "(" && isInfix)
    return {"call"};
  if (token.literal == "[")
    return {"array", isInfix ? "index" : "list"};
  return token.literal == "{" ? WordList{"block", "compound"} : WordList();
}

WordList wordsOfTemplate(const Template &form) {
  using Kind = Template::Kind;
  if (form.kind == Kind::Text)
    return wordsOfText(form.bytes);
  if (form.name.size() == 3 && form.name[0] == '\'')
    return {form.name.substr(1, 1)};
  if (form.op && form.kind != Kind::Assignment)
    return {form.name};
  if (form.isValue() && form.position)
    return {};
  const bool isNamed = form.kind <= Kind::Number || form.kind == Kind::Call ||
                       form.kind == Kind::Method || form.kind == Kind::Field;
  const size_t end = form.name.find('<'), colon = form.name.rfind(':', end);
  return isNamed ? prior::wordsOf(form.name.substr(colon + 1)) : WordList();
}

/// As "Oadd" and "fadd" name '+'.
bool namesAfterInitial(const std::string &word, const std::string &sign) {
  return word.size() > 2 && !isLetterOrDigit(sign[0]) && nameOneOperator(word.substr(1), sign) &&
         signsNamedBy(word).empty();
}

float wordAffinity(const std::string &left, const std::string &right) {
  if (left == right)
    return 1;
  if (nameOneOperator(left, right))
    return affinityOfSynonym;
  if (namesAfterInitial(left, right) || namesAfterInitial(right, left))
    return affinityOfGluedSynonym;
  const std::string &brief = left.size() < right.size() ? left : right;
  const std::string &full = left.size() < right.size() ? right : left;
  if (brief.size() < 3)
    return brief.size() == 2 && (startsWith(full, brief) || endsWith(full, brief))
               ? affinityOfTwoLetters
               : 0;
  const float share = float(brief.size()) / float(full.size());
  if (contains(full, brief))
    return affinityOfPart + share / 2;
  return brief[0] == full[0] && isSubsequence(brief, full) ? affinityOfSubsequence + share / 2 : 0;
}

} // namespace

WordList wordsOfSymbol(const Symbol &symbol) {
  if (startsWith(symbol.name, "$@") || startsWith(symbol.name, "@"))
    return {};
  WordList words = prior::wordsOf(symbol.isTerminal ? symbol.identifier : symbol.name);
  for (std::string &word : symbol.literal.empty() ? WordList() : wordsOfText(symbol.literal))
    if (!llvm::is_contained(words, word))
      words.push_back(std::move(word));
  return words;
}

bool isSeparator(const Symbol &symbol) {
  return symbol.isTerminal && llvm::any_of(wordsOfSymbol(symbol), [](const std::string &word) {
           return word == "," || word == ";" || word == "comma" || startsWith(word, "semi");
         });
}

bool isPunctuation(const Symbol &symbol) {
  return isSeparator(symbol) || symbol.literal.find_first_of("(){}[]") != std::string::npos ||
         (symbol.isTerminal && resembles(symbol.identifier, {"paren", "brac"}));
}

float bestAffinity(const std::string &word, const WordList &others) {
  float best = 0;
  for (const std::string &other : others)
    best = std::max(best, wordAffinity(word, other));
  return best;
}

float spellingAffinity(const std::string &left, const std::string &right) {
  const size_t length = std::max(left.size(), right.size());
  constexpr size_t maxLength = 60;
  if (length == 0 || length > maxLength)
    return 0;
  return 1 - float(llvm::StringRef(left).edit_distance(right)) / float(length);
}

RuleWords::RuleWords(const Grammar &grammar, int rule)
    : leftSide(wordsOfSymbol(grammar.symbols[grammar.rules[rule].lhs])) {
  for (const int number : grammar.rules[rule].rhs) {
    const Symbol &symbol = grammar.symbols[number];
    const WordList words = wordsOfSymbol(symbol);
    llvm::append_range(symbol.isTerminal ? tokens : symbols, words);
    const bool isBracket = symbol.literal.find_first_of("(){}[],;") != std::string::npos;
    if (symbol.isTerminal && !isBracket)
      ofEachToken.push_back(words);
  }
  const auto &rhs = grammar.rules[rule].rhs;
  for (size_t i = 0; i < std::min<size_t>(rhs.size(), 2); ++i)
    llvm::append_range(implied, wordsImpliedBy(grammar.symbols[rhs[i]], i == 1));
  if (const std::string sign = signSpeltBy(grammar, grammar.rules[rule]); !sign.empty())
    tokens.push_back(sign);
  if (const std::optional<int> precedence = grammar.rules[rule].precedenceSymbol)
    llvm::append_range(tokens, wordsOfSymbol(grammar.symbols[*precedence]));
}

WordList withWordsSwapped(const std::string &name, const RuleWords &from, const RuleWords &to) {
  const std::string lower = llvm::StringRef(name).lower();
  WordList names;
  for (const auto part : {&RuleWords::tokens, &RuleWords::leftSide, &RuleWords::symbols})
    for (const std::string &theirs : from.*part)
      if (const size_t at = lower.find(theirs); theirs.size() > 1 && at != std::string::npos)
        for (const std::string &ours : to.*part)
          if (!llvm::is_contained(from.*part, ours))
            names.push_back(std::string(lower).replace(at, theirs.size(), ours));
  return names;
}

Glossary::Glossary(const std::vector<const Template *> &templates) {
  for (const Template *form : templates)
    if (!byLabel.count(form->label) && form->kind != Template::Kind::Text)
      for (const std::string &word : wordsOf(*form))
        ++counts[word];
}

const WordList &Glossary::wordsOf(const Template &form) {
  const auto [entry, isNew] = byLabel.try_emplace(form.label);
  if (isNew)
    entry->second = wordsOfTemplate(form);
  return entry->second;
}

float Glossary::weightOf(const std::string &word) const {
  const auto found = counts.find(word);
  const bool isInitial = word.size() == 1 && isLetter(word[0]);
  return (isInitial ? weightOfInitial : 1) /
         std::log(2.0F + float(found == counts.end() ? 0 : found->second));
}

float Glossary::coverage(const WordList &name, const WordList &others) const {
  if (others.empty())
    return 0;
  float covered = 0, total = 0;
  for (const std::string &word : name) {
    const float weight = weightOf(word);
    covered += weight * bestAffinity(word, others);
    total += weight;
  }
  return total > 0 ? covered / total : 0;
}

} // namespace yf::prior
