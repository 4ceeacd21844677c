#include "synth/Climber.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

/// How many of the term's constants are spelt like one of the words.
int countEchoes(const Term &term, const std::set<std::string> &words) {
  int count = 0;
  forEachPart(term, [&](const Term &part) {
    if (part.kind == Term::Kind::Call)
      count += resembles(part.function->name, words);
    else if (part.kind == Term::Kind::Constant && !part.value.bytes.empty())
      count += int(words.count(part.value.bytes));
    else if (part.kind == Term::Kind::Constant && !part.name.empty())
      count += part.name[0] == '\'' ? int(words.count(std::string(1, char(part.value.word))))
                                    : int(resembles(part.name, words));
  });
  return count;
}

} // namespace

unsigned rankOf(const Choice &choice) {
  unsigned rank = 0;
  for (const Proposal &proposal : choice)
    rank += proposal.rank;
  return rank;
}

/// Less is better. A foothold whose changes bring nothing slowly gives way to the next best.
std::tuple<int, size_t> Climber::appeal(const Foothold &foothold) const {
  const Showing &showing = foothold.showing;
  size_t unmatched =
      24 - 24 * std::min(foothold.parting, showing.expected.size()) / (showing.expected.size() + 1);
  return {-int(showing.passedCount), 16 * size_t(showing.distance) + unmatched +
                                         foothold.tried / 4 + rankOf(foothold.choice) / 2};
}

void Climber::record(const Move &move, Showing showing) {
  size_t parting = commonPrefix(showing.printed, showing.expected);
  Foothold foothold{move.choice, std::move(showing), parting,
                    std::vector<Changes>(move.choice.size())};
  if (auto from = move.origin ? footholds.find(move.origin->foothold) : footholds.end();
      from != footholds.end() && !foothold.showing.crashed) {
    Foothold &parent = from->second;
    // A hole is cleared if changing it spoils what was right, or leaves the wrong place as it is.
    constexpr size_t nearby = 12;
    size_t moved = commonPrefix(parent.showing.printed, foothold.showing.printed);
    bool isElsewhere = foothold.showing.passedCount < parent.showing.passedCount ||
                       moved + nearby < parent.parting || moved > parent.parting + nearby;
    parent.changes[move.origin->hole].innocence += isElsewhere ? 12 : 0;
    if (parting <= parent.parting + nearby)
      for (size_t i = 0; i < parent.changes.size(); ++i)
        foothold.changes[i].innocence = i == move.origin->hole ? 0 : parent.changes[i].innocence;
  }
  if (!foothold.showing.crashed)
    footholds.emplace(recorded++, std::move(foothold));
  constexpr size_t maxFootholds = 40;
  if (footholds.size() > maxFootholds)
    footholds.erase(std::max_element(footholds.begin(), footholds.end(), [&](auto &a, auto &b) {
      return appeal(a.second) < appeal(b.second);
    }));
}

Proposals Climber::listChanges(const Foothold &foothold, size_t hole) {
  const Proposal &present = foothold.choice[hole];
  const Showing &showing = foothold.showing;
  std::set<std::string> wanted = wordsNear(showing.expected, foothold.parting);
  int echoes = countEchoes(*present.derivation->term, wanted);
  std::vector<std::pair<int, Proposal>> scored;
  for (Proposal &near : proposers[hole].neighbours(present)) {
    // Cutting a term down mostly gives one that has been listed already.
    int shrinkage = int(present.derivation->cost) - int(near.derivation->cost);
    int score = int(near.rank) + 6 * std::max(0, shrinkage - 1) -
                (countEchoes(*near.derivation->term, wanted) > echoes ? 8 : 0);
    scored.emplace_back(score, std::move(near));
  }
  llvm::stable_sort(scored, llvm::less_first());
  constexpr size_t maxChanges = 1200;
  Proposals changes = proposers[hole].rate(
      mendConstants(present.derivation->term, showing.printed, showing.expected));
  for (size_t i = 0; i < std::min(scored.size(), maxChanges); ++i)
    changes.push_back(std::move(scored[i].second));
  return changes;
}

std::optional<Climber::Move> Climber::next() {
  while (!footholds.empty()) {
    auto best = std::min_element(footholds.begin(), footholds.end(), [&](auto &a, auto &b) {
      return appeal(a.second) < appeal(b.second);
    });
    Foothold &foothold = best->second;
    auto suspect =
        std::min_element(foothold.changes.begin(), foothold.changes.end(), [](auto &a, auto &b) {
          return std::pair(a.isSpent(), a.tried + a.innocence) <
                 std::pair(b.isSpent(), b.tried + b.innocence);
        });
    if (suspect->isSpent()) {
      footholds.erase(best);
      continue;
    }
    auto hole = size_t(suspect - foothold.changes.begin());
    if (!suspect->list) {
      suspect->list = listChanges(foothold, hole);
      continue;
    }
    ++foothold.tried;
    Move move{foothold.choice, Origin{best->first, hole}};
    move.choice[hole] = (*suspect->list)[suspect->tried++];
    return move;
  }
  return std::nullopt;
}

} // namespace yf
