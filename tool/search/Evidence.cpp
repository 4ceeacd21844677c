#include "search/Evidence.h"

#include "judge/Distance.h"
#include "prior/Hints.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf {
namespace {

constexpr size_t casesRun = 6, maxTokens = 8;

using Counts = std::map<std::string, int, std::less<>>;

void count(std::string_view text, int sign, Counts &counts) {
  for (const std::string_view token : tokensOfOutput(text))
    if (!isBlank(token[0]))
      counts[std::string(token)] += sign;
}

/// Those that most of the cases want, the rarest in the other examples first.
std::vector<std::string> mostTelling(const Counts &wanted, size_t cases, const Counts &elsewhere) {
  std::vector<std::pair<std::pair<int, int>, std::string>> ranked;
  for (const auto &[token, votes] : wanted)
    if (const auto seen = elsewhere.find(token); 2 * size_t(votes) >= cases)
      ranked.push_back({{seen == elsewhere.end() ? 0 : seen->second, -votes}, token});
  llvm::sort(ranked);
  std::vector<std::string> tokens;
  for (size_t i = 0; i < std::min(ranked.size(), maxTokens); ++i)
    tokens.push_back(ranked[i].second);
  return tokens;
}

} // namespace

prior::Evidence gatherEvidence(Judge &judge, const Cases &cases, const Cases &failing,
                               const Completion &terms) {
  const size_t runs = std::min(failing.size(), casesRun);
  std::vector<Counts> balances(runs);
  judge.context.job.forEach(runs, [&](size_t i) {
    const auto [expected, printed] =
        comparedTexts(failing[i]->example, judge.run(*failing[i], terms).process);
    count(expected, 1, balances[i]);
    count(printed, -1, balances[i]);
  });
  Counts missing, inInputs, inOtherOutputs, inOtherInputs;
  for (size_t i = 0; i < runs; ++i) {
    for (const auto &[token, balance] : balances[i])
      if (balance > 0)
        ++missing[token];
    Counts own;
    count(failing[i]->example.input.text, 1, own);
    for (const auto &entry : own)
      inInputs[entry.first] += isLetter(entry.first[0]);
  }
  for (Case *subject : cases)
    if (!llvm::is_contained(failing, subject)) {
      count(subject->example.output, 1, inOtherOutputs);
      count(subject->example.input.text, 1, inOtherInputs);
    }

  prior::Evidence evidence;
  for (const std::string &token : mostTelling(missing, runs, inOtherOutputs)) {
    if (int number = 0; llvm::to_integer(token, number, 10)) {
      evidence.numbers.push_back(number);
      continue;
    }
    evidence.texts.push_back(token);
    if (!inOtherOutputs.count(token))
      llvm::append_range(evidence.missingWords,
                         isLetter(token[0]) ? wordsOf(token) : prior::WordList{token});
  }
  for (const std::string &token : mostTelling(inInputs, 2 * runs, inOtherInputs))
    if (!inOtherInputs.count(token))
      evidence.texts.push_back(token);
  return evidence;
}

} // namespace yf
