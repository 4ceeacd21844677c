// The front for one hole: the candidates that the prior writes from nothing, and edits of those
// that come close.
#pragma once

#include "search/Front.h"

namespace yf::search {

class FillFront : public Front {
public:
  /// Unless it `isAlone`, other holes are being searched too, and it starts from its first case.
  FillFront(SearchTools &tools, const Completion &held, unsigned hole, const judge::Cases &allCases,
            bool isAlone);

  /// With what another front for the hole has learnt, beside other code.
  FillFront(const FillFront &model, const Completion &held);

  void inform() override;
  HoleSpace &spaceOf(unsigned) override { return *space; }
  float costOf(const Attempt &attempt) override;
  /// Notes that the code has made an output worse, so that it comes later if it is tried again.
  void noteSetback(const Tree &tree) { ++setbacks[tree.hash]; }

  /// Whether the held code is too suspect to be a model for other holes, or a part of a partial
  /// result.
  bool isSuspect();
  /// The search now holds this for the hole. What it held before is tried again at each restart.
  void hold(const Change &code);

  const unsigned hole;
  Change start; ///< What the search holds for the hole, which is the first thing to edit.
  std::shared_ptr<HoleSpace> space;
  Trees formerCode; ///< The latest last.
  /// Code that helped its own example and was refused for others, by how much it helped.
  std::multimap<float, TreePtr, std::greater<>> refusedGains;
  judge::Cases failing; ///< If it competes, those that reach its hole and are still wrong.
  const judge::Case *informedBy = nullptr; ///< Its first case, when its prior was made.
  bool competes = false;                   ///< Its moves are ranked against those of other holes.

private:
  void begin() override;
  bool admits(Move &move) override;
  bool appraise(Attempt &attempt) override;
  void putTellingCaseFirst();
  void followList();
  void addFormulas();

  MoveStream *fresh = nullptr;
  std::shared_ptr<HoleSpace> firstSpace; ///< From before any other hole had code.

  std::unordered_map<uint64_t, unsigned> setbacks;
  std::unordered_map<uint64_t, float> priorCosts; ///< By tree.
};

} // namespace yf::search
