#include "search/Evidence.h"

#include "components/Formats.h"
#include "judge/Loss.h"
#include "prior/Words.h"
#include "spec/Match.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <cmath>

namespace yf::search {
namespace {

constexpr size_t casesRun = 6, maxTokens = 8;

using Counts = std::map<std::string, int, std::less<>>;

void count(std::string_view text, int sign, Counts &counts) {
  for (const std::string_view token : judge::tokensOfOutput(text))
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

std::set<double> magnitudesIn(std::string_view text) {
  std::set<double> magnitudes;
  for (const long double number : numbersIn(text))
    magnitudes.insert(double(std::fabs(number)));
  return magnitudes;
}

/// Gives a vote to each whole factor that leads from a number of the input to one that is expected
/// and not printed.
void countFactors(std::string_view input, std::string_view expected, std::string_view printed,
                  Counts &votes) {
  constexpr size_t mostNumbers = 30;
  constexpr double largestFactor = 1e7;
  const std::set<double> given = magnitudesIn(input), shown = magnitudesIn(printed);
  std::set<long long> factors;
  for (const double wanted :
       given.size() <= mostNumbers ? magnitudesIn(expected) : std::set<double>())
    for (const double each : given)
      if (const double factor = wanted / each; !shown.count(wanted) && !given.count(wanted) &&
                                               factor < largestFactor &&
                                               factor == std::floor(factor))
        factors.insert(std::llround(factor));
  for (const long long factor : factors)
    votes[std::to_string(factor)] += factor > 1;
}

prior::Symptom symptomOf(const Example &example, const ProcessResult &result,
                         const Counts &balance) {
  using prior::Symptom;
  if (result.crashed())
    return Symptom::Crash;
  if (!endsAsExpected(example, result))
    return example.expectsError ? Symptom::MissingError : Symptom::UnwantedError;
  if (example.expectsError)
    return Symptom::WrongError;
  const auto isLacking = [](const auto &entry) { return entry.second > 0; };
  const auto isSurplus = [](const auto &entry) { return entry.second < 0; };
  return llvm::any_of(balance, isLacking) && llvm::none_of(balance, isSurplus)
             ? Symptom::MissingOutput
             : Symptom::WrongOutput;
}

} // namespace

prior::Evidence gatherEvidence(judge::Judge &judge, const judge::Cases &cases,
                               const judge::Cases &failing, const Completion &terms) {
  const size_t runs = std::min(failing.size(), casesRun);
  std::vector<Counts> balances(runs), factors(runs);
  std::vector<prior::Symptom> symptoms(runs);
  judge.context.job.forEach(runs, [&](size_t i) {
    const ProcessResult result = judge.run(*failing[i], terms).process;
    const auto [expected, printed] = comparedTexts(failing[i]->example, result);
    count(expected, 1, balances[i]);
    count(printed, -1, balances[i]);
    countFactors(failing[i]->example.input.text, expected, printed, factors[i]);
    symptoms[i] = symptomOf(failing[i]->example, result, balances[i]);
  });
  Counts missing, factorVotes, inInputs, inOtherOutputs, inOtherInputs;
  for (size_t i = 0; i < runs; ++i) {
    for (const auto &[token, balance] : balances[i])
      if (balance > 0)
        ++missing[token];
    for (const auto &[factor, votes] : factors[i])
      factorVotes[factor] += votes;
    Counts own;
    count(failing[i]->example.input.text, 1, own);
    for (const auto &entry : own)
      inInputs[entry.first] += isLetter(entry.first[0]);
  }
  for (judge::Case *subject : cases)
    if (!llvm::is_contained(failing, subject)) {
      count(subject->example.output, 1, inOtherOutputs);
      count(subject->example.input.text, 1, inOtherInputs);
    }

  prior::Evidence evidence;
  for (const prior::Symptom symptom : symptoms)
    if (3 * size_t(llvm::count(symptoms, symptom)) > 2 * runs)
      evidence.symptom = symptom;
  for (const std::string &token : mostTelling(missing, runs, inOtherOutputs)) {
    if (int number = 0; llvm::to_integer(token, number, 10)) {
      evidence.numbers.push_back(number);
      continue;
    }
    evidence.texts.push_back(token);
    if (!inOtherOutputs.count(token))
      llvm::append_range(evidence.missingWords,
                         isLetter(token[0]) ? prior::wordsOf(token) : prior::WordList{token});
  }
  for (const std::string &factor : mostTelling(factorVotes, runs, {}))
    evidence.factors.push_back(std::stoll(factor));
  for (const std::string &token : mostTelling(inInputs, 2 * runs, inOtherInputs))
    if (!inOtherInputs.count(token))
      evidence.texts.push_back(token);
  return evidence;
}

std::vector<std::string> wrongLinesOf(const judge::Case &subject) {
  constexpr size_t maxLines = 4;
  const auto [expected, printed] = comparedTexts(subject.example, subject.traced.process);
  const std::vector<std::string_view> wanted = splitLines(expected);
  const std::set<std::string_view> known(wanted.begin(), wanted.end());
  std::vector<std::string> lines;
  for (const std::string_view line : splitLines(printed))
    if (lines.size() < maxLines && !expected.empty() && !known.count(line))
      lines.emplace_back(line);
  return lines;
}

std::vector<const Tree *> textsInWrongLines(const Tree &action,
                                            const std::vector<std::string> &lines) {
  // Fewer characters are in any line by chance.
  constexpr size_t leastLength = 3;
  std::vector<const Tree *> texts;
  forEachPart(action, [&](const Tree &part) {
    if (part.kind() != Template::Kind::Text)
      return;
    const std::vector<std::string_view> pieces =
        components::textAroundConversions(part.form->bytes);
    const auto holdsAll = [&](const std::string &line) {
      return llvm::all_of(pieces, [&](std::string_view piece) {
        return contains(line, piece.substr(0, piece.find('\n')));
      });
    };
    if (llvm::any_of(pieces,
                     [](std::string_view piece) {
                       return piece.size() >= leastLength && piece[0] != '\n' &&
                              !trim(piece).empty();
                     }) &&
        llvm::any_of(lines, holdsAll))
      texts.push_back(&part);
  });
  return texts;
}

void noteChangedVariables(const Tree &action, prior::Evidence &evidence) {
  forEachPart(action, [&](const Tree &part) {
    const Tree *target =
        part.kind() == Template::Kind::Assignment ? part.children[0].get() : nullptr;
    if (target && (target->kind() == Template::Kind::Variable ||
                   (target->kind() == Template::Kind::Field &&
                    countParts(*target, Template::Kind::Variable) > 0)))
      evidence.tellingVariables.insert(target->form->label);
  });
}

} // namespace yf::search
