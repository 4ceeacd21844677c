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
constexpr std::string_view fileClasses[] = {"ofstream", "ifstream", "fstream", "filesystem"};

/// Whether the token stands in an `if` that tests, or directly follows, an allocation.
bool answersLackOfMemory(const SourceOutline &source, size_t start, size_t at) {
  size_t test = at;
  while (test > start && source.wordAt(test) != "if" && source.wordAt(test) != "}")
    --test;
  size_t body = test + 1;
  for (int depth = 0; body < at && (depth > 0 || body == test + 1); ++body)
    depth += int(source.wordAt(body) == "(") - int(source.wordAt(body) == ")");
  size_t end = body;
  while (end < at && (source.wordAt(body) == "{" || source.wordAt(end) != ";"))
    ++end;
  if (source.wordAt(test) != "if" || end < at)
    return false;
  size_t first = test - 1;
  while (first > start && source.wordAt(first - 1) != ";" && source.wordAt(first - 1) != "{")
    --first;
  return std::any_of(source.tokens.begin() + ptrdiff_t(first),
                     source.tokens.begin() + ptrdiff_t(body), [](const CodeToken &token) {
                       return endsWith(token.text, "alloc") || token.text == "strdup";
                     });
}

/// Members get a dot before their names, so that a list's remove is not taken for the C library's.
void noteCallees(const SourceOutline &source, const SourceOutline::Definition &definition,
                 std::set<std::string> &callees) {
  const std::vector<CodeToken> &tokens = source.tokens;
  for (size_t at = definition.name + 1; at < definition.end; ++at) {
    if (tokens[at].kind != CodeToken::Kind::Word ||
        (llvm::is_contained(waysOut, tokens[at].text) &&
         answersLackOfMemory(source, definition.name, at)))
      continue;
    const std::string_view before = tokens[at - 1].text, after = source.wordAt(at + 1);
    const bool isMember = source.isMember(at);
    const bool isPassed = (before == "(" || before == "," || before == "&" || before == "=") &&
                          (after == ")" || after == "," || after == ";");
    if (after == "(" || llvm::is_contained(fileClasses, tokens[at].text))
      callees.insert((isMember ? "." : "") + std::string(tokens[at].text));
    else if (isPassed)
      callees.insert("." + std::string(tokens[at].text));
  }
}

std::string definedName(const std::string &callee) {
  return callee[0] == '.' ? callee.substr(1) : callee;
}

} // namespace

std::string bareName(std::string_view name) {
  name = name.substr(0, name.find('<'));
  return std::string(name.substr(name.find_last_of(": ") + 1));
}

void CallGraph::read(const SourceOutline &source) {
  for (const SourceOutline::Definition &definition : source.definitions)
    noteCallees(source, definition, callees[std::string(source.wordAt(definition.name))]);
}

std::set<std::string> CallGraph::reachedFrom(const std::set<std::string> &starts) const {
  std::set<std::string> reached = starts;
  for (std::vector<std::string> open(starts.begin(), starts.end()); !open.empty();) {
    const auto found = callees.find(open.back());
    open.pop_back();
    if (found != callees.end())
      for (const std::string &callee : found->second)
        if (reached.insert(definedName(callee)).second)
          open.push_back(definedName(callee));
  }
  return reached;
}

std::set<std::string> CallGraph::findHarmful(const std::set<std::string> &calledByActions) const {
  const std::set<std::string> running = reachedFrom(calledByActions);
  std::map<std::string, std::vector<const std::string *>> callers;
  std::set<std::string> harmful, fatal;
  for (const auto &[name, called] : callees)
    for (const std::string &callee : called) {
      callers[definedName(callee)].push_back(&name);
      const bool leaves = llvm::is_contained(waysOut, callee);
      if (leaves || llvm::is_contained(waysToTheSystem, callee) ||
          llvm::is_contained(fileClasses, callee))
        harmful.insert(name);
      if (leaves)
        fatal.insert(name);
    }
  const std::set<std::string> direct = harmful;
  for (std::vector<std::string> open(harmful.begin(), harmful.end()); !open.empty();) {
    const std::string name = std::move(open.back());
    open.pop_back();
    // What a program does as it gives up, such as removing its own files, is part of giving up.
    if (running.count(name) && (fatal.count(name) || !direct.count(name)))
      continue;
    for (const std::string *caller : callers[name])
      if (harmful.insert(*caller).second)
        open.push_back(*caller);
  }
  return harmful;
}

} // namespace yf::components
