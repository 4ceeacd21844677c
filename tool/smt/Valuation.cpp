#include "smt/Valuation.h"

#include "code/Evaluate.h"

namespace yf::smt {

std::optional<Word> Valuation::of(const Term &term) {
  if (auto found = known.find(&term); found != known.end())
    return found->second;
  const std::optional<Word> value = compute(term);
  known.emplace(&term, value);
  return value;
}

std::optional<bool> Valuation::truthOf(const Term &term) {
  const std::optional<Word> value = of(term);
  if (!value)
    return std::nullopt;
  return numberOf(*value, term.type) != 0;
}

std::optional<Word> Valuation::compute(const Term &term) {
  if (!term.type->isNumber())
    return std::nullopt;
  if (term.kind == Term::Kind::Constant)
    return term.value.word;
  if (term.kind == Term::Kind::Input && term.index < inputs.size())
    return inputs[term.index]->value.word;
  if (term.kind == Term::Kind::Unknown)
    return call(term);
  const bool isOperation = term.kind == Term::Kind::Operation;
  if (!isOperation && term.kind != Term::Kind::Math)
    return std::nullopt;
  if (isOperation && (term.op == Op::And || term.op == Op::Or || term.op == Op::Choose))
    return branch(term);
  Term ground = term;
  for (TermPtr &operand : ground.operands) {
    const std::optional<Word> value = of(*operand);
    if (!value)
      return std::nullopt;
    operand = makeConstant(operand->type, Value{*value});
  }
  return evaluateNumber(ground, nullptr);
}

std::optional<Word> Valuation::call(const Term &term) {
  if (term.index >= unknowns.size())
    return std::nullopt;
  std::vector<Word> arguments;
  for (const TermPtr &operand : term.operands) {
    const std::optional<Word> value = operand->type->isNumber() ? of(*operand) : Word(0);
    if (!value)
      return std::nullopt;
    arguments.push_back(*value);
  }
  const Term &body = *unknowns[term.index];
  const std::optional<Word> result = evaluateNumber(body, arguments.data());
  return result ? convert(*result, body.type, term.type) : std::nullopt;
}

std::optional<Word> Valuation::branch(const Term &term) {
  const std::optional<bool> first = truthOf(*term.operands[0]);
  if (!first)
    return std::nullopt;
  if (term.op == Op::Choose) {
    const Term &taken = *term.operands[*first ? 1 : 2];
    const std::optional<Word> value = of(taken);
    return value ? convert(*value, taken.type, term.type) : std::nullopt;
  }
  const std::optional<bool> result =
      *first == (term.op == Op::Or) ? first : truthOf(*term.operands[1]);
  return result ? std::optional<Word>(*result) : std::nullopt;
}

} // namespace yf::smt
