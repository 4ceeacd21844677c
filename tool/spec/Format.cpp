// Makes examples, and turns them back into text.
#include "spec/Syntax.h"

namespace yf {
namespace {

std::string formatContext(const Environment &context) {
  std::string text;
  for (const auto &[name, value] : context)
    text.append(" ").append(name).append("=").append(shellQuote(value));
  return text;
}

std::string formatPart(std::string_view part) {
  std::string text;
  for (const std::string_view line : splitLines(part))
    text.append(resemblesBlockDirective(line) ? "\\" : "").append(line).append("\n");
  return text;
}

std::string formatError(const Example &example) {
  const std::string_view message = trim(example.output);
  if (message.find('\n') != std::string_view::npos)
    return "%error\n" + formatPart(message);
  return message.empty() ? "%error\n" : "%error " + std::string(message) + "\n";
}

std::string formatOneLine(const Example &example) {
  const std::string input = std::string(trim(example.input.text)) + " => ";
  if (example.expectsError)
    return std::string(trimStart(input)) + formatError(example);
  return std::string(trim(input + std::string(trim(example.output)))) + "\n";
}

std::string formatBlock(const Example &example, std::string_view output) {
  // The name is what carries the extension.
  const std::string &extension = example.input.extension;
  const std::string name = endsWith(example.name, extension) ? example.name : "input" + extension;
  return std::string(trim("%input " + name.substr(0, name.find('\n')))) + "\n" +
         formatPart(example.input.text) +
         (example.expectsError ? formatError(example) : "%output\n" + formatPart(output)) +
         "%end\n";
}

} // namespace

std::string formatExamples(const std::vector<Example> &examples, bool exact) {
  std::string text;
  Environment context;
  for (const Example &example : examples) {
    if (example.input.context != context) {
      context = example.input.context;
      text.append(text.empty() ? "" : "\n").append("%context" + formatContext(context) + "\n");
    }
    const std::string &output =
        exact && example.exactOutput ? *example.exactOutput : example.output;
    const bool keepsBytes = output == example.output || output == example.output + "\n";
    const bool isOneLine =
        example.isOneLine && keepsBytes && example.input.extension.empty() && fitsOneLine(example);
    text += isOneLine ? formatOneLine(example) : formatBlock(example, output);
  }
  return text;
}

Example exampleFromRun(Stimulus input, const ProcessResult &result) {
  Example example;
  example.input = std::move(input);
  example.expectsError = result.status != 0;
  if (!example.expectsError)
    example.exactOutput = example.output = result.output;
  example.isOneLine = fitsOneLine(example);
  if (example.isOneLine)
    example.output = std::string(trim(example.output));
  return example;
}

std::string describe(const Stimulus &input) {
  std::string_view text = input.text;
  text.remove_suffix(endsWith(text, "\n") ? 1 : 0);
  return quote(text) + (input.context.empty() ? "" : " with" + formatContext(input.context));
}

} // namespace yf
