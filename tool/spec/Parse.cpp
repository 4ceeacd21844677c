// Reads the text of an examples file.
#include "spec/Directives.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace yf {
namespace {

constexpr size_t none = std::string_view::npos;
constexpr const char *blockForm = "%input\nINPUT\n%output\nOUTPUT\n%end";

/// The part of a line that was likeliest meant as its arrow, or nothing.
std::string_view findWrongArrow(std::string_view line) {
  for (const std::string_view sign : {"⇒", "⟹", "→", "⟶", "➔", "➜", "↦", "＝＞", "=&gt;", "= >",
                                      "-->", "->", "~>", " == ", " = ", " >= ", "=", "\t"})
    if (const size_t at = line.rfind(sign); at != none)
      return line.substr(at + (sign[0] == ' '), sign == "\t" ? 1 : trim(sign).size());
  return {};
}

/// ".pml" for a block that is named like a file.
std::string extensionOf(std::string_view name) {
  const size_t dot = name.rfind('.');
  const bool isFileName = dot != none && std::none_of(name.begin(), name.end(), isBlank) &&
                          isIdentifier(name.substr(dot + 1));
  return isFileName ? std::string(name.substr(dot)) : "";
}

class Parser {
public:
  explicit Parser(const SourcePtr &file) : file(file), lines(splitLines(file->text)) {}

  std::vector<Example> parse() {
    if (const size_t zero = file->text.find('\0'); zero != none)
      fail(std::string_view(file->text).substr(zero, 1),
           "this is not a text file: it holds a zero byte");
    while (next < lines.size())
      parseEntry(trim(lines[next++]));
    return std::move(examples);
  }

private:
  Location locate(std::string_view part) const {
    const size_t begin = part.data() - file->text.data();
    return {file, {begin, begin + part.size()}};
  }

  [[noreturn]] void fail(std::string_view part, std::string message,
                         std::string detail = {}) const {
    throw Failure::badInput(locate(part), std::move(message), std::move(detail));
  }

  void parseEntry(std::string_view line) {
    if (line.empty() || isComment(line))
      return;
    if (const auto settings = afterDirective(line, "%context"))
      parseContext(line, *settings);
    else if (const auto name = afterDirective(line, "%input"))
      parseBlock(line, *name);
    else if (line.find(arrow) != none)
      parseOneLine(line);
    else if (const auto text = afterDirective(line, "%ignore"))
      parseIgnore(line, *text);
    else if (const auto status = afterDirective(line, "%status"))
      parseStatus(line, *status);
    else if (const auto rest = afterDirective(line, "%stderr"))
      parseStderr(*rest);
    else if (line.size() > 1 && line[0] == '%' && isLetter(line[1]))
      rejectDirective(line.substr(0, line.find_first_of(" \t")));
    else
      rejectMissingArrow(line);
  }

  Example &addExample(std::string_view line) {
    checkExampleCount(examples.size() + 1, locate(line));
    Example &example = examples.emplace_back();
    example.where = locate(line);
    example.input.context = context;
    example.comparison = comparison;
    return example;
  }

  void parseIgnore(std::string_view line, std::string_view text) {
    constexpr size_t maxIgnored = 100, maxBytes = 1024;
    if (text.empty())
      fail(line, "%ignore needs the text to drop, such as a prompt");
    if (comparison.ignored.size() == maxIgnored || text.size() > maxBytes)
      fail(line, "a file may have " + std::to_string(maxIgnored) + " %ignore lines, each of " +
                     std::to_string(maxBytes) + " bytes at most");
    comparison.ignored.emplace_back(text);
  }

  void parseStatus(std::string_view line, std::string_view text) {
    uint8_t status = 0;
    if (text != "any" && llvm::StringRef(text).getAsInteger(10, status))
      fail(text.empty() ? line : text, "%status takes 'any' or a number from 0 to 255");
    comparison.status = text == "any" ? std::nullopt : std::optional<int>(status);
  }

  void parseStderr(std::string_view rest) {
    if (!rest.empty())
      fail(rest, "%stderr takes no text; what is expected follows the output of each example");
    comparison.includesErrors = true;
  }

  void parseContext(std::string_view line, std::string_view settings) {
    if (settings.size() > 65536)
      fail(line, "this %context is longer than the limit of 64 KiB");
    std::vector<std::string> words;
    try {
      words = splitWords(settings);
    } catch (const Failure &) {
      fail(settings, "a quote is not closed in this %context");
    }
    context.clear();
    for (const std::string &word : words) {
      const std::string name = word.substr(0, word.find('='));
      if (name.size() == word.size() || !isIdentifier(name)) {
        const size_t at = settings.find(word);
        fail(at == none ? settings : settings.substr(at, word.size()),
             "%context takes NAME=VALUE with no blank around '=', not " + quote(word));
      }
      context.emplace_back(name, word.substr(name.size() + 1));
    }
  }

  void parseOneLine(std::string_view line) {
    const size_t at = line.find(arrow);
    if (const size_t second = line.find(arrow, at + arrow.size()); second != none)
      fail(
          line.substr(second, arrow.size()),
          "two arrows on one line; write an example that holds '=>' in the block form:", blockForm);
    if (const size_t longArrow = line.find(" ==> "); longArrow != none)
      rejectArrow(line.substr(longArrow + 1, 3));
    Example &example = addExample(line);
    example.input.text = std::string(trim(line.substr(0, at))) + "\n";
    setOneLineOutput(example, line.substr(at + arrow.size()));
  }

  /// Appends lines to the text up to the next directive of a block, and returns that.
  std::string_view readPart(std::string_view opening, std::string &text) {
    while (next < lines.size()) {
      std::string_view line = lines[next++];
      if (resemblesBlockDirective(line)) {
        if (line[0] != '\\')
          return trim(line);
        line.remove_prefix(1);
      }
      text.append(line).append("\n");
    }
    fail(opening, "this block is not closed: the file ends before its %end");
  }

  void parseBlock(std::string_view opening, std::string_view name) {
    Example &example = addExample(opening);
    example.name = name;
    example.input.extension = extensionOf(name);
    std::string_view directive = readPart(opening, example.input.text);
    if (directive == "%end")
      fail(opening, "this block has no %output or %error line before its %end");
    if (directive == "%output")
      directive = readPart(opening, example.output);
    if (const auto message = afterDirective(directive, "%error")) {
      if (!trim(example.output).empty())
        fail(directive, "%error stands in place of a block's %output part, not after it");
      example.expectsError = true;
      example.output = std::string(*message) + "\n";
      directive = readPart(opening, example.output);
      example.output = std::string(trim(example.output));
    }
    if (directive != "%end")
      throw Failure(Failure::Kind::BadInput,
                    {error(locate(opening), "this block is not closed: its %end is missing"),
                     note(locate(directive), "expected %end before this line")});
  }

  [[noreturn]] void rejectDirective(std::string_view word) const {
    if (word == "%output" || word == "%end")
      fail(word, std::string(word) + " stands outside a block, which opens with %input");
    if (word == "%error")
      fail(word, "%error stands after '=>', or in a block that opens with %input");
    std::string advice =
        "the directives are %context, %ignore, %status, %stderr, %input, %output, %error and %end";
    for (const char *known :
         {"%context", "%ignore", "%status", "%stderr", "%input", "%output", "%error"})
      if (llvm::StringRef(llvm::StringRef(word).lower()).edit_distance(known, true, 2) <= 2)
        advice = "did you mean " + std::string(known) + "?";
    fail(word, "unknown directive " + quote(word) + "; " + advice);
  }

  [[noreturn]] void rejectArrow(std::string_view sign) const {
    fail(sign, "the arrow between input and output is '=>', not " + quote(sign));
  }

  [[noreturn]] void rejectMissingArrow(std::string_view line) const {
    if (const std::string_view sign = findWrongArrow(line); !sign.empty())
      rejectArrow(sign);
    fail(line, "this line has no arrow; write INPUT => OUTPUT, or for several lines:", blockForm);
  }

  const SourcePtr &file;
  std::vector<std::string_view> lines;
  size_t next = 0;
  Environment context;
  Comparison comparison;
  std::vector<Example> examples;
};

} // namespace

std::vector<Example> parseExamples(const SourcePtr &file) { return Parser(file).parse(); }

} // namespace yf
