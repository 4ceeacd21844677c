#include "rules/Gaps.h"

#include "rules/Refusal.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>
#include <map>
#include <set>

namespace yf::rules {
namespace {

/// Alternatives are drawn from a few of the shortest sentences, and scored on more.
constexpr size_t sentencesSearched = 3, sentencesScored = 8;
constexpr size_t beamWidth = 400, longestAlternative = 14, maxScored = 1500, maxListed = 60;
/// In Earley items, for all the scoring. That takes a second or two.
constexpr size_t maxWork = 8'000'000;
/// All in nats. What costs this much more than the best so far is dropped.
constexpr float margin = 16;
/// For a sentence that still does not parse, which needs another edit; and for all of them.
constexpr float secondEdit = 12, stillRefused = 12;
/// For a sentence that should be refused and no longer is. An action may yet refuse it.
constexpr float acceptsError = 8;
/// A few tests use the plainest phrases, so they would favour an alternative that takes only those.
/// So rules of one symbol or none, by which a wide symbol comes to such a phrase, count for less.
constexpr float weightOfChains = 0.7F;

using Draft = std::pair<int, Sentence>;

/// Lists the alternatives that get one sentence past its error.
class GapSearch {
public:
  GapSearch(const Grammar &grammar, const Productions &productions, const RulePrior &prior,
            const Sentence &symbols)
      : grammar(grammar), productions(productions), prior(prior), symbols(symbols),
        chart(productions), error(chart.read(symbols).value_or(symbols.size())),
        beams(symbols.size()) {
    for (int symbol = 0; symbol < int(grammar.symbols.size()); ++symbol)
      if (isWritable(symbol) && !grammar.symbols[symbol].isTerminal)
        nonterminals.push_back(symbol);
  }

  void addTo(std::set<Draft> &drafts) {
    for (size_t at = 0; at < symbols.size() && error < symbols.size(); ++at) {
      for (const int lhs : at <= error ? chart.at(at).expected() : Sentence())
        if (llvm::is_contained(nonterminals, lhs))
          push(at, {prior.costOfLhs(lhs), lhs, at, {}});
      const std::vector<Phrase> phrases =
          beams[at].empty() ? std::vector<Phrase>() : phrasesFrom(at);
      for (size_t count = 0; count < beamWidth && !beams[at].empty(); ++count) {
        const Partial partial = std::move(beams[at].extract(beams[at].begin()).value());
        if (bridgesGap(partial, at)) {
          drafts.emplace(partial.lhs, partial.rhs);
          least = std::min(least, partial.cost +
                                      prior.costOfNext(partial.lhs, partial.rhs, RulePrior::end));
        }
        if (partial.rhs.size() < longestAlternative)
          extend(partial, phrases);
      }
    }
  }

private:
  struct Partial {
    float cost = 0;
    int lhs = 0;
    size_t start = 0;
    Sentence rhs;

    bool operator<(const Partial &other) const {
      return std::tie(cost, lhs, start, rhs) <
             std::tie(other.cost, other.lhs, other.start, other.rhs);
    }
  };
  /// A symbol, and where each of its phrases from some position ends.
  using Phrase = std::pair<int, std::vector<size_t>>;

  bool isWritable(int symbol) const {
    const Symbol &own = grammar.symbols[symbol];
    return symbol != 0 && own.name[0] != '$' && own.name != "error" && !isMidRule(own);
  }

  void push(size_t at, Partial partial) {
    if (at >= beams.size() || partial.cost > least + margin)
      return;
    beams[at].insert(std::move(partial));
    if (beams[at].size() > beamWidth)
      beams[at].erase(std::prev(beams[at].end()));
  }

  void extend(const Partial &partial, const std::vector<Phrase> &phrases) {
    for (const auto &[symbol, ends] : phrases) {
      Partial longer = partial;
      longer.cost += prior.costOfNext(partial.lhs, partial.rhs, symbol);
      longer.rhs.push_back(symbol);
      for (const size_t end : ends)
        push(end, longer);
    }
  }

  std::vector<Phrase> phrasesFrom(size_t start) const {
    std::map<int, std::vector<size_t>> ends;
    ends[symbols[start]].push_back(start + 1);
    Chart own(productions, nonterminals);
    size_t at = start;
    do
      for (const int symbol : own.phrases())
        ends[symbol].push_back(at);
    while (at < symbols.size() && own.read(symbols[at++]));
    std::vector<Phrase> phrases(ends.begin(), ends.end());
    llvm::erase_if(phrases, [&](const Phrase &phrase) { return !isWritable(phrase.first); });
    return phrases;
  }

  /// Whether the parse gets further with the alternative's phrase than without. It may stop again
  /// at once, if that is at a token of the alternative, which may be needed there too.
  bool bridgesGap(const Partial &partial, size_t end) {
    if (partial.rhs == Sentence{partial.lhs})
      return false;
    if (end > error && llvm::is_contained(partial.rhs, symbols[end]))
      return true;
    const auto [entry, isNew] = goesOn.try_emplace({partial.start, partial.lhs, end});
    if (isNew) {
      const auto [after, isFirst] = afterPhrase.try_emplace({partial.start, partial.lhs}, chart);
      if (isFirst) {
        after->second = chart.at(partial.start);
        after->second.read(partial.lhs);
      }
      entry->second = !Chart(after->second).read(symbols, end, std::max(end, error) + 1);
    }
    return entry->second;
  }

  const Grammar &grammar;
  const Productions &productions;
  const RulePrior &prior;
  const Sentence &symbols;
  Chart chart;
  const size_t error;
  Sentence nonterminals;
  std::vector<std::set<Partial>> beams; ///< By the position that they have come to.
  std::map<std::pair<size_t, int>, Chart> afterPhrase;
  std::map<std::tuple<size_t, int, size_t>, bool> goesOn;
  float least = HUGE_VALF;
};

/// The distinct excerpts of the samples that have a role, which the rules do not derive.
std::vector<Excerpt> shortestExcerpts(const LrGrammar &parser, const Productions &productions,
                                      const Samples &samples, Sample::Role role) {
  std::set<std::pair<size_t, Sentence>> distinct;
  for (const Sample &sample : samples)
    if (sample.role == role)
      distinct.emplace(sample.tokens.size(), sample.tokens);
  std::vector<Excerpt> excerpts;
  for (const auto &[size, tokens] : distinct)
    if (const std::optional<Excerpt> excerpt =
            excerpts.size() < sentencesScored ? excerptOf(parser, tokens) : std::nullopt)
      if (const std::optional<size_t> error = Chart(productions).read(excerpt->symbols))
        excerpts.push_back({excerpt->symbols, *error});
  return excerpts;
}

/// Each rule costs as much as it is rare among those of its left side that the samples use.
Productions weighed(const LrGrammar &parser, const Samples &samples) {
  std::vector<float> counts(parser.grammar.rules.size(), 1),
      totals(parser.grammar.symbols.size(), 1);
  for (const Sample &sample : samples)
    for (const int rule : runLr(parser, sample.tokens).reductions)
      ++counts[rule];
  // The examples of a suite are much alike, so they say less than their number suggests.
  Productions productions(parser.grammar);
  for (size_t rule = 0; rule < counts.size(); ++rule)
    totals[productions.all[rule].lhs] += std::sqrt(counts[rule]);
  for (size_t rule = 0; rule < counts.size(); ++rule)
    if (Production &own = productions.all[rule]; productions.byLhs[own.lhs].size() > 1)
      own.cost = (own.rhs.size() > 1 ? 1 : weightOfChains) *
                 std::log(totals[own.lhs] / std::sqrt(counts[rule]));
  return productions;
}

class Scorer {
public:
  Scorer(const LrGrammar &parser, const Samples &samples)
      : productions(weighed(parser, samples)),
        refused(shortestExcerpts(parser, productions, samples, Sample::Role::WronglyRefused)),
        errors(shortestExcerpts(parser, productions, samples, Sample::Role::RightlyRefused)) {}

  /// Keeps it unless several sentences get no further. Returns whether they all parse.
  bool score(const Alternative &alternative) {
    Productions with = productions;
    with.add({alternative.lhs, alternative.rhs,
              std::log(float(productions.byLhs[alternative.lhs].size() + 1))});
    Scored scored{alternative};
    size_t stuck = 0;
    for (const Excerpt &excerpt : refused) {
      Chart chart(with);
      const std::optional<size_t> error = chart.read(excerpt.symbols);
      work += chart.work();
      scored.costs.push_back(error ? HUGE_VALF : chart.cost());
      if ((stuck += error && *error <= excerpt.refused) >=
          std::min(sentencesSearched, refused.size()))
        return false;
    }
    for (const Excerpt &excerpt : errors)
      if (excerpt.symbols.back() == 0 && !Chart(with).read(excerpt.symbols))
        scored.alternative.cost += acceptsError;
    const bool mendsAll = !llvm::is_contained(scored.costs, HUGE_VALF);
    scored.stuck = stuck;
    all.push_back(std::move(scored));
    return mendsAll;
  }

  /// The sentences count as one observation, each by its cost above the least that any gives it.
  std::vector<Alternative> rank() {
    std::vector<float> least(refused.size(), HUGE_VALF);
    for (const Scored &scored : all)
      for (size_t i = 0; i < least.size(); ++i)
        least[i] = std::min(least[i], scored.costs[i]);
    std::vector<Alternative> ranked;
    for (const Scored &scored : all) {
      Alternative &alternative = ranked.emplace_back(scored.alternative);
      float sum = stillRefused * float(scored.stuck);
      for (size_t i = 0; i < least.size(); ++i)
        sum += scored.costs[i] == HUGE_VALF ? stillRefused
                                            : std::min(scored.costs[i] - least[i], stillRefused);
      alternative.cost += sum / float(least.size()) +
                          (llvm::is_contained(scored.costs, HUGE_VALF) ? secondEdit : 0);
    }
    llvm::stable_sort(ranked, [](auto &one, auto &other) { return one.cost < other.cost; });
    ranked.resize(std::min(ranked.size(), maxListed));
    return ranked;
  }

  const Productions productions;
  const std::vector<Excerpt> refused, errors;
  size_t work = 0;

private:
  struct Scored {
    Alternative alternative;
    std::vector<float> costs; ///< Of each sentence; infinite if it does not parse.
    size_t stuck = 0;         ///< How many get no further than they did.
  };
  std::vector<Scored> all;
};

std::vector<int> rulesCoveredBy(const Grammar &grammar, const Productions &productions,
                                const Alternative &alternative) {
  std::vector<int> covered;
  for (const int rule : productions.byLhs[alternative.lhs]) {
    Productions others = productions;
    others.remove(rule);
    const Sentence symbols = writtenSymbols(grammar, rule);
    if (derives(others, alternative.lhs, symbols))
      continue;
    others.add({alternative.lhs, alternative.rhs});
    if (derives(others, alternative.lhs, symbols))
      covered.push_back(rule);
  }
  return covered;
}

} // namespace

std::vector<Alternative> findMissingAlternatives(Job &job, const LrGrammar &parser,
                                                 const Samples &samples) {
  const RulePrior prior(parser.grammar);
  Scorer scorer(parser, samples);
  std::set<Draft> drafts;
  for (size_t i = 0; i < std::min(scorer.refused.size(), sentencesSearched); ++i)
    GapSearch(parser.grammar, scorer.productions, prior, scorer.refused[i].symbols).addTo(drafts);
  std::vector<Alternative> likeliest;
  likeliest.reserve(drafts.size());
  for (const auto &[lhs, rhs] : drafts)
    likeliest.push_back({lhs, rhs, prior.costOf(lhs, rhs)});
  llvm::stable_sort(likeliest, [](auto &one, auto &other) { return one.cost < other.cost; });
  likeliest.resize(std::min(likeliest.size(), maxScored));
  float least = HUGE_VALF;
  for (const Alternative &alternative : likeliest) {
    job.checkAlive();
    if (scorer.work > maxWork || alternative.cost > least + margin)
      break;
    if (scorer.score(alternative))
      least = std::min(least, alternative.cost);
  }
  std::vector<Alternative> ranked = scorer.rank();
  for (Alternative &alternative : ranked)
    alternative.covered = rulesCoveredBy(parser.grammar, scorer.productions, alternative);
  return ranked;
}

} // namespace yf::rules
