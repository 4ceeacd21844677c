// The front that changes several holes at once.
//
// One wrong action can hide another, or make up for it, and then no change to a single hole brings
// an example closer. So the first candidates of the holes in doubt are also combined, likeliest
// first. Among like rules those follow one sibling, so that a family is tried as a whole.
#pragma once

#include "search/FillFront.h"

namespace yf::search {

class JointFront : public Front {
public:
  struct Member {
    FillFront *front = nullptr;
    float doubt = 0; ///< How unlikely its present code is to be wrong, in nats.
  };

  JointFront(SearchTools &tools, const Completion &held, const judge::Cases &allCases)
      : Front(tools, held, allCases, false) {
    hasOtherFaults = true;
  }

  HoleSpace &spaceOf(unsigned hole) override;
  float costOf(const Attempt &) override { return 0; }

  std::vector<Member> members;

private:
  /// By member, an index into its options. The first option is the present code.
  using Choice = std::vector<uint8_t>;
  struct Option {
    TreePtr tree;
    float excess = 0; ///< Over the cost of the hole's likeliest code.
  };

  void begin() override;
  bool admits(Move &move) override;
  bool accepts(const Attempt &) override { return false; }
  bool appraise(Attempt &) override { return false; }
  void addNextCombination();
  void addSharingMoves();
  void addExchanges();

  std::vector<std::vector<Option>> options; ///< By member.
  std::set<std::pair<float, Choice>> frontier;

  size_t combinations = 0;
  uint64_t lastCombination = 0; ///< The key of its move.
};

} // namespace yf::search
