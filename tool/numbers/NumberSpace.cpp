#include "numbers/NumberSpace.h"

#include "numbers/Constants.h"
#include "numbers/Operators.h"
#include "prior/Words.h"

#include <algorithm>
#include <map>

namespace yf::numbers {
namespace {

/// Enums are mostly compared and chosen; arithmetic on them fits examples by chance.
constexpr unsigned enumArithmetic = 5;

constexpr size_t fewSymbols = 12;

Terms blanksOf(const Type *type, unsigned count) {
  Terms blanks(count);
  for (unsigned i = 0; i < count; ++i)
    blanks[i] = makeBlank(type, i);
  return blanks;
}

class NumberSpaceMaker {
public:
  NumberSpaceMaker(const Sketch &sketch, const Hole &hole, const prior::Hints &hints,
                   const std::vector<unsigned> &inputCosts)
      : sketch(sketch), hole(hole), hints(hints), inputCosts(inputCosts) {}

  Space make(const Type *result) {
    wantsEnum = result->kind == Type::Kind::Enum;
    const Type *integer = workingType(result, false);
    const Type *real = workingType(result, true);
    if (!integer && !real)
      integer = intType();
    truth = nonterminal(boolType());
    addTruths();
    if (integer)
      addNumbers(integer);
    if (real)
      addNumbers(real);
    if (integer && real) {
      addConversion(real, integer, 1);
      add(nonterminal(integer), makeCast(integer, makeBlank(real, 0)), {nonterminal(real)}, 2);
    }
    std::set<const Type *> enums;
    forEachInput([&](const TermPtr &input, unsigned) { addEnum(input->type, enums); });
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
  template <class Visitor> void forEachInput(const Visitor &visitor) const {
    for (unsigned i = 0; i < inputCosts.size(); ++i)
      if (inputCosts[i])
        visitor(makeInput(hole.inputs[i].type, i), inputCosts[i]);
  }

  /// The type in which the integers, or the reals, are computed; none if there are none.
  const Type *workingType(const Type *result, bool isReal) const {
    const Type *type = nullptr;
    forEachInput([&](const TermPtr &input, unsigned) {
      if (input->type->isReal() == isReal) {
        const Type *own = input->type->kind == Type::Kind::Enum && input->type->size <= 4
                              ? intType()
                              : input->type;
        type = commonType(type ? type : own, own);
      }
    });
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

  void add(unsigned to, const TermPtr &pattern, std::vector<unsigned> operands, unsigned cost) {
    Nonterminal &head = space.nonterminals[to];
    head.productions.push_back({makeConversion(head.type, pattern), std::move(operands), cost});
  }

  void addOperator(const Type *result, Op op, const Type *operand) {
    Terms blanks = blanksOf(operand, isSign(op) || op == Op::Not ? 1 : 2);
    add(nonterminal(result), makeOperation(op, blanks),
        std::vector(blanks.size(), nonterminal(operand)),
        hints.isAboutBits && prior::worksOnBits(op) ? 1 : operatorCost(op));
  }

  void addConversion(const Type *to, const Type *from, unsigned cost) {
    add(nonterminal(to), makeBlank(from, 0), {nonterminal(from)}, cost);
  }

  void addChoices(const Type *type) {
    unsigned self = nonterminal(type);
    TermPtr first = makeBlank(type, 0);
    TermPtr second = makeBlank(type, 1);
    for (Op op : {Op::Greater, Op::Less})
      add(self, makeOperation(Op::Choose, {makeOperation(op, {first, second}), first, second}),
          {self, self}, type->kind == Type::Kind::Enum ? 4 : 2);
    add(self, makeOperation(Op::Choose, {makeBlank(boolType(), 0), second, makeBlank(type, 2)}),
        {truth, self, self}, 1);
  }

  void addTruths() {
    bool hasTruthInput = false;
    forEachInput([&](const TermPtr &input, unsigned cost) {
      hasTruthInput |= input->type == boolType();
      if (input->type->kind != Type::Kind::Enum)
        add(truth, input, {}, cost);
    });
    for (int value : {0, 1})
      add(truth, makeNumber(boolType(), value), {}, 2);
    for (Op op : {Op::Not, Op::And, Op::Or})
      addOperator(boolType(), op, boolType());
    if (hasTruthInput)
      for (Op op : {Op::Equal, Op::NotEqual})
        addOperator(boolType(), op, boolType());
  }

  void addEnum(const Type *type, std::set<const Type *> &done) {
    if (type->kind != Type::Kind::Enum || !done.insert(type).second)
      return;
    unsigned self = nonterminal(type);
    for (const Enumerator &enumerator : type->enumerators) {
      TermPtr constant = makeConstant(type, {Word(enumerator.value)}, enumerator.name);
      bool isLikely = prior::resembles(enumerator.name, hints.words) ||
                      (!hole.inputs.empty() && type->enumerators.size() <= fewSymbols);
      add(self, constant, {}, isLikely ? 1 : 2);
      addPairTests(type, constant);
    }
    forEachInput([&](const TermPtr &input, unsigned cost) {
      if (input->type == type)
        add(self, input, {}, cost);
    });
    for (Op op : {Op::Equal, Op::NotEqual})
      addOperator(boolType(), op, type);
    addChoices(type);
  }

  void addConstants(const Type *type) {
    unsigned self = nonterminal(type);
    space.nonterminals[self].allowsAnyConstant = true;
    std::map<long double, unsigned> costs{{0, 2}, {1, 2}, {2, 2}};
    if (type->isSigned || hints.isAboutBits)
      costs[-1] = 3;
    for (int number : type->isReal() ? std::vector{10, 100} : commonConstants())
      costs[number] = 3;
    for (unsigned number : hints.numbers)
      costs[number] = hole.inputs.empty() ? 1 : 2;
    for (const analysis::NamedConstant &constant : sketch.constants) {
      const Term &term = *constant.term;
      if (!term.type->isNumber() || (term.type->isReal() && !type->isReal()))
        continue;
      if (constant.origin == analysis::NamedConstant::Origin::Requested)
        add(self, constant.term, {}, 2);
      else if (constant.origin == analysis::NamedConstant::Origin::Action && costs.size() < 32)
        costs.emplace(numberOf(term.value.word, term.type), 3);
    }
    // A symbol that is all a hole can be comes in the order of the hints. Beside inputs, only a
    // few symbols are worth the growth of the space.

    if (type->isIntegral() && (hole.inputs.empty() || hints.symbols.size() <= fewSymbols))
      for (const TermPtr &symbol : hints.symbols)
        add(self, makeNumber(type, numberOf(symbol->value.word, symbol->type)), {},
            symbolCost(*symbol));
    for (const auto &[number, cost] : costs)
      add(self, makeNumber(type, number), {}, cost);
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
    unsigned self = nonterminal(type);
    forEachInput([&](const TermPtr &input, unsigned cost) {
      bool isQuantity = input->type->kind == Type::Kind::Integer || input->type->isReal();
      if ((type->isReal() || !input->type->isReal()) && !input->type->isScopedEnum)
        add(self, input, {},
            cost + (isQuantity                                ? 0
                    : input->type == boolType() || !wantsEnum ? 1
                                                              : enumArithmetic - 1));
    });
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
        addPairTests(type, makeNumber(type, numberOf(symbol->value.word, symbol->type)));
  }

  /// "a == K && b == K" and "a == K || b == K", of which typing rules are made.
  void addPairTests(const Type *type, const TermPtr &constant) {
    Terms tests;
    forEachInput([&](const TermPtr &input, unsigned) {
      if (input->type == type)
        tests.push_back(makeOperation(Op::Equal, {input, constant}));
    });
    for (Op op : {Op::And, Op::Or})
      if (tests.size() == 2)
        add(truth, makeOperation(op, tests), {}, 3);
  }

  /// Squares, neighbours, clamps, ceilings, rotations, ranges and magnitudes, which are likelier
  /// than their size suggests.
  void addIdioms(const Type *type) {
    unsigned self = nonterminal(type);
    TermPtr value = makeBlank(type, 0);
    add(self, makeOperation(Op::Multiply, {value, value}), {self}, 1);
    for (Op op : {Op::Add, Op::Subtract})
      add(self, makeOperation(op, {value, makeNumber(type, 1)}), {self}, 2);
    TermPtr second = makeBlank(type, 1);
    TermPtr third = makeBlank(type, 2);
    if (type->isReal() && hints.math.empty())
      add(self,
          makeOperation(Op::Add, {makeOperation(Op::Multiply, {value, value}),
                                  makeOperation(Op::Multiply, {second, second})}),
          {self, self}, 1);
    TermPtr capped =
        makeOperation(Op::Choose, {makeOperation(Op::Greater, {value, third}), third, value});
    add(self, makeOperation(Op::Choose, {makeOperation(Op::Less, {value, second}), second, capped}),
        {self, self, self}, 3);
    if (type->isIntegral()) {
      TermPtr padded = makeOperation(
          Op::Subtract, {makeOperation(Op::Add, {value, second}), makeNumber(type, 1)});
      add(self, makeOperation(Op::Divide, {padded, second}), {self, self}, 3);
    }
    if (type->isIntegral() && !type->isSigned) {
      const TermPtr &count = second;
      TermPtr rest = makeOperation(Op::Subtract, {makeNumber(type, 8 * type->size), count});
      for (auto [op, back] :
           {std::pair(Op::ShiftLeft, Op::ShiftRight), std::pair(Op::ShiftRight, Op::ShiftLeft)})
        add(self,
            makeOperation(Op::BitOr,
                          {makeOperation(op, {value, count}), makeOperation(back, {value, rest})}),
            {self, self}, 4);
    }
    for (Op lower : {Op::LessEqual, Op::Less})
      for (Op upper : {Op::LessEqual, Op::Less})
        add(truth,
            makeOperation(Op::And, {makeOperation(lower, {second, value}),
                                    makeOperation(upper, {value, third})}),
            {self, self, self}, 3);
    TermPtr isNegative = makeOperation(Op::Less, {value, makeNumber(type, 0)});
    if (type->isSigned)
      add(self, makeOperation(Op::Choose, {isNegative, makeOperation(Op::Negate, {value}), value}),
          {self}, type->isReal() ? 3 : 2);
  }

  void addMath(const Type *type) {
    unsigned self = nonterminal(type);
    for (const MathFunction *function : sketch.math) {
      if (type->isIntegral() && function != mathFunctionNamed("pow") && !hints.math.count(function))
        continue;
      Terms blanks = blanksOf(type, function->binary ? 2 : 1);
      add(self, makeMath(function, blanks), std::vector(blanks.size(), self),
          (hints.math.count(function) ? 1 : mathCost(function)) + (type->isIntegral() ? 1 : 0));
    }
  }

  const Sketch &sketch;
  const Hole &hole;
  const prior::Hints &hints;
  const std::vector<unsigned> &inputCosts;
  Space space;
  unsigned truth = 0;
  bool wantsEnum = false;
};

} // namespace

Space makeNumberSpace(const Sketch &sketch, const Hole &hole, const Type *result,
                      const prior::Hints &hints, const std::vector<unsigned> &inputCosts) {
  return NumberSpaceMaker(sketch, hole, hints, inputCosts).make(result);
}

Space coreOf(Space space, const prior::Hints &hints) {
  auto isCore = [&](const Production &production) {
    const Term &top = stripConversions(*production.pattern);
    if (hints.isAboutBits && production.pattern->type->isIntegral())
      return top.kind == Term::Kind::Constant
                 ? production.cost <= 2 || top.value.word % 8 == 0 ||
                       (top.value.word + 1) % 256 == 0
                 : top.kind != Term::Kind::Operation || prior::worksOnBits(top.op) ||
                       top.op == Op::Add || top.op == Op::Subtract;
    if (top.kind == Term::Kind::Constant)
      return production.cost <= 2 && top.value.word != 0;
    if (top.kind == Term::Kind::Math)
      return hints.math.count(top.math) ||
             (top.math == mathFunctionNamed("sqrt") && production.pattern->type->isReal()) ||
             (!hints.math.empty() && !top.math->binary && production.cost <= 2);
    return top.kind != Term::Kind::Operation || isFourFunction(top.op) || top.op == Op::Negate;
  };
  for (Nonterminal &head : space.nonterminals) {
    head.allowsAnyConstant = false;
    auto &productions = head.productions;
    productions.erase(std::remove_if(productions.begin(), productions.end(),
                                     [&](const Production &production) {
                                       return head.type == boolType() || !isCore(production);
                                     }),
                      productions.end());
  }
  return space;
}

} // namespace yf::numbers
