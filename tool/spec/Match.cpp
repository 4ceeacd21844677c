#include "spec/Match.h"

#include <algorithm>
#include <numeric>

namespace yf {
namespace {

constexpr unsigned crashDistance = 1U << 20;

/// A number, a word or one other character of an output.
struct Piece {
  std::string_view text;
  Numeral numeral;
};

/// The digits in "t1" and the dash in "3-2" belong to no number of their own.
Piece readPiece(std::string_view text, size_t at) {
  const std::string_view rest = text.substr(at);
  if (at == 0 || !isLetterOrDigit(text[at - 1]))
    if (const Numeral numeral = readNumeral(rest); numeral.length != 0)
      return {rest.substr(0, numeral.length), numeral};
  const size_t word = std::find_if_not(rest.begin(), rest.end(), isLetterOrDigit) - rest.begin();
  return {rest.substr(0, std::max<size_t>(word, 1)), {}};
}

bool isPadded(std::string_view number) {
  number.remove_prefix(number[0] == '-' ? 1 : 0);
  return number[0] == '+' || (number.size() > 1 && number[0] == '0' && isDigit(number[1]));
}

/// Integers of twenty digits or more may differ and yet have the same long double.
bool differInLongDigits(const Piece &expected, const Piece &printed) {
  const auto whole = [](std::string_view text) { return text.substr(0, text.find('.')); };
  const auto isLong = [&](std::string_view text) {
    return whole(text).size() >= 20 && text.find_first_of("eE") == std::string_view::npos;
  };
  return isLong(expected.text) && isLong(printed.text) &&
         whole(expected.text) != whole(printed.text);
}

Match matchPieces(const Piece &expected, const Piece &printed) {
  if (expected.text == printed.text)
    return Match::Yes;
  const Match numbers = matchNumerals(expected.numeral, printed.numeral);
  if (numbers == Match::No || differInLongDigits(expected, printed))
    return Match::No;
  return isPadded(expected.text) || isPadded(printed.text) ? Match::WithSlack : numbers;
}

std::string withoutIgnored(std::string_view text, const Comparison &comparison) {
  if (comparison.ignored.empty())
    return std::string(text);
  std::string rest;
  while (!text.empty()) {
    size_t longest = 0;
    for (const std::string &ignored : comparison.ignored)
      if (startsWith(text, ignored))
        longest = std::max(longest, ignored.size());
    if (longest == 0)
      rest += text[0];
    text = longest == 0 ? text.substr(1) : trimStart(text.substr(longest));
  }
  return rest;
}

/// The examples format cannot say whether the last line ends, so it may or may not.
bool hasSameBytes(const Example &example, const ProcessResult &result) {
  const Comparison &comparison = example.comparison;
  const std::string printed =
      withoutIgnored(result.output + (comparison.includesErrors ? result.errors : ""), comparison);
  const std::string expected =
      withoutIgnored(example.exactOutput.value_or(example.output), comparison);
  return printed == expected ||
         (!example.exactOutput &&
          (example.isOneLine ? printed == expected + "\n" : printed + "\n" == expected));
}

std::vector<Piece> visiblePieces(std::string_view text) {
  std::vector<Piece> pieces;
  for (size_t at = 0; at < text.size() && pieces.size() < crashDistance / 4;) {
    const Piece piece = readPiece(text, at);
    at += piece.text.size();
    if (piece.text != " ")
      pieces.push_back(piece);
  }
  return pieces;
}

/// The edit distance, over alignments near the diagonal so that long outputs cost linear time.
size_t editDistance(const std::vector<Piece> &expected, const std::vector<Piece> &printed) {
  constexpr size_t band = 64;
  const size_t rows = std::min(expected.size(), printed.size() + band);
  const size_t columns = std::min(printed.size(), expected.size() + band);
  std::vector<size_t> costs(columns + 1);
  std::iota(costs.begin(), costs.end(), 0);
  for (size_t row = 1; row <= rows; ++row) {
    const size_t first = row > band ? row - band : 1;
    size_t diagonal = costs[first - 1];
    costs[first - 1] = row;
    for (size_t column = first; column <= std::min(columns, row + band); ++column) {
      const bool differs = matchPieces(expected[row - 1], printed[column - 1]) == Match::No;
      const size_t cost = std::min({diagonal + differs, costs[column] + 1, costs[column - 1] + 1});
      diagonal = costs[column];
      costs[column] = cost;
    }
  }
  return costs[columns] + (expected.size() - rows) + (printed.size() - columns);
}

} // namespace

Match matchTexts(std::string_view expected, std::string_view printed) {
  if (expected == printed)
    return Match::Yes;
  Match worst = Match::Yes;
  size_t inExpected = 0;
  size_t inPrinted = 0;
  while (worst != Match::No && inExpected < expected.size() && inPrinted < printed.size()) {
    const Piece wanted = readPiece(expected, inExpected);
    const Piece found = readPiece(printed, inPrinted);
    worst = std::min(worst, matchPieces(wanted, found));
    inExpected += wanted.text.size();
    inPrinted += found.text.size();
  }
  return inExpected == expected.size() && inPrinted == printed.size() ? worst : Match::No;
}

std::string normalizeOutput(std::string_view output, bool trimStart) {
  const std::string decoded = legacyToUtf8(trimEnd(trimStart ? yf::trimStart(output) : output));
  std::string text;
  text.reserve(decoded.size());
  for (size_t i = 0; i < decoded.size(); ++i) {
    const bool endsLine = decoded[i] == '\n' || (decoded[i] == '\r' && decoded[i + 1] != '\n');
    while (endsLine && !text.empty() && text.back() != '\n' && isBlank(text.back()))
      text.pop_back();
    text += endsLine ? '\n' : decoded[i];
  }
  return text;
}

std::pair<std::string, std::string> comparedTexts(const Example &example,
                                                  const ProcessResult &result) {
  if (example.input.isTest)
    return {};
  const auto seen = [&](std::string_view text) {
    if (example.comparison.ignored.empty())
      return normalizeOutput(text, example.isOneLine || example.expectsError);
    // A prompt takes the blanks after it along, so the expected text must lose its own.
    return normalizeOutput(withoutIgnored(text, example.comparison), true);
  };
  if (example.expectsError)
    return {seen(example.output), seen(result.errors)};
  if (example.comparison.includesErrors)
    return {seen(example.output), seen(result.output + result.errors)};
  return {seen(example.output), seen(result.output)};
}

ProcessResult asCompared(ProcessResult result, const Comparison &comparison) {
  Example example;
  example.comparison = comparison;
  if (!comparison.ignored.empty() || comparison.includesErrors)
    result.output = comparedTexts(example, result).second;
  if (endsAsExpected(example, result))
    result.status = 0;
  return result;
}

bool endsAsExpected(const Example &example, const ProcessResult &result) {
  if (example.expectsError)
    return !result.crashed() && result.status != 0;
  if (result.end != ProcessResult::End::Exited)
    return false;
  // A shell reports a signal as a status just above 128.
  constexpr int lastSignal = 64;
  const std::optional<int> wanted = example.comparison.status;
  return wanted ? result.status == *wanted : !result.crashed() || result.status > 128 + lastSignal;
}

Match match(const Example &example, const ProcessResult &result, bool exact) {
  if (!endsAsExpected(example, result))
    return Match::No;
  if (exact && !example.expectsError && !example.input.isTest)
    return hasSameBytes(example, result) ? Match::Yes : Match::No;
  const auto [expected, printed] = comparedTexts(example, result);
  if (example.expectsError)
    return contains(printed, expected) ? Match::Yes : Match::No;
  return matchTexts(expected, printed);
}

unsigned distance(const Example &example, const ProcessResult &result, bool exact) {
  if (match(example, result, exact) != Match::No)
    return 0;
  const bool endsWell = endsAsExpected(example, result);
  if (result.crashed() && !endsWell)
    return crashDistance;
  if (example.expectsError)
    return endsWell ? 1 : 2;
  const auto [expected, printed] = comparedTexts(example, result);
  const size_t edits = editDistance(visiblePieces(expected), visiblePieces(printed));
  return unsigned(std::max<size_t>(1, edits + (endsWell ? 0 : 1)));
}

} // namespace yf
