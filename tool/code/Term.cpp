#include "code/Term.h"

#include "code/Arithmetic.h"
#include "code/Template.h"

namespace yf {
namespace {

std::shared_ptr<Term> node(Term::Kind kind, const Type *type, Terms operands = {},
                           unsigned index = 0) {
  auto term = std::make_shared<Term>();
  term->kind = kind;
  term->type = type;
  term->operands = std::move(operands);
  term->index = index;
  return term;
}

TermPtr operation(Op op, const Type *type, Terms operands) {
  auto term = node(Term::Kind::Operation, type, std::move(operands));
  term->op = op;
  return term;
}

/// Brings two operands to one type, as a binary operator or ?: does, and returns that type.
const Type *unify(TermPtr &left, TermPtr &right) {
  if (!left->type->isNumber() || !right->type->isNumber())
    return right->type->kind == Type::Kind::String ? right->type : left->type;
  if (left->type == right->type && left->type->kind == Type::Kind::Enum)
    return left->type;
  const Type *type = commonType(left->type, right->type);
  left = makeConversion(type, left);
  right = makeConversion(type, right);
  return type;
}

} // namespace

TermPtr makeConstant(const Type *type, Value value, std::string name) {
  auto term = node(Term::Kind::Constant, type);
  term->value = std::move(value);
  term->name = std::move(name);
  return term;
}

TermPtr makeNumber(const Type *type, long double number) {
  if (type->isReal())
    return makeConstant(type, {roundReal(double(number), *type)});
  if (type->kind == Type::Kind::Bool)
    return makeConstant(type, {number != 0});
  return makeConstant(type, {wrap(number < 0 ? Word(int64_t(number)) : Word(number), *type)});
}

TermPtr makeInput(const Type *type, unsigned index) {
  return node(Term::Kind::Input, type, {}, index);
}

TermPtr makeBlank(const Type *type, unsigned index) {
  return node(Term::Kind::Blank, type, {}, index);
}

TermPtr makeOperation(Op op, Terms operands) {
  const Type *type = boolType();
  if (isLogical(op)) {
    for (TermPtr &operand : operands)
      operand = makeConversion(boolType(), operand);
  } else if (op == Op::Choose) {
    operands[0] = makeConversion(boolType(), operands[0]);
    type = unify(operands[1], operands[2]);
  } else if (isComparison(op)) {
    unify(operands[0], operands[1]);
  } else {
    for (TermPtr &operand : operands)
      operand = makeConversion(promote(operand->type), operand);
    bool keepsLeftType = operands.size() == 1 || isShift(op);
    type = keepsLeftType ? operands[0]->type : unify(operands[0], operands[1]);
  }
  return operation(op, type, std::move(operands));
}

TermPtr makeChain(Op op, const TermPtr &left, const TermPtr &right) {
  return left ? makeOperation(op, {left, right}) : right;
}

TermPtr makeConversion(const Type *type, TermPtr term) {
  if (isConversion(*term) && preservesValue(term->operands[0]->type, term->type))
    term = TermPtr(term->operands[0]);
  return term->type == type ? term : operation(Op::Convert, type, {term});
}

TermPtr makeCast(const Type *type, TermPtr term) {
  return operation(Op::Cast, type, {std::move(term)});
}

TermPtr makeMath(const MathFunction *math, Terms operands) {
  for (TermPtr &operand : operands)
    operand = makeConversion(doubleType(), operand);
  auto term = node(Term::Kind::Math, doubleType(), std::move(operands));
  term->math = math;
  return term;
}

TermPtr makeCall(const Function *function, Terms operands) {
  for (size_t i = 0; i < operands.size() && i < function->parameters.size(); ++i)
    operands[i] = makeConversion(function->parameters[i], operands[i]);
  auto term = node(Term::Kind::Call, function->result, std::move(operands));
  term->function = function;
  return term;
}

TermPtr makeAggregate(const Type *type, Terms fields) {
  for (size_t i = 0; i < fields.size(); ++i)
    fields[i] = makeConversion(type->fields.at(i).type, fields[i]);
  return node(Term::Kind::Aggregate, type, std::move(fields));
}

TermPtr makeAssign(TermPtr target, TermPtr source) {
  source = makeConversion(target->type, source);
  return node(Term::Kind::Assign, voidType(), {std::move(target), std::move(source)});
}

TermPtr makeSequence(const Terms &statements) {
  Terms flat;
  for (const TermPtr &statement : statements) {
    if (statement->kind == Term::Kind::Sequence)
      flat.insert(flat.end(), statement->operands.begin(), statement->operands.end());
    else
      flat.push_back(statement);
  }
  return node(Term::Kind::Sequence, voidType(), std::move(flat));
}

TermPtr makeUnknown(const Type *type, unsigned index, Terms operands) {
  return node(Term::Kind::Unknown, type, std::move(operands), index);
}

TermPtr withOperands(const Term &term, Terms operands) {
  switch (term.kind) {
  case Term::Kind::Operation:
    if (term.op == Op::Convert)
      return makeConversion(term.type, operands[0]);
    return term.op == Op::Cast ? makeCast(term.type, operands[0])
                               : makeOperation(term.op, std::move(operands));
  case Term::Kind::Math:
    return makeMath(term.math, std::move(operands));
  case Term::Kind::Call:
    return makeCall(term.function, std::move(operands));
  case Term::Kind::Aggregate:
    return makeAggregate(term.type, std::move(operands));
  case Term::Kind::Assign:
    return makeAssign(operands[0], operands[1]);
  case Term::Kind::Sequence:
    return makeSequence(operands);
  default: {
    auto copy = std::make_shared<Term>(term);
    copy->operands = std::move(operands);
    return copy;
  }
  }
}

TermPtr mapOperands(const TermPtr &term, llvm::function_ref<TermPtr(const TermPtr &)> change) {
  Terms operands(term->operands.size());
  llvm::transform(term->operands, operands.begin(), change);
  return operands == term->operands ? term : withOperands(*term, std::move(operands));
}

Terms variantsOf(const TermPtr &term, Replacer replace, Op parent) {
  Terms variants = replace(term, parent);
  for (size_t i = 0; i < term->operands.size(); ++i)
    for (const TermPtr &variant :
         variantsOf(term->operands[i], replace, isConversion(*term) ? parent : term->op)) {
      Terms operands = term->operands;
      operands[i] = makeConversion(operands[i]->type, variant);
      variants.push_back(withOperands(*term, operands));
    }
  return variants;
}

TermPtr substitute(const TermPtr &term, Term::Kind kind, const Terms &replacements) {
  if (term->kind == kind)
    return replacements.at(term->index);
  return mapOperands(term,
                     [&](const TermPtr &part) { return substitute(part, kind, replacements); });
}

bool isNull(const Term &term) {
  return term.isConstant() && (term.type->isPointer() || term.type->isMoveOnly) &&
         !term.value.isLiteral && !term.value.word;
}

const Term &stripConversions(const Term &term) {
  return isConversion(term) ? stripConversions(*term.operands[0]) : term;
}

bool sameTerm(const Term &left, const Term &right) {
  return left.kind == right.kind && left.op == right.op && left.type == right.type &&
         left.index == right.index && left.value == right.value && left.math == right.math &&
         left.function == right.function && (!left.tree || left.tree->hash == right.tree->hash) &&
         std::equal(left.operands.begin(), left.operands.end(), right.operands.begin(),
                    right.operands.end(),
                    [](const TermPtr &a, const TermPtr &b) { return a == b || sameTerm(*a, *b); });
}

std::set<unsigned> inputsOf(const Term &term) {
  std::set<unsigned> inputs;
  forEachPart(term, [&](const Term &part) {
    if (part.isInput())
      inputs.insert(part.index);
  });
  return inputs;
}

std::vector<const Term *> blanksIn(const Term &pattern) {
  std::vector<const Term *> blanks;
  forEachPart(pattern, [&](const Term &part) {
    if (part.kind != Term::Kind::Blank)
      return;
    blanks.resize(std::max<size_t>(blanks.size(), part.index + 1));
    blanks[part.index] = &part;
  });
  return blanks;
}

bool hasEffects(const Term &term) {
  return anyPart(term, [](const Term &part) {
    return part.kind == Term::Kind::Call || part.kind == Term::Kind::Compiled ||
           part.kind == Term::Kind::Assign;
  });
}

bool isArithmetic(const Term &term) {
  return !anyPart(term, [](const Term &part) {
    return !part.type->isNumber() || part.kind == Term::Kind::Call ||
           part.kind == Term::Kind::Compiled;
  });
}

} // namespace yf
