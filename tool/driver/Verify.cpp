#include "driver/Verify.h"

#include "explain/Verbatim.h"
#include "spec/Match.h"

namespace yf::driver {
namespace {

Verdict buildAndRun(Job &job, build::Builder &builder, const std::string &grammarText,
                    const std::vector<Example> &examples, bool exact, const std::string &root) {
  job.log.progress("building the result with stock Bison");
  std::unique_ptr<build::Executable> program = builder.buildStock(grammarText);
  job.log.progress("running " + plural(examples.size(), "example"));
  std::vector<Match> matches(examples.size());
  std::vector<std::string> mismatches(examples.size());
  job.forEach(examples.size(), [&](size_t i) {
    ++job.costs.runs;
    ProcessResult result = program->run(examples[i].input);
    matches[i] = match(examples[i], result, exact);
    if (matches[i] == Match::No)
      mismatches[i] = describeMismatch(examples[i], result);
  });
  constexpr size_t maxShown = 5;
  Verdict verdict;
  std::vector<const Example *> failing;
  for (size_t i = 0; i < examples.size(); ++i) {
    if (matches[i] == Match::WithSlack && !verdict.usedSlack)
      verdict.usedSlack = &examples[i];
    if (matches[i] != Match::No)
      continue;
    failing.push_back(&examples[i]);
    if (++verdict.failureCount <= maxShown)
      verdict.failures.push_back(
          error(examples[i].where, describe(examples[i]) + " fails", mismatches[i]));
  }
  const explain::VerbatimHint hint =
      explain::tryVerbatim(job, failing, root, [&](const Example &example) {
        ++job.costs.runs;
        return match(example, program->run(example.input), exact) != Match::No;
      });
  if (hint.passing > 0)
    verdict.failures.push_back(hint.advice);
  verdict.isOnlyPresentation = hint.passing == failing.size();
  return verdict;
}

} // namespace

Verdict verify(Job &job, build::Builder &builder, const std::string &grammarText,
               const std::vector<Example> &examples, bool exact, const std::string &root) {
  const Job::Phase phase(job, "verify");
  Verdict verdict = buildAndRun(job, builder, grammarText, examples, exact, root);
  // A rule for both "y.tab.c y.tab.h" runs Bison twice, and one run may empty the other's header.
  if (verdict.failureCount > 0 && !verdict.isOnlyPresentation && builder.avoidRaces())
    verdict = buildAndRun(job, builder, grammarText, examples, exact, root);
  return verdict;
}

} // namespace yf::driver
