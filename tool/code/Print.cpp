#include "code/Print.h"

#include "code/PrintTree.h"
#include "support/Text.h"

#include <cmath>

namespace yf {
namespace {

/// Code, with the type that C gives it.
struct Typed {
  Code code;
  const Type *type;
};

Code literal(std::string text) {
  Precedence precedence = text[0] == '-' ? Precedence::Unary : Precedence::Postfix;
  return {std::move(text), precedence};
}

/// The mixtures that -Wparentheses and -Wlogical-not-parentheses warn of.
bool looksAmbiguous(const Code &operand, Op op, unsigned position) {
  Precedence inner = operand.precedence;
  if (op == Op::Or)
    return inner == Precedence::And;
  if (isShift(op))
    return inner == Precedence::Additive;
  if (!isBitwise(op) && !isComparison(op))
    return false;
  if (position == 0 && operand.text[0] == '!' && inner == Precedence::Unary)
    return true;
  if (isComparison(op))
    return inner == Precedence::Equality || inner == Precedence::Relational;
  return inner != precedenceOf(op) && inner < Precedence::Multiplicative &&
         inner != Precedence::Shift;
}

class Printer {
public:
  explicit Printer(const PrintStyle &style) : style(style) {}

  /// The term where its context converts it to the term's type, as an assignment does.
  Typed converted(const Term &term, bool prefersHex = false) const {
    const Term &inner = isConversion(term) ? *term.operands[0] : term;
    if (!inner.isNumeral())
      return exact(inner);
    long double number = inner.number();
    bool fitsInt = number == std::trunc(number) && std::fabs(number) <= INT32_MAX &&
                   !(number == 0 && std::signbit(number));
    if (inner.type == boolType() && style.isCxx)
      return {{number != 0 ? "true" : "false"}, boolType()};
    if (fitsInt)
      return {literal(numberLiteral(Word(int64_t(number)), intType(), prefersHex)), intType()};
    return {literal(numberLiteral(inner.value.word, inner.type, prefersHex)), inner.type};
  }

  /// The term where nothing converts it.
  Typed forced(const Term &term) const {
    Typed natural = converted(term);
    if (promote(natural.type) == promote(term.type) && preservesValue(natural.type, term.type))
      return natural;
    const Term &inner = isConversion(term) ? *term.operands[0] : term;
    if (inner.isNumeral() && term.type->isNumber())
      if (std::optional<Word> word = convert(inner.value.word, inner.type, term.type))
        return {literal(numberLiteral(*word, term.type)), term.type};
    if (term.type->kind == Type::Kind::String)
      return {{"std::string(" + natural.code.text + ")"}, term.type};
    return term.type->isNumber() ? cast(term.type, natural.code) : natural;
  }

private:
  Typed exact(const Term &term) const {
    switch (term.kind) {
    case Term::Kind::Constant:
      return {constant(term), isText(term) ? voidType() : term.type};
    case Term::Kind::Input:
      return {style.inputs.at(term.index), term.type};
    case Term::Kind::Operation:
      return operation(term);
    case Term::Kind::Math:
      return {{term.math->name + ("(" + list(term) + ")")}, term.type};
    case Term::Kind::Call:
      return {{term.function->name + (term.function->hasParentheses ? "(" + list(term) + ")" : "")},
              term.type};
    case Term::Kind::Compiled:
      return {TreePrinter(style, printNumbers(term, style)).handOver(*term.tree), term.type};
    case Term::Kind::Aggregate:
      return {
          {(style.isCxx ? term.type->spelling : "(" + term.type->spelling + ")") + braces(term)},
          term.type};
    case Term::Kind::Assign:
      return {{assignment(term), Precedence::Assignment}, term.type};
    case Term::Kind::Sequence:
      return {{sequence(term), Precedence::Comma}, term.type};
    default:
      return {{"?"}, term.type};
    }
  }

  static bool isText(const Term &term) {
    return term.isConstant() && (term.value.isLiteral || term.type->kind == Type::Kind::String);
  }

  Code constant(const Term &term) const {
    if (!term.name.empty())
      return literal(term.name);
    if (isText(term))
      return {stringLiteral(term.value.bytes)};
    for (const Enumerator &enumerator : term.type->enumerators)
      if (Word(enumerator.value) == term.value.word)
        return {enumerator.name};
    if (!term.type->isNumber())
      return {style.isCxx ? "nullptr" : "0"};
    Code number = literal(numberLiteral(term.value.word, term.type));
    return style.isCxx && term.type->kind == Type::Kind::Enum ? cast(term.type, number).code
                                                              : number;
  }

  Typed cast(const Type *type, const Code &code) const {
    std::string name = type == boolType() && style.isCxx ? "bool" : type->spelling;
    if (name.empty())
      name = promote(type)->spelling;
    if (style.isCxx)
      return {{"static_cast<" + name + ">(" + code.text + ")"}, type};
    return {{"(" + name + ")" + atLeast(code, Precedence::Unary), Precedence::Unary}, type};
  }

  Code condition(const Term &term) const {
    const Term &inner = isConversion(term) ? *term.operands[0] : term;
    Code code = converted(term).code;
    // -Wint-in-bool-context suspects these as truth values.
    bool isSuspect = inner.is(Op::Multiply) || inner.is(Op::ShiftLeft) || inner.is(Op::Choose);
    if (!isSuspect)
      return code;
    return {asOperand(code, Op::NotEqual, 0) + " != 0", Precedence::Equality};
  }

  /// Two operands, with a cast if C would not bring them to their common type unasked.
  std::pair<Code, Code> pair(const Term &left, const Term &right, bool prefersHex) const {
    Typed first = converted(left, prefersHex);
    Typed second = converted(right, prefersHex);
    auto meet = [&] {
      if (left.type->kind == Type::Kind::String || right.type->kind == Type::Kind::String)
        return first.type->kind == Type::Kind::String || second.type->kind == Type::Kind::String;
      return !left.type->isNumber() || commonType(first.type, second.type) == promote(left.type);
    };
    if (!meet() && stripConversions(right).isNumeral())
      second = forced(right);
    if (!meet() || (left.type->isNumber() && left.type->size < 4))
      first = forced(left);
    if (!meet())
      second = forced(right);
    return {first.code, second.code};
  }

  Code binary(const Term &term) const {
    const Term &left = *term.operands[0];
    const Term &right = *term.operands[1];
    std::pair<Code, Code> operands;
    if (isShortCircuit(term.op))
      operands = {condition(left), condition(right)};
    else if (isShift(term.op))
      operands = {forced(left).code, shiftCount(right)};
    else
      operands = pair(left, right, isBitwise(term.op));
    return {asOperand(operands.first, term.op, 0) + " " + std::string(spelling(term.op)) + " " +
                asOperand(operands.second, term.op, 1),
            precedenceOf(term.op)};
  }

  Code shiftCount(const Term &term) const {
    Typed natural = converted(term);
    return natural.type->isIntegral() && natural.type->size <= term.type->size ? natural.code
                                                                               : forced(term).code;
  }

  Typed operation(const Term &term) const {
    const Term &first = *term.operands[0];
    if (term.op == Op::Convert)
      return forced(term);
    if (term.op == Op::Cast)
      return cast(term.type, forced(first).code);
    if (term.op == Op::Choose) {
      auto [yes, no] = pair(*term.operands[1], *term.operands[2], false);
      return {{asOperand(condition(first), term.op, 0) + " ? " + asOperand(yes, term.op, 1) +
                   " : " + asOperand(no, term.op, 2),
               Precedence::Conditional},
              term.type};
    }
    if (term.operands.size() == 2)
      return {binary(term), term.type};
    Code operand = term.op == Op::Not ? condition(first) : forced(first).code;
    return {{std::string(spelling(term.op)) + asOperand(operand, term.op, 0), Precedence::Unary},
            term.type};
  }

  std::string argument(const Term &parent, size_t position) const {
    const Term &operand = *parent.operands[position];
    if (parent.kind == Term::Kind::Aggregate && operand.kind == Term::Kind::Aggregate)
      return braces(operand);
    Typed natural = converted(operand);
    const Function *function = parent.function;
    // Braces forbid narrowing in C++, and nothing converts the arguments that follow a format.
    bool isUnconverted = (parent.kind == Term::Kind::Aggregate && style.isCxx &&
                          !stripConversions(operand).isNumeral()) ||
                         (function && function->formatParameter);
    bool isToEnum = style.isCxx && operand.type->kind == Type::Kind::Enum;
    if ((isUnconverted || isToEnum) && operand.type->isNumber())
      natural = isToEnum && natural.type != operand.type ? cast(operand.type, natural.code)
                                                         : forced(operand);
    std::string text = atLeast(natural.code, Precedence::Assignment);
    bool moves =
        function && position < function->movesArgument.size() && function->movesArgument[position];
    return moves ? moved(operand, text) : text;
  }

  std::string moved(const Term &term, const std::string &text) const {
    bool isNamed = stripConversions(term).isInput() && !startsWith(text, "std::move(");
    return isNamed && !(style.movesItself && text[0] == '$') ? "std::move(" + text + ")" : text;
  }

  std::string list(const Term &term) const {
    std::string text;
    for (size_t i = 0; i < term.operands.size(); ++i)
      text += (i ? ", " : "") + argument(term, i);
    return text;
  }

  std::string braces(const Term &term) const { return "{" + list(term) + "}"; }

  std::string assignment(const Term &term) const {
    const Term &target = *term.operands[0];
    const Term &source = stripConversions(*term.operands[1]);
    std::string name = exact(target).code.text;
    for (const unsigned side : {0, 1}) {
      if (!source.is(computesNumber) || !sameTerm(*source.operands[side], target) ||
          (side == 1 && !(isCommutative(source.op) && target.type->isNumber())))
        continue;
      const Term &amount = *source.operands[1 - side];
      if (isAdditive(source.op) && target.type->isIntegral() && amount.isNumeral() &&
          amount.value.word == 1)
        return atLeast(exact(target).code, Precedence::Postfix) +
               (source.op == Op::Add ? "++" : "--");
      return name + " " + std::string(spelling(source.op)) + "= " + converted(amount).code.text;
    }
    std::string text = atLeast(converted(*term.operands[1]).code, Precedence::Assignment);
    return name + " = " + (target.type->isMoveOnly ? moved(source, text) : text);
  }

  std::string sequence(const Term &term) const {
    std::string text;
    for (const TermPtr &statement : term.operands)
      text += (text.empty() ? "" : "; ") + converted(*statement).code.text;
    return text;
  }

  const PrintStyle &style;
};

} // namespace

std::string atLeast(const Code &code, Precedence precedence) {
  return code.precedence < precedence ? "(" + code.text + ")" : code.text;
}

std::string asOperand(const Code &code, Op op, unsigned position) {
  Precedence own = precedenceOf(op);
  if (op == Op::Choose)
    return atLeast(code, position == 2 ? own : Precedence::Or);
  bool bindsLooser = code.precedence < own || (position == 1 && code.precedence == own);
  bool makesDecrement = op == Op::Negate && code.text[0] == '-';
  return bindsLooser || makesDecrement || looksAmbiguous(code, op, position) ? "(" + code.text + ")"
                                                                             : code.text;
}

std::vector<Code> printNumbers(const Term &compiled, const PrintStyle &style) {
  std::vector<Code> numbers;
  numbers.reserve(compiled.operands.size());
  for (const TermPtr &operand : compiled.operands)
    numbers.push_back(Printer(style).forced(*operand).code);
  return numbers;
}

Code printTerm(const Term &term, const PrintStyle &style) {
  return Printer(style).converted(term).code;
}

} // namespace yf
