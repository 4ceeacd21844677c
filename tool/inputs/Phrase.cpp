#include "inputs/Phrase.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::inputs {
namespace {

Phrase *firstToken(Phrase &phrase) {
  if (phrase.isToken())
    return &phrase;
  for (Phrase &part : phrase.parts)
    if (Phrase *token = firstToken(part))
      return token;
  return nullptr;
}

} // namespace

size_t countTokens(const Phrase &phrase) {
  size_t count = 0;
  forEachToken(phrase, [&](const Phrase &) { ++count; });
  return count;
}

std::vector<int> symbolsOfTokens(const Phrase &phrase) {
  std::vector<int> symbols;
  forEachToken(phrase, [&](const Phrase &token) { symbols.push_back(token.symbol); });
  return symbols;
}

char sortOf(char character) { return isLetterOrDigit(character) ? 'a' : character; }

std::vector<Phrase> readForest(const Grammar &grammar, const std::vector<int> &reductions) {
  std::vector<Phrase> stack;
  for (const int number : reductions) {
    const Rule &rule = grammar.rules[number];
    if (!isDerivable(grammar, number))
      return {};
    Phrase phrase{rule.lhs, number, "", std::vector<Phrase>(rule.rhs.size())};
    for (size_t position = rule.rhs.size(); position-- > 0;) {
      const int symbol = phrase.parts[position].symbol = rule.rhs[position];
      if (grammar.symbols[symbol].isTerminal)
        continue;
      if (stack.empty() || stack.back().symbol != symbol)
        return {};
      phrase.parts[position] = std::move(stack.back());
      stack.pop_back();
    }
    stack.push_back(std::move(phrase));
  }
  return stack;
}

void spellFrom(Phrase &tree, const std::string &text, const std::vector<Range> &ranges) {
  size_t index = 0, position = 0;
  forEachToken(tree, [&](Phrase &token) {
    const Range range = ranges[index++];
    token.isSpelt = true;
    token.text = text.substr(range.begin, range.size());
    token.lead = text.substr(position, range.begin - position);
    token.touches = range.begin > 0 ? sortOf(text[range.begin - 1]) : '\0';
    position = range.end;
  });
}

void replacePhrase(Phrase &old, Phrase next) {
  const Phrase *before = firstToken(old);
  if (Phrase *after = firstToken(next)) {
    const bool suits =
        before && before->lead &&
        (!before->lead->empty() || sortOf(before->text[0]) == sortOf(after->text[0]));
    after->lead = suits ? before->lead : std::nullopt;
    after->touches = suits ? before->touches : '\0';
  }
  old = std::move(next);
}

void dropComments(Phrase &phrase) {
  forEachToken(phrase, [](Phrase &token) {
    if (token.lead && !token.lead->empty())
      token.lead = token.lead->find('\n') == std::string::npos ? " " : "\n";
  });
}

Chains::Chains(const Grammar &grammar)
    : grammar(grammar), reached(grammar.symbols.size(), std::vector<bool>(grammar.symbols.size())),
      below(grammar.symbols.size()) {
  std::vector<std::vector<int>> rulesOf(grammar.symbols.size());
  for (int rule = 0; size_t(rule) < grammar.rules.size(); ++rule)
    if (isDerivable(grammar, rule))
      rulesOf[grammar.rules[rule].lhs].push_back(rule);
  for (int outer = 0; size_t(outer) < grammar.symbols.size(); ++outer)
    for (std::vector<int> open = {outer}; !open.empty();) {
      const int symbol = open.back();
      open.pop_back();
      if (reached[outer][symbol])
        continue;
      reached[outer][symbol] = true;
      for (const int rule : rulesOf[symbol])
        isChain(rule) ? open.push_back(grammar.rules[rule].rhs[0]) : below[outer].push_back(rule);
    }
}

bool Chains::isChain(int rule) const {
  const std::vector<int> &rhs = grammar.rules[rule].rhs;
  return rhs.size() == 1 && !grammar.symbols[rhs[0]].isTerminal;
}

bool Chains::isNullable(int symbol) const {
  return llvm::any_of(below[symbol], [&](int rule) { return grammar.rules[rule].rhs.empty(); });
}

bool isDerivable(const Grammar &grammar, int rule) {
  return grammar.rules[rule].isUseful && llvm::none_of(grammar.rules[rule].rhs, [&](int symbol) {
           return grammar.symbols[symbol].name == "error";
         });
}

bool isBracket(const Grammar &grammar, const Rule &rule) {
  if (rule.rhs.size() != 3 || rule.rhs[1] != rule.lhs)
    return false;
  const Symbol &open = grammar.symbols[rule.rhs[0]];
  return open.isTerminal && grammar.symbols[rule.rhs[2]].isTerminal && rule.rhs[0] != rule.rhs[2] &&
         (!open.isCharacter || open.literal == "(");
}

} // namespace yf::inputs
