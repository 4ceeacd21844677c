#include "components/Harm.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

/// Not abort, which marks a case that cannot happen, as assert does, and runs no handlers.
constexpr std::string_view waysOut[] = {"exit", "_exit", "_Exit", "quick_exit", "err", "errx"};
constexpr std::string_view waysToTheSystem[] = {
    // Files.
    "fopen", "fopen64", "freopen", "open", "open64", "openat", "creat", "remove", "remove_all",
    "unlink", "unlinkat", "rename", "renameat", "mkdir", "rmdir", "link", "symlink", "truncate",
    "ftruncate", "chmod", "chown", "chdir", "mkstemp", "mkdtemp", "mkfifo", "tmpfile", "opendir",
    "nftw", "dlopen", "mount", "ioctl", "syscall",
    // Processes.
    "system", "popen", "fork", "vfork", "posix_spawn", "posix_spawnp", "execl", "execlp", "execle",
    "execv", "execvp", "execve", "kill", "killpg", "daemon", "reboot",
    // The network.
    "socket", "connect", "bind", "listen", "sendto", "getaddrinfo", "gethostbyname"};
constexpr std::string_view governors[] = {"if", "else", "switch", "while", "for", "catch", "?"};
constexpr std::string_view fileClasses[] = {"ofstream", "ifstream", "fstream", "filesystem"};

/// The names in the statements that a function runs whatever happens: those before its first jump
/// that no condition governs.
void noteSureCallees(const SourceOutline &source, const SourceOutline::Definition &definition,
                     std::set<std::string> &callees) {
  bool isGoverned = false;
  int depth = 0;
  for (size_t at = definition.name + 1; at < definition.end; ++at) {
    const std::string_view word = source.wordAt(at);
    depth += int(word == "{") - int(word == "}");
    if (word == "return" || word == "goto")
      return;
    if (llvm::is_contained(governors, word))
      isGoverned = true;
    else if (depth <= 1 && (word == ";" || word == "}"))
      isGoverned = false;
    else if (!isGoverned && source.wordAt(at + 1) == "(" && !source.isMember(at))
      callees.emplace(word);
  }
}

/// Whether the file keeps the function to itself, so that it hides any of the C library's.
bool isStatic(const SourceOutline &source, size_t name) {
  for (size_t at = name; at-- > 0 && source.wordAt(at) != ";" && source.wordAt(at) != "}";)
    if (source.wordAt(at) == "static")
      return true;
  return false;
}

/// Members and the file's own functions get a dot before their names, so that a list's remove is
/// not taken for the C library's.
void noteCallees(const SourceOutline &source, const SourceOutline::Definition &definition,
                 const std::set<std::string_view> &own, std::set<std::string> &callees) {
  const std::vector<CodeToken> &tokens = source.tokens;
  for (size_t at = definition.name + 1; at < definition.end; ++at) {
    if (tokens[at].kind != CodeToken::Kind::Word)
      continue;
    const std::string_view before = tokens[at - 1].text, after = source.wordAt(at + 1);
    const bool isOwn = source.isMember(at) || own.count(tokens[at].text);
    const bool isPassed = (before == "(" || before == "," || before == "&" || before == "=") &&
                          (after == ")" || after == "," || after == ";");
    if (after == "(" || llvm::is_contained(fileClasses, tokens[at].text))
      callees.insert((isOwn ? "." : "") + std::string(tokens[at].text));
    else if (isPassed)
      callees.insert("." + std::string(tokens[at].text));
  }
}

std::string definedName(const std::string &callee) {
  return callee[0] == '.' ? callee.substr(1) : callee;
}

bool reachesSystem(const std::string &callee) {
  return llvm::is_contained(waysToTheSystem, callee) || llvm::is_contained(fileClasses, callee);
}

CallGraph::Graph reversed(const CallGraph::Graph &graph) {
  CallGraph::Graph callers;
  for (const auto &[name, called] : graph)
    for (const std::string &callee : called)
      callers[definedName(callee)].insert(name);
  return callers;
}

std::set<std::string> reachedFrom(const CallGraph::Graph &graph, std::set<std::string> reached) {
  for (std::vector<std::string> open(reached.begin(), reached.end()); !open.empty();) {
    const auto found = graph.find(open.back());
    open.pop_back();
    if (found != graph.end())
      for (const std::string &next : found->second)
        if (reached.insert(definedName(next)).second)
          open.push_back(definedName(next));
  }
  return reached;
}

} // namespace

std::string bareName(std::string_view name) {
  name = name.substr(0, name.find('<'));
  return std::string(name.substr(name.find_last_of(": ") + 1));
}

void CallGraph::read(const SourceOutline &source) {
  std::set<std::string_view> own;
  for (const SourceOutline::Definition &definition : source.definitions)
    if (isStatic(source, definition.name))
      own.insert(source.wordAt(definition.name));
  for (const SourceOutline::Definition &definition : source.definitions) {
    const std::string name(source.wordAt(definition.name));
    noteCallees(source, definition, own, callees[name]);
    noteSureCallees(source, definition, sureCallees[name]);
  }
}

std::set<std::string> CallGraph::findHarmful(const std::set<std::string> &calledByActions) const {
  const Graph sureCallers = reversed(sureCallees);
  std::set<std::string> fatal, direct;
  for (const std::string_view way : waysOut)
    if (const auto found = sureCallers.find(std::string(way)); found != sureCallers.end())
      fatal.merge(reachedFrom(sureCallers, found->second));
  for (const auto &[name, called] : callees)
    if (llvm::any_of(called, reachesSystem))
      direct.insert(name);
  Graph callers = reversed(callees);
  // What a program does as it gives up, such as removing its own files, is part of giving up.
  for (const std::string &name : fatal)
    callers.erase(name);
  for (const std::string &name : reachedFrom(callees, calledByActions))
    if (!direct.count(name))
      callers.erase(name);
  fatal.merge(reachedFrom(callers, direct));
  return fatal;
}

} // namespace yf::components
