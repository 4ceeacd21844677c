#include "inputs/TestProgram.h"

#include <llvm/ADT/STLExtras.h>

#include <csignal>

namespace yf::inputs {
namespace {

/// A constant of the type that is made of this number, if the type is made of numbers.
TermPtr constantOf(const Type *type, int number) {
  if (type->kind == Type::Kind::Enum && !type->enumerators.empty())
    return makeNumber(type, type->enumerators[size_t(number) % type->enumerators.size()].value);
  if (type->isNumber())
    return makeNumber(type, type == boolType() ? number != 0 : number);
  Terms fields;
  for (const Field &field : type->fields)
    fields.push_back(constantOf(field.type, number));
  const bool isWhole = type->kind == Type::Kind::Struct && llvm::count(fields, nullptr) == 0;
  return isWhole ? makeAggregate(type, std::move(fields)) : nullptr;
}

/// The variant with each of a few constants in the hole; none for a hole that is not numeric.
std::vector<Completion> perturb(const Sketch &sketch, const Completion &variant, unsigned hole) {
  std::vector<Completion> variants;
  const Type *type = sketch.holes[hole].result;
  for (const int number : {0, 1, 38})
    if (TermPtr constant = constantOf(type, number);
        constant && (number < 2 || type != boolType())) {
      variants.push_back(variant);
      variants.back().resize(sketch.holes.size());
      variants.back()[hole] = std::move(constant);
    }
  return variants;
}

bool dividesByZero(const Term &term, const run::RecordedCall &call) {
  return anyPart(term, [&](const Term &part) {
    return (part.is(Op::Divide) || part.is(Op::Remainder)) &&
           valueAt(*part.operands[1], call) == Word(0);
  });
}

std::string ordersOf(const Term &condition, const std::vector<Word> &inputs) {
  std::string orders;
  forEachPart(condition, [&](const Term &part) {
    if (!part.is(isComparison))
      return;
    const auto side = [&](const TermPtr &operand) {
      return numberOf(evaluateNumber(*operand, inputs.data()).value_or(0), operand->type);
    };
    const long double left = side(part.operands[0]), right = side(part.operands[1]);
    orders += left < right ? '<' : left == right ? '=' : '>';
  });
  return orders;
}

class ExpressionWatch : public run::Responder {
public:
  ExpressionWatch(const TestProgram &subject, const Completion &terms)
      : subject(subject), terms(terms) {}

  std::optional<Value> answer(run::HoleCall &call) override {
    const Hole &hole = subject.sketch.holes[call.hole];
    if (call.hole >= terms.size() || !terms[call.hole])
      return run::placeholderAnswer(hole, call);
    const Term &term = *terms[call.hole];
    const run::RecordedCall record = run::recordCall(hole, call);
    std::optional<Value> result = evaluate(term, call);
    hasOverflowed |= !result && isComputable(term, record) && !dividesByZero(term, record);
    return result;
  }

  bool restart() override {
    hasOverflowed = false;
    return true;
  }

  bool watchesExpressions() const override { return true; }

  std::optional<Word> override(unsigned known, const std::vector<Word> &inputs) override {
    const run::WatchedExpression &watched = subject.program.watchedExpressions()[known];
    const std::optional<Word> value = evaluateNumber(*watched.term, inputs.data());
    hasOverflowed |= !value;
    if (value && watched.isBranch)
      branches.insert({known, *value != 0, ordersOf(*watched.term, inputs)});
    return std::nullopt;
  }

  bool hasOverflowed = false;
  std::set<BranchOutcome> branches;

private:
  const TestProgram &subject;
  const Completion &terms;
};

} // namespace

run::Trial TestProgram::run(const Completion &variant, const Stimulus &input,
                            const run::RunOptions &options) const {
  Completion terms = variant;
  terms.resize(sketch.holes.size());
  return run::runTrial(program, sketch, terms, input, options);
}

run::Trial TestProgram::runBriefly(const Completion &variant, const Stimulus &input) const {
  run::RunOptions options{run::RunOptions::Purpose::Search};
  options.expectedBytes = 0;
  return run(variant, input, options);
}

std::vector<int> TestProgram::rulesOf(const std::vector<unsigned> &holes) const {
  std::set<int> rules;
  for (const unsigned hole : holes)
    for (const unsigned use : sketch.holes[hole].uses)
      rules.insert(sketch.grammar.actions[sketch.grammar.holes[use].action].rule);
  return {rules.begin(), rules.end()};
}

bool TestProgram::shows(unsigned hole, const Completion &variant, const Stimulus &input,
                        const run::Trial &trial) const {
  const std::vector<Completion> others = perturb(sketch, variant, hole);
  return others.empty() || llvm::any_of(others, [&](const Completion &other) {
           const run::Trial changed = run(other, input);
           return isSound(changed) && (changed.process.output != trial.process.output ||
                                       changed.process.status != trial.process.status);
         });
}

bool TestProgram::canReject(const Completion &variant, const Stimulus &input,
                            const run::Trial &trial) const {
  for (const unsigned hole : holesCalled(trial))
    for (const Completion &other : perturb(sketch, variant, hole))
      if (const run::Trial changed = run(other, input);
          isSound(changed) && changed.process.status != 0)
        return true;
  return false;
}

bool TestProgram::overflows(const Completion &variant, const Stimulus &input) const {
  ExpressionWatch watch(*this, variant);
  program.run(input, watch, {run::RunOptions::Purpose::Explore});
  return watch.hasOverflowed;
}

std::set<BranchOutcome> TestProgram::branchesTaken(const Stimulus &input) const {
  const Completion present;
  ExpressionWatch watch(*this, present);
  program.run(input, watch, {run::RunOptions::Purpose::Search});
  return watch.branches;
}

std::set<unsigned> holesCalled(const run::Trial &trial) {
  std::set<unsigned> holes;
  for (const run::RecordedCall &call : trial.calls)
    holes.insert(call.hole);
  if (trial.undefinedIn)
    holes.insert(*trial.undefinedIn);
  return holes;
}

bool isComputable(const Term &term, const run::RecordedCall &call) {
  return !hasEffects(term) && !anyPart(term, [&](const Term &part) {
    return part.isInput() ? !call.numbers[part.index]
                          : !part.type->isNumber() && part.kind != Term::Kind::Aggregate;
  });
}

std::optional<Word> valueAt(const Term &term, const run::RecordedCall &call) {
  return evaluateNumber(term, call.words().data());
}

bool trapsOverflow(const run::Trial &trial) {
  const int signal = trial.process.status & 127;
  return trial.undefinedIn || (trial.process.crashed() && (signal == SIGILL || signal == SIGTRAP));
}

bool isSound(const run::Trial &trial) { return !trial.undefinedIn && !trial.process.crashed(); }

} // namespace yf::inputs
