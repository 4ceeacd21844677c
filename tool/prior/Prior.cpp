#include "prior/Prior.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::prior {
namespace {

/// No search has the time to reach an option that costs more.
constexpr float maxOptionCost = 12;
/// What has been written can hardly raise a score by more than this.
constexpr float maxScoreLead = 16, maxLeadInKind = 6;
/// The chances that the weights are wrong about the kind of an option, and about that of a leaf.
/// Larger ones lower the ranks of ordinary code, and bring no more within the first thousand.
constexpr float doubtOfKind = 0.02F, doubtOfLeafKind = 0.05F;
/// The least chance, among the leaves of a place, of the constants that siblings have there.
/// test/bench/rank/README.md says how it was fitted.
constexpr float shareOfSiblingsTags = 0.01F;
constexpr size_t abridgedOptions = 12;
/// To list an option at a new place takes about so many times as long as to score it again.
constexpr size_t workOfListing = 8;

/// Each near miss brings places of its own, so a long search must forget them now and then.
constexpr size_t maxCachedBytes = size_t(32) << 20;
/// A repair has a prior for each suspect. Once all together hold this much, each gets far less.
constexpr size_t maxCachedBytesOfAll = size_t(64) << 20, leanCachedBytes = size_t(8) << 20;

bool isCheaper(const Option &left, const Option &right) { return left.cost < right.cost; }

bool dependsOnUsage(const Place &place, const Listed &option) {
  return !option.form || !option.form->blanks.empty() || option.value >= 0 || option.keeps ||
         place.blank.role == Blank::Role::Statement || option.form->kind == Template::Kind::Null ||
         (place.blank.role == Blank::Role::Target &&
          option.form->kind == Template::Kind::Variable && option.fit == components::Fit::Exact &&
          place.guide && option.follows);
}

/// One for each kind, and the last for the shared options as a whole.
using KindScores = std::array<float, kindCount + 1>;

template <class Options> KindScores bestScoresOf(const Options &options) {
  KindScores best;
  best.fill(-HUGE_VALF);
  for (const Option &option : options)
    best[option.kind()] = std::max(best[option.kind()], -option.cost);
  return best;
}

KindScores totalScoresOf(const std::vector<Option> &options) {
  KindScores totals = bestScoresOf(options), sums{};
  for (const Option &option : options)
    sums[option.kind()] += std::exp(-option.cost - totals[option.kind()]);
  for (size_t kind = 0; kind < totals.size(); ++kind)
    totals[kind] += sums[kind] > 0 ? std::log(sums[kind]) : 0;
  return totals;
}

/// Turns minus the scores into costs, cheapest first, and drops what is out of reach.
void normalize(std::vector<Option> &options, const KindScores &costs) {
  for (Option &option : options)
    option.cost += costs[option.kind()];
  llvm::erase_if(options, [](const Option &option) { return option.cost >= maxOptionCost; });
  llvm::stable_sort(options, isCheaper);
}

/// With the chance `doubt`, the weights are wrong about the kind of what goes here, and all kinds
/// are alike. So a call where siblings have a value is unlikely, but never out of reach. Gives what
/// that adds to the cost of an option, for the logarithm of each kind's total score.
KindScores costsOfKinds(const KindScores &totals, float doubt) {
  const float all = logSumExp(totals);
  const auto kinds = float(llvm::count_if(totals, [](float each) { return std::isfinite(each); }));
  KindScores costs{};
  for (size_t kind = 0; kind < totals.size(); ++kind)
    if (std::isfinite(totals[kind]))
      costs[kind] =
          totals[kind] - std::log((1 - doubt) * std::exp(totals[kind] - all) + doubt / kinds);
  return costs;
}

/// Two rules may well share a tag, however much the names speak against it. Costs are minus scores.
void keepSiblingsTagsInReach(std::vector<Option> &leaves, const Votes &votes) {
  const auto isTag = [&](const Option &leaf) {
    return leaf.form->kind == Template::Kind::Constant && votes.byLabel.count(leaf.form->label);
  };
  const auto count = float(llvm::count_if(leaves, isTag));
  if (count == 0)
    return;
  const float least = logSumExp(totalScoresOf(leaves)) + std::log(shareOfSiblingsTags / count);
  for (Option &leaf : llvm::make_filter_range(leaves, isTag))
    leaf.cost = std::min(leaf.cost, -least);
}

bool isRedeclared(const Template &form, const Usage &usage) {
  return !form.declared.empty() && llvm::any_of(usage.locals, [&](const Template *local) {
    return local->label == form.declared[0]->label;
  });
}

} // namespace

std::vector<Option> Menu::all() const {
  std::vector<Option> options = own;
  for (Option option : *shared) {
    option.cost += sharedOffset;
    options.push_back(option);
  }
  llvm::stable_sort(options, isCheaper);
  return options;
}

Prior::Prior(GrammarModel &model, const components::Site &site, Settings given)
    : settings(std::move(given)), siblings(model, site, *settings.weights),
      lister(siblings, settings.evidence, settings.offersJoins),
      placeFeatures(siblings, settings.evidence) {}

const Precedent *Prior::adopt(const TreePtr &body) {
  return present.add(body, siblings.site.action.value_or(-1), true);
}

Prior::PlaceOptions &Prior::optionsAt(const Place &place) {
  const auto [entry, isNew] = places.try_emplace(place.key());
  PlaceOptions &options = entry->second;
  if (!isNew)
    return options;
  options.votes.emplace(siblings, place);
  std::vector<Listed> listed = lister.list(place);
  siblings.model.catalog.work += workOfListing * listed.size();
  for (Listed &option : listed) {
    Score score = siblings.score(option.kind(), place.context());
    placeFeatures.add(place, *options.votes, option, score);
    option.cost = -score.sum;
  }
  const KindScores bestOfKind = bestScoresOf(listed);
  const float best = *std::max_element(bestOfKind.begin(), bestOfKind.end());
  llvm::erase_if(listed, [&](const Listed &option) {
    if (dependsOnUsage(place, option))
      return option.value < 0 && option.form &&
             -option.cost <=
                 std::min(best - maxScoreLead, bestOfKind[option.kind()] - maxLeadInKind);
    options.shared->push_back(option);
    return true;
  });
  options.varying = std::move(listed);
  keepSiblingsTagsInReach(*options.shared, *options.votes);
  const KindScores totals = totalScoresOf(*options.shared);
  options.sharedTotal = logSumExp(totals);
  normalize(*options.shared, costsOfKinds(totals, doubtOfLeafKind));
  options.shared->shrink_to_fit();
  options.varying.shrink_to_fit();
  noteCached(options.varying.size() * sizeof(Listed) + options.shared->size() * sizeof(Option));
  return options;
}

std::vector<Option> Prior::scoreVarying(const Place &place, PlaceOptions &options,
                                        const Usage &usage, std::vector<Observation> *records) {
  std::vector<Option> scored;
  scored.reserve(options.varying.size() + usage.locals.size());
  siblings.model.catalog.work += options.varying.size();
  const auto add = [&](const Listed &option, bool isScored) {
    Score score = siblings.score(option.kind(), place.context(),
                                 records ? &records->emplace_back() : nullptr);
    if (isScored && !records)
      score.sum = -option.cost;
    else
      placeFeatures.add(place, *options.votes, option, score);
    addUsage(place, option, usage, score);
    scored.emplace_back(option).cost = -score.sum;
  };
  for (const Listed &option : options.varying)
    if (!option.form || option.keeps || !isRedeclared(*option.form, usage))
      add(option, true);
  if (place.blank.nonterminal)
    return scored;
  for (const Template *local : usage.locals)
    if (const components::Fit fit = siblings.model.catalog.fit(*local, place.blank);
        fit != components::Fit::None && !(place.isReplacement && &place.replaced->form() == local))
      add({{local}, fit}, false);
  return scored;
}

void Prior::noteCached(size_t bytes) {
  cachedBytes += bytes;
  siblings.model.cachedBytes += bytes;
}

std::shared_ptr<const Menu> Prior::menu(const Place &place, const Usage &usage, bool mayAbridge) {
  size_t &total = siblings.model.cachedBytes;
  if (cachedBytes > (total > maxCachedBytesOfAll ? leanCachedBytes : maxCachedBytes)) {
    places.clear();
    total -= std::exchange(cachedBytes, 0);
  }
  PlaceOptions &options = optionsAt(place);
  std::shared_ptr<const Menu> &known = options.menus[usage.key()];
  if (known && (mayAbridge || !known->isAbridged))
    return known;
  Menu menu;
  menu.own = scoreVarying(place, options, usage, nullptr);
  KindScores totals = totalScoresOf(menu.own);
  totals.back() = options.sharedTotal;
  const KindScores costs = costsOfKinds(totals, doubtOfKind);
  normalize(menu.own, costs);
  menu.shared = options.shared;
  menu.sharedOffset = costs.back() - options.sharedTotal;
  menu.isAbridged = mayAbridge && menu.own.size() > abridgedOptions;
  if (menu.isAbridged)
    menu.own.resize(abridgedOptions);
  menu.own.shrink_to_fit();
  noteCached(menu.own.size() * sizeof(Option));
  return known = std::make_shared<const Menu>(std::move(menu));
}

std::vector<Option> Prior::everyOption(const Place &place, const Usage &usage,
                                       std::vector<Observation> *records) {
  PlaceOptions options;
  options.votes.emplace(siblings, place);
  for (const Listed &option : lister.list(place)) {
    if (dependsOnUsage(place, option)) {
      options.varying.push_back(option);
      continue;
    }
    Score score = siblings.score(option.kind(), place.context(),
                                 records ? &records->emplace_back() : nullptr);
    placeFeatures.add(place, *options.votes, option, score);
    options.shared->emplace_back(option).cost = -score.sum;
  }
  std::vector<Observation> unwanted;
  std::vector<Option> all = *options.shared;
  llvm::append_range(all, scoreVarying(place, options, usage, records ? records : &unwanted));
  const float total = logSumExp(totalScoresOf(all));
  for (Option &option : all)
    option.cost += total;
  return all;
}

} // namespace yf::prior
