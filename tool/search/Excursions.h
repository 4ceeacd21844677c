// The way out of a state that no single move improves.
//
// Unlikely code in one hole may only be making up for wrong code in another. So an excursion gives
// that hole likelier or former code, whatever it breaks, and lets the other holes descend from
// there for a while. What it arrives at is one move for the descent that it set out from.
#pragma once

#include "search/Descent.h"

namespace yf::search {

class Excursions {
public:
  Excursions(SearchTools &tools, Descent &home) : tools(tools), home(home) {}

  /// Makes the most promising one that it has not made, unless no hole's code is less likely than
  /// it could be by `leastRegret` nats. Returns whether it has made one.
  bool makeNext(float leastRegret);

  /// With other candidates compiled, the same start may lead further.
  void allowRepeats() { recent.clear(); }

  size_t tried = 0; ///< In moves.

private:
  std::optional<Change> chooseStart(float leastRegret);

  SearchTools &tools;
  Descent &home;
  std::set<uint64_t> recent;
  std::map<uint64_t, unsigned> made; ///< How often, by start.
};

} // namespace yf::search
