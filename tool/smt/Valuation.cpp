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

std::optional<Word> Valuation::compute(const Term &term) {
  if (!term.type->isNumber())
    return std::nullopt;
  if (term.isConstant())
    return term.value.word;
  if (term.isInput() && term.index < inputs.size())
    return inputs[term.index]->value.word;
  if (term.kind == Term::Kind::Operation || term.kind == Term::Kind::Math)
    return evaluateOperation(term, [&](const Term &operand) { return of(operand); });
  if (term.kind != Term::Kind::Unknown || term.index >= unknowns.size())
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

} // namespace yf::smt
