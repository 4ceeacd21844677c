// Says how a run differs from its example.
#include "spec/Match.h"

#include <algorithm>

namespace yf {
namespace {

using OutputLines = std::vector<std::string_view>;

constexpr size_t maxChangedLines = 4, maxLookAhead = 30, maxLineBytes = 100;

std::string quoteOrNothing(std::string_view text) { return text.empty() ? "nothing" : quote(text); }

bool areAlike(std::string_view expected, std::string_view printed) {
  return matchTexts(expected, printed) != Match::No;
}

/// The numbers of lines on each side after which the two agree again, or both end.
std::pair<size_t, size_t> changedLines(const OutputLines &expected, const OutputLines &printed,
                                       size_t first) {
  for (size_t total = 1; total <= maxLookAhead; ++total)
    for (size_t removed = 0; removed <= total; ++removed)
      if (const size_t left = first + removed, right = first + total - removed;
          left < expected.size() && right < printed.size() && !expected[left].empty() &&
          areAlike(expected[left], printed[right]))
        return {removed, total - removed};
  return {expected.size() - first, printed.size() - first};
}

/// At most a screen's width, from `from` on, with control characters escaped.
std::string diffLine(char sign, std::string_view line, size_t from) {
  const auto characterAt = [&](size_t at) {
    while (at < line.size() && (line[at] & 0xc0) == 0x80)
      ++at;
    return std::min(at, line.size());
  };
  const size_t begin = characterAt(from), end = characterAt(begin + maxLineBytes);
  const std::string quoted = quote(line.substr(begin, end - begin));
  return std::string{'\n', sign, ' '} + (begin > 0 ? "..." : "") +
         quoted.substr(1, quoted.size() - 2) + (end < line.size() ? "..." : "");
}

std::string describeFirstChange(const OutputLines &expected, const OutputLines &printed) {
  const size_t common = std::min(expected.size(), printed.size());
  size_t first = 0;
  while (first < common && areAlike(expected[first], printed[first]))
    ++first;
  size_t from = 0;
  if (first < common) {
    const std::string_view left = expected[first], right = printed[first];
    const size_t column =
        std::mismatch(left.begin(), left.end(), right.begin(), right.end()).first - left.begin();
    from = column + 20 > maxLineBytes ? column - maxLineBytes / 2 : 0;
  }
  std::string text =
      "the output differs at line " + std::to_string(first + 1) + " " + std::string(diffLegend);
  if (first > 0)
    text += diffLine(' ', expected[first - 1], 0);
  const auto addSide = [&](char sign, const OutputLines &lines, size_t count) {
    for (size_t i = 0; i < std::min(count, maxChangedLines); ++i)
      text += diffLine(sign, lines[first + i], i == 0 ? from : 0);
    if (count > maxChangedLines)
      text += std::string{'\n', sign} + " (" + plural(count - maxChangedLines, "more line") + ")";
  };
  const auto [removed, added] = changedLines(expected, printed, first);
  addSide('-', expected, removed);
  addSide('+', printed, added);
  return text;
}

bool isShort(const std::string &text) { return text.size() <= 60 && splitLines(text).size() <= 3; }

std::string describeOutputs(const Example &example, const ProcessResult &result) {
  const auto [expected, printed] = comparedTexts(example, result);
  const auto contrast = [](std::string_view wanted, std::string_view found) {
    return "expected " + quoteOrNothing(wanted) + ", but it printed " + quoteOrNothing(found);
  };
  if (areAlike(expected, printed)) // Only --exact tells them apart.
    return contrast(example.exactOutput.value_or(example.output), result.output);
  if (isShort(expected) && isShort(printed))
    return contrast(expected, printed);
  return describeFirstChange(splitLines(expected), splitLines(printed));
}

std::string describeFailedTest(const ProcessResult &result) {
  const std::string said = normalizeOutput(result.output + result.errors, true);
  const OutputLines lines = splitLines(said);
  std::string text = "the test " + result.describeEnd() + (lines.empty() ? "" : " and said:");
  for (size_t i = lines.size() - std::min(lines.size(), 2 * maxChangedLines); i < lines.size(); ++i)
    text += diffLine(' ', lines[i], 0);
  return text;
}

} // namespace

std::string describeExpected(const Example &example) {
  return example.expectsError ? "an error" : quote(normalizeOutput(example.output, true));
}

bool failsOnlyByStatus(const Example &example, const ProcessResult &result) {
  const auto [expected, printed] = comparedTexts(example, result);
  return !example.expectsError && !example.comparison.status.value_or(0) && !expected.empty() &&
         !result.crashed() && !endsAsExpected(example, result) && areAlike(expected, printed);
}

std::string describeMismatch(const Example &example, const ProcessResult &result) {
  if (example.input.isTest)
    return describeFailedTest(result);
  const std::string expected = comparedTexts(example, result).first;
  const std::string errors = normalizeOutput(result.errors, true),
                    printed = normalizeOutput(result.output, true);
  std::string wanted = isShort(expected) || example.expectsError
                           ? quoteOrNothing(expected)
                           : plural(splitLines(expected).size(), "line") + " of output";
  if (example.expectsError)
    wanted = expected.empty() ? "an error" : "an error that says " + wanted;
  else if (example.comparison.status.value_or(0) != 0)
    wanted += " and status " + std::to_string(*example.comparison.status);
  if (errors.empty() && failsOnlyByStatus(example, result))
    return "the output is right, but the program " + result.describeEnd() +
           ", which '%status any' would allow";
  if (example.expectsError ? !result.succeeded() : !endsAsExpected(example, result))
    return "expected " + wanted + ", but it " + result.describeEnd() +
           (!errors.empty() ? " and said " + quote(errors)
            : result.end == ProcessResult::End::Exited && !printed.empty()
                ? " and printed " + quote(printed)
                : "");
  std::string text = example.expectsError
                         ? "expected " + wanted + ", but it exited with status 0 and printed " +
                               quoteOrNothing(printed)
                         : describeOutputs(example, result);
  if (errors.empty() || (example.comparison.includesErrors && !example.expectsError))
    return text;
  return text + (!contains(text, '\n') ? ", and said " : "\nit also said ") + quote(errors) +
         " on standard error";
}

} // namespace yf
