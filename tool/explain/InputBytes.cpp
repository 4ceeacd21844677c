#include "explain/InputBytes.h"

#include "spec/Match.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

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

} // namespace

void restoreMeantBytes(const FirstLook &look, std::vector<run::Trial> &runs) {
  std::vector<OtherForm> forms = findOtherForms(look.examples);
  look.job.forEach(forms.size(), [&](size_t i) {
    forms[i].run = run::runTrial(look.program, look.sketch, {}, forms[i].input);
  });
  // An editor recodes every file, so a few odd ones among many were made so on purpose.
  const bool areOddOnPurpose =
      2 * llvm::count_if(forms, [](const OtherForm &form) { return form.isRecoded; }) <
      llvm::count_if(
          look.examples, [](const Example &each) { return !each.input.file.empty(); });
  for (OtherForm &form : forms) {
    Example &example = look.examples[form.example];
    const auto asBytes = misfit(example, form.run, look.exact);
    const auto asText = misfit(example, runs[form.example], look.exact);
    const bool isOnPurpose = form.isRecoded && areOddOnPurpose;
    // Any stray byte gets an input rejected, and would hide that an action is to reject it.
    const bool mayHideGuard = example.expectsError && look.ranChangeable(runs[form.example]);
    if (isOnPurpose ? asBytes <= asText : asBytes < asText && !mayHideGuard) {
      look.job.log.verbose("the program gets " + example.input.file + " byte for byte");
      example.input = std::move(form.input);
      runs[form.example] = std::move(form.run);
    }
  }
}

} // namespace yf::explain
