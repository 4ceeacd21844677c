#include "numbers/JointSearch.h"

#include "numbers/ComponentSearch.h"

namespace yf::numbers {
namespace {

constexpr size_t maxRunnersUp = 12;

SlotSet componentOf(unsigned slot, size_t slotCount, const std::vector<Need> &needs) {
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

  auto usesBits = [&](const Term &term) {
    bool uses = false;
    forEachPart(term, [&](const Term &part) {
      uses |= part.kind == Term::Kind::Operation && prior::worksOnBits(part.op);
    });
    return uses;
  };
  for (size_t slot = 0; slot < best.chosen.size(); ++slot)
    if (const TermPtr &term = best.chosen[slot].term;
        term && !usesBits(*term) && usesBits(*other.chosen[slot].term) &&
        !unknowns.slots[slot]->hints.isAboutBits &&
        llvm::none_of(unknowns.slots[slot]->hints.operators, prior::worksOnBits))
      return true;
  return false;
}

bool differsInMeaning(const Assignment &left, const Assignment &right, const Unknowns &unknowns) {
  for (size_t slot = 0; slot < left.chosen.size(); ++slot) {
    const TermPtr &a = left.chosen[slot].term;
    const TermPtr &b = right.chosen[slot].term;
    if (!a || sameTerm(*a, *b))
      continue;
    if (hasThreshold(*b) || !unknowns.slots[slot]->bank->agreeWhereDefined(*a, *b))
      return true;
  }
  return false;
}

} // namespace

JointResult searchJointly(const Job &job, const Unknowns &unknowns,
                          const std::vector<Model *> &models, ModelSettings &settings,
                          const Effort &effort) {
  Terms terms(unknowns.slots.size());
  std::vector<RankedTerms> variations;
  for (unsigned slot = 0; slot < terms.size(); ++slot) {
    if (terms[slot])
      continue;
    std::vector<Need> needs;
    for (Model *model : models)
      if (!model->examine(terms, needs))
        return {};
    SlotSet component = componentOf(slot, terms.size(), needs);
    std::vector<unsigned> members = membersOf(component);
    std::vector<Model *> involved;
    llvm::copy_if(models, std::back_inserter(involved), [&](const Model *model) {
      return llvm::any_of(unknowns.holes, [&](const auto &entry) {
        return model->subject.holes.count(entry.first) &&
               llvm::any_of(members, [&](unsigned member) {
                 return member - entry.second.firstSlot < entry.second.slotCount;
               });
      });
    });
    auto [found, searchedCost] =
        searchComponent(job, unknowns, involved, settings, effort, component, terms, needs);
    if (found.empty())
      return {{}, {}, searchedCost};
    for (unsigned member : members)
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
