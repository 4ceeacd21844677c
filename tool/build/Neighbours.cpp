#include "build/Neighbours.h"

#include "grammar/Words.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::build {
namespace {

using llvm::StringRef;

struct Neighbour {
  std::string path;
  CodeText code;
};

/// "Node::print" for "ast::Node::print[abi:cxx11](int) const", and "Node" for its vtable.
std::string nameInSource(StringRef symbol) {
  if (symbol.consume_front("vtable for ") || symbol.consume_front("typeinfo for "))
    return symbol.substr(symbol.rfind(':') + 1).str();
  symbol = symbol.take_until([](char c) { return c == '(' || c == '[' || c == '@'; });
  const size_t last = symbol.rfind("::");
  const size_t before = last == StringRef::npos ? last : symbol.take_front(last).rfind("::");
  return (before == StringRef::npos ? symbol : symbol.drop_front(before + 2)).str();
}

/// How surely the file defines the symbol: 0 if it does not, and 1 if only by a part of its name.
int definition(const CodeText &code, const std::string &symbol) {
  const std::string name = nameInSource(symbol), bare = name.substr(name.rfind(':') + 1);
  if (startsWith(symbol, "vtable for ") || startsWith(symbol, "typeinfo for "))
    return code.matches("(^|[^A-Za-z0-9_])" + escapePattern(name) + "::") ? 1 : 0;
  if (!code.mentions(bare.substr(bare[0] == '~' ? 1 : 0)))
    return 0;
  const auto defines = [&](const std::string &wanted) {
    const std::string declarator = "[^;(){}]*[ \t*&,]" + escapePattern(wanted) + "[ \t]*";
    if (code.matchesLine("^static" + declarator + "[(=;,[]"))
      return false;
    // A constructor's initialisers come between its parameters and its body.
    if (code.definesFunction(wanted) ||
        code.matchesLine("^" + escapePattern(wanted) + "[ \t]*\\([^;]*$"))
      return true;
    const std::string notExtern = "^([A-Za-df-z_]|e[^x])";
    return code.matchesLine(notExtern + declarator + "[=;,[]") ||
           code.matchesLine("^extern" + declarator + "=");
  };
  return defines(name) ? 2 : name != bare && defines(bare) ? 1 : 0;
}

std::vector<Neighbour> readNeighbours(const SourceSet &sources, const Words &refused) {
  const std::string &grammarPath = sources.units[0].file->path;
  const std::string directory = grammarPath.substr(0, grammarPath.rfind('/') + 1);
  std::vector<Neighbour> neighbours;
  for (const std::string &entry : listDirectory(directoryOf(grammarPath))) {
    const std::string path = directory + baseName(entry), real = realPath(path);
    const auto isThis = [&](const Unit &unit) { return realPath(unit.file->path) == real; };
    if ((kindOf(path) == FileKind::C || kindOf(path) == FileKind::Cxx) && isRegularFile(path) &&
        generatorOf(path) == MadeBy::None && llvm::none_of(sources.units, isThis) &&
        sources.headers.count(real) == 0 && !llvm::is_contained(refused, path))
      neighbours.push_back({path, CodeText(readFile(path)->text)});
  }
  return neighbours;
}

/// The makefile or CMakeLists.txt of this directory, if it has one.
SourcePtr buildFileIn(const std::string &directory) {
  for (const char *name : {"/GNUmakefile", "/makefile", "/Makefile", "/CMakeLists.txt"})
    if (isRegularFile(directory + name))
      return readFile(directory + name);
  return nullptr;
}

/// The options that run that build.
std::string optionsFor(const SourceFile &buildFile) {
  const auto programBy = [&](const Words &patterns) {
    for (const std::string &pattern : patterns)
      if (const auto groups = matchPattern(pattern, buildFile.text); !groups.empty())
        return std::string(groups[2]);
    return std::string("PROGRAM");
  };
  if (endsWith(buildFile.path, ".txt"))
    return "--build 'cmake -B build && cmake --build build' --run build/" +
           programBy({"(add_executable) *\\( *([-_.A-Za-z0-9]+)"});
  // What the first link names, else what looks like the main target.
  const std::string name = "([-_A-Za-z0-9]+)";
  return "--build make --run ./" +
         programBy({"([ \t])-o +" + name + "( |$)",
                    "^(TARGET|PROG|PROGRAM|EXE|EXEC|BIN|NAME) *:?= *" + name + " *$",
                    "^(all) *: *" + name + " *$", "^()" + name + " *:[^=]"});
}

/// A build may bring files, libraries, macros and a standard. It cures no slip in the code.
bool mayCure(const SourceFile &buildFile, const Diagnostic &problem) {
  const std::string said = problem.message + "\n" + problem.detail;
  if (hasMatch("^cannot link|No such file|file not found|#error|-std=", said))
    return true;
  if (hasMatch("undeclared|not declared|unknown type", said) &&
      hasMatch("-include +[^ ]*\\.h|_[A-Z_]+_SOURCE", buildFile.text))
    return true;
  return llvm::any_of(splitIntoWords(replaceAll(said, "'", " ")), [&](StringRef word) {
    return isIdentifier(word) && word.upper() == word && contains(buildFile.text, word) &&
           hasMatch("(-D *|(DEFINITIONS|definitions)[^)]*[ \t\n(\"])" + word.str() +
                        "([^A-Z0-9_]|$)",
                    buildFile.text);
  });
}

} // namespace

Words filesDefining(const SourceSet &sources, const Words &symbols, const Words &refused) {
  const std::vector<Neighbour> neighbours = readNeighbours(sources, refused);
  bool hasMain = sources.defines("main");
  Words chosen;
  for (const std::string &symbol : symbols) {
    const Neighbour *best = nullptr;
    int bestRank = 0;
    bool isTied = false;
    for (const Neighbour &neighbour : neighbours) {
      const bool isChosen = llvm::is_contained(chosen, neighbour.path);
      const bool bringsMain = !isChosen && neighbour.code.definesFunction("main");
      const int sureness = bringsMain && hasMain ? 0 : definition(neighbour.code, symbol);
      const bool hasHeader = llvm::any_of(sources.headers, [&](const auto &header) {
        return stemOf(header.first) == stemOf(neighbour.path);
      });
      const int rank =
          sureness == 0 ? 0 : 8 * sureness + 4 * isChosen + 2 * hasHeader + !bringsMain;
      isTied = rank == bestRank || (isTied && rank < bestRank);
      if (rank > bestRank) {
        best = &neighbour;
        bestRank = rank;
      }
    }
    if (best == nullptr || isTied || llvm::is_contained(chosen, best->path))
      continue;
    chosen.push_back(best->path);
    hasMain = hasMain || best->code.definesFunction("main");
  }
  return chosen;
}

void suggestProjectBuild(const std::string &grammarPath, Diagnostics &diagnostics) {
  const std::string beside = directoryOf(grammarPath);
  const std::string above =
      baseName(beside) == "." || baseName(beside) == ".." ? beside + "/.." : directoryOf(beside);
  const SourcePtr own = buildFileIn(beside), file = own ? own : buildFileIn(above);
  if (!file || (!own && !contains(file->text, stemOf(grammarPath))) ||
      llvm::none_of(diagnostics, [&](const Diagnostic &each) { return mayCure(*file, each); }))
    return;
  const std::string line = (own ? "" : "--root " + shellQuote(above) + " ") + optionsFor(*file);
  // A background compile's failure is thrown to each build that waits for it.
  if (diagnostics.back().detail != line)
    diagnostics.push_back(note({}, "the project has a build of its own; to use it, add:", line));
}

} // namespace yf::build
