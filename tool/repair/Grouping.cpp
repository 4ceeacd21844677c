#include "repair/Grouping.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

using inputs::Phrase;
using Groupings = std::set<std::tuple<int, int, bool>>;

const Phrase &belowChains(const Phrase &phrase) {
  return phrase.parts.size() == 1 ? belowChains(phrase.parts[0]) : phrase;
}

/// As in "a + b" and "a !".
bool takesLeftOperand(const Phrase &phrase) {
  const std::vector<Phrase> &parts = phrase.parts;
  return parts.size() > 1 && parts[1].isToken() &&
         (!parts[0].isToken() || (parts.size() == 3 && !parts[2].isToken()));
}

/// As in "a + b" and "- b".
bool takesRightOperand(const Phrase &phrase) {
  const std::vector<Phrase> &parts = phrase.parts;
  return parts.size() > 1 && parts.end()[-2].isToken() &&
         (!parts.back().isToken() || (parts.size() == 3 && !parts[0].isToken()));
}

std::vector<Phrase> forestOf(const explain::ParsedExamples &parsed, size_t example) {
  const std::vector<int> &reductions = parsed.runs[example].reductions;
  return reductions.size() > inputs::mostReductions
             ? std::vector<Phrase>()
             : inputs::readForest(parsed.grammar, reductions);
}

Groupings groupingsThatPass(const explain::ParsedExamples &parsed) {
  Groupings seen;
  for (size_t i = 0; i < parsed.runs.size(); ++i) {
    const std::vector<Phrase> forest =
        parsed.fails(i) ? std::vector<Phrase>() : forestOf(parsed, i);
    for (const Nesting &nesting : findNestings(forest))
      seen.insert(nesting.key());
  }
  return seen;
}

std::optional<Nesting> firstUnseen(const std::vector<Phrase> &forest, const Groupings &seen) {
  for (const Nesting &nesting : findNestings(forest))
    if (!seen.count(nesting.key()))
      return nesting;
  return std::nullopt;
}

/// The text of both operators, with brackets around the left one's phrase or the right one's.
std::string bracketed(const Nesting &nesting, bool goesLeft) {
  const Phrase &outer = *nesting.outer, &inner = *nesting.inner;
  // These count the tokens of the outer phrase.
  const size_t length = countTokens(inner);
  const size_t start = nesting.goesLeft ? countTokens(outer.parts[0]) - length
                                        : countTokens(outer) - countTokens(outer.parts.back());
  const Range whole =
      nesting.goesLeft ? Range{start, countTokens(outer)} : Range{0, start + length};
  const Range brackets = goesLeft == nesting.goesLeft ? Range{start, start + length}
                         : goesLeft
                             ? Range{0, start + countTokens(inner.parts[0])}
                             : Range{start + length - countTokens(inner.parts.back()), whole.end};
  std::string text;
  size_t at = 0;
  inputs::forEachToken(outer, [&](const Phrase &token) {
    if (at >= whole.begin && at < whole.end)
      text.append(at > whole.begin ? " " : "")
          .append(at == brackets.begin ? "(" : "")
          .append(token.text)
          .append(at + 1 == brackets.end ? ")" : "");
    ++at;
  });
  return text;
}

std::string whyGrouped(const Grammar &grammar, const Nesting &nesting) {
  const Rule &outer = grammar.rules[nesting.outer->rule],
             &inner = grammar.rules[nesting.inner->rule];
  const Rule &left = nesting.goesLeft ? inner : outer, &right = nesting.goesLeft ? outer : inner;
  if (left.lhs != right.lhs)
    return "The way in which the rules are nested sets this precedence.";
  if (left.rhs.back() == left.lhs && right.rhs[0] == right.lhs)
    return "The precedence declarations decide this, and no one change to them meets every "
           "example.";
  return std::string("The rule recurses on its ") + (nesting.goesLeft ? "left" : "right") +
         ", which sets its associativity. To group the other way, have it recurse on the other "
         "side.";
}

} // namespace

std::vector<Nesting> findNestings(const std::vector<Phrase> &forest) {
  std::vector<Nesting> nestings;
  for (const Phrase &tree : forest)
    inputs::forEachPhrase(tree, [&](const Phrase &phrase) {
      if (takesLeftOperand(phrase))
        for (const Phrase *left = &belowChains(phrase.parts[0]); takesRightOperand(*left);
             left = &belowChains(left->parts.back()))
          nestings.push_back({&phrase, left, true});
      if (takesRightOperand(phrase))
        for (const Phrase *right = &belowChains(phrase.parts.back()); takesLeftOperand(*right);
             right = &belowChains(right->parts[0]))
          nestings.push_back({&phrase, right, false});
    });
  return nestings;
}

GroupingEvidence weighGrouping(const explain::ParsedExamples &parsed) {
  const std::vector<size_t> failing = parsed.failing();
  const Groupings seen = groupingsThatPass(parsed);
  if (failing.empty() || !llvm::all_of(failing, [&](size_t i) {
        return firstUnseen(forestOf(parsed, i), seen).has_value();
      }))
    return {};
  const auto tellsFailingApart = [&](int rule) {
    for (size_t i = 0; i < parsed.runs.size(); ++i)
      if (llvm::is_contained(parsed.runs[i].reductions, rule) != parsed.fails(i))
        return false;
    return true;
  };
  const std::vector<int> &reduced = parsed.runs[failing[0]].reductions;
  return {true, llvm::none_of(std::set(reduced.begin(), reduced.end()), tellsFailingApart)};
}

Diagnostic describeGrouping(explain::ParsedExamples &parsed) {
  const size_t example = parsed.failing()[0];
  std::vector<Phrase> forest = forestOf(parsed, example);
  for (Phrase &tree : forest)
    parsed.spell(example, tree);
  const Nesting nesting = *firstUnseen(forest, groupingsThatPass(parsed));
  return note(
      parsed.grammar.at(parsed.grammar.rules[nesting.outer->rule].range),
      "the rules may group wrongly: every failing example has a grouping that no passing one has",
      "they group:  " + bracketed(nesting, nesting.goesLeft) + "\nand not:     " +
          bracketed(nesting, !nesting.goesLeft) + "\n" + whyGrouped(parsed.grammar, nesting));
}

} // namespace yf::repair
