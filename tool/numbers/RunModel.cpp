#include "numbers/RunModel.h"

#include "numbers/OutputPattern.h"
#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>

namespace yf::numbers {
namespace {

/// Finds constant results that make a program with one call of a hole meet its example.
class ResultGuesser {
public:
  ResultGuesser(judge::SearchContext &context, const Unknowns &unknowns, judge::Case &subject,
                Unknowns::Placed placed)
      : context(context), unknowns(unknowns), subject(subject), placed(std::move(placed)),
        slot(*unknowns.slots[this->placed.firstSlot]), expected(numbersIn(subject.example.output)) {
  }

  std::vector<Target> guess() {
    if (placed.slotCount > 1)
      return guessFields();
    for (long double number : suggestions())
      if (run({number}).passes)
        return {around(number)};
    std::optional<long double> number = expected.empty() ? std::nullopt : bisect();
    return number ? std::vector{around(*number)} : std::vector<Target>();
  }

  bool areProportional = false;

private:
  judge::CaseRun run(const std::vector<long double> &results) {
    Terms slots(unknowns.slots.size());
    for (unsigned i = 0; i < placed.slotCount; ++i)
      slots[placed.firstSlot + i] =
          makeNumber(unknowns.slots[placed.firstSlot + i]->type(), results[i]);
    return judge::runCase(context, subject, unknowns.complete(slots));
  }

  /// The expected numbers in their order, with 1 or 0 for those that the output leaves out.
  std::vector<Target> guessFields() {
    for (int filler : {1, 0}) {
      std::vector<long double> results = expected;
      results.resize(placed.slotCount, filler);
      if (!run(results).passes)
        continue;
      std::vector<Target> targets;
      for (unsigned i = 0; i < placed.slotCount; ++i) {
        long double slack = unknowns.slots[placed.firstSlot + i]->type()->isReal()
                                ? 1e-3L * (1 + std::fabs(results[i]))
                                : 0;
        targets.push_back({results[i] - slack, results[i] + slack});
      }
      for (long double &result : results)
        result *= 2;
      areProportional = slot.type()->isIntegral() && run(results).passes;
      return targets;
    }
    return {};
  }

  std::vector<long double> suggestions() const {
    constexpr size_t few = 3;
    constexpr size_t fewSymbols = 16;
    std::vector<long double> numbers(expected.begin(),
                                     expected.begin() + ptrdiff_t(std::min(few, expected.size())));
    for (Word value : slot.domain())
      numbers.push_back(numberOf(value, slot.type()));
    numbers.insert(numbers.end(), {0, 1});
    for (size_t i = 0; i < std::min(fewSymbols, slot.hints.symbols.size()); ++i)
      numbers.push_back(slot.hints.symbols[i]->number());
    llvm::StringRef text = llvm::StringRef(subject.example.output).trim();
    if (uint64_t hex = 0; !text.ltrim("#$").getAsInteger(startsWith(text, "0x") ? 0 : 16, hex))
      numbers.push_back(hex);
    if (text.size() == 1)
      numbers.push_back(text[0]);
    for (int number = -1; expected.empty() && number <= 12; ++number)
      numbers.push_back(number);
    std::set<long double> seen;
    llvm::erase_if(numbers, [&](long double number) {
      return std::fabs(number) >= 0x1p63L || !seen.insert(number).second;
    });
    return numbers;
  }

  /// Times, prices and versions print in the order of their values.
  std::optional<long double> bisect() {
    long double sign = expected[0] < 0 || std::signbit(expected[0]) ? -1 : 1;
    long double limit =
        std::ldexp(1.0L, std::min(40, int(8 * slot.type()->size) - int(slot.type()->isSigned)));
    auto magnitudes = [](std::vector<long double> numbers) {
      for (long double &number : numbers)
        number = std::fabs(number);
      return numbers;
    };
    long double low = 0;
    std::optional<long double> high;
    for (int step = 0; step < 48; ++step) {
      long double middle = high ? (low + *high) / 2 : std::min(limit - 1, low * 16 + 16);
      middle = slot.type()->isReal() ? middle : std::floor(middle);
      if (middle == low)
        break;
      judge::CaseRun outcome = run({sign * middle});
      if (outcome.passes)
        return sign * middle;
      std::vector<long double> printed = magnitudes(numbersIn(outcome.trial.process.output));
      // "5:03" is less than "1:00:00".
      if (std::pair(printed.size(), printed) < std::pair(expected.size(), magnitudes(expected)))
        low = middle;
      else
        high = middle;
    }
    return std::nullopt;
  }

  /// A range that holds the results near this one that meet the example too.
  Target around(long double number) {
    if (!slot.type()->isReal())
      return Target::exactly(number);
    long double reach = (1 + std::fabs(number)) / 10;
    while (reach > 1e-9L * std::fabs(number) + 1e-12L && !run({number + reach / 10}).passes &&
           !run({number - reach / 10}).passes)
      reach /= 10;
    return {number - reach, number + reach};
  }

  judge::SearchContext &context;
  const Unknowns &unknowns;
  judge::Case &subject;
  Unknowns::Placed placed;
  Slot &slot;
  std::vector<long double> expected;
};

} // namespace

std::optional<std::vector<Word>> RunModel::resultsAt(const Node &node, const Terms &slots) const {
  const Unknowns::Placed &placed = unknowns.holes.at(*node.hole);
  std::vector<Word> results;
  for (unsigned i = 0; i < placed.slotCount; ++i) {
    const TermPtr &term = slots[placed.firstSlot + i];
    std::optional<Word> result = term ? evaluateNumber(*term, node.inputs.data()) : std::nullopt;
    if (!result)
      return std::nullopt;
    results.push_back(*result);
  }
  return results;
}

bool RunModel::passes(const Terms &slots) {
  for (const Node *node = &root; node;) {
    if (node->passes)
      return *node->passes;
    if (!node->hole)
      break;
    std::optional<std::vector<Word>> results = resultsAt(*node, slots);
    if (!results)
      return false;
    auto next = node->byResults.find(*results);
    node = next == node->byResults.end() ? nullptr : &next->second;
  }
  if (runsLeft == 0)
    return false;
  --runsLeft;
  Completion completion = unknowns.complete(slots);
  judge::CaseRun outcome = judge::runCase(context, subject, completion);
  // An example that turns out to reach a hole with no term waits for that hole.
  outcome.passes |= !subject.isReady(completion, {});
  Node *node = &root;
  // Destroying the tree recurses as deep as it is.
  size_t depthLeft = 2000;
  for (const run::RecordedCall &call : outcome.trial.calls) {
    if (!unknowns.holes.count(call.hole))
      continue;
    node->hole = call.hole;
    node->inputs = call.words();
    std::optional<std::vector<Word>> results = resultsAt(*node, slots);
    if (!results || depthLeft-- == 0)
      return outcome.passes;
    node = &node->byResults[*results];
  }
  node->passes = outcome.passes;
  return outcome.passes;
}

std::vector<std::pair<unsigned, Point>> RunModel::guesses(const Terms &slots) {
  if (!guessed)
    guessOnce();
  long double factor = 1;
  for (const auto &[slot, point] : *guessed)
    if (areProportional && slots[slot] && point.target.low != 0)
      factor = numberOf(evaluateNumber(*slots[slot], point.inputs.data()).value_or(0),
                        slots[slot]->type) /
               point.target.low;
  std::vector<std::pair<unsigned, Point>> open;
  for (auto [slot, point] : *guessed) {
    if (factor != 1)
      point.target = Target::exactly(std::round(point.target.low * factor));
    if (!slots[slot])
      open.emplace_back(slot, point);
  }
  return open;
}

void RunModel::guessOnce() {
  guessed.emplace();
  run::Trial trial = run::runTrial(
      context.program, context.sketch, unknowns.complete(Terms(unknowns.slots.size())),
      subject.example.input, context.runOptions(run::RunOptions::Purpose::Probe));
  llvm::erase_if(trial.calls,
                 [&](const run::RecordedCall &call) { return !unknowns.holes.count(call.hole); });
  if (trial.calls.size() != 1 || subject.example.expectsError)
    return;
  const Unknowns::Placed &placed = unknowns.holes.at(trial.calls[0].hole);
  unsigned slot = placed.firstSlot;
  ResultGuesser guesser(context, unknowns, subject, placed);
  for (const Target &target : guesser.guess())
    guessed->emplace_back(slot++, Point{trial.calls[0].words(), target, {}, true});
  areProportional = guesser.areProportional;
}

} // namespace yf::numbers
