// Which attempts the search for code goes on from, and with which moves.
#include "search/CodeSearch.h"
#include "search/Evidence.h"
#include "search/Transfer.h"

#include <llvm/ADT/STLExtras.h>

#include <numeric>

namespace yf::search {
namespace {

/// Unlikely code may come close by accident. So beside the closest attempts, the closest and the
/// likeliest of each of the likeliest niches are kept.
constexpr size_t closestBases = 6, nichesKept = 3;
/// Attempts that fail alike may differ in what one more edit makes of them. So a few such ties are
/// kept, if they are about as likely.
constexpr size_t maxTies = 6;
constexpr float tieMargin = 1;
/// The closest base gets about as many moves as the start does, and the n-th 1/n^2 of those.
float doubtAtRank(size_t rank) { return 2 * std::log(float(rank + 1)); }
/// The share of a base's own cost that its moves inherit. An unlikely base is a likely accident.
constexpr float inheritedShare = 0.15F;
/// Of two bases that come as close, the smaller has fewer edits to go through.
constexpr float costOfBaseNode = 0.5F;
/// A candidate that has failed beside other terms is less likely to be right beside these.
constexpr float retryOffset = 1;
/// Holes of one group may hide one another's effect, so their first candidates are also combined.
constexpr size_t jointMoves = 48;
/// How far the prior's surprise at an action may move it among the suspects, in nats.
constexpr float maxSurprise = 2;
constexpr float chiefSuspectDoubt = 1;
/// Two slips may show only together, so the first edits of the chief suspects are also paired.
constexpr size_t pairedSuspects = 3, pairedEdits = 8;
constexpr float pairOffset = 2;
/// A new string that holds a number of the input most likely stands in for a value.
constexpr float costOfEcho = 8;
/// Twin rules stand within so many rules of one another.
constexpr int twinDistance = 12;

/// In new nodes.
size_t sizeOf(const Attempt &attempt) {
  size_t size = 0;
  for (const TreePtr &tree : attempt.trees)
    if (tree)
      forEachPart(*tree, [&](const Tree &part) { size += !part.origin; });
  return size;
}

float burden(const Attempt &attempt) {
  return attempt.cost + costOfBaseNode * float(sizeOf(attempt));
}

/// The same for attempts that change the same holes, and call the same functions for their effects.
uint64_t nicheOf(const Attempt &attempt) {
  std::set<uint64_t> marks;
  for (unsigned hole = 0; hole < attempt.trees.size(); ++hole)
    if (const TreePtr &tree = attempt.trees[hole]) {
      marks.insert(hole);
      forEachPart(*tree, [&](const Tree &part) {
        for (const TreePtr &statement : part.children)
          if (part.kind() == Template::Kind::Block && statement->kind() == Template::Kind::Call)
            marks.insert(statement->form->label);
      });
    }
  return std::accumulate(marks.begin(), marks.end(), uint64_t(0), mixHash);
}

/// `bases` are closest first. Those that are not worth keeping get no rank.
std::map<AttemptPtr, size_t> rankBases(const std::vector<AttemptPtr> &bases,
                                       const std::map<uint64_t, float> &nicheCosts) {
  std::map<AttemptPtr, size_t> ranks;
  std::map<std::pair<float, uint64_t>, std::vector<AttemptPtr>> niches;
  for (size_t rank = 0; rank < bases.size(); ++rank) {
    if (rank < closestBases)
      ranks[bases[rank]] = rank;
    const uint64_t niche = nicheOf(*bases[rank]);
    niches[{nicheCosts.at(niche), niche}].push_back(bases[rank]);
  }
  const auto promote = [&](const AttemptPtr &base, size_t rank) {
    size_t &own = ranks.try_emplace(base, rank).first->second;
    own = std::min(own, rank);
  };
  size_t rank = 0;
  for (auto niche = niches.begin(); niche != niches.end() && ++rank <= nichesKept; ++niche) {
    const std::vector<AttemptPtr> &members = niche->second;
    for (size_t i = 0; i < std::min(members.size(), maxTies); ++i)
      if (rank + i <= nichesKept || (rank == 1 && !members[0]->isCloserThan(*members[i])))
        promote(members[i], std::min(rank + i, nichesKept));
    promote(*std::min_element(members.begin(), members.end(),
                              [](auto &a, auto &b) { return a->cost < b->cost; }),
            rank + 1);
  }
  return ranks;
}

bool wouldBeRanked(std::vector<AttemptPtr> bases, const Attempt &attempt,
                   const std::map<uint64_t, float> &nicheCosts) {
  const AttemptPtr added = std::make_shared<const Attempt>(attempt);
  bases.insert(llvm::find_if(bases, [&](auto &base) { return !base->isCloserThan(attempt); }),
               added);
  return rankBases(bases, nicheCosts).count(added) != 0;
}

} // namespace

/// Once the first candidates have failed, what the runs have shown is worth a new prior.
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
  if (request.suspects)
    for (const auto [hole, doubt] : request.suspects(root->terms, *active[0]))
      if (const Tree &action = *tools.context.sketch.holes[hole].present;
          doubt < chiefSuspectDoubt) {
        noteChangedVariables(action, *evidence);
        for (const Tree *text : textsInWrongLines(action, wrongLinesOf(*active[0])))
          evidence->misprintedTexts.insert(text->form->label);
      }
  // How a run fails with a placeholder for a value is the placeholder's doing.
  if (!request.suspects && evidence->symptom != prior::Symptom::MissingOutput &&
      evidence->symptom != prior::Symptom::MissingError)
    evidence->symptom = prior::Symptom::Unknown;
  for (auto &entry : std::exchange(spaces, {}))
    retiredSpaces.push_back(std::move(entry.second));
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

void CodeSearch::addPairedEdits() {
  std::vector<Move> earlier;
  size_t count = 0;
  for (const auto [hole, doubt] : request.suspects(root->terms, *active[0])) {
    if (doubt >= chiefSuspectDoubt || ++count > pairedSuspects)
      break;
    CandidateList &edits = spaceOf(hole).editsOf(tools.context.sketch.holes[hole].present);
    const size_t others = earlier.size();
    for (size_t index = 0; index < pairedEdits && edits.at(index); ++index) {
      const prior::Candidate &edit = *edits.at(index);
      if (countParts(*edit.tree, Template::Kind::Computed) +
              countParts(*edit.tree, Template::Kind::OpenText) >
          0)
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
  const TreePtr tree = base->trees[hole] ? base->trees[hole] : program::treeOf(base->terms[hole]);
  if (countParts(*tree, Template::Kind::Computed) > 0)
    return;
  const auto open = [this, hole, tree](float &) -> CandidateList & {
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

void CodeSearch::addSuspectStreams(const AttemptPtr &base) {
  for (const auto [hole, doubt] : request.suspects(base->terms, *active[base->passed])) {
    if (base->terms[hole])
      continue;
    const auto open = [this, hole = hole](float &offset) -> CandidateList & {
      CandidateList &edits = spaceOf(hole).editsOf(tools.context.sketch.holes[hole].present);
      offset += maxSurprise - std::clamp(edits.oddsOfFault, -maxSurprise, maxSurprise);
      return edits;
    };
    // A second fault in another rule is rarer than a second slip in the same action.
    const float offset =
        doubt - maxSurprise + (base == root ? 0 : retryOffset + inheritedShare * base->cost);
    agenda.streams.push_back({base, hole, open, offset, base->cost + doubt});
  }
}

/// For a fill, the prior's own word; for a repair, the cost of the edits.
float CodeSearch::costOf(const Attempt &attempt) {
  float cost = request.suspects ? attempt.cost : 0;
  for (const TreePtr &tree : attempt.trees)
    if (tree && repeatsNumberOf(active[0]->example.input.text, *tree))
      cost += costOfEcho;
  for (const unsigned hole : request.holes)
    if (attempt.trees[hole])
      cost += spaceOf(hole).derive(attempt.trees[hole]).cost + costOfNewTexts(*attempt.trees[hole]);
  return cost;
}

void CodeSearch::describeClosest() {
  const judge::Case &failed = *closestFailure();
  closestMismatch = describeMismatch(failed.example, judge.run(failed, closest().terms).process);
}

/// An edit that only brings one output closer is an accident if it spoils what worked.
bool CodeSearch::spoilsPassingCase(const Attempt &attempt) {
  constexpr size_t casesTried = 4;
  judge::HoleSet edited;
  for (unsigned hole = 0; hole < attempt.trees.size(); ++hole)
    if (attempt.trees[hole])
      edited.insert(hole);
  size_t count = 0;
  for (judge::Case *subject : request.cases)
    if (count < casesTried && subject->reachesAnyOf(edited) &&
        judge.outcome(*subject, root->terms).passes()) {
      ++count;
      if (!judge.outcome(*subject, attempt.terms).passes())
        return true;
    }
  return false;
}

void CodeSearch::consider(Attempt attempt) {
  if (!attempt.isCloserThan(*root))
    return;
  float &nicheCost = nicheCosts.try_emplace(nicheOf(attempt), attempt.cost).first->second;
  nicheCost = std::min(nicheCost, attempt.cost);
  if (!wouldBeRanked(bases, attempt, nicheCosts))
    return;
  if (request.suspects && attempt.passed == 0 && spoilsPassingCase(attempt))
    return;
  attempt.cost = costOf(attempt);
  const auto filled = [&](const Attempt &each) {
    return llvm::count_if(request.holes, [&](unsigned hole) { return each.terms[hole]; });
  };
  const auto isBetter = [&](const Attempt &a, const Attempt &b) {
    return a.isCloserThan(b) || (!b.isCloserThan(a) && std::pair(-filled(a), burden(a)) <
                                                           std::pair(-filled(b), burden(b)));
  };
  if (attempt.isCloserThan(closest()))
    triedAtProgress = tried;
  const auto eclipses = [&](const Attempt &a, const Attempt &b) {
    return a.passed == b.passed && a.fingerprint == b.fingerprint && isBetter(a, b) &&
           (!request.suspects || nicheOf(a) == nicheOf(b)) &&
           (filled(a) > filled(b) || burden(a) + tieMargin < burden(b) || sizeOf(a) < sizeOf(b));
  };
  if (llvm::any_of(bases, [&](const AttemptPtr &base) { return eclipses(*base, attempt); }))
    return;
  llvm::erase_if(bases, [&](const AttemptPtr &base) { return eclipses(attempt, *base); });
  const AttemptPtr base = std::make_shared<const Attempt>(std::move(attempt));
  bases.insert(
      llvm::find_if(bases, [&](const AttemptPtr &other) { return isBetter(*base, *other); }), base);
  const std::map<AttemptPtr, size_t> ranks = rankBases(bases, nicheCosts);
  llvm::erase_if(bases, [&](const AttemptPtr &each) { return !ranks.count(each); });
  if (ranks.count(base))
    addStreams(base);
  weighStreams(ranks);
}

void CodeSearch::addStreams(const AttemptPtr &base) {
  for (unsigned hole = 0; hole < base->trees.size(); ++hole)
    if (base->trees[hole]) {
      program.keep({hole, program::treeOf(base->terms[hole])});
      addEditStream(base, hole);
    }
  if (base == bases.front())
    describeClosest();
  if (request.suspects && (base == bases.front() || base->passed > 0))
    for (const auto [hole, doubt] : request.suspects(base->terms, *active[base->passed]))
      if (!base->terms[hole])
        addTransfers(base, hole, doubt);
  if (base == bases.front() && request.suspects)
    addSuspectStreams(base);
  else if (base == bases.front())
    addFreshStreams(base);
}

/// Sets the doubt of each stream by its base's rank, and drops those whose base has none.
void CodeSearch::weighStreams(const std::map<AttemptPtr, size_t> &ranks) {
  std::vector<program::Version> unlisted;
  agenda.streams.remove_if([&](MoveStream &stream) {
    const auto rank = ranks.find(stream.base);
    const bool isLasting = stream.base == root || (freshStreams.count(stream.hole) &&
                                                   freshStreams[stream.hole] == &stream);
    const bool isDropped = !isLasting && rank == ranks.end();
    stream.doubt = isLasting || isDropped ? 0 : doubtAtRank(rank->second);
    if (isDropped && stream.base->trees[stream.hole])
      unlisted.push_back({stream.hole, stream.base->trees[stream.hole]});
    return isDropped;
  });
  for (const program::Version &version : unlisted)
    if (llvm::none_of(agenda.streams, [&](const MoveStream &stream) {
          const TreePtr tree = stream.base->trees[stream.hole]
                                   ? stream.base->trees[stream.hole]
                                   : program::treeOf(stream.base->terms[stream.hole]);
          const TreePtr &edited = tree ? tree : tools.context.sketch.holes[stream.hole].present;
          return stream.hole == version.hole && edited && edited->hash == version.tree->hash;
        }))
      spaceOf(version.hole).forgetEditsOf(*version.tree);
}

} // namespace yf::search
