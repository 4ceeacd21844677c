// How several fronts take turns, and have their moves tried side by side.
#pragma once

#include "search/Front.h"

namespace yf::search {

/// Moves that are tried side by side. It is fixed, so that results do not depend on the cores.
constexpr size_t movesAtOnce = 8;

using Fronts = std::vector<Front *>;
template <class Item> using ByFront = std::vector<std::pair<Front *, Item>>;
/// The highest priority that a front's move may have.
using Ceiling = std::function<float(const Front &)>;
inline float noCeiling(const Front &) { return HUGE_VALF; }

/// The best move of any front. None also if `mustStop`, which is asked after each step of listing.
std::optional<std::pair<Front *, Move>> takeBest(const Fronts &fronts, const Ceiling &ceiling,
                                                 const std::function<bool()> &mustStop);
/// Gives the attempts that had no gaps.
ByFront<Attempt> tryMoves(Job &job, ByFront<Move> moves);
size_t countTried(const Fronts &fronts);

} // namespace yf::search
