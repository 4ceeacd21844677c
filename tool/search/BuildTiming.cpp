#include "search/BuildTiming.h"

#include <algorithm>
#include <cmath>

namespace yf::search {
namespace {

/// So many moves take about as long as a small build.
constexpr float movesPerBuild = 240;
/// Each build serves more candidates than the last, and so the wait for the next doubles.
constexpr size_t mostDoublings = 6;
/// What it takes to list a move, as a share of what it takes to try one.
constexpr float listingEffort = 0.125F;
/// Where candidates lie far apart, so much listing takes as long as to try a move.
constexpr float workOfMove = 20'000;
/// An urgent move, such as text that has been read off an output, is so likely to
/// pass that it is worth this many others.
constexpr float worthOfUrgent = 15;

} // namespace

BuildTiming::BuildTiming(size_t builds, size_t slowness)
    : buildEffort(
          movesPerBuild *
          float(std::max(slowness, size_t(1) << std::min(builds - (builds > 0), mostDoublings)))) {}

void BuildTiming::notePostponed(bool isUrgent, float chance) {
  effort += listingEffort;
  ++postponed;
  urgency = std::max(urgency, isUrgent ? worthOfUrgent : 1);
  postponedChance += chance;
}

void BuildTiming::noteTried(float priority) {
  effort += urgency;
  outweighs = postponedChance > buildEffort * std::exp(-priority);
}

void BuildTiming::noteListing(size_t work) {
  effort += std::min(urgency, 1.0F) * float(work) / workOfMove;
}

void BuildTiming::noteRuns(size_t runs) { effort += urgency * float(runs); }

} // namespace yf::search
