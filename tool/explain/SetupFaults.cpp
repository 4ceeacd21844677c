
#include "explain/SetupFaults.h"

#include "explain/ConstantOutput.h"
#include "explain/Delivery.h"
#include "explain/Verbatim.h"
#include "inputs/Noise.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

class Inspector : FirstRuns {
public:
  using FirstRuns::FirstRuns;

  void inspect() const {
    if (failing.empty())
      return checkTestCanFail();
    checkEnding(*this);
    checkPresentation();
    checkDelivery(*this);
    checkStart();
    checkFinalNewline();
    checkConstantOutput(*this);
  }

private:
  /// Examples that do fail, or tests of single files, give a search something to go by.
  void checkTestCanFail() const {
    if (examples.size() != 1 || !examples[0].input.isTest || !examples[0].input.place.empty() ||
        !ranChangeable(runs[0]) ||
        llvm::all_of(grammar.holes, [](const HoleUse &hole) { return hole.isOptional; }))
      return;
    if (passes(examples[0], trace(examples[0].input, 1)))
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
    const VerbatimHint hint = tryVerbatim(job, suspects, root, [&](const Example &example) {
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
                                  runCommand() + "'")});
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

} // namespace

void checkEnding(const FirstRuns &first) {
  if (first.succeeding.empty() ||
      !llvm::all_of(first.succeeding, [&](size_t i) { return first.runs[i].process.ranAway(); }))
    return;
  const run::Trial empty = first.trace(first.withText(""));
  if (!empty.process.ranAway() || first.ranChangeable(empty))
    return;
  const bool parsesAgain = empty.byToken.parseStarts.size() > 1;
  if (!parsesAgain && empty.tokens.size() <= 1 && empty.process.end == ProcessResult::End::TimedOut)
    throw Failure(
        Failure::Kind::NoAnswer,
        {first.complain(first.succeeding[0],
                        "the program does not finish in time, even with an empty input"),
         note({}, empty.last.isInLexer
                      ? "it was ended in the lexer, which must return 0 at the end of the input"
                      : "if it is only slow, give a larger --run-timeout")});
  throw Failure(
      Failure::Kind::NoAnswer,
      {first.complain(first.succeeding[0], "the program does not stop at the end of its input"),
       note({}, parsesAgain
                    ? "if main calls the parser in a loop, write that as 'while (!feof(stdin))'"
                    : "look at the loop that reads it; the lexer must return 0 there")});
}

void checkSetup(const Testbed &testbed, const std::vector<run::Trial> &runs) {
  const Job::Phase phase(testbed.job, "trace");
  Inspector(testbed, runs).inspect();
}

} // namespace yf::explain
