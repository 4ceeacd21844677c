#include "build/Shims.h"

#include "../../runtime/yacc-fill-protocol.h"
#include "build/BuildFailure.h"
#include "build/Generators.h"
#include "build/Paths.h"
#include "support/Files.h"
#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <sys/stat.h>
#include <unistd.h>

namespace yf::build {
namespace {

using llvm::StringRef;

constexpr const char *compilerPattern =
    "^(c89|c99|(.*-)?(g?cc|[cg]\\+\\+|clang|clang\\+\\+)(-[0-9.]+)?)$";

/// The names on PATH such as cc, g++-12 and x86_64-linux-gnu-gcc. A shim for a compiler that is
/// not there would mislead a configure script.
Words compilerNames() {
  const llvm::Regex pattern(compilerPattern);
  const std::string path = environmentVariable("PATH");
  Words names;
  for (const StringRef directory : llvm::split(path, ':'))
    for (const std::string &entry : listDirectory(directory.str()))
      if (const StringRef name = StringRef(entry).rsplit('/').second;
          (startsWith(name, "c") || name.contains("g")) && pattern.match(name))
        names.push_back(name.str());
  return names;
}

/// Of a file in which a zero byte ends each; none if there is no such file.
Words readWords(const std::string &path) {
  if (!isRegularFile(path))
    return {};
  const SourcePtr file = readFile(path);
  Words words;
  for (StringRef rest = file->text; !rest.empty(); rest = rest.split('\0').second)
    words.push_back(rest.split('\0').first.str());
  return words;
}

std::optional<SeenCommand> readCommand(const std::string &record) {
  const Words words = readWords(record + "/command");
  if (words.size() < 2)
    return std::nullopt;
  SeenCommand command{words[0], words[1], {words.begin() + 2, words.end()}};
  for (const StringRef variable : readWords(record + "/environment"))
    command.environment.emplace_back(variable.split('=').first, variable.split('=').second);
  return command;
}

/// Bison cuts each -Dname={value} to pieces in its own argv, which is all that the shim can read.
Words withDefinitionsMended(const SeenCommand &bison) {
  const Words &words = bison.arguments;
  const auto isValue = [&](size_t i) {
    return i < words.size() && !startsWith(words[i], "-") &&
           kindOf(words[i]) != FileKind::Grammar &&
           !isRegularFile(realPath(words[i], bison.directory));
  };
  const llvm::Regex definition("^(-[dtkylvu]*[DF]|--define$|--define=|--force-define)");
  const llvm::Regex bareOption("^(-[dtkylvu]*[DF]|--define|--force-define)$");
  Words mended;
  for (size_t i = 1; i < words.size(); ++i) {
    mended.push_back(words[i]);
    if (!definition.match(words[i]))
      continue;
    if (bareOption.match(words[i]) && i + 1 < words.size())
      mended.push_back(words[++i]);
    if (!isValue(i + 1))
      continue;
    const std::string &value = words[++i];
    mended.back() += "=" + value;
    if (i + 1 < words.size() && words[i + 1].empty() && !value.empty()) {
      mended.back() += value[0] == '{' ? '}' : '"';
      ++i;
    }
  }
  return mended;
}

/// Reads the first string literal, and leaves what follows it.
std::string takeFileName(StringRef &text) {
  text = text.split('"').second;
  std::string name;
  while (!text.empty() && !text.consume_front("\"")) {
    unsigned code = 0;
    const bool isOctal = text.consume_front("\\") && !text.take_front(3).getAsInteger(8, code);
    name += isOctal ? char(code) : text.front();
    text = text.substr(isOctal ? 3 : 1);
  }
  return name;
}

/// The source, and then the files within it, that are open at the end of preprocessed text.
Words openFiles(StringRef preprocessed) {
  Words stack{""};
  std::string previous;
  for (StringRef line : llvm::split(preprocessed, '\n')) {
    if (!startsWith(line, "# "))
      continue;
    const std::string name = takeFileName(line);
    const bool isReturn = startsWith(line, " 2");
    // Only "<built-in>", which follows it, tells the start of a source from a #line directive.
    if (startsWith(name, "<") && !isReturn && !startsWith(previous, "<"))
      stack = {previous};
    if (startsWith(line, " 1"))
      stack.push_back(name);
    else if (isReturn && stack.size() > 1)
      stack.pop_back();
    if (!endsWith(name, "//")) // With -g, the working directory.
      previous = name;
  }
  return stack;
}

} // namespace

Shims::Shims(Job &job) : job(job), home(job.makeDirectory("shims")) {
  const auto install = [&](const std::string &script, const std::string &name) {
    std::string path = home + "/" + name;
    makeDirectories(directoryOf(path));
    writeFile(path, readFile(job.options.dataDirectory + "/runtime/" + script)->text);
    chmod(path.c_str(), S_IRWXU);
    return path;
  };
  install("m4-shim.sh", "m4");
  install("yacc-shim.sh", "bin/yacc");
  for (const std::string name : {"bison", "byacc"})
    if (const auto real = findProgram(name)) {
      makeSymlink(*real, home + "/real/" + name);
      install("yacc-shim.sh", "bin/" + name);
    }
  install("yacc-shim.sh", "diverted/bison");
  const std::string compiler = install("compiler-shim.sh", "gcc/cc1");
  makeSymlink(compiler, home + "/gcc/cc1plus");
  makeSymlink(compiler, home + "/diverted/compiler");
  for (const std::string &name : compilerNames())
    makeSymlink(compiler, home + "/bin/" + name);
  makeDirectories(home + "/objects");
  requests = openFifo(home + "/requests");

  const std::string chosenM4 = environmentVariable("M4");
  const auto m4 = findProgram(chosenM4.empty() ? "m4" : chosenM4);
  if (!m4)
    throw Failure::badInput({}, "cannot find m4; install the package m4");
  makeSymlink(absolutePath(*m4), home + "/real/m4");
  makeSymlink(absolutePath(requireTool(Tool::Bison)[0]), home + "/real/yacc");
}

void Shims::divertAll() {
  const std::string library = home + "/divert.so";
  Command command{requireTool(Tool::Cc)};
  append(command.arguments, {"-shared", "-fPIC", "-DSHIMS=" + cStringLiteral(home),
                             "-DCOMPILERS=" + cStringLiteral(compilerPattern), "-o", library,
                             job.options.dataDirectory + "/runtime/divert.c"});
  if (const ProcessResult result = runProcess(job, command); !result.succeeded())
    throw stepFailure("cannot compile the library that watches the build", result, {});
  preloaded = library;
}

std::string Shims::markerLine(Mode mode) {
  // A probe's line is not C, so a compiler that no shim sees stops the build too.
  if (mode == Mode::Probe)
    return parserMarker + " = ; " + standardQuery;
  return mode == Mode::Stock ? "/* " + parserMarker + " */" : "extern int " + parserMarker + ";";
}

Environment Shims::startBuild(Mode mode, const std::string &parserFlags) const {
  removeTree(home + "/seen");
  makeDirectories(home + "/seen");
  Environment variables{
      {"PATH", beforeInherited(home + "/bin", "PATH")},
      {"COMPILER_PATH", beforeInherited(home + "/gcc", "COMPILER_PATH")},
      {"M4", home + "/m4"},
      {"CCACHE_DISABLE", "1"},
      {"YACC_FILL_MODE", mode == Mode::Probe   ? "probe"
                         : mode == Mode::Trace ? "trace"
                         : mode == Mode::Hook  ? "hook"
                                               : "stock"},
      {"YACC_FILL_FLAGS", parserFlags},
      {YF_WITNESS_VARIABLE, home + "/seen/ran"},
      // We read what the linker says. Unlike LC_ALL, this changes only the language.
      {"LANGUAGE", "C"}};
  if (divertsAll()) {
    variables.emplace_back("LD_PRELOAD", beforeInherited(preloaded, "LD_PRELOAD"));
    variables.emplace_back("ASAN_OPTIONS",
                           beforeInherited("verify_asan_link_order=0", "ASAN_OPTIONS"));
  }
  return variables;
}

void Shims::serve(Child &build,
                  const std::function<ProcessResult(const Command &)> &compile) const {
  std::string name;
  for (char c = 0; build.waitReadable(requests.get()) && read(requests.get(), &c, 1) == 1;) {
    if (c != '\n') {
      name += c;
      continue;
    }
    const std::string record = home + "/seen/" + std::exchange(name, {});
    const std::optional<SeenCommand> seen = readCommand(record);
    if (!seen)
      continue;
    Command command{{seen->program}, seen->directory, seen->environment};
    append(command.arguments, seen->arguments);
    const ProcessResult result = compile(command);
    writeFile(record + "/output", result.output);
    writeFile(record + "/errors", result.errors);
    writeAll(openFifo(record + "/status").get(), result.succeeded() ? "0\n" : "1\n");
  }
}

std::optional<SeenCommand> Shims::bisonRun(const std::string &word) const {
  for (const std::string &record : listDirectory(home + "/seen")) {
    const std::string input = record + "/input";
    if (!isRegularFile(input) || !contains(readGenerated(input), word))
      continue;
    std::optional<SeenCommand> run = readCommand(record);
    if (run && !run->arguments.empty()) {
      run->arguments = withDefinitionsMended(*run);
      return run;
    }
  }
  return std::nullopt;
}

std::optional<SeenCompile> Shims::probedCompile() const {
  const std::string record = home + "/seen/compile";
  const std::optional<SeenCommand> command = readCommand(record);
  if (!command)
    return std::nullopt;
  const std::string preprocessed = readGenerated(record + "/preprocessed");
  const auto [beforeMarker, afterMarker] = StringRef(preprocessed).split(parserMarker);
  const Words files = openFiles(beforeMarker);
  const auto locate = [&](const std::string &path) {
    return realPath(directoryOf(path), command->directory) + "/" + baseName(path);
  };
  SeenCompile compile{*command, locate(files.front()), locate(files.back())};
  compile.standard = standardFlags(afterMarker.split(';').second);
  for (const std::string &path : {record + "/parser", compile.parserPath})
    if (compile.parserText.empty() && isRegularFile(path))
      compile.parserText = readGenerated(path);
  return compile;
}

bool Shims::hasRunParser() const { return access((home + "/seen/ran").c_str(), F_OK) == 0; }

bool Shims::hasRunByacc() const { return isRegularFile(home + "/seen/byacc"); }

bool Shims::hasCompiledParser() const { return isRegularFile(home + "/seen/parser"); }

} // namespace yf::build
