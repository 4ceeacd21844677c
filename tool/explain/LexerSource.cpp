#include "explain/LexerSource.h"

#include "build/CodeText.h"
#include "build/Paths.h"
#include "grammar/Code.h"
#include "grammar/Words.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::explain {
namespace {

constexpr size_t maxLexerFiles = 4, longestTokenText = 200;

std::vector<SourcePtr> readLexers(const std::vector<std::string> &paths) {
  std::vector<SourcePtr> files;
  for (size_t i = 0; i < std::min(paths.size(), maxLexerFiles); ++i)
    files.push_back(readFile(paths[i]));
  return files;
}

std::string_view textAt(const Location &place) {
  return place.file
             ? std::string_view(place.file->text).substr(place.range.begin, place.range.size())
             : "";
}

Range rangeIn(const SourcePtr &file, std::string_view part) {
  const auto begin = size_t(part.data() - file->text.data());
  return {begin, begin + part.size()};
}

/// Flex may have been told to ignore case.
bool matchesInAnyCase(const FlexPattern &pattern, llvm::StringRef text) {
  return pattern.matches(text) || pattern.matches(text.lower()) || pattern.matches(text.upper());
}

} // namespace

LexerSource::LexerSource(const Grammar &grammar, const std::vector<std::string> &paths)
    : files(readLexers(paths)), guesser(grammar, files, {}), grammar(grammar) {
  std::vector<SourcePtr> all = {grammar.file};
  llvm::append_range(all, files);
  // A project with several parsers has a lexer for each, which names that one's tokens.
  ptrdiff_t mostNamed = -1;
  for (const SourcePtr &file : all) {
    if (build::kindOf(file->path) == build::FileKind::Flex) {
      const std::vector<std::string_view> words = splitIntoWords(file->text);
      const ptrdiff_t named = llvm::count_if(grammar.symbols, [&](const Symbol &symbol) {
        return symbol.isTerminal && llvm::is_contained(words, symbol.identifier);
      });
      if (named > mostNamed) {
        mostNamed = named;
        body = {file, {0, file->text.size()}};
        flexRules = readFlexRules(file->text);
      }
    } else if (const auto head =
                   build::matchPattern("[A-Za-z0-9_]*yylex *\\([^;)]*\\)[ \t\r\n]*\\{", file->text);
               !head.empty() && !body.file) {
      const Range range = rangeIn(file, head[0]);
      body = {file, {range.begin, scanBracedCode(file->text, range.end).end}};
    }
  }
}

bool LexerSource::names(std::string_view code, const Symbol &token) const {
  return llvm::any_of(splitIntoWords(code),
                      [&](std::string_view word) { return guesser.names(word, token); });
}

bool LexerSource::names(const Symbol &token) const {
  return !body.file ||
         names(grammar.file->slice({grammar.rulesSection.end, grammar.file->text.size()}), token) ||
         names(textAt(body), token) ||
         llvm::any_of(files, [&](const SourcePtr &file) { return names(file->text, token); });
}

const FlexRule *LexerSource::ruleFor(const Symbol &token, std::string_view text) const {
  // A token may be gathered by several rules, of which the last returns it.
  const FlexRule *best = nullptr;
  int bestFit = 0;
  for (const FlexRule &rule : flexRules) {
    const bool matches =
        !text.empty() && text.size() <= longestTokenText && matchesInAnyCase(rule.pattern, text);
    const int fit = (names(rule.action, token) ? 2 : 0) + (matches ? token.isCharacter ? 3 : 1 : 0);
    best = fit > bestFit ? &rule : best;
    bestFit = std::max(fit, bestFit);
  }
  return best;
}

Location LexerSource::locate(const Symbol &token, std::string_view text) const {
  if (!flexRules.empty()) {
    const FlexRule *rule = ruleFor(token, text);
    return rule ? Location{body.file, rule->range} : Location::whole(body.file);
  }
  for (const std::string_view line : splitLines(textAt(body)))
    if (line.find("return") != std::string_view::npos && names(line, token))
      return {body.file, rangeIn(body.file, trim(line))};
  return locateNext("");
}

Location LexerSource::locateNext(std::string_view rest) const {
  if (flexRules.empty())
    return {body.file,
            {body.range.begin, body.range.begin + skipWhile(textAt(body), 0, isLetterOrDigit)}};
  for (size_t length = std::min(rest.size(), longestTokenText); length > 0; --length)
    for (const FlexRule &rule : flexRules)
      if (rule.pattern.matches(rest.substr(0, length)))
        return llvm::any_of(splitIntoWords(rule.action), isIdentifier) &&
                       !trim(rest.substr(0, length)).empty()
                   ? Location{body.file, rule.range}
                   : locateNext(rest.substr(length));
  return !rest.empty() && isBlank(rest[0]) ? locateNext(trimStart(rest))
                                           : Location::whole(body.file);
}

bool LexerSource::spells(const Symbol &token, std::string_view text) const {
  return llvm::any_of(guesser.fixedSpellings(token),
                      [&](llvm::StringRef guess) { return guess.equals_insensitive(text); }) ||
         llvm::any_of(flexRules, [&](const FlexRule &rule) {
           return names(rule.action, token) && matchesInAnyCase(rule.pattern, text);
         });
}

bool LexerSource::mayCopy(const Symbol &token, std::string_view text) const {
  const FlexRule *rule = ruleFor(token, text);
  return !body.file || build::CodeText(rule ? rule->action : textAt(body))
                           .matches("dup|alloc|new|[Ss]ave|[Cc]opy");
}

rules::LexerTags LexerSource::findTags() const {
  std::vector<std::string_view> pieces =
      flexRules.empty() ? splitLines(textAt(body)) : std::vector<std::string_view>();
  for (const FlexRule &rule : flexRules)
    pieces.emplace_back(rule.action);
  rules::LexerTags tags;
  std::string tag;
  for (const std::string_view piece : pieces) {
    const auto member = piece.find("lval") == std::string_view::npos
                            ? std::vector<std::string_view>()
                            : build::matchPattern("lval(\\.|->)([A-Za-z0-9_]+)", piece);
    tag = member.empty() ? tag : std::string(member[2]);
    for (int token = 0; token < int(grammar.symbols.size()) && !tag.empty(); ++token)
      if (grammar.symbols[token].isTerminal && !grammar.symbols[token].isCharacter &&
          names(piece, grammar.symbols[token]))
        tags.emplace(token, tag);
    // A hand-written lexer may set the value some lines before it returns.
    if (!flexRules.empty() || piece.find("return") != std::string_view::npos)
      tag.clear();
  }
  return tags;
}

bool LexerSource::sharesState(const Sketch &sketch) const {
  if (!body.file)
    return true;
  // Helpers of a hand-written lexer stand beside it.
  const std::vector<std::string_view> words =
      splitIntoWords(body.file == grammar.file ? textAt(body) : body.file->text);
  const std::set<std::string_view> used(words.begin(), words.end());
  const auto isShared = [&](const std::string &name) {
    return used.count(name) && !startsWith(name, "yy") && !startsWith(name, "std");
  };
  const analysis::Declarations &declared = sketch.declarations;
  return used.count("BEGIN") || used.count("yy_push_state") ||
         llvm::any_of(declared.values,
                      [&](auto &value) { return !value.isConstant && isShared(value.name); }) ||
         llvm::any_of(declared.parserParameters,
                      [&](auto &value) { return isShared(value.name); }) ||
         llvm::any_of(declared.functions, [&](auto &function) {
           return !function.isSystem && isShared(function.name);
         });
}

} // namespace yf::explain
