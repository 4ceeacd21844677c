#include "spec/Corpus.h"

#include "spec/Directives.h"
#include "support/Files.h"

#include <algorithm>
#include <filesystem>
#include <glob.h>
#include <set>

namespace yf {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> filesMatching(const std::string &pattern) {
  glob_t found{};
  std::vector<std::string> files;
  std::error_code ignored;
  if (glob(pattern.c_str(), GLOB_NOSORT | GLOB_BRACE, nullptr, &found) == 0)
    std::copy_if(found.gl_pathv, found.gl_pathv + found.gl_pathc, std::back_inserter(files),
                 [&](const char *path) { return fs::is_regular_file(path, ignored); });
  globfree(&found);
  std::sort(files.begin(), files.end());
  return files;
}

std::string asLiteralPattern(std::string_view path) {
  std::string pattern;
  for (const char c : path)
    pattern.append(std::string_view("*?[]{}\\").find(c) == std::string_view::npos ? "" : "\\") += c;
  return pattern;
}

Location startOf(const Stimulus &input) {
  return Location::whole(std::make_shared<SourceFile>(SourceFile{input.file, {}}));
}

} // namespace

Stimulus verbatimInput(const std::string &file, const std::string &root) {
  const fs::path path = fs::absolute(file);
  Stimulus input{readFile(file, maxExamplesBytes)->text, {}, path.extension(), file};
  // The file itself may be a symlink, which is where the project's tests know it.
  const fs::path place = (fs::weakly_canonical(path.parent_path()) / path.filename())
                             .lexically_relative(fs::weakly_canonical(fs::absolute(root)));
  input.place = place.empty() || *place.begin() == ".." ? path.filename() : place;
  return input;
}

Example madeVerbatim(Example example, const std::string &root) {
  if (!example.input.file.empty() && example.input.place.empty())
    example.input = verbatimInput(example.input.file, root);
  return example;
}

std::vector<Stimulus> readInputs(const std::vector<std::string> &patterns,
                                 const std::string &root) {
  std::vector<Stimulus> inputs;
  std::set<std::string> seen;
  size_t bytes = 0;
  for (const std::string &pattern : patterns) {
    std::vector<std::string> files = filesMatching(pattern);
    if (files.empty())
      files = filesMatching(fs::path(asLiteralPattern(root)) / pattern);
    if (files.empty())
      throw Failure::badInput({}, "--inputs " + quote(pattern) + " matches no file");
    for (const std::string &file : files) {
      if (!seen.insert(fs::absolute(file).lexically_normal()).second)
        continue;
      bytes += inputs.emplace_back(verbatimInput(file, root)).text.size();
      checkExampleCount(inputs.size(), {});
      if (bytes > maxExamplesBytes)
        throw Failure::badInput({}, "the files of --inputs are larger than the limit of " +
                                        std::to_string(maxExamplesBytes >> 20) + " MiB");
    }
  }
  return inputs;
}

std::vector<Example> answerInputs(Job &job, Oracle &oracle, const std::vector<Stimulus> &inputs) {
  std::vector<OracleAnswer> answers(inputs.size());
  const auto ask = [&](size_t i) {
    answers[i] = oracle.ask(inputs[i]);
    if (!oracle.isPerson() && answers[i].kind == OracleAnswer::Kind::Answered &&
        oracle.ask(inputs[i]).example.output != answers[i].example.output)
      answers[i] = {OracleAnswer::Kind::Skipped, {}, "printed something else on a second run"};
  };
  if (oracle.isPerson())
    for (size_t i = 0; i < inputs.size(); ++i)
      ask(i);
  else
    job.forEach(inputs.size(), ask);

  std::vector<Example> examples;
  std::string firstLoss;
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (answers[i].kind == OracleAnswer::Kind::Answered) {
      Example &example = examples.emplace_back(std::move(answers[i].example));
      example.where = startOf(inputs[i]);
      example.name = fs::path(inputs[i].file).filename();
    } else if (firstLoss.empty()) {
      firstLoss = "On " + inputs[i].file + " it " + answers[i].description + ".";
    }
  }
  if (examples.empty() && !inputs.empty())
    throw Failure::badInput({}, "the oracle answered no file of --inputs", firstLoss);
  if (!firstLoss.empty() && !oracle.isPerson())
    job.log.report(warning({},
                           "leaving out " + plural(inputs.size() - examples.size(), "input") +
                               " that the oracle did not answer",
                           firstLoss));
  return examples;
}

std::vector<Example> testsFor(const std::vector<Stimulus> &inputs) {
  std::vector<Example> tests(std::max<size_t>(inputs.size(), 1));
  for (size_t i = 0; i < inputs.size(); ++i) {
    tests[i].input = inputs[i];
    tests[i].where = startOf(inputs[i]);
  }
  for (Example &test : tests)
    test.input.isTest = true;
  return tests;
}

} // namespace yf
