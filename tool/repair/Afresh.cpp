#include "repair/Afresh.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

constexpr size_t sampleSize = 12, maxAlternatives = 3;
/// A dearer term is more likely to memorise the examples than to be what was meant.
constexpr unsigned maxTermCost = 14;

/// The shortest passing and failing examples that reduce the rule; none if no failing one does.
std::vector<Example> examplesFor(Bench &bench, const Selection &others, int rule,
                                 size_t maxFailing) {
  const std::vector<Outcome> outcomes = bench.outcomes(others);
  std::vector<size_t> order;
  for (size_t i = 0; i < outcomes.size(); ++i)
    if (outcomes[i].reduces(rule))
      order.push_back(i);
  llvm::stable_sort(
      order, [&](size_t a, size_t b) { return outcomes[a].reductions < outcomes[b].reductions; });
  std::vector<Example> examples;
  size_t failing = 0, passing = 0;
  for (const size_t i : order)
    if (outcomes[i].passes() ? passing++ < sampleSize : failing++ < maxFailing)
      examples.push_back(bench.shop.examples[i]);
  return failing ? examples : std::vector<Example>();
}

void addCandidate(Bench &bench, unsigned open, const TermPtr &term, double cost) {
  Candidate candidate = bench.candidates[open];
  std::string &text = candidate.patch.edits[0].text;
  const size_t begin = text.find(holeMark);
  text.replace(begin, text.rfind(')') + 1 - begin,
               describeTerm(*bench.sketch, bench.sketch->holes[*candidate.hole], *term));
  candidate.patch.slip = text;
  candidate.patch.hasHole = false;
  candidate.patch.cost += cost;
  candidate.term = term;
  if (llvm::none_of(bench.candidates, [&](const Candidate &other) {
        return other.hole == candidate.hole && other.term &&
               other.patch.slip == candidate.patch.slip;
      }))
    bench.candidates.push_back(std::move(candidate));
}

bool solve(Bench &bench, unsigned open, Selection others, unsigned stages, size_t maxFailing) {
  llvm::erase_if(others, [&](unsigned index) {
    return bench.candidates[index].patch.rule == bench.candidates[open].patch.rule;
  });
  const std::vector<Example> examples =
      examplesFor(bench, others, bench.candidates[open].patch.rule, maxFailing);
  if (examples.empty())
    return false;
  SynthOptions options;
  options.engine = bench.shop.options.engine;
  options.exact = bench.shop.options.exact;
  options.choices = bench.variantOf(with(others, open)).choices;
  options.allowsUnreached = true;
  options.stages = stages;
  const unsigned hole = *bench.candidates[open].hole;
  try {
    Synthesizer synthesizer(bench.shop.job, *bench.sketch, *bench.program, options);
    synthesizer.addExamples(examples);
    const Solution solution = synthesizer.solve();
    if (!solution.terms[hole] || solution.costs[hole] > maxTermCost)
      return false;
    const double cost = solution.costs[hole] / 3.0;
    addCandidate(bench, open, solution.terms[hole], cost);
    size_t count = 0;
    for (const Alternative &alternative : synthesizer.alternatives())
      if (alternative.terms[hole] && count++ < maxAlternatives)
        addCandidate(bench, open, alternative.terms[hole], cost + 1);
    return true;
  } catch (const Failure &) {
    // Its messages are about our own version of the grammar, so the job speaks for itself.
    bench.shop.job.checkAlive();
    return false;
  }
}

} // namespace

void synthesizeAfresh(Bench &bench, Search &search) {
  std::vector<unsigned> open;
  for (unsigned i = 0; i < bench.candidates.size(); ++i)
    if (bench.candidates[i].patch.hasHole && bench.candidates[i].hole)
      open.push_back(i);
  struct Effort {
    unsigned stages;
    size_t holes, failing;
  };
  // Where other faults remain, only the simplest failing examples may be this hole's to mend.
  for (const Effort effort :
       {Effort{1, 12, sampleSize}, Effort{1, 32, 2}, Effort{2, 3, sampleSize}}) {
    for (const unsigned index : llvm::ArrayRef<unsigned>(open).take_front(effort.holes)) {
      const std::vector<Attempt> answers = search.answers();
      if (!answers.empty() && bench.candidates[index].patch.cost > answers[0].cost - Search::margin)
        break;
      if (solve(bench, index, search.closest().chosen, effort.stages, effort.failing))
        search.mendExamples();
    }
    if (!search.answers().empty())
      return;
  }
}

} // namespace yf
