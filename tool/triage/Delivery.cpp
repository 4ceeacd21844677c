#include "triage/Delivery.h"

#include "spec/InputFile.h"
#include "triage/MainFunction.h"

#include <llvm/ADT/STLExtras.h>

#include <climits>

namespace yf::triage {
namespace {

bool endsUnstarted(const program::Trial &run) {
  const ProcessResult &result = run.process;
  return !run.wasTraced && result.end == ProcessResult::End::Exited && result.status != 0 &&
         (!result.crashed() || result.status == UCHAR_MAX);
}

std::string advise(const FirstLook &look) {
  const std::string opened = findOpenedFile(look.sketch), command = look.runCommand();
  if (mentionsInputFile(command))
    return "check that --run hands the file {} to the program" +
           (opened.empty() ? "" : ", which opens " + opened);
  return opened.empty()
             ? "if it wants the name of a file, give that with --run " + shellQuote(command + " {}")
             : "it opens " + opened + ", so put each input there with --run " +
                   shellQuote("cp {} " + opened + " && " + command);
}

} // namespace

std::optional<DeliveryFault> findDeliveryFault(const FirstLook &look,
                                               const std::vector<program::Trial> &runs,
                                               const std::vector<size_t> &succeeding) {
  if (succeeding.empty())
    return std::nullopt;
  if (llvm::all_of(succeeding, [&](size_t i) { return endsUnstarted(runs[i]); }))
    return DeliveryFault{"the program ends before its parser starts", advise(look)};
  const Stimulus &first = look.examples[succeeding[0]].input;
  const program::Trial &model = runs[succeeding[0]];
  const auto parsesAlike = [&](const program::Trial &run) {
    return run.reductions == model.reductions && run.process.output == model.process.output;
  };
  const auto isAlike = [&](size_t i) {
    return parsesAlike(runs[i]) && look.examples[i].input.context == first.context;
  };
  const auto readsSymbols = [&](int rule) { return !look.sketch.grammar.rules[rule].rhs.empty(); };
  // A parser that stops at its first token reduces only empty rules, and one start rule for them.
  if (llvm::count_if(model.reductions, readsSymbols) > 1 && !trim(first.text).empty() &&
      first.place.empty() && llvm::all_of(succeeding, isAlike) &&
      parsesAlike(
          program::runTrial(look.program, look.sketch, {}, {"", first.context, first.extension})))
    return DeliveryFault{"the program does the same for every input, and for none", advise(look)};
  return std::nullopt;
}

} // namespace yf::triage
