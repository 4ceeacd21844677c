#include "audit/ArithmeticParts.h"

#include "numbers/Cost.h"
#include "search/OpenNumbers.h"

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

Terms varyNumbers(search::SearchTools &tools, unsigned hole, const Completion &terms,
                  const judge::Cases &cases) {
  const Terms &numbers = stripConversions(*terms[hole]).operands;
  Completion open = terms;
  open[hole] = tools.code.termOf(hole, run::treeOf(terms[hole]));
  const auto isFormula = [](const TermPtr &number) {
    return !stripConversions(*number).isConstant() && !numbers::isModest(*number);
  };
  Terms varied;
  // No change to a part of a formula shows that countless others meet a few examples.
  for (const unsigned stage : {0, 1})
    if (varied.empty() && llvm::any_of(numbers, isFormula))
      varied = search::solveNumbers(tools, hole, open, cases, stage);
  for (size_t i = 0; i < numbers.size(); ++i)
    if (const Term &number = stripConversions(*numbers[i]);
        number.kind == Term::Kind::Constant && number.type != boolType())
      for (const int step : {1, -1}) {
        Terms others = numbers;
        others[i] = makeNumber(numbers[i]->type, numberOf(number.value.word, number.type) + step);
        varied.push_back(substitute(open[hole], Term::Kind::Blank, others));
      }
  return varied;
}

} // namespace yf::audit
