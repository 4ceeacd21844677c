#include "driver/Gather.h"

#include "spec/Corpus.h"
#include "spec/InputFile.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::driver {

std::vector<Example> readGivenExamples(const Options &options, const SourceFile &grammar) {
  std::vector<Example> examples = readExamples(options.examplePaths, grammar);
  if (options.verbatim)
    for (Example &example : examples)
      example = madeVerbatim(std::move(example), options.build.rootFor(grammar.path));
  if (examples.empty() && options.inputPatterns.empty() && !options.hasOracle() &&
      !options.hasTest())
    throw Failure::badInput({}, "there is no example in " + quote(options.examplePaths.at(0)));
  return examples;
}

void addProjectsTests(Job &job, const Options &options, Oracle *oracle,
                      std::vector<Example> &examples) {
  const std::vector<Stimulus> inputs =
      readInputs(options.inputPatterns, options.build.rootFor(options.grammarPath));
  const bool areForTest = oracle == nullptr || mentionsInputFile(options.build.testCommand);
  if (!areForTest)
    llvm::append_range(examples, answerInputs(job, *oracle, inputs));
  if (options.hasTest())
    llvm::append_range(examples, testsFor(areForTest ? inputs : std::vector<Stimulus>()));
}

} // namespace yf::driver
