#include "repair/Declared.h"

#include "grammar/Lexer.h"
#include "program/Instrument.h"
#include "support/Files.h"

#include <filesystem>
#include <fstream>
#include <sstream>

namespace yf {
namespace {

using Words = std::vector<std::string_view>;

/// The number of arguments in the list that opens at `at`, which is moved past it.
size_t skipList(const Words &words, size_t &at) {
  const size_t open = at;
  size_t commas = 0;
  for (int depth = 0; at < words.size();) {
    const std::string_view word = words[at++];
    depth += (word == "(") - (word == ")");
    commas += depth == 1 && word == ",";
    if (depth == 0)
      break;
  }
  const bool isEmpty = at - open <= 2 || (at - open == 3 && words[open + 1] == "void");
  return isEmpty ? 0 : commas + 1;
}

/// What stands between two words: blanks, comments, and closing braces that nothing opened.
std::string singleSpace(std::string_view gap) {
  std::string text;
  for (const char character : onOneLine(gap))
    if (!isBlank(character) || !endsWith(text, " "))
      text += isBlank(character) ? ' ' : character;
  return text;
}

bool endsType(std::string_view word) {
  static const std::set<std::string_view> others = {"return", "else", "new", "throw", "do", "case"};
  return word == "*" || word == "&" || word == ">" || (isIdentifier(word) && !others.count(word));
}

void addDeclared(const Words &words, bool isInHeader, std::vector<Declared> &found) {
  static const std::set<std::string_view> others = {"main",   "if",     "while",   "for",
                                                    "switch", "sizeof", "defined", "__attribute__"};
  for (size_t i = 1; i + 1 < words.size(); ++i) {
    const std::string_view name = words[i];
    if (!isIdentifier(name) || others.count(name) || startsWith(name, "yy") ||
        startsWith(name, "YY") || !endsType(words[i - 1]))
      continue;
    const bool isMacro = i > 1 && words[i - 1] == "define" && words[i - 2] == "#";
    const bool hasList = words[i + 1] == "(" && (!isMacro || words[i + 1].data() == name.end());
    size_t end = i + 1;
    const std::optional<size_t> arity =
        hasList ? std::optional(skipList(words, end)) : std::nullopt;
    const std::string_view next = end < words.size() ? words[end] : "";
    if (isMacro || (hasList && (next == "{" || next == ";" || next == ",")))
      found.push_back({std::string(name), arity, isMacro || next == "{", isInHeader});
  }
}

} // namespace

std::vector<std::string_view> codeWords(std::string_view code) {
  Words words;
  // The scanner stops at a brace that it did not see opened.
  for (size_t at = 0; at < code.size();) {
    const auto scanned = scanBracedCode(code, at);
    for (const CodeToken &token : scanned.tokens)
      words.push_back(token.text);
    at = scanned.end;
  }
  return words;
}

std::string singleSpaced(std::string_view code) {
  std::string line;
  const char *end = code.data();
  for (const std::string_view word : codeWords(code)) {
    line += singleSpace({end, size_t(word.data() - end)});
    line += word;
    end = word.end();
  }
  return line + singleSpace({end, size_t(code.end() - end)});
}

std::vector<Declared> findDeclared(const Grammar &grammar) {
  const std::string_view text = grammar.file->text;
  const Words prologue = codeWords(text.substr(0, grammar.rulesSection.begin));
  std::vector<Declared> found;
  addDeclared(prologue, false, found);
  addDeclared(codeWords(text.substr(grammar.rulesSection.end)), false, found);
  const auto directory = std::filesystem::path(grammar.file->path).parent_path();
  for (size_t i = 1; i < prologue.size(); ++i) {
    if (prologue[i - 1] != "include" || prologue[i][0] != '"')
      continue;
    const auto path = directory / decodeLiteral(prologue[i]);
    if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored))
      addDeclared(codeWords(readFile(path.string())->text), true, found);
  }
  return found;
}

std::set<std::string> findDefined(const Grammar &grammar, const std::vector<std::string> &sources) {
  namespace fs = std::filesystem;
  static const std::set<fs::path> extensions = {".c", ".cc", ".cpp", ".cxx"};
  std::set<fs::path> paths(sources.begin(), sources.end());
  std::error_code ignored;
  for (const auto &entry :
       fs::directory_iterator(fs::absolute(grammar.file->path).parent_path(), ignored))
    if (extensions.count(entry.path().extension()))
      paths.insert(entry.path());
  std::set<std::string> names;
  for (const fs::path &path : paths) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    std::vector<Declared> found;
    addDeclared(codeWords(text.str()), false, found);
    for (const Declared &declared : found)
      if (declared.isDefined)
        names.insert(declared.name);
  }
  return names;
}

std::vector<std::string> findParseParameters(const Grammar &grammar) {
  std::vector<std::string> names;
  Lexer lexer(grammar.file->text);
  bool isParameter = false;
  for (Token token = lexer.next();
       token.kind != Token::Kind::End && token.kind != Token::Kind::Separator;
       token = lexer.next()) {
    if (token.kind != Token::Kind::Code)
      isParameter = token.text == "%parse-param" || token.text == "%param";
    else if (isParameter && !token.code.empty())
      names.emplace_back(token.code.back().text);
  }
  return names;
}

} // namespace yf
