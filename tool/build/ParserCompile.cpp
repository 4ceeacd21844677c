#include "build/ParserCompile.h"

#include "build/Paths.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::build {
namespace {

using llvm::StringRef;

/// What each word of a compiler's command line is for.
struct CommandParts {
  Words flags, dependencyFlags;
  std::vector<size_t> inputs; ///< Indices of the words.
  std::string output;
  std::string stage; ///< -c, -S or nothing.
};

CommandParts takeApart(const Words &words, bool isCc1) {
  CommandParts parts;
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string &word = words[i];
    const bool hasValue =
        (takesSeparateValue(word) || (isCc1 && (word == "-MD" || word == "-MMD"))) &&
        i + 1 < words.size();
    const Words option(words.begin() + ptrdiff_t(i), words.begin() + ptrdiff_t(i + 1 + hasValue));
    if (!startsWith(word, "-"))
      parts.inputs.push_back(i);
    else if (word == "-c" || word == "-S")
      parts.stage = word;
    else if (startsWith(word, "-o"))
      parts.output = hasValue ? option[1] : word.substr(2);
    else if (startsWith(word, "-M") || startsWith(word, "-Wp,-M"))
      append(parts.dependencyFlags, option);
    else if (!startsWith(word, "-x") && !startsWith(word, "-l") && word != "-P")
      append(parts.flags, option);
    i += hasValue;
  }
  return parts;
}

/// With -E, the list of headers would be named after the preprocessor's output.
void nameDependencyList(ParserCompile &compile) {
  const auto has = [&](StringRef option) {
    return llvm::any_of(compile.dependencyFlags,
                        [&](const std::string &flag) { return startsWith(flag, option); });
  };
  if (compile.isCc1 || (!has("-MD") && !has("-MMD")))
    return;
  if (!has("-MF"))
    append(compile.dependencyFlags,
           {"-MF", directoryOf(compile.output) + "/" + stemOf(compile.output) + ".d"});
  if (!has("-MT") && !has("-MQ"))
    append(compile.dependencyFlags, {"-MQ", compile.output});
}

/// The -x that holds at a word, or "none".
std::string languageAt(const Words &words, size_t index) {
  while (index-- > 0)
    if (startsWith(words[index], "-x"))
      return words[index] == "-x" ? words[index + 1] : words[index].substr(2);
  return "none";
}

} // namespace

void swapIn(const std::string &path, const std::string &text,
            std::filesystem::file_time_type time) {
  const std::string next = path + ".yacc-fill";
  writeFile(next, text);
  std::filesystem::last_write_time(next, time);
  std::filesystem::rename(next, path);
}

ProcessResult runCompile(Job &job, const ParserCompile &compile) {
  Command command = compile.command;
  append(command.arguments, compile.dependencyFlags);
  if (!compile.isCc1)
    append(command.arguments,
           {compile.makesAssembly ? "-S" : "-c", "-x", compile.isCxx ? "c++" : "c"});
  append(command.arguments, {compile.source, "-o", compile.output});
  return runProcess(job, command);
}

ProcessResult runWithHook(Job &job, const Command &given, const ParserCompile &probed,
                          const std::string &marker, const CompileHook &hook) {
  Command command = given;
  Words &words = command.arguments;
  words = expandResponseFiles(words, command.directory);
  ParserCompile compile = probed;
  compile.isCc1 = startsWith(baseName(words[0]), "cc1");
  const CommandParts parts = takeApart(words, compile.isCc1);

  std::optional<size_t> source;
  size_t sourceCount = 0;
  for (const size_t input : parts.inputs) {
    const std::string path = realPath(words[input], command.directory);
    if ((kindOf(path) != FileKind::C && kindOf(path) != FileKind::Cxx) || !isRegularFile(path))
      continue;
    ++sourceCount;
    if (contains(readGenerated(path), marker)) {
      compile.parserPath = path;
      source = input;
    } else if (!source || baseName(path) == baseName(probed.source)) {
      source = input;
    }
  }
  if (!source)
    return runProcess(job, command);

  compile.command = command;
  compile.command.arguments = {words[0]};
  append(compile.command.arguments, parts.flags);
  compile.dependencyFlags = parts.dependencyFlags;
  compile.source = words[*source];
  if (!compile.isCc1) // The assembler then works beside the compiler.
    compile.command.arguments.emplace_back("-pipe");
  compile.makesAssembly = compile.isCc1 || parts.stage == "-S";
  const bool links = !compile.isCc1 && parts.stage.empty();
  compile.output = parts.output;
  if (links)
    compile.output = job.makeDirectory("object") + "/parser.o";
  else if (compile.output.empty())
    compile.output = stemOf(compile.source) + (compile.makesAssembly ? ".s" : ".o");
  nameDependencyList(compile);

  ProcessResult result = hook(compile);
  if (!result.succeeded() || (!links && sourceCount == 1))
    return result;
  const std::string language = languageAt(words, *source);
  const auto place = words.erase(words.begin() + ptrdiff_t(*source));
  if (links && language == "none")
    words.insert(place, compile.output);
  else if (links)
    words.insert(place, {"-x", "none", compile.output, "-x", language});
  words.emplace_back("-w");
  return runProcess(job, command);
}

} // namespace yf::build
