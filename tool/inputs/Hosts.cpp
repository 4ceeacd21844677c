#include "inputs/Hosts.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::inputs {
namespace {

/// Locating these takes about a second.
constexpr size_t mostGivenTokens = 25'000;
/// Of one rule or symbol in one host, so that a long host does not crowd out the others.
constexpr size_t mostSites = 6;
/// A site is the best of so many that are drawn.
constexpr unsigned draws = 3;
/// How many times as long a host counts if it fails, or if it shows nothing of its own.
constexpr size_t burdenOfFailure = 16, burdenOfSilence = 4;

template <class Burden>
std::optional<Site> draw(const std::vector<Site> &sites, Random &random, const Burden &burdenOf) {
  if (sites.empty())
    return std::nullopt;
  Site best = random.pick(sites);
  for (unsigned count = 1; count < draws; ++count)
    if (const Site other = random.pick(sites); burdenOf(other) < burdenOf(best))
      best = other;
  return best;
}

size_t burdenOfHost(Site site) { return site.host->burden; }

void addPostOrder(const Phrase &phrase, std::vector<int> &rules) {
  for (const Phrase &part : phrase.parts)
    addPostOrder(part, rules);
  if (!phrase.isToken())
    rules.push_back(phrase.rule);
}

} // namespace

const Phrase &Site::phrase() const { return *host->phrases[index]; }

bool Sample::showsChange() const {
  const std::string &output = trial.process.output;
  return trial.process.succeeded() && !output.empty() &&
         (!site || hashText(output) != site->host->output);
}

std::vector<int> Hosts::ownReductions(std::vector<int> reductions) const {
  for (const std::vector<int> &library : libraries)
    if (const auto start =
            std::search(reductions.begin(), reductions.end(), library.begin(), library.end());
        start != reductions.end())
      reductions.erase(start, start + ptrdiff_t(library.size()));
  return reductions;
}

/// A parse with more tokens than the input has bytes is of some other text.
void Hosts::noteLibraries(const Sample &sample) {
  const std::vector<int> reductions = ownReductions(sample.trial.reductions);
  if (reductions.size() > 2 * mostReductions)
    return;
  const std::vector<Phrase> forest = readForest(grammar, reductions);
  for (const Phrase &root : forest)
    if (forest.size() > 1 && countTokens(root) > 2 * sample.input.text.size())
      addPostOrder(root, libraries.emplace_back());
}

std::optional<Phrase> Hosts::bareTree(const run::Trial &trial) const {
  const std::vector<int> reductions = ownReductions(trial.reductions);
  if (trial.hadSyntaxError || reductions.size() > mostReductions)
    return std::nullopt;
  Phrase tree{grammar.rules[0].lhs, 0, "", readForest(grammar, reductions)};
  if (tree.parts.empty())
    return std::nullopt;
  tree.parts.emplace_back();
  return tree;
}

std::optional<Phrase> Hosts::treeOf(const Sample &sample) {
  std::optional<Phrase> tree = bareTree(sample.trial);
  if (!tree)
    return std::nullopt;
  const std::vector<int> tokens = symbolsOfTokens(*tree);
  if (sample.tree && symbolsOfTokens(*sample.tree) == tokens) {
    std::deque<Phrase> spelt;
    forEachToken(*sample.tree, [&](const Phrase &token) { spelt.push_back(token); });
    forEachToken(*tree, [&](Phrase &token) {
      token = std::move(spelt.front());
      spelt.pop_front();
    });
    return tree;
  }
  const Alignment alignment = locator.locate(sample.input.text, tokens);
  if (!alignment.isSure())
    return std::nullopt;
  spellFrom(*tree, sample.input.text, alignment.ranges);
  return tree;
}

void Hosts::addGiven(std::vector<Sample> &samples) {
  std::vector<Sample *> order;
  order.reserve(samples.size());
  for (Sample &sample : samples)
    order.push_back(&sample);
  const auto rank = [](const Sample *sample) {
    return std::pair(!sample->showsChange(), sample->input.text.size());
  };
  llvm::stable_sort(order, [&](auto *left, auto *right) { return rank(left) < rank(right); });
  // Those with a new rule come first, in case the others find no room.
  std::set<int> rules;
  std::stable_partition(order.begin(), order.end(), [&](const Sample *sample) {
    noteLibraries(*sample);
    const size_t before = rules.size();
    for (const int rule : ownReductions(sample->trial.reductions))
      rules.insert(rule);
    return rules.size() > before;
  });
  std::vector<Sample *> located;
  size_t total = 0;
  for (Sample *sample : order) {
    const std::optional<Phrase> tree =
        total < mostGivenTokens ? bareTree(sample->trial) : std::nullopt;
    if (!tree)
      continue;
    const std::vector<int> tokens = symbolsOfTokens(*tree);
    total += tokens.size();
    if (const Alignment alignment = locator.locate(sample->input.text, tokens); alignment.isSure())
      locator.learn(sample->input.text, tokens, alignment);
    located.push_back(sample);
  }
  for (Sample *sample : located)
    if (const Host *host = add(*sample))
      sample->tree = host->tree;
}

const Host *Hosts::add(const Sample &sample) {
  std::optional<Phrase> tree = sample.trial.process.crashed() ? std::nullopt : treeOf(sample);
  if (!tree)
    return nullptr;
  const size_t burden = countTokens(*tree) * (sample.showsChange()               ? 1
                                              : sample.trial.process.succeeded() ? burdenOfSilence
                                                                                 : burdenOfFailure);
  Host &host = hosts.emplace_back(
      Host{sample.input, std::move(*tree), hashText(sample.trial.process.output), burden});
  std::map<std::vector<Site> *, std::vector<size_t>> indices;
  forEachPhrase(std::as_const(host.tree), [&](const Phrase &phrase) {
    if (phrase.rule > 0)
      indices[&byRule[phrase.rule]].push_back(host.phrases.size());
    if (phrase.rule != 0 && phrase.symbol != 0)
      indices[&bySymbol[phrase.symbol]].push_back(host.phrases.size());
    host.phrases.push_back(&phrase);
  });
  for (const auto &[sites, own] : indices)
    for (size_t step = 0, count = std::min(own.size(), mostSites); step < count; ++step)
      sites->push_back({&host, own[step * own.size() / count]});
  return &host;
}

void Hosts::review(const Sample &sample) {
  if (!sample.site || !sample.showsChange())
    return;
  lively[sample.site->phrase().symbol].push_back(*sample.site);
  for (const Phrase *donor : sample.donors)
    if (!llvm::is_contained(portable[donor->symbol], donor))
      portable[donor->symbol].push_back(donor);
}

std::optional<Site> Hosts::siteOfRule(int rule, Random &random) const {
  return draw(byRule[rule], random, burdenOfHost);
}

std::optional<Site> Hosts::siteOfSymbol(int symbol, Random &random) const {
  const bool repeats = !lively[symbol].empty() && random.below(2) == 0;
  return draw((repeats ? lively : bySymbol)[symbol], random, burdenOfHost);
}

const Phrase *Hosts::donor(int symbol, Random &random) const {
  if (!portable[symbol].empty() && random.below(2) == 0)
    return random.pick(portable[symbol]);
  // The shortest of three would nearly always be a single token.
  if (hasSymbol(symbol) && random.below(2) == 0) {
    constexpr size_t longestDonor = 12;
    if (const Phrase &any = random.pick(bySymbol[symbol]).phrase();
        countTokens(any) <= longestDonor)
      return &any;
  }
  const std::optional<Site> site =
      draw(bySymbol[symbol], random, [](Site each) { return countTokens(each.phrase()); });
  return site ? &site->phrase() : nullptr;
}

} // namespace yf::inputs
