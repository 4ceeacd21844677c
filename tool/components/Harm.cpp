#include "components/Harm.h"

#include "builder/Paths.h"
#include "grammar/Code.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <filesystem>

namespace yf::components {
namespace {

using Tokens = std::vector<CodeToken>;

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
constexpr std::string_view keywords[] = {"if",     "for",    "while", "switch",
                                         "return", "sizeof", "catch", "defined"};

// A tree beyond these is more than one project.
constexpr size_t maxFiles = 4000, maxFileBytes = size_t(2) << 20;
/// How far above the grammar the top of its project may lie.
constexpr int maxLevelsUp = 3;

Tokens tokensOf(std::string_view text) {
  Tokens tokens;
  // Branches of an #if may leave a brace without a partner.
  for (size_t at = 0; at < text.size();) {
    BracedCode part = scanBracedCode(text, at);
    llvm::append_range(tokens, part.tokens);
    at = std::max(part.end, at + 1);
  }
  return tokens;
}

std::string_view wordAt(const Tokens &tokens, size_t at) {
  return at < tokens.size() ? tokens[at].text : std::string_view();
}

size_t partnerOf(const Tokens &tokens, size_t open, std::string_view close) {
  int depth = 0;
  for (size_t at = open; at < tokens.size(); ++at) {
    depth += int(tokens[at].text == tokens[open].text) - int(tokens[at].text == close);
    if (depth == 0)
      return at;
  }
  return tokens.size();
}

/// The end of the body, if the name at this place starts the definition of a function.
std::optional<size_t> endOfDefinition(const Tokens &tokens, size_t name) {
  if (wordAt(tokens, name + 1) != "(" || llvm::is_contained(keywords, tokens[name].text))
    return std::nullopt;
  size_t at = partnerOf(tokens, name + 1, ")") + 1;
  // Qualifiers, initialisers of members, or old-style declarations of the parameters.
  const bool hasMore = wordAt(tokens, at) == ":" ||
                       (at < tokens.size() && tokens[at].kind == CodeToken::Kind::Word &&
                        !llvm::is_contained(keywords, tokens[at].text));
  const auto ends = [&](size_t i) {
    return wordAt(tokens, i) == "}" || wordAt(tokens, i) == "#" ||
           (wordAt(tokens, i) == "(" && wordAt(tokens, i - 2) == ";");
  };
  while (hasMore && at < tokens.size() && tokens[at].text != "{" && !ends(at) &&
         !(tokens[at].text == ";" && wordAt(tokens, at - 2) == ")"))
    ++at;
  return wordAt(tokens, at) == "{" ? std::optional(partnerOf(tokens, at, "}")) : std::nullopt;
}

size_t endOfMacro(std::string_view text, const Tokens &tokens, size_t name) {
  size_t end = text.find('\n', tokens[name].range.end);
  while (end != std::string_view::npos && endsWith(trimEnd(text.substr(0, end)), "\\") &&
         text[end - 1] != '\n')
    end = text.find('\n', end + 1);
  while (name < tokens.size() && tokens[name].range.begin < end)
    ++name;
  return name;
}

/// Members get a dot before their names, so that a list's remove is not taken for the C library's.
void noteCallees(const Tokens &tokens, size_t begin, size_t end, std::set<std::string> &callees) {
  for (size_t at = begin; at < std::min(end, tokens.size()); ++at) {
    if (tokens[at].kind != CodeToken::Kind::Word)
      continue;
    const std::string_view before = tokens[at - 1].text, after = wordAt(tokens, at + 1);
    const bool isMember = before == "." || (before == ">" && tokens[at - 2].text == "-");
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

/// The top of the project: the directory that holds the grammar and the headers near it.
std::string topOf(const Sketch &sketch) {
  std::string top = builder::realPath(builder::directoryOf(sketch.grammar.file->path)), above = top;
  for (int level = 0; level < maxLevelsUp && builder::directoryOf(above) != "/"; ++level) {
    const std::string below = std::exchange(above, builder::directoryOf(above));
    if (llvm::any_of(sketch.declarations.headers, [&](const std::string &header) {
          return builder::isWithin(builder::realPath(header), above) &&
                 !builder::isWithin(builder::realPath(header), below);
        }))
      top = above;
  }
  return top;
}

} // namespace

std::string bareName(std::string_view name) {
  name = name.substr(0, name.find('<'));
  return std::string(name.substr(name.find_last_of(": ") + 1));
}

void CallGraph::read(std::string_view source) {
  const Tokens tokens = tokensOf(source);
  for (size_t at = 0; at < tokens.size(); ++at) {
    if (tokens[at].kind != CodeToken::Kind::Word)
      continue;
    const bool isMacro = at >= 2 && tokens[at - 1].text == "define" && tokens[at - 2].text == "#";
    const std::optional<size_t> end =
        isMacro ? endOfMacro(source, tokens, at) : endOfDefinition(tokens, at);
    if (end)
      noteCallees(tokens, at + 2 - isMacro, *end, callees[std::string(tokens[at].text)]);
    if (end && isMacro)
      at = std::max(at, *end - 1);
  }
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

CallGraph readCallGraph(const Sketch &sketch) {
  namespace fs = std::filesystem;
  std::set<std::string> paths;
  for (const std::string &header : sketch.declarations.headers)
    paths.insert(builder::realPath(header));
  for (const std::string &source : sketch.sources)
    paths.insert(builder::realPath(source));
  // Nearest first, so that the limit cuts what is far away.
  std::deque<std::string> directories = {
      builder::realPath(builder::directoryOf(sketch.grammar.file->path)), topOf(sketch)};
  for (std::set<std::string> seen; !directories.empty() && seen.size() + paths.size() < maxFiles;
       directories.pop_front())
    for (const std::string &path : seen.insert(directories.front()).second
                                       ? builder::listDirectory(directories.front())
                                       : std::vector<std::string>()) {
      std::error_code ignored;
      const builder::FileKind kind = builder::kindOf(path);
      if (kind == builder::FileKind::C || kind == builder::FileKind::Cxx ||
          kind == builder::FileKind::Flex)
        paths.insert(path);
      else if (fs::is_directory(fs::symlink_status(path, ignored)) &&
               builder::baseName(path)[0] != '.')
        directories.push_back(path);
    }
  CallGraph graph;
  const Grammar &grammar = sketch.grammar;
  graph.read(std::string_view(grammar.file->text).substr(0, grammar.rulesSection.begin));
  graph.read(std::string_view(grammar.file->text).substr(grammar.rulesSection.end));
  for (const std::string &path : paths) {
    std::error_code missing;
    if (const size_t size = fs::file_size(path, missing); !missing)
      graph.read(builder::fileStart(path, std::min(size, maxFileBytes)));
  }
  return graph;
}

} // namespace yf::components
