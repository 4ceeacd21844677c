// Finds examples on disk.
#include "spec/Directives.h"

#include "support/Files.h"
#include "support/Posix.h"

#include <filesystem>
#include <set>

namespace yf {
namespace {

namespace fs = std::filesystem;

std::set<std::string> listFiles(const std::string &directory) {
  std::set<std::string> names;
  std::error_code failed;
  for (fs::directory_iterator entry(directory, failed), end; !failed && entry != end;
       entry.increment(failed)) {
    const std::string name = entry->path().filename().string();
    std::error_code ignored;
    if (entry->is_regular_file(ignored) && name[0] != '.' && name.back() != '~')
      names.insert(name);
  }
  if (failed)
    throw systemFailure("read", directory, failed.value());
  return names;
}

/// The file that says what the named one should give, or nothing.
std::string findAnswer(const fs::path &directory, const std::set<std::string> &names,
                       const fs::path &input) {
  if (input.extension() == ".out" || input.extension() == ".expected" ||
      input.extension() == ".err")
    return {};
  for (const fs::path &stem : {input.stem(), input}) {
    std::string errors = stem.string() + ".err";
    for (const char *extension : {".out", ".expected"}) {
      const std::string output = stem.string() + extension;
      if (names.count(output) == 0)
        continue;
      // Test suites often save both streams. The one with text in it is the one meant.
      std::error_code ignored;
      const bool onlyErrors = names.count(errors) != 0 &&
                              fs::is_empty(directory / output, ignored) &&
                              !fs::is_empty(directory / errors, ignored);
      return onlyErrors ? errors : output;
    }
    if (names.count(errors) != 0)
      return errors;
  }
  return {};
}

Example readPair(const fs::path &inputPath, const fs::path &answerPath, LegacyText legacy) {
  Example example;
  const SourcePtr input = readTextFile(inputPath.string(), maxExamplesBytes, legacy);
  example.where = {input, {0, std::min(input->text.find('\n'), input->text.size())}};
  example.name = inputPath.filename().string();
  example.input.extension = inputPath.extension().string();
  example.input.file = inputPath.string();
  example.input.text = input->text;
  if (!input->text.empty() && input->text.back() != '\n')
    example.input.text += '\n';
  const SourcePtr answer = readFile(answerPath.string(), maxExamplesBytes);
  example.output = decodeText(answer->text, legacy);
  example.expectsError = answerPath.extension() == ".err";
  if (example.expectsError)
    example.output = std::string(trim(example.output));
  else
    example.exactOutput = answer->text;
  return example;
}

std::vector<Example> readDirectory(const std::string &path, LegacyText legacy) {
  const fs::path directory = path;
  const std::set<std::string> names = listFiles(path);
  std::vector<Example> examples;
  size_t bytes = 0;
  for (const std::string &name : names) {
    const std::string answer = findAnswer(directory, names, name);
    if (answer.empty())
      continue;
    const Example &added =
        examples.emplace_back(readPair(directory / name, directory / answer, legacy));
    checkExampleCount(examples.size(), added.where);
    bytes += added.input.text.size() + added.output.size();
    if (bytes > maxExamplesBytes)
      throw Failure::badInput({}, "the examples in '" + path + "' are larger than the limit of " +
                                      std::to_string(maxExamplesBytes >> 20) + " MiB");
  }
  if (examples.empty())
    throw Failure::badInput(
        {}, "there are no examples in '" + path + "'",
        "an input NAME.EXT needs NAME.out, NAME.expected or NAME.err beside it");
  return examples;
}

} // namespace

std::vector<Example> readExamples(const std::string &path, LegacyText legacy) {
  if (std::error_code ignored; fs::is_directory(path, ignored))
    return readDirectory(path, legacy);
  return parseExamples(readTextFile(path, maxExamplesBytes, legacy));
}

std::vector<Example> readExamples(const std::vector<std::string> &paths,
                                  const SourceFile &grammar) {
  const LegacyText legacy = isUtf8(grammar.text) ? LegacyText::Convert : LegacyText::Keep;
  std::vector<Example> examples;
  for (const std::string &path : paths) {
    for (Example &example : readExamples(path, legacy)) {
      checkExampleCount(examples.size() + 1, example.where);
      examples.push_back(std::move(example));
    }
  }
  return examples;
}

} // namespace yf
