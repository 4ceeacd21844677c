// Lists what may stand in a place, each with the siblings that it could follow.
#pragma once

#include "prior/Decision.h"

namespace yf::prior {

/// Which of the site's values could fill a blank.
struct Supply {
  ValueSet direct = 0;
  ValueSet near = 0;      ///< Through one or two fields, dereferences or calls.
  ValueSet pointed = 0;   ///< As the object that it points to.
  ValueSet wrapped = 0;   ///< Through a call of the project's that takes just that value.
  bool isPointer = false; ///< So a null could.
  bool hasOther = false;  ///< A literal or a variable could.
  bool hasIdle = false;   ///< So could a variable that waits for a hole.
  bool isFeasible = false;
};

/// A precedent that a template could follow.
struct Model {
  const Precedent *guide = nullptr;
  const Adaptation *adapted = nullptr;
  float share = 0; ///< Of its shape among the precedents of its label.
};
using Models = std::vector<Model>;

/// What holds for a template in every place of the site. A search lists millions of options, so
/// each only points here.
struct TemplateFacts {
  llvm::SmallVector<const Supply *, 4> supplies; ///< For each blank that takes an expression.
  const LabelUses *uses = nullptr;
  const WordList *words = nullptr;
  /// By value: how far siblings pass its symbol to this template, or have it nearby.
  std::vector<std::pair<float, float>> symbolShares;
  /// By context, the sum of the features of its label, once that is known.
  std::array<std::optional<float>, size_t(Context::Count)> labelScores;
  /// For each position at which it has a precedent, and under 0 for all others.
  llvm::SmallVector<std::pair<uint64_t, std::optional<Models>>, 1> models;
};

/// An option, with what its features are made from.
struct Listed : Option {
  components::Fit fit = components::Fit::Exact;
  int8_t value = -1;       ///< Its index, if it is one of the site's values.
  bool follows = false;    ///< The guide is the place's own.
  bool isInvented = false; ///< Made for this place, and not in the catalog.
  float share = 0;         ///< As of its Model.
  /// Of its guide, unless it keeps that or it is present code.
  const Adaptation *adapted = nullptr;
  TemplateFacts *facts = nullptr; ///< Null for a value, a local and kept code.
};

class OptionLister {
public:
  /// Joins stand for trees that actions write in other ways, so a fit leaves them out.
  OptionLister(Siblings &siblings, const Evidence &evidence, bool offersJoins);

  /// All but the locals, which depend on what has been written.
  std::vector<Listed> list(const Place &place);
  const Supply &supplyFor(const Blank &blank);
  /// The values that fit some field of an object of this type, or of what it points to.
  ValueSet storableIn(const Type *type);

private:
  Listed describe(const Template &form, components::Fit fit);
  /// The templates that could stand in such a blank anywhere at the site.
  const std::vector<Listed> &offersFor(const Blank &blank);
  /// The same, with only the best named of the functions that no action calls.
  const std::vector<Listed> &briefOffersFor(const Blank &blank);
  void addOptions(const Place &place, const Listed &option, std::vector<Listed> &options);
  void addInvented(const Place &place, std::vector<Listed> &options);
  void addProductions(const Place &place, std::vector<Listed> &options);
  void addPresent(const Place &place, std::vector<Listed> &options);
  std::vector<const Template *> textsFor(const Place &place);
  std::vector<const Template *> numbersFor(const Place &place);
  const Models &modelsOf(const Listed &option, uint64_t position);
  Models findModels(const Template &form, uint64_t position);
  void findReachableTypes();
  bool isFeasible(const Template &form);

  Siblings &siblings;
  components::Catalog &catalog;
  const components::Site &site;
  const Evidence &evidence;
  const bool offersJoins;
  /// The types that lie a few steps from the values, and from anything that an action can name.
  std::unordered_map<const Type *, ValueSet> reachable;
  std::unordered_map<const Type *, ValueSet> storable;
  std::map<std::pair<const Type *, Blank::Role>, Supply> supplies;
  const Adaptation *guideAdapted = nullptr; ///< For the place that is being listed.
  std::unordered_map<const Template *, TemplateFacts> facts;
  /// By the catalog's list.
  std::unordered_map<const void *, std::vector<Listed>> offers, briefOffers;
};

} // namespace yf::prior
