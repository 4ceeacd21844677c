#include "numbers/Tidy.h"

#include "code/Evaluate.h"
#include "code/Literal.h"
#include "numbers/Operators.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace yf::numbers {
namespace {

bool isOp(const Term &term, Op op) { return term.kind == Term::Kind::Operation && term.op == op; }

/// The first argument that the term reads, and the first of its fields.
std::pair<unsigned, unsigned> placeOf(const TermPtr &term, const Hole &hole) {
  std::pair place(UINT_MAX, UINT_MAX);
  forEachPart(*term, [&](const Term &part) {
    if (part.kind == Term::Kind::Input)
      place = std::min(place, {hole.inputs[part.index].parameter, part.index});
  });
  return place;
}

bool isNegativeNumeral(const Term &term) {
  return term.kind == Term::Kind::Constant && term.name.empty() &&
         numberOf(term.value.word, term.type) < 0;
}

void collectChain(const TermPtr &term, Op op, Terms &links) {
  if (!isOp(*term, op)) {
    links.push_back(term);
    return;
  }
  for (const TermPtr &operand : term->operands)
    collectChain(operand, op, links);
}

TermPtr tidyChain(const TermPtr &term, const Hole &hole) {
  Terms links;
  collectChain(term, term->op, links);
  // An inner "a + a" has become "a * 2" by now, and may meet a third "a" here.
  for (size_t i = 0; term->op == Op::Add && i < links.size(); ++i)
    if (const TermPtr link = links[i];
        isOp(*link, Op::Multiply) && sameTerm(*link->operands[1], *makeNumber(link->type, 2)) &&
        std::any_of(links.begin(), links.end(),
                    [&](const TermPtr &other) { return sameTerm(*other, *link->operands[0]); })) {
      links[i] = link->operands[0];
      links.push_back(link->operands[0]);
    }
  // && and || may guard their right side, so they keep their order.
  if (!isShortCircuit(term->op))
    std::stable_sort(links.begin(), links.end(), [&](const TermPtr &a, const TermPtr &b) {
      return placeOf(a, hole) < placeOf(b, hole);
    });
  for (size_t i = 0; term->op == Op::Add && i < links.size(); ++i) {
    auto isSame = [&](const TermPtr &link) { return sameTerm(*link, *links[i]); };
    auto rest = links.begin() + ptrdiff_t(i) + 1;
    if (auto times = 1 + std::count_if(rest, links.end(), isSame); times > 1) {
      links.erase(std::remove_if(rest, links.end(), isSame), links.end());
      links[i] = makeOperation(Op::Multiply, {links[i], makeNumber(term->type, times)});
    }
  }
  TermPtr chain = links[0];
  for (size_t i = 1; i < links.size(); ++i) {
    const Term &link = *links[i];
    // "a + b * -3" is "a - b * 3".
    if (term->op == Op::Add && isOp(link, Op::Multiply) && isNegativeNumeral(*link.operands[1])) {
      long double factor = -numberOf(link.operands[1]->value.word, link.type);
      TermPtr product =
          makeOperation(Op::Multiply, {link.operands[0], makeNumber(link.type, factor)});
      chain = makeOperation(Op::Subtract, {chain, factor == 1 ? link.operands[0] : product});
      continue;
    }
    bool isNegative = term->op == Op::Add && isNegativeNumeral(link);
    chain =
        isNegative
            ? makeOperation(Op::Subtract,
                            {chain, makeNumber(link.type, -numberOf(link.value.word, link.type))})
            : makeOperation(term->op, {chain, links[i]});
  }
  return chain;
}

Op mirrored(Op op) {
  switch (op) {
  case Op::Less:
    return Op::Greater;
  case Op::LessEqual:
    return Op::GreaterEqual;
  case Op::Greater:
    return Op::Less;
  case Op::GreaterEqual:
    return Op::LessEqual;
  default:
    return op;
  }
}

TermPtr tidyComparison(TermPtr term, const Hole &hole) {
  if (placeOf(term->operands[1], hole) < placeOf(term->operands[0], hole))
    term = makeOperation(mirrored(term->op), {term->operands[1], term->operands[0]});
  const Term &limit = *term->operands[1];
  bool isAgainstOne = limit.kind == Term::Kind::Constant &&
                      limit.type->kind == Type::Kind::Integer && limit.value.word == 1;
  if (isAgainstOne && (term->op == Op::Less || term->op == Op::GreaterEqual))
    return makeOperation(term->op == Op::Less ? Op::LessEqual : Op::Greater,
                         {term->operands[0], makeNumber(limit.type, 0)});
  return term;
}

bool isMadeOfNumerals(const Term &term) {
  return term.kind == Term::Kind::Constant
             ? term.name.empty()
             : term.kind == Term::Kind::Operation &&
                   std::all_of(term.operands.begin(), term.operands.end(),
                               [](const TermPtr &operand) { return isMadeOfNumerals(*operand); });
}

bool isCharacter(const Term &term) { return stripConversions(term).type == integerType(1, true); }

/// The constant as a character literal, if it is one that text is made of.
TermPtr asCharacter(const TermPtr &term) {
  const Term &constant = stripConversions(*term);
  Word code = constant.value.word;
  bool isText = (code >= ' ' && code <= '~') || code == '\n' || code == '\t';
  return constant.kind == Term::Kind::Constant && constant.name.empty() &&
                 constant.type->kind == Type::Kind::Integer && isText
             ? makeConstant(term->type, constant.value, characterLiteral(char(code)))
             : term;
}

/// Spells as characters the constants that are the value of a char, or are compared with one, and
/// the digit or letter from which "c - '0'" or "n + 'a'" counts.
TermPtr spellCharacters(const TermPtr &term, bool isChar) {
  isChar |= term->type == integerType(1, true);
  if (term->operands.empty())
    return isChar ? asCharacter(term) : term;
  Terms operands = term->operands;
  bool meetsChar = std::any_of(operands.begin(), operands.end(),
                               [](const TermPtr &operand) { return isCharacter(*operand); });
  bool counts = isOp(*term, Op::Subtract) ? meetsChar : isOp(*term, Op::Add) && isChar;
  for (size_t i = 0; i < operands.size(); ++i) {
    Word code = stripConversions(*operands[i]).value.word;
    bool passesOn = isConversion(*term) || (isOp(*term, Op::Choose) && i > 0);
    bool compares = term->kind == Term::Kind::Operation && isComparison(term->op);
    operands[i] =
        spellCharacters(operands[i], (passesOn && isChar) || (compares && meetsChar) ||
                                         (counts && (code == '0' || code == 'a' || code == 'A')));
  }
  return operands == term->operands ? term : withOperands(*term, operands);
}

class Namer {
public:
  Namer(const Sketch &sketch, const prior::Hints &hints) : sketch(sketch), hints(hints) {}

  TermPtr rename(const TermPtr &term, bool isSymbolic) const {
    if (term->kind == Term::Kind::Constant)
      return term->name.empty() && term->type->isNumber() ? named(term, isSymbolic) : term;
    Terms operands;
    for (size_t i = 0; i < term->operands.size(); ++i) {
      bool passesOn = isOp(*term, Op::Convert) || (isOp(*term, Op::Choose) && i > 0);
      bool compares = isOp(*term, Op::Equal) || isOp(*term, Op::NotEqual);
      operands.push_back(rename(term->operands[i], compares || (passesOn && isSymbolic)));
    }
    return operands == term->operands ? term : withOperands(*term, operands);
  }

private:
  TermPtr named(const TermPtr &constant, bool isSymbolic) const {
    long double number = numberOf(constant->value.word, constant->type);
    auto equals = [&](const TermPtr &other) {
      return other->type->isNumber() && !other->type->isScopedEnum && !other->name.empty() &&
             numberOf(other->value.word, other->type) == number;
    };
    if (isSymbolic && constant->type->kind == Type::Kind::Integer)
      if (auto symbol = std::find_if(hints.symbols.begin(), hints.symbols.end(), equals);
          symbol != hints.symbols.end())
        return makeConstant(constant->type, constant->value, (*symbol)->name);
    // A small number equals some macro by chance.
    constexpr int smallest = 16;
    if (number > smallest || number != static_cast<long double>(int64_t(number)))
      for (const analysis::NamedConstant &known : sketch.constants)
        if (known.origin == analysis::NamedConstant::Origin::Action && equals(known.term) &&
            known.term->name[0] != '\'')
          return makeConversion(constant->type, known.term);
    return constant;
  }

  const Sketch &sketch;
  const prior::Hints &hints;
};

} // namespace

std::optional<unsigned> firstInput(const Term &term) {
  std::optional<unsigned> first;
  forEachPart(term, [&](const Term &part) {
    if (part.kind == Term::Kind::Input)
      first = std::min(first.value_or(part.index), part.index);
  });
  return first;
}

TermPtr tidy(const TermPtr &original, const Hole &hole) {
  Terms operands;
  for (const TermPtr &operand : original->operands)
    operands.push_back(tidy(operand, hole));
  TermPtr term = operands == original->operands ? original : withOperands(*original, operands);
  // "89 + 1" is 90, but "1.0 / 3" has no shorter spelling, and "~7" none that is clearer.
  if (!operands.empty() && !isOp(*term, Op::Complement) && term->type->isIntegral() &&
      isMadeOfNumerals(*term))
    if (std::optional<Word> value = evaluateNumber(*term, nullptr))
      return makeConstant(term->type, {*value});
  if (isOp(*term, Op::Subtract) && term->type->isIntegral() && isMadeOfNumerals(*operands[0]) &&
      evaluateNumber(*operands[0], nullptr) == Word(0))
    return makeOperation(Op::Negate, {operands[1]});
  if (isOp(*term, Op::Negate) && isOp(*operands[0], Op::Complement))
    return makeOperation(Op::Add, {operands[0]->operands[0], makeNumber(term->type, 1)});
  if (isOp(*term, Op::Complement) && isOp(*operands[0], Op::Negate))
    return makeOperation(Op::Subtract, {operands[0]->operands[0], makeNumber(term->type, 1)});
  // "b ? a / b : b" is "b ? a / b : 0".
  if (isOp(*term, Op::Choose) && term->type->kind == Type::Kind::Integer &&
      sameTerm(stripConversions(*operands[0]), stripConversions(*operands[2])))
    return makeOperation(Op::Choose, {operands[0], operands[1], makeNumber(term->type, 0)});
  if (term->kind != Term::Kind::Operation || operands.size() != 2 || !term->type->isNumber())
    return term;
  if (isComparison(term->op))
    return tidyComparison(term, hole);
  return isCommutative(term->op) ? tidyChain(term, hole) : term;
}

TermPtr narrowed(const TermPtr &term) {
  const Term &inner = stripConversions(*term);
  if (term->type->kind != Type::Kind::Integer || !term->type->isSigned)
    return term;
  if (inner.kind == Term::Kind::Constant && inner.name.empty() && inner.type->isIntegral()) {
    long double number = numberOf(inner.value.word, inner.type);
    return std::fabs(number) <= INT_MAX ? makeNumber(intType(), number) : term;
  }
  if (isConversion(*term))
    return inner.kind == Term::Kind::Input && preservesValue(inner.type, term->type)
               ? term->operands[0]
               : term;
  if (term->kind != Term::Kind::Operation || !isArithmetical(term->op))
    return term;
  return makeOperation(term->op, {narrowed(term->operands[0]), narrowed(term->operands[1])});
}

TermPtr nameConstants(const TermPtr &term, const Sketch &sketch, const prior::Hints &hints) {
  return spellCharacters(Namer(sketch, hints).rename(term, true), false);
}

} // namespace yf::numbers
