#include "numbers/Cost.h"

#include "numbers/Constants.h"
#include "numbers/Operators.h"

#include <algorithm>

namespace yf::numbers {

unsigned operatorCost(Op op) {
  if (op == Op::Convert)
    return 0;
  return op == Op::Complement || (computesNumber(op) && !isFourFunction(op)) ? 2 : 1;
}

unsigned mathCost(const MathFunction *function) {
  // mathFunctions() lists the everyday ones first.
  constexpr ptrdiff_t everyday = 7;
  return function - mathFunctions().data() < everyday ? 2 : 4;
}

unsigned estimateCost(const Term &term) {
  unsigned cost = 0;
  forEachPart(term, [&](const Term &part) {
    if (part.kind == Term::Kind::Constant && part.type->isNumber() && part.name.empty())
      cost += constantCost(numberOf(part.value.word, part.type));
    else if (part.kind == Term::Kind::Operation)
      cost += operatorCost(part.op);
    else if (part.kind != Term::Kind::Aggregate && part.kind != Term::Kind::Sequence)
      cost += part.kind == Term::Kind::Input ? 1 : part.math ? mathCost(part.math) : 2;
  });
  return cost;
}

unsigned costOf(const Completion &terms, const judge::HoleSet &holes) {
  unsigned cost = 0;
  for (unsigned hole : holes)
    cost += estimateCost(*terms[hole]);
  return cost;
}

bool isModest(const Term &term) {
  constexpr unsigned modest = 4;
  if (term.kind != Term::Kind::Aggregate)
    return estimateCost(term) <= modest;
  return std::all_of(term.operands.begin(), term.operands.end(),
                     [](const TermPtr &field) { return isModest(*field); });
}

} // namespace yf::numbers
