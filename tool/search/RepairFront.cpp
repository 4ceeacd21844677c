#include "search/RepairFront.h"

#include "search/Evidence.h"
#include "search/Transfer.h"

namespace yf::search {
namespace {

/// How far the prior's surprise at an action may move it among the suspects, in nats.
constexpr float maxSurprise = 2;
constexpr float chiefSuspectDoubt = 1;
/// Two slips may show only together, so the first edits of the chief suspects are also paired.
constexpr size_t pairedSuspects = 3, pairedEdits = 8;
constexpr float pairOffset = 2;
/// Twin rules stand within so many rules of one another.
constexpr int twinDistance = 12;

/// Most faults take one edit, so two that do the work of one are a detour.
constexpr float costOfFurtherEdit = 2.5F;

} // namespace

HoleSpace &RepairFront::spaceOf(unsigned hole) {
  std::shared_ptr<HoleSpace> &space = spaces[hole];
  if (!space)
    space = tools.code.informed(hole, evidence);
  return *space;
}

std::shared_ptr<CandidateList> RepairFront::editsOfPresent(unsigned hole) {
  return presentEdits[hole] = spaceOf(hole).editsOf(tools.context.sketch.holes[hole].present);
}

void RepairFront::begin() {
  // An example that passes already says nothing, and one that expects only an error says little.
  // One that hangs would most likely do so with each wrong edit too.
  judge.sortMostTellingFirst(cases);
  const auto weakness = [&](judge::Case *subject) {
    return std::tuple(passedBefore(subject), expectsOnlyError(subject->example),
                      subject->traced.process.end == ProcessResult::End::TimedOut);
  };
  llvm::stable_sort(cases, [&](auto *a, auto *b) { return weakness(a) < weakness(b); });
  setRoot({});
  noteDissent(*root, 0);
  const std::vector<Suspect> suspects = given.suspects(held, *active[0]);
  gatherSymptoms(suspects);
  addPairedEdits(suspects);
  addSuspectStreams(root, suspects);
}

void RepairFront::gatherSymptoms(const std::vector<Suspect> &suspects) {
  judge::Cases passing, failing;
  for (judge::Case *subject : cases)
    (passedBefore(subject) ? passing : failing).push_back(subject);
  evidence = gatherEvidence(judge, passing, failing, held);
  const std::vector<std::string> wrongLines = wrongLinesOf(*active[0]);
  for (const auto [hole, own] : suspects)
    if (const Tree &action = *tools.context.sketch.holes[hole].present; own < chiefSuspectDoubt) {
      noteChangedVariables(action, evidence);
      for (const Tree *text : textsInWrongLines(action, wrongLines))
        evidence.misprintedTexts.insert(text->form->label);
    }
}

void RepairFront::addPairedEdits(const std::vector<Suspect> &suspects) {
  std::vector<Move> earlier;
  size_t count = 0;
  for (const auto [hole, own] : suspects) {
    if (own >= chiefSuspectDoubt || ++count > pairedSuspects)
      break;
    CandidateList &edits = *editsOfPresent(hole);
    const size_t others = earlier.size();
    for (size_t index = 0; index < pairedEdits && edits.at(index); ++index) {
      const prior::Candidate &edit = *edits.at(index);
      if (!isComplete(*edit.tree))
        continue;
      for (size_t other = 0; other < others; ++other) {
        Move pair = earlier[other];
        pair.changes.push_back({hole, edit.tree});
        pair.priority = pair.cost += own + edit.cost + pairOffset;
        agenda.add(std::move(pair));
      }
      earlier.push_back({root, {{hole, edit.tree}}, own + edit.cost});
    }
  }
}

void RepairFront::addSuspectStreams(const AttemptPtr &base, const std::vector<Suspect> &suspects) {
  for (const auto [hole, own] : suspects) {
    if (base->treeAt(hole))
      continue;
    const auto open = [this](MoveStream &stream) {
      std::shared_ptr<CandidateList> edits = editsOfPresent(stream.hole);
      const float surprise = std::clamp(edits->oddsOfFault, -maxSurprise, maxSurprise);
      stream.offset += maxSurprise - surprise;
      stream.baseCost += maxSurprise - surprise;
      return edits;
    };
    // A second fault in another rule is rarer than a second slip in the same action.
    const float offset = own + (base == root ? 0 : retryOffset + inheritedShare * base->cost);
    agenda.streams.push_back({base, hole, open, offset, base->cost + own});
  }
}

void RepairFront::addTransfers(const AttemptPtr &base, const Suspect &suspect) {
  const std::vector<Hole> &holes = tools.context.sketch.holes;
  const Hole &twin = holes[suspect.hole];
  for (const Change &edit : base->changes) {
    if (twin.present->children.empty() ||
        std::abs(int(edit.hole) - int(suspect.hole)) > twinDistance)
      continue;
    if (const TreePtr tree = transferEdit(holes[edit.hole].present, edit.tree,
                                          components::siteOf(tools.code.catalog, twin)))
      agenda.add({base,
                  {{suspect.hole, tree}},
                  base->cost + retryOffset,
                  suspect.doubt + retryOffset,
                  0,
                  true});
  }
}

void RepairFront::extend(const AttemptPtr &base) {
  // Moves in other actions run beside this code.
  for (const Change &change : base->changes)
    tools.context.program.keep({change.hole, run::treeOf(change.term)});
  addEditStreams(base);
  // An edit that helps shows where the fault is, even if it is the wrong edit.
  for (MoveStream &stream : agenda.streams)
    if (stream.base == root && base->treeAt(stream.hole))
      stream.offset = std::min(stream.offset, inheritedShare * base->cost);
  const bool isClosest = base.get() == &closest();
  if (base->spoils || (!isClosest && base->passed == 0))
    return;
  const std::vector<Suspect> suspects = given.suspects(termsOf(*base), *caseFailedBy(*base));
  for (const Suspect &suspect : suspects)
    if (!base->treeAt(suspect.hole))
      addTransfers(base, suspect);
  if (isClosest)
    addSuspectStreams(base, suspects);
}

bool RepairFront::admits(Move &move) {
  return llvm::all_of(move.changes, [&](const run::Version &change) {
    return given.allows(change.hole, *change.tree);
  });
}

bool RepairFront::spoilsPassingCase(const Attempt &attempt) {
  constexpr size_t casesTried = 4;
  judge::HoleSet edited;
  for (const Change &change : attempt.changes)
    edited.insert(change.hole);
  size_t count = 0;
  for (judge::Case *subject : cases)
    if (count < casesTried && subject->reachesAnyOf(edited) && passedBefore(subject)) {
      ++count;
      if (!judge.outcome(*subject, termsOf(attempt)).passes())
        return true;
    }
  return false;
}

bool RepairFront::appraise(Attempt &attempt) {
  attempt.spoils = passedBefore(caseFailedBy(attempt));
  if (!nearMisses.mayKeep(attempt))
    return false;
  attempt.spoils = attempt.spoils || spoilsPassingCase(attempt);
  // One that mends no example is then surely an accident.
  return !attempt.spoils || attempt.passed > 0;
}

/// An edit may have come along with the one that mends the fault. The rest is then the answer.
bool RepairFront::accepts(const Attempt &attempt) {
  for (size_t index = 0; attempt.changes.size() > 1 && index < attempt.changes.size(); ++index) {
    Attempt fewer = attempt;
    fewer.changes.erase(fewer.changes.begin() + index);
    if (!judge.refute(cases, termsOf(fewer)).subject) {
      --fewer.edits;
      settle(fewer);
      return false;
    }
  }
  return given.accepts(termsOf(attempt));
}

float RepairFront::costOf(const Attempt &attempt) {
  float cost = attempt.cost + costOfFurtherEdit * float(attempt.edits - 1);
  for (const Change &change : attempt.changes)
    cost += costBeyondPrior(change);
  return cost;
}

} // namespace yf::search
