#include "oracle/Interview.h"

#include "spec/Match.h"

#include <algorithm>

namespace yf::oracle {
namespace {

using Kind = OracleAnswer::Kind;

/// Each one costs the whole time limit of a run.
constexpr size_t mostHangs = 6;
constexpr size_t mostFirstHangs = 2;
constexpr size_t mostFirstCrashes = 40;
/// An oracle is never steady if it has changed more than half of its answers, and of this many.
constexpr size_t mostFirstUnsteady = 4;
constexpr size_t batchSize = 8;

bool agree(const Example &expected, const Example &answered) {
  if (expected.expectsError || answered.expectsError)
    return expected.expectsError == answered.expectsError;
  ProcessResult result;
  result.output = answered.exactOutput.value_or(answered.output);
  return match(expected, result, false) != Match::No;
}

std::string suchAs(size_t count, const Stimulus &input) {
  return (count > 1 ? plural(count, "input") + ", such as " : "") + describe(input);
}

} // namespace

void Interview::Loss::add(const Stimulus &input, const std::string &what) {
  if (count++ == 0 || inputs::isShorter(input, shortest)) {
    shortest = input;
    description = what;
  }
}

Interview::Interview(Job &job, const std::vector<Example> &given) : job(job) {
  for (const Example &example : given)
    asked.insert(inputs::keyOf(example.input));
}

void Interview::ask(Oracle &oracle, const std::vector<inputs::Sentence> &questions) {
  if (answers.empty() && !questions.empty())
    oracle.confineIfHarmless(questions[0].input);
  for (auto next = questions.begin(); next != questions.end() && !isOver();) {
    const size_t size = oracle.isPerson()                    ? 1
                        : answers.empty() || hangs.count > 0 ? mostFirstHangs
                                                             : batchSize;
    std::vector<const inputs::Sentence *> batch;
    for (; next != questions.end() && batch.size() < size; ++next)
      if (asked.insert(inputs::keyOf(next->input)).second)
        batch.push_back(&*next);
    std::vector<OracleAnswer> replies(batch.size());
    job.forEach(batch.size(),
                [&](size_t index) { replies[index] = oracle.ask(batch[index]->input); });
    for (size_t index = 0; index < batch.size(); ++index)
      record(*batch[index], std::move(replies[index]));
    if (answers.empty() && (hangs.count >= mostFirstHangs || crashes.count >= mostFirstCrashes))
      throw failure();
  }
}

void Interview::record(const inputs::Sentence &question, OracleAnswer reply) {
  if (reply.kind == Kind::Answered)
    answers.push_back({std::move(reply.example), question.tree, std::move(reply.description)});
  else if (reply.kind == Kind::Crashed || reply.kind == Kind::Hung)
    (reply.kind == Kind::Hung ? hangs : crashes).add(question.input, reply.description);
  isFinished |= reply.kind == Kind::Finished;
}

bool Interview::confirm(Oracle &oracle, Answer &answer) {
  if (isOver())
    return false;
  OracleAnswer again = oracle.ask(answer.example.input);
  isFinished |= again.kind == Kind::Finished;
  if (again.kind != Kind::Answered || agree(answer.example, again.example)) {
    ++steadyCount;
    return false;
  }
  if (oracle.isPerson()) {
    answer.example = std::move(again.example);
    return true;
  }
  answer.flaw = Answer::Flaw::Unsteady;
  ++unsteadyCount;
  if (steadyCount == 0 && 2 * unsteadyCount > std::max(answers.size(), mostFirstUnsteady))
    throw Failure(Failure::Kind::NoAnswer,
                  {error({},
                         "the oracle contradicts itself: for " + describe(answer.example.input) +
                             " it gave " + describeExpected(answer.example) + ", and then " +
                             describeExpected(again.example),
                         "Its output must depend on nothing but the input and the context.")});
  return true;
}

void Interview::confirmGiven(Oracle &oracle, const Example &example) {
  const OracleAnswer reply = oracle.ask(example.input);
  if (reply.kind == Kind::Answered && !agree(example, reply.example))
    throw Failure(Failure::Kind::NoAnswer,
                  {error(example.where, "this example conflicts with the oracle, which gives " +
                                            describeExpected(reply.example) + " for " +
                                            describe(example.input))});
}

Failure Interview::failure() const {
  Diagnostics diagnostics = describeLosses();
  for (Diagnostic &diagnostic : diagnostics)
    diagnostic.severity = Severity::Note;
  diagnostics.insert(diagnostics.begin(), error({}, "the oracle gave no usable answer"));
  return {Failure::Kind::BadInput, std::move(diagnostics)};
}

bool Interview::isOver() const { return isFinished || hangs.count >= mostHangs; }

Diagnostics Interview::describeLosses() const {
  std::map<Answer::Flaw, Loss> flawed;
  for (const Answer &answer : answers)
    if (answer.flaw != Answer::Flaw::None)
      flawed[answer.flaw].add(answer.example.input, answer.errors);
  const Loss &undefined = flawed[Answer::Flaw::Undefined],
             &rejected = flawed[Answer::Flaw::Rejected], &unsteady = flawed[Answer::Flaw::Unsteady];
  Diagnostics diagnostics;
  if (crashes.count > 0)
    diagnostics.push_back(warning({}, "the oracle crashed on " +
                                          suchAs(crashes.count, crashes.shortest) + ": it " +
                                          crashes.description));
  if (hangs.count > 0)
    diagnostics.push_back(warning(
        {},
        "the oracle hung on " + suchAs(hangs.count, hangs.shortest) + ": it " + hangs.description,
        hangs.count >= mostHangs ? "It was asked no more, so the result is less well tested."
                                 : ""));
  if (rejected.count > 0)
    diagnostics.push_back(warning({},
                                  "the oracle rejected " +
                                      suchAs(rejected.count, rejected.shortest) +
                                      ", for a reason that lies in no hole",
                                  rejected.description.substr(0, 1000)));
  if (undefined.count > 0)
    diagnostics.push_back(note({}, "overflow or rounding decides the oracle's answer for " +
                                       suchAs(undefined.count, undefined.shortest) +
                                       "; such answers were left out"));
  if (unsteady.count > 0)
    diagnostics.push_back(note({}, "the oracle's answer changes from run to run for " +
                                       suchAs(unsteady.count, unsteady.shortest) +
                                       "; such answers were left out"));
  return diagnostics;
}

void confineLike(Oracle &oracle, const std::vector<Example> &given) {
  for (const Example &example : given)
    if (!example.expectsError && !example.input.isTest)
      return oracle.confineIfHarmless(example.input);
}

} // namespace yf::oracle
