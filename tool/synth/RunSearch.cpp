#include "synth/RunSearch.h"

#include "synth/Concatenation.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

unsigned rankOf(const Proposals &choice) {
  unsigned rank = 0;
  for (const Proposal &proposal : choice)
    rank += proposal.rank;
  return rank;
}

} // namespace

size_t RunSearch::Attempt::passedCount() const {
  return size_t(llvm::count_if(outcomes, [](const CaseRun &outcome) { return outcome.passes; }));
}

RunSearch::RunSearch(Workbench &bench, Shapes &shapes, Group &group, const Completion &earlier)
    : bench(bench), group(group), holes(group.holes.begin(), group.holes.end()) {
  Choice likeliest;
  for (unsigned hole : holes) {
    TermProposer &proposer =
        proposers.emplace_back(bench.sketch, hole, shapes.hints(hole), group.frozen, group.cases);
    if (earlier[hole])
      proposer.prefer(earlier[hole]);
    for (const TermPtr &term : guessConcatenations(bench, hole, group.cases, group.frozen))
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
         proposers[i].rate(imitateSiblings(bench.sketch, holes[i], group.frozen)))
      if (seeds.size() < i + 2)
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
    key += describeTerm(bench.sketch, bench.sketch.holes[holes[i]], *choice[i].derivation->term) +
           '\n';
  return seen.insert(key).second;
}

std::optional<RunSearch::Choice> RunSearch::nextListed() {
  while (!seeds.empty()) {
    Choice seed = std::move(seeds.front());
    seeds.pop_front();
    if (isFresh(seed))
      return seed;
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
      return choice;
  }
  return std::nullopt;
}

std::vector<RunSearch::Change> RunSearch::changesOf(const Attempt &attempt) {
  std::vector<Change> changes;
  for (size_t i = 0; i < holes.size(); ++i)
    for (Proposal &near : proposers[i].neighbours(attempt.choice[i]))
      changes.push_back({i, std::move(near)});
  // What keeps the term's size comes first: a smaller term has mostly been listed already.
  auto reach = [&](const Change &change) {
    int growth =
        int(change.proposal.derivation->cost) - int(attempt.choice[change.hole].derivation->cost);
    return int(change.proposal.rank) - int(attempt.choice[change.hole].rank) +
           4 * std::max(0, -growth - 2);
  };
  llvm::stable_sort(changes, [&](const Change &a, const Change &b) { return reach(a) < reach(b); });
  constexpr size_t maxChanges = 1500;
  changes.resize(std::min(changes.size(), maxChanges));
  if (attempt.outcomes.back().passes || attempt.outcomes.size() > group.active.size())
    return changes;
  const Example &example = group.active[attempt.outcomes.size() - 1]->example;
  std::string printed =
      normalizeOutput(attempt.outcomes.back().trial.process.output, example.isOneLine);
  std::string expected = normalizeOutput(example.output, example.isOneLine);
  std::vector<Change> mends;
  for (size_t i = 0; i < holes.size(); ++i)
    for (Proposal &mended :
         proposers[i].rate(mendConstants(attempt.choice[i].derivation->term, printed, expected)))
      mends.push_back({i, std::move(mended)});
  changes.insert(changes.begin(), mends.begin(), mends.end());
  return changes;
}

std::optional<RunSearch::Choice> RunSearch::nextChange() {
  // An attempt whose changes bring nothing slowly gives way to the next best.
  auto appeal = [](const Attempt &attempt) {
    bool isSpent = attempt.changes && attempt.changesTried >= attempt.changes->size();
    return std::tuple(isSpent, -int(attempt.passedCount()),
                      16 * size_t(attempt.distance) + attempt.changesTried / 6 +
                          rankOf(attempt.choice) / 8);
  };
  while (!attempts.empty()) {
    Attempt &best = *std::min_element(attempts.begin(), attempts.end(),
                                      [&](auto &a, auto &b) { return appeal(a) < appeal(b); });
    if (std::get<0>(appeal(best)))
      break;
    if (!best.changes)
      best.changes = changesOf(best);
    while (best.changesTried < best.changes->size()) {
      const Change &change = (*best.changes)[best.changesTried++];
      Choice choice = best.choice;
      choice[change.hole] = change.proposal;
      if (isFresh(choice))
        return choice;
    }
  }
  return std::nullopt;
}

RunSearch::Attempt RunSearch::judge(Choice choice) const {
  Attempt attempt{std::move(choice)};
  Completion completion = complete(attempt.choice);
  for (const Case *subject : group.active) {
    const CaseRun &outcome = attempt.outcomes.emplace_back(judgeCase(bench, *subject, completion));
    if (!outcome.passes) {
      attempt.distance = distance(subject->example, outcome.trial.process, bench.options.exact);
      break;
    }
  }
  return attempt;
}

bool RunSearch::meetsAll(Attempt &attempt) {
  Completion completion = complete(attempt.choice);
  for (size_t i = 0; i < std::min(attempt.outcomes.size(), group.active.size()); ++i)
    remember(*group.active[i], completion, attempt.outcomes[i]);
  if (attempt.passedCount() < attempt.outcomes.size())
    return false;
  Case *failure = group.findFailure(bench, completion);
  if (failure && group.activate(failure))
    attempt = judge(attempt.choice);
  return !failure;
}

Finding RunSearch::polish(Attempt best) {
  constexpr size_t maxTries = 12;
  constexpr size_t maxRunnersUp = 2;
  constexpr unsigned rivalMargin = 2;
  // The first term listed has no likelier neighbour.
  for (size_t tries = 0, next = 0; tried > 1 && tries < maxTries;) {
    if (!best.changes)
      best.changes = changesOf(best);
    if (next == best.changes->size())
      break;
    const Change &change = (*best.changes)[next++];
    Choice choice = best.choice;
    choice[change.hole] = change.proposal;
    if (rankOf(choice) >= rankOf(best.choice) || !isFresh(choice))
      continue;
    ++tries;
    if (Attempt simpler = judge(choice); meetsAll(simpler)) {
      best = std::move(simpler);
      next = 0;
    }
  }
  Finding answer{complete(best.choice)};
  for (size_t i = 0; i < holes.size(); ++i) {
    Proposals rivals = proposers[i].rate(swapParts(best.choice[i].derivation->term));
    for (size_t n = 0; n <= maxRunnersUp && proposers[i].at(n); ++n)
      rivals.push_back(*proposers[i].at(n));
    size_t kept = 0;
    for (const Proposal &rival : rivals) {
      Choice choice = best.choice;
      choice[i] = rival;
      if (rival.rank <= best.choice[i].rank + rivalMargin && kept < maxRunnersUp &&
          isFresh(choice)) {
        answer.runnersUp.push_back(complete(choice));
        ++kept;
      }
    }
  }
  return answer;
}

std::optional<Finding> RunSearch::run(unsigned candidates) {
  // The first candidates are so likely that running two at once would waste a run.
  constexpr unsigned singly = 6;
  constexpr size_t maxAttempts = 60;
  while (tried < candidates && !group.active.empty()) {
    std::vector<Attempt> batch;
    while (batch.size() < (tried < singly ? 1U : 2U)) {
      bool lists = !seeds.empty() || ++turn % 4 == 0 || attempts.empty();
      std::optional<Choice> choice = lists ? nextListed() : nextChange();
      if (!choice && !(choice = lists ? nextChange() : nextListed()))
        break;
      batch.push_back({std::move(*choice)});
    }
    if (batch.empty())
      break;
    tried += unsigned(batch.size());
    bench.job.forEach(batch.size(), [&](size_t i) { batch[i] = judge(batch[i].choice); });
    for (Attempt &attempt : batch) {
      if (meetsAll(attempt))
        return polish(std::move(attempt));
      if (!attempt.outcomes.back().trial.process.crashed())
        attempts.push_back(std::move(attempt));
    }
    while (attempts.size() > maxAttempts)
      attempts.erase(std::max_element(attempts.begin(), attempts.end(), [](auto &a, auto &b) {
        return std::tuple(-int(a.passedCount()), a.distance, rankOf(a.choice)) <
               std::tuple(-int(b.passedCount()), b.distance, rankOf(b.choice));
      }));
  }
  return std::nullopt;
}

} // namespace yf
