#include "fill/NoAnswer.h"

#include "explain/ClosestAttempt.h"
#include "explain/UntriedFunctions.h"
#include "fill/Listing.h"

#include <llvm/ADT/StringRef.h>

namespace yf::fill {
namespace {

constexpr size_t maxExamplesShown = 6;

Diagnostic exampleNote(const judge::Case &subject, const std::string &message) {
  return note(subject.example.where, message + ": " + describe(subject.example) + " should give " +
                                         describeExpected(subject.example));
}

Diagnostics describeConflict(const judge::Case &first, const judge::Case &second,
                             const std::string &reason) {
  return {error(second.example.where, "two examples conflict: " + reason),
          exampleNote(first, "one is this"), exampleNote(second, "the other is this")};
}

Failure conflictAtHole(const judge::Case &first, const judge::Case &second,
                       const std::string &reason) {
  Diagnostics messages = describeConflict(first, second, reason);
  messages.push_back(
      note({}, "correct one of them, or give the hole another argument that tells them apart"));
  return {Failure::Kind::NoAnswer, messages};
}

bool reachesStatement(const Sketch &sketch, const judge::Case &subject) {
  return llvm::any_of(subject.holes,
                      [&](unsigned hole) { return sketch.holes[hole].isStatement(); });
}

bool expectTheSame(const Example &first, const Example &second, bool exact) {
  if (first.expectsError || second.expectsError)
    return first.expectsError == second.expectsError;
  auto meets = [&](const Example &example, const Example &other) {
    ProcessResult result;
    result.output = other.output;
    return match(example, result, exact) != Match::No;
  };
  return meets(first, second) || meets(second, first);
}

bool canBothHold(const numbers::Point &first, const numbers::Point &second) {
  if (first.allowed.empty() || second.allowed.empty())
    return numbers::intersect(first.target, second.target).has_value();
  return llvm::any_of(first.allowed,
                      [&](Word value) { return llvm::is_contained(second.allowed, value); });
}

std::string withoutNumerals(std::string_view text) {
  std::string words;
  while (!text.empty()) {
    const size_t length = readNumeral(text).length;
    words += length > 0 ? '0' : text[0];
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return words;
}

/// No other number in a hole can mend that, unless it steers a branch.
bool differsInWords(const judge::Case &subject) {
  const auto [expected, printed] = comparedTexts(subject.example, subject.traced.process);
  return !subject.example.expectsError && withoutNumerals(expected) != withoutNumerals(printed);
}

/// Drops examples for as long as the rest stay unsolved.
judge::Cases shrink(search::SearchTools &tools, const judge::Group &group,
                    const Completion &current, Diagnostics &notes) {
  auto solve = [&](const judge::Cases &cases) {
    return GroupSearch(tools, group.holes, cases, current).attempt(0);
  };
  auto without = [](judge::Cases cases, const judge::Case *subject) {
    llvm::erase_value(cases, subject);
    return cases;
  };
  constexpr size_t maxShrunk = 24;
  judge::Cases kept = group.active;
  if (kept.size() > maxShrunk || tools.context.options.engine == judge::Engine::Cvc5)
    return kept;
  // If the rest agree on a short term, the one left out is likely to hold a slip.
  constexpr unsigned shortTerm = 7;
  unsigned hole = *group.holes.begin();
  for (judge::Case *subject : kept.size() > 2 && group.holes.size() == 1 ? kept : judge::Cases())
    if (std::optional<judge::Finding> answer = solve(without(group.cases, subject));
        answer && numbers::estimateCost(*answer->terms[hole]) <= shortTerm) {
      const Sketch &sketch = tools.context.sketch;
      notes.push_back(
          note(subject->example.where,
               "is this example right? '" +
                   rewrite::describeTerm(sketch, sketch.holes[hole], *answer->terms[hole]) +
                   "' meets all the others"));
      break;
    }
  for (judge::Case *subject : llvm::reverse(group.active))
    if (kept.size() > 1 && !solve(without(kept, subject)))
      kept = without(kept, subject);
  return kept;
}

/// Whether the closest attempt parses an example that the placeholders left with a syntax error.
bool steersParse(judge::Judge &judge, const search::Search::Closest &closest,
                 const judge::Cases &cases) {
  return closest.failure && llvm::any_of(cases, [&](judge::Case *subject) {
           if (!subject->traced.hadSyntaxError)
             return false;
           const run::Trial trial = judge.run(*subject, closest.terms);
           return !trial.hadSyntaxError && trial.process.succeeded();
         });
}

judge::HoleSet holesInDoubt(GroupSearch &search) {
  if (!search.code() || search.code()->closest.holes.empty())
    return search.group.holes;
  return {search.code()->closest.holes.begin(), search.code()->closest.holes.end()};
}

void addAdvice(search::SearchTools &tools, const judge::HoleSet &holes, Diagnostics &notes) {
  const Sketch &sketch = tools.context.sketch;
  const bool isSolverOnly = tools.context.options.engine == judge::Engine::Cvc5;
  if (!tools.solverProblem.problem.empty() &&
      (isSolverOnly || tools.solverProblem.status == smt::SolverAnswer::Status::Broken))
    notes.push_back(note({}, "cvc5 could not help: " + tools.solverProblem.problem +
                                 (isSolverOnly ? "; try --engine auto" : "")));
  bool hasReals = llvm::any_of(holes, [&](unsigned hole) {
    return sketch.holes[hole].result->isReal() ||
           llvm::any_of(sketch.holes[hole].inputs,
                        [](auto &input) { return input.type->isReal(); });
  });
  if (hasReals && sketch.math.empty())
    notes.push_back(note({}, "pow, sin and the rest of libm were not tried; if the action needs "
                             "them, add '#include <math.h>' to the prologue and link with -lm"));
  llvm::append_range(notes, explain::describeUntried(tools.code, holes));
  notes.push_back(note({},
                       "check the examples and the hole's arguments; add short examples that reach "
                       "one hole each; write the part of the action that you know; name functions "
                       "and constants with --use; or give a search space with --dsl"));
}

} // namespace

std::string listHoles(const Sketch &sketch, const judge::HoleSet &holes) {
  constexpr size_t maxListed = 6;
  std::string text;
  size_t count = 0;
  for (unsigned hole : holes) {
    if (++count > maxListed)
      return text + " and " + std::to_string(holes.size() - maxListed) + " more";
    text += (count == 1              ? "??"
             : count == holes.size() ? " and ??"
                                     : ", ??") +
            sketch.holes[hole].name;
  }
  return text;
}

void rejectUnparsed(const judge::SearchContext &context, const judge::Case &subject,
                    bool isLastResort) {
  const run::Trial &run = subject.traced;
  if (!run.hadSyntaxError || subject.example.expectsError ||
      match(subject.example, run.process, context.options.exact) != Match::No)
    return;
  // A test may well check that bad input is refused.
  if (subject.example.input.isTest && !subject.holes.empty())
    return;
  // A parser that recovers may still print what the example expects, once its holes are filled.
  if (run.process.succeeded() && !subject.holes.empty() && !isLastResort)
    return;
  // Any code but arithmetic may be what sets the lexer's state.
  const auto mapsNumbers = [&](unsigned hole) { return context.sketch.holes[hole].mapsNumbers(); };
  if (!isLastResort && !llvm::all_of(subject.holes, mapsNumbers))
    return;
  llvm::StringRef message = run.process.errors.empty() ? run.process.output : run.process.errors;
  throw Failure(
      Failure::Kind::BadInput,
      {error(subject.example.where,
             "the parser rejects " + describe(subject.example) +
                 (message.trim().empty() ? "" : ": " + quote(message.trim().split('\n').first))),
       note({}, "if it should be rejected, write %error as its output")});
}

void rejectUnrepeatable(judge::SearchContext &context, const judge::Case &subject) {
  // Until a statement hole is filled, what it should have set may be junk.
  if (subject.traced.process.crashed() || reachesStatement(context.sketch, subject))
    return;
  const run::Trial again =
      context.trace(subject.example.input, Completion(context.sketch.holes.size()));
  if (again.process.crashed() || again.process.output == subject.traced.process.output)
    return;
  throw Failure(Failure::Kind::BadInput,
                {error(subject.example.where,
                       "the program's output differs between two identical runs of " +
                           describe(subject.example),
                       "first:  " + quote(subject.traced.process.output) +
                           "\nsecond: " + quote(again.process.output)),
                 note({}, "no example can pin down a time, an address or a process id; filter "
                          "them out in --run")});
}

void rejectDuplicates(const judge::Cases &cases, bool exact) {
  std::map<std::pair<std::string, Environment>, const judge::Case *> byInput;
  for (const judge::Case *subject : cases) {
    const Stimulus &input = subject->example.input;
    const judge::Case *first =
        byInput.try_emplace({input.text, input.context}, subject).first->second;
    if (first != subject && !expectTheSame(first->example, subject->example, exact))
      throw Failure(Failure::Kind::NoAnswer,
                    describeConflict(*first, *subject, "they have the same input"));
  }
}

void rejectContradictions(search::SearchTools &tools, const judge::Cases &cases,
                          bool isLastResort) {
  constexpr size_t maxLifted = 200;
  judge::Cases some(cases.begin(), cases.begin() + ptrdiff_t(std::min(cases.size(), maxLifted)));
  for (const judge::Case *subject : some)
    rejectUnparsed(tools.context, *subject, isLastResort);
  Listing listing(tools, some);
  std::map<std::string, const judge::Case *> byProgram;
  std::map<std::pair<unsigned, std::vector<Word>>, std::pair<const judge::Case *, numbers::Point>>
      byCall;
  for (const std::unique_ptr<numbers::Model> &model : listing.models) {
    const judge::Case &subject = model->subject;
    bool isPure = llvm::all_of(subject.holes, [&](unsigned hole) {
      return listing.unknowns.holes.count(hole) && (isLastResort || !tools.code.couldCall(hole));
    });
    std::vector<numbers::Need> needs;
    if (!isPure || !model->isLifted() ||
        !model->examine(Terms(listing.unknowns.slots.size()), needs))
      continue;
    for (const numbers::Need &need : needs) {
      if (!need.slot || need.point.isGuess)
        continue;
      auto &[first, point] =
          byCall.try_emplace({*need.slot, need.point.inputs}, &subject, need.point).first->second;
      if (first != &subject && !canBothHold(point, need.point))
        throw conflictAtHole(*first, subject,
                             "they need different results from " +
                                 listing.describeCall(*need.slot, need.point.inputs));
    }
    const numbers::LiftedPath &path = model->firstPath();
    if (llvm::any_of(path.steps, [](const numbers::Step &step) { return step.decision; }))
      continue;
    const judge::Case *first =
        byProgram.try_emplace(listing.describe(path), &subject).first->second;
    if (!expectTheSame(first->example, subject.example, tools.context.options.exact))
      throw conflictAtHole(*first, subject, "they call the same holes with the same arguments");
  }
}

Failure explainUntouched(judge::SearchContext &context, const judge::Case &subject) {
  rejectUnparsed(context, subject, true);
  const bool isOutputRight = failsOnlyByStatus(subject.example, subject.traced.process);
  return {
      Failure::Kind::NoAnswer,
      {error(subject.example.where, describe(subject.example) + " fails, and it reaches no hole",
             describeMismatch(subject.example, subject.traced.process)),
       note({}, isOutputRight ? "put '%status any' at the top of the examples, or have the program "
                                "end with status 0"
                              : "correct the example, or put a hole where the action is wrong")}};
}

Failure explainNoAnswer(search::SearchTools &tools, GroupSearch &search,
                        const Completion &current) {
  const Sketch &sketch = tools.context.sketch;
  const judge::Group &group = search.group;
  const judge::HoleSet doubted = holesInDoubt(search);
  Diagnostics diagnostics{
      error(sketch.locate(sketch.holes[*doubted.begin()]),
            "found no code for " + listHoles(sketch, doubted) + " that meets the examples")};
  if (tools.context.options.allowsUnreached)
    return {Failure::Kind::NoAnswer, diagnostics};
  for (const judge::Case *subject : group.active)
    rejectUnrepeatable(tools.context, *subject);
  Diagnostics suspects;
  judge::Cases smallest = group.active;
  try {
    if (search.isNumeric())
      smallest = shrink(tools, group, current, suspects);
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::TimedOut)
      throw;
  }
  if (search.code()) {
    if (!steersParse(tools.judge, search.code()->closest, group.cases))
      for (const judge::Case *subject : group.cases)
        rejectUnparsed(tools.context, *subject, true);
    llvm::append_range(diagnostics, explain::describeClosest(tools, *search.code(), group.cases));
    smallest.clear();
  }
  for (size_t i = 0; i < std::min(smallest.size(), maxExamplesShown); ++i)
    diagnostics.push_back(
        exampleNote(*smallest[i], smallest.size() > 1 ? "unsolved together" : "unsolved"));
  if (!smallest.empty() && differsInWords(*smallest[0]))
    diagnostics.push_back(
        note({}, "with a placeholder in each hole, more than numbers differ",
             "For " + describe(smallest[0]->example) + ", " +
                 describeMismatch(smallest[0]->example, smallest[0]->traced.process)));
  llvm::append_range(diagnostics, suspects);
  if (std::string progress = search.describeProgress(); !progress.empty())
    diagnostics.push_back(note({}, "the search tried " + progress));
  addAdvice(tools, doubted, diagnostics);
  return {Failure::Kind::NoAnswer, diagnostics};
}

void explainTimeOut(search::SearchTools &tools, GroupSearch &search, Failure &failure) {
  const Sketch &sketch = tools.context.sketch;
  const judge::Group &group = search.group;
  const judge::HoleSet doubted = holesInDoubt(search);
  const std::string progress = search.describeProgress();
  failure.diagnostics.push_back(note(sketch.locate(sketch.holes[*doubted.begin()]),
                                     "while searching for " + listHoles(sketch, doubted) +
                                         (progress.empty() ? "" : ", having tried " + progress)));
  if (search.code()) {
    llvm::append_range(failure.diagnostics,
                       explain::describeClosest(tools, *search.code(), group.cases));
    return llvm::append_range(failure.diagnostics, explain::describeUntried(tools.code, doubted));
  }
  for (size_t i = 0; i < std::min(group.active.size(), maxExamplesShown); ++i)
    failure.diagnostics.push_back(exampleNote(*group.active[i], "unsolved"));
}

} // namespace yf::fill
