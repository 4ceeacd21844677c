#include "repair/Grouping.h"

#include "analysis/OneLine.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

struct Phrase {
  int rule = 0;
  size_t length = 0; ///< In tokens.
  size_t begin = 0;
  std::vector<Phrase> parts; ///< One for each symbol; a token's has the rule -1.
};

/// The reductions are a rightmost derivation backwards.
std::optional<Phrase> readPhrase(const Grammar &grammar, int symbol,
                                 const std::vector<int> &reductions, size_t &next, unsigned depth) {
  constexpr unsigned maxDepth = 2000;
  if (grammar.symbols[symbol].isTerminal)
    return Phrase{-1, 1};
  if (next == 0 || depth > maxDepth || grammar.rules[reductions[next - 1]].lhs != symbol)
    return std::nullopt;
  Phrase phrase{reductions[--next]};
  for (const int part : llvm::reverse(grammar.rules[phrase.rule].rhs)) {
    std::optional<Phrase> read = readPhrase(grammar, part, reductions, next, depth + 1);
    if (!read)
      return std::nullopt;
    phrase.length += read->length;
    phrase.parts.insert(phrase.parts.begin(), std::move(*read));
  }
  return phrase;
}

void place(Phrase &phrase, size_t begin) {
  phrase.begin = begin;
  for (Phrase &part : phrase.parts) {
    place(part, begin);
    begin += part.length;
  }
}

const Phrase &belowChains(const Phrase &phrase) {
  return phrase.parts.size() == 1 ? belowChains(phrase.parts[0]) : phrase;
}
bool isToken(const Phrase &phrase) { return phrase.rule < 0; }
/// As in "a + b" and "a !".
bool takesLeftOperand(const Phrase &phrase) {
  return phrase.parts.size() > 1 && isToken(phrase.parts[1]) &&
         (!isToken(phrase.parts[0]) || (phrase.parts.size() == 3 && !isToken(phrase.parts[2])));
}
/// As in "a + b" and "- b".
bool takesRightOperand(const Phrase &phrase) {
  return phrase.parts.size() > 1 && isToken(phrase.parts.end()[-2]) &&
         (!isToken(phrase.parts.back()) || (phrase.parts.size() == 3 && !isToken(phrase.parts[0])));
}
size_t endOf(const Phrase &phrase) { return phrase.begin + phrase.length; }

void collect(const Phrase &phrase, std::vector<Nesting> &nestings) {
  if (takesLeftOperand(phrase))
    for (const Phrase *left = &belowChains(phrase.parts[0]); takesRightOperand(*left);
         left = &belowChains(left->parts.back()))
      nestings.push_back({left->rule, phrase.rule, true, left->begin, left->parts.back().begin,
                          endOf(*left), endOf(phrase)});
  if (takesRightOperand(phrase))
    for (const Phrase *right = &belowChains(phrase.parts.back()); takesLeftOperand(*right);
         right = &belowChains(right->parts[0]))
      nestings.push_back({phrase.rule, right->rule, false, phrase.begin, right->begin,
                          endOf(right->parts[0]), endOf(*right)});
  for (const Phrase &part : phrase.parts)
    collect(part, nestings);
}

std::optional<Phrase> readTree(const Grammar &grammar, const std::vector<int> &reductions) {
  size_t next = reductions.size();
  std::optional<Phrase> tree =
      next ? readPhrase(grammar, grammar.rules[reductions.back()].lhs, reductions, next, 0)
           : std::nullopt;
  if (tree)
    place(*tree, 0);
  return tree;
}

void spellTokens(const Grammar &grammar, const Phrase &phrase, std::vector<std::string> &words) {
  for (size_t i = 0; i < phrase.parts.size(); ++i) {
    const Symbol &symbol = grammar.symbols[grammar.rules[phrase.rule].rhs[i]];
    if (isToken(phrase.parts[i]))
      words.push_back(symbol.literal.empty() ? symbol.name : symbol.literal);
    spellTokens(grammar, phrase.parts[i], words);
  }
}

/// The example's own words if they can be told from the text; else the names of the tokens.
std::vector<std::string> tokenTexts(const Grammar &grammar, const judge::Case &subject) {
  std::vector<std::string> names;
  spellTokens(grammar, *readTree(grammar, subject.traced.reductions), names);
  const std::vector<std::string_view> words = analysis::codeWords(subject.example.input.text);
  const size_t visible =
      llvm::count_if(names, [](const std::string &name) { return name != "\n"; });
  for (size_t i = 0, next = 0; visible == words.size() && i < names.size(); ++i)
    if (names[i] != "\n")
      names[i] = words[next++];
  return names;
}

std::string grouped(const std::vector<std::string> &words, const Nesting &nesting, bool goesLeft) {
  const size_t open = goesLeft ? nesting.begin : nesting.operandBegin,
               close = goesLeft ? nesting.operandEnd : nesting.end;
  std::string text;
  for (size_t i = nesting.begin; i < nesting.end; ++i)
    text.append(i > nesting.begin ? " " : "")
        .append(i == open ? "(" : "")
        .append(words[i])
        .append(i + 1 == close ? ")" : "");
  return text;
}

} // namespace

std::vector<Nesting> findNestings(const Grammar &grammar, const std::vector<int> &reductions) {
  std::vector<Nesting> nestings;
  if (const std::optional<Phrase> tree = readTree(grammar, reductions))
    collect(*tree, nestings);
  return nestings;
}

bool isAmbiguous(const Grammar &grammar, const Nesting &nesting) {
  const Rule &left = grammar.rules[nesting.leftRule], &right = grammar.rules[nesting.rightRule];
  return left.lhs == right.lhs && left.rhs.back() == left.lhs && right.rhs[0] == right.lhs;
}

GroupingEvidence::GroupingEvidence(const Grammar &grammar, const judge::Cases &failing,
                                   const judge::Cases &passing)
    : grammar(grammar), failing(failing) {
  for (const judge::Case *subject : passing)
    for (const Nesting &nesting :
         inPassing.emplace_back(findNestings(grammar, subject->traced.reductions)))
      seen.insert(nesting.key());
  for (const judge::Case *subject : failing)
    isPossible &=
        firstUnseen(inFailing.emplace_back(findNestings(grammar, subject->traced.reductions))) !=
        nullptr;
  isLikely =
      isPossible && llvm::none_of(failing[0]->holes, [&](unsigned hole) {
        const auto reaches = [&](const judge::Case *subject) { return subject->holes.count(hole); };
        return llvm::all_of(failing, reaches) && llvm::none_of(passing, reaches);
      });
}

const Nesting *GroupingEvidence::firstUnseen(const std::vector<Nesting> &nestings) const {
  const auto found =
      llvm::find_if(nestings, [&](const Nesting &each) { return !seen.count(each.key()); });
  return found == nestings.end() ? nullptr : &*found;
}

Diagnostics GroupingEvidence::describe() const {
  const Nesting &nesting = *firstUnseen(inFailing[0]);
  const std::vector<std::string> words = tokenTexts(grammar, *failing[0]);
  const bool isLikeOperator =
      grammar.rules[nesting.leftRule].lhs == grammar.rules[nesting.rightRule].lhs;
  const std::string cause =
      isAmbiguous(grammar, nesting) ? "The precedence declarations decide this, and no one change "
                                      "to them meets every example."
      : isLikeOperator
          ? std::string("The rule recurses on its ") + (nesting.goesLeft ? "left" : "right") +
                ", which sets its associativity. To group the other way, have it recurse on the "
                "other side."
          : "The way in which the rules are nested sets this precedence.";
  const int outer = nesting.goesLeft ? nesting.rightRule : nesting.leftRule;
  return {note(
      grammar.at(grammar.rules[outer].range),
      "the rules may group wrongly: every failing example has a grouping that no passing one has",
      "they group:  " + grouped(words, nesting, nesting.goesLeft) +
          "\nand not:     " + grouped(words, nesting, !nesting.goesLeft) + "\n" + cause)};
}

} // namespace yf::repair
