#include "search/RunSearch.h"

#include "search/Concatenation.h"

#include <llvm/ADT/ArrayRef.h>

namespace yf {
namespace {

/// Whether the term only drops parts of the original, or reads inputs in their place.
bool isSimplification(const Term &term, const Term &original) {
  auto namesOf = [](const Term &whole) {
    std::multiset<std::tuple<const Function *, Word, std::string>> names;
    forEachPart(whole, [&](const Term &part) {
      if (part.kind == Term::Kind::Call || part.kind == Term::Kind::Constant)
        names.emplace(part.function, part.value.word, part.value.bytes);
    });
    return names;
  };
  auto kept = namesOf(term);
  auto all = namesOf(original);
  return kept.size() < all.size() &&
         std::includes(all.begin(), all.end(), kept.begin(), kept.end());
}

} // namespace

RunSearch::RunSearch(SearchContext &context, Shapes &shapes, Group &group,
                     const Completion &earlier)
    : context(context), group(group), holes(group.holes.begin(), group.holes.end()) {
  Choice likeliest;
  for (unsigned hole : holes) {
    TermProposer &proposer =
        proposers.emplace_back(context.sketch, hole, shapes.hints(hole), group.frozen, group.cases);
    if (earlier[hole])
      proposer.prefer(earlier[hole]);
    for (const TermPtr &term : guessConcatenations(context, hole, group.cases, group.frozen))
      proposer.prefer(term);
    const Proposal *first = proposer.at(0);
    if (!first)
      return;
    likeliest.push_back(*first);
  }
  frontier.emplace(0, std::vector<size_t>(holes.size()));
  seeds.push_back(likeliest);
  // A sibling's term is wrong here, but it is likely to be one change from the right one.
  for (size_t i = 0; i < holes.size(); ++i)
    for (const Proposal &sibling :
         proposers[i].rate(imitateSiblings(context.sketch, holes[i], group.frozen)))
      if (seeds.size() < 2 && holes.size() == 1)
        seeds.emplace_back(likeliest)[i] = sibling;
}

Completion RunSearch::complete(const Choice &choice) const {
  Completion completion = group.frozen;
  for (size_t i = 0; i < holes.size(); ++i)
    completion[holes[i]] = choice[i].derivation->term;
  return completion;
}

bool RunSearch::isFresh(const Choice &choice) {
  std::string key;
  for (size_t i = 0; i < holes.size(); ++i)
    key +=
        describeTerm(context.sketch, context.sketch.holes[holes[i]], *choice[i].derivation->term) +
        '\n';
  return seen.insert(key).second;
}

std::optional<Climber::Move> RunSearch::nextListed() {
  while (!seeds.empty()) {
    Choice seed = std::move(seeds.front());
    seeds.pop_front();
    if (isFresh(seed))
      return Climber::Move{seed};
  }
  while (!frontier.empty()) {
    std::vector<size_t> positions = frontier.begin()->second;
    frontier.erase(frontier.begin());
    Choice choice;
    for (size_t i = 0; i < holes.size(); ++i)
      choice.push_back(*proposers[i].at(positions[i]));
    // Advancing only up to the first position that has moved reaches each tuple once.
    for (size_t i = 0; i < holes.size() && (i == 0 || positions[i - 1] == 0); ++i)
      if (const Proposal *next = proposers[i].at(positions[i] + 1)) {
        std::vector<size_t> further = positions;
        ++further[i];
        frontier.emplace(rankOf(choice) - choice[i].rank + next->rank, further);
      }
    if (isFresh(choice))
      return Climber::Move{choice};
  }
  return std::nullopt;
}

std::optional<Climber::Move> RunSearch::nextChanged() {
  while (true)
    if (std::optional<Climber::Move> move = climber.next(); !move || isFresh(move->choice))
      return move;
}

RunSearch::Runs RunSearch::judge(const Choice &choice) const {
  Runs runs;
  Completion completion = complete(choice);
  for (const Case *subject : group.active)
    if (!runs.emplace_back(judgeCase(context, *subject, completion)).passes)
      break;
  return runs;
}

bool RunSearch::meetsAll(const Choice &choice, Runs &runs) {
  Completion completion = complete(choice);
  for (size_t i = 0; i < runs.size(); ++i)
    remember(*group.active[i], completion, runs[i]);
  if (!runs.empty() && !runs.back().passes)
    return false;
  Case *failure = group.findFailure(context, completion);
  if (failure) {
    group.activate(failure);
    runs = judge(choice);
  }
  return !failure;
}

Showing RunSearch::showingOf(const Runs &runs) const {
  const Example &example = group.active[runs.size() - 1]->example;
  const ProcessResult &process = runs.back().trial.process;
  return {runs.size() - 1, distance(example, process, context.options.exact),
          normalizeOutput(process.output, example.isOneLine),
          normalizeOutput(example.output, example.isOneLine), process.crashed()};
}

/// Climbing may have picked up parts that do nothing, or constants where an input would do.
Choice RunSearch::simplify(Choice best) {
  constexpr size_t triesPerHole = 6;
  for (size_t i = 0; i < holes.size(); ++i) {
    Proposals near = proposers[i].neighbours(best[i]);
    for (size_t tries = 0, next = 0;
         tries < triesPerHole && next < near.size() && near[next].rank < best[i].rank;) {
      Choice choice = best;
      choice[i] = near[next++];
      if (!isSimplification(*choice[i].derivation->term, *best[i].derivation->term) ||
          !isFresh(choice))
        continue;
      ++tries;
      if (Runs runs = judge(choice); meetsAll(choice, runs)) {
        best = std::move(choice);
        near = proposers[i].neighbours(best[i]);
        next = 0;
      }
    }
  }
  return best;
}

Finding RunSearch::withRunnersUp(const Choice &best) {
  constexpr size_t mostKept = 2;
  constexpr unsigned margin = 2;
  Finding finding{complete(best)};
  for (size_t i = 0; i < holes.size(); ++i) {
    Proposals rivals = proposers[i].rate(swapParts(best[i].derivation->term));
    for (size_t n = 0; n <= mostKept && proposers[i].at(n); ++n)
      rivals.push_back(*proposers[i].at(n));
    size_t kept = 0;
    for (const Proposal &rival : rivals) {
      Choice choice = best;
      choice[i] = rival;
      if (rival.rank <= best[i].rank + margin && kept < mostKept && isFresh(choice)) {
        finding.runnersUp.push_back(complete(choice));
        ++kept;
      }
    }
  }
  return finding;
}

std::optional<Finding> RunSearch::run(unsigned candidates) {
  // The first candidates are so likely that running two at once would waste a run.
  constexpr unsigned singly = 8;
  while (tried < candidates && !group.active.empty()) {
    std::vector<Climber::Move> batch;
    while (batch.size() < (tried < singly ? 1U : 2U)) {
      bool lists = !seeds.empty() || ++turn % (5 * holes.size()) == 0;
      std::optional<Climber::Move> move = lists ? nextListed() : nextChanged();
      if (!move && !(move = lists ? nextChanged() : nextListed()))
        break;
      batch.push_back(std::move(*move));
    }
    if (batch.empty())
      break;
    tried += unsigned(batch.size());
    std::vector<Runs> runs(batch.size());
    context.job.forEach(batch.size(), [&](size_t i) { runs[i] = judge(batch[i].choice); });
    // Cases that leave the group change what the runs stand for.
    Cases judged = group.active;
    for (size_t i = 0;
         i < batch.size() &&
         llvm::ArrayRef<Case *>(group.active).take_front(judged.size()).equals(judged);
         ++i) {
      if (meetsAll(batch[i].choice, runs[i]))
        return withRunnersUp(batch[i].origin ? simplify(batch[i].choice) : batch[i].choice);
      if (!runs[i].empty())
        climber.record(batch[i], showingOf(runs[i]));
    }
  }
  return std::nullopt;
}

} // namespace yf
