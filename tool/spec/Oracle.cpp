#include "spec/Oracle.h"

#include "spec/Directives.h"
#include "spec/InputFile.h"
#include "support/Confinement.h"
#include "support/Files.h"

#include <unistd.h>

namespace yf {
namespace {

using Kind = OracleAnswer::Kind;

/// As much as a candidate may take.
constexpr size_t memoryOfGenerated = size_t(2) << 30;

class CommandOracle final : public Oracle {
public:
  CommandOracle(Job &job, std::string text, double timeLimit)
      : job(job), text(std::move(text)), timeLimit(timeLimit) {}

  bool isPerson() const override { return false; }

  OracleAnswer ask(const Stimulus &input) override {
    ++job.costs.oracleQuestions;
    const ProcessResult result = run(input, input.isGenerated && isConfined);
    if (result.end == ProcessResult::End::Exited && (result.status == 126 || result.status == 127))
      throw Failure::badInput(
          {}, "cannot run the oracle " + quote(text) + ": it " + result.describeEnd(),
          result.errors.substr(0, 1000));
    if (result.crashed())
      return {result.end == ProcessResult::End::TimedOut ? Kind::Hung : Kind::Crashed,
              {},
              result.describeEnd()};
    return {Kind::Answered, exampleFromRun(input, result), std::string(trim(result.errors))};
  }

  void confineIfHarmless(const Stimulus &input) override {
    if (confinement)
      return;
    confinement.emplace(job.scratch());
    const ProcessResult confined = run(input, true);
    const auto endsAlike = [&](const ProcessResult &free) {
      return free.status == confined.status && free.errors == confined.errors;
    };
    isConfined = (confined.succeeded() && confined.errors.empty()) || endsAlike(run(input, false));
    if (!isConfined)
      job.log.info("the oracle runs unconfined, as it needs the network or writes outside TMPDIR");
  }

private:
  /// A shell would take as long to start as a small oracle does.
  static std::vector<std::string> argumentsOf(const std::string &line) {
    return isPlainCommand(line) ? splitWords(line) : shellCommand(line);
  }

  ProcessResult run(const Stimulus &input, bool confines) {
    Command command;
    command.arguments = argumentsOf(text);
    command.environment = input.context;
    command.input = input.text;
    command.timeLimit = timeLimit;
    if (confines) {
      command.ruleset = confinement->ruleset();
      command.memoryLimit = memoryOfGenerated;
    }
    command.timeOption = "--run-timeout";
    if (!mentionsInputFile(text))
      return runProcess(job, command);
    if (!input.place.empty() && readFile(input.file)->text == input.text)
      return runOn((input.file[0] == '-' ? "./" : "") + input.file, input, command);
    const std::string directory = job.makeDirectory("question");
    const std::string path = directory + "/" + inputFileName({{}, {}, input.extension});
    writeFile(path, input.text);
    ProcessResult result = runOn(path, input, command);
    removeTree(directory);
    return result;
  }

  /// The program will know the file by another path, which is what the answer must call it.
  ProcessResult runOn(const std::string &path, const Stimulus &input, Command command) {
    command.arguments = argumentsOf(substituteInputFile(text, path));
    ProcessResult result = runProcess(job, command);
    result.output = replaceAll(result.output, path, inputFileName(input));
    return result;
  }

  Job &job;
  std::string text;
  double timeLimit;
  std::optional<Confinement> confinement;
  bool isConfined = false;
};

class PersonOracle final : public Oracle {
public:
  explicit PersonOracle(Job &job) : job(job) {}

  bool isPerson() const override { return true; }

  OracleAnswer ask(const Stimulus &input) override {
    if (isFinished)
      return finish();
    if (job.costs.oracleQuestions++ == 0)
      job.log.always(
          "Type what the program should print for each input, or %error if it should fail.\n"
          "An empty line skips, %output starts several lines, and Ctrl-D ends the questions.");
    const std::optional<std::string> line = readLine(question(input));
    if (!line)
      return finish();
    if (trim(*line).empty() || trim(*line) == "skip")
      return {Kind::Skipped, {}, "skipped the question"};
    OracleAnswer answer;
    answer.example.input = input;
    if (trim(*line) != "%output")
      setOneLineOutput(answer.example, decodeText(*line));
    else if (!readBlock(answer.example.output))
      return finish();
    return answer;
  }

private:
  static std::string question(const Stimulus &input) {
    std::string text;
    for (const auto &[name, value] : input.context)
      text.append(text.empty() ? "with " : " ").append(name).append("=").append(shellQuote(value));
    text += text.empty() ? "" : ":\n";
    const std::string_view lines = trimEnd(input.text);
    return text.append(lines) + (!contains(lines, '\n') ? " => " : "\n=> ");
  }

  static OracleAnswer finish() { return {Kind::Finished, {}, "ended the questions"}; }

  std::optional<std::string> readLine(const std::string &prompt) {
    std::optional<std::string> line = job.readLine(prompt);
    isFinished = !line;
    // Only a terminal echoes the end of the line.
    if (isFinished || isatty(STDIN_FILENO) == 0)
      job.log.always(line.value_or(""));
    return line;
  }

  bool readBlock(std::string &output) {
    while (const std::optional<std::string> line = readLine("(until %end) ")) {
      if (trim(*line) == "%end")
        return true;
      output += decodeText(*line) + "\n";
    }
    return false;
  }

  Job &job;
  bool isFinished = false;
};

} // namespace

std::unique_ptr<Oracle> makeCommandOracle(Job &job, std::string command, double timeLimit) {
  return std::make_unique<CommandOracle>(job, std::move(command), timeLimit);
}

std::unique_ptr<Oracle> makePersonOracle(Job &job) { return std::make_unique<PersonOracle>(job); }

} // namespace yf
