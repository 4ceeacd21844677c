#include "numbers/JointSearch.h"

#include "numbers/ComponentSearch.h"

namespace yf::numbers {
namespace {

constexpr size_t maxRunnersUp = 12;

SlotSet componentOf(unsigned slot, size_t slotCount, const Needs &needs) {
  SlotSet component(slotCount);
  component.set(slot);
  for (size_t before = 0; before != component.count();) {
    before = component.count();
    for (const Need &need : needs)
      if (need.slots.anyCommon(component))
        component |= need.slots;
  }
  return component;
}

/// "a | b" often equals "a + b" on a few examples, but it is no rival where nothing is about bits.
bool bringsInBits(const Assignment &best, const Assignment &other, const Unknowns &unknowns) {
  auto usesBits = [](const Term &term) {
    return anyPart(term, [](const Term &part) { return part.is(worksOnBits); });
  };
  for (size_t slot = 0; slot < best.chosen.size(); ++slot)
    if (const TermPtr &term = best.chosen[slot].term;
        term && !usesBits(*term) && usesBits(*other.chosen[slot].term) &&
        !unknowns.slots[slot]->hints.isAboutBits &&
        llvm::none_of(unknowns.slots[slot]->hints.operators, worksOnBits))
      return true;
  return false;
}

bool differsInMeaning(const Assignment &left, const Assignment &right, const Unknowns &unknowns) {
  for (size_t slot = 0; slot < left.chosen.size(); ++slot) {
    const TermPtr &a = left.chosen[slot].term;
    const TermPtr &b = right.chosen[slot].term;
    if (!a || sameTerm(*a, *b))
      continue;
    if (anyPart(*b, isThreshold) || !unknowns.slots[slot]->bank->agreeWhereDefined(*a, *b))
      return true;
  }
  return false;
}

} // namespace

JointResult searchJointly(const Job &job, const Unknowns &unknowns, const Models &models,
                          ModelSettings &settings, const Effort &effort) {
  Terms terms(unknowns.slots.size());
  std::vector<RankedTerms> variations;
  for (unsigned slot = 0; slot < terms.size(); ++slot) {
    if (terms[slot])
      continue;
    const std::optional<Needs> needs = examine(models, terms);
    if (!needs)
      return {};
    const SlotSet component = componentOf(slot, terms.size(), *needs);
    judge::HoleSet holes;
    for (unsigned member : component.set_bits())
      holes.insert(unknowns.holeOfSlot[member]);
    Models involved = models;
    llvm::erase_if(involved,
                   [&](const Model *model) { return !model->subject.reachesAnyOf(holes); });
    auto [found, searchedCost] =
        searchComponent(job, unknowns, involved, settings, effort, component, terms, *needs);
    if (found.empty())
      return {{}, {}, searchedCost};
    for (unsigned member : component.set_bits())
      terms[member] = found[0].chosen[member].term;
    size_t kept = 0;
    for (const Assignment &other : found)
      if (other.plainRank <= found[0].plainRank + rivalMargin &&
          !bringsInBits(found[0], other, unknowns) && differsInMeaning(found[0], other, unknowns) &&
          kept++ < maxRunnersUp)
        variations.push_back(other.chosen);
  }
  JointResult result{terms};
  for (const RankedTerms &variation : variations) {
    Terms &other = result.runnersUp.emplace_back(terms);
    for (size_t slot = 0; slot < terms.size(); ++slot)
      if (variation[slot].term && !sameTerm(*variation[slot].term, *terms[slot]))
        other[slot] = variation[slot].term;
  }
  return result;
}

} // namespace yf::numbers
