#include "judge/Case.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::judge {
namespace {

size_t countLeadingZeros(std::string_view output) {
  size_t count = 0;
  bool isInNumber = false;
  for (size_t i = 0; i + 1 < output.size(); ++i)
    if (!isInNumber && output[i] == '0' && isDigit(output[i + 1]))
      ++count;
    else
      isInNumber = isDigit(output[i]) || output[i] == '.';
  return count;
}

} // namespace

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
  return llvm::any_of(holes, [&](unsigned hole) { return others.count(hole); });
}

bool Case::isReady(const Completion &completion, const HoleSet &free) const {
  return llvm::all_of(holes, [&](unsigned hole) { return completion[hole] || free.count(hole); });
}

bool meets(const SearchContext &context, const Example &example, const run::Trial &trial) {
  const Match how =
      trial.undefinedIn ? Match::No : match(example, trial.process, context.options.exact);
  if (how != Match::WithSlack || !context.options.mindsPadding)
    return how != Match::No;
  const auto [expected, printed] = comparedTexts(example, trial.process);
  return countLeadingZeros(expected) == countLeadingZeros(printed);
}

run::Trial tryOn(SearchContext &context, const Case &subject, const Completion &completion) {
  const Example &example = subject.example;
  run::RunOptions options = context.runOptions(run::RunOptions::Purpose::Search);
  if (!example.expectsError && !example.input.isTest)
    options.expectedBytes = example.output.size() + subject.traced.process.errors.size();
  return run::runTrial(context.program, context.sketch, completion, example.input, options);
}

CaseRun judgeCase(SearchContext &context, const Case &subject, const Completion &completion) {
  CaseRun outcome{tryOn(context, subject, completion)};
  outcome.passes = meets(context, subject.example, outcome.trial);
  return outcome;
}

void remember(Case &subject, const Completion &completion, const CaseRun &outcome) {
  for (const run::RecordedCall &call : outcome.trial.calls)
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
  llvm::copy_if(cases, std::back_inserter(open),
                [&](const Case *subject) { return !subject->isKnownToPass(completion); });
  // Growing batches fail fast, yet which runs happen does not depend on the number of threads.
  constexpr size_t firstBatch = 2, growth = 4;
  for (size_t begin = 0, size = firstBatch; begin < open.size(); begin += size, size *= growth) {
    size_t count = std::min(size, open.size() - begin);
    context.job.forEach(count, [&](size_t i) { runCase(context, *open[begin + i], completion); });
    for (size_t i = begin; i < begin + count; ++i)
      if (!open[i]->isKnownToPass(completion))
        return open[i];
  }
  return nullptr;
}

Cases casesReaching(const Cases &cases, unsigned hole) {
  Cases reaching;
  llvm::copy_if(cases, std::back_inserter(reaching),
                [&](const Case *subject) { return subject->holes.count(hole); });
  return reaching;
}

void sortEasiestFirst(Cases &cases) {
  auto difficulty = [](const Case *subject) {
    return std::tuple(subject->holes.size(), subject->example.expectsError,
                      subject->traced.calls.size());
  };
  llvm::stable_sort(cases,
                    [&](const Case *a, const Case *b) { return difficulty(a) < difficulty(b); });
}

} // namespace yf::judge
