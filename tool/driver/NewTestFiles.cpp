#include "driver/NewTestFiles.h"

#include "build/Paths.h"
#include "driver/Output.h"

#include <llvm/Support/Format.h>
#include <llvm/Support/FormatVariadic.h>

#include <filesystem>

namespace yf::driver {
namespace {

constexpr std::string_view caution =
    "record what the grammar does today, right or wrong, so read each before you keep it";

/// Comments go into a file of their own, since only the user knows how their language has them.
void saveAsFiles(const std::string &directory, const std::vector<Example> &tests) {
  build::makeDirectories(directory);
  const std::filesystem::path folder = directory;
  std::set<std::string> taken;
  for (const std::string &path : build::listDirectory(directory))
    taken.insert(build::baseName(path).substr(0, build::baseName(path).find('.')));
  size_t number = 0;
  const auto freeName = [&](const char *pattern) {
    std::string name;
    do
      name = llvm::formatv("{0}", llvm::format(pattern, ++number)).str();
    while (taken.count(name));
    return name;
  };
  std::string notes = "These tests " + std::string(caution) + ".\n\n";
  for (const Example &test : tests) {
    const std::string name = freeName("audit-%03zu"), &own = test.input.extension;
    const std::string input = name + (own.empty() ? ".txt" : own);
    writeOutput(folder / input, test.input.text);
    writeOutput(folder / (name + (test.expectsError ? ".err" : ".out")),
                test.exactOutput.value_or(test.output));
    notes.append(input).append("  ").append(test.comment).append("\n");
  }
  number = 0;
  writeOutput(folder / (freeName("audit-notes-%zu") + ".md"), notes);
}

} // namespace

bool savesIntoDirectory(const Options &options) {
  std::error_code ignored;
  return options.audit && (endsWith(options.saveExamplesPath, "/") ||
                           std::filesystem::is_directory(options.saveExamplesPath, ignored));
}

void checkNewTestsPath(const Options &options) {
  const std::string &path = options.saveExamplesPath;
  if (options.audit && build::isRegularFile(path) && !startsWith(path, "/dev/") &&
      !build::fileStart(path, 1).empty())
    throw Failure::badInput({}, "the new tests would overwrite " + quote(path),
                            "Name a new file, or a directory to add them to.");
}

void saveNewTests(Job &job, const Options &options, const std::vector<Example> &tests) {
  const std::string &path = options.saveExamplesPath;
  if (tests.empty())
    return job.log.info("no new test is needed or was found, so " + quote(path) +
                        " is not written");
  checkNewTestsPath(options);
  if (savesIntoDirectory(options))
    saveAsFiles(path, tests);
  else
    writeOutput(path, "# These tests " + std::string(caution) + ".\n\n" +
                          formatExamples(tests, options.synth.exact));
  job.log.info("wrote " + plural(tests.size(), "new test") + " to " + quote(path) + "; they " +
               std::string(caution));
}

} // namespace yf::driver
