// The shell's words, and the programs that we call.
#include "support/Process.h"

#include "support/Files.h"
#include "support/Posix.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <unistd.h>
#include <utility>

namespace yf {
namespace {

namespace fs = std::filesystem;

struct ToolFacts {
  const char *variable;
  std::array<const char *, 3> names;
  const char *package;
};

const ToolFacts &factsOf(Tool tool) {
  static constexpr std::array<ToolFacts, 5> facts = {{{"BISON", {"bison"}, "bison"},
                                                      {"FLEX", {"flex"}, "flex"},
                                                      {"CC", {"cc", "gcc", "clang"}, "gcc"},
                                                      {"CXX", {"c++", "g++", "clang++"}, "g++"},
                                                      {"CVC5", {"cvc5"}, "cvc5"}}};
  return facts.at(size_t(tool));
}

std::string variable(const char *name) { return std::string(trim(environmentVariable(name))); }

std::optional<std::string> asProgram(const fs::path &path) {
  std::error_code ignored;
  if (access(path.c_str(), X_OK) != 0 || !fs::is_regular_file(path, ignored))
    return std::nullopt;
  return fs::absolute(path, ignored).string();
}

} // namespace

std::vector<std::string> shellCommand(const std::string &text) { return {"/bin/sh", "-c", text}; }

bool isPlainCommand(const std::string &text, const std::string &directory) {
  const std::string program = text.substr(0, text.find(' '));
  const auto isPlain = [](char c) { return isLetterOrDigit(c) || contains("-+=,./ ", c); };
  const fs::path path = fs::path(directory) / program;
  return std::all_of(text.begin(), text.end(), isPlain) && program.find('/') < program.find('=') &&
         asProgram(path) && isElfFile(path);
}

std::string shellQuote(std::string_view word) {
  const auto isPlain = [](char c) { return isLetterOrDigit(c) || contains("/.-+,:@", c); };
  if (!word.empty() && std::all_of(word.begin(), word.end(), isPlain))
    return std::string(word);
  return "'" + replaceAll(word, "'", "'\\''") + "'";
}

std::vector<std::string> splitWords(std::string_view text) {
  std::vector<std::string> words;
  bool isInWord = false;
  char openQuote = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (openQuote == 0 && isBlank(c)) {
      isInWord = false;
      continue;
    }
    if (!std::exchange(isInWord, true))
      words.emplace_back();
    const bool escapes = c == '\\' && i + 1 < text.size() && openQuote != '\'' &&
                         (openQuote == 0 || text.substr(i + 1, 1).find_first_of("\"\\$`") == 0);
    if (escapes)
      words.back() += text[++i];
    else if (openQuote == 0 ? c == '\'' || c == '"' : c == openQuote)
      openQuote = openQuote == 0 ? c : '\0';
    else
      words.back() += c;
  }
  if (openQuote != 0)
    throw Failure::badInput({}, "a quote is not closed in " + quote(text));
  return words;
}

std::optional<std::string> findProgram(const std::string &name) {
  if (contains(name, '/'))
    return asProgram(name);
  const std::string path = std::getenv("PATH") != nullptr ? variable("PATH") : "/usr/bin:/bin";
  for (const llvm::StringRef directory : llvm::split(path, ':'))
    if (auto program = asProgram(fs::path(directory.str()) / name))
      return program;
  return std::nullopt;
}

std::optional<std::vector<std::string>> findTool(Tool tool) {
  const ToolFacts &facts = factsOf(tool);
  const std::string chosen = variable(facts.variable);
  if (chosen.empty()) {
    for (const char *name : facts.names)
      if (const auto path = name != nullptr ? findProgram(name) : std::nullopt)
        return std::vector{*path};
    return std::nullopt;
  }
  // The whole value may be one path with blanks in it.
  if (const auto path = findProgram(chosen))
    return std::vector{*path};
  std::vector<std::string> words = splitWords(chosen);
  const auto path = findProgram(words.front());
  if (!path)
    return std::nullopt;
  words.front() = *path;
  return words;
}

std::vector<std::string> requireTool(Tool tool) {
  if (auto words = findTool(tool))
    return *words;
  const ToolFacts &facts = factsOf(tool);
  const std::string chosen = variable(facts.variable);
  const std::string name = facts.variable;
  throw Failure(Failure::Kind::BadInput,
                {error({}, "cannot find the program " +
                               (chosen.empty() ? quote(facts.names[0])
                                               : quote(chosen) + ", which " + name + " names")),
                 note({}, "install the package " + quote(facts.package) + ", or set " + name +
                              " to the program's path")});
}

} // namespace yf
