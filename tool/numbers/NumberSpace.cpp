#include "numbers/NumberSpace.h"

#include "prior/Words.h"

#include <map>

namespace yf::numbers {
namespace {

/// Enums are mostly compared and chosen; arithmetic on them fits examples by chance.
constexpr unsigned enumArithmetic = 5;

constexpr size_t fewSymbols = 12;

class NumberSpaceMaker {
public:
  NumberSpaceMaker(const Sketch &sketch, const Hole &hole, const prior::Hints &hints,
                   const std::vector<unsigned> &inputCosts)
      : sketch(sketch), hole(hole), hints(hints) {
    for (unsigned i = 0; i < inputCosts.size(); ++i)
      if (inputCosts[i])
        inputs.emplace_back(makeInput(hole.inputs[i].type, i), inputCosts[i]);
  }

  Space make(const Type *result) {
    wantsEnum = result->kind == Type::Kind::Enum;
    const Type *integer = workingType(result, false);
    const Type *real = workingType(result, true);
    if (!integer && !real)
      integer = intType();
    addTruths();
    if (integer)
      addNumbers(integer);
    if (real)
      addNumbers(real);
    if (integer && real) {
      addConversion(real, integer, 1);
      add(integer, makeCast(integer, makeBlank(real, 0)), 2);
    }
    std::set<const Type *> enums;
    for (const auto &[input, cost] : inputs)
      addEnum(input->type, enums);
    addEnum(result, enums);
    if (result->isIntegral() && result != boolType() && result != integer)
      addConversion(result, integer, result->kind == Type::Kind::Enum ? enumArithmetic : 0);
    if (result->isReal() && result != real)
      addConversion(result, real, 0);
    if (integer && real && result->kind == Type::Kind::Integer)
      addConversion(result, real, 0);
    space.start = nonterminal(result);
    return std::move(space);
  }

private:
  /// The type in which the integers, or the reals, are computed; none if there are none.
  const Type *workingType(const Type *result, bool isReal) const {
    const Type *type = nullptr;
    for (const auto &[input, cost] : inputs)
      if (input->type->isReal() == isReal) {
        const Type *own = input->type->kind == Type::Kind::Enum && input->type->size <= 4
                              ? intType()
                              : input->type;
        type = commonType(type ? type : own, own);
      }
    if (result->isReal() == isReal && result != boolType() && (!type || result->size > type->size))
      type = promote(result);
    return type;
  }

  unsigned nonterminal(const Type *type) {
    for (unsigned i = 0; i < space.nonterminals.size(); ++i)
      if (space.nonterminals[i].type == type)
        return i;
    space.nonterminals.push_back({type->spelling, type, {}, false});
    return unsigned(space.nonterminals.size() - 1);
  }

  /// Each blank of the pattern stands for the nonterminal of its type.
  void add(const Type *type, const TermPtr &pattern, unsigned cost) {
    const unsigned head = nonterminal(type);
    std::vector<unsigned> operands;
    for (const Term *blank : blanksIn(*pattern))
      operands.push_back(nonterminal(blank->type));
    space.nonterminals[head].productions.push_back({makeConversion(type, pattern), operands, cost});
  }

  void addOperator(const Type *result, Op op, const Type *operand) {
    Terms blanks = {makeBlank(operand, 0), makeBlank(operand, 1)};
    blanks.resize(precedenceOf(op) == Precedence::Unary ? 1 : 2);
    add(result, makeOperation(op, blanks),
        hints.isAboutBits && worksOnBits(op) ? 1 : operatorCost(op));
  }

  void addConversion(const Type *to, const Type *from, unsigned cost) {
    add(to, makeBlank(from, 0), cost);
  }

  void addChoices(const Type *type) {
    for (Op op : {Op::Greater, Op::Less})
      add(type, makeExtreme(op, makeBlank(type, 0), makeBlank(type, 1)),
          type->kind == Type::Kind::Enum ? 4 : 2);
    add(type,
        makeOperation(Op::Choose,
                      {makeBlank(boolType(), 0), makeBlank(type, 1), makeBlank(type, 2)}),
        1);
  }

  void addTruths() {
    bool hasTruthInput = false;
    for (const auto &[input, cost] : inputs) {
      hasTruthInput |= input->type == boolType();
      if (input->type->kind != Type::Kind::Enum)
        add(boolType(), input, cost);
    }
    for (int value : {0, 1})
      add(boolType(), makeNumber(boolType(), value), 2);
    for (Op op : {Op::Not, Op::And, Op::Or})
      addOperator(boolType(), op, boolType());
    if (hasTruthInput)
      for (Op op : {Op::Equal, Op::NotEqual})
        addOperator(boolType(), op, boolType());
  }

  void addEnum(const Type *type, std::set<const Type *> &done) {
    if (type->kind != Type::Kind::Enum || !done.insert(type).second)
      return;
    for (const Enumerator &enumerator : type->enumerators) {
      TermPtr constant = makeConstant(type, {Word(enumerator.value)}, enumerator.name);
      bool isLikely = prior::resembles(enumerator.name, hints.words) ||
                      (!hole.inputs.empty() && type->enumerators.size() <= fewSymbols);
      add(type, constant, isLikely ? 1 : 2);
      addPairTests(type, constant);
    }
    for (const auto &[input, cost] : inputs)
      if (input->type == type)
        add(type, input, cost);
    for (Op op : {Op::Equal, Op::NotEqual})
      addOperator(boolType(), op, type);
    addChoices(type);
  }

  void addConstants(const Type *type) {
    const unsigned head = nonterminal(type);
    space.nonterminals[head].allowsAnyConstant = true;
    std::map<long double, unsigned> costs{{0, 2}, {1, 2}, {2, 2}};
    if (type->isSigned || hints.isAboutBits)
      costs[-1] = 3;
    for (int number : commonConstants)
      if (!type->isReal() || number == 10 || number == 100)
        costs[number] = 3;
    for (unsigned number : hints.numbers)
      costs[number] = hole.inputs.empty() ? 1 : 2;
    for (const analysis::NamedConstant &constant : sketch.constants) {
      const Term &term = *constant.term;
      if (!term.type->isNumber() || (term.type->isReal() && !type->isReal()))
        continue;
      if (constant.origin == analysis::NamedConstant::Origin::Requested)
        add(type, constant.term, 2);
      else if (constant.origin == analysis::NamedConstant::Origin::Action && costs.size() < 32)
        costs.emplace(term.number(), 3);
    }
    // A symbol that is all a hole can be comes in the order of the hints. Beside inputs, only a
    // few symbols are worth the growth of the space.
    if (type->isIntegral() && (hole.inputs.empty() || hints.symbols.size() <= fewSymbols))
      for (const TermPtr &symbol : hints.symbols)
        add(type, makeNumber(type, symbol->number()), symbolCost(*symbol));
    for (const auto &[number, cost] : costs)
      add(type, makeNumber(type, number), cost);
  }

  unsigned symbolCost(const Term &symbol) const {
    if (!hole.inputs.empty())
      return 2;
    unsigned cost = hints.suggests(symbol, sketch)               ? 1
                    : prior::resembles(symbol.name, hints.words) ? 2
                                                                 : 3;
    return hints.areSymbolsUsual ? cost : cost + 2;
  }

  void addNumbers(const Type *type) {
    for (const auto &[input, cost] : inputs) {
      bool isQuantity = input->type->kind == Type::Kind::Integer || input->type->isReal();
      if ((type->isReal() || !input->type->isReal()) && !input->type->isScopedEnum)
        add(type, input,
            cost + (isQuantity                                ? 0
                    : input->type == boolType() || !wantsEnum ? 1
                                                              : enumArithmetic - 1));
    }
    addConstants(type);
    for (Op op : {Op::Add, Op::Subtract, Op::Multiply, Op::Divide, Op::Negate})
      addOperator(type, op, type);
    if (type->isIntegral())
      for (Op op : {Op::Remainder, Op::BitAnd, Op::BitOr, Op::BitXor, Op::ShiftLeft, Op::ShiftRight,
                    Op::Complement})
        addOperator(type, op, type);
    addMath(type);
    addIdioms(type);
    for (Op op : {Op::Less, Op::LessEqual, Op::Equal, Op::NotEqual})
      addOperator(boolType(), op, type);
    addConversion(type, boolType(), type->isReal() ? 2 : 1);
    if (type->isIntegral())
      addConversion(boolType(), type, 1);
    addChoices(type);
    if (type->isIntegral() && hints.areSymbolsUsual && hints.symbols.size() <= fewSymbols)
      for (const TermPtr &symbol : hints.symbols)
        addPairTests(type, makeNumber(type, symbol->number()));
  }

  /// "a == K && b == K" and "a == K || b == K", of which typing rules are made.
  void addPairTests(const Type *type, const TermPtr &constant) {
    Terms tests;
    for (const auto &[input, cost] : inputs)
      if (input->type == type)
        tests.push_back(makeOperation(Op::Equal, {input, constant}));
    for (Op op : {Op::And, Op::Or})
      if (tests.size() == 2)
        add(boolType(), makeOperation(op, tests), 3);
  }

  /// Squares, neighbours, clamps, ceilings, rotations, ranges and magnitudes, which are likelier
  /// than their size suggests.
  void addIdioms(const Type *type) {
    const TermPtr a = makeBlank(type, 0), b = makeBlank(type, 1), c = makeBlank(type, 2);
    const TermPtr one = makeNumber(type, 1);
    const auto apply = [](Op op, const auto &...operands) {
      return makeOperation(op, {operands...});
    };
    add(type, apply(Op::Multiply, a, a), 1);
    for (Op op : {Op::Add, Op::Subtract})
      add(type, apply(op, a, one), 2);
    if (type->isReal() && hints.math.empty())
      add(type, apply(Op::Add, apply(Op::Multiply, a, a), apply(Op::Multiply, b, b)), 1);
    const TermPtr capped = apply(Op::Choose, apply(Op::Greater, a, c), c, a);
    add(type, apply(Op::Choose, apply(Op::Less, a, b), b, capped), 3);
    if (type->isIntegral())
      add(type, apply(Op::Divide, apply(Op::Subtract, apply(Op::Add, a, b), one), b), 3);
    if (type->isIntegral() && !type->isSigned) {
      const TermPtr rest = apply(Op::Subtract, makeNumber(type, 8 * type->size), b);
      add(type, apply(Op::BitOr, apply(Op::ShiftLeft, a, b), apply(Op::ShiftRight, a, rest)), 4);
      add(type, apply(Op::BitOr, apply(Op::ShiftRight, a, b), apply(Op::ShiftLeft, a, rest)), 4);
    }
    for (Op lower : {Op::LessEqual, Op::Less})
      for (Op upper : {Op::LessEqual, Op::Less})
        add(boolType(), apply(Op::And, apply(lower, b, a), apply(upper, a, c)), 3);
    const TermPtr isNegative = apply(Op::Less, a, makeNumber(type, 0));
    if (type->isSigned)
      add(type, apply(Op::Choose, isNegative, apply(Op::Negate, a), a), type->isReal() ? 3 : 2);
  }

  void addMath(const Type *type) {
    for (const MathFunction *function : sketch.math) {
      if (type->isIntegral() && function != mathFunctionNamed("pow") && !hints.math.count(function))
        continue;
      Terms blanks = {makeBlank(type, 0), makeBlank(type, 1)};
      blanks.resize(function->binary ? 2 : 1);
      add(type, makeMath(function, blanks),
          (hints.math.count(function) ? 1 : mathCost(function)) + (type->isIntegral() ? 1 : 0));
    }
  }

  const Sketch &sketch;
  const Hole &hole;
  const prior::Hints &hints;
  std::vector<std::pair<TermPtr, unsigned>> inputs; ///< With their costs.
  Space space;
  bool wantsEnum = false;
};

std::set<std::string> fieldsInActions(const Sketch &sketch) {
  std::set<std::string> names;
  analysis::forEachNode(sketch.actions, [&](const analysis::Syntax &node) {
    if (node.kind == analysis::Syntax::Kind::Member)
      names.insert(node.text.substr(node.text.find_first_not_of(".->")));
  });
  return names;
}

} // namespace

TermPtr makeExtreme(Op test, const TermPtr &left, const TermPtr &right) {
  return makeOperation(Op::Choose, {makeOperation(test, {left, right}), left, right});
}

Space makeNumberSpace(const Sketch &sketch, const Hole &hole, const Type *result,
                      const prior::Hints &hints, const std::vector<unsigned> &inputCosts) {
  return NumberSpaceMaker(sketch, hole, hints, inputCosts).make(result);
}

Space coreOf(Space space, const prior::Hints &hints) {
  auto isCore = [&](const Production &production) {
    const Term &top = stripConversions(*production.pattern);
    if (hints.isAboutBits && production.pattern->type->isIntegral())
      return top.isConstant()
                 ? production.cost <= 2 || top.value.word % 8 == 0 ||
                       (top.value.word + 1) % 256 == 0
                 : top.kind != Term::Kind::Operation || worksOnBits(top.op) || isAdditive(top.op);
    if (top.isConstant())
      return production.cost <= 2 && top.value.word != 0;
    if (top.kind == Term::Kind::Math)
      return hints.math.count(top.math) ||
             (top.math == mathFunctionNamed("sqrt") && production.pattern->type->isReal()) ||
             (!hints.math.empty() && !top.math->binary && production.cost <= 2);
    return top.kind != Term::Kind::Operation || isFourFunction(top.op) || top.op == Op::Negate;
  };
  for (Nonterminal &head : space.nonterminals) {
    head.allowsAnyConstant = false;
    llvm::erase_if(head.productions, [&](const Production &production) {
      return head.type == boolType() || !isCore(production);
    });
  }
  return space;
}

std::vector<unsigned> inputCosts(const Sketch &sketch, unsigned hole, const judge::Cases &cases) {
  const std::vector<analysis::HoleInput> &inputs = sketch.holes[hole].inputs;
  std::vector<std::set<Word>> seen(inputs.size());
  for (const judge::Case *subject : cases)
    for (const run::RecordedCall &call : subject->traced.calls)
      for (size_t i = 0; call.hole == hole && i < inputs.size(); ++i)
        if (call.numbers[i] && seen[i].size() < 2)
          seen[i].insert(*call.numbers[i]);
  const bool hasPointees = llvm::any_of(inputs, [](const auto &input) { return input.isIndirect; });
  std::set<std::string> familiar = hasPointees ? fieldsInActions(sketch) : std::set<std::string>();
  std::vector<unsigned> costs(inputs.size());
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (!inputs[i].type->isNumber())
      continue;
    analysis::Parameter::Role role = sketch.holes[hole].parameters[inputs[i].parameter].role;
    costs[i] = role == analysis::Parameter::Role::Result    ? 0
               : role == analysis::Parameter::Role::Ambient ? 2
                                                            : 1;
    // A node has many fields; one that never changes is hardly the one meant.
    if (costs[i] && inputs[i].isIndirect && seen[i].size() < 2)
      costs[i] = familiar.count(inputs[i].field.name) ? 2 : seen[i].count(0) ? 0 : 3;
  }
  return costs;
}

} // namespace yf::numbers
