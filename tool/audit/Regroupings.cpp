#include "audit/Regroupings.h"

#include "grammar/PrecedenceLines.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

using inputs::Phrase;

/// In one input. Each costs a run.
constexpr size_t mostRegrouped = 4;

/// The token that gives a rule its precedence.
std::optional<int> operatorOf(const Grammar &grammar, const Rule &rule) {
  const auto last = std::find_if(rule.rhs.rbegin(), rule.rhs.rend(),
                                 [&](int symbol) { return grammar.symbols[symbol].isTerminal; });
  return last == rule.rhs.rend() ? std::nullopt : std::optional(*last);
}

int levelOfReduction(const Grammar &grammar, const Rule &rule) {
  const std::optional<int> token =
      rule.precedenceSymbol ? rule.precedenceSymbol : operatorOf(grammar, rule);
  return token && rule.rhs.size() > 1 && rule.rhs.back() == rule.lhs
             ? grammar.symbols[*token].precedence
             : 0;
}

int levelOfShift(const Grammar &grammar, const Rule &rule) {
  return rule.rhs.size() > 1 && rule.rhs[0] == rule.lhs ? grammar.symbols[rule.rhs[1]].precedence
                                                        : 0;
}

bool isDeclaredAs(const Grammar &grammar, int level, std::string_view directive) {
  return startsWith(grammar.file->slice(findPrecedenceLines(grammar).at(level - 1)), directive);
}

/// Leaves the pairs that a merger of the two levels would regroup. They show an exchange too.
void narrowToMerger(const Grammar &grammar, Regrouping &slip) {
  const bool groupsRight = isDeclaredAs(grammar, slip.levels.first, "%right");
  const auto isUnchanged = [&](const inputs::RulePair &pair) {
    return (levelOfShift(grammar, grammar.rules[pair.parent]) == slip.levels.first) != groupsRight;
  };
  if (!llvm::all_of(slip.pairs, isUnchanged))
    llvm::erase_if(slip.pairs, isUnchanged);
}

/// An operator that leaves its level regroups either before each of the others, or after each.
std::vector<Regrouping> listDepartures(const Regrouping &level) {
  std::map<std::pair<int, bool>, Regrouping> departures;
  for (const inputs::RulePair &pair : level.pairs)
    for (const bool isFirst : {false, true})
      if (pair.child != pair.parent)
        departures
            .try_emplace({isFirst ? pair.child : pair.parent, isFirst},
                         Regrouping{{}, level.levels})
            .first->second.pairs.push_back(pair);
  std::vector<Regrouping> listed;
  llvm::append_range(listed, llvm::make_second_range(departures));
  return listed;
}

/// A rule that loses its %prec regroups, though the others of its level do not.
std::vector<Regrouping> listLostPrecs(const Grammar &grammar, const Regrouping &levels) {
  std::map<int, Regrouping> byRule;
  for (const inputs::RulePair &pair : levels.pairs)
    if (grammar.rules[pair.child].precedenceSymbol)
      byRule.try_emplace(pair.child, Regrouping{{}, levels.levels})
          .first->second.pairs.push_back(pair);
  std::vector<Regrouping> listed;
  llvm::append_range(listed, llvm::make_second_range(byRule));
  return listed;
}

/// The pair of the slip that these two phrases are, whichever of them precedence has put on top.
std::optional<inputs::RulePair> pairAt(const Regrouping &slip, const Phrase &top) {
  for (const inputs::RulePair &pair : slip.pairs)
    if ((top.rule == pair.parent && top.parts.front().rule == pair.child) ||
        (top.rule == pair.child && top.parts.back().rule == pair.parent))
      return pair;
  return std::nullopt;
}

std::optional<Phrase> bracketed(const Grammar &grammar, const inputs::Lexicon &lexicon,
                                Phrase inner) {
  for (int number = 1; size_t(number) < grammar.rules.size(); ++number) {
    const Rule &rule = grammar.rules[number];
    if (rule.rhs.size() != 3 || !lexicon.chains.leads(inner.symbol, rule.lhs) ||
        !lexicon.chains.leads(rule.rhs[1], inner.symbol) ||
        !inputs::isBracket(grammar, {rule.rhs[1], rule.rhs}))
      continue;
    const auto spell = [&](int token) {
      const inputs::Spelling *known = lexicon.find(token);
      return Phrase{token, -1, known ? known->texts[0] : grammar.symbols[token].literal, {}, true};
    };
    Phrase whole{inner.symbol, number, "", {spell(rule.rhs[0]), {}, spell(rule.rhs[2])}};
    inputs::replacePhrase(whole.parts[1], std::move(inner));
    return whole;
  }
  return std::nullopt;
}

/// Turns (a - b) - c into a - (b - c), or the other way round. False if there are no brackets.
bool regroup(const Grammar &grammar, const inputs::Lexicon &lexicon, Phrase &top, bool isLeft) {
  const auto edge = [&](Phrase &phrase, bool atStart) -> Phrase & {
    return atStart ? phrase.parts.front() : phrase.parts.back();
  };
  Phrase outer = edge(top, isLeft), inner = top;
  edge(inner, isLeft) = edge(outer, !isLeft);
  std::optional<Phrase> group = bracketed(grammar, lexicon, std::move(inner));
  if (!group)
    return false;
  edge(outer, !isLeft) = std::move(*group);
  group = bracketed(grammar, lexicon, std::move(outer));
  inputs::replacePhrase(top, std::move(*group));
  return true;
}

/// A slip within a level stands for them all, as it regroups every pair there.
std::string textWithSlip(const Grammar &grammar, const Regrouping &slip) {
  const std::vector<Range> lines = findPrecedenceLines(grammar);
  const Range first = lines.at(slip.levels.first - 1), second = lines.at(slip.levels.second - 1);
  const SourceFile &file = *grammar.file;
  if (slip.levels.first != slip.levels.second)
    return applyEdits(file.text, {{first, file.slice(second)}, {second, file.slice(first)}});
  const std::string line = file.slice(first);
  const size_t end = std::find_if_not(line.begin() + 1, line.end(), isLetter) - line.begin();
  return applyEdits(file.text, {{{first.begin, first.begin + end},
                                 startsWith(line, "%left") ? "%right" : "%left"}});
}

} // namespace

std::string describeGrouping(const Grammar &grammar, const inputs::RulePair &pair) {
  const auto nameOf = [&](int token) {
    const Symbol &symbol = grammar.symbols[token];
    return symbol.literal.empty() ? symbol.name : quote(symbol.literal);
  };
  const Rule &first = grammar.rules[pair.child];
  const std::string left =
      nameOf(operatorOf(grammar, first).value_or(first.precedenceSymbol.value_or(0)));
  const int level = levelOfReduction(grammar, first);
  if (level == levelOfShift(grammar, grammar.rules[pair.parent]) &&
      isDeclaredAs(grammar, level, "%nonassoc"))
    return "the refusal of a chain at the level of " + left + " by %nonassoc";
  return "the grouping of " +
         std::string(grammar.symbols[first.rhs[0]].isTerminal ? "a prefix " : "") + left +
         " with a following " + nameOf(grammar.rules[pair.parent].rhs[1]);
}

std::vector<Regrouping> listRegroupings(const Grammar &grammar) {
  // By symbol, and then by the two levels.
  std::map<int, std::map<std::pair<int, int>, Regrouping>> slips;
  std::map<int, std::set<int>> levels;
  for (int left = 1; size_t(left) < grammar.rules.size(); ++left)
    for (int right = 1; size_t(right) < grammar.rules.size(); ++right) {
      const Rule &first = grammar.rules[left], &second = grammar.rules[right];
      if (first.lhs != second.lhs || !inputs::isDerivable(grammar, left) ||
          !inputs::isDerivable(grammar, right))
        continue;
      const int reduces = levelOfReduction(grammar, first), shifts = levelOfShift(grammar, second);
      if (reduces == 0 || shifts == 0)
        continue;
      levels[first.lhs].insert({reduces, shifts});
      Regrouping &slip = slips[first.lhs][std::minmax(reduces, shifts)];
      slip.pairs.push_back({right, 0, left});
      slip.levels = std::minmax(reduces, shifts);
    }
  std::vector<Regrouping> listed, departures;
  for (auto &[symbol, own] : slips)
    for (auto &[between, slip] : own) {
      if (between.first != between.second) {
        if (*levels[symbol].upper_bound(between.first) != between.second)
          continue;
        narrowToMerger(grammar, slip);
        llvm::append_range(departures, listLostPrecs(grammar, slip));
      } else if (isDeclaredAs(grammar, between.first, "%nonassoc")) {
        slip.isRefused = true;
      } else {
        llvm::append_range(departures, listDepartures(slip));
      }
      listed.push_back(std::move(slip));
    }
  llvm::append_range(listed, departures);
  return listed;
}

bool RegroupingJudge::failsWhenBuilt(const Example &expected) {
  if (!built) {
    try {
      built = builder.buildStock(textWithSlip(subject.sketch.grammar, slip));
    } catch (const Failure &) {
      subject.job.checkAlive();
      built = nullptr;
    }
  }
  return !*built || match(expected, asCompared((*built)->run(expected.input), subject.comparison),
                          false) == Match::No;
}

std::optional<inputs::RulePair> RegroupingJudge::findTellingPair(const inputs::Sample &sample) {
  const auto answer = [&] {
    return exampleFromRun(sample.input, asCompared(sample.trial.process, subject.comparison));
  };
  if (slip.isRefused)
    return slip.suits(sample.trial) && failsWhenBuilt(answer()) ? std::optional(slip.pairs[0])
                                                                : std::nullopt;
  const std::vector<int> own = generator.hosts().ownReductions(sample.trial.reductions);
  const Grammar &grammar = subject.sketch.grammar;
  std::optional<inputs::RulePair> present;
  if (llvm::any_of(slip.pairs, [&](auto &pair) {
        return llvm::is_contained(own, pair.parent) && llvm::is_contained(own, pair.child);
      }))
    for (const Phrase &root : inputs::readForest(grammar, own))
      inputs::forEachPhrase(
          root, [&](const Phrase &phrase) { present = present ? present : pairAt(slip, phrase); });
  const std::optional<Phrase> tree = present ? generator.hosts().treeOf(sample) : std::nullopt;
  if (!tree)
    return present;
  const Example expected = answer();
  for (size_t wanted = 0; wanted < mostRegrouped; ++wanted) {
    Phrase other = *tree, *top = nullptr;
    size_t count = 0;
    inputs::forEachPhrase(other, [&](Phrase &phrase) {
      top = pairAt(slip, phrase) && count++ == wanted ? &phrase : top;
    });
    if (!top)
      break;
    const inputs::RulePair pair = *pairAt(slip, *top);
    const bool isLeft = top->rule == pair.parent && top->parts.front().rule == pair.child;
    if (!regroup(grammar, generator.lexicon(), *top, isLeft))
      return failsWhenBuilt(expected) ? present : std::nullopt;
    const run::Trial trial =
        subject.runBriefly({}, generator.lexicon().inputOf(other, sample.input));
    if (match(expected, asCompared(trial.process, subject.comparison), false) == Match::No)
      return pair;
  }
  return std::nullopt;
}

} // namespace yf::audit
