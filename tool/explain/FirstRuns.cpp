#include "explain/FirstRuns.h"

#include "explain/SetupFaults.h"
#include "spec/Match.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

/// A suspicion may cost a run of each example that is looked at.
constexpr size_t sampleSize = 200;

bool mentionsDenial(const ProcessResult &result) {
  return (result.errors + result.output).find("Permission denied") != std::string::npos;
}

bool behaveAlike(const ProcessResult &a, const ProcessResult &b) {
  return a.end == b.end && a.status == b.status && a.output == b.output;
}

/// Only the user's own code is ever run unconfined to find this out.
bool needsMoreThanConfinement(const FirstRuns &first) {
  constexpr size_t maxTries = 4;
  const bool allFail = first.failing.size() == first.sampled;
  std::vector<size_t> suspects;
  for (const size_t i : first.failing)
    if ((allFail || mentionsDenial(first.runs[i].process)) &&
        (first.isRepair || !first.ranChangeable(first.runs[i])))
      suspects.push_back(i);
  llvm::stable_sort(suspects, [&](size_t a, size_t b) {
    return mentionsDenial(first.runs[a].process) > mentionsDenial(first.runs[b].process);
  });
  suspects.resize(std::min(suspects.size(), maxTries));
  const auto unconfined = [&](const Stimulus &input) {
    first.builder.setConfined(false);
    run::Trial free = first.run(input);
    first.builder.setConfined(true);
    return free;
  };
  for (const size_t i : suspects) {
    const run::Trial free = unconfined(first.examples[i].input);
    const auto away = [&](const run::Trial &each) {
      return distance(first.examples[i], each.process, first.exact);
    };
    if (away(free) < away(first.runs[i]) ||
        (mentionsDenial(first.runs[i].process) && allFail && !mentionsDenial(free.process)))
      return true;
  }
  if (first.isRepair || !allFail || first.succeeding.empty())
    return false;
  // After a hole, only a denial that does not depend on the input can be told from its doing.
  const ProcessResult &model = first.runs[first.succeeding[0]].process;
  if (mentionsDenial(model) && llvm::all_of(first.succeeding, [&](size_t i) {
        return first.runs[i].process.errors == model.errors &&
               mentionsDenial(first.runs[i].process);
      }))
    return true;
  const run::Trial empty = first.run(first.withText(""));
  return !first.ranChangeable(empty) &&
         (!empty.process.succeeded() || mentionsDenial(empty.process)) &&
         !behaveAlike(empty.process, unconfined(first.withText("")).process) &&
         behaveAlike(empty.process, first.run(first.withText("")).process);
}

struct OtherForm {
  size_t example = 0;
  Stimulus input;
  bool isRecoded = false; ///< It differs by more than the last newline.
  run::Trial run;
};

std::vector<OtherForm> findOtherForms(const std::vector<Example> &examples) {
  std::vector<OtherForm> forms;
  for (size_t i = 0; i < examples.size(); ++i) {
    const Stimulus &asText = examples[i].input;
    if (asText.file.empty() || !asText.place.empty())
      continue;
    Stimulus asBytes = asText;
    asBytes.text = readFile(asText.file, maxExamplesBytes)->text;
    if (const bool isRecoded = asBytes.text + '\n' != asText.text; asBytes.text != asText.text)
      forms.push_back({i, std::move(asBytes), isRecoded, {}});
  }
  return forms;
}

/// Less is better. No action can cure a syntax error, so that counts for more than the output.
std::pair<bool, unsigned> misfit(const Example &example, const run::Trial &run, bool exact) {
  const unsigned away = distance(example, run.process, exact);
  return {run.hadSyntaxError ? away != 0 : example.expectsError, away};
}

/// A directory's inputs are read as text, which undoes what an editor did to them. But some of a
/// project's tests are about a byte-order mark, a carriage return or a missing last newline. So an
/// example gets its file's own bytes where the program fares better with those.
void restoreMeantBytes(const Testbed &testbed, std::vector<run::Trial> &runs) {
  std::vector<OtherForm> forms = findOtherForms(testbed.examples);
  testbed.job.forEach(forms.size(), [&](size_t i) { forms[i].run = testbed.run(forms[i].input); });
  // An editor recodes every file, so a few odd ones among many were made so on purpose.
  const bool areOddOnPurpose =
      2 * llvm::count_if(forms, [](const OtherForm &form) { return form.isRecoded; }) <
      llvm::count_if(
          testbed.examples, [](const Example &each) { return !each.input.file.empty(); });
  for (OtherForm &form : forms) {
    Example &example = testbed.examples[form.example];
    const auto asBytes = misfit(example, form.run, testbed.exact);
    const auto asText = misfit(example, runs[form.example], testbed.exact);
    const bool isOnPurpose = form.isRecoded && areOddOnPurpose;
    // Any stray byte gets an input rejected, and would hide that an action is to reject it.
    const bool mayHideGuard = example.expectsError && testbed.ranChangeable(runs[form.example]);
    if (isOnPurpose ? asBytes <= asText : asBytes < asText && !mayHideGuard) {
      testbed.job.log.verbose("the program gets " + example.input.file + " byte for byte");
      example.input = std::move(form.input);
      runs[form.example] = std::move(form.run);
    }
  }
}

/// A program that waits whatever its input would use up --run-timeout on each of the other
/// examples.
void stopIfAlwaysWaiting(const Testbed &testbed, const run::Trial &first) {
  if (first.process.end != ProcessResult::End::TimedOut || testbed.ranChangeable(first))
    return;
  // It may be waiting for what confinement denies it.
  testbed.builder.setConfined(false);
  checkEnding({testbed, {first}});
  testbed.builder.setConfined(true);
}

} // namespace

std::vector<run::Trial> makeFirstRuns(const Testbed &testbed) {
  Job &job = testbed.job;
  const Job::Phase phase(job, "trace");
  job.log.progress("running " + plural(testbed.examples.size(), "example"));
  std::vector<run::Trial> runs(testbed.examples.size());
  const auto runRange = [&](size_t begin, size_t end) {
    job.forEach(end - begin, [&](size_t i) {
      runs[begin + i] = testbed.run(testbed.examples[begin + i].input);
    });
  };
  const bool isConfined = testbed.builder.setConfined(true);
  const size_t early = std::min<size_t>(runs.size(), job.options.threads);
  runRange(0, early);
  if (early < runs.size())
    stopIfAlwaysWaiting(testbed, runs[0]);
  runRange(early, runs.size());
  if (isConfined && needsMoreThanConfinement({testbed, runs})) {
    job.log.report(warning({}, "the program needs to write outside its directory or to use "
                               "TCP, so candidates run unconfined"));
    testbed.builder.setConfined(false);
    runRange(0, runs.size());
  }
  restoreMeantBytes(testbed, runs);
  return runs;
}

FirstRuns::FirstRuns(const Testbed &testbed, const std::vector<run::Trial> &runs)
    : Testbed(testbed), runs(runs), isRepair(grammar.holes.empty()) {
  for (size_t i = 0; i < runs.size(); i += runs.size() / sampleSize + 1) {
    ++sampled;
    if (!passes(examples[i], runs[i]))
      failing.push_back(i);
    if (!examples[i].expectsError && !examples[i].input.isTest)
      succeeding.push_back(i);
  }
}

Stimulus FirstRuns::withText(std::string text) const {
  const Stimulus &model = examples[succeeding[0]].input;
  return {std::move(text), model.context, model.extension};
}

Diagnostic FirstRuns::complain(size_t i, const std::string &message) const {
  return error(examples[i].where, message,
               "For " + describe(examples[i]) + ", " +
                   describeMismatch(examples[i], runs[i].process));
}

} // namespace yf::explain
