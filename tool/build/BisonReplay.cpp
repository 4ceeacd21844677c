#include "build/BisonReplay.h"

#include "build/CodeText.h"
#include "build/Generators.h"
#include "build/Paths.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::build {
namespace {

/// Our run of Bison names the header and its guard otherwise than the build did, which may also
/// have renamed them, as ylwrap does. The project's other headers include the build's.
std::string matchHeaderNames(const SourceFile &parser, const SeenCompile &compile) {
  PathMap renames;
  const auto rename = [&](const char *clue, const std::string &ourPattern,
                          const std::string &theirPattern) {
    const auto ours = matchLineWith(clue, ourPattern, parser.text);
    const auto theirs = matchLineWith(clue, theirPattern, compile.parserText);
    if (!ours.empty() && !theirs.empty())
      renames.add(std::string(ours[1]), std::string(theirs[1]));
  };
  const std::string guard = "^# *ifndef (YY_[A-Z0-9_]+_INCLUDED)$";
  rename("_INCLUDED", guard, guard);
  if (!contains(compile.parserText, "#include \"" + stemOf(parser.path) + ".h"))
    rename("#include", "^#include (\"y\\.tab\\.h[a-z+]*\")$",
           "^#include (\"" + escapePattern(stemOf(compile.parserPath)) + "\\.h[a-z+]*\")$");
  return renames.apply(parser.text);
}

/// The files that #line directives name, in quotes, in the order of their first use.
std::vector<std::string_view> filesOfLines(std::string_view parserText) {
  std::vector<std::string_view> files;
  for (const std::string_view line : splitLines(parserText))
    if (const size_t quote = line.find('"'); startsWith(line, "#line ") && quote < line.size() &&
                                             !llvm::is_contained(files, line.substr(quote)))
      files.push_back(line.substr(quote));
  return files;
}

/// Without what the probe's marker adds.
std::vector<std::string_view> codeLinesOf(std::string_view parserText) {
  std::vector<std::string_view> lines = splitLines(parserText);
  llvm::erase_if(lines, [](std::string_view line) {
    return trim(line).empty() || startsWith(line, "#line ") || contains(line, parserMarker) ||
           contains(line, "First part of user prologue");
  });
  return lines;
}

} // namespace

std::string replayBison(Job &job, BisonSplicer &splicer, const Grammar &grammar,
                        const SeenCommand &bison, const SeenCompile &compile,
                        const std::string &text, const std::string &directory,
                        const Environment &environment) {
  BisonCall call{{bison.program}, directory, environment};
  append(call.command, confineBisonFlags(bison.arguments, bison.directory));
  return matchHeaderNames(splicer.run(job, grammar, text, call), compile);
}

std::string withLinesOfBuild(const std::string &parserText, const SeenCompile &compile) {
  const std::vector<std::string_view> ours = filesOfLines(parserText),
                                      theirs = filesOfLines(compile.parserText);
  std::string text;
  for (const std::string_view line : splitLines(parserText)) {
    const size_t quote =
        startsWith(line, "#line ") ? std::min(line.find('"'), line.size()) : line.size();
    const size_t index = llvm::find(ours, line.substr(quote)) - ours.begin();
    text.append(line.substr(0, quote))
        .append(index < std::min(ours.size(), theirs.size()) ? theirs[index] : line.substr(quote))
        .push_back('\n');
  }
  return text;
}

bool isSameParser(const std::string &parserText, const SeenCompile &compile) {
  return filesOfLines(parserText).size() == filesOfLines(compile.parserText).size() &&
         codeLinesOf(parserText) == codeLinesOf(compile.parserText);
}

} // namespace yf::build
