// A repair is drawn from a mixture: the prior's own edits have the weight 1, and each pattern that
// applies has the exponential of minus its cost.
#include "PatternFitting.h"

#include "Fitting.h"
#include "edits/Rewriter.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FormatVariadic.h>

namespace yf::rank {
namespace {

/// Puzzles plant only some sorts of fault. A pattern that mends fewer than this is taken to be for
/// another sort, and keeps its cost.
constexpr unsigned leastMended = 5;
/// Of the Gaussian prior around a present cost.
constexpr double costVariance = 0.25;
constexpr int costIterations = 200;

/// How likely each way to mend one puzzle makes its answer.
struct Mending {
  double byPrior = 0;
  std::map<size_t, double> byPattern; ///< For each that applies, given that it is chosen.
};

Mending observe(Project &project, const Puzzle &puzzle, const prior::Weights &weights,
                const edits::PatternSet &set) {
  prior::Prior prior(*project.model, puzzle.site, {&weights});
  const prior::Derivation derivation = asWritten(prior, puzzle);
  Mending mending;
  std::vector<float> scores;
  float right = -HUGE_VALF;
  for (const auto &place : prior::findEditPlaces(prior, *prior.adopt(puzzle.site.body), false)) {
    scores.push_back(place.score);
    if (place.kind == puzzle.edit->kind && place.path == puzzle.edit->path &&
        place.other == puzzle.edit->other)
      right = place.score;
  }
  mending.byPrior = std::exp(double(right - prior::logSumExp(scores) - derivation.cost));
  for (const edits::Rewrite &rewrite : edits::findRewrites(prior, puzzle.site.body, set)) {
    const bool mends = rewrite.tree->hash == puzzle.answer->hash ||
                       (derivation.written && rewrite.tree->hash == derivation.written->hash);
    mending.byPattern[rewrite.pattern - set.patterns.data()] +=
        mends ? std::exp(rewrite.pattern->cost - rewrite.cost) : 0;
  }
  return mending;
}

/// One step of Newton's method for each cost by itself.
void improve(std::vector<double> &costs, const std::vector<Mending> &mendings,
             const edits::PatternSet &set, const std::vector<unsigned> &mended) {
  std::vector<double> expected(costs.size()), credited(costs.size());
  for (const Mending &mending : mendings) {
    double all = 1, right = mending.byPrior;
    for (const auto &[pattern, share] : mending.byPattern) {
      all += std::exp(-costs[pattern]);
      right += std::exp(-costs[pattern]) * share;
    }
    for (const auto &[pattern, share] : mending.byPattern) {
      expected[pattern] += std::exp(-costs[pattern]) / all;
      credited[pattern] += share > 0 ? std::exp(-costs[pattern]) * share / right : 0;
    }
  }
  for (size_t i = 0; i < costs.size(); ++i)
    if (mended[i] >= leastMended)
      costs[i] += (expected[i] - credited[i] - (costs[i] - set.patterns[i].cost) / costVariance) /
                  (std::max(expected[i], credited[i]) + 1 / costVariance);
}

} // namespace

std::string refitPatterns(Job &job, std::vector<Project> &projects, const prior::Weights &weights,
                          std::string text, size_t actionsPerProject) {
  const edits::PatternSet set = edits::PatternSet::parse(text);
  std::vector<std::vector<Mending>> found(projects.size());
  job.forEach(projects.size(), [&](size_t i) {
    Random random(i);
    for (const int action : sampleActions(projects[i], actionsPerProject, random))
      for (const Mode mode : {Mode::Slip, Mode::Lost, Mode::Other}) {
        job.checkAlive();
        if (const std::optional<Puzzle> puzzle = makePuzzle(projects[i], action, mode, random))
          found[i].push_back(observe(projects[i], *puzzle, weights, set));
      }
  });
  std::vector<Mending> mendings;
  for (const std::vector<Mending> &some : found)
    llvm::append_range(mendings, some);
  std::vector<unsigned> applied(set.patterns.size()), mended(set.patterns.size());
  for (const Mending &mending : mendings)
    for (const auto &[pattern, share] : mending.byPattern) {
      ++applied[pattern];
      mended[pattern] += share > 0;
    }
  std::vector<double> costs;
  costs.reserve(set.patterns.size());
  for (const edits::Pattern &pattern : set.patterns)
    costs.push_back(pattern.cost);
  for (int iteration = 0; iteration < costIterations; ++iteration)
    improve(costs, mendings, set, mended);
  for (size_t i = costs.size(); i-- > 0;) {
    const edits::Pattern &pattern = set.patterns[i];
    text.replace(pattern.costRange.begin, pattern.costRange.size(),
                 llvm::formatv("{0:F2}", std::max(costs[i], 0.0)).str());
    job.log.info(llvm::formatv("{0} applies to {1} of {2} puzzles and mends {3}: {4:F2} to {5:F2}",
                               pattern.name, std::to_string(applied[i]),
                               std::to_string(mendings.size()), std::to_string(mended[i]),
                               pattern.cost, costs[i])
                     .str());
  }
  return text;
}

} // namespace yf::rank
