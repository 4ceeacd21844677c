// Lists the candidates for a site, likeliest first.
//
// A queue holds drafts, each with the next option that has not been tried on it, by the cost of the
// draft with that option. Taking the cheapest entry makes a new draft, and queues both that draft's
// first option and the old draft's next. A finished tree waits its turn with the added cost
// of its review. Costs only grow, so trees come out in their order.
#pragma once

#include "edits/Pattern.h"
#include "prior/Edits.h"

#include <queue>
#include <unordered_set>

namespace yf::edits {

class Enumerator {
public:
  explicit Enumerator(prior::Prior &prior, const PatternSet &patterns = PatternSet::stock());

  /// Each adds candidates, which then come in turn with the others.
  /// Returns the candidates that are copies of whole siblings.
  std::vector<prior::Candidate> addFill();
  /// Single edits of one tree at the site's path. Returns the odds that it needs one, as a
  /// logarithm. What is surprising in a near miss is less suspect, as it has brought it near.
  float addEditsOf(const TreePtr &tree, bool isNearMiss);
  void addEdit(const prior::Precedent &body, const prior::EditPlace &place, float cost);

  /// The next, unless it costs more than this. Each tree comes once, and none with a new flaw.
  std::optional<prior::Candidate> next(float maxCost = HUGE_VALF);
  /// No later candidate costs less. Infinite once there are none.
  float leastCost() const;

  /// How many more decisions it may make. This bounds its time and memory.
  size_t workLeft = 250'000;

private:
  struct Start {
    std::optional<prior::Task> task;
    const prior::Precedent *body = nullptr;
    prior::EditPlace place;
    unsigned flaws = 0; ///< That the code has before the edit.
    TreePtr edited;     ///< The whole action, for an edit that needs no decision.
  };
  struct Node {
    prior::Draft draft;
    mutable std::shared_ptr<const prior::Menu> menu; ///< Abridged until the rest is needed.
    float cost;

    const std::vector<prior::Option> &options(bool isShared) const {
      return isShared ? *menu->shared : menu->own;
    }
  };
  struct Entry {
    float cost = 0;
    uint32_t order = 0;
    uint32_t start = 0;
    uint16_t index = 0;
    bool isShared = false;
    std::shared_ptr<const Node> node; ///< Null for a start that has not begun.
    bool operator<(const Entry &other) const {
      return cost != other.cost ? cost > other.cost : order > other.order;
    }
  };

  void addStart(Start start, float cost);
  void addRewrites(const TreePtr &tree, unsigned flaws, float cost);
  void push(Entry entry);
  void dropDrafts();
  /// Gives the whole action if the entry completes it.
  TreePtr advance(const Entry &entry);

  prior::Prior &prior;
  const PatternSet &patterns;
  std::deque<Start> starts;
  std::priority_queue<Entry> queue;
  std::multimap<float, prior::Candidate> reviewed; ///< Finished, and waiting for their turn.
  std::unordered_set<uint64_t> seen;
  uint32_t pushed = 0;
  float excused = 0; ///< Of the cost of each review.
};

} // namespace yf::edits
