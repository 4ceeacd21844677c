#include "numeric/Vocabulary.h"

#include "numeric/Constants.h"
#include "prior/Hints.h"
#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>

#include <map>

namespace yf {
namespace {

bool isWordy(char letter) { return llvm::isAlnum(letter) || letter == '_' || (letter & 0x80); }
bool isSign(char letter) { return !isWordy(letter) && !llvm::isSpace(letter); }
bool isOperatorSign(char letter) {
  return isSign(letter) && !llvm::StringRef("()[]{},;\"'").contains(letter);
}

bool isOneToken(llvm::StringRef text) {
  return llvm::all_of(text, [](char letter) { return isWordy(letter) || isOperatorSign(letter); });
}

template <class Belongs>
void addRuns(llvm::StringRef text, const Belongs &belongs, std::vector<std::string> &pieces) {
  while (!(text = text.drop_until(belongs)).empty()) {
    pieces.push_back(text.take_while(belongs).str());
    text = text.drop_while(belongs);
  }
}

/// Words, signs, and whatever stands between the words of the input.
std::vector<std::string> piecesOf(llvm::StringRef output, llvm::StringRef input) {
  constexpr size_t longest = 4000;
  output = output.take_front(longest);
  std::vector<std::string> pieces;
  addRuns(output, isWordy, pieces);
  addRuns(output, isOperatorSign, pieces);
  addRuns(
      output, [](char letter) { return isWordy(letter) || isOperatorSign(letter); }, pieces);
  for (char letter : output)
    if (isSign(letter) || letter == ' ')
      pieces.emplace_back(1, letter);
  std::vector<std::string> echoed;
  addRuns(input.take_front(longest), isWordy, echoed);
  pieces.emplace_back();
  for (llvm::StringRef rest = output.trim(); !rest.empty();) {
    llvm::StringRef next = isWordy(rest[0]) ? rest.take_while(isWordy) : rest.take_front();
    rest = rest.drop_front(next.size());
    if (next == "\n" || llvm::is_contained(echoed, next))
      pieces.emplace_back();
    else
      pieces.back() += next;
  }
  llvm::erase_if(pieces, [](const std::string &piece) {
    return piece.size() > 60 || llvm::all_of(piece, llvm::isDigit);
  });
  return pieces;
}

void addWord(std::set<std::string> &words, llvm::StringRef piece) {
  words.insert(piece.lower());
  if (!piece.empty() && isSign(piece[0]))
    for (std::string &name : namesOfOperator(piece.str()))
      words.insert(std::move(name));
}

/// The term with the part that is the n-th in order replaced.
TermPtr replacePart(const TermPtr &term, const std::map<size_t, TermPtr> &replacements, size_t &n) {
  if (auto found = replacements.find(n); found != replacements.end()) {
    forEachPart(*term, [&](const Term &) { ++n; });
    return found->second;
  }
  ++n;
  Terms operands;
  for (const TermPtr &operand : term->operands)
    operands.push_back(replacePart(operand, replacements, n));
  return operands == term->operands ? term : withOperands(*term, operands);
}

TermPtr replaceParts(const TermPtr &term, const std::map<size_t, TermPtr> &replacements) {
  size_t n = 0;
  return replacePart(term, replacements, n);
}

void listParts(const TermPtr &term, Terms &parts) {
  parts.push_back(term);
  for (const TermPtr &operand : term->operands)
    listParts(operand, parts);
}

/// Other texts for a literal that was printed where the outputs part.
std::vector<std::string> mendText(const std::string &text, llvm::StringRef printed,
                                  llvm::StringRef expected, size_t parting) {
  std::vector<std::string> texts;
  size_t start = printed.substr(0, parting + text.size()).rfind(text);
  if (start == llvm::StringRef::npos || start + text.size() < parting)
    start = parting;
  // What follows the literal shows where its replacement ends.
  llvm::StringRef after = printed.substr(start + text.size());
  llvm::StringRef wanted = expected.substr(start);
  if (endsWith(wanted, after))
    texts.push_back(wanted.drop_back(after.size()).str());
  for (size_t context : {4, 1})
    if (size_t end = wanted.find(after.take_front(context)); !after.empty() && end < 80)
      texts.push_back(wanted.take_front(end).str());
  // A literal that swallows whole lines, or a word that becomes a phrase, only copies the example.
  llvm::erase_if(texts, [&](llvm::StringRef mended) {
    return mended.trim().contains('\n') || (!text.empty() && llvm::all_of(mended, llvm::isDigit)) ||
           (!text.empty() && isOneToken(text) && !isOneToken(mended));
  });
  return texts;
}

} // namespace

Vocabulary gatherVocabulary(const Cases &cases) {
  constexpr size_t maxCases = 6;
  constexpr size_t maxPhrases = 48;
  constexpr size_t maxNumbers = 6;
  Vocabulary vocabulary;
  std::vector<std::string> order;
  std::map<std::string, size_t> timesNew;
  size_t count = std::min(cases.size(), maxCases);
  for (size_t i = 0; i < count; ++i) {
    const Example &example = cases[i]->example;
    std::multiset<std::string> printed;
    for (std::string &piece : piecesOf(cases[i]->traced.process.output, example.input.text))
      printed.insert(std::move(piece));
    std::set<std::string> counted;
    for (const std::string &piece : piecesOf(example.output, example.input.text)) {
      if (timesNew.emplace(piece, 0).second)
        order.push_back(piece);
      if (auto twin = printed.find(piece); twin != printed.end())
        printed.erase(twin);
      else if (counted.insert(piece).second)
        ++timesNew[piece];
    }
    for (long double number : numbersIn(example.output))
      if (vocabulary.numbers.size() < maxNumbers && !llvm::is_contained(vocabulary.numbers, number))
        vocabulary.numbers.push_back(number);
  }
  for (const std::string &piece : order) {
    size_t times = timesNew[piece];
    bool isWhole = llvm::all_of(piece, isWordy) || llvm::all_of(piece, isOperatorSign);
    if (isOneToken(piece) || piece.size() == 1 || times == count)
      vocabulary.phrases.push_back({piece,
                                    (times == count ? 2U
                                     : times        ? 3U
                                                    : 4U) +
                                        !isWhole,
                                    isOneToken(piece)});
    if (times && isWhole)
      addWord(vocabulary.newWords, piece);
  }
  llvm::stable_sort(vocabulary.phrases, [](auto &a, auto &b) { return a.cost < b.cost; });
  vocabulary.phrases.resize(std::min(vocabulary.phrases.size(), maxPhrases));
  return vocabulary;
}

Space withConstants(Space space, const Vocabulary &vocabulary) {
  std::vector<long double> numbers{0, 1, 2, 10};
  numbers.insert(numbers.end(), vocabulary.numbers.begin(), vocabulary.numbers.end());
  for (Nonterminal &head : space.nonterminals) {
    if (head.allowsAnyConstant && head.type->isNumber()) {
      for (long double number : numbers)
        if (std::fabs(number) < 0x1p62L)
          head.productions.push_back({makeNumber(head.type, number), {}, constantCost(number)});
    } else if (head.allowsAnyConstant) {
      for (const Vocabulary::Phrase &phrase : vocabulary.phrases)
        head.productions.push_back({makeText(head.type, phrase.text), {}, phrase.cost});
    }
  }
  return space;
}

size_t commonPrefix(std::string_view left, std::string_view right) {
  return size_t(std::mismatch(left.begin(), left.end(), right.begin(), right.end()).first -
                left.begin());
}

WordBalance balanceWords(std::string_view printed, std::string_view expected) {
  constexpr size_t reach = 400;
  size_t start = commonPrefix(printed, expected);
  while (start > 0 && (isWordy(expected[start - 1]) || isOperatorSign(expected[start - 1])))
    --start;
  WordBalance balance;
  for (bool (*belongs)(char) : {isWordy, isOperatorSign}) {
    std::vector<std::string> wanted;
    std::vector<std::string> spare;
    addRuns(expected.substr(0, start + reach), belongs, wanted);
    addRuns(printed.substr(0, start + reach), belongs, spare);
    size_t missingCount = 0;
    for (const std::string &word : wanted) {
      addWord(balance.expected, word);
      if (auto twin = llvm::find(spare, word); twin != spare.end())
        spare.erase(twin);
      else
        addWord(missingCount++ < 2 ? balance.missingFirst : balance.missing, word);
    }
    for (const std::string &word : spare)
      addWord(balance.surplus, word);
  }
  return balance;
}

Terms mendConstants(const TermPtr &term, std::string_view printed, std::string_view expected) {
  size_t parting = commonPrefix(printed, expected);
  size_t numeralStart = parting;
  while (numeralStart > 0 &&
         (llvm::isDigit(printed[numeralStart - 1]) || printed[numeralStart - 1] == '.'))
    --numeralStart;
  Numeral got = readNumeral(printed.substr(numeralStart));
  Numeral wanted = readNumeral(expected.substr(numeralStart));
  Terms parts;
  listParts(term, parts);
  Terms mended;
  for (size_t n = 0; n < parts.size(); ++n) {
    const Term &part = *parts[n];
    if (part.kind != Term::Kind::Constant)
      continue;
    if (part.value.isLiteral || part.type->kind == Type::Kind::String) {
      for (const std::string &text : mendText(part.value.bytes, printed, expected, parting))
        mended.push_back(replaceParts(term, {{n, makeText(part.type, text)}}));
    } else if (part.type->isNumber() && part.name.empty() && got.length && wanted.length) {
      long double number = numberOf(part.value.word, part.type) + wanted.value - got.value;
      if (std::fabs(number) < 0x1p62L)
        mended.push_back(replaceParts(term, {{n, makeNumber(part.type, number)}}));
    }
  }
  return mended;
}

Terms swapParts(const TermPtr &term) {
  Terms parts;
  listParts(term, parts);
  Terms swapped;
  for (size_t first = 1; first < parts.size(); ++first) {
    size_t inside = 0;
    forEachPart(*parts[first], [&](const Term &) { ++inside; });
    for (size_t second = first + inside; second < parts.size(); ++second)
      if (parts[first]->type == parts[second]->type && !sameTerm(*parts[first], *parts[second]))
        swapped.push_back(replaceParts(term, {{first, parts[second]}, {second, parts[first]}}));
  }
  return swapped;
}

} // namespace yf
