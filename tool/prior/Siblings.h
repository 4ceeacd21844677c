// The grammar's other actions as seen from one site: how far each resembles it, which of the site's
// values corresponds to each of theirs, and what they say about labels and symbols.
#pragma once

#include "components/Site.h"
#include "prior/Features.h"
#include "prior/Precedents.h"

namespace yf::prior {

/// A set of the site's values.
using ValueSet = uint32_t;

/// What a precedent would do if it were copied to the site.
struct Adaptation {
  uint64_t shape = 0; ///< The same for precedents that differ only in their literals.
  ValueSet reads = 0, frees = 0;
  uint8_t unmapped = 0;     ///< Values that the site has no counterpart of.
  bool isUnaligned = false; ///< It reads a symbol that the site's rule has nothing in the place of.
  uint8_t size = 0;
  bool setsResult = false, needsResult = false;
  bool isPortable = true;
  float foreignness = 0; ///< How far it is named after tokens that the site's rule lacks.
  float kinship = 0;     ///< How far some part of it is named after a token of both rules.
  const Template *local = nullptr; ///< One that it uses and does not declare.
};

struct LabelUses {
  unsigned count = 0, byLeftSide = 0;
  float attention = 0;
  bool isInAction = false;
  std::optional<components::Mentions::Flow> flow; ///< Outside the rules.

  bool isUnused() const { return count == 0 && !isInAction; }
};

/// How other actions treat the symbol of one value. Each figure is a share of its reads.
struct SymbolUses {
  std::unordered_map<uint64_t, float> atPosition, underLabel, nearLabel;
  std::vector<uint64_t> usualFields; ///< Of a struct: those that nearly all its readers read.
  float freed = 0;                   ///< The share of the actions that read it.
  const Template *destructor = nullptr;
  bool isKnown = false;
};

class Siblings {
public:
  Siblings(GrammarModel &model, const components::Site &site, const Weights &weights);

  /// The features by which each action resembles the site; none for the site's own.
  std::vector<Observation> observeResemblance() const;

  /// Calls the visitor on those of a list that count as evidence, and on the like in the site's
  /// own action. `select` picks the list from an index.
  template <class Select, class Visitor> void forEach(Select select, Visitor visitor) const {
    for (const Precedent *precedent : select(model.precedents))
      if (precedent->action != ownAction)
        visitor(*precedent);
    if (isOwnEvidence)
      for (const Precedent *precedent : select(own))
        visitor(*precedent);
  }
  /// The same for the precedents of one label.
  template <class Visitor> void forEachUse(uint64_t label, Visitor visitor) const {
    forEach(
        [&](auto &index) -> auto & { return index.labelled(label); }, visitor);
  }

  /// Whether the template has a precedent that passes the test.
  template <class Test> bool hasPrecedent(const Template &form, const Test &test) const {
    bool has = false;
    forEachUse(form.label, [&](const Precedent &use) { has = has || test(use); });
    return has;
  }
  bool hasPrecedent(const Template &form) const {
    return hasPrecedent(form, [](const Precedent &) { return true; });
  }

  /// The probability that the precedent's action is the site's closest twin.
  float attentionTo(const Precedent &precedent) const {
    return precedent.action == ownAction ? ownAttention : attention[precedent.action];
  }
  /// The index of the site's value that a $n or @n corresponds to; negative for none.
  int counterpart(const Template &value, int action) const;
  /// The same for the site's own code.
  int indexOf(const Template &value) const { return counterpart(value, ownAction); }
  /// The value that a part of the site's own code is; empty for other parts.
  ValueSet valueIn(const Tree &part) const {
    const int index = part.form->isValue() ? indexOf(*part.form) : -1;
    return index < 0 ? 0 : 1U << index;
  }
  /// $$, which the site must have.
  const Template &resultValue() const { return *site.values[__builtin_ctz(result)]; }

  const Adaptation &adapt(const Precedent &precedent);
  const LabelUses &usesOf(uint64_t label);
  /// Whether the grammar defines the variable and no code names it, so that it waits for a hole.
  bool isIdleVariable(const Template &form);
  bool isAvailable(const Template &form);
  bool isFamilyInUse(uint64_t family) const { return families.count(family) != 0; }

  /// Whether the site is a whole action that stands in the grammar, and not a hole.
  bool isRepair() const { return site.path.empty() && site.blank.role == Blank::Role::Body; }
  /// Those of the owned values that this one node may keep a pointer to.
  ValueSet keptBy(const Tree &node) const;

  Score score(size_t kind, Context context, Observation *record = nullptr) const {
    return {weights, kind, context, aloneness, record};
  }

  GrammarModel &model;
  const components::Site &site;
  const RuleWords words;
  const Weights &weights;
  std::vector<SymbolUses> symbolUses; ///< By value.
  ValueSet readable = 0;              ///< The values other than $$ and the unlisted locations.
  ValueSet result = 0;
  ValueSet owned = 0;       ///< A %destructor says that the action must free or keep them.
  ValueSet readEarlier = 0; ///< By a mid-rule action, or perhaps by a hole in one.
  const bool inheritsResult = model.catalog.sketch.inheritsResult(site.rule);
  float sparseness = 0; ///< 1 with no other action, and towards 0 with many.
  float aloneness = 0;  ///< Likewise, but 0 with a few, and where there is code to repair.

private:
  struct Alignment {
    std::vector<std::pair<int, int>> positions; ///< Of theirs, and ours.
    float score = 0;
  };
  Alignment align(int action) const;
  ValueSet findReadEarlier() const;
  void mapValues(int action, const Alignment &alignment);
  float resemblance(int action, Observation *record) const;
  SymbolUses usesOfSymbol(const Template &value) const;

  const int ownAction;
  /// Present code under repair is no evidence for itself.
  const bool isOwnEvidence;
  PrecedentIndex own;
  std::vector<int> symbols; ///< Of the rule, as far as the action can see.
  std::vector<Alignment> alignments;
  /// By action, the site's value for each template that it reads.
  std::vector<llvm::SmallVector<std::pair<const Template *, int>>> counterparts;
  std::vector<float> attention;
  float ownAttention = 0;
  std::unordered_map<const Precedent *, Adaptation> adaptations;
  std::unordered_map<uint64_t, LabelUses> labelUses;
  std::set<const Template *> used;
  std::set<uint64_t> families;
};

inline int countOf(ValueSet values) { return __builtin_popcount(values); }
inline ValueSet lowestOf(ValueSet values) { return values & -values; }
template <class Visitor> void forEachValue(ValueSet values, const Visitor &visitor) {
  for (; values; values &= values - 1)
    visitor(unsigned(__builtin_ctz(values)));
}

} // namespace yf::prior
