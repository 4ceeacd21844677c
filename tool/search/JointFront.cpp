#include "search/JointFront.h"

#include <cmath>

namespace yf::search {
namespace {

/// Of each hole's candidates, so many are combined, if they are compiled.
constexpr size_t optionsOfHole = 24;
/// Combinations soon outnumber single moves, so each comes later by this share of the logarithm of
/// its rank, and by this much for each hole that it changes.
constexpr float jointOffset = 2, crowding = 0.5F, costOfChange = 0.5F;
/// The first few candidates that name one variable are paired, among so many.
constexpr size_t sharingCandidates = 5, listedForSharing = 150;

} // namespace

HoleSpace &JointFront::spaceOf(unsigned hole) {
  return *llvm::find_if(members, [&](const Member &each) {
            return each.front->hole == hole;
          })->front->space;
}

void JointFront::begin() {
  setRoot({});
  options.clear();

  for (const auto &[front, own] : members) {
    std::vector<Option> &list = options.emplace_back(1);
    CandidateList &fresh = front->space->fresh;
    for (size_t index = 0; index < optionsOfHole && fresh.madeAt(index); ++index) {
      const prior::Candidate &candidate = *fresh.madeAt(index);
      const TreePtr &present = front->start.tree;
      if (isComplete(*candidate.tree) && (!present || present->hash != candidate.tree->hash) &&
          isCompiled(front->hole, candidate.tree))
        list.push_back({candidate.tree, own + costOfChange + candidate.cost - fresh.at(0)->cost});
    }
  }
  frontier = {{0, Choice(members.size())}};
  combinations = 0;
  addNextCombination();
  addSharingMoves();
  addExchanges();
}

void JointFront::addNextCombination() {
  while (!frontier.empty()) {
    const auto [excess, choice] = frontier.extract(frontier.begin()).value();
    Move move{root, {}, 0, jointOffset + excess + crowding * std::log(float(combinations + 1))};
    // Each choice comes from just one other: that whose last index above 0 is one less.
    bool mayRaise = true;
    for (size_t i = choice.size(); i-- > 0;) {
      if (Choice further = choice; mayRaise && ++further[i] < options[i].size())
        frontier.emplace(excess + options[i][further[i]].excess - options[i][choice[i]].excess,
                         further);
      if (choice[i] > 0)
        move.changes.push_back({members[i].front->hole, options[i][choice[i]].tree});
      mayRaise &= choice[i] == 0;
    }
    if (move.changes.size() > 1) {
      ++combinations;
      lastCombination = keyOf(move);
      return agenda.add(std::move(move));
    }
  }
}

/// The combinations are far too many to list, so each that is taken brings the next.
bool JointFront::admits(Move &move) {
  if (keyOf(move) != lastCombination)
    return true;
  addNextCombination();
  return isReady(move);
}

/// What one hole stores in a variable may show only once another reads it there.
void JointFront::addSharingMoves() {
  std::map<uint64_t, std::map<unsigned, std::vector<const prior::Candidate *>>> byVariable;
  for (const Member &member : members) {
    HoleSpace &space = *member.front->space;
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
            if (auto &own = byVariable[part.form->label][member.front->hole];
                own.size() < sharingCandidates)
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

/// Two holes that have each other's constants print the right words, and neither gains by a change
/// of its own.
void JointFront::addExchanges() {
  struct Constant {
    const Member *member;
    TreePath path;
    TreePtr tree;
  };
  std::vector<Constant> constants;
  for (const Member &member : members)
    if (const TreePtr &code = member.front->start.tree; code && isComplete(*code))
      for (const TreePath &path : pathsOfParts(*code))
        if (const TreePtr &part = partAt(code, path); part->kind() == Template::Kind::Constant)
          constants.push_back({&member, path, part});
  const auto put = [](const Constant &at, const Constant &other) {
    const FillFront &front = *at.member->front;
    return run::Version{front.hole, withPartAt(front.start.tree, at.path, other.tree)};
  };
  for (auto one = constants.begin(); one != constants.end(); ++one)
    for (auto other = std::next(one); other != constants.end(); ++other)
      if (one->member != other->member && one->tree->hash != other->tree->hash &&
          one->tree->form->family == other->tree->form->family)
        agenda.add({root,
                    {put(*one, *other), put(*other, *one)},
                    0,
                    jointOffset + one->member->doubt + other->member->doubt});
}

} // namespace yf::search
