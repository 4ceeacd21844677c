#include "numbers/SolverSchemas.h"

namespace yf::numbers {
namespace {

/// Beyond this many inputs, only plain sums are within the solver's reach.
constexpr size_t mostInputs = 3;
constexpr int perCent = 100;

/// Puts together one schema after another.
class SchemaMaker {
public:
  explicit SchemaMaker(const Slot &slot) : result(slot.type()) {
    std::tie(type, inputs) = slot.inputsInOneType(
        [](const Type &each) { return each.kind == Type::Kind::Integer || each.isReal(); });
  }

  TermPtr constant() {
    next.constants.push_back(type);
    return makeBlank(type, unsigned(next.constants.size() - 1));
  }

  TermPtr apply(Op op, const TermPtr &left) {
    TermPtr right = constant();
    if (op == Op::Divide || op == Op::Remainder)
      next.conditions.push_back(makeOperation(Op::Greater, {right, makeNumber(type, 0)}));
    return makeOperation(op, {left, right});
  }

  TermPtr sum(bool hasOffset) {
    TermPtr total;
    for (const TermPtr &input : inputs)
      total = makeChain(Op::Add, total, apply(Op::Multiply, input));
    return hasOffset || !total ? makeChain(Op::Add, total, constant()) : total;
  }

  TermPtr percentage() {
    TermPtr hundredfold = sum(true);
    return makeOperation(Op::Divide, {hundredfold, makeNumber(type, perCent)});
  }

  /// Some bits of the input, moved either way.
  TermPtr field(const TermPtr &input) {
    TermPtr down = apply(Op::ShiftRight, input);
    TermPtr up = apply(Op::ShiftLeft, apply(Op::BitAnd, down));
    auto stays = [&](const TermPtr &shift) {
      return makeOperation(Op::Equal, {shift->operands[1], makeNumber(type, 0)});
    };
    next.conditions.push_back(makeOperation(Op::Or, {stays(down), stays(up)}));
    return up;
  }

  TermPtr fields(Op op, const Terms &sources) {
    TermPtr all;
    for (const TermPtr &source : sources)
      all = makeChain(op, all, field(source));
    return all;
  }

  TermPtr threshold(const TermPtr &input, bool isRateAbove, bool isRateBelow) {
    TermPtr test = apply(Op::Greater, input);
    TermPtr above = isRateAbove ? percentage() : sum(true);
    return makeOperation(Op::Choose, {test, above, isRateBelow ? percentage() : sum(true)});
  }

  SolverSchema finish(const TermPtr &pattern, bool isNarrow = true) {
    next.pattern = makeConversion(result, pattern);
    next.isNarrow = isNarrow;
    return std::exchange(next, {});
  }

  const Type *type;
  Terms inputs;

private:
  const Type *result;
  SolverSchema next;
};

/// Whether a DSL holds every weighted sum.
bool holdsSums(const Space &space) {
  const Nonterminal &start = space.nonterminals[space.start];
  auto isClosedUnder = [&](Op op) {
    return llvm::any_of(start.productions, [&](const Production &production) {
      const Term &pattern = stripConversions(*production.pattern);
      return production.operands == std::vector<unsigned>(2, space.start) &&
             pattern.kind == Term::Kind::Operation && pattern.op == op &&
             pattern.operands[0]->operands.empty() && pattern.operands[1]->operands.empty();
    });
  };
  return start.allowsAnyConstant && isClosedUnder(Op::Add) && isClosedUnder(Op::Multiply);
}

void addIntegerSchemas(SchemaMaker &make, bool withQuotients, std::vector<SolverSchema> &schemas) {
  Terms sources = make.inputs;
  if (sources.size() == 1)
    sources.push_back(sources[0]);
  for (Op op : {Op::BitOr, Op::BitXor, Op::Add})
    schemas.push_back(make.finish(make.fields(op, sources)));
  for (const TermPtr &input : make.inputs)
    for (auto [above, below] : {std::pair(true, false), {false, true}, {true, true}})
      schemas.push_back(make.finish(make.threshold(input, above, below)));
  schemas.push_back(make.finish(make.apply(Op::BitAnd, make.sum(true)), false));
  if (!withQuotients)
    return;
  schemas.push_back(make.finish(make.percentage()));
  for (const TermPtr &input : make.inputs) {
    schemas.push_back(make.finish(make.apply(Op::Divide, input)));
    schemas.push_back(make.finish(make.apply(Op::Remainder, make.apply(Op::Divide, input))));
  }
}

/// Those of prices and rates, then of finer factors, and for a lone constant any.
std::vector<SolverSchema> withDecimals(const std::vector<SolverSchema> &schemas) {
  std::vector<SolverSchema> rounded;
  for (const SolverSchema &schema : schemas)
    if (schema.constants.size() == 1)
      rounded.push_back(schema);
    else
      for (int decimals : {2, 5})
        rounded.emplace_back(schema).decimals = decimals;
  return rounded;
}

} // namespace

std::optional<SolverSchema> sumSchema(const Slot &slot, bool hasOffset) {
  if (!slot.domain().empty() || (slot.hole.dsl && !holdsSums(slot.bank->space)))
    return std::nullopt;
  SchemaMaker make(slot);
  return make.finish(make.sum(hasOffset), make.type->isSigned);
}

std::vector<SolverSchema> solverSchemas(const Slot &slot, bool withQuotients) {
  std::vector<SolverSchema> schemas;
  SchemaMaker make(slot);
  for (bool hasOffset : {false, true})
    if (std::optional<SolverSchema> sum = sumSchema(slot, hasOffset);
        sum && (hasOffset || !make.inputs.empty()))
      schemas.push_back(std::move(*sum));
  if (schemas.empty() || slot.hole.dsl || make.inputs.empty() || make.inputs.size() > mostInputs)
    return schemas;
  for (const TermPtr &input : make.inputs)
    schemas.push_back(make.finish(make.threshold(input, false, false)));
  if (make.type->isIntegral())
    addIntegerSchemas(make, withQuotients, schemas);
  return make.type->isReal() ? withDecimals(schemas) : schemas;
}

} // namespace yf::numbers
