// The probability of each option at each decision, for one site.
//
// A menu is the options of one decision with their costs. Most options are constants and variables,
// whose scores depend on the place alone, so the menus of a place share one sorted list of those.
// The others also depend on what has been written so far. Costs are in nats: minus the natural
// logarithm of a probability.
#pragma once

#include "prior/PlaceFeatures.h"

namespace yf::prior {

struct Menu {
  std::vector<Option> own; ///< Cheapest first.
  std::shared_ptr<const std::vector<Option>> shared;
  bool isAbridged = false; ///< Then `own` has only the first few.
  float sharedOffset = 0;  ///< Adds to the cost of each shared option.

  /// Both lists as one, cheapest first.
  std::vector<Option> all() const;
};

class Prior {
public:
  struct Settings {
    const Weights *weights = &Weights::fitted();
    Evidence evidence;
    bool offersJoins = true;
  };
  /// The model and the site must outlive it.
  Prior(GrammarModel &model, const components::Site &site, Settings given);
  ~Prior() { siblings.model.cachedBytes -= cachedBytes; }
  Prior(const Prior &) = delete;
  Prior &operator=(const Prior &) = delete;

  /// Without the options that are too unlikely ever to be tried. Most drafts never get beyond their
  /// first few options, and whole menus would take most of a search's memory.
  std::shared_ptr<const Menu> menu(const Place &place, const Usage &usage, bool mayAbridge = false);
  /// Every option. With `records`, also the features of each, in the same order.
  std::vector<Option> everyOption(const Place &place, const Usage &usage,
                                  std::vector<Observation> *records = nullptr);

  /// Keeps the index of some present code, whose parts then serve as guides.
  const Precedent *adopt(const TreePtr &body);
  const Supply &supplyFor(const Blank &blank) { return lister.supplyFor(blank); }

  const Settings settings;
  Siblings siblings;

private:
  /// An option's cost here is minus its score so far.
  struct PlaceOptions {
    std::optional<Votes> votes;
    std::shared_ptr<std::vector<Option>> shared = std::make_shared<std::vector<Option>>();
    float sharedTotal = 0;
    std::vector<Listed> varying;
    std::unordered_map<uint64_t, std::shared_ptr<const Menu>> menus;
  };

  PlaceOptions &optionsAt(const Place &place);
  std::vector<Option> scoreVarying(const Place &place, PlaceOptions &options, const Usage &usage,
                                   std::vector<Observation> *records);
  void addUsage(const Place &place, const Listed &option, const Usage &usage, Score &score);
  void addValueUsage(const Place &place, const Listed &option, const Usage &usage, Score &score);
  void addModelUsage(const Listed &option, const Usage &usage, Score &score);
  void addBlankUsage(const Place &place, const Listed &option, const Usage &usage, Score &score);
  void addCoverage(const Place &place, const Listed &call, const Usage &usage, Score &score);
  void addTargetUsage(const Template &target, const Usage &usage, Score &score);
  void addEndUsage(const Usage &usage, Score &score) const;
  float owed(ValueSet values, const Usage &usage) const;
  void noteCached(size_t bytes);

  OptionLister lister;
  PlaceFeatures placeFeatures;
  PrecedentIndex present;
  std::unordered_map<uint64_t, PlaceOptions> places;
  size_t cachedBytes = 0; ///< In `places`, roughly.
};

} // namespace yf::prior
