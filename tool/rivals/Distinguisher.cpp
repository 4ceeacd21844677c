#include "rivals/Distinguisher.h"

#include "inputs/Shrink.h"
#include "rivals/Noise.h"
#include "spec/Match.h"

#include <algorithm>
#include <cmath>

namespace yf::explore {
namespace {

struct Step {
  Depth depth;
  size_t inputs;
};
constexpr Step steps[] = {
    {Depth::Bare, 3}, {Depth::Bare, 8}, {Depth::Near, 12}, {Depth::Nested, 12}, {Depth::Deep, 10}};
constexpr unsigned witnessShrinks = 12;

const TermPtr &termOf(const Variant &variant, unsigned hole) {
  static const TermPtr none;
  return hole < variant.terms.size() ? variant.terms[hole] : none;
}

bool mayDifferAt(const Term &left, const Term &right, const RecordedCall &call) {
  if (left.kind == Term::Kind::Aggregate && right.kind == Term::Kind::Aggregate)
    return !std::equal(left.operands.begin(), left.operands.end(), right.operands.begin(),
                       [&](const TermPtr &first, const TermPtr &second) {
                         return !mayDifferAt(*first, *second, call);
                       });
  if (sameTerm(left, right))
    return false;
  if (!left.type->isNumber() || !isComputable(left, call) || !isComputable(right, call))
    return true;
  const std::optional<Word> value = valueAt(right, call);
  return value && value != valueAt(left, call);
}

/// The constants of the terms that differ. "x < 100" and "x <= 100" part nowhere else.
std::vector<int64_t> landmarksOf(const Variant &first, const Variant &second) {
  constexpr long double smallest = 4;
  constexpr long double largest = 1e9;
  std::set<int64_t> numbers;
  const auto collect = [&](const Term &part) {
    if (part.kind != Term::Kind::Constant || !part.type->isNumber() || !part.name.empty())
      return;
    if (const long double size = std::abs(numberOf(part.value.word, part.type));
        size >= smallest && size <= largest)
      numbers.insert(int64_t(size));
  };
  for (unsigned hole = 0; hole < first.terms.size(); ++hole)
    if (const TermPtr &left = first.terms[hole], &right = termOf(second, hole);
        left && right && !sameTerm(*left, *right)) {
      forEachPart(*left, collect);
      forEachPart(*right, collect);
    }
  return {numbers.begin(), numbers.end()};
}

std::string describeTerms(const Sketch &sketch, const Completion &terms,
                          const std::vector<unsigned> &holes) {
  std::string text;
  for (const unsigned index : holes) {
    const Hole &hole = sketch.holes[index];
    text += (text.empty() ? "" : ", ") + ("??" + hole.name) + " = " +
            describeTerm(sketch, hole, *terms[index]);
  }
  return text;
}

} // namespace

std::vector<std::pair<Alternative, Witness>>
Distinguisher::findRivals(const std::vector<Alternative> &alternatives) {
  std::vector<std::pair<Alternative, Witness>> rivals;
  std::set<unsigned> unsettled;
  for (const Alternative &alternative : alternatives) {
    const std::vector<unsigned> &holes = alternative.holes;
    if (std::all_of(holes.begin(), holes.end(),
                    [&](unsigned hole) { return unsettled.count(hole) != 0; }))
      continue;
    if (std::optional<Witness> witness =
            find({alternative.terms, base.choices}, subject.rulesOf(holes))) {
      unsettled.insert(holes.begin(), holes.end());
      rivals.emplace_back(alternative, std::move(*witness));
    }
  }
  return rivals;
}

std::optional<Witness> Distinguisher::find(const Variant &other, const std::vector<int> &rules) {
  const std::vector<int64_t> landmarks = landmarksOf(base, other);
  std::vector<std::vector<Sample>> &known = batches[{rules, landmarks}];
  for (size_t step = 0; step < std::size(steps); ++step) {
    if (step == known.size()) {
      const size_t count = std::max(steps[step].inputs * (step == 0 ? 1 : effort), rules.size());
      const std::optional<Style> style = step == 0 ? std::optional(Style::Tame) : std::nullopt;
      known.push_back(generator.sample(
          {rules, steps[step].depth, count, style, step == 0 ? std::vector<int64_t>() : landmarks},
          base));
      std::stable_sort(known.back().begin(), known.back().end(),
                       [](const Sample &left, const Sample &right) {
                         return isShorter(left.input, right.input);
                       });
    }
    for (const Sample &sample : known[step])
      if (std::optional<Witness> witness = compare(sample.input, sample.trial, other))
        return step == 0 ? witness : shorten(sample, std::move(*witness), other);
  }
  return std::nullopt;
}

/// Saves a run where the recorded calls show that each hole would answer as before.
bool Distinguisher::mayDiffer(const Trial &trial, const Variant &other) const {
  return base.choices != other.choices ||
         std::any_of(trial.calls.begin(), trial.calls.end(), [&](const RecordedCall &call) {
           const TermPtr &left = termOf(base, call.hole);
           const TermPtr &right = termOf(other, call.hole);
           return left && right ? mayDifferAt(*left, *right, call) : left != right;
         });
}

std::optional<Witness> Distinguisher::compare(const Stimulus &input, const Trial &trial,
                                              const Variant &other) const {
  if (!isSound(trial) || trial.hadSyntaxError || isUnstable(trial.process.output) ||
      !mayDiffer(trial, other) || isExcluded(input))
    return std::nullopt;
  const Trial second = subject.run(other, input, {RunOptions::Purpose::Search});
  if (!isSound(second) || isUnstable(second.process.output) ||
      differsByRounding(trial.process.output, second.process.output))
    return std::nullopt;
  Witness witness{exampleFromRun(input, trial.process), exampleFromRun(input, second.process)};
  // Whichever line is pasted, it must rule the other variant out.
  if (match(witness.first, second.process, false) != Match::No ||
      match(witness.second, trial.process, false) != Match::No)
    return std::nullopt;
  return witness;
}

Witness Distinguisher::shorten(const Sample &sample, Witness witness, const Variant &other) const {
  shrink(
      sample, generator.lexicon(),
      [&](const Stimulus &input) {
        std::optional<Witness> shorter = compare(input, subject.run(base, input), other);
        if (shorter)
          witness = *shorter;
        return shorter.has_value();
      },
      witnessShrinks * std::max(effort, 2U));
  return witness;
}

Diagnostic describeRival(const Sketch &sketch, const Completion &solution, const Alternative &rival,
                         const Witness &witness) {
  const Hole &hole = sketch.holes[rival.holes.front()];
  return warning(sketch.locate(hole),
                 "the examples do not settle ??" + hole.name + ": a rival also meets them all",
                 describeWitness(witness, "chosen: " + describeTerms(sketch, solution, rival.holes),
                                 "rival: " + describeTerms(sketch, rival.terms, rival.holes)) +
                     "\nAdd the one that is right to the examples.");
}

} // namespace yf::explore
