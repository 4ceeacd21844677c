#include "explain/FirstLook.h"

#include "build/Paths.h"
#include "explain/Confinement.h"
#include "explain/ConstantOutput.h"
#include "explain/Delivery.h"
#include "explain/InputBytes.h"
#include "explain/Verbatim.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

class Inspector : FirstRuns {
public:
  using FirstRuns::FirstRuns;

  void inspect() const {
    if (failing.empty())
      return checkTestCanFail();
    checkEnding();
    checkPresentation();
    if (const std::optional<DeliveryFault> fault = findDeliveryFault(*this))
      throw Failure(Failure::Kind::NoAnswer,
                    {complain(succeeding[0], fault->symptom), note({}, fault->advice)});
    checkStart();
    checkFinalNewline();
    if (const Diagnostics problems = findConstantOutput(*this); !problems.empty())
      throw Failure(Failure::Kind::NoAnswer, problems);
  }

  void checkEnding() const {
    const auto isEndless = [](const run::Trial &run) {
      return run.process.end == ProcessResult::End::TimedOut ||
             run.process.end == ProcessResult::End::Flooded;
    };
    if (succeeding.empty() ||
        !llvm::all_of(succeeding, [&](size_t i) { return isEndless(runs[i]); }))
      return;
    run::RunOptions options;
    options.wantsTokens = true;
    const run::Trial empty = run::runTrial(look.program, look.sketch, {}, withText(""), options);
    if (!isEndless(empty) || ranChangeable(empty))
      return;
    const bool parsesAgain = empty.byToken.parseStarts.size() > 1;
    if (!parsesAgain && empty.tokens.size() <= 1 &&
        empty.process.end == ProcessResult::End::TimedOut)
      throw Failure(
          Failure::Kind::NoAnswer,
          {complain(succeeding[0], "the program does not finish in time, even with an empty input"),
           note({}, empty.last.isInLexer
                        ? "it was ended in the lexer, which must return 0 at the end of the input"
                        : "if it is only slow, give a larger --run-timeout")});
    throw Failure(
        Failure::Kind::NoAnswer,
        {complain(succeeding[0], "the program does not stop at the end of its input"),
         note({}, parsesAgain
                      ? "if main calls the parser in a loop, write that as 'while (!feof(stdin))'"
                      : "look at the loop that reads it; the lexer must return 0 there")});
  }

private:
  /// Examples that do fail, or tests of single files, give a search something to go by.
  void checkTestCanFail() const {
    if (examples.size() != 1 || !examples[0].input.isTest || !examples[0].input.place.empty() ||
        !ranChangeable(runs[0]) ||
        llvm::all_of(grammar.holes, [](const HoleUse &hole) { return hole.isOptional; }))
      return;
    run::RunOptions options;
    options.wantsTokens = true;
    options.onlyLexesFrom = 1;
    if (passes(examples[0],
               run::runTrial(look.program, look.sketch, {}, examples[0].input, options)))
      throw Failure(
          Failure::Kind::NoAnswer,
          {error({}, "the test passes whatever the holes hold, and even if no action runs"),
           note({}, "only its exit status counts, so have it exit non-zero when a check fails")});
  }

  void checkPresentation() const {
    std::vector<const Example *> suspects;
    for (const size_t i : failing)
      // A wrong action may read stale memory, which a file's name changes by chance.
      if ((isRepair && !examples[i].expectsError && !runs[i].process.crashed()) ||
          !ranChangeable(runs[i]))
        suspects.push_back(&examples[i]);
    const VerbatimHint hint =
        tryVerbatim(look.job, suspects, look.root, [&](const Example &example) {
          const run::Trial result = run(example.input);
          return passes(example, result) && (isRepair || !ranChangeable(result));
        });
    if (hint.passing > 0)
      throw Failure(
          Failure::Kind::NoAnswer,
          {error({}, "some examples fail only by the way that their files reach the program"),
           hint.advice});
  }

  void checkFinalNewline() const {
    const auto isRejected = [&](size_t i) {
      return runs[i].hadSyntaxError && !passes(examples[i], runs[i]) &&
             (!runs[i].process.succeeded() || !ranChangeable(runs[i])) &&
             endsWith(examples[i].input.text, "\n");
    };
    if (succeeding.empty() || !llvm::all_of(succeeding, isRejected))
      return;
    Stimulus bare = examples[succeeding[0]].input;
    bare.text.pop_back();
    if (const run::Trial without = run(bare);
        !without.hadSyntaxError && !without.reductions.empty())
      throw Failure(Failure::Kind::BadInput,
                    {complain(succeeding[0], "the parser rejects the newline that ends each input"),
                     note({}, "have the lexer skip it, or cut it off with --run 'head -c -1 | " +
                                  look.runCommand() + "'")});
  }

  void checkStart() const {
    for (const size_t i : failing)
      if (const ProcessResult &result = runs[i].process;
          !examples[i].input.isTest && !runs[i].wasTraced && result.crashed() &&
          (result.end == ProcessResult::End::Signalled || result.end == ProcessResult::End::Exited))
        throw Failure(Failure::Kind::NoAnswer,
                      {complain(i, "the program crashes before any " + changer() + " is reached"),
                       note({}, "the parser had not started, so look at main")});
  }
};

/// A program that waits whatever its input would use up --run-timeout on each of the other
/// examples.
void stopIfAlwaysWaiting(const FirstLook &look, const run::Trial &first, build::Builder &builder) {
  if (first.process.end != ProcessResult::End::TimedOut || look.ranChangeable(first))
    return;
  std::vector<Example> one{look.examples[0]};
  // It may be waiting for what confinement denies it.
  builder.setConfined(false);
  Inspector({look.job, look.sketch, look.program, one, look.exact, look.root, look.givenRunCommand},
            {first})
      .checkEnding();
  builder.setConfined(true);
}

} // namespace

bool FirstLook::ranChangeable(const run::Trial &run) const {
  const Grammar &grammar = sketch.grammar;
  std::vector<bool> isChangeable(grammar.rules.size());
  for (const HoleUse &hole : grammar.holes)
    isChangeable[grammar.actions[hole.action].rule] = true;
  return llvm::any_of(run.reductions, [&](int rule) {
    return grammar.holes.empty() ? grammar.rules[rule].action.has_value() : isChangeable[rule];
  });
}

std::string FirstLook::runCommand() const {
  return givenRunCommand.empty() ? "./" + build::stemOf(sketch.grammar.file->path)
                                 : givenRunCommand;
}

void lookBeforeSearching(const FirstLook &look, const std::vector<run::Trial> &runs) {
  const Job::Phase phase(look.job, "trace");
  Inspector(look, runs).inspect();
}

std::vector<run::Trial> makeFirstRuns(const FirstLook &look, build::Builder &builder) {
  const Job::Phase phase(look.job, "trace");
  look.job.log.progress("running " + plural(look.examples.size(), "example"));
  std::vector<run::Trial> runs(look.examples.size());
  const auto runRange = [&](size_t begin, size_t end) {
    look.job.forEach(end - begin, [&](size_t i) {
      runs[begin + i] =
          run::runTrial(look.program, look.sketch, {}, look.examples[begin + i].input);
    });
  };
  const bool isConfined = builder.setConfined(true);
  const size_t early = std::min<size_t>(runs.size(), look.job.options.threads);
  runRange(0, early);
  if (early < runs.size())
    stopIfAlwaysWaiting(look, runs[0], builder);
  runRange(early, runs.size());
  if (isConfined && needsMoreThanConfinement({look, runs}, builder)) {
    look.job.log.report(warning({}, "the program needs to write outside its directory or to use "
                                    "TCP, so candidates run unconfined"));
    builder.setConfined(false);
    runRange(0, runs.size());
  }
  restoreMeantBytes(look, runs);
  return runs;
}

} // namespace yf::explain
