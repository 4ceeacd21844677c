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
std::string findUnseenOutput(const Testbed &testbed) {
  const std::string written = findOpenedFile(testbed.sketch, 'w');
  return printsOnlyToFiles(testbed.sketch) &&
                 testbed.givenRunCommand.find(written) == std::string::npos
             ? written
             : "";
}

std::string advise(const Testbed &testbed) {
  const std::string opened = findOpenedFile(testbed.sketch, 'r'), command = testbed.runCommand(),
                    written = findUnseenOutput(testbed),
                    ending = written.empty() ? "" : " && cat " + written;
  if (mentionsInputFile(command))
    return "check that --run hands the file {} to the program" +
           (opened.empty() ? "" : ", which opens " + opened);
  if (opened.empty())
    return "if it wants the name of a file, give that with --run " +
           shellQuote(
               command + " {}" +
               (writesToSecondArgument(testbed.sketch) ? " output.txt && cat output.txt" : ending));
  const std::string folder = directoryOf(opened);
  return "it opens " + opened + ", so put each input there with --run " +
         shellQuote((folder == "." ? "" : "mkdir -p " + folder + " && ") + "cp {} " + opened +
                    " && " + command + ending);
}

} // namespace

void checkDelivery(const FirstRuns &first) {
  const std::vector<run::Trial> &runs = first.runs;
  const std::vector<size_t> &succeeding = first.succeeding;
  if (succeeding.empty())
    return;
  const auto fault = [&](const std::string &symptom, const std::string &advice) {
    return Failure(Failure::Kind::NoAnswer,
                   {first.complain(succeeding[0], symptom), note({}, advice)});
  };
  if (llvm::all_of(succeeding, [&](size_t i) { return endsUnstarted(runs[i]); }))
    throw fault("the program ends before its parser starts", advise(first));

  const Stimulus &input = first.examples[succeeding[0]].input;
  const run::Trial &model = runs[succeeding[0]];
  const auto parsesAlike = [&](const run::Trial &run) {
    return run.reductions == model.reductions && run.process.output == model.process.output;
  };
  const auto isAlike = [&](size_t i) {
    return parsesAlike(runs[i]) && first.examples[i].input.context == input.context;
  };
  const auto readsSymbols = [&](int rule) { return !first.grammar.rules[rule].rhs.empty(); };
  // A parser that stops at its first token reduces only empty rules, and one start rule for them.
  // A wrong action or a hole may also stop it in a prelude, before it comes to the input.
  if (llvm::count_if(model.reductions, readsSymbols) > 1 &&
      !((first.isRepair || first.ranChangeable(model)) &&
        (model.hadSyntaxError || !model.process.succeeded())) &&
      !trim(input.text).empty() && input.place.empty() && llvm::all_of(succeeding, isAlike) &&
      parsesAlike(first.run(first.withText(""))))
    throw fault("the program does the same for every input, and for none", advise(first));

  const auto lacksOutput = [&](size_t i) {
    return runs[i].process.output == model.process.output && !first.examples[i].output.empty() &&
           !first.passes(first.examples[i], runs[i]);
  };
  if (const std::string written = findUnseenOutput(first);
      !written.empty() && llvm::all_of(succeeding, lacksOutput))
    throw fault("the actions print to a file, and examples are compared with standard output",
                "show that file with --run " +
                    shellQuote(first.runCommand() + " && cat " + written));
}

} // namespace yf::explain
