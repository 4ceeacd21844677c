#include "spec/Directives.h"

namespace yf {
namespace {

bool hasArrowOrBreak(std::string_view text) {
  return contains(text, arrow) || text.find_first_of("\r\n") != std::string_view::npos;
}

} // namespace

std::optional<std::string_view> afterDirective(std::string_view line, std::string_view directive) {
  line = trim(line);
  if (!startsWith(line, directive) ||
      (line.size() > directive.size() && !isBlank(line[directive.size()])))
    return std::nullopt;
  return trimStart(line.substr(directive.size()));
}

bool isComment(std::string_view line) {
  return afterDirective(line, "#") || (startsWith(trimStart(line), "#") && !contains(line, arrow));
}

bool resemblesBlockDirective(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of('\\'), line.size()));
  return trim(line) == "%end" || trim(line) == "%output" || afterDirective(line, "%error") ||
         afterDirective(line, "%input");
}

void setOneLineOutput(Example &example, std::string_view text) {
  const std::optional<std::string_view> message = afterDirective(text, "%error");
  example.isOneLine = true;
  example.expectsError = message.has_value();
  example.output = message.value_or(trim(text));
}

bool fitsOneLine(const Example &example) {
  const std::string_view input = trim(example.input.text);
  const std::string_view output = trim(example.output);
  return example.input.text == std::string(input) + "\n" && !hasArrowOrBreak(input) &&
         !hasArrowOrBreak(output) && !afterDirective(input, "#") &&
         !afterDirective(input, "%input") && !afterDirective(input, "%context") &&
         (example.expectsError || !afterDirective(output, "%error"));
}

void checkExampleCount(size_t count, const Location &where) {
  if (count > maxExamples)
    throw Failure::badInput(where, "there are more than " + plural(maxExamples, "example") +
                                       ", which is the limit");
}

} // namespace yf
