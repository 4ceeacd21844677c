// Follows #include lines to tell the user's own headers from those that Bison and Flex generate.
#include "build/Generators.h"
#include "build/SourceSet.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <set>

namespace yf::build {
namespace {

using llvm::StringRef;

/// "parser" for parser.tab.h, parser.yy.cc and parser_tab.h.
std::string rootName(const std::string &path) {
  const std::string stem = stemOf(path);
  StringRef name = stem;
  for (const char *suffix : {".tab", "_tab", "-tab", ".yy", ".y", ".ll", ".l", ".lex"})
    name.consume_back(suffix);
  return name.str();
}

bool isSystemHeader(const std::string &name) {
  return isRegularFile("/usr/include/" + name) ||
         hasMatch("^(sys/.*|std[a-z]*\\.h|float\\.h|[^.]*)$", name);
}

/// In <>, such a name means the system's header even where the user has one of that name.
bool isEverydayHeader(const std::string &name) {
  return hasMatch("^((std[a-z]*|assert|ctype|errno|fcntl|float|getopt|limits|locale|malloc|"
                  "math|memory|regex|signal|strings?|time|unistd)\\.h)$",
                  name);
}

class IncludeWalk {
public:
  IncludeWalk(const Grammar &grammar, SourceSet &sources) : grammar(grammar), sources(sources) {}

  void run() {
    for (current = 0; current < sources.units.size(); ++current) {
      seen.clear();
      const Unit &unit = sources.units[current];
      walk(unit.code, realPath(directoryOf(unit.file->path)));
    }
    unexplained.erase(plainSetting(grammar, {"api.header.include"}));
    if (const std::string name = plainSetting(grammar, {"api.header.include"}); !name.empty())
      addGenerated(name, 0);
    guessOddNames();
    sources.units[0].holdsParser = !sources.units[0].isIncluded;
  }

private:
  void walk(const CodeText &code, const std::string &directory) {
    for (const CodeText::Include &include : code.includes()) {
      const std::string path = resolve(include, directory);
      const MadeBy generator = path.empty() ? MadeBy::None : generatorOf(path);
      const bool isUsers = !path.empty() && generator == MadeBy::None;
      if (path.empty() && isSystemHeader(include.name))
        continue;
      if (const auto unit = originOf(include.name, isUsers)) {
        sources.hasStaleFiles |= !path.empty();
        addGenerated(include.name, *unit);
      } else if (isUsers) {
        if (!include.isQuoted && !isEverydayHeader(include.name))
          noteAngled(include.name);
        enter(path);
      } else if (isBisonSupportFile(include.name)) {
        sources.hasStaleFiles |= !path.empty();
      } else if (include.isQuoted && baseName(include.name) != "config.h") {
        unexplained.emplace(include.name, UnknownInclude{generator, current});
      }
    }
  }

  std::string resolve(const CodeText::Include &include, const std::string &directory) const {
    Words directories = sources.searchPath;
    if (include.isQuoted)
      directories.insert(directories.begin(), directory);
    for (const std::string &candidate : directories)
      if (const std::string path = candidate + "/" + include.name; isRegularFile(path))
        return absolutePath(path);
    return {};
  }

  void noteAngled(const std::string &name) {
    for (const std::string &directory : sources.searchPath)
      if (isRegularFile(realPath(name, directory)) &&
          !llvm::is_contained(sources.angledPath, directory))
        sources.angledPath.push_back(directory);
  }

  void enter(const std::string &path) {
    if (!seen.insert(path).second)
      return;
    for (Unit &unit : sources.units)
      if (kindOf(path) == unit.kind && realPath(unit.file->path) == realPath(path))
        unit.isIncluded = true;
    auto header = sources.headers.find(path);
    if (header == sources.headers.end())
      header = sources.headers.emplace(path, CodeText(readFile(path)->text)).first;
    walk(header->second, directoryOf(path));
  }

  bool isBisonSupportFile(const std::string &name) const {
    const std::string base = baseName(name);
    return base == "location.hh" || base == "position.hh" || base == "stack.hh" ||
           base == baseName(plainSetting(grammar, {"api.location.file"}));
  }

  /// The unit from which a file of this name is generated. A file that the user wrote yields only
  /// to a name that is declared, or that nobody would choose by hand.
  std::optional<size_t> originOf(const std::string &name, bool isUsers) const {
    const std::string base = baseName(name), root = rootName(name);
    const FileKind kind = kindOf(name);
    const bool mayBeGenerated =
        !isUsers && (kind == FileKind::Header || kind == FileKind::C || kind == FileKind::Cxx);
    for (const char *setting : {"header", "defines", "output"})
      if (const std::string declared = plainSetting(grammar, {setting}); !declared.empty())
        if (baseName(declared) == base || (mayBeGenerated && rootName(declared) == root))
          return 0;
    const bool isTab = contains(base, ".tab.");
    if (isTab && (root == "y" || root == stemOf(grammar.file->path)))
      return 0;
    const bool namesLexer = contains(base, ".yy.") || contains(base, ".lex.");
    const bool namesParser = mayBeGenerated && (root == stemOf(grammar.file->path) || root == "y");
    for (size_t i = 1; i < sources.units.size(); ++i) {
      const Unit &unit = sources.units[i];
      if (unit.kind != FileKind::Flex)
        continue;
      for (const char *option : {"header-file", "header", "outfile"})
        if (baseName(flexOption(unit, option)) == base)
          return i;
      if (stemOf(base) == "lex." + flexPrefix(unit) ||
          (mayBeGenerated && !isTab && root == stemOf(unit.file->path) &&
           (!namesParser || namesLexer)))
        return i;
    }
    return namesParser ? std::optional<size_t>(0) : std::nullopt;
  }

  void addGenerated(const std::string &name, size_t origin) {
    const bool isHeader = kindOf(name) != FileKind::C && kindOf(name) != FileKind::Cxx;
    Unit &unit = sources.units[origin];
    (isHeader ? unit.needsHeader : unit.isIncluded) = true;
    if (!isHeader && origin == 0)
      sources.units[current].holdsParser = true;
    if (llvm::none_of(sources.generated, [&](const auto &other) { return other.name == name; }))
      sources.generated.push_back({name, origin, isHeader});
  }

  /// A build may name a header as it likes, as with "bison --header=tokens.h".
  void guessOddNames() {
    const auto lexer =
        llvm::find_if(sources.units, [](const Unit &unit) { return unit.kind == FileKind::Flex; });
    std::vector<std::pair<std::string, UnknownInclude>> forParser;
    for (const auto &[name, unknown] : unexplained) {
      const bool suggestsLexer =
          unknown.generator == MadeBy::Flex ||
          (unknown.generator == MadeBy::None && hasMatch("[Ll]ex|[Ss]can", baseName(name)));
      if (suggestsLexer && lexer != sources.units.end() && !lexer->needsHeader)
        adopt(name, unknown, lexer - sources.units.begin());
      else if (unknown.includer != 0 || unknown.generator == MadeBy::Bison)
        forParser.emplace_back(name, unknown);
    }
    if (forParser.size() == 1 && !sources.units[0].needsHeader && !sources.units[0].isIncluded)
      adopt(forParser[0].first, forParser[0].second, 0);
  }

  struct UnknownInclude {
    MadeBy generator; ///< None if the file is missing.
    size_t includer;
  };

  void adopt(const std::string &name, UnknownInclude unknown, size_t origin) {
    current = unknown.includer;
    sources.hasStaleFiles |= unknown.generator != MadeBy::None;
    addGenerated(name, origin);
  }

  const Grammar &grammar;
  SourceSet &sources;
  size_t current = 0;
  std::set<std::string> seen;
  std::map<std::string, UnknownInclude> unexplained;
};

} // namespace

void followIncludes(const Grammar &grammar, SourceSet &sources) {
  IncludeWalk(grammar, sources).run();
}

} // namespace yf::build
