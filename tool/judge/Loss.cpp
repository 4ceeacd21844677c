#include "judge/Loss.h"

#include "code/Template.h"
#include "spec/Match.h"
#include "support/Text.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cmath>

namespace yf::judge {
namespace {

/// To say that an example fails at all, and that it ends with the wrong status.
constexpr float lossOfFailure = 4, lossOfWrongEnd = 12;
/// A missing piece must be spelt out, and a surplus one need only be pointed at. Were they equal,
/// code would gain by dropping a part whose own action is still wrong.
constexpr float lossOfMissing = 2, lossOfSurplus = 1;
/// Counts of pieces cannot tell where each belongs. This is for each e-fold of the span that is
/// wrong.
constexpr float lossOfSpan = 2;
/// So that mending the earlier of two crashes shows: for each e-fold of the reductions made.
constexpr float gainOfProgress = 8;
constexpr float manyReductions = 1e4;
/// A line of a test's report stands for a whole example.
constexpr float lossOfFailedCheck = 30;
/// More faults than this say little about which action is to blame.
constexpr size_t maxFaults = 400;
/// Beyond so many times the loss of printing nothing, each further piece counts ever less.
constexpr float floodFactor = 2;
/// To bound the work, only so many times the expected length is compared, and these bytes more.
constexpr size_t comparedFactor = 4, spareBytes = 4096;

/// The digits and the letters of a word such as "r12" or "3px" often come from two actions.
size_t lengthOfFirstPart(std::string_view token) {
  return llvm::find_if(token, [&](char each) { return isDigit(each) != isDigit(token[0]); }) -
         token.begin();
}

/// For each piece of an output, how many more times it is expected than printed.
class Balance {
public:
  /// Tokens, pairs of neighbouring tokens, and pairs of neighbouring lines.
  void count(std::string_view text, int sign) {
    uint64_t previous = 0;
    for (std::string_view token : tokensOfOutput(text))
      while (!token.empty()) {
        const size_t length = lengthOfFirstPart(token);
        const uint64_t hash = hashText(token.substr(0, length));
        tokens[keyOf(hash)] += sign;
        pairs[keyOf(mixHash(std::exchange(previous, hash), hash))] += sign;
        token.remove_prefix(length);
      }
    previous = 1;
    for (const std::string_view line : splitLines(text))
      lines[keyOf(mixHash(std::exchange(previous, hashText(line)), hashText(line)))] += sign;
  }

  float loss(float ofSurplus) const {
    int missing = 0, surplus = 0;
    for (const Counts *counts : {&tokens, &pairs, &lines})
      for (const auto &entry : *counts)
        (entry.second > 0 ? missing : surplus) += std::abs(entry.second);
    return lossOfMissing * float(missing) + ofSurplus * float(surplus);
  }

  /// Without the lines, which any change near a fault would seem to touch.
  std::optional<Faults> faults() const {
    Faults found;
    for (const Counts *counts : {&tokens, &pairs})
      for (const auto &entry : *counts)
        if (entry.second != 0)
          found.push_back(uint32_t(entry.first));
    if (found.size() > maxFaults)
      return std::nullopt;
    llvm::sort(found);
    return found;
  }

  unsigned missingTokens() const {
    unsigned count = 0;
    for (const auto &entry : tokens)
      count += std::max(entry.second, 0);
    return count;
  }

private:
  using Counts = llvm::DenseMap<uint64_t, int>;
  /// The map keeps the two largest keys for itself.
  static uint64_t keyOf(uint64_t hash) { return hash >> 1; }

  Counts tokens, pairs, lines;
};

/// How many expected bytes lie from the first that differs to the last.
size_t wrongSpanOf(std::string_view expected, std::string_view printed) {
  const size_t first =
      std::mismatch(expected.begin(), expected.end(), printed.begin(), printed.end()).first -
      expected.begin();
  expected.remove_prefix(first);
  printed.remove_prefix(first);
  return expected.rend() -
         std::mismatch(expected.rbegin(), expected.rend(), printed.rbegin(), printed.rend()).first;
}

bool hasWordLike(std::string_view line, std::initializer_list<llvm::StringRef> starts) {
  return llvm::any_of(tokensOfOutput(line), [&](llvm::StringRef word) {
    return llvm::any_of(starts, [&](llvm::StringRef start) {
      return word.take_front(start.size()).equals_insensitive(start);
    });
  });
}

/// Only its status says whether a test passes, but most tests also report each check on a line.
Shortfall shortfallOfTest(const ProcessResult &result) {
  Faults failed;
  size_t passed = 0;
  for (const std::string *text : {&result.output, &result.errors})
    for (const std::string_view line : splitLines(*text))
      if (hasWordLike(line, {"fail", "mismatch"}) || startsWith(line, "not ok"))
        failed.push_back(uint32_t(hashText(line)));
      else
        passed += hasWordLike(line, {"ok", "pass"});
  llvm::sort(failed);
  // A test that stops at its first failure shows progress only by the checks before it.
  const float checks = float(failed.size()) + 1 / float(1 + passed);
  return {lossOfFailure + lossOfFailedCheck * checks, mixHash(failed.size(), passed), failed};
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

Shortfall shortfallOf(const Example &example, const ProcessResult &result, size_t reductions,
                      bool stopsShort) {
  const auto [expected, printed] = comparedTexts(example, result);
  Balance balance;
  balance.count(expected, 1);
  const float flood = example.input.isTest
                          ? lossOfFailedCheck * maxFaults
                          : floodFactor * (balance.loss(0) + lossOfWrongEnd + lossOfFailure);
  const bool isCrash = stopsShort || (result.crashed() && !endsAsExpected(example, result));
  const float ofCrash =
      isCrash
          ? lossOfWrongEnd + gainOfProgress * std::log(1 + manyReductions / float(1 + reductions))
          : 0;
  if (isCrash && (result.ranAway() || example.input.isTest))
    return {flood + ofCrash, 0, std::nullopt, true};
  if (example.input.isTest)
    return shortfallOfTest(result);
  balance.count(std::string_view(printed).substr(0, comparedFactor * expected.size() + spareBytes),
                -1);
  // An error's text need only be somewhere in what is printed.
  float loss =
      lossOfFailure + balance.loss(example.expectsError ? 0 : lossOfSurplus) +
      (endsAsExpected(example, result) ? 0 : lossOfWrongEnd) +
      (example.expectsError ? 0 : lossOfSpan * std::log1p(float(wrongSpanOf(expected, printed))));
  loss = std::min(loss, flood) + std::log1p(std::max(0.0F, loss - flood));
  if (isCrash)
    return {loss + ofCrash, 0, std::nullopt, true};
  return {loss, mixHash(hashText(printed), result.status), balance.faults(), false,
          balance.missingTokens()};
}

} // namespace yf::judge
