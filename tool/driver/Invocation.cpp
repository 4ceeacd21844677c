#include "driver/Invocation.h"

#include "driver/Output.h"
#include "support/Crash.h"
#include "support/Files.h"

#include <filesystem>

namespace yf::driver {
namespace {

std::string describeTool(Job &job, Tool tool, const std::string &name) {
  const std::optional<std::vector<std::string>> words = findTool(tool);
  if (!words)
    return name + ": not found\n";
  Command command;
  command.arguments = *words;
  command.arguments.emplace_back("--version");
  command.environment = {{"LC_ALL", "C"}};
  command.timeLimit = 10;
  const ProcessResult result = runProcess(job, command);
  const std::string_view line =
      trim(std::string_view(result.output).substr(0, result.output.find('\n')));
  const size_t digit = line.find_first_of("0123456789", line.rfind(' ') + 1);
  const bool isKnown = result.succeeded() && digit != std::string_view::npos;
  return name + " " + std::string(isKnown ? line.substr(digit) : "of unknown version") + " (" +
         words->front() + ")\n";
}

std::string versionText(Job &job) {
  return "yacc-fill " YACC_FILL_VERSION "\n" + describeTool(job, Tool::Bison, "Bison") +
         describeTool(job, Tool::Cvc5, "cvc5");
}

/// Whatever goes wrong, as a Failure. Catching it is also what lets destructors clean up.
std::optional<Failure> attempt(const std::function<void()> &work) {
  try {
    work();
    return std::nullopt;
  } catch (const Failure &failure) {
    return failure;
  } catch (const std::bad_alloc &) {
    return Failure::badInput({}, "out of memory");
  } catch (const std::filesystem::filesystem_error &problem) {
    return Failure::badInput({}, problem.what());
  } catch (const std::exception &problem) {
    return Failure(Failure::Kind::BadInput,
                   {error({}, "internal error: " + std::string(problem.what())), note({}, ourBug)});
  }
}

SourcePtr readGrammarFile(const std::string &path) {
  if (std::error_code ignored; std::filesystem::is_other(path, ignored))
    throw Failure::badInput({}, "the grammar '" + path + "' is not a regular file");
  return readFile(path, maxGrammarBytes);
}

int runJob(Job &job, const Options &options, const PipelineFunction &pipeline) {
  checkReportPath(options);
  Report report;
  const auto saveReport = [&](const Failure *failure) {
    if (!options.reportPath.empty())
      writeOutput(options.reportPath, formatReport(report, job, failure));
  };
  const std::optional<Failure> failure = attempt([&] {
    checkOptions(options);
    const SourcePtr original = readGrammarFile(options.grammarPath);
    prepareOutputs(options);
    const std::string result = pipeline(job, options, report);
    // The grammar comes last, since nothing may fail once it is written.
    saveReport(nullptr);
    deliverResult(job, options.output, *original, result);
  });
  if (!failure)
    return 0;
  job.log.progress("");
  job.log.report(failure->diagnostics);
  saveReport(&*failure);
  return exitStatus(*failure);
}

} // namespace

int invoke(const std::vector<std::string> &arguments, const std::string &dataDirectory,
           const PipelineFunction &pipeline) {
  int status = 0;
  const std::optional<Failure> failure = attempt([&] {
    Options options = parseOptions(arguments);
    options.job.dataDirectory = dataDirectory;
    Job job(options.job);
    if (options.help || options.version)
      writeOutput("-", options.help ? helpText() : versionText(job));
    else
      status = runJob(job, options, pipeline);
  });
  if (!failure)
    return status;
  Log().report(failure->diagnostics);
  return exitStatus(*failure);
}

} // namespace yf::driver
