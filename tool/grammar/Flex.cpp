#include "grammar/Flex.h"

#include "grammar/Words.h"
#include "support/Text.h"

#include <algorithm>

namespace yf {
namespace {

class Reader {
public:
  explicit Reader(std::string_view text) : text(text), lines(splitLines(text)) {}

  std::vector<FlexRule> read() {
    while (nextLine())
      define();
    while (nextLine())
      addRule();
    for (size_t index = rules.size(); index-- > 1;)
      if (startsWith(rules[index - 1].action, "|"))
        rules[index - 1].action = rules[index].action;
    return std::move(rules);
  }

private:
  /// Skips blocks of code and comments. False at the end of the section.
  bool nextLine() {
    while (position < lines.size()) {
      line = trimEnd(lines[position++]);
      if (startsWith(line, "%{"))
        skipPast("%}");
      else if (startsWith(line, "%top"))
        takeAction();
      else if (startsWith(trimStart(line), "/*"))
        skipPast("*/");
      else if (!line.empty())
        return !startsWith(line, "%%");
    }
    return false;
  }

  void skipPast(std::string_view end) {
    while (!contains(line, end) && position < lines.size())
      line = lines[position++];
  }

  void define() {
    const size_t blank = line.find_first_of(" \t");
    if (isLetter(line[0]) && blank != std::string_view::npos)
      definitions.emplace(line.substr(0, blank), trim(line.substr(blank)));
  }

  void addRule() {
    if (scopes == 0 && isBlank(line[0]))
      return;
    line = trimStart(line);
    if (scopes > 0 && line[0] == '}') {
      --scopes;
      return;
    }
    if (line[0] == '<' && !startsWith(line, "<<")) {
      line.remove_prefix(line.find('>') + 1);
      if (const std::vector<std::string_view> rest = splitIntoWords(line);
          rest.size() == 1 && rest[0] == "{") {
        ++scopes;
        return;
      }
    }
    const bool isEndOfFile = startsWith(line, "<<EOF>>");
    const size_t begin = line.data() - text.data();
    FlexPattern pattern = takePattern(line, definitions);
    const Range range{begin, size_t(line.data() - text.data())};
    rules.push_back({isEndOfFile ? FlexPattern() : std::move(pattern), takeAction(), range});
  }

  /// The rest of the line, and further lines while a brace is open.
  std::string takeAction() {
    std::string action(trimStart(line));
    while (position < lines.size() && isOpen(action))
      action.append("\n").append(lines[position++]);
    return action;
  }

  static bool isOpen(std::string_view action) {
    constexpr size_t longestAction = 20000;
    const std::vector<std::string_view> words = splitIntoWords(action);
    return action.size() < longestAction && std::count(words.begin(), words.end(), "{") >
                                                std::count(words.begin(), words.end(), "}");
  }

  const std::string_view text;
  const std::vector<std::string_view> lines;
  size_t position = 0;
  std::string_view line;
  unsigned scopes = 0; ///< Open "<CONDITION>{" blocks, in which rules may be indented.
  Definitions definitions;
  std::vector<FlexRule> rules;
};

} // namespace

std::vector<FlexRule> readFlexRules(std::string_view text) { return Reader(text).read(); }

} // namespace yf
