#include "driver/Diff.h"

#include "support/Files.h"
#include "support/Process.h"

#include <filesystem>

namespace yf::driver {
namespace {

namespace fs = std::filesystem;

/// Neither program takes ".." in a name, nor patches through a symlink.
std::string patchName(Job &job, const std::string &path) {
  const fs::path real = fs::weakly_canonical(path);
  const fs::path relative = real.lexically_relative(fs::current_path());
  if (!relative.empty() && *relative.begin() != "..")
    return relative.string();
  job.log.report(note({}, "the grammar lies outside this directory; apply the diff in '" +
                              real.parent_path().string() + "'"));
  return real.filename().string();
}

std::string headerName(const std::string &name) {
  constexpr std::string_view special = "\"\\\t\n\r";
  constexpr std::string_view escaped = "\"\\tnr";
  if (name.find_first_of(special) == std::string::npos)
    return name.find(' ') == std::string::npos ? name : name + "\t";
  std::string quoted = "\"";
  for (const char c : name) {
    const size_t index = special.find(c);
    quoted +=
        index == std::string_view::npos ? std::string(1, c) : std::string{'\\', escaped[index]};
  }
  return quoted + "\"";
}

} // namespace

std::string diffHunks(Job &job, const std::string &original, const std::string &changed,
                      size_t context) {
  if (original == changed)
    return {};
  Command command;
  command.directory = job.makeDirectory("diff");
  command.arguments = {"diff", "-a", "-U", std::to_string(context), "old", "new"};
  command.environment = {{"LC_ALL", "C"}};
  writeFile(command.directory + "/old", original);
  writeFile(command.directory + "/new", changed);
  const ProcessResult result = runProcess(job, command);
  const size_t hunks = result.output.find("\n@@ ");
  if (result.crashed() || result.status != 1 || hunks == std::string::npos)
    throw Failure::badInput({}, "'diff' " + result.describeEnd() + " and gave no diff",
                            result.errors);
  return result.output.substr(hunks + 1);
}

std::string makeDiff(Job &job, const SourceFile &original, const std::string &changed) {
  if (original.text == changed)
    return {};
  constexpr size_t usualContext = 3;
  const std::string name = patchName(job, original.path);
  return "--- " + headerName("a/" + name) + "\n+++ " + headerName("b/" + name) + "\n" +
         diffHunks(job, original.text, changed, usualContext);
}

} // namespace yf::driver
