#include "inputs/Distinguisher.h"

#include "grammar/Words.h"
#include "inputs/Noise.h"
#include "inputs/Shrink.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

namespace yf::inputs {
namespace {

struct Step {
  Depth depth;
  size_t inputs;
  bool isTame = false; ///< With small, different numbers, and no more of them for more effort.
};
/// One input goes ahead, so that a program that hangs on most uses up the budget only once.
constexpr Step steps[] = {{Depth::Bare, 1, true}, {Depth::Bare, 2, true}, {Depth::Bare, 8},
                          {Depth::Near, 12},      {Depth::Nested, 12},    {Depth::Deep, 10}};
constexpr size_t plantsPerBatch = 2;
constexpr unsigned witnessShrinks = 12;

const TermPtr &termOf(const Completion &variant, unsigned hole) {
  static const TermPtr none;
  return hole < variant.size() ? variant[hole] : none;
}

bool mayDifferAt(const Term &left, const Term &right, const run::RecordedCall &call) {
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
std::vector<int64_t> landmarksOf(const Completion &first, const Completion &second) {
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
  for (unsigned hole = 0; hole < first.size(); ++hole)
    if (const TermPtr &left = first[hole], &right = termOf(second, hole);
        left && right && !sameTerm(*left, *right)) {
      forEachPart(*left, collect);
      forEachPart(*right, collect);
    }
  return {numbers.begin(), numbers.end()};
}

/// The input with other numerals where the call's arguments seem to come from; none if one of them
/// has no numeral.
std::optional<Stimulus> withArguments(Stimulus input, const Hole &hole,
                                      const run::RecordedCall &call,
                                      const std::map<unsigned, Word> &arguments) {
  std::vector<std::string_view> words = splitIntoWords(input.text);
  std::vector<Edit> edits;
  for (const auto &[index, wanted] : arguments) {
    auto spell = [&, type = hole.inputs[index].type](Word word) {
      return type->isSigned ? std::to_string(int64_t(word)) : std::to_string(word);
    };
    if (!call.numbers[index])
      return std::nullopt;
    const auto word = std::find(words.begin(), words.end(), spell(*call.numbers[index]));
    if (word == words.end() && *call.numbers[index] != wanted)
      return std::nullopt;
    if (word == words.end())
      continue;
    const auto begin = size_t(word->data() - input.text.data());
    edits.push_back({{begin, begin + word->size()}, spell(wanted)});
    words.erase(word);
  }
  input.text = applyEdits(input.text, std::move(edits));
  return input;
}

std::string describeTerms(const Sketch &sketch, const Completion &terms,
                          const std::vector<unsigned> &holes) {
  std::string text;
  for (const unsigned index : holes) {
    const Hole &hole = sketch.holes[index];
    text += (text.empty() ? "" : ", ") + ("??" + hole.name) + " = " +
            rewrite::describeTerm(sketch, hole, *terms[index]);
  }
  return text;
}

} // namespace

void Distinguisher::findRivals(
    const std::vector<judge::Alternative> &alternatives,
    const std::function<void(const judge::Alternative &, const Witness &)> &found) {
  std::set<unsigned> unsettled;
  for (const judge::Alternative &alternative : alternatives) {
    const std::vector<unsigned> &holes = alternative.holes;
    if (std::all_of(holes.begin(), holes.end(),
                    [&](unsigned hole) { return unsettled.count(hole) != 0; }))
      continue;
    if (std::optional<Witness> witness = find(alternative.terms, subject.rulesOf(holes))) {
      unsettled.insert(holes.begin(), holes.end());
      found(alternative, *witness);
    }
  }
}

bool Distinguisher::hasTried(const std::vector<int> &rules) const {
  return llvm::any_of(batches, [&](const auto &entry) {
    return entry.first.first == rules && llvm::any_of(entry.second, [](const auto &batch) {
             return llvm::any_of(batch,
                                 [](const Sample &each) { return each.trial.process.succeeded(); });
           });
  });
}

std::optional<Witness> Distinguisher::find(const Completion &other, const std::vector<int> &rules) {
  const std::optional<Differences> differences = differencesFrom(other);
  return differences ? search(other, rules, *differences) : std::nullopt;
}

/// None if the variants are proved to be the same program.
std::optional<Distinguisher::Differences> Distinguisher::differencesFrom(const Completion &other) {
  Differences differences;
  bool areEqual = true;
  for (unsigned hole = 0; hole < subject.sketch.holes.size(); ++hole) {
    const TermPtr &left = termOf(base, hole);
    const TermPtr &right = termOf(other, hole);
    if (left == right)
      continue;
    Difference difference = left && right ? findDifference(solver, left, right) : Difference();
    areEqual &= difference.verdict == Difference::Verdict::Equal;
    if (difference.isRare)
      differences[hole] = std::move(difference);
  }
  return areEqual ? std::nullopt : std::optional(differences);
}

std::optional<Witness> Distinguisher::search(const Completion &other, const std::vector<int> &rules,
                                             const Differences &differences) {
  const std::vector<int64_t> landmarks = landmarksOf(base, other);
  std::vector<std::vector<Sample>> &known = batches[{rules, landmarks}];
  for (size_t index = 0; index < std::size(steps); ++index) {
    const Step &step = steps[index];
    if (index == known.size()) {
      Request request{rules, step.depth, step.inputs * (step.isTame ? 1 : effort)};
      request.count = std::max(request.count, index == 0 ? 0 : rules.size());
      request.style = step.isTame ? std::optional(Style::Tame) : std::nullopt;
      request.landmarks = step.isTame ? std::vector<int64_t>() : landmarks;
      known.push_back(generator.sample(request, base));
      std::stable_sort(known.back().begin(), known.back().end(),
                       [](const Sample &left, const Sample &right) {
                         return isShorter(left.input, right.input);
                       });
    }
    for (const Sample &sample : known[index])
      if (std::optional<Witness> witness = compare(sample.input, sample.trial, other))
        return step.isTame ? witness : shorten(sample, std::move(*witness), other);
    // Small numbers that tell the variants apart are easier to check than the solver's.
    if (!step.isTame)
      if (std::optional<Witness> witness = plant(known[index], differences, other))
        return witness;
  }
  return std::nullopt;
}

std::optional<Witness> Distinguisher::plant(const std::vector<Sample> &samples,
                                            const Differences &differences,
                                            const Completion &other) {
  std::set<std::string> tried;
  for (const Sample &sample : samples)
    for (const run::RecordedCall &call : sample.trial.calls) {
      const auto difference = differences.find(call.hole);
      if (difference == differences.end() || !isSound(sample.trial))
        continue;
      if (tried.size() == plantsPerBatch * effort)
        return std::nullopt;
      if (const std::optional<Stimulus> input = withArguments(
              sample.input, subject.sketch.holes[call.hole], call, difference->second.arguments);
          input && tried.insert(keyOf(*input)).second)
        if (std::optional<Witness> witness = compare(*input, subject.run(base, *input), other))
          return witness;
    }
  return std::nullopt;
}

/// Saves a run where the recorded calls show that each hole would answer as before.
bool Distinguisher::mayDiffer(const run::Trial &trial, const Completion &other) const {
  // An edit of a whole action leaves no record.
  for (unsigned hole = 0; hole < subject.sketch.holes.size(); ++hole)
    if (subject.sketch.holes[hole].rule && termOf(base, hole) != termOf(other, hole))
      return true;
  return std::any_of(trial.calls.begin(), trial.calls.end(), [&](const run::RecordedCall &call) {
    const TermPtr &left = termOf(base, call.hole);
    const TermPtr &right = termOf(other, call.hole);
    return left && right ? mayDifferAt(*left, *right, call) : left != right;
  });
}

std::optional<Witness> Distinguisher::compare(const Stimulus &input, const run::Trial &trial,
                                              const Completion &other) {
  if (!isSound(trial) || trial.hadSyntaxError || isUnstable(trial.process.output) ||
      !mayDiffer(trial, other) || isExcluded(input))
    return std::nullopt;
  const run::Trial second = subject.run(other, input, {run::RunOptions::Purpose::Search});
  if (!isSound(second) || isUnstable(second.process.output) ||
      differsByRounding(trial.process.output, second.process.output))
    return std::nullopt;
  const ProcessResult one = asCompared(trial.process, subject.comparison),
                      two = asCompared(second.process, subject.comparison);
  Witness witness{exampleFromRun(input, one), exampleFromRun(input, two)};
  // Whichever line is pasted, it must rule the other variant out.
  if (match(witness.first, two, false) != Match::No ||
      match(witness.second, one, false) != Match::No)
    return std::nullopt;
  return witness;
}

Witness Distinguisher::shorten(const Sample &sample, Witness witness, const Completion &other) {
  try {
    shrink(
        sample, generator.lexicon(),
        [&](const Stimulus &input) {
          std::optional<Witness> shorter = compare(input, subject.run(base, input), other);
          if (shorter)
            witness = *shorter;
          return shorter.has_value();
        },
        witnessShrinks * std::max(effort, 2U));
  } catch (const Failure &failure) {
    // A long witness is better than none.
    if (failure.kind != Failure::Kind::TimedOut)
      throw;
  }
  return witness;
}

Diagnostic describeRival(const Sketch &sketch, const Completion &solution,
                         const judge::Alternative &rival, const Witness &witness) {
  const Hole &hole = sketch.holes[rival.holes.front()];
  return (rival.isUnlikely ? note : warning)(
      sketch.locate(hole),
      "the examples do not settle ??" + hole.name + (rival.isUnlikely ? ": an unlikely" : ": a") +
          " rival also meets them all",
      describeWitness(witness, "chosen: " + describeTerms(sketch, solution, rival.holes),
                      "rival: " + describeTerms(sketch, rival.terms, rival.holes)) +
          "\nAdd the one that is right to the examples, or correct one if neither is.");
}

} // namespace yf::inputs
