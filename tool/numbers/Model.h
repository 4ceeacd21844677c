// Judges terms for the slots against one example, by its lifted program where that is possible and
// by runs where it is not.
#pragma once

#include "numbers/Overfitting.h"
#include "numbers/Path.h"
#include "numbers/RunModel.h"

#include <llvm/ADT/SmallBitVector.h>

namespace yf::numbers {

using SlotSet = llvm::SmallBitVector;

/// A part of an example that cannot be judged until more slots have terms.
struct Need {
  SlotSet slots;
  double evidence = 0;
  std::optional<unsigned> slot; ///< If set, the need comes down to this slot meeting `point`.
  Point point;
};
using Needs = std::vector<Need>;

/// The points that the slot must meet, with those for the same inputs merged.
Points pointsFor(unsigned slot, const Needs &needs, bool withGuesses);
Evidence evidenceFor(unsigned slot, const Needs &needs);

/// What all the models of a search share.
struct ModelSettings {
  bool allowsSlack = true;
  bool guessesValues = false;
  bool trustsLifting = true; ///< Otherwise only runs judge.
  unsigned runsLeft = 0;
};

class Model {
public:
  Model(judge::SearchContext &context, const Unknowns &unknowns, judge::Case &subject,
        ModelSettings &settings);

  /// False if the example fails whatever the null slots become. Otherwise adds what is left open.
  bool examine(const Terms &slots, Needs &needs);
  /// By how much, and to which side, complete terms miss the most telling expected number.
  std::optional<long double> error(const Terms &slots);
  /// A truth value over Unknown terms that holds if the example is met; null if it is opaque.
  TermPtr constraint();

  bool isLifted() const { return isTrusted() && root.path.end != LiftedPath::End::Opaque; }
  const LiftedPath &firstPath() const { return root.path; }
  size_t stepCount() const { return root.path.steps.size(); }

  judge::Case &subject;

private:
  struct Branch {
    LiftedPath path;
    std::map<std::pair<size_t, Word>, std::unique_ptr<Branch>> forks;
  };
  /// A step's value, or the slots that it waits for.
  struct State {
    enum class Origin { None, One, Many };
    Word value = 0;
    Origin origin = Origin::None; ///< How many calls of null slots it depends on.
    SlotSet slots;
  };
  struct Forced {
    size_t step;
    Word value;
  };

  bool isTrusted() const { return settings.trustsLifting && !subject.isOpaque; }
  bool isOpen(const Source &source) const {
    return source.step && states[*source.step].origin != State::Origin::None;
  }
  Branch *fork(Branch &from, size_t step, Word value);
  bool walk(const Terms &slots, const std::optional<Forced> &forced, Needs &needs);
  bool loadInputs(const LiftedPath &path, const Step &step);
  bool perform(const LiftedPath &path, size_t index, const Terms &slots);
  bool decideOpenly(const LiftedPath &path, size_t index, const Terms &slots, Need &need);
  bool check(const LiftedPath &path, const Terms &slots, const std::optional<State> &assumed,
             Needs &needs);
  bool invert(const LiftedPath &path, unsigned step, Target target, const Terms &slots, Need &need);
  bool examineByRuns(const Terms &slots, Needs &needs);
  SlotSet nullSlots(const Terms &slots) const;
  TermPtr constraintFrom(Branch &branch, size_t first, Terms values, size_t &pathsLeft);

  judge::SearchContext &context;
  const Unknowns &unknowns;
  ModelSettings &settings;
  Branch root;
  size_t forkCount = 0;
  RunModel runs;
  std::vector<State> states;
  std::vector<Word> inputs;
  const LiftedPath *lastPath = nullptr;
};

using Models = std::vector<Model *>;

/// What they all leave open; none if one fails.
std::optional<Needs> examine(const Models &models, const Terms &slots);
bool areLifted(const Models &models);

} // namespace yf::numbers
