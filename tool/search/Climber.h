// Changes the terms whose output came closest, one part at a time. With several holes it learns,
// from how each change moves the output, which hole is to blame for the first wrong place.
#pragma once

#include "search/TermProposer.h"

namespace yf {

/// A proposal for each hole of a group.
using Choice = Proposals;
unsigned rankOf(const Choice &choice);

/// What a choice did on the examples, up to the first that it failed.
struct Showing {
  size_t passedCount = 0;
  unsigned distance = 0;
  std::string printed;
  std::string expected;
  bool crashed = false;
};

class Climber {
public:
  /// Where a choice came from.
  struct Origin {
    size_t foothold;
    size_t hole;
  };
  struct Move {
    Choice choice;
    std::optional<Origin> origin;
  };

  explicit Climber(std::deque<TermProposer> &proposers) : proposers(proposers) {}

  void record(const Move &move, Showing showing);
  /// The most promising change; it may have been tried on another way.
  std::optional<Move> next();

private:
  struct Changes {
    std::optional<Proposals> list;
    size_t tried = 0;
    unsigned innocence = 0;

    bool isSpent() const { return list && tried >= list->size(); }
  };
  struct Foothold {
    Choice choice;
    Showing showing;
    size_t parting = 0; ///< Where its output first goes wrong.
    std::vector<Changes> changes;
    size_t tried = 0;
  };
  std::tuple<int, size_t> appeal(const Foothold &foothold) const;
  Proposals listChanges(const Foothold &foothold, size_t hole);

  std::deque<TermProposer> &proposers;
  std::map<size_t, Foothold> footholds;
  size_t recorded = 0;
};

} // namespace yf
