#include "smt/Encoder.h"

namespace yf::smt {
namespace {

constexpr size_t longestUnnamed = 100;

std::string negation(const std::string &condition) { return form("not", {condition}); }

std::string onlyIf(const std::string &condition, const std::string &defined) {
  return defined == "true" ? defined : form("=>", {condition, defined});
}

} // namespace

Formula Encoder::encode(const Term &term) {
  if (auto found = encoded.find(&term); found != encoded.end())
    return found->second;
  if (!theory.expresses(term.type))
    throw Inexpressible{"values of type " + term.type->spelling};
  Formula formula = translate(term);
  formula.value = named(formula.value, theory.sort(term.type));
  formula.defined = named(formula.defined, "Bool");
  return encoded.emplace(&term, std::move(formula)).first->second;
}

std::string Encoder::holds(const Term &term) {
  // cvc5 prunes by input/output examples only where it finds them in this very shape.
  if (term.is(Op::Equal) && theory.isExact()) {
    const Term &left = *term.operands[0];
    const Term &right = *term.operands[1];
    if (left.kind == Term::Kind::Unknown && left.type == right.type && ground.of(right)) {
      const Formula result = call(left);
      return conjunction(
          {form("=", {result.value, pack(encode(right), right.type)}), result.defined});
    }
  }
  const Formula truth = as(boolType(), term);
  return conjunction({truth.value, truth.defined});
}

Formula Encoder::translate(const Term &term) {
  if (const std::optional<Word> value = ground.of(term))
    return {theory.literal(*value, term.type)};
  switch (term.kind) {
  case Term::Kind::Input:
    return {"x" + std::to_string(term.index)};
  case Term::Kind::Blank:
    return unpack("b" + std::to_string(term.index), term.type);
  case Term::Kind::Operation:
    return operation(term);
  case Term::Kind::Unknown: {
    const Formula raw = call(term);
    const Formula result = unpack(named(raw.value, candidateSort(term.type)), term.type);
    return {result.value, conjunction({raw.defined, result.defined})};
  }
  default:
    throw Inexpressible{"calls of functions"};
  }
}

Formula Encoder::as(const Type *type, const Term &term) {
  Formula formula = encode(term);
  if (term.type == type)
    return formula;
  if (!theory.expresses(type))
    throw Inexpressible{"values of type " + type->spelling};
  if (const std::optional<Word> value = ground.of(term))
    formula.value = theory.literal(convert(*value, term.type, type).value_or(0), type);
  else if (type == boolType())
    formula.value = form("distinct", {formula.value, theory.literal(0, term.type)});
  else if (term.type == boolType())
    formula.value = form("ite", {formula.value, theory.literal(1, type), theory.literal(0, type)});
  else
    formula.value = theory.resize(formula.value, term.type, type);
  return formula;
}

Formula Encoder::operation(const Term &term) {
  if (!theory.expresses(term.op))
    throw Inexpressible{"the operator " + std::string(spelling(term.op))};
  const Terms &operands = term.operands;
  switch (term.op) {
  case Op::Convert:
  case Op::Cast:
    return as(term.type, *operands[0]);
  case Op::Not: {
    const Formula truth = as(boolType(), *operands[0]);
    return {negation(truth.value), truth.defined};
  }
  case Op::And:
  case Op::Or: {
    const Formula left = as(boolType(), *operands[0]);
    const Formula right = as(boolType(), *operands[1]);
    const bool isAnd = term.op == Op::And;
    return {form(isAnd ? "and" : "or", {left.value, right.value}),
            conjunction(
                {left.defined, onlyIf(isAnd ? left.value : negation(left.value), right.defined)})};
  }
  case Op::Choose: {
    const Formula test = as(boolType(), *operands[0]);
    const Formula yes = as(term.type, *operands[1]);
    const Formula no = as(term.type, *operands[2]);
    return {form("ite", {test.value, yes.value, no.value}),
            conjunction({test.defined, onlyIf(test.value, yes.defined),
                         onlyIf(negation(test.value), no.defined)})};
  }
  default:
    return isComparison(term.op) ? comparison(term) : arithmetic(term);
  }
}

Formula Encoder::comparison(const Term &term) {
  const Type *type = commonType(term.operands[0]->type, term.operands[1]->type);
  Formula left = as(type, *term.operands[0]);
  Formula right = as(type, *term.operands[1]);
  const Op op = term.op;
  if (op == Op::Greater || op == Op::LessEqual)
    std::swap(left, right);
  const std::string test = isEqualityTest(op) ? form("=", {left.value, right.value})
                                              : theory.less(left.value, right.value, type);
  const bool isNegated = op == Op::NotEqual || op == Op::LessEqual || op == Op::GreaterEqual;
  return {isNegated ? negation(test) : test, conjunction({left.defined, right.defined})};
}

Formula Encoder::arithmetic(const Term &term) {
  const Type *type = term.type;
  const Formula last = as(type, *term.operands.back());
  if (term.op == Op::Complement)
    return {theory.complement(last.value, type), last.defined};
  const bool isNegation = term.op == Op::Negate;
  const Formula first = isNegation ? Formula{theory.literal(0, type)} : as(type, *term.operands[0]);
  const Formula result =
      theory.binary(isNegation ? Op::Subtract : term.op, first.value, last.value, type);
  std::string inRange = "true";
  if (isShift(term.op)) {
    const Type *widest = integerType(sizeof(Word), false);
    inRange = theory.less(as(widest, *term.operands[1]).value,
                          theory.literal(theory.widthOf(type), widest), widest);
  }
  return {result.value, conjunction({first.defined, last.defined, inRange, result.defined})};
}

/// The candidate's value as it is, and whether the arguments are defined.
Formula Encoder::call(const Term &term) {
  const Signature &signature = unknowns.at(term.index);
  std::vector<std::string> values;
  std::vector<std::string> conditions;
  for (const unsigned parameter : signature.parameters) {
    const Formula argument = encode(*term.operands.at(parameter));
    values.push_back(argument.value);
    conditions.push_back(argument.defined);
  }
  return {form(signature.name, values), conjunction(conditions)};
}

// A flagged value is a bit-vector with one more bit, and all ones where it is undefined.
std::string Encoder::candidateSort(const Type *type) const {
  return theory.isExact() ? form("_ BitVec", {std::to_string(theory.widthOf(type) + 1)})
                          : theory.sort(type);
}

std::string Encoder::pack(const Formula &formula, const Type *type) const {
  if (!theory.isExact())
    return formula.value;
  std::string value = type == boolType() ? form("ite", {formula.value, "#b01", "#b00"})
                                         : form("concat", {"#b0", formula.value});
  if (formula.defined == "true")
    return value;
  return form("ite", {formula.defined, value, "#b" + std::string(theory.widthOf(type) + 1, '1')});
}

Formula Encoder::unpack(const std::string &candidate, const Type *type) const {
  if (!theory.isExact())
    return {candidate};
  const unsigned width = theory.widthOf(type);
  const std::string value = extract(candidate, width - 1, 0);
  return {type == boolType() ? form("=", {value, "#b1"}) : value,
          form("=", {extract(candidate, width, width), "#b0"})};
}

std::string Encoder::named(std::string text, std::string sort) {
  if (text.size() <= longestUnnamed)
    return text;
  bindings.push_back({"t" + std::to_string(bindings.size()), std::move(sort), std::move(text)});
  return bindings.back().name;
}

std::string Encoder::definitions() const {
  std::string text;
  for (const Binding &binding : bindings)
    text += form("define-fun", {binding.name, "()", binding.sort, binding.text}) + "\n";
  return text;
}

std::string Encoder::withBindings(const std::string &body) const {
  std::string text;
  for (const Binding &binding : bindings)
    text += "(let (" + form(binding.name, {binding.text}) + ") ";
  return text + body + std::string(bindings.size(), ')');
}

} // namespace yf::smt
