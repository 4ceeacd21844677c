#include "audit/ArithmeticParts.h"

#include "code/Evaluate.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

/// Code that only asks whether a number is 0 takes any other for 1, and a switch on an enum takes
/// any number beyond it for its default.
TermPtr neighbourOf(const Term &constant) {
  const long double number = numberOf(constant.value.word, constant.type);
  const std::vector<Enumerator> &names = constant.type->enumerators;
  const auto own = llvm::find_if(names, [&](auto &each) { return each.value == number; });
  if (own != names.end() && names.size() > 1)
    return makeNumber(constant.type, (own == names.begin() ? own + 1 : own - 1)->value);
  return makeNumber(constant.type, number == 1 ? 0 : number + 1);
}

void addChanges(const TermPtr &term, std::vector<ArithmeticChange> &changes) {
  if (term->kind == Term::Kind::Constant && term->type->isNumber())
    changes.push_back({term, neighbourOf(*term)});
  const bool mayGo = term->kind == Term::Kind::Operation && term->op != Op::Convert &&
                     term->op != Op::Cast && !isComparison(term->op);
  for (size_t i = 0; i < term->operands.size(); ++i) {
    const TermPtr &operand = term->operands[i];
    if (mayGo && operand->type == term->type &&
        stripConversions(*operand).kind != Term::Kind::Constant)
      changes.push_back({term, operand, true});
    const size_t first = changes.size();
    addChanges(operand, changes);
    for (size_t inner = first; inner < changes.size(); ++inner) {
      Term other = *term;
      other.operands[i] = changes[inner].whole;
      changes[inner].whole = std::make_shared<const Term>(std::move(other));
    }
  }
}

} // namespace

std::vector<ArithmeticChange> varyArithmetic(const TermPtr &answer) {
  std::vector<ArithmeticChange> changes;
  const std::set<unsigned> inputs = inputsOf(*answer);
  if (!inputs.empty() && answer->type->isNumber())
    changes.push_back({answer, makeNumber(answer->type, 0)});
  addChanges(answer, changes);
  for (ArithmeticChange &change : changes)
    change.isShorter = change.isShorter && inputsOf(*change.whole) == inputs;
  return changes;
}

Terms rivalsOfNumber(const TermPtr &number, unsigned hole, const judge::Cases &cases) {
  if (const Term &bare = stripConversions(*number); bare.kind == Term::Kind::Constant) {
    const long double value = numberOf(bare.value.word, bare.type);
    return bare.type == boolType()
               ? Terms()
               : Terms{makeNumber(number->type, value + 1), makeNumber(number->type, value - 1)};
  }
  size_t choices = 0;
  forEachPart(*number, [&](const Term &part) {
    choices += part.is(computesNumber) || part.kind == Term::Kind::Constant;
  });
  // Countless formulas give one number, and no change to a part of one shows that.
  std::set<std::optional<Word>> values;
  for (const judge::Case *subject : cases)
    for (const run::RecordedCall &call : subject->passedCalls)
      if (call.hole == hole && values.size() < 2)
        values.insert(evaluateNumber(*number, call.words().data()));
  if (choices < 2 || values.size() != 1 || !*values.begin())
    return {};
  return {makeNumber(number->type, numberOf(**values.begin(), number->type))};
}

} // namespace yf::audit
