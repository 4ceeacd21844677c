#include "explore/Course.h"

#include "explore/Distinguisher.h"

#include <algorithm>
#include <numeric>

namespace yf::explore {
namespace {

constexpr unsigned mostRounds = 30;
constexpr unsigned mostAttempts = 4;
constexpr unsigned mostRivalRounds = 12;
constexpr unsigned distinguishingEffort = 3;
constexpr size_t candidates = 16;
constexpr size_t fewestTests = 40;
constexpr size_t testsOfARule = 4;

void append(std::vector<Sentence> &all, std::vector<Sentence> more) {
  std::move(more.begin(), more.end(), std::back_inserter(all));
}

} // namespace

Diagnostics Course::run() {
  for (unsigned count = 0; round(); ++count)
    if (count == mostRounds)
      throw Failure(
          Failure::Kind::NoAnswer,
          {error({}, "fresh inputs refuted " + plural(mostRounds, "completion") + " in a row",
                 "A hole may lack an argument or a component. Try --use or --dsl.")});
  return std::move(rivals);
}

/// Returns whether another is needed.
bool Course::round() {
  subject.job.log.progress(isPerson ? "" : "asking the oracle");
  while (introduceHoles())
    continue;
  const Completion &terms = student.variant().terms;
  if (!terms.empty() && size_t(std::count(terms.begin(), terms.end(), nullptr)) == terms.size())
    return false;
  if (isPerson)
    return confirmTerms() || settleRivals();
  vary(Depth::Bare);
  return vary(Depth::Near) || test(Depth::Nested) || settleRivals() || test(Depth::Deep);
}

std::vector<Sentence> Course::questions(unsigned hole, Depth depth, std::optional<Style> style,
                                        Quota quota) {
  const std::vector<int> rules = subject.rulesOf({hole});
  const size_t count = std::max(candidates, rules.size()) * (depth == Depth::Bare ? 1 : 2) /
                       (depth == Depth::Bare && style ? 2 : 1);
  return chooser.choose(hole, generator.sample({rules, depth, count, style}, student.variant()),
                        student.variant(), quota);
}

/// As small as they can be while the hole's result shows.
std::vector<Sentence> Course::firstQuestions(unsigned hole) {
  const Style style = isPerson ? Style::Friendly : Style::Tame;
  Quota quota = isPerson ? Quota{1, mostAttempts} : Quota{6, 3 * introductions[hole]};
  for (const Depth depth : {Depth::Bare, Depth::Near, Depth::Nested, Depth::Deep})
    if (std::vector<Sentence> found = questions(hole, depth, style, quota); !found.empty())
      return found;
  quota.allowsHidden = true;
  quota.questions = std::min<size_t>(quota.questions, 2);
  for (const Depth depth : {Depth::Bare, Depth::Near, Depth::Nested})
    if (std::vector<Sentence> found = questions(hole, depth, std::nullopt, quota); !found.empty())
      return found;
  return {};
}

bool Course::introduceHoles() {
  std::vector<Sentence> batch;
  for (unsigned hole = 0; hole < subject.sketch.holes.size() && !interview.isOver(); ++hole)
    if (!student.variant().terms[hole] && ++introductions[hole] <= mostAttempts)
      append(batch, firstQuestions(hole));
  student.study(batch, Student::Use::Teach);
  return !batch.empty();
}

bool Course::vary(Depth depth) {
  std::vector<Sentence> batch;
  for (unsigned hole = 0; hole < subject.sketch.holes.size() && !interview.isOver(); ++hole)
    if (varied.insert({hole, depth}).second || !student.isConfirmed(hole))
      append(batch, questions(hole, depth, std::nullopt, {6, 2}));
  return student.study(batch, Student::Use::Teach);
}

/// One question for each term that has only been fitted, with arguments of another kind if it can.
bool Course::confirmTerms() {
  bool isRefuted = false;
  for (unsigned hole = 0; hole < subject.sketch.holes.size(); ++hole)
    while (student.variant().terms[hole] && !subject.sketch.holes[hole].inputs.empty() &&
           !student.isConfirmed(hole) && !interview.isOver() &&
           ++confirmations[hole] <= mostAttempts) {
      std::vector<Sentence> batch = questions(hole, Depth::Bare, Style::Tame, {1, 1});
      for (const Depth depth : {Depth::Bare, Depth::Near})
        if (batch.empty())
          batch = questions(hole, depth, Style::Tame, {1, mostAttempts});
      isRefuted |= student.study(batch, Student::Use::Teach);
    }
  return isRefuted;
}

bool Course::settleRivals() {
  Distinguisher distinguisher(subject, generator, student.variant(), distinguishingEffort);
  distinguisher.isExcluded = [&](const Stimulus &input) { return interview.knows(input); };
  for (unsigned count = 0;; ++count) {
    rivals.clear();
    std::vector<Sentence> batch;
    for (const auto &[rival, witness] : distinguisher.findRivals(student.alternatives())) {
      rivals.push_back(describeRival(subject.sketch, student.variant().terms, rival, witness));
      batch.push_back({witness.first.input});
    }
    if (batch.empty() || interview.isOver() || count == (isPerson ? mostAttempts : mostRivalRounds))
      return false;
    if (student.study(batch, Student::Use::Teach))
      return true;
  }
}

bool Course::test(Depth depth) {
  std::vector<unsigned> holes(subject.sketch.holes.size());
  std::iota(holes.begin(), holes.end(), 0);
  const std::vector<int> rules = subject.rulesOf(holes);
  std::vector<Sentence> batch;
  for (Sample &sample : generator.sample(
           {rules, depth, std::max(fewestTests, testsOfARule * rules.size())}, student.variant()))
    batch.push_back({std::move(sample.input), std::move(sample.tree)});
  return student.study(batch, Student::Use::Test);
}

} // namespace yf::explore
