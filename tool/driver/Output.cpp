#include "driver/Output.h"

#include "driver/Diff.h"
#include "driver/Generated.h"
#include "driver/NewTestFiles.h"
#include "grammar/Template.h"
#include "support/Files.h"
#include "support/Posix.h"

#include <cmath>
#include <filesystem>
#include <unistd.h>

namespace yf::driver {
namespace {

namespace fs = std::filesystem;

struct NamedPath {
  std::string role;
  std::string path;
};

/// The stream that a path stands for, which must not be replaced even if it leads to a file.
std::optional<int> streamOf(const std::string &path) {
  if (path == "-" || path == "/dev/stdout")
    return STDOUT_FILENO;
  return path == "/dev/stderr" ? std::optional(STDERR_FILENO) : std::nullopt;
}

bool isSameFile(const std::string &first, const std::string &second) {
  if (first.empty() || second.empty())
    return false;
  if (streamOf(first) || streamOf(second))
    return streamOf(first) == streamOf(second);
  std::error_code missing;
  if (fs::exists(first, missing))
    return fs::is_regular_file(first, missing) && fs::equivalent(first, second, missing);
  const auto normal = [&](const std::string &path) {
    return fs::weakly_canonical(fs::absolute(resolveLinks(path), missing), missing);
  };
  return normal(first) == normal(second) && !missing;
}

std::vector<NamedPath> inputsOf(const Options &options) {
  std::vector<NamedPath> inputs = {{"the grammar", options.grammarPath},
                                   {"the DSL file", options.dslPath},
                                   {"the old grammar", options.against}};
  for (const std::string &path : options.examplePaths)
    inputs.push_back({"the examples", path});
  for (const std::string &path : options.build.sources)
    inputs.push_back({"the source", path});
  return inputs;
}

void checkOutput(const NamedPath &output, const std::vector<NamedPath> &taken,
                 bool isWritten = true) {
  if (output.path.empty())
    return;
  for (const NamedPath &other : taken) {
    if (!isSameFile(output.path, other.path))
      continue;
    const bool meansInPlace = output.role == "the result" && other.role == "the grammar";
    throw Failure::badInput({}, output.role + " would overwrite " + other.role + " '" + other.path +
                                    "'" +
                                    (meansInPlace ? "; -i does that, and keeps a backup" : ""));
  }
  if (isWritten && !streamOf(output.path))
    checkReplaceable(output.path);
}

/// Empty if the result goes nowhere, or in place.
std::string resultPath(const OutputOptions &options, const std::string &grammarPath) {
  if (options.diff)
    return "-";
  if (options.check || options.inPlace)
    return {};
  return options.path.empty() ? defaultOutputPath(grammarPath) : options.path;
}

bool writesInPlace(const OutputOptions &options) {
  return options.inPlace && !options.diff && !options.check;
}

bool hasBytes(const std::string &path, std::string_view bytes) {
  std::error_code missing;
  return fs::file_size(path, missing) == bytes.size() && access(path.c_str(), R_OK) == 0 &&
         readFile(path)->text == bytes;
}

std::string freeBackupPath(const std::string &path) {
  std::string backup = path + "~";
  std::error_code ignored;
  for (unsigned number = 1; fs::exists(fs::symlink_status(backup, ignored)); ++number)
    backup = path + ".~" + std::to_string(number) + "~";
  return backup;
}

void writeInPlace(Job &job, const SourceFile &original, const std::string &result) {
  if (result == original.text) {
    job.log.info("'" + original.path + "' is unchanged");
    return;
  }
  if (!hasBytes(original.path, original.text))
    throw Failure::badInput({}, "'" + original.path +
                                    "' changed while yacc-fill ran, so it is left as it is");
  const std::string backup = freeBackupPath(resolveLinks(original.path));
  replaceFile(backup, original.text, original.path);
  try {
    replaceFile(original.path, result);
  } catch (const Failure &) {
    unlink(backup.c_str());
    throw;
  }
  job.log.info("wrote '" + original.path + "'; the original is in '" + backup + "'");
}

} // namespace

std::string defaultOutputPath(const std::string &grammarPath) {
  fs::path path = withoutTemplateSuffix(grammarPath);
  const std::string suffix = grammarPath.substr(path.string().size());
  return path.replace_extension(".filled" + path.extension().string()).string() + suffix;
}

void checkReportPath(const Options &options) {
  std::vector<NamedPath> taken = inputsOf(options);
  taken.push_back({"the lock", options.lockPath});
  checkOutput({"the report", options.reportPath}, taken);
}

void prepareOutputs(const Options &options) {
  std::vector<NamedPath> taken = inputsOf(options);
  taken.push_back({"the report", options.reportPath});
  const auto claim = [&](const NamedPath &output, bool isWritten = true) {
    checkOutput(output, taken, isWritten);
    taken.push_back(output);
  };
  const NamedPath saved{"the saved examples", options.saveExamplesPath};
  if (!savesIntoDirectory(options))
    checkOutput(saved, taken);
  checkNewTestsPath(options);
  taken.push_back(saved);
  claim({"the lcov file", options.lcovPath});
  if (streamOf(options.lockPath))
    throw Failure::badInput({}, "the lock must be a file");
  claim({"the lock", options.lockPath}, options.writesLock());
  claim({"the partial result", options.partialPath});
  claim({"the result", resultPath(options.output, options.grammarPath)});
  if (writesInPlace(options.output))
    checkReplaceable(options.grammarPath);

  if (const std::string &directory = options.synth.queryDirectory; !directory.empty()) {
    std::error_code failed;
    fs::create_directories(directory, failed);
    if (failed || access(directory.c_str(), W_OK) != 0)
      throw systemFailure("write in", directory, failed ? failed.value() : errno);
  }
}

void writeOutput(const std::string &path, std::string_view bytes) {
  if (const std::optional<int> stream = streamOf(path)) {
    if (!writeAll(*stream, bytes))
      throw systemFailure("write", *stream == STDOUT_FILENO ? "standard output" : path);
  } else if (!hasBytes(path, bytes)) {
    replaceFile(path, bytes);
  }
}

void deliverResult(Job &job, const OutputOptions &options, const SourceFile &original,
                   const std::string &result) {
  job.log.progress("");
  checkStopSignals();
  // The result is proven, however late, and must not be lost.
  const Job::TimeLimit limit(job, HUGE_VAL);
  const std::string path = resultPath(options, original.path);
  if (writesInPlace(options))
    writeInPlace(job, original, result);
  if (path.empty())
    return;
  const std::string text = options.diff        ? makeDiff(job, original, result)
                           : options.generated ? markAsGenerated(job, original, result)
                                               : result;
  writeOutput(path, options.diff && takesColour(STDOUT_FILENO) ? colourDiff(text) : text);
  if (!streamOf(path) && path != "/dev/null")
    job.log.info("wrote '" + path + "'");
}

} // namespace yf::driver
