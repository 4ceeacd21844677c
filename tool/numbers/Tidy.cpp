#include "numbers/Tidy.h"

#include "code/Evaluate.h"
#include "code/Literal.h"

#include <array>
#include <climits>
#include <cmath>

namespace yf::numbers {
namespace {

/// The first argument that the term reads, and the first of its fields.
std::pair<unsigned, unsigned> placeOf(const TermPtr &term, const Hole &hole) {
  std::pair place(UINT_MAX, UINT_MAX);
  forEachPart(*term, [&](const Term &part) {
    if (part.isInput())
      place = std::min(place, {hole.inputs[part.index].parameter, part.index});
  });
  return place;
}

bool isNegativeNumeral(const Term &term) { return term.isNumeral() && term.number() < 0; }

void collectChain(const TermPtr &term, Op op, Terms &links) {
  if (!term->is(op)) {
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
        link->is(Op::Multiply) && sameTerm(*link->operands[1], *makeNumber(link->type, 2)) &&
        llvm::any_of(links,
                     [&](const TermPtr &other) { return sameTerm(*other, *link->operands[0]); })) {
      links[i] = link->operands[0];
      links.push_back(link->operands[0]);
    }
  // && and || may guard their right side, so they keep their order.
  if (!isShortCircuit(term->op))
    llvm::stable_sort(links, [&](const TermPtr &a, const TermPtr &b) {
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
    if (term->op == Op::Add && link.is(Op::Multiply) && isNegativeNumeral(*link.operands[1])) {
      long double factor = -link.operands[1]->number();
      TermPtr product =
          makeOperation(Op::Multiply, {link.operands[0], makeNumber(link.type, factor)});
      chain = makeOperation(Op::Subtract, {chain, factor == 1 ? link.operands[0] : product});
      continue;
    }
    bool isNegative = term->op == Op::Add && isNegativeNumeral(link);
    chain = isNegative ? makeOperation(Op::Subtract, {chain, makeNumber(link.type, -link.number())})
                       : makeOperation(term->op, {chain, links[i]});
  }
  return chain;
}

Op mirrored(Op op) {
  constexpr std::array mirrors = {Op::Greater,   Op::GreaterEqual, Op::Less,
                                  Op::LessEqual, Op::Equal,        Op::NotEqual};
  return mirrors.at(size_t(op) - size_t(Op::Less));
}

TermPtr tidyComparison(TermPtr term, const Hole &hole) {
  if (placeOf(term->operands[1], hole) < placeOf(term->operands[0], hole))
    term = makeOperation(mirrored(term->op), {term->operands[1], term->operands[0]});
  const Term &limit = *term->operands[1];
  bool isAgainstOne =
      limit.isConstant() && limit.type->kind == Type::Kind::Integer && limit.value.word == 1;
  if (isAgainstOne && (term->op == Op::Less || term->op == Op::GreaterEqual))
    return makeOperation(term->op == Op::Less ? Op::LessEqual : Op::Greater,
                         {term->operands[0], makeNumber(limit.type, 0)});
  return term;
}

bool isMadeOfNumerals(const Term &term) {
  return !anyPart(term, [](const Term &part) {
    return part.isConstant() ? !part.name.empty() : part.kind != Term::Kind::Operation;
  });
}

/// Whether the operand's value may become the term's.
bool passesOn(const Term &term, const TermPtr &operand) {
  return isConversion(term) || (term.is(Op::Choose) && operand != term.operands[0]);
}

bool isCharacter(const Term &term) { return stripConversions(term).type == integerType(1, true); }

/// The constant as a character literal, if it is one that text is made of.
TermPtr asCharacter(const TermPtr &term) {
  const Term &constant = stripConversions(*term);
  Word code = constant.value.word;
  bool isText = (code >= ' ' && code <= '~') || code == '\n' || code == '\t';
  return constant.isConstant() && constant.name.empty() &&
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
  bool meetsChar =
      llvm::any_of(term->operands, [](const TermPtr &operand) { return isCharacter(*operand); });
  bool counts = term->is(Op::Subtract) ? meetsChar : term->is(Op::Add) && isChar;
  return mapOperands(term, [&](const TermPtr &operand) {
    Word code = stripConversions(*operand).value.word;
    return spellCharacters(operand, (isChar && passesOn(*term, operand)) ||
                                        (meetsChar && term->is(isComparison)) ||
                                        (counts && (code == '0' || code == 'a' || code == 'A')));
  });
}

/// By the grammar's name for it. `isSymbolic` says that it is a result, or is tested for.
TermPtr named(const TermPtr &constant, bool isSymbolic, const Sketch &sketch,
              const prior::Hints &hints) {
  const long double number = constant->number();
  auto equals = [&](const TermPtr &other) {
    return other->type->isNumber() && !other->type->isScopedEnum && !other->name.empty() &&
           other->number() == number;
  };
  if (isSymbolic && constant->type->kind == Type::Kind::Integer)
    if (auto symbol = llvm::find_if(hints.symbols, equals); symbol != hints.symbols.end())
      return makeConstant(constant->type, constant->value, (*symbol)->name);
  // A small number equals some macro by chance.
  constexpr int smallest = 16;
  if (number > smallest || number != std::trunc(number))
    for (const analysis::NamedConstant &known : sketch.constants)
      if (known.origin == analysis::NamedConstant::Origin::Action && equals(known.term) &&
          known.term->name[0] != '\'')
        return makeConversion(constant->type, known.term);
  return constant;
}

TermPtr withNames(const TermPtr &term, bool isSymbolic, const Sketch &sketch,
                  const prior::Hints &hints) {
  if (term->isConstant() && term->name.empty() && term->type->isNumber())
    return named(term, isSymbolic, sketch, hints);
  return mapOperands(term, [&](const TermPtr &operand) {
    return withNames(operand, term->is(isEqualityTest) || (isSymbolic && passesOn(*term, operand)),
                     sketch, hints);
  });
}

} // namespace

TermPtr tidy(const TermPtr &original, const Hole &hole) {
  TermPtr term = mapOperands(original, [&](const TermPtr &part) { return tidy(part, hole); });
  const Terms &operands = term->operands;
  // "89 + 1" is 90, but "1.0 / 3" has no shorter spelling, and "~7" none that is clearer.
  if (!operands.empty() && !term->is(Op::Complement) && term->type->isIntegral() &&
      isMadeOfNumerals(*term))
    if (std::optional<Word> value = evaluateNumber(*term, nullptr))
      return makeConstant(term->type, {*value});
  if (term->is(Op::Subtract) && term->type->isIntegral() && isMadeOfNumerals(*operands[0]) &&
      evaluateNumber(*operands[0], nullptr) == Word(0))
    return makeOperation(Op::Negate, {operands[1]});
  if (term->is(Op::Negate) && operands[0]->is(Op::Complement))
    return makeOperation(Op::Add, {operands[0]->operands[0], makeNumber(term->type, 1)});
  if (term->is(Op::Complement) && operands[0]->is(Op::Negate))
    return makeOperation(Op::Subtract, {operands[0]->operands[0], makeNumber(term->type, 1)});
  // "b ? a / b : b" is "b ? a / b : 0".
  if (term->is(Op::Choose) && term->type->kind == Type::Kind::Integer &&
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
  if (inner.isConstant() && inner.name.empty() && inner.type->isIntegral()) {
    long double number = inner.number();
    return std::fabs(number) <= INT_MAX ? makeNumber(intType(), number) : term;
  }
  if (isConversion(*term))
    return inner.isInput() && preservesValue(inner.type, term->type) ? term->operands[0] : term;
  if (!term->is(isArithmetical))
    return term;
  return mapOperands(term, narrowed);
}

TermPtr nameConstants(const TermPtr &term, const Sketch &sketch, const prior::Hints &hints) {
  return spellCharacters(withNames(term, true, sketch, hints), false);
}

} // namespace yf::numbers
