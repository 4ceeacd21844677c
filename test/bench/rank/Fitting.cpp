#include "Fitting.h"

#include "edits/Enumerator.h"
#include "prior/Review.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>
#include <numeric>

namespace yf::rank {
namespace {

using prior::Observation;
using prior::Weights;

/// Of a decision's options, the likeliest are kept, and a sample stands for the rest.
constexpr size_t likeliestKept = 20, sampleSize = 10;
/// Long actions are out of any search's reach, and would outweigh all others.
constexpr size_t maxSteps = 45;
/// Listing candidates is slow, and the review has few weights, so one puzzle in so many serves.
constexpr size_t puzzlesPerReview = 4, candidatesReviewed = 60, workOnReview = 1500;
constexpr float hopelessInReview = 12;
/// People list a value now and then in case it is needed: one hole in so many.
constexpr size_t spareOdds = 12;
constexpr int epochs = 6;
constexpr float learningRate = 0.1F;
/// The variances of the Gaussian priors on general weights, and on the others.
constexpr float generalVariance = 1, specialVariance = 0.3F;
/// Puzzles would mislead about these. None plants a dropped sign or a far swap, few public grammars
/// compute in their actions, no user has chosen the values that a puzzle's hole lists, and far more
/// statements are planted than people leave behind.
constexpr prior::Feature alwaysHeld[] = {
    prior::Feature::DroppedSign,  prior::Feature::FarSwap,         prior::Feature::OwnOperator,
    prior::Feature::UnreadListed, prior::Feature::AnyListedUnread, prior::Feature::DropsStatement};

bool isOfAnswer(prior::Feature feature) {
  return feature >= prior::Feature::TextBesideUnread &&
         feature <= prior::Feature::WorseNamedSynonym;
}

struct Decision {
  struct Choice {
    prior::Observation observation;
    float offset = 0; ///< The logarithm of how many options it stands for.
    bool isRight = false;
  };
  std::vector<Choice> choices;
};

/// With how far each counts.
llvm::SmallVector<std::pair<size_t, float>, 6> columnsOf(const prior::Observation &seen) {
  llvm::SmallVector<std::pair<size_t, float>, 6> columns;
  for (const size_t column : {size_t(0), size_t(seen.kindColumn), size_t(seen.contextColumn)}) {
    columns.emplace_back(column, 1.0F);
    if (seen.aloneness > 0)
      columns.emplace_back(prior::aloneColumn + column, seen.aloneness);
  }
  return columns;
}

float scoreOf(const prior::Weights &weights, const prior::Observation &seen) {
  float sum = 0;
  for (const auto &[column, share] : columnsOf(seen))
    for (const auto &[feature, value] : seen.features)
      sum += value * share * weights.columns[column][size_t(feature)];
  return sum;
}

/// How alike two actions are, from 0 to 1, by the pairs of templates that they share.
float likeness(const Tree &left, const Tree &right) {
  const auto pairsOf = [](const Tree &tree) {
    std::vector<uint64_t> pairs;
    forEachPart(tree, [&](const Tree &parent) {
      for (size_t i = 0; i < parent.children.size(); ++i) {
        const Template &child = *parent.children[i]->form;
        const uint64_t place =
            mixHash(parent.form->label, parent.kind() == Template::Kind::Block ? 0 : i);
        pairs.push_back(mixHash(place, child.isValue() ? uint64_t(child.kind) : child.label));
        pairs.push_back(mixHash(mixHash(uint64_t(parent.kind()), i),
                                uint64_t(child.kind) + uintptr_t(child.type)));
      }
    });
    llvm::sort(pairs);
    return pairs;
  };
  const std::vector<uint64_t> first = pairsOf(left), second = pairsOf(right);
  std::vector<uint64_t> shared;
  std::set_intersection(first.begin(), first.end(), second.begin(), second.end(),
                        std::back_inserter(shared));
  return 2 * float(shared.size()) / float(first.size() + second.size() + 1);
}

class Collector {
public:
  Collector(Project &project, const prior::Weights &weights, uint64_t seed, bool onlyReviews)
      : random(seed), project(project), weights(weights), onlyReviews(onlyReviews) {}

  /// A new grammar has few actions to learn from, and the weights must suit that too.
  void add(int action, Mode mode, bool hasFewSiblings = false) {
    const std::optional<Puzzle> puzzle =
        makePuzzle(project, action, mode, random, random.below(spareOdds) == 0);
    if (!puzzle)
      return;
    const auto thinned =
        hasFewSiblings ? thinAround(project, action, random) : modelFor(project, mode, random);
    prior::Prior prior(thinned ? *thinned : *project.model, puzzle->site, {&weights, {}, false});
    if (mode != Mode::Sound && (onlyReviews || random.below(puzzlesPerReview) == 0))
      addReview(prior, *puzzle);
    if (onlyReviews)
      return;
    if (mode == Mode::Sound || puzzle->edit)
      return addEdit(prior, *puzzle);
    if (!thinned)
      addResemblance(prior, action);
    addDerivation(prior, prior::fillTask(prior), puzzle->answer);
  }

  Random random;
  std::vector<Decision> decisions;

private:
  void addDecision(std::vector<prior::Observation> options, const std::vector<bool> &isRight) {
    std::vector<float> scores;
    scores.reserve(options.size());
    for (const prior::Observation &option : options)
      scores.push_back(scoreOf(weights, option));
    std::vector<size_t> order(options.size());
    std::iota(order.begin(), order.end(), 0);
    llvm::stable_sort(order, [&](size_t a, size_t b) {
      return std::pair(bool(isRight[a]), scores[a]) > std::pair(bool(isRight[b]), scores[b]);
    });
    const size_t rights = llvm::count(isRight, true);
    if (rights == 0 || rights == options.size())
      return;
    const size_t kept = std::min(order.size(), rights + likeliestKept), rest = order.size() - kept;
    const size_t sampled = std::min(rest, sampleSize);
    for (size_t i = kept; i < kept + sampled; ++i)
      std::swap(order[i], order[i + random.below(order.size() - i)]);
    Decision &decision = decisions.emplace_back();
    for (size_t i = 0; i < kept + sampled; ++i)
      decision.choices.push_back({options[order[i]],
                                  i < kept ? 0 : std::log(float(rest) / float(sampled)),
                                  isRight[order[i]]});
  }

  /// The choice among the first candidates, if the original is one of them.
  void addReview(prior::Prior &prior, const Puzzle &puzzle) {
    const prior::Derivation derivation = asWritten(prior, puzzle);
    const TreePtr wanted = derivation.cost < hopelessInReview ? derivation.written : nullptr;
    edits::Enumerator enumerator(prior);
    enumerator.workLeft = workOnReview;
    puzzle.edit ? void(enumerator.addEditsOf(puzzle.site.body, false)) : void(enumerator.addFill());
    Decision decision;
    for (std::optional<prior::Candidate> next;
         wanted && decision.choices.size() < candidatesReviewed && (next = enumerator.next());) {
      Decision::Choice &choice = decision.choices.emplace_back();
      prior::costOfAnswer(prior.siblings,
                          withPartAt(puzzle.site.body, puzzle.site.path, next->tree),
                          &choice.observation);
      choice.offset = next->reviewCost - next->cost;
      choice.isRight = next->tree->hash == wanted->hash;
    }
    if (llvm::any_of(decision.choices, [](const auto &choice) { return choice.isRight; }))
      decisions.push_back(std::move(decision));
  }

  void addResemblance(prior::Prior &prior, int action) {
    const Trees &actions = project.catalog->actions;
    std::vector<prior::Observation> options = prior.siblings.observeResemblance();
    std::vector<float> likenesses;
    for (const TreePtr &other : actions)
      likenesses.push_back(likeness(*actions[action], *other));
    options.erase(options.begin() + action);
    likenesses.erase(likenesses.begin() + action);
    std::vector<bool> isRight;
    const float best =
        likenesses.empty() ? 0 : *std::max_element(likenesses.begin(), likenesses.end());
    isRight.reserve(likenesses.size());
    for (const float each : likenesses)
      isRight.push_back(each >= 0.97F * best);
    addDecision(std::move(options), isRight);
  }

  void addDerivation(prior::Prior &prior, const prior::Task &task, const TreePtr &answer) {
    if (countParts(*answer) > maxSteps)
      return;
    for (const prior::Derivation::Step &step : prior::derive(prior, task, answer, true).steps) {
      if (!step.isListed)
        continue;
      std::vector<prior::Observation> options;
      std::vector<bool> isRight;
      for (const prior::Option &option : prior.everyOption(step.place, step.usage, &options))
        isRight.push_back(option.form == step.option.form && option.guide == step.option.guide &&
                          option.keeps == step.option.keeps);
      addDecision(std::move(options), isRight);
    }
  }

  void addEdit(prior::Prior &prior, const Puzzle &puzzle) {
    const prior::Precedent &body = *prior.adopt(puzzle.site.body);
    std::vector<prior::Observation> options;
    std::vector<bool> isRight;
    for (const prior::EditPlace &place : prior::findEditPlaces(prior, body, false, &options))
      isRight.push_back(puzzle.edit && place.kind == puzzle.edit->kind &&
                        place.path == puzzle.edit->path && place.other == puzzle.edit->other);
    // That nothing is wrong has no features, and so the score 0.
    options.emplace_back();
    isRight.push_back(!puzzle.edit);
    addDecision(std::move(options), isRight);
    if (const auto task = puzzle.edit ? prior::taskFor(prior, body, *puzzle.edit) : std::nullopt)
      addDerivation(prior, *task, newCodeOf(puzzle));
  }

  Project &project;
  const prior::Weights &weights;
  const bool onlyReviews;
};

/// AdaGrad, with each weight's share of its penalty taken whenever it is touched.
class Descent {
public:
  Descent(const prior::Weights &start, const std::vector<Decision> &decisions,
          const std::vector<std::string> &only)
      : weights(start), start(start) {
    for (size_t feature = 0; feature < prior::featureCount; ++feature)
      for (size_t column = 0; column < prior::columnCount; ++column)
        isFree.columns[column][feature] =
            !llvm::is_contained(alwaysHeld, prior::Feature(feature)) &&
            (only.empty() || llvm::is_contained(only, Weights::nameOf(prior::Feature(feature))) ||
             (isOfAnswer(prior::Feature(feature)) && llvm::is_contained(only, "answers")) ||
             (column >= prior::aloneColumn && llvm::is_contained(only, "alone")));
    for (const Decision &decision : decisions) {
      for (const Decision::Choice &choice : decision.choices)
        addGradient(choice.observation, 1);
      for (const auto &[column, feature] : touched)
        ++touches.columns[column][feature];
      clear();
    }
  }

  /// Returns the decision's cost before the step.
  float step(const Decision &decision, float rate) {
    std::vector<float> scores, rights;
    for (const Decision::Choice &choice : decision.choices) {
      scores.push_back(scoreOf(weights, choice.observation) + choice.offset);
      if (choice.isRight)
        rights.push_back(scores.back());
    }
    const float total = prior::logSumExp(scores), right = prior::logSumExp(rights);
    for (size_t i = 0; i < scores.size(); ++i)
      addGradient(decision.choices[i].observation,
                  std::exp(scores[i] - total) -
                      (decision.choices[i].isRight ? std::exp(scores[i] - right) : 0));
    for (const auto &[column, feature] : touched) {
      float &weight = weights.columns[column][feature];
      const float slope =
          gradient.columns[column][feature] + (weight - start.columns[column][feature]) /
                                                  (column ? specialVariance : generalVariance) /
                                                  touches.columns[column][feature];
      weight -=
          rate * slope / std::sqrt(1 + (squares.columns[column][feature] += slope * slope) / 16);
    }
    clear();
    return total - right;
  }

  prior::Weights weights;

private:
  void addGradient(const prior::Observation &seen, float factor) {
    for (const auto &[column, share] : columnsOf(seen))
      for (const auto &[feature, value] : seen.features) {
        if (isFree.columns[column][size_t(feature)] == 0)
          continue;
        if (std::exchange(isTouched.columns[column][size_t(feature)], 1) == 0)
          touched.emplace_back(column, size_t(feature));
        gradient.columns[column][size_t(feature)] += factor * value * share;
      }
  }

  void clear() {
    for (const auto &[column, feature] : touched)
      gradient.columns[column][feature] = isTouched.columns[column][feature] = 0;
    touched.clear();
  }

  const prior::Weights &start;
  prior::Weights gradient, squares, touches, isTouched, isFree;
  std::vector<std::pair<size_t, size_t>> touched;
};

} // namespace

std::vector<int> sampleActions(const Project &project, size_t count, Random &random) {
  std::vector<int> actions(project.catalog->actions.size());
  std::iota(actions.begin(), actions.end(), 0);
  for (size_t i = 0; i < actions.size(); ++i)
    std::swap(actions[i], actions[i + random.below(actions.size() - i)]);
  actions.resize(std::min(actions.size(), count));
  return actions;
}

prior::Weights refit(Job &job, std::vector<Project> &projects, const prior::Weights &present,
                     size_t actionsPerProject, uint64_t seed,
                     const std::vector<std::string> &only) {
  std::vector<std::vector<Decision>> found(projects.size());
  job.forEach(projects.size(), [&](size_t i) {
    Collector collector(projects[i], present, seed * 1000 + i,
                        only == std::vector<std::string>{"answers"});
    constexpr Mode faults[] = {Mode::Slip, Mode::Slip,  Mode::Slip,  Mode::Lost,
                               Mode::Lost, Mode::Other, Mode::Other, Mode::Other};
    for (const int action : sampleActions(projects[i], actionsPerProject, collector.random)) {
      job.checkAlive();
      collector.add(action, Mode::Expression);
      collector.add(action, collector.random.below(3) ? Mode::Action : Mode::BareAction);
      collector.add(action, collector.random.below(2) ? Mode::Action : Mode::Expression, true);
      for (const Mode mode : {Mode::Alone, Mode::AloneExpression, Mode::Few})
        collector.add(action, mode);
      collector.add(action, Mode::Sound, collector.random.below(3) == 0);
      for (const bool hasFewSiblings : {false, false, true})
        collector.add(action, faults[collector.random.below(std::size(faults))], hasFewSiblings);
    }
    found[i] = std::move(collector.decisions);
  });
  std::vector<Decision> decisions;
  for (std::vector<Decision> &some : found)
    std::move(some.begin(), some.end(), std::back_inserter(decisions));

  Descent descent(present, decisions, only);
  Random random(seed);
  for (int epoch = 0; epoch < epochs; ++epoch) {
    double cost = 0;
    for (size_t i = 0; i < decisions.size(); ++i) {
      std::swap(decisions[i], decisions[i + random.below(decisions.size() - i)]);
      cost += descent.step(decisions[i], learningRate / float(1 + epoch));
    }
    job.log.info(plural(decisions.size(), "decision") + " cost " +
                 std::to_string(cost / double(decisions.size())) + " each");
  }
  return descent.weights;
}

} // namespace yf::rank
