// The front for a repair: edits of the present actions, as far as each is suspect.
#pragma once

#include "search/Front.h"

namespace yf::search {

struct Suspect {
  unsigned hole = 0;
  float doubt = 0; ///< How much less likely it is to be at fault than the first, in nats.
};

struct RepairTerms {
  /// The actions that may make these terms fail this case.
  std::function<std::vector<Suspect>(const Completion &, judge::Case &)> suspects;
  std::function<bool(unsigned hole, const Tree &)> allows = [](unsigned, const Tree &) {
    return true;
  };
  /// Whether terms that meet every example are an answer.
  std::function<bool(const Completion &)> accepts;
};

class RepairFront : public Front {
public:
  RepairFront(SearchTools &tools, const Completion &held, const judge::Cases &allCases,
              RepairTerms given)
      : Front(tools, held, allCases, true), given(std::move(given)) {}

  HoleSpace &spaceOf(unsigned hole) override;
  float costOf(const Attempt &attempt) override;

private:
  void begin() override;
  void extend(const AttemptPtr &base) override;
  bool admits(Move &move) override;
  bool accepts(const Attempt &attempt) override;
  bool appraise(Attempt &attempt) override;

  void gatherSymptoms(const std::vector<Suspect> &suspects);
  std::shared_ptr<CandidateList> editsOfPresent(unsigned hole);
  void addPairedEdits(const std::vector<Suspect> &suspects);
  void addSuspectStreams(const AttemptPtr &base, const std::vector<Suspect> &suspects);
  void addTransfers(const AttemptPtr &base, const Suspect &suspect);
  bool passedBefore(judge::Case *subject) { return judge.outcome(*subject, held).passes(); }
  bool spoilsPassingCase(const Attempt &attempt);

  const RepairTerms given;
  prior::Evidence evidence;
  std::map<unsigned, std::shared_ptr<HoleSpace>> spaces;
  std::map<unsigned, std::shared_ptr<CandidateList>> presentEdits;
};

} // namespace yf::search
