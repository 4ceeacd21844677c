#include "judge/Case.h"

#include <algorithm>

namespace yf {

Terms Case::termsIn(const Completion &completion) const {
  Terms terms;
  for (unsigned hole : holes)
    terms.push_back(completion[hole]);
  return terms;
}

bool Case::isKnownToPass(const Completion &completion) const {
  Terms terms = termsIn(completion);
  return passedWith && std::equal(terms.begin(), terms.end(), passedWith->begin(),
                                  passedWith->end(), [](const TermPtr &a, const TermPtr &b) {
                                    return a == b || (a && b && sameTerm(*a, *b));
                                  });
}

bool Case::reachesAnyOf(const HoleSet &others) const {
  return std::any_of(holes.begin(), holes.end(), [&](unsigned hole) { return others.count(hole); });
}

bool Case::isReady(const Completion &completion, const HoleSet &free) const {
  return std::all_of(holes.begin(), holes.end(),
                     [&](unsigned hole) { return completion[hole] || free.count(hole); });
}

CaseRun judgeCase(SearchContext &context, const Case &subject, const Completion &completion) {
  CaseRun outcome{runTrial(context.program, context.sketch, completion, subject.example.input,
                           context.runOptions(RunOptions::Purpose::Search))};
  outcome.passes = !outcome.trial.undefinedIn && match(subject.example, outcome.trial.process,
                                                       context.options.exact) != Match::No;
  return outcome;
}

void remember(Case &subject, const Completion &completion, const CaseRun &outcome) {
  for (const RecordedCall &call : outcome.trial.calls)
    subject.holes.insert(call.hole);
  if (outcome.passes) {
    subject.passedWith = subject.termsIn(completion);
    subject.passedCalls = outcome.trial.calls;
  }
}

CaseRun runCase(SearchContext &context, Case &subject, const Completion &completion) {
  CaseRun outcome = judgeCase(context, subject, completion);
  remember(subject, completion, outcome);
  return outcome;
}

Case *firstFailure(SearchContext &context, const Cases &cases, const Completion &completion) {
  Cases open;
  std::copy_if(cases.begin(), cases.end(), std::back_inserter(open),
               [&](const Case *subject) { return !subject->isKnownToPass(completion); });
  // Growing batches fail fast, yet which runs happen does not depend on the number of threads.
  for (size_t begin = 0, size = 2; begin < open.size(); begin += size, size *= 4) {
    size_t count = std::min(size, open.size() - begin);
    context.job.forEach(count, [&](size_t i) { runCase(context, *open[begin + i], completion); });
    for (size_t i = begin; i < begin + count; ++i)
      if (!open[i]->isKnownToPass(completion))
        return open[i];
  }
  return nullptr;
}

void sortEasiestFirst(Cases &cases) {
  auto difficulty = [](const Case *subject) {
    return std::tuple(subject->holes.size(), subject->example.expectsError,
                      subject->traced.calls.size());
  };
  std::stable_sort(cases.begin(), cases.end(),
                   [&](const Case *a, const Case *b) { return difficulty(a) < difficulty(b); });
}

} // namespace yf
