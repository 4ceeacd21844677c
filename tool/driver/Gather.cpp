#include "driver/Gather.h"

#include "spec/Corpus.h"
#include "spec/InputFile.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::driver {

std::vector<Example> gatherExamples(Job &job, const Options &options, const SourceFile &grammar,
                                    Oracle *oracle) {
  const std::string root = options.build.rootFor(grammar.path);
  std::vector<Example> examples = readExamples(options.examplePaths, grammar);
  if (options.verbatim)
    for (Example &example : examples)
      example = madeVerbatim(std::move(example), root);

  const std::vector<Stimulus> inputs = readInputs(options.inputPatterns, root);
  const bool areForTest = oracle == nullptr || mentionsInputFile(options.build.testCommand);
  if (!areForTest)
    llvm::append_range(examples, answerInputs(job, *oracle, inputs));
  if (options.hasTest())
    llvm::append_range(examples, testsFor(areForTest ? inputs : std::vector<Stimulus>()));

  if (examples.empty() && oracle == nullptr)
    throw Failure::badInput({}, "there is no example in " + quote(options.examplePaths.at(0)));
  return examples;
}

} // namespace yf::driver
