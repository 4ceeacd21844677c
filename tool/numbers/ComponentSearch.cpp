#include "numbers/ComponentSearch.h"

#include "numbers/Portfolio.h"
#include "numbers/ScaleFit.h"

#include <climits>

namespace yf::numbers {
namespace {

constexpr unsigned searchMargin = rivalMargin + RankedTerm::missedHint + 2;
constexpr size_t maxAssignments = 48;
constexpr unsigned maxExcess = 160;
constexpr double excessPerDoubling = 3;

/// How many times the least amount of work an excess is worth.
size_t shareOf(unsigned excess) {
  return size_t(std::exp2(std::min(30.0, excess / excessPerDoubling)));
}

class ComponentSearch {
public:
  ComponentSearch(const Job &job, const Unknowns &unknowns, const Models &models,
                  ModelSettings &settings, const Effort &effort, const SlotSet &component,
                  Terms terms)
      : unknowns(unknowns), models(models), settings(settings), effort(effort),
        component(component), terms(std::move(terms)), chosen(this->terms.size()),
        facts(this->terms.size()), budget(job, effort.work) {
    for (unsigned slot : component.set_bits())
      members.push_back(slot);
  }

  /// Best first.
  std::vector<Assignment> run(const Needs &needs, bool withGuesses) {
    trustsGuesses = withGuesses;
    for (unsigned slot : members)
      if (!prepare(slot, needs))
        return {};
    unsigned excess = 0;
    for (; excess <= maxExcess && found.empty() && !isExhausted(); excess += 4 + excess / 24 * 4)
      descend(excess, 0);
    if (found.empty())
      return {};
    // Looks a little further, for a better assignment and for rivals.
    constexpr uint64_t leastLook = 30'000;
    constexpr unsigned rivalRuns = 4;
    budget.limitTo(leastLook + budget.used());
    settings.runsLeft =
        std::min(settings.runsLeft,
                 rivalRuns + (effort.runs - std::min(effort.runs, settings.runsLeft)) / 4);
    for (unsigned slot : members)
      if (facts[slot].budget)
        facts[slot].budget->limitTo(leastLook +
                                    facts[slot].budget->used() * (isThin(slot) ? 6 : 1));
    descend(excess + 2 * searchMargin, 0);
    return std::move(found);
  }

  bool hasUsedGuesses() const {
    return llvm::any_of(facts, [](const SlotFacts &own) { return !own.guessed.empty(); });
  }

  unsigned searchedCost = 0;

private:
  struct SlotFacts {
    Evidence evidence;
    unsigned leastRank = 0;
    RankedTerms guessed; ///< Fitted to guessed points; if there are any, nothing else is tried.
    std::optional<Budget> budget;
    std::optional<Portfolio> portfolio; ///< For the points that hold whatever the other slots are.
  };

  /// Whether terms as large as the slot's are so many that some would fit its examples by chance.
  bool isThin(unsigned slot) const {
    constexpr double bitsPerCost = 2.5;
    const RankedTerm &best = found[0].chosen[slot];
    return !isModest(*best.term) && bitsPerCost * best.cost > facts[slot].evidence.bits;
  }

  bool isExhausted() const {
    return budget.isSpent() || (settings.runsLeft == 0 && !areLifted(models));
  }

  bool prepare(unsigned index, const Needs &needs) {
    Slot &slot = *unknowns.slots[index];
    SlotFacts &own = facts[index];
    own.evidence = evidenceFor(index, needs);
    Points points = pointsFor(index, needs, false);
    if (points.empty() && trustsGuesses)
      own.guessed =
          fitGuesses(budget.job, slot, pointsFor(index, needs, true), own.evidence.bits, effort);
    if (!own.guessed.empty()) {
      own.leastRank = own.guessed[0].rank;
      return true;
    }
    if (points.empty()) {
      const RankedTerm *first = likeliest(slot);
      own.leastRank = first ? first->rank : 0;
      return first;
    }
    own.budget.emplace(budget.job, effort.work);
    own.portfolio.emplace(slot, std::move(points), own.evidence.bits, effort);
    const RankedTerm *best = own.portfolio->best(*own.budget);
    searchedCost = own.portfolio->searchedCost();
    own.leastRank = best ? best->rank : 0;
    return best;
  }

  static const RankedTerm *likeliest(Slot &slot) {
    constexpr unsigned deepest = 12;
    for (unsigned cost = 4; cost <= deepest; ++cost)
      if (const RankedTerms &listed = slot.listed(cost); !listed.empty())
        return &*std::min_element(listed.begin(), listed.end());
    return nullptr;
  }

  /// `excess` is how much more unlikely than their best the remaining terms may be, together.
  void descend(unsigned excess, unsigned rankSoFar) {
    Needs needs;
    for (Model *model : models)
      if (!budget.spend(10 + 6 * model->stepCount()) || !model->examine(terms, needs))
        return;
    llvm::erase_if(needs, [&](const Need &need) { return !need.slots.anyCommon(component); });
    budget.spend(20 * needs.size());
    if (needs.empty())
      return record();
    unsigned slot = chooseSlot(needs);
    Points certain = pointsFor(slot, needs, false);
    Points withGuesses = pointsFor(slot, needs, true);
    if (!facts[slot].guessed.empty()) {
      // The terms chosen so far may have sharpened the guesses.
      if (rankSoFar > 0 && !withGuesses.empty())
        tryPoints(slot, withGuesses, excess, rankSoFar);
      return tryEach(slot, facts[slot].guessed, excess, rankSoFar);
    }
    if (trustsGuesses && withGuesses.size() > certain.size())
      tryPoints(slot, withGuesses, excess, rankSoFar);
    if (!certain.empty())
      tryPoints(slot, std::move(certain), excess, rankSoFar);
    else
      tryBlindly(slot, excess, rankSoFar);
  }

  unsigned chooseSlot(const Needs &needs) const {
    std::vector<int> points(terms.size());
    std::vector<int> smallestNeed(terms.size(), INT_MAX);
    for (const Need &need : needs) {
      if (need.slot)
        ++points[*need.slot];
      for (unsigned slot : need.slots.set_bits())
        smallestNeed[slot] = std::min(smallestNeed[slot], int(need.slots.count()));
    }
    // A slot with few inputs is likely to need a constant, which only points reveal, so it waits.
    auto appeal = [&](unsigned slot) {
      return std::tuple(points[slot], -smallestNeed[slot], unknowns.slots[slot]->hole.inputs.size(),
                        -int(facts[slot].leastRank));
    };
    std::optional<unsigned> best;
    for (unsigned slot : members)
      if (!terms[slot] && (!best || appeal(slot) > appeal(*best)))
        best = slot;
    return best.value_or(0);
  }

  /// The highest rank worth trying for the slot.
  unsigned rankLimit(unsigned slot, unsigned excess, unsigned rankSoFar) const {
    unsigned limit = facts[slot].leastRank + excess;
    if (found.empty())
      return limit;
    unsigned others = rankSoFar;
    for (unsigned other : members)
      others += terms[other] || other == slot ? 0 : facts[other].leastRank;
    unsigned most = found[0].rank + searchMargin;
    return std::min(limit, most - std::min(most, others));
  }

  /// Once there is an answer, larger terms than these could be neither better nor rivals.
  unsigned searchLimit(unsigned slot, unsigned rankLimit) const {
    return found.empty()
               ? rankLimit
               : std::min(rankLimit, std::max(found[0].chosen[slot].plainRank + rivalMargin,
                                              found[0].chosen[slot].rank));
  }

  void tryOne(unsigned slot, const RankedTerm &candidate, unsigned excessLeft, unsigned rankSoFar) {
    if (!unknowns.slots[slot]->hole.dsl && memorises(*candidate.term, facts[slot].evidence))
      return;
    chosen[slot] = candidate;
    terms[slot] = candidate.term;
    descend(excessLeft, rankSoFar + candidate.rank);
    terms[slot] = nullptr;
  }

  void tryEach(unsigned slot, const RankedTerms &candidates, unsigned excess, unsigned rankSoFar) {
    for (const RankedTerm &candidate : candidates) {
      if (candidate.rank > rankLimit(slot, excess, rankSoFar) || budget.isSpent())
        break;
      tryOne(slot, candidate,
             excess - (candidate.rank - std::min(candidate.rank, facts[slot].leastRank)),
             rankSoFar);
    }
  }

  void tryPoints(unsigned slot, Points points, unsigned excess, unsigned rankSoFar) {
    SlotFacts &own = facts[slot];
    unsigned limit = searchLimit(slot, rankLimit(slot, excess, rankSoFar));
    if (own.portfolio) {
      // What fits the first points mostly fits the new ones too, and costs nothing to try.
      bool hasNews = own.portfolio->pointCount() != points.size();
      tryEach(slot, own.portfolio->upTo(hasNews ? 0 : limit, *own.budget), excess, rankSoFar);
      if (!hasNews)
        return;
    }
    // One wrong guess for another slot must not use up the whole budget.
    constexpr uint64_t leastWork = 1500;
    Budget share(budget.job, std::min(budget.remaining() / 4, leastWork * shareOf(excess)));
    Portfolio portfolio(*unknowns.slots[slot], std::move(points), own.evidence.bits, effort);
    const RankedTerms &candidates = portfolio.upTo(limit, share);
    budget.spend(200 + share.used());
    tryEach(slot, candidates, excess, rankSoFar);
  }

  void tryBlindly(unsigned index, unsigned excess, unsigned rankSoFar) {
    Slot &slot = *unknowns.slots[index];
    bool isLast = llvm::count_if(members, [&](unsigned i) { return !terms[i]; }) == 1;
    // A blind term is charged by its place in the list, so that the number of combinations tried
    // only doubles with each step of excess, however many slots there are.
    size_t count = shareOf(excess);
    unsigned limit = rankLimit(index, maxExcess, rankSoFar);
    unsigned deepest = std::min(searchLimit(index, limit) / RankedTerm::rankPerCost,
                                effort.bankDepth + (slot.hole.dsl ? 4 : 0));
    unsigned cost = std::min(4U, deepest);
    while (cost < deepest &&
           (slot.listed(cost).size() <= count ||
            slot.listed(cost)[count].rank >= (cost + 1) * RankedTerm::rankPerCost + 4))
      ++cost;
    searchedCost = std::max(searchedCost, cost);
    const RankedTerms &listed = slot.listed(cost);
    for (size_t place = 0; place < std::min(count, listed.size()) && !budget.isSpent(); ++place)
      if (listed[place].rank <= rankLimit(index, maxExcess, rankSoFar))
        tryOne(index, listed[place],
               excess - std::min(excess, unsigned(excessPerDoubling * std::log2(place + 1))),
               rankSoFar);
    constexpr unsigned leastExcess = 8;
    if (!isLast || excess < leastExcess || !found.empty())
      return;
    // With no other slot, nothing changes from one visit to the next.
    if (members.size() > 1 || !bisected)
      bisected = bisectConstants(index);
    tryEach(index, RankedTerms(*bisected), excess, rankSoFar);
  }

  RankedTerms bisectConstants(unsigned index) {
    constexpr size_t examplesForExtremes = 4;
    const Slot &slot = *unknowns.slots[index];
    RankedTerms guesses;
    size_t used = 0;
    for (Model *model : models) {
      const LiftedPath &path = model->firstPath();
      if (!model->isLifted() || path.checks.empty() ||
          llvm::none_of(path.steps, [&](const Step &step) { return step.slot == index; }))
        continue;
      const Miss error = [&](const TermPtr &term) {
        Terms trial = terms;
        trial[index] = term;
        budget.spend(60 + 6 * model->stepCount());
        return model->error(trial);
      };
      if (used == 0)
        guesses = guessScales(slot, error);
      if (members.size() == 1 || effort.isThorough)
        llvm::append_range(guesses, guessExtremes(slot, error));
      if (++used == (members.size() == 1 ? examplesForExtremes : 1))
        break;
    }
    llvm::stable_sort(guesses);
    return guesses;
  }

  /// Slots that no example depends on get their likeliest term, and the next as a rival.
  void record() {
    Assignment assignment{RankedTerms(terms.size())};
    std::vector<unsigned> idle;
    for (unsigned slot : members) {
      if (!terms[slot])
        idle.push_back(slot);
      assignment.chosen[slot] = terms[slot] ? chosen[slot] : *likeliest(*unknowns.slots[slot]);
    }
    keep(assignment);
    for (unsigned slot : idle)
      if (const RankedTerms &listed = unknowns.slots[slot]->listed(4); listed.size() > 1) {
        Assignment other = assignment;
        other.chosen[slot].term = listed[1].term;
        keep(other);
      }
  }

  void keep(Assignment assignment) {
    for (const RankedTerm &candidate : assignment.chosen) {
      assignment.rank += candidate.rank;
      assignment.plainRank += candidate.plainRank;
    }
    auto isEquivalent = [&](const Assignment &other) {
      return llvm::all_of(members, [&](unsigned slot) {
        return sameTerm(*other.chosen[slot].term, *assignment.chosen[slot].term);
      });
    };
    if (llvm::any_of(found, isEquivalent))
      return;
    auto place =
        llvm::find_if(found, [&](const Assignment &a) { return a.rank > assignment.rank; });
    found.insert(place, std::move(assignment));
    found.resize(std::min(found.size(), maxAssignments));
  }

  const Unknowns &unknowns;
  const Models &models;
  ModelSettings &settings;
  const Effort &effort;
  SlotSet component;
  std::vector<unsigned> members;

  Terms terms;
  RankedTerms chosen;
  std::vector<SlotFacts> facts;
  Budget budget;
  std::vector<Assignment> found;
  bool trustsGuesses = false;
  std::optional<RankedTerms> bisected;
};

} // namespace

ComponentResult searchComponent(const Job &job, const Unknowns &unknowns, const Models &models,
                                ModelSettings &settings, const Effort &effort,
                                const SlotSet &component, const Terms &terms, const Needs &needs) {
  ComponentResult result;
  for (bool withGuesses : {true, false}) {
    settings.runsLeft = effort.runs;
    ComponentSearch search(job, unknowns, models, settings, effort, component, terms);
    result.found = search.run(needs, withGuesses);
    result.searchedCost = search.searchedCost;
    if (!result.found.empty() || !search.hasUsedGuesses())
      break;
  }
  return result;
}

} // namespace yf::numbers
