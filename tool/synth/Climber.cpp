#include "synth/Climber.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

/// How many different functions and constants of the term are spelt like one of the words.
int countEchoes(const Term &term, const std::set<std::string> &words) {
  std::set<std::string> echoes;
  forEachPart(term, [&](const Term &part) {
    bool isCharacter = !part.name.empty() && part.name[0] == '\'';
    std::string text = isCharacter ? std::string(1, char(part.value.word)) : part.value.bytes;
    const std::string &name = part.function ? part.function->name : part.name;
    if (text.empty() ? resembles(name, words) : words.count(text) > 0)
      echoes.insert(text.empty() ? name : text);
  });
  return int(echoes.size());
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
                                         2 * foothold.tried / (1 + foothold.choice.size()) +
                                         rankOf(foothold.choice)};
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
    int gain = std::clamp(countEchoes(*near.derivation->term, wanted) - echoes, -1, 1);
    int score = int(near.rank) + 6 * std::max(0, shrinkage - 1) - gain * (gain > 0 ? 22 : 8);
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
