#include "judge/Judge.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::judge {

uint64_t hashOf(const TermPtr &term) {
  if (!term)
    return 0;
  uint64_t hash = mixHash(uint64_t(term->kind) << 8 | uint64_t(term->op), term->index);
  hash = mixHash(mixHash(hash, term->value.word),
                 term->tree ? term->tree->hash : uintptr_t(term->math));
  for (const TermPtr &operand : term->operands)
    hash = mixHash(mixHash(hash, hashOf(operand)), uintptr_t(operand->type));
  return hash;
}

namespace {

/// Whether the run gives up on an input that the parser has been seen to read further.
bool stopsShort(const Case &subject, const run::Trial &trial) {
  const std::vector<int> &whole = subject.traced.reductions, &own = trial.reductions;
  return !subject.example.expectsError && !subject.example.input.isTest &&
         subject.traced.process.end != ProcessResult::End::TimedOut && own.size() < whole.size() &&
         std::equal(own.begin(), own.end(), whole.begin());
}

Outcome::Stop stopOf(const Grammar &grammar, const Case &subject, const run::Trial &trial) {
  const llvm::ArrayRef<int> whole = subject.traced.reductions, own = trial.reductions;
  if (subject.example.expectsError || subject.example.input.isTest ||
      subject.traced.process.crashed() || whole.take_front(own.size()) != own)
    return Outcome::Stop::None;
  if (subject.traced.hadSyntaxError && !trial.hadSyntaxError)
    return Outcome::Stop::BeforeSyntaxError;
  const auto startsPhrase = [&](int rule) {
    const std::vector<int> &rhs = grammar.rules[rule].rhs;
    return !rhs.empty() &&
           llvm::all_of(rhs, [&](int each) { return grammar.symbols[each].isTerminal; });
  };
  return llvm::any_of(whole.drop_front(own.size()), startsPhrase) ? Outcome::Stop::BeforeMoreInput
         : own.size() < whole.size()                              ? Outcome::Stop::BeforeLastActions
                                                                  : Outcome::Stop::None;
}

} // namespace

Judge::Judge(SearchContext &context)
    : context(context), holeOfRule(context.sketch.grammar.rules.size()) {
  for (unsigned hole = 0; hole < context.sketch.holes.size(); ++hole)
    if (const std::optional<int> rule = context.sketch.holes[hole].rule)
      holeOfRule[*rule] = hole;
}

uint64_t Judge::keyOf(const Case &subject, const Completion &terms) const {
  uint64_t key = mixHash(0, uintptr_t(&subject));
  for (const unsigned hole : subject.holes)
    if (const TreePtr tree = run::treeOf(terms[hole]);
        tree && stripConversions(*terms[hole]).operands.empty()) {
      key = mixHash(mixHash(key, hole), run::hashOfMeaning(*tree));
    } else if (terms[hole]) {
      key = mixHash(mixHash(key, hole), hashOf(terms[hole]));
    }
  return key;
}

const Outcome *Judge::find(const Case &subject, const Completion &terms) {
  const std::lock_guard lock(mutex);
  const auto found = known.find(keyOf(subject, terms));
  return found == known.end() ? nullptr : &found->second;
}

run::Trial Judge::run(const Case &subject, const Completion &terms) const {
  return tryOn(context, subject, terms);
}

const Outcome &Judge::remember(Case &subject, const Completion &terms, run::Trial trial) {
  Outcome outcome;
  if (!meets(context, subject.example, trial))
    outcome = {shortfallOf(subject.example, trial.process, trial.reductions.size(),
                           stopsShort(subject, trial))};
  const std::lock_guard lock(mutex);
  for (const run::RecordedCall &call : trial.calls)
    subject.holes.insert(call.hole);
  for (const int rule : trial.reductions)
    if (holeOfRule[rule])
      subject.holes.insert(*holeOfRule[rule]);
  if (outcome.passes()) {
    outcome.calls = std::move(trial.calls);
    outcome.stop = stopOf(context.sketch.grammar, subject, trial);
  }
  return known.try_emplace(keyOf(subject, terms), std::move(outcome)).first->second;
}

const Outcome &Judge::outcome(Case &subject, const Completion &terms) {
  const Outcome *found = find(subject, terms);
  return found ? *found : remember(subject, terms, run(subject, terms));
}

void Judge::noteTrace(Case &subject) {
  remember(subject, Completion(context.sketch.holes.size()), subject.traced);
}

bool Judge::lacksTerm(const Case &subject, const Completion &terms) const {
  return llvm::any_of(subject.holes, [&](unsigned hole) {
    return !terms[hole] && !context.sketch.holes[hole].rule;
  });
}

void Judge::sortMostTellingFirst(Cases &cases) const {
  // Among equally fatal examples, those that are quick to run and to compare come first.
  constexpr size_t bytesPerReduction = 8;
  const auto rank = [&](const Case *subject) {
    const auto found = refutations.find(subject);
    return std::pair(found == refutations.end() ? 0 : -int(found->second),
                     subject->traced.reductions.size() +
                         subject->example.output.size() / bytesPerReduction);
  };
  llvm::stable_sort(cases, [&](const Case *a, const Case *b) { return rank(a) < rank(b); });
}

Judge::Refutation Judge::refute(Cases cases, const Completion &terms, size_t maxRuns) {
  sortMostTellingFirst(cases);
  const auto refutes = [&](Case *subject) {
    const Outcome *found = find(*subject, terms);
    return found && !found->passes() && !lacksTerm(*subject, terms);
  };
  Cases open;
  llvm::copy_if(cases, std::back_inserter(open),
                [&](Case *subject) { return !find(*subject, terms); });
  // Growing batches fail fast, yet which runs happen does not depend on the number of threads.
  constexpr size_t firstBatch = 2, maxBatch = 16;
  for (size_t done = 0, size = firstBatch;; done += size, size = std::min(2 * size, maxBatch)) {
    if (const auto fatal = llvm::find_if(cases, refutes); fatal != cases.end()) {
      ++refutations[*fatal];
      return {*fatal};
    }
    if (done >= std::min(open.size(), maxRuns))
      return {nullptr, done >= open.size()};
    context.job.forEach(std::min(size, open.size() - done),
                        [&](size_t i) { outcome(*open[done + i], terms); });
  }
}

void Judge::accept(const Cases &cases, const Completion &terms) {
  for (Case *subject : cases)
    if (const Outcome *found = find(*subject, terms); found && found->passes()) {
      subject->passedWith = subject->termsIn(terms);
      subject->passedCalls = found->calls;
    }
}

} // namespace yf::judge
