#include "oracle/Differ.h"

#include "inputs/Noise.h"
#include "inputs/Shrink.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::oracle {
namespace {

/// An input on which our program loops most likely loops by right, and the oracle then takes its
/// whole time limit. So only the first is asked, but for an old grammar, whose limit is shorter.
constexpr size_t mostRunaways = 1, mostRunawaysOfKin = 8;

auto kindOf(const Answer &answer, const run::Trial &trial) {
  return std::tuple(answer.example.expectsError, trial.hadSyntaxError, trial.process.succeeded(),
                    trial.process.crashed());
}

} // namespace

bool Differ::differs(const Answer &answer, const ProcessResult &ours) const {
  const Example &example = answer.example;
  const Match how = match(example, ours, false);
  if (!isKin)
    return how == Match::No &&
           (example.expectsError || (!inputs::isUnstable(example.output) &&
                                     !inputs::differsByRounding(example.output, ours.output)));
  // A parser that recovers may tell of a syntax error only there.
  const bool complainsAlone =
      !example.expectsError && answer.errors.empty() != trim(ours.errors).empty();
  return how != Match::Yes || complainsAlone;
}

void Differ::judge(Compared &compared) {
  inputs::Sample &sample = compared.sample;
  const std::vector<int> own = generator.hosts().ownReductions(sample.trial.reductions);
  compared.rules = {own.begin(), own.end()};
  compared.differs = compared.answer->flaw == Answer::Flaw::None &&
                     differs(*compared.answer, sample.trial.process);
  if (!compared.differs)
    sample = {{std::move(sample.input)}, {}};
}

void Differ::compare(std::vector<inputs::Sample> samples) {
  llvm::erase_if(samples, [&](const inputs::Sample &sample) {
    return (sample.trial.hadSyntaxError && !isKin) ||
           (sample.trial.process.ranAway() &&
            ++runaways > (isKin ? mostRunawaysOfKin : mostRunaways)) ||
           // Where neither program ends well, no answer is lost.
           (sample.trial.process.crashed() &&
            oracle.ask(sample.input).kind != OracleAnswer::Kind::Answered);
  });
  std::vector<inputs::Sentence> questions;
  questions.reserve(samples.size());
  for (const inputs::Sample &sample : samples)
    questions.push_back({sample.input});
  size_t next = interview.answers.size();
  interview.ask(oracle, questions);
  for (inputs::Sample &sample : samples)
    if (next < interview.answers.size() && interview.answers[next].example.input == sample.input)
      judge(all.emplace_back(Compared{std::move(sample), &interview.answers[next++]}));
}

void Differ::turnTo(Completion other, const std::vector<int> &rules) {
  variant = std::move(other);
  std::vector<Compared *> touched;
  for (Compared &compared : all)
    if (compared.differs ||
        llvm::any_of(rules, [&](int rule) { return compared.rules.count(rule); }))
      touched.push_back(&compared);
  subject.job.forEach(touched.size(), [&](size_t index) {
    touched[index]->sample.trial = subject.runBriefly(variant, touched[index]->input());
    judge(*touched[index]);
  });
}

std::vector<Compared *> Differ::differing() {
  std::vector<Compared *> found;
  for (Compared &compared : all)
    if (compared.differs)
      found.push_back(&compared);
  llvm::stable_sort(found, [](auto *left, auto *right) {
    return inputs::isShorter(left->input(), right->input());
  });
  return found;
}

/// What two versions make of freed memory differs by chance.
void Differ::checkSteadiness(Answer &answer) {
  if (interview.confirm(oracle, answer) || !isKin)
    return;
  const OracleAnswer scribbled = oracle.ask(inputs::withScribbledHeap(answer.example.input));
  if (scribbled.kind != OracleAnswer::Kind::Answered ||
      scribbled.example.output != answer.example.output)
    answer.flaw = Answer::Flaw::Unsteady;
}

// The oracle is asked after our run, so that two programs which read the clock are caught.
bool Differ::confirm(Compared &compared) {
  Answer &answer = *compared.answer;
  compared.sample.trial = subject.run(variant, compared.input());
  if (inputs::trapsOverflow(compared.sample.trial) ||
      (!isKin && !answer.example.expectsError && subject.overflows(variant, compared.input())))
    answer.flaw = Answer::Flaw::Undefined;
  else if (differs(answer, compared.sample.trial.process))
    checkSteadiness(answer);
  judge(compared);
  return compared.differs;
}

Compared &Differ::shrink(Compared &compared, std::optional<inputs::Phrase> tree,
                         const inputs::Generator &reader, unsigned attempts) {
  const auto kind = kindOf(*compared.answer, compared.sample.trial);
  std::optional<inputs::Sample> shortest;
  const auto stillDiffers = [&](const Stimulus &input) {
    run::Trial trial = subject.runBriefly(variant, input);
    if (trial.hadSyntaxError != compared.sample.trial.hadSyntaxError ||
        trial.process.ranAway() != compared.sample.trial.process.ranAway())
      return false;
    OracleAnswer reply = oracle.ask(input);
    const Answer answer{std::move(reply.example), std::nullopt, std::move(reply.description)};
    if (reply.kind != OracleAnswer::Kind::Answered || !differs(answer, trial.process) ||
        kindOf(answer, trial) != kind)
      return false;
    shortest = {{input}, std::move(trial)};
    return true;
  };
  inputs::shrink({compared.input(), std::move(tree)}, reader.lexicon(), stillDiffers, attempts);
  if (!shortest)
    return compared;
  const Stimulus input = shortest->input;
  compare({std::move(*shortest)});
  const auto found =
      llvm::find_if(all, [&](const Compared &each) { return each.input() == input; });
  return found != all.end() && found->differs && confirm(*found) ? *found : compared;
}

std::vector<Example> Differ::findFailures(build::Executable &program, size_t most) {
  std::vector<Answer *> answers;
  for (Compared &compared : all)
    if (compared.answer->flaw == Answer::Flaw::None && compared.input().isGenerated)
      answers.push_back(compared.answer);
  llvm::stable_sort(answers, [](auto *left, auto *right) {
    return inputs::isShorter(left->example.input, right->example.input);
  });
  std::vector<char> fails(answers.size());
  subject.job.forEach(answers.size(), [&](size_t index) {
    fails[index] = char(match(answers[index]->example, program.run(answers[index]->example.input),
                              false) == Match::No);
  });
  std::vector<Example> failures;
  for (size_t index = 0; index < answers.size() && failures.size() < most; ++index) {
    Answer &answer = *answers[index];
    if (!fails[index] || (!isKin && subject.overflows({}, answer.example.input)))
      continue;
    checkSteadiness(answer);
    if (answer.flaw == Answer::Flaw::None)
      failures.push_back(answer.example);
  }
  return failures;
}

float Differ::blameOf(int rule) const {
  size_t reducing = 0, differingCount = 0;
  for (const Compared &compared : all)
    if (compared.rules.count(rule)) {
      ++reducing;
      differingCount += compared.differs ? 1 : 0;
    }
  // As if two more had agreed, since a rule that few inputs reduce proves little.
  return float(differingCount) / float(reducing + 2);
}

} // namespace yf::oracle
