// Makes examples, and turns them back into text.
#include "spec/Directives.h"

#include <llvm/ADT/STLExtras.h>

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
  if (contains(message, '\n'))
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

/// The lines that lead from one way of comparing to the other, as far as any can.
std::string formatComparison(Comparison &current, const Comparison &wanted) {
  std::string text;
  for (const std::string &ignored : wanted.ignored) {
    if (!llvm::is_contained(current.ignored, ignored)) {
      current.ignored.push_back(ignored);
      text += "%ignore " + ignored + "\n";
    }
  }
  if (std::exchange(current.status, wanted.status) != wanted.status)
    text += "%status " + (wanted.status ? std::to_string(*wanted.status) : "any") + "\n";
  if (wanted.includesErrors && !std::exchange(current.includesErrors, true))
    text += "%stderr\n";
  return text;
}

bool isLong(const Stimulus &input) {
  return input.text.size() > 80 || splitLines(input.text).size() > 4;
}

std::string withContext(const std::string &name, const Stimulus &input) {
  return name + (input.context.empty() ? "" : " with" + formatContext(input.context));
}

} // namespace

std::string formatExamples(const std::vector<Example> &examples, bool exact) {
  std::string text;
  Environment context;
  Comparison comparison;
  // No line undoes %ignore or %stderr, so the examples that need them come last.
  std::vector<std::reference_wrapper<const Example>> order(examples.begin(), examples.end());
  llvm::stable_sort(order, [](const Example &a, const Example &b) {
    return std::pair(a.comparison.includesErrors, a.comparison.ignored.size()) <
           std::pair(b.comparison.includesErrors, b.comparison.ignored.size());
  });
  for (const Example &example : order) {
    if (example.input.isTest)
      continue;
    text += formatComparison(comparison, example.comparison);
    if (example.input.context != context) {
      context = example.input.context;
      text.append(text.empty() ? "" : "\n").append("%context" + formatContext(context) + "\n");
    }
    const std::string &output =
        exact && example.exactOutput ? *example.exactOutput : example.output;
    const bool keepsBytes = output == example.output || output == example.output + "\n";
    const bool isOneLine =
        example.isOneLine && keepsBytes && example.input.extension.empty() && fitsOneLine(example);
    if (!example.comment.empty())
      text.append(text.empty() ? "# " : "\n# ").append(example.comment).append("\n");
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
  if (input.isTest)
    return input.file.empty() ? "the test" : "the test " + input.file;
  if (!input.file.empty() && (isLong(input) || !input.place.empty()))
    return withContext(input.file, input);
  std::string_view text = input.text;
  text.remove_suffix(endsWith(text, "\n") ? 1 : 0);
  return withContext(quote(text), input);
}

std::string describe(const Example &example) {
  const Stimulus &input = example.input;
  if (!isLong(input) || !input.file.empty() || !example.where.file)
    return describe(input);
  return withContext(example.name.empty() ? "the input at " + example.where.brief() : example.name,
                     input);
}

} // namespace yf
