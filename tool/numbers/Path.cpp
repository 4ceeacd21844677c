#include "numbers/Path.h"

#include <array>

namespace yf::numbers {
namespace {

constexpr size_t maxSteps = 20'000;
constexpr size_t maxDecisions = 400;

/// Hands out markers, and knows them again. Those of the second probe are smaller, which shows the
/// precision of the output; share a factor, which shows code that reduces fractions; and come in
/// the opposite order, which shows code that picks among values, such as a %merge function.
class Markers {
public:
  explicit Markers(const std::set<int64_t> &inPlay) : inPlay(inPlay) {}

  /// For a second probe, which is to take the same steps as the one that had these.
  Markers opposite() const {
    Markers other(inPlay);
    other.nextWide = 222;
    other.stride = 6;
    other.nextByte = 97;
    for (const Marker &marker : all)
      other.planned[marker.type->size == 1].push_back(other.fresh(marker.type));
    return other;
  }

  std::optional<Word> make(unsigned step, const Type *type) {
    std::vector<int64_t> &plan = planned[type->size == 1];
    int64_t whole = plan.empty() ? fresh(type) : plan.back();
    if (!plan.empty())
      plan.pop_back();
    if (type->size < 4 && whole >= int64_t(1) << (8 * type->size - 1))
      return std::nullopt;
    // This fraction is exact in a float, and rounds to no trailing zero at any precision.
    constexpr long double fraction = 761.0L / 1024;
    Word word = makeNumber(type, whole + (type->isReal() ? fraction : 0))->value.word;
    byWholePart[whole] = all.size();
    all.push_back({step, type, numberOf(word, type)});
    return word;
  }

  Source sourceOf(Word word, const Type *type) const {
    long double number = numberOf(word, type);
    auto found =
        number > 0 && number < 1e15 ? byWholePart.find(int64_t(number)) : byWholePart.end();
    if (found != byWholePart.end()) {
      const Marker &marker = all[found->second];
      if (makeNumber(type, marker.value)->value.word == word)
        return {marker.step, 0, type};
    }
    return {std::nullopt, word, type};
  }

  std::vector<Marker> all;

private:
  int64_t fresh(const Type *type) {
    int64_t &next = type->size == 1 ? nextByte : nextWide;
    while (!avoided.insert(next).second)
      next += type->size == 1 ? 1 : stride;
    return next;
  }

  int64_t nextWide = 1009, stride = 37, nextByte = 65;
  std::reference_wrapper<const std::set<int64_t>> inPlay;
  std::set<int64_t> avoided = inPlay;
  std::array<std::vector<int64_t>, 2> planned; ///< For wide types and for bytes; the last is next.
  std::map<int64_t, size_t> byWholePart;
};

class Prober : public run::Responder {
public:
  Prober(judge::SearchContext &context, const Unknowns &unknowns, std::vector<Word> forced,
         Markers markers)
      : markers(markers), decisions(forced), context(context), unknowns(unknowns),
        forced(std::move(forced)), firstMarkers(std::move(markers)) {}

  bool restart() override {
    markers = firstMarkers;
    decisions = forced;
    steps.clear();
    reached.clear();
    decided = 0;
    isLost = hasGuessed = false;
    return true;
  }

  bool watchesExpressions() const override { return true; }

  std::optional<Word> override(unsigned index, const std::vector<Word> &inputs) override {
    const run::WatchedExpression &known = context.program.watchedExpressions()[index];
    Step step{std::nullopt, known.term, known.term->type};
    for (size_t i = 0; i < inputs.size(); ++i)
      step.inputs.push_back(markers.sourceOf(inputs[i], known.inputs[i]));
    return dependsOnSteps(step) ? take(std::move(step), inputs) : std::nullopt;
  }

  std::optional<Value> answer(run::HoleCall &call) override {
    const Hole &hole = context.sketch.holes[call.hole];
    reached.insert(call.hole);
    std::vector<Word> words;
    std::vector<Source> sources;
    for (const std::optional<Word> &number : run::recordCall(hole, call).numbers) {
      const Type *type = hole.inputs[words.size()].type;
      sources.push_back(number ? markers.sourceOf(*number, type) : Source{});
      words.push_back(number.value_or(0));
    }
    TermPtr term = unknowns.frozen[call.hole];
    if (auto free = unknowns.holes.find(call.hole); free != unknowns.holes.end()) {
      Terms results;
      for (unsigned i = 0; i < free->second.slotCount; ++i) {
        unsigned slot = free->second.firstSlot + i;
        const Type *type = unknowns.slots[slot]->type();
        results.push_back(
            makeConstant(type, {take({slot, nullptr, type, sources}, words).value_or(0)}));
      }
      term = substitute(free->second.pattern, Term::Kind::Blank, results);
    }
    hasGuessed |= !term;
    if (isLost)
      return std::nullopt;
    return term ? evaluate(*markArithmetic(term, sources, words), call)
                : run::placeholderAnswer(hole, call);
  }

  Markers markers;
  std::vector<Step> steps;
  std::vector<Word> decisions;
  judge::HoleSet reached;
  bool isLost = false;
  bool hasGuessed = false; ///< It has given a placeholder answer.

private:
  static bool dependsOnSteps(const Step &step) {
    return anyPart(*step.known, [&](const Term &part) {
      return part.isInput() && step.inputs[part.index].step;
    });
  }

  /// A term that is already there is known arithmetic, like the user's own.
  TermPtr markArithmetic(const TermPtr &term, const std::vector<Source> &sources,
                         const std::vector<Word> &words) {
    if (term->operands.empty())
      return term;
    if (isArithmetic(*term)) {
      Step step{std::nullopt, term, term->type, sources};
      return dependsOnSteps(step) ? makeConstant(term->type, {take(step, words).value_or(0)})
                                  : term;
    }
    return mapOperands(term,
                       [&](const TermPtr &part) { return markArithmetic(part, sources, words); });
  }

  std::optional<Word> take(Step step, const std::vector<Word> &inputs) {
    std::optional<Word> result;
    if (std::vector<Word> domain = domainOf(step.type); !domain.empty()) {
      if (decided == decisions.size())
        decisions.push_back(step.known ? evaluateNumber(*step.known, inputs.data()).value_or(0)
                                       : domain[0]);
      result = step.decision = decisions[decided++];
    } else {
      result = markers.make(unsigned(steps.size()), step.type);
    }
    isLost |= !result || steps.size() >= maxSteps || decided > maxDecisions;
    if (isLost)
      return std::nullopt;
    steps.push_back(std::move(step));
    return result;
  }

  judge::SearchContext &context;
  const Unknowns &unknowns;
  const std::vector<Word> forced;
  const Markers firstMarkers;
  size_t decided = 0;
};

std::set<int64_t> numbersInPlay(const judge::Case &subject) {
  std::set<int64_t> numbers;
  for (const std::string &text :
       {subject.example.input.text, subject.example.output, subject.traced.process.output})
    for (long double number : numbersIn(text))
      if (std::fabs(number) < 1e15)
        numbers.insert(int64_t(std::fabs(number)));
  for (const run::RecordedCall &call : subject.traced.calls)
    for (const std::optional<Word> &number : call.numbers)
      numbers.insert(int64_t(number.value_or(0)));
  return numbers;
}

/// Cuts the steps where the two probes stop agreeing, and says whether they agreed throughout.
bool reconcile(std::vector<Step> &steps, const std::vector<Step> &others,
               const Unknowns &unknowns) {
  auto agrees = [&](Step &step, const Step &other) {
    if (step.slot != other.slot || step.known != other.known)
      return false;
    for (size_t i = 0; i < step.inputs.size(); ++i) {
      const Source &twin = other.inputs[i];
      if (step.inputs[i].step == twin.step && step.inputs[i].constant == twin.constant)
        continue;
      // A field behind a pointer may be junk. If it matters, the confirming run shows that.
      bool mayBeJunk = step.slot && (unknowns.slots[*step.slot]->hole.inputs[i].isIndirect ||
                                     unknowns.slots[*step.slot]->hole.inputs[i].isAssignable);
      if (!mayBeJunk)
        return false;
      step.inputs[i] = {};
    }
    return true;
  };
  size_t count = 0;
  while (count < std::min(steps.size(), others.size()) && agrees(steps[count], others[count]))
    ++count;
  bool isWhole = count == steps.size() && count == others.size();
  steps.resize(count);
  return isWhole;
}

LiftedPath::End judgeEnd(LiftedPath &path, const OutputPattern &pattern,
                         const ProcessResult &process, const Example &example, const Prober &prober,
                         bool exact) {
  bool isExact = prober.markers.all.empty();
  if (!pattern.hasFields() || !process.succeeded() || example.expectsError) {
    if (match(example, process, exact) != Match::No)
      return LiftedPath::End::Checked;
    // Code that we do not watch may have branched on a marker.
    bool endsOtherwise = !process.crashed() && process.succeeded() == example.expectsError;
    return isExact || (endsOtherwise && !prober.decisions.empty()) ? LiftedPath::End::Failed
                                                                   : LiftedPath::End::Opaque;
  }
  std::optional<std::vector<Check>> checks = pattern.checksFor(example.output, exact);
  if (!checks)
    return prober.decisions.empty() ? LiftedPath::End::Opaque : LiftedPath::End::Failed;
  path.checks = std::move(*checks);
  return LiftedPath::End::Checked;
}

} // namespace

LiftedPath liftPath(judge::SearchContext &context, const Unknowns &unknowns, judge::Case &subject,
                    const std::vector<Word> &decisions) {
  std::set<int64_t> avoided = numbersInPlay(subject);
  auto probe = [&](Prober &prober) {
    run::Run run = context.program.run(subject.example.input, prober,
                                       context.runOptions(run::RunOptions::Purpose::Probe));
    subject.holes.insert(prober.reached.begin(), prober.reached.end());
    return run.process;
  };
  Prober first(context, unknowns, decisions, Markers(avoided));
  ProcessResult process = probe(first);
  LiftedPath path{std::move(first.steps)};
  OutputPattern pattern(process.output, first.markers.all);
  path.outcome = process.succeeded() ? "prints " + quote(normalizeOutput(pattern.describe(), false))
                                     : process.describeEnd();
  if (!first.markers.all.empty()) {
    Prober second(context, unknowns, first.decisions, first.markers.opposite());
    ProcessResult again = probe(second);
    if (!reconcile(path.steps, second.steps, unknowns) || again.status != process.status ||
        !pattern.reconcile(OutputPattern(again.output, second.markers.all)))
      return path;
  }
  // A path through a hole that has no term yet says nothing. The example waits for that hole.
  if (first.hasGuessed)
    path.end = LiftedPath::End::Checked;
  else if (!first.isLost)
    path.end = judgeEnd(path, pattern, process, subject.example, first, context.options.exact);
  return path;
}

} // namespace yf::numbers
