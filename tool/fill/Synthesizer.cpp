#include "fill/Synthesizer.h"

#include "audit/Unchecked.h"
#include "fill/Listing.h"
#include "fill/NoAnswer.h"
#include "fill/Scheduler.h"
#include "fill/SuspectNumbers.h"

#include <llvm/ADT/Sequence.h>

namespace yf::fill {
namespace {

Diagnostics unreachedErrors(const Sketch &sketch, const std::vector<unsigned> &holes) {
  Diagnostics errors;
  for (unsigned hole : holes)
    errors.push_back(error(sketch.locate(sketch.holes[hole]),
                           "no example reaches ??" + sketch.holes[hole].name));
  return errors;
}

/// Whether the terms would have given the answers of the case's passing run, so that no run is
/// needed.
bool answersAlike(const judge::Case &subject, const judge::Alternative &alternative) {
  return llvm::all_of(subject.passedCalls, [&](const run::RecordedCall &call) {
    if (!llvm::is_contained(alternative.holes, call.hole))
      return true;
    const Term &term = *alternative.terms[call.hole];
    return isArithmetic(term) && evaluateNumber(term, call.words().data()) == call.result.word;
  });
}

/// Examples seldom try all three outcomes of a comparison.
Terms otherComparisons(const TermPtr &part, Op) {
  Terms others;
  for (const Op op :
       {Op::NotEqual, Op::Equal, Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual})
    if (part->is(isComparison) && op != part->op)
      others.push_back(makeOperation(op, part->operands));
  return others;
}

} // namespace

UnreachedHoles::UnreachedHoles(const Sketch &sketch, std::vector<unsigned> unreached)
    : Failure(Kind::NoAnswer, unreachedErrors(sketch, unreached)), holes(std::move(unreached)) {}

struct Synthesizer::State {
  State(Job &job, const Sketch &sketch, run::Program &program, const judge::SynthOptions &options)
      : catalog(sketch), tools({job, sketch, program, options}, catalog), scheduler(tools) {}

  /// Throws for the holes outside the set, unless those may stay open.
  void requireReached(const judge::HoleSet &reached) const {
    std::vector<unsigned> unreached;
    for (unsigned hole = 0; hole < tools.context.sketch.holes.size(); ++hole)
      if (!reached.count(hole) && !tools.context.sketch.holes[hole].mayStayUnreached)
        unreached.push_back(hole);
    if (!unreached.empty() && !tools.context.options.allowsUnreached)
      throw UnreachedHoles(tools.context.sketch, unreached);
  }

  /// A hole whose rule no example reduces is out of reach, unless a placeholder cut a run short.
  void requireReducedRules() const {
    const Grammar &grammar = tools.context.sketch.grammar;
    std::set<int> reduced;
    for (const judge::Case &subject : store) {
      if (!subject.traced.process.succeeded() && !subject.holes.empty())
        return;
      reduced.insert(subject.traced.reductions.begin(), subject.traced.reductions.end());
    }
    judge::HoleSet reachable;
    for (size_t use = 0; use < grammar.holes.size(); ++use)
      if (reduced.count(grammar.actions[grammar.holes[use].action].rule))
        reachable.insert(tools.context.sketch.holeOfUse[use]);
    requireReached(reachable);
  }

  /// The first build holds the likeliest candidates of each hole, so that most need no other. The
  /// more holes there are, the fewer each gets.
  void compileFirstCandidates() {
    constexpr size_t leastForEach = 12;
    const auto holes = unsigned(tools.context.sketch.holes.size());
    const bool hasCode =
        tools.context.options.engine != judge::Engine::Cvc5 &&
        llvm::any_of(llvm::seq(0U, holes), [&](unsigned hole) { return needsCode(tools, hole); });
    for (unsigned hole = 0; hole < holes; ++hole)
      if (const size_t count = firstCandidateCount(tools, hole); count > 0 || hasCode)
        tools.code.waiting[hole] = std::max(count / holes, leastForEach);
    tools.code.compile(tools.context.program, {});
  }

  void addRunnerUp(unsigned hole, const TermPtr &term, bool isUnlikely = false) {
    if (llvm::none_of(scheduler.runnersUp, [&](const judge::Alternative &known) {
          return judge::hashOf(known.terms[hole]) == judge::hashOf(term);
        }))
      scheduler.runnersUp
          .emplace_back(judge::Alternative{scheduler.solution.terms, {hole}, isUnlikely})
          .terms[hole] = term;
  }

  /// Each passing variation also becomes a runner-up, for which an input is then sought.
  void check() {
    judge::Solution &solution = scheduler.solution;
    audit::PartCheck checked = audit::checkParts(tools, cases, solution.terms, scheduler.runnersUp);
    tools.judge.accept(cases, solution.terms);
    for (const audit::UncheckedPart &part : checked.unchecked)
      addRunnerUp(part.hole, part.other, part.isUnlikely);
    const Sketch &sketch = tools.context.sketch;
    solution.unchecked = audit::describeUnchecked(sketch, solution.terms, checked);
    for (const std::optional<search::Dissent> &dissent :
         {tools.dissent, findShorterFormula(tools, cases, solution.terms)})
      if (const auto doubt =
              dissent ? search::doubtExample(sketch, *dissent, solution.terms) : std::nullopt)
        solution.unchecked.push_back(*doubt);
  }

  components::Catalog catalog;
  search::SearchTools tools;
  Scheduler scheduler;
  std::deque<judge::Case> store;
  judge::Cases cases;
  std::set<int> rulesSeen;
  bool isBuilt = false;
};

Synthesizer::Synthesizer(Job &job, const Sketch &sketch, run::Program &program,
                         const judge::SynthOptions &options) {
  const Job::Phase phase(job, "search");
  state = std::make_unique<State>(job, sketch, program, options);
}

Synthesizer::~Synthesizer() = default;

void Synthesizer::build() {
  const Job::Phase phase(state->tools.context.job, "search");
  if (!std::exchange(state->isBuilt, true))
    state->compileFirstCandidates();
}

void Synthesizer::addExamples(const std::vector<Example> &examples,
                              std::vector<run::Trial> traces) {
  judge::SearchContext &context = state->tools.context;
  build();
  Job::Phase phase(context.job, "trace");
  context.job.log.progress("tracing " + plural(examples.size(), "example"));
  std::vector<judge::Case> added(examples.size());
  Completion placeholders(context.sketch.holes.size());
  Completion falsehoods;
  for (const Hole &hole : context.sketch.holes)
    falsehoods.push_back(hole.result == boolType() ? makeNumber(boolType(), 0) : nullptr);
  context.job.forEach(added.size(), [&](size_t i) {
    judge::Case &subject = added[i];
    subject.example = examples[i];
    subject.traced =
        traces.empty() ? context.trace(examples[i].input, placeholders) : std::move(traces[i]);
    bool passes =
        subject.traced.calls.empty() && judge::meets(context, examples[i], subject.traced);
    judge::remember(subject, placeholders, {subject.traced, passes});
    // Placeholders take every branch that a hole steers; other holes may lie on the other side.
    if (llvm::any_of(subject.holes, [&](unsigned hole) { return falsehoods[hole]; }))
      judge::remember(subject, falsehoods, {context.trace(examples[i].input, falsehoods)});
  });
  // Running every example twice would be dear; those that reduce a new rule stand for the rest.
  constexpr size_t maxRepeated = 8;
  std::vector<const judge::Case *> novel;
  for (const judge::Case &subject : added) {
    if (subject.traced.calls.size() == run::maxHoleCalls)
      throw Failure::badInput(subject.example.where,
                              "this example calls holes more often than the limit of " +
                                  std::to_string(run::maxHoleCalls) + " times",
                              "Split it into shorter examples.");
    rejectUnparsed(context, subject, false);
    size_t before = state->rulesSeen.size();
    state->rulesSeen.insert(subject.traced.reductions.begin(), subject.traced.reductions.end());
    // A placeholder for a pointer is one of the arguments, which may be gone before it is printed.
    const bool mayDangle = llvm::any_of(subject.holes, [&](unsigned hole) {
      return context.sketch.holes[hole].result->isPointer();
    });
    if (state->rulesSeen.size() > before && !subject.holes.empty() && !mayDangle &&
        !context.options.allowsUnreached && novel.size() < maxRepeated)
      novel.push_back(&subject);
  }
  context.job.forEach(novel.size(), [&](size_t i) { rejectUnrepeatable(context, *novel[i]); });
  for (judge::Case &subject : added)
    state->tools.judge.noteTrace(
        *state->cases.emplace_back(&state->store.emplace_back(std::move(subject))));
}

void Synthesizer::giveUpAfter(size_t candidates) {
  state->tools.context.options.mostCandidates = candidates;
}

judge::Solution Synthesizer::solve() {
  judge::SearchContext &context = state->tools.context;
  Job::Phase phase(context.job, "search");
  rejectDuplicates(state->cases, context.options.exact);
  state->requireReducedRules();
  state->scheduler.meet(state->cases);
  judge::HoleSet reached;
  for (const judge::Case *subject : state->cases)
    for (const run::RecordedCall &call : subject->passedCalls)
      reached.insert(call.hole);
  state->requireReached(reached);
  state->check();
  return state->scheduler.solution;
}

const judge::Solution &Synthesizer::partialSolution() const { return state->scheduler.solution; }

std::vector<judge::Alternative> Synthesizer::alternatives() {
  judge::SearchContext &context = state->tools.context;
  std::vector<judge::Alternative> &runnersUp = state->scheduler.runnersUp;
  const Completion &best = state->scheduler.solution.terms;
  for (unsigned hole = 0; hole < best.size(); ++hole)
    if (best[hole] && !context.sketch.holes[hole].dsl)
      for (const TermPtr &term : variantsOf(best[hole], otherComparisons))
        state->addRunnerUp(hole, term);
  std::vector<char> meetsAll(runnersUp.size());
  context.job.forEach(runnersUp.size(), [&](size_t i) {
    judge::Alternative &other = runnersUp[i];
    Completion terms = best;
    for (unsigned hole : other.holes)
      terms[hole] = other.terms[hole];
    other.terms = std::move(terms);
    if (llvm::all_of(other.holes, [&](unsigned hole) {
          return judge::hashOf(other.terms[hole]) == judge::hashOf(best[hole]);
        }))
      return;
    judge::HoleSet changed(other.holes.begin(), other.holes.end());
    meetsAll[i] = llvm::all_of(state->cases, [&](const judge::Case *subject) {
      return !subject->reachesAnyOf(changed) || answersAlike(*subject, other) ||
             judge::judgeCase(context, *subject, other.terms).passes;
    });
  });
  std::vector<judge::Alternative> alternatives;
  for (size_t i = 0; i < runnersUp.size(); ++i)
    if (meetsAll[i])
      alternatives.push_back(runnersUp[i]);
  llvm::stable_sort(alternatives, [](auto &a, auto &b) { return a.isUnlikely < b.isUnlikely; });
  return runnersUp = alternatives;
}

std::string Synthesizer::describeTraces() {
  Listing listing(state->tools, state->cases);
  std::string text;
  for (const std::unique_ptr<numbers::Model> &model : listing.models)
    text += listing.describe(*model);
  return text;
}

std::vector<std::vector<int>> Synthesizer::reductions() const {
  std::vector<std::vector<int>> all;
  for (const judge::Case &subject : state->store)
    all.push_back(subject.traced.reductions);
  return all;
}

} // namespace yf::fill
