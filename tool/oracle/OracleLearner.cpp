#include "oracle/OracleLearner.h"

#include "grammar/Words.h"
#include "inputs/Noise.h"
#include "inputs/Shrink.h"
#include "prior/Words.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace yf::oracle {
namespace {

constexpr unsigned refutationsOfAHole = 2;
constexpr size_t mostShortened = 6;
constexpr unsigned shrinkAttempts = 60;
constexpr size_t mostConfirmations = 12;
constexpr size_t mostRepeatsForAPerson = 3;

/// How likely the input is to have made the oracle overflow unseen; zero for unsigned digits.
size_t wildness(const Stimulus &input) {
  size_t total = 0;
  for (const std::string_view word : splitIntoWords(input.text))
    total += word == "-" ? 1 : isDecimal(word) ? word.size() - 1 : 0;
  return total;
}

bool mentions(const Failure &failure, const Stimulus &input) {
  const std::string name = describe(input);
  return llvm::any_of(failure.diagnostics, [&](const Diagnostic &diagnostic) {
    return (diagnostic.message + diagnostic.detail).find(name) != std::string::npos;
  });
}

} // namespace

OracleLearner::OracleLearner(const inputs::TestProgram &subject, inputs::Generator &generator,
                             Interview &interview, Oracle &oracle, std::vector<Example> given,
                             judge::SynthOptions options)
    : subject(subject), generator(generator), interview(interview), oracle(oracle),
      given(std::move(given)), options(std::move(options)), current(subject.sketch.holes.size()) {
  this->options.allowsUnreached = true;
  confineLike(oracle, this->given);
  // A conflict is found at once this way, where a search would first have to give up.
  for (size_t index = 0;
       !oracle.isPerson() && index < std::min(this->given.size(), mostConfirmations); ++index)
    interview.confirmGiven(oracle, this->given[index]);
  restart();
  if (!this->given.empty())
    solveWith({});
}

bool OracleLearner::study(const std::vector<inputs::Sentence> &questions, Use use) {
  const size_t first = interview.answers.size();
  interview.ask(oracle, questions);
  judge();
  std::vector<size_t> lessons;
  bool isRefuted = false;
  for (size_t index = first; index < marks.size(); ++index) {
    if (interview.answers[index].flaw != Answer::Flaw::None)
      continue;
    isRefuted |= !marks[index].isMet;
    for (const unsigned hole : marks[index].holes)
      if (marks[index].isMet && current[hole])
        confirmed.insert(hole);
    const bool isDoubtful =
        interview.answers[index].example.expectsError && !marks[index].isMet && solution;
    if (use == Use::Teach && !isCautious && !isDoubtful)
      lessons.push_back(index);
  }
  refutations += isRefuted && solution ? 1 : 0;
  if (!lessons.empty())
    solveWith(lessons);
  while (!(lessons = pickRefutations()).empty())
    solveWith(lessons);
  return isRefuted;
}

void OracleLearner::judge() {
  marks.resize(interview.answers.size());
  subject.job.forEach(marks.size(), [&](size_t index) {
    if (!marks[index].isJudged && !marks[index].isHeld &&
        interview.answers[index].flaw != Answer::Flaw::Unsteady)
      judge(interview.answers[index], marks[index]);
  });
  // Where the oracle has checks of its own, they explain a rejection better than a number that
  // might have tripped one of the grammar's guards.
  const auto isRejected = [](const Answer &answer) {
    return answer.flaw == Answer::Flaw::Rejected;
  };
  if (llvm::none_of(interview.answers, isRejected))
    return;
  const auto isCondition = [&](unsigned hole) {
    return subject.sketch.holes[hole].result == boolType();
  };
  for (size_t index = 0; index < marks.size(); ++index) {
    const Mark &mark = marks[index];
    Answer &answer = interview.answers[index];
    if (answer.example.expectsError && answer.flaw == Answer::Flaw::None && !mark.isMet &&
        !mark.isHeld && llvm::none_of(mark.holes, isCondition))
      answer.flaw = Answer::Flaw::Rejected;
  }
}

void OracleLearner::judge(Answer &answer, Mark &mark) const {
  const Example &example = answer.example;
  const run::Trial trial = subject.run(current, example.input);
  mark.isJudged = true;
  mark.holes = inputs::holesCalled(trial);
  mark.isMet = !trial.undefinedIn && match(example, trial.process, options.exact) != Match::No;
  // What a person answers is meant, whatever C makes of it.
  const bool isNoise = !mark.isMet && solution && !oracle.isPerson() &&
                       (inputs::differsByRounding(example.output, trial.process.output) ||
                        subject.overflows(current, example.input));
  if (isNoise || (!oracle.isPerson() && inputs::isUnstable(example.output)))
    answer.flaw = Answer::Flaw::Undefined;
  else if (example.expectsError && !mark.isMet && !subject.canReject(current, example.input, trial))
    answer.flaw = Answer::Flaw::Rejected;
  else
    answer.flaw = Answer::Flaw::None;
}

/// The shortest answers that the solution fails, a few for each hole.
std::vector<size_t> OracleLearner::pickRefutations() {
  judge();
  std::vector<size_t> failed;
  for (size_t index = 0; index < marks.size(); ++index)
    if (!marks[index].isHeld && !marks[index].isMet &&
        interview.answers[index].flaw == Answer::Flaw::None)
      failed.push_back(index);
  const auto burden = [&](size_t index) {
    const Stimulus &input = interview.answers[index].example.input;
    return std::pair(isCautious ? wildness(input) : 0, input.text.size());
  };
  llvm::stable_sort(failed,
                    [&](size_t left, size_t right) { return burden(left) < burden(right); });
  std::vector<size_t> picked;
  std::map<unsigned, unsigned> counts;
  for (const size_t index : failed) {
    const std::set<unsigned> holes = marks[index].holes;
    // A failure that a shorter one may explain waits for the next solution.
    if (picked.size() == (isCautious ? 1 : mostShortened) ||
        llvm::any_of(holes, [&](unsigned hole) { return counts[hole] >= refutationsOfAHole; }))
      continue;
    const size_t shortest = oracle.isPerson() ? index : shorten(index);
    if (interview.answers[index].flaw != Answer::Flaw::None)
      continue;
    if (llvm::count(picked, shortest) == 0)
      picked.push_back(shortest);
    for (const unsigned hole : marks[shortest].holes)
      ++counts[hole];
  }
  return picked;
}

/// A rejection turns out to be the oracle's own if it also rejects a part that no hole can.
size_t OracleLearner::shorten(size_t index) {
  Answer &answer = interview.answers[index];
  size_t shortest = index;
  const auto stillFails = [&](const Stimulus &input) {
    if (answer.flaw != Answer::Flaw::None || subject.run(current, input).hadSyntaxError)
      return false;
    interview.ask(oracle, {{input}});
    judge();
    const auto found = llvm::find_if(
        interview.answers, [&](const Answer &other) { return other.example.input == input; });
    if (found == interview.answers.end())
      return false;
    if (answer.example.expectsError && found->flaw == Answer::Flaw::Rejected) {
      answer.flaw = found->flaw;
      marks[index].holes.clear();
    }
    const auto next = size_t(found - interview.answers.begin());
    if (marks[next].isMet || marks[next].isHeld || found->flaw != Answer::Flaw::None)
      return false;
    shortest = next;
    return true;
  };
  inputs::shrink({answer.example.input, answer.tree}, generator.lexicon(), stillFails,
                 shrinkAttempts);
  return shortest;
}

void OracleLearner::solveWith(const std::vector<size_t> &indices) {
  std::vector<Example> examples;
  for (const size_t index : indices) {
    // Or else an address or the time might be written into an action.
    if (!oracle.isPerson() && !marks[index].isMet &&
        interview.confirm(oracle, interview.answers[index]))
      continue;
    marks[index].isHeld = true;
    examples.push_back(interview.answers[index].example);
  }
  if (examples.empty() && !indices.empty())
    return;
  try {
    if (!examples.empty())
      synthesizer->addExamples(examples);
    adopt(synthesizer->solve());
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::NoAnswer || indices.empty() || !recover(failure, indices))
      throw;
    restart();
    solveWith({});
  }
}

/// Looks for a cause of the failure in the answers, and returns whether one was removed.
bool OracleLearner::recover(const Failure &failure, const std::vector<size_t> &added) {
  std::vector<size_t> suspects;
  for (size_t index = 0; index < marks.size(); ++index)
    if (marks[index].isHeld && mentions(failure, interview.answers[index].example.input))
      suspects.push_back(index);
  if (suspects.empty())
    suspects = added;
  suspects.resize(
      std::min(suspects.size(), oracle.isPerson() ? mostRepeatsForAPerson : mostConfirmations));
  if (oracle.isPerson() && !interview.isOver())
    subject.job.log.always("No action fits these answers together. Please check them:");
  for (const size_t index : suspects)
    if (interview.confirm(oracle, interview.answers[index])) {
      marks[index].isHeld = oracle.isPerson();
      return true;
    }
  if (oracle.isPerson())
    return false;
  for (size_t index = mostConfirmations; index < given.size(); ++index)
    if (mentions(failure, given[index].input))
      interview.confirmGiven(oracle, given[index]);

  // The right term may overflow on an input on which the last one did not.
  const auto isWild = [&](size_t index) {
    return wildness(interview.answers[index].example.input) > 0;
  };
  if (isCautious || !solution || added.size() == 1 || llvm::none_of(added, isWild))
    return false;
  isCautious = true;
  for (const size_t index : added)
    marks[index] = {};
  return true;
}

void OracleLearner::restart() {
  synthesizer =
      std::make_unique<fill::Synthesizer>(subject.job, subject.sketch, subject.program, options);
  if (const std::vector<Example> examples = heldExamples(); !examples.empty())
    synthesizer->addExamples(examples);
}

void OracleLearner::adopt(judge::Solution next) {
  std::set<unsigned> changed;
  for (unsigned hole = 0; hole < next.terms.size(); ++hole) {
    const TermPtr &before = current[hole];
    const TermPtr &after = next.terms[hole];
    if (before && after ? sameTerm(*before, *after) : before == after)
      continue;
    changed.insert(hole);
    confirmed.erase(hole);
    if (after)
      subject.job.log.verbose(
          "after " + plural(interview.answers.size(), "answer") + ", ??" +
          subject.sketch.holes[hole].name + " = " +
          rewrite::describeTerm(subject.sketch, subject.sketch.holes[hole], *after));
  }
  for (Mark &mark : marks)
    for (const unsigned hole : mark.holes)
      mark.isJudged &= changed.count(hole) == 0;
  current = next.terms;
  solution = std::move(next);
}

std::vector<Example> OracleLearner::heldExamples() const {
  std::vector<Example> examples = given;
  for (size_t index = 0; index < marks.size(); ++index)
    if (marks[index].isHeld)
      examples.push_back(interview.answers[index].example);
  return examples;
}

std::vector<judge::Alternative> OracleLearner::alternatives() {
  return solution ? synthesizer->alternatives() : std::vector<judge::Alternative>();
}

FillResult OracleLearner::finish() {
  FillResult filled{
      solution.value_or(judge::Solution{current}), heldExamples(), std::move(synthesizer), {}};
  filled.solution.refutations = std::max(filled.solution.refutations, refutations);
  return filled;
}

} // namespace yf::oracle
