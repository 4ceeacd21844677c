#include "search/Climber.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf {
namespace {

/// A function or constant of a term, as it might show in the output.
struct Label {
  std::string text;
  bool isName = false; ///< Then the output may only resemble it.

  bool operator<(const Label &other) const {
    return std::tie(text, isName) < std::tie(other.text, other.isName);
  }
  bool echoes(const std::set<std::string> &words) const {
    return isName ? resembles(text, words) : words.count(llvm::StringRef(text).trim().lower()) > 0;
  }
};

std::multiset<Label> labelsOf(const Term &term) {
  std::multiset<Label> labels;
  std::set<const Term *> hidden;
  forEachPart(term, [&](const Term &part) {
    // A number that is computed with, or assigned, does not show as it is.
    if (part.kind == Term::Kind::Assign ||
        (part.kind == Term::Kind::Operation && !isConversion(part) && part.type->isNumber()))
      for (const TermPtr &operand : part.operands)
        hidden.insert(&stripConversions(*operand));
    if (part.function)
      labels.insert({part.function->name, true});
    else if (part.kind != Term::Kind::Constant || isNull(part) ||
             (part.type->isNumber() && hidden.count(&part)))
      return;
    else if (!part.type->isNumber())
      labels.insert({part.value.bytes});
    else if (part.name.empty())
      labels.insert({std::to_string(int64_t(numberOf(part.value.word, part.type)))});
    else
      labels.insert(part.name[0] == '\'' ? Label{std::string(1, char(part.value.word))}
                                         : Label{part.name, true});
  });
  return labels;
}

/// Points for a change that drops what the output needs, and against one that adds what it lacks.
int scoreLabels(const std::multiset<Label> &before, const std::multiset<Label> &after,
                const WordBalance &balance) {
  int score = 0;
  std::vector<Label> added;
  std::vector<Label> dropped;
  std::set_difference(after.begin(), after.end(), before.begin(), before.end(),
                      std::back_inserter(added));
  std::set_difference(before.begin(), before.end(), after.begin(), after.end(),
                      std::back_inserter(dropped));
  for (const Label &label : added)
    score -= label.echoes(balance.missingFirst) ? 16 : label.echoes(balance.missing) ? 10 : 0;
  for (const Label &label : dropped)
    score += label.echoes(balance.expected) && !label.echoes(balance.surplus) ? 16 : 0;
  return std::max(score, -26);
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
                                         rankOf(foothold.choice) / 2};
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
    // A change that does nothing is no place to go on from.
    if (foothold.showing.printed == parent.showing.printed &&
        foothold.showing.passedCount == parent.showing.passedCount &&
        rankOf(foothold.choice) >= rankOf(parent.choice))
      return;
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
  WordBalance balance = balanceWords(showing.printed, showing.expected);
  std::multiset<Label> labels = labelsOf(*present.derivation->term);
  std::vector<std::pair<int, Proposal>> scored;
  for (Proposal &near : proposers[hole].neighbours(present)) {
    // Cutting a term down mostly gives one that has been listed already.
    int shrinkage = int(present.derivation->cost) - int(near.derivation->cost);
    int score = int(near.rank) + 6 * std::max(0, shrinkage - 1) +
                scoreLabels(labels, labelsOf(*near.derivation->term), balance);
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
