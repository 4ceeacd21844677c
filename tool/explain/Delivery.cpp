#include "explain/Delivery.h"

#include "build/CodeText.h"
#include "build/Paths.h"
#include "explain/MainFunction.h"
#include "spec/InputFile.h"

#include <llvm/ADT/STLExtras.h>

#include <climits>

namespace yf::explain {
namespace {

bool endsUnstarted(const run::Trial &run) {
  const ProcessResult &result = run.process;
  return !run.wasTraced && result.end == ProcessResult::End::Exited && result.status != 0 &&
         (!result.crashed() || result.status == UCHAR_MAX);
}

/// Whether the actions print, and only ever to a file of their own.
bool printsOnlyToFiles(const Sketch &sketch) {
  const std::string text = sketch.grammar.file->slice(sketch.grammar.rulesSection);
  const build::CodeText rules(text);
  if (llvm::any_of(std::array{"printf", "puts", "putchar", "cout", "stdout"},
                   [&](const char *word) { return rules.mentions(word); }))
    return false;
  // A stream that nothing opens, as Flex's yyout may be, is a standard one.
  for (std::string_view rest = text;;) {
    const auto call = build::matchPattern(
        "(fprintf *\\(|fputs *\\([^;]*,)([^,;]*[ .>])?([A-Za-z_][A-Za-z0-9_]*) *[,)]", rest);
    if (call.empty())
      return false;
    if (assignsStream(sketch, std::string(call[3])))
      return true;
    rest.remove_prefix(call[0].data() + call[0].size() - rest.data());
  }
}

/// The file that holds the results, unless the command shows it already.
std::string findUnseenOutput(const FirstLook &look) {
  const std::string written = findOpenedFile(look.sketch, 'w');
  return printsOnlyToFiles(look.sketch) && look.givenRunCommand.find(written) == std::string::npos
             ? written
             : "";
}

std::string advise(const FirstLook &look) {
  const std::string opened = findOpenedFile(look.sketch, 'r'), command = look.runCommand(),
                    written = findUnseenOutput(look),
                    ending = written.empty() ? "" : " && cat " + written;
  if (mentionsInputFile(command))
    return "check that --run hands the file {} to the program" +
           (opened.empty() ? "" : ", which opens " + opened);
  if (opened.empty())
    return "if it wants the name of a file, give that with --run " +
           shellQuote(
               command + " {}" +
               (writesToSecondArgument(look.sketch) ? " output.txt && cat output.txt" : ending));
  const std::string folder = directoryOf(opened);
  return "it opens " + opened + ", so put each input there with --run " +
         shellQuote((folder == "." ? "" : "mkdir -p " + folder + " && ") + "cp {} " + opened +
                    " && " + command + ending);
}

} // namespace

std::optional<DeliveryFault> findDeliveryFault(const FirstRuns &firstRuns) {
  const FirstLook &look = firstRuns.look;
  const std::vector<run::Trial> &runs = firstRuns.runs;
  const std::vector<size_t> &succeeding = firstRuns.succeeding;
  if (succeeding.empty())
    return std::nullopt;
  if (llvm::all_of(succeeding, [&](size_t i) { return endsUnstarted(runs[i]); }))
    return DeliveryFault{"the program ends before its parser starts", advise(look)};
  const Stimulus &first = look.examples[succeeding[0]].input;
  const run::Trial &model = runs[succeeding[0]];
  const auto parsesAlike = [&](const run::Trial &run) {
    return run.reductions == model.reductions && run.process.output == model.process.output;
  };
  const auto isAlike = [&](size_t i) {
    return parsesAlike(runs[i]) && look.examples[i].input.context == first.context;
  };
  const auto readsSymbols = [&](int rule) { return !look.sketch.grammar.rules[rule].rhs.empty(); };
  // A parser that stops at its first token reduces only empty rules, and one start rule for them.
  if (llvm::count_if(model.reductions, readsSymbols) > 1 && !trim(first.text).empty() &&
      first.place.empty() && llvm::all_of(succeeding, isAlike) &&
      parsesAlike(firstRuns.run(firstRuns.withText(""))))
    return DeliveryFault{"the program does the same for every input, and for none", advise(look)};
  const auto lacksOutput = [&](size_t i) {
    return runs[i].process.output == model.process.output && !look.examples[i].output.empty() &&
           !firstRuns.passes(look.examples[i], runs[i]);
  };
  if (const std::string written = findUnseenOutput(look);
      !written.empty() && llvm::all_of(succeeding, lacksOutput))
    return DeliveryFault{
        "the actions print to a file, and examples are compared with standard output",
        "show that file with --run " + shellQuote(look.runCommand() + " && cat " + written)};
  return std::nullopt;
}

} // namespace yf::explain
