#include "numbers/Constraints.h"

#include <unordered_map>

namespace yf::numbers {
namespace {

class CallRewriter {
public:
  explicit CallRewriter(const CallReplacer &replace) : replace(replace) {}

  TermPtr rewrite(const TermPtr &term) {
    if (term->operands.empty() && term->kind != Term::Kind::Unknown)
      return term;
    if (auto found = done.find(term); found != done.end())
      return found->second;
    Terms operands;
    for (const TermPtr &operand : term->operands)
      operands.push_back(rewrite(operand));
    return done[term] = rebuild(*term, operands);
  }

private:
  TermPtr rebuild(const Term &term, const Terms &operands) {
    if (term.kind == Term::Kind::Unknown) {
      // A replacement need not read each argument. One that it cannot have is a blank.
      Terms arguments = operands;
      for (size_t i = 0; i < arguments.size(); ++i)
        arguments[i] = operands[i] ? operands[i] : makeBlank(term.operands[i]->type, 0);
      TermPtr replacement = replace(term.index, arguments);
      return replacement ? fold(makeConversion(term.type, replacement)) : nullptr;
    }
    return llvm::is_contained(operands, nullptr) ? nullptr : fold(withOperands(term, operands));
  }

  TermPtr fold(const TermPtr &term) {
    if (term->operands.empty() || folded.count(term))
      return term->kind == Term::Kind::Blank ? nullptr : term;
    Terms operands;
    for (const TermPtr &operand : term->operands)
      if (!operands.emplace_back(fold(operand)))
        return nullptr;
    TermPtr whole = operands == term->operands ? term : withOperands(*term, operands);
    if (whole->kind != Term::Kind::Unknown && llvm::all_of(operands, [](const TermPtr &operand) {
          return operand->kind == Term::Kind::Constant;
        }))
      if (std::optional<Word> value = evaluateNumber(*whole, nullptr))
        return std::isfinite(numberOf(*value, whole->type)) ? makeConstant(whole->type, {*value})
                                                            : nullptr;
    return whole->kind == Term::Kind::Math ? nullptr : *folded.insert(whole).first;
  }

  const CallReplacer &replace;
  std::unordered_map<TermPtr, TermPtr> done;
  std::unordered_set<TermPtr> folded;
};

} // namespace

Terms replaceCalls(const Terms &constraints, const CallReplacer &replace) {
  CallRewriter rewriter(replace);
  Terms rewritten;
  for (const TermPtr &constraint : constraints)
    if (TermPtr term = rewriter.rewrite(constraint))
      rewritten.push_back(term);
  return rewritten;
}

TermPtr differsSomewhere(const Unknowns &unknowns, const Terms &terms,
                         const std::vector<run::RecordedCall> &calls) {
  // The solver's reals are exact, and ours are rounded.
  constexpr long double rounding = 1e-6L;
  TermPtr differs = makeNumber(boolType(), 0);
  std::set<std::pair<unsigned, std::vector<Word>>> seen;
  for (const run::RecordedCall &call : calls) {
    auto placed = unknowns.holes.find(call.hole);
    if (placed == unknowns.holes.end() || !seen.emplace(call.hole, call.words()).second)
      continue;
    for (unsigned i = 0; i < placed->second.slotCount; ++i) {
      const unsigned slot = placed->second.firstSlot + i;
      const Type *type = terms[slot]->type;
      const std::optional<Word> result = evaluateNumber(*terms[slot], call.words().data());
      const long double number = result ? numberOf(*result, type) : NAN;
      if (!std::isfinite(number))
        continue;
      const long double slack = type->isReal() ? rounding * (1 + std::fabs(number)) : 0;
      const Point same{call.words(), {number - slack, number + slack}};
      const TermPtr isOther = makeOperation(Op::Not, {meets(unknowns, slot, same)});
      differs = makeOperation(Op::Or, {differs, isOther});
    }
  }
  return differs;
}

} // namespace yf::numbers
