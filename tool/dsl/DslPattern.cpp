#include "dsl/DslPattern.h"

#include "analysis/Expression.h"
#include "analysis/HoleTypes.h"
#include "analysis/Probe.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::dsl {
namespace {

using Kind = analysis::Syntax::Kind;

std::optional<unsigned> parameterAt(const Hole &hole, const DslPlace &place) {
  for (unsigned i = 0; i < hole.parameters.size(); ++i) {
    const analysis::Parameter::Role role = hole.parameters[i].role;
    if (place.kind == DslPlace::Kind::Result
            ? role == analysis::Parameter::Role::Result
            : role == analysis::Parameter::Role::Argument && i == place.index)
      return i;
  }
  return std::nullopt;
}

bool isText(const Type *type) {
  return type->kind == Type::Kind::String || type->kind == Type::Kind::CString;
}

/// Whether terms have this operation on operands of these types.
bool isSupported(Op op, const Terms &operands) {
  const auto all = [&](auto test) {
    return llvm::all_of(operands, [&](const TermPtr &operand) { return test(operand->type); });
  };
  if (op == Op::Choose)
    return isScalar(operands[0]->type) && operands[1]->type != voidType();
  if (isLogical(op) || isEqualityTest(op))
    return all(isScalar);
  return all([](const Type *type) { return type->isNumber(); }) || (op == Op::Add && all(isText));
}

class PatternReader {
public:
  PatternReader(const SourcePtr &file, const Hole &hole, const Space &space, const DslQuery &query)
      : file(file), hole(hole), space(space), query(query) {}

  Production read(const Type *type, const analysis::Syntax &block) {
    std::vector<const analysis::Syntax *> parts;
    for (const analysis::Syntax &statement : block.children) {
      if (query.text.compare(statement.range.begin, 1, ";") == 0 ||
          statement.range.begin == query.text.size())
        continue;
      if (statement.kind != Kind::Statement)
        fail(statement, "a production cannot hold a statement of this kind",
             "It may hold expressions, calls and assignments. Write a choice with '?:'.");
      parts.push_back(&statement.children[0]);
    }
    if (type != voidType() && parts.size() != 1)
      fail(block, "expected one expression of type " + analysis::describeType(type));
    Terms statements;
    for (const analysis::Syntax *part : parts)
      statements.push_back(type == voidType() ? statement(*part) : converted(*part, type));
    result.pattern = statements.size() == 1 ? statements[0] : makeSequence(statements);
    result.cost = 0;
    forEachPart(*result.pattern, [&](const Term &part) {
      result.cost += part.kind != Term::Kind::Blank && &stripConversions(part) == &part;
    });
    return std::move(result);
  }

private:
  [[noreturn]] void fail(const analysis::Syntax &node, const std::string &message,
                         const std::string &detail = {}) const {
    const Range range =
        node.kind == Kind::Block ? query.production->range : query.toFile(node.range);
    throw Failure::badInput({file, range}, message, detail);
  }

  const DslPlace *placeAt(const analysis::Syntax &node) const {
    const auto found = llvm::find(query.places, node.range);
    return found == query.places.end() ? nullptr
                                       : &query.production->places[found - query.places.begin()];
  }

  /// An argument, $$ or a variable, and the fields that follow it.
  std::optional<std::pair<unsigned, std::string>> pathOf(const analysis::Syntax &node) const {
    if (const DslPlace *place = placeAt(node)) {
      const auto parameter =
          place->kind == DslPlace::Kind::Nonterminal ? std::nullopt : parameterAt(hole, *place);
      return parameter ? std::optional(std::pair(*parameter, std::string())) : std::nullopt;
    }
    for (unsigned i = 0; node.kind == Kind::Variable && i < hole.parameters.size(); ++i)
      if (hole.parameters[i].name == node.text)
        return std::pair(i, std::string());
    if (node.kind != Kind::Member && node.kind != Kind::Parentheses)
      return std::nullopt;
    auto path = pathOf(node.children[0]);
    if (path)
      path->second += node.text;
    return path;
  }

  TermPtr input(const analysis::Syntax &node) const {
    const auto path = pathOf(node);
    for (unsigned i = 0; path && i < hole.inputs.size(); ++i)
      if (hole.inputs[i].parameter == path->first && hole.inputs[i].path == path->second)
        return makeInput(hole.inputs[i].type, i);
    return nullptr;
  }

  TermPtr converted(const analysis::Syntax &node, const Type *type) {
    const TermPtr term = value(node);
    const Type *own = term->type;
    if (type->isPointer() && term->isConstant() && !own->isReal() &&
        (term->value.isLiteral ? type->kind == Type::Kind::CString : term->value.word == 0))
      return makeConstant(type, term->value, term->name);
    const bool isTested = type == boolType() && own->isPointer();
    const bool isFromVoid = own->pointee == voidType() && type->isPointer();
    if (!isAssignable(own, type) && !isTested && !isFromVoid)
      fail(node, "this has type " + analysis::describeType(own) + ", where " +
                     analysis::describeType(type) + " is needed");
    return makeConversion(type, term);
  }

  TermPtr statement(const analysis::Syntax &node) {
    const bool steps = node.kind == Kind::Unary && analysis::isEffect(node);
    if (node.kind != Kind::Assignment && !steps) {
      TermPtr term = value(node);
      if (term->kind != Term::Kind::Call && term->type != voidType())
        fail(node, "this statement does nothing",
             "A production for a statement is made of calls and assignments.");
      return term;
    }
    const TermPtr target = input(node.children[0]);
    if (!target || !hole.inputs[target->index].isAssignable)
      fail(node.children[0], "??" + hole.name + " cannot assign to this",
           "A statement hole may assign to $$, to an argument or a variable, and to their fields.");
    if (node.text == "=")
      return makeAssign(target, converted(node.children[1], target->type));
    const std::optional<Op> op = binaryOpNamed(node.text.substr(0, node.text.size() - 1));
    const TermPtr source = steps ? makeNumber(intType(), 1) : value(node.children[1]);
    return makeAssign(target, operation(node, op, {target, source}));
  }

  TermPtr operation(const analysis::Syntax &node, std::optional<Op> op, Terms operands) const {
    if (!op || !isSupported(*op, operands))
      fail(node,
           "a production cannot use " + quote(node.text.empty() ? "?:" : node.text) + " on " +
               analysis::describeType(operands.back()->type),
           "Wrap it in a function or a macro.");
    return makeOperation(*op, std::move(operands));
  }

  Terms operandsOf(const analysis::Syntax &node) {
    Terms operands;
    // C takes an enumerator for an int.
    for (const analysis::Syntax &child : node.children)
      operands.push_back(child.constant && child.type->isNumber()
                             ? makeConversion(child.type, value(child))
                             : value(child));
    return operands;
  }

  TermPtr call(const analysis::Syntax &node) {
    if (const MathFunction *math = analysis::calledMath(node))
      return makeMath(math, operandsOf(node));
    if (node.text == "std::move" && node.children.size() == 1)
      return value(node.children[0]);
    if (!node.function)
      fail(node, "holes cannot call " + quote(node.text),
           "They call functions and macros that take values and return. Wrap it in a function.");
    Terms arguments;
    for (const analysis::Syntax &argument : node.children) {
      const Type *parameter = node.function->parameters[arguments.size()];
      arguments.push_back(parameter->isNumber() ? value(argument) : converted(argument, parameter));
    }
    return makeCall(node.function, std::move(arguments));
  }

  TermPtr aggregate(const analysis::Syntax &node) {
    const std::vector<Field> &fields = node.type->fields;
    const bool hasDesignator = llvm::any_of(node.children, [&](const analysis::Syntax &child) {
      return endsWith(trimEnd(std::string_view(query.text).substr(0, child.range.begin)), "=");
    });
    if (node.type->kind != Type::Kind::Struct || node.children.size() != fields.size() ||
        hasDesignator)
      fail(node, "braces in a production must list each field of a plain struct, in order");
    Terms values;
    for (const analysis::Syntax &child : node.children)
      values.push_back(converted(child, fields[values.size()].type));
    return makeAggregate(node.type, std::move(values));
  }

  TermPtr value(const analysis::Syntax &node) {
    if (const DslPlace *place = placeAt(node);
        place && place->kind == DslPlace::Kind::Nonterminal) {
      result.operands.push_back(place->index);
      return makeBlank(space.nonterminals[place->index].type, unsigned(result.operands.size() - 1));
    }
    if (TermPtr read = input(node))
      return read;
    switch (node.type ? node.kind : Kind::Other) {
    case Kind::Constant:
      return node.constant;
    case Kind::Parentheses:
      return value(node.children[0]);
    case Kind::Unary:
    case Kind::Binary:
    case Kind::Conditional:
      return operation(node, analysis::operatorOf(node), operandsOf(node));
    case Kind::Cast:
      if (!node.type->isNumber() || !node.children[0].type->isNumber())
        fail(node, "a production can cast only between numbers");
      return makeCast(node.type, value(node.children[0]));
    case Kind::Call:
      return call(node);
    case Kind::Aggregate:
      return aggregate(node);
    case Kind::Member:
      fail(node, "a production cannot read this field",
           "It can read the numbers, pointers and strings in an argument or a variable, up to one "
           "pointer deep.");
    default:
      fail(node, "a production cannot hold an expression of this kind",
           "Wrap it in a function or a macro.");
    }
  }

  const SourcePtr &file;
  const Hole &hole;
  const Space &space;
  const DslQuery &query;
  Production result;
};

} // namespace

Range DslQuery::toFile(Range range) const {
  const auto map = [&](size_t offset) {
    size_t inCode = offset;
    for (size_t i = 0; i < places.size() && places[i].begin < offset; ++i) {
      const Range own = production->places[i].range;
      inCode = offset < places[i].end ? own.begin : own.end + (offset - places[i].end);
    }
    return production->codeOffset + std::min(inCode, production->code.size());
  };
  return {map(range.begin), map(range.end)};
}

std::optional<DslQuery> makeQuery(const Sketch &sketch, const Hole &hole, const DslSection &section,
                                  const DslProduction &production) {
  DslQuery query{&production};
  size_t copied = 0;
  for (const DslPlace &place : production.places) {
    std::string type;
    if (place.kind == DslPlace::Kind::Nonterminal)
      type = section.nonterminals[place.index].type.empty()
                 ? sketch.spell(hole.result)
                 : section.nonterminals[place.index].type;
    else if (const std::optional<unsigned> parameter = parameterAt(hole, place))
      type = sketch.spell(hole.parameters[*parameter].type);
    if (type.empty())
      return std::nullopt;
    query.text.append(production.code, copied, place.range.begin - copied);
    const size_t begin = query.text.size();
    query.text += type == "void" ? "((void)0)" : analysis::valueOfType(type);
    query.places.push_back({begin, query.text.size()});
    copied = place.range.end;
  }
  query.text.append(production.code, copied);
  return query;
}

Production readPattern(const SourcePtr &file, const Hole &hole, const Space &space,
                       const Type *type, const DslQuery &query, const analysis::Syntax &block) {
  return PatternReader(file, hole, space, query).read(type, block);
}

} // namespace yf::dsl
