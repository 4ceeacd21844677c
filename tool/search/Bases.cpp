// Which attempts the search for code goes on from.
#include "search/CodeSearch.h"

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
/// Of two bases that come as close, the smaller has fewer edits to go through.
constexpr float costOfBaseNode = 0.5F;

/// In new nodes.
size_t sizeOf(const Attempt &attempt) {
  size_t size = 0;
  for (const TreePtr &tree : attempt.trees)
    size += tree ? countNewParts(*tree) : 0;
  return size;
}

float burden(const Attempt &attempt) {
  return attempt.cost + costOfBaseNode * float(sizeOf(attempt));
}

/// Such text may only copy one example's output, and so must not displace code that works it out.
bool hasNewText(const Attempt &attempt) {
  return llvm::any_of(attempt.trees, [](auto &tree) { return tree && costOfNewTexts(*tree) > 0; });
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

/// `bases` are closest first. Those that spoil an example are ranked among themselves. Those that
/// are not worth keeping get no rank.
std::map<AttemptPtr, size_t> rankBases(const std::vector<AttemptPtr> &bases,
                                       const std::map<uint64_t, float> &nicheCosts) {
  std::map<AttemptPtr, size_t> ranks;
  std::map<std::pair<float, uint64_t>, std::vector<AttemptPtr>> niches;
  std::array<size_t, 2> counts = {};
  for (const AttemptPtr &base : bases) {
    if (const size_t rank = counts[base->spoils]++; rank < closestBases)
      ranks[base] = rank;
    const uint64_t niche = nicheOf(*base);
    niches[{nicheCosts.at(niche), niche}].push_back(base);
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

const Attempt &CodeSearch::closest() const {
  const auto found = llvm::find_if(bases, [](const AttemptPtr &base) { return !base->spoils; });
  return found == bases.end() ? *root : **found;
}

void CodeSearch::describeClosest() {
  const judge::Case &failed = *closestFailure();
  closestMismatch = describeMismatch(failed.example, judge.run(failed, closest().terms).process);
}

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
  const auto passedBefore = [&](judge::Case *subject) {
    return judge.outcome(*subject, root->terms).passes();
  };
  attempt.spoils =
      request.suspects && passedBefore(active[std::min(attempt.passed, active.size() - 1)]);
  if (!wouldBeRanked(bases, attempt, nicheCosts))
    return;
  attempt.spoils = attempt.spoils || (request.suspects && spoilsPassingCase(attempt));
  // One that mends no example is then surely an accident.
  if (attempt.spoils && attempt.passed == 0)
    return;
  attempt.cost = request.suspects ? attempt.cost : costOf(attempt);
  const auto filled = [&](const Attempt &each) {
    return llvm::count_if(request.holes, [&](unsigned hole) { return each.terms[hole]; });
  };
  const auto isBetter = [&](const Attempt &a, const Attempt &b) {
    return a.isCloserThan(b) || (!b.isCloserThan(a) && std::pair(-filled(a), burden(a)) <
                                                           std::pair(-filled(b), burden(b)));
  };
  if (attempt.isCloserThan(bases.empty() ? *root : *bases.front()) ||
      (!attempt.spoils && attempt.isCloserThan(closest())))
    triedAtProgress = tried;
  const auto eclipses = [&](const Attempt &a, const Attempt &b) {
    return a.passed == b.passed && a.fingerprint == b.fingerprint && a.spoils == b.spoils &&
           isBetter(a, b) && ((!request.suspects && !hasNewText(a)) || nicheOf(a) == nicheOf(b)) &&
           (filled(a) > filled(b) || burden(a) + tieMargin < burden(b) ||
            (sizeOf(a) < sizeOf(b) && a.cost <= b.cost));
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

/// Sets the doubt of each stream by its base's rank, and drops those whose base has none.
void CodeSearch::weighStreams(const std::map<AttemptPtr, size_t> &ranks) {
  std::vector<run::Version> unlisted;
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
  for (const run::Version &version : unlisted)
    if (llvm::none_of(agenda.streams, [&](const MoveStream &stream) {
          const TreePtr tree = stream.base->trees[stream.hole]
                                   ? stream.base->trees[stream.hole]
                                   : run::treeOf(stream.base->terms[stream.hole]);
          const TreePtr &edited = tree ? tree : tools.context.sketch.holes[stream.hole].present;
          return stream.hole == version.hole && edited && edited->hash == version.tree->hash;
        }))
      spaceOf(version.hole).forgetEditsOf(*version.tree);
}

} // namespace yf::search
