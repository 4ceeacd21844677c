#include "code/Evaluate.h"

#include "code/Arithmetic.h"

namespace yf {
namespace {

/// As evaluateOperation, in a form that the compiler can inline.
template <class Operand> bool compute(const Term &term, const Operand &operand, Word &result) {
  Word left = 0;
  Word right = 0;
  if (!operand(*term.operands[0], left))
    return false;
  if (term.kind == Term::Kind::Math) {
    if (term.math->binary && !operand(*term.operands[1], right))
      return false;
    result = fromReal(term.math->binary ? term.math->binary(asReal(left), asReal(right))
                                        : term.math->unary(asReal(left)));
    return true;
  }
  const Type &type = *term.operands[0]->type;
  switch (term.op) {
  case Op::Convert:
  case Op::Cast: {
    std::optional<Word> converted = convert(left, &type, term.type);
    result = converted.value_or(0);
    return converted.has_value();
  }
  case Op::Negate:
    result = fromReal(-asReal(left));
    return type.isReal() || applyBinary(Op::Subtract, type, 0, left, result);
  case Op::Complement:
    result = wrap(~left, type);
    return true;
  case Op::Not:
    result = !left;
    return true;
  case Op::And:
  case Op::Or:
    result = left;
    return (left != 0) == (term.op == Op::Or) || operand(*term.operands[1], result);
  case Op::Choose:
    return operand(*term.operands[left ? 1 : 2], result);
  default:
    return operand(*term.operands[1], right) && applyBinary(term.op, type, left, right, result);
  }
}

struct NumberEvaluator {
  const Word *inputs;

  bool operator()(const Term &term, Word &result) const {
    switch (term.kind) {
    case Term::Kind::Constant:
      result = term.value.word;
      return true;
    case Term::Kind::Input:
      result = inputs[term.index];
      return true;
    case Term::Kind::Operation:
    case Term::Kind::Math:
      return compute(term, *this, result);
    default:
      return false;
    }
  }
};

std::optional<Value> evaluateCompiled(const Term &term, Machine &machine) {
  std::vector<Value> numbers;
  for (const TermPtr &operand : term.operands) {
    std::optional<Value> number = evaluate(*operand, machine);
    if (!number)
      return std::nullopt;
    numbers.push_back(std::move(*number));
  }
  return machine.run(term, numbers) ? std::optional(Value{}) : std::nullopt;
}

std::optional<Value> evaluateAggregate(const Term &term, Machine &machine) {
  Value whole{0, std::string(term.type->size, '\0')};
  for (size_t i = 0; i < term.operands.size(); ++i) {
    std::optional<Value> field = evaluate(*term.operands[i], machine);
    if (!field)
      return std::nullopt;
    writeField(whole.bytes, term.type->fields[i], *field);
  }
  return whole;
}

} // namespace

std::optional<Word> evaluateNumber(const Term &term, const Word *inputs) {
  Word result = 0;
  return NumberEvaluator{inputs}(term, result) ? std::optional(result) : std::nullopt;
}

std::optional<Word>
evaluateOperation(const Term &term, llvm::function_ref<std::optional<Word>(const Term &)> operand) {
  auto read = [&](const Term &part, Word &word) {
    const std::optional<Word> value = operand(part);
    word = value.value_or(0);
    return value.has_value();
  };
  Word result = 0;
  return compute(term, read, result) ? std::optional(result) : std::nullopt;
}

std::optional<Value> evaluate(const Term &term, Machine &machine) {
  switch (term.kind) {
  case Term::Kind::Constant:
    return term.value;
  case Term::Kind::Input:
    return machine.input(term.index);
  case Term::Kind::Operation:
  case Term::Kind::Math: {
    const std::optional<Word> result = evaluateOperation(term, [&](const Term &part) {
      const std::optional<Value> value = evaluate(part, machine);
      return value ? std::optional(value->word) : std::nullopt;
    });
    return result ? std::optional(Value{*result}) : std::nullopt;
  }
  case Term::Kind::Compiled:
    return evaluateCompiled(term, machine);
  case Term::Kind::Aggregate:
    return evaluateAggregate(term, machine);
  case Term::Kind::Assign: {
    std::optional<Value> value = evaluate(*term.operands[1], machine);
    return value && machine.assign(term.operands[0]->index, *value) ? value : std::nullopt;
  }
  case Term::Kind::Sequence:
    for (const TermPtr &statement : term.operands)
      if (!evaluate(*statement, machine))
        return std::nullopt;
    return Value{};
  default:
    return std::nullopt;
  }
}

} // namespace yf
