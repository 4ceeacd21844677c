#include "explain/ClosestAttempt.h"

#include "rewrite/Write.h"

namespace yf::explain {

Diagnostics describeClosest(search::SearchTools &tools, search::Search &search,
                            const judge::Cases &cases) {
  constexpr size_t maxHolesShown = 6;
  const search::Search::Closest &closest = search.closest;
  if (closest.mismatch.empty())
    return {};
  const Sketch &sketch = tools.context.sketch;
  std::atomic<size_t> passing = 0;
  bool isCounted = true;
  try {
    // The job's own time may be up.
    constexpr double secondsToCount = 2;
    const Job::TimeLimit limit(tools.context.job,
                               std::max(secondsToCount, tools.context.job.secondsLeft()));
    tools.context.job.forEach(cases.size(), [&](size_t i) {
      passing += tools.judge.outcome(*cases[i], closest.terms).passes();
    });
  } catch (const Failure &) {
    isCounted = false;
  }
  const std::string score = std::string(isCounted ? "" : "at least ") + std::to_string(passing) +
                            " of " + plural(cases.size(), "example") +
                            (sketch.holes.size() > 1 || sketch.holes[0].rule ? ""
                             : cases.size() == 1                             ? " that reaches it"
                                                                             : " that reach it");
  Diagnostics notes;
  for (const unsigned hole : llvm::ArrayRef<unsigned>(closest.holes).take_front(maxHolesShown))
    if (closest.terms[hole])
      notes.push_back(
          note(sketch.locate(sketch.holes[hole]),
               notes.empty() ? "the closest attempt meets " + score : "together with this",
               rewrite::describeChange(sketch, sketch.holes[hole], sketch.holes[hole].present,
                                       *closest.terms[hole])));
  const Example &failed = closest.failure->example;
  notes.push_back(note(failed.where,
                       (notes.empty() ? "nothing that was tried comes closer to " : "it fails ") +
                           describe(failed),
                       closest.mismatch));
  if (tools.dissent && !sketch.holes[0].rule) {
    Diagnostics questions = {search::askAboutExample(sketch, *tools.dissent)};
    if (tools.dissent->mismatch == closest.mismatch)
      notes.pop_back();
    if (const std::optional<Diagnostic> other = search::askAboutOpponent(*tools.dissent))
      questions.push_back(*other);
    notes.insert(notes.begin(), questions.begin(), questions.end());
  }
  if (failed.expectsError && components::calledByActions(sketch).count("exit") == 0 &&
      !llvm::is_contained(sketch.requested, "exit"))
    notes.push_back(
        note({}, "if the action should end the program with a failure, add --use exit"));
  return notes;
}

} // namespace yf::explain
