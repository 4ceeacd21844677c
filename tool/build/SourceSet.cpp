#include "build/SourceSet.h"

#include "build/Generators.h"
#include "grammar/Code.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::build {
namespace {

using llvm::StringRef;

bool anyCode(const SourceSet &sources, const std::function<bool(const CodeText &)> &test) {
  return llvm::any_of(sources.units, [&](const Unit &unit) { return test(unit.code); }) ||
         llvm::any_of(sources.headers, [&](const auto &header) { return test(header.second); });
}

Unit makeUnit(const SourcePtr &file, FileKind kind) {
  Unit unit{file, kind, CodeText(file->text)};
  if (kind == FileKind::Flex)
    unit.options = unit.code.directiveText("%option");
  return unit;
}

bool isFlex(const Unit &unit) { return unit.kind == FileKind::Flex; }

/// The Flex file with the grammar's stem, else the only one beside the grammar, else the only one
/// whose name or whose #include has that stem.
std::optional<std::string> flexFileBeside(const std::string &grammarPath) {
  const std::string directory = grammarPath.substr(0, grammarPath.rfind('/') + 1);
  Words found;
  for (const std::string &path : listDirectory(directoryOf(grammarPath))) {
    if (kindOf(path) != FileKind::Flex || !isRegularFile(path))
      continue;
    found.push_back(directory + baseName(path));
    if (stemOf(path) == stemOf(grammarPath))
      return found.back();
  }
  const std::string stem = stemOf(grammarPath);
  if (found.size() > 1)
    llvm::erase_if(found, [&](const std::string &path) {
      const std::string header = "include *[\"<]" + escapePattern(stem) + "(\\.tab)?\\.h";
      return !startsWith(baseName(path), stem) && !hasMatch(header, readFile(path)->text);
    });
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

void addListed(SourceSet &sources, const std::string &path) {
  const SourcePtr file = readFile(path, maxGeneratedBytes);
  const FileKind kind = kindOf(path);
  const bool isRepeated = llvm::any_of(
      sources.units, [&](const Unit &unit) { return realPath(unit.file->path) == realPath(path); });
  if (isRepeated || kind == FileKind::Header)
    return;
  if (kind == FileKind::Grammar || kind == FileKind::Other)
    throw Failure::badInput({}, "cannot build " + quote(path) + ": it is not a Flex, C or C++ file",
                            "Examples are given with -e. For any other build, use --build.");
  if (kind == FileKind::Linkable)
    sources.linkInputs.push_back(absolutePath(path));
  else
    sources.units.push_back(makeUnit(file, kind));
}

/// A wildcard such as *.c also lists what an earlier build generated.
void dropGeneratedUnits(SourceSet &sources, bool hasFlexFile) {
  const std::string parse = sources.prefix + "parse";
  llvm::erase_if(sources.units, [&](const Unit &unit) {
    if (unit.kind != FileKind::C && unit.kind != FileKind::Cxx)
      return false;
    const MadeBy generator = generatorOf(unit.file->path);
    if (generator == MadeBy::Bison)
      return unit.code.macro("yyparse").value_or("yyparse") == parse;
    return generator == MadeBy::Flex && hasFlexFile;
  });
}

/// The last name before the parameters in a declaration or call, or a lone name.
std::string functionNameIn(const std::string &text) {
  const auto call = matchPattern("([A-Za-z_][A-Za-z_0-9]*)[ \t\\\n]*(\\(|$)", text);
  return call.empty() ? text : std::string(call[1]);
}

bool needsLexer(const SourceSet &sources, const Grammar &grammar, const Unit &lexer) {
  const std::string called = sources.prefix + "lex";
  if (plainSetting(grammar, {"api.push-pull"}) == "push" && !sources.mentions(called))
    return false;
  if (!sources.defines(called) && !sources.defines("yylex")) {
    const auto alias = sources.macro("yylex");
    return !alias || !sources.defines(functionNameIn(*alias));
  }
  // The yylex that is defined may only wrap the scanner.
  auto declaration = lexer.code.macro("YY_DECL");
  if (!declaration)
    declaration = sources.macro("YY_DECL");
  const std::string scanner =
      declaration ? functionNameIn(*declaration) : flexPrefix(lexer) + "lex";
  const bool isClass = hasFlexOption(lexer, "c++");
  return isClass ? sources.mentions("FlexLexer") || sources.mentions("yyFlexLexer")
                 : sources.mentions(scanner) && !sources.defines(scanner);
}

/// A scanner with no prefix of its own, for a parser with one, is meant for "flex -P".
void matchPrefix(SourceSet &sources) {
  if (sources.prefix == "yy" || llvm::count_if(sources.units, isFlex) != 1 ||
      sources.macro("YY_DECL") || sources.macro("yylex") || sources.defines("yylex") ||
      sources.defines(sources.prefix + "lex"))
    return;
  Unit &lexer = *llvm::find_if(sources.units, isFlex);
  if (flexOption(lexer, "prefix").empty())
    lexer.flexFlags.push_back("-P" + sources.prefix);
}

bool isCxxByItself(const Unit &unit) {
  if (unit.kind == FileKind::C || unit.kind == FileKind::Cxx)
    return unit.kind == FileKind::Cxx;
  const std::string extension = extensionOf(unit.file->path);
  return hasMatch("^\\.(yy|ll|[yl](pp|xx|\\+\\+))$", extension) || unit.code.looksLikeCxx() ||
         hasFlexOption(unit, "c++");
}

/// Whether a header has C++ of its own name beside it, and no C, which the link will then need.
bool hasCxxCompanion(const SourceSet &sources) {
  return llvm::any_of(sources.headers, [](const auto &header) {
    const std::string stem = directoryOf(header.first) + "/" + stemOf(header.first);
    return !header.second.mentions("__cplusplus") && !isRegularFile(stem + ".c") &&
           llvm::any_of(std::array{".cc", ".cpp", ".cxx"}, [&](const char *extension) {
             return isRegularFile(stem + extension) &&
                    generatorOf(stem + extension) == MadeBy::None;
           });
  });
}

/// Whether the parser's header, which a lexer includes, is C++.
bool exportsCxxCode(const Grammar &grammar) {
  for (std::string_view text = grammar.file->text;;) {
    const auto head = matchPattern("%code[[:space:]]+(requires|provides)[[:space:]]*\\{", text);
    if (head.empty())
      return false;
    text.remove_prefix(head[0].data() + head[0].size() - text.data());
    if (const BracedCode block = scanBracedCode(text, 0);
        !block.tokens.empty() &&
        CodeText(std::string(text.substr(0, block.tokens.back().range.begin))).looksLikeCxx())
      return true;
  }
}

void chooseLanguages(SourceSet &sources, const Grammar &grammar, bool mayAddSources) {
  for (Unit &unit : sources.units)
    unit.isCxx |= isCxxByItself(unit);
  Unit &parser = sources.units[0];
  parser.isCxx |= (grammar.skeleton != Skeleton::Yacc && grammar.skeleton != Skeleton::Glr) ||
                  kindOf(plainSetting(grammar, {"output"})) == FileKind::Cxx;
  const bool hasCxx = llvm::any_of(sources.units, [](const Unit &unit) { return unit.isCxx; }) ||
                      anyCode(sources, [](const CodeText &code) { return code.looksLikeCxx(); }) ||
                      (mayAddSources && hasCxxCompanion(sources));
  if (!hasCxx)
    return;
  // C and C++ can call each other only through extern "C". Without it, all is C++.
  const auto linksAsC = [&](const std::string &function) {
    const std::string pattern = "extern \"C\"([ \t\r\n]*\\{[^}]*|[^;]*)" + function;
    return anyCode(sources, [&](const CodeText &code) {
      return code.mentions("\"C\"") && code.matches(pattern);
    });
  };
  const bool isMixed = linksAsC("");
  parser.isCxx |= !linksAsC("(" + sources.prefix + "parse|#[ \t]*include)");
  const bool exportsCxx = exportsCxxCode(grammar);
  for (Unit &unit : llvm::drop_begin(sources.units)) {
    const bool followsParser =
        unit.holdsParser || (isFlex(unit) && (exportsCxx || !linksAsC(sources.prefix + "lex")));
    unit.isCxx |= !isMixed || (parser.isCxx && followsParser);
  }
}

} // namespace

bool SourceSet::defines(const std::string &function) const {
  return anyCode(*this, [&](const CodeText &code) { return code.definesFunction(function); });
}

bool SourceSet::mentions(const std::string &word) const {
  return anyCode(*this, [&](const CodeText &code) { return code.mentions(word); });
}

bool SourceSet::matches(const std::string &pattern) const {
  return anyCode(*this, [&](const CodeText &code) { return code.matches(pattern); });
}

std::optional<std::string> SourceSet::macro(const std::string &name) const {
  std::optional<std::string> body;
  anyCode(*this, [&](const CodeText &code) { return (body = code.macro(name)).has_value(); });
  return body;
}

bool hasFlexOption(const Unit &lexer, const std::string &name) {
  return StringRef(lexer.options).contains_insensitive(" " + name + " ");
}

std::string flexOption(const Unit &lexer, const std::string &name) {
  const auto groups = matchPattern(" " + name + " *= *\"([^\"]*)\"", lexer.options);
  return groups.empty() ? "" : std::string(groups[1]);
}

std::string flexPrefix(const Unit &lexer) {
  if (!lexer.flexFlags.empty())
    return lexer.flexFlags[0].substr(2);
  const std::string prefix = flexOption(lexer, "prefix");
  return prefix.empty() ? "yy" : prefix;
}

MadeBy generatorOf(const std::string &path) {
  const std::string start = fileStart(path, 8192);
  // Berkeley Yacc leaves no mark in a header.
  const std::string parser =
      extensionOf(path) == ".h" ? fileStart(path.substr(0, path.size() - 1) + "c", 1024) : start;
  if (StringRef(start).take_front(200).contains("A Bison parser, made ") ||
      contains(parser, "\n#define YYBYACC 1"))
    return MadeBy::Bison;
  return contains(start, "/* A lexical scanner generated by flex") ? MadeBy::Flex : MadeBy::None;
}

SourceSet collectSources(const Grammar &grammar, const BuildOptions &options, bool isCxx) {
  SourceSet sources;
  sources.prefix = parserPrefix(grammar);
  sources.units.push_back(makeUnit(grammar.file, FileKind::Grammar));
  sources.units[0].isCxx = isCxx;
  for (const std::string &path : options.sources)
    addListed(sources, path);
  const bool listsFlexFile = llvm::any_of(sources.units, isFlex);
  const auto nearby = listsFlexFile ? std::nullopt : flexFileBeside(grammar.file->path);
  dropGeneratedUnits(sources, listsFlexFile || nearby);

  Words directories;
  for (const Unit &unit : sources.units)
    directories.push_back(realPath(directoryOf(unit.file->path)));
  append(directories, includeDirectories(options.cflags));
  for (const std::string &directory : directories)
    if (!llvm::is_contained(sources.searchPath, directory))
      sources.searchPath.push_back(directory);

  SourceSet withLexer = sources;
  followIncludes(grammar, sources);
  if (nearby) {
    withLexer.units.push_back(makeUnit(readFile(*nearby), FileKind::Flex));
    followIncludes(grammar, withLexer);
    if (withLexer.units.back().isIncluded || needsLexer(sources, grammar, withLexer.units.back()))
      sources = std::move(withLexer);
  }
  matchPrefix(sources);
  chooseLanguages(sources, grammar,
                  llvm::all_of(llvm::drop_begin(sources.units), isFlex) &&
                      sources.linkInputs.empty() && options.ldflags.empty());
  return sources;
}

} // namespace yf::build
