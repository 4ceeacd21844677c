#include "judge/Distance.h"

#include "code/Template.h"
#include "spec/Match.h"
#include "support/Text.h"

#include <llvm/ADT/DenseMap.h>

namespace yf::judge {
namespace {

/// A run that gives up has printed little, which must not make it look close.
constexpr unsigned wrongEndDistance = 8;

/// Tokens, pairs of neighbouring tokens, and pairs of neighbouring lines.
void countPieces(std::string_view text, int sign, llvm::DenseMap<uint64_t, int> &balance) {
  uint64_t previous = 0;
  // The map keeps the two largest keys for itself.
  const auto countPair = [&](uint64_t hash) {
    balance[mixHash(std::exchange(previous, hash), hash) >> 1] += sign;
  };
  for (const std::string_view token : tokensOfOutput(text)) {
    balance[hashText(token) >> 1] += sign;
    countPair(hashText(token));
  }
  previous = 1;
  for (const std::string_view line : splitLines(text))
    countPair(hashText(line));
}

} // namespace

std::vector<std::string_view> tokensOfOutput(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (size_t at = 0; at < text.size();) {
    size_t end = at + 1;
    // Indentation shows the depth of a tree, so a run of blanks that starts a line counts.
    while (end < text.size() &&
           (isLetterOrDigit(text[at])
                ? isLetterOrDigit(text[end])
                : (text[at] == ' ' || text[at] == '\t') && text[end] == text[at]))
      ++end;
    if (text[at] != ' ' || at == 0 || text[at - 1] == '\n')
      tokens.push_back(text.substr(at, end - at));
    at = end;
  }
  return tokens;
}

unsigned distanceOfFailure(const Example &example, const ProcessResult &result) {
  if (result.crashed() && !endsAsExpected(example, result))
    return crashDistance;
  const auto [expected, printed] = comparedTexts(example, result);
  llvm::DenseMap<uint64_t, int> balance;
  countPieces(expected, 1, balance);
  countPieces(std::string_view(printed).substr(0, 4 * expected.size() + 4096), -1, balance);
  unsigned distance = 1;
  // An error's text need only be somewhere in what is printed.
  for (const auto &entry : balance)
    distance += entry.second > 0 || !example.expectsError ? std::abs(entry.second) : 0;
  return distance + (endsAsExpected(example, result) ? 0 : wrongEndDistance);
}

} // namespace yf::judge
