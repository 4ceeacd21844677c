#include "components/ProjectSources.h"

#include "build/Paths.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <filesystem>

namespace yf::components {
namespace {

using Tokens = std::vector<CodeToken>;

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
std::optional<size_t> endOfDefinition(const SourceOutline &source, size_t name) {
  const Tokens &tokens = source.tokens;
  if (source.wordAt(name + 1) != "(" || llvm::is_contained(keywords, tokens[name].text))
    return std::nullopt;
  size_t at = partnerOf(tokens, name + 1, ")") + 1;
  // Qualifiers, initialisers of members, or old-style declarations of the parameters.
  const bool hasMore =
      source.wordAt(at) == ":" || (at < tokens.size() && tokens[at].kind == CodeToken::Kind::Word &&
                                   !llvm::is_contained(keywords, tokens[at].text));
  const auto ends = [&](size_t i) {
    return source.wordAt(i) == "}" || source.wordAt(i) == "#" ||
           (source.wordAt(i) == "(" && source.wordAt(i - 2) == ";");
  };
  while (hasMore && at < tokens.size() && tokens[at].text != "{" && !ends(at) &&
         !(tokens[at].text == ";" && source.wordAt(at - 2) == ")"))
    ++at;
  return source.wordAt(at) == "{" ? std::optional(partnerOf(tokens, at, "}")) : std::nullopt;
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

/// The top of the project: the directory that holds the grammar and the headers near it.
std::string topOf(const Sketch &sketch) {
  std::string top = build::realPath(directoryOf(sketch.grammar.file->path)), above = top;
  for (int level = 0; level < maxLevelsUp && directoryOf(above) != "/"; ++level) {
    const std::string below = std::exchange(above, directoryOf(above));
    if (llvm::any_of(sketch.declarations.headers, [&](const std::string &header) {
          return build::isWithin(build::realPath(header), above) &&
                 !build::isWithin(build::realPath(header), below);
        }))
      top = above;
  }
  return top;
}

/// It holds the actions of some earlier day.
bool isGeneratedParser(std::string_view text) { return contains(text, "define YYACCEPT"); }

} // namespace

SourceOutline::SourceOutline(std::string_view text) : tokens(tokensOf(text)) {
  for (size_t at = 0; at < tokens.size(); ++at) {
    if (tokens[at].kind != CodeToken::Kind::Word)
      continue;
    const bool isMacro = wordAt(at - 1) == "define" && wordAt(at - 2) == "#";
    const std::optional<size_t> end =
        isMacro ? endOfMacro(text, tokens, at) : endOfDefinition(*this, at);
    if (end)
      definitions.push_back({at, *end});
    if (end && isMacro)
      at = std::max(at, *end - 1);
  }
}

bool SourceOutline::isMember(size_t at) const {
  return wordAt(at - 1) == "." || (wordAt(at - 1) == ">" && wordAt(at - 2) == "-");
}

void forEachProjectSource(const Sketch &sketch,
                          const std::function<void(const SourceOutline &)> &visit) {
  namespace fs = std::filesystem;
  std::set<std::string> paths;
  for (const std::string &header : sketch.declarations.headers)
    paths.insert(build::realPath(header));
  for (const std::string &source : sketch.sources)
    paths.insert(build::realPath(source));
  // Nearest first, so that the limit cuts what is far away.
  std::deque<std::string> directories = {build::realPath(directoryOf(sketch.grammar.file->path)),
                                         topOf(sketch)};
  for (std::set<std::string> seen; !directories.empty() && seen.size() + paths.size() < maxFiles;
       directories.pop_front())
    for (const std::string &path : seen.insert(directories.front()).second
                                       ? build::listDirectory(directories.front())
                                       : std::vector<std::string>()) {
      std::error_code ignored;
      const build::FileKind kind = build::kindOf(path);
      if (kind == build::FileKind::C || kind == build::FileKind::Cxx ||
          kind == build::FileKind::Flex)
        paths.insert(path);
      else if (fs::is_directory(fs::symlink_status(path, ignored)) &&
               build::baseName(path)[0] != '.')
        directories.push_back(path);
    }
  const Grammar &grammar = sketch.grammar;
  visit(SourceOutline(std::string_view(grammar.file->text).substr(0, grammar.rulesSection.begin)));
  visit(SourceOutline(std::string_view(grammar.file->text).substr(grammar.rulesSection.end)));
  for (const std::string &path : paths) {
    std::error_code missing;
    const size_t size = fs::file_size(path, missing);
    const std::string text = missing ? "" : build::fileStart(path, std::min(size, maxFileBytes));
    if (!isGeneratedParser(text))
      visit(SourceOutline(text));
  }
}

} // namespace yf::components
