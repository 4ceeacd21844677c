// The moves that the search for code makes from its start and from each base.
#include "search/CodeSearch.h"
#include "search/Evidence.h"
#include "search/Transfer.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// The share of a base's own cost that its moves inherit. An unlikely base is a likely accident.
constexpr float inheritedShare = 0.15F;
/// A candidate that has failed beside other terms is less likely to be right beside these.
constexpr float retryOffset = 1;
/// Holes of one group may hide one another's effect, so their first candidates are also combined.
constexpr size_t jointMoves = 48;
/// So are the first few that name one variable, among so many.
constexpr size_t sharingCandidates = 5, listedForSharing = 150;
/// How far the prior's surprise at an action may move it among the suspects, in nats.
constexpr float maxSurprise = 2;
constexpr float chiefSuspectDoubt = 1;
/// Two slips may show only together, so the first edits of the chief suspects are also paired.
constexpr size_t pairedSuspects = 3, pairedEdits = 8;
constexpr float pairOffset = 2;
/// Twin rules stand within so many rules of one another.
constexpr int twinDistance = 12;

} // namespace

/// Gives each hole a new prior, which knows what the runs have shown.
void CodeSearch::inform() {
  constexpr size_t casesTried = 12;
  judge::Cases failing;
  for (judge::Case *subject : llvm::ArrayRef<judge::Case *>(request.cases).take_front(casesTried))
    if (!judge.outcome(*subject, root->terms).passes())
      failing.push_back(subject);
  judge::Cases others = request.allCases;
  llvm::erase_if(others, [&](judge::Case *subject) {
    return request.suspects ? !judge.outcome(*subject, root->terms).passes()
                            : llvm::is_contained(request.cases, subject) ||
                                  judge.lacksTerm(*subject, root->terms);
  });
  evidence = gatherEvidence(judge, others, failing, root->terms);
  const std::vector<std::string> wrongLines = wrongLinesOf(*active[0]);
  if (request.suspects)
    for (const auto [hole, doubt] : request.suspects(root->terms, *active[0]))
      if (const Tree &action = *tools.context.sketch.holes[hole].present;
          doubt < chiefSuspectDoubt) {
        noteChangedVariables(action, *evidence);
        for (const Tree *text : textsInWrongLines(action, wrongLines))
          evidence->misprintedTexts.insert(text->form->label);
      }
  // How a run fails with a placeholder for a value is the placeholder's doing.
  if (!request.suspects && evidence->symptom != prior::Symptom::MissingOutput &&
      evidence->symptom != prior::Symptom::MissingError)
    evidence->symptom = prior::Symptom::Unknown;
  for (auto &entry : std::exchange(spaces, {}))
    retiredSpaces.push_back(std::move(entry.second));
  resume();
  for (const auto &[hole, stream] : freshStreams) {
    stream->list = &spaceOf(hole).fresh;
    stream->next = 0;
  }
}

void CodeSearch::addFreshStreams(const AttemptPtr &base) {
  for (const unsigned hole : request.holes) {
    MoveStream *&fresh = freshStreams[hole];
    if (!fresh) {
      fresh = &agenda.streams.emplace_back(MoveStream{base, hole});
      fresh->list = &spaceOf(hole).fresh;
      continue;
    }
    const bool hasOthers = llvm::any_of(request.holes, [&](unsigned other) {
      return other != hole && base->terms[other] != fresh->base->terms[other];
    });
    if (!hasOthers)
      continue;
    fresh->base = base;
    MoveStream &again = agenda.streams.emplace_back(*fresh);
    again.offset = retryOffset;
    again.end = std::exchange(again.next, 0);
    again.firstPostponed = SIZE_MAX;
  }
}

void CodeSearch::addJointMoves() {
  if (request.holes.size() < 2)
    return;
  const std::vector<unsigned> holes(request.holes.begin(), request.holes.end());
  const auto at = [&](size_t i, size_t index) { return spaceOf(holes[i]).fresh.at(index); };
  std::set<std::pair<float, std::vector<size_t>>> frontier = {
      {0, std::vector<size_t>(holes.size())}};
  std::set<std::vector<size_t>> queued;
  for (size_t count = 0; count < jointMoves && !frontier.empty(); ++count) {
    const auto [excess, indices] = frontier.extract(frontier.begin()).value();
    Move move{root, {}, 0, excess};
    for (size_t i = 0; i < holes.size(); ++i) {
      const prior::Candidate *candidate = at(i, indices[i]), *next = at(i, indices[i] + 1);
      if (candidate && countParts(*candidate->tree, Template::Kind::Computed) == 0)
        move.changes.push_back({holes[i], candidate->tree});
      std::vector<size_t> further = indices;
      if (++further[i]; next && queued.insert(further).second)
        frontier.emplace(excess + next->cost - candidate->cost, further);
    }
    if (!move.changes.empty())
      agenda.add(std::move(move));
  }
}

/// What one hole stores in a variable may show only once another reads it there.
void CodeSearch::addSharingMoves() {
  std::map<uint64_t, std::map<unsigned, std::vector<const prior::Candidate *>>> byVariable;
  for (const unsigned hole : request.holes.size() > 1 ? request.holes : judge::HoleSet()) {
    HoleSpace &space = spaceOf(hole);
    const auto isIdle = [&](const Template *form) {
      return space.prior.siblings.isIdleVariable(*form);
    };
    if (llvm::none_of(tools.code.catalog.store.all(), isIdle))
      continue;
    for (size_t index = 0; index < listedForSharing && space.fresh.at(index); ++index) {
      const prior::Candidate *candidate = space.fresh.at(index);
      if (isComplete(*candidate->tree))
        forEachPart(*candidate->tree, [&](const Tree &part) {
          if (isIdle(part.form.get()))
            if (auto &own = byVariable[part.form->label][hole]; own.size() < sharingCandidates)
              own.push_back(candidate);
        });
    }
  }
  for (const auto &users : llvm::make_second_range(byVariable))
    for (auto first = users.begin(); first != users.end(); ++first)
      for (auto second = std::next(first); second != users.end(); ++second)
        for (const prior::Candidate *one : first->second)
          for (const prior::Candidate *other : second->second)
            agenda.add({root,
                        {{first->first, one->tree}, {second->first, other->tree}},
                        0,
                        (one->cost + other->cost) / 2});
}

void CodeSearch::addPairedEdits(const std::vector<Suspect> &suspects) {
  std::vector<Move> earlier;
  size_t count = 0;
  for (const auto [hole, doubt] : suspects) {
    if (doubt >= chiefSuspectDoubt || ++count > pairedSuspects)
      break;
    CandidateList &edits = spaceOf(hole).editsOf(tools.context.sketch.holes[hole].present);
    const size_t others = earlier.size();
    for (size_t index = 0; index < pairedEdits && edits.at(index); ++index) {
      const prior::Candidate &edit = *edits.at(index);
      if (!isComplete(*edit.tree))
        continue;
      for (size_t other = 0; other < others; ++other) {
        Move pair = earlier[other];
        pair.changes.push_back({hole, edit.tree});
        pair.priority = pair.cost += doubt + edit.cost + pairOffset;
        agenda.add(std::move(pair));
      }
      earlier.push_back({root, {{hole, edit.tree}}, doubt + edit.cost});
    }
  }
}

void CodeSearch::addEditStream(const AttemptPtr &base, unsigned hole) {
  const TreePtr tree = base->trees[hole] ? base->trees[hole] : run::treeOf(base->terms[hole]);
  if (countParts(*tree, Template::Kind::Computed) > 0)
    return;
  const auto open = [this, hole, tree](MoveStream &) -> CandidateList & {
    return spaceOf(hole).editsOf(tree);
  };
  agenda.streams.push_back({base, hole, open, inheritedShare * base->cost, base->cost});
}

void CodeSearch::addTransfers(const AttemptPtr &base, unsigned hole, float doubt) {
  const std::vector<Hole> &holes = tools.context.sketch.holes;
  for (unsigned edited = 0; edited < base->trees.size(); ++edited) {
    if (!base->trees[edited] || holes[hole].present->children.empty() ||
        std::abs(int(edited) - int(hole)) > twinDistance)
      continue;
    if (const TreePtr tree = transferEdit(holes[edited].present, base->trees[edited],
                                          components::siteOf(tools.code.catalog, holes[hole])))
      agenda.add({base, {{hole, tree}}, base->cost + retryOffset, doubt + retryOffset});
  }
}

void CodeSearch::addSuspectStreams(const AttemptPtr &base, const std::vector<Suspect> &suspects) {
  for (const auto [hole, doubt] : suspects) {
    if (base->terms[hole])
      continue;
    const auto open = [this, hole = hole](MoveStream &stream) -> CandidateList & {
      CandidateList &edits = spaceOf(hole).editsOf(tools.context.sketch.holes[hole].present);
      const float surprise = std::clamp(edits.oddsOfFault, -maxSurprise, maxSurprise);
      stream.offset += maxSurprise - surprise;
      stream.baseCost += maxSurprise - surprise;
      return edits;
    };
    // A second fault in another rule is rarer than a second slip in the same action.
    const float offset = doubt + (base == root ? 0 : retryOffset + inheritedShare * base->cost);
    agenda.streams.push_back({base, hole, open, offset, base->cost + doubt});
  }
}

void CodeSearch::addStreams(const AttemptPtr &base) {
  for (unsigned hole = 0; hole < base->trees.size(); ++hole)
    if (base->trees[hole]) {
      program.keep({hole, run::treeOf(base->terms[hole])});
      addEditStream(base, hole);
    }
  const bool isClosest = base.get() == &closest();
  if (isClosest)
    describeClosest();
  if (isClosest && !request.suspects)
    addFreshStreams(base);
  if (!request.suspects || base->spoils || (!isClosest && base->passed == 0))
    return;
  const std::vector<Suspect> suspects = request.suspects(base->terms, *active[base->passed]);
  for (const auto [hole, doubt] : suspects)
    if (!base->terms[hole])
      addTransfers(base, hole, doubt);
  if (isClosest)
    addSuspectStreams(base, suspects);
}

} // namespace yf::search
