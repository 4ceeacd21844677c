#include "edits/Pattern.h"

#include "code/Print.h"
#include "edits/Primitives.h"
#include "support/Diagnostic.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::edits {
namespace {

using llvm::StringRef;

/// Longer ones come before their prefixes.
constexpr llvm::StringLiteral longSigns[] = {"\"...\"", "...", "<=>", "=>", "->", "++", "--", "<<",
                                             ">>",      "<=",  ">=",  "==", "!=", "&&", "||", "+=",
                                             "-=",      "*=",  "/=",  "|=", "&=", "$$", "??"};
constexpr llvm::StringLiteral assignmentSigns[] = {"=", "+=", "-=", "*=", "/=", "|=", "&="};
constexpr llvm::StringLiteral endsOfSide[] = {"",    "}",    "=>",    "<=>",
                                              "let", "edit", "where", "pattern"};

/// "X", "Rest" and "_", but not "YYERROR".
bool isMetavariable(StringRef word) {
  return word == "_" || (std::isupper(word[0]) && (word.size() == 1 || std::islower(word[1])));
}

Shape metavariable(StringRef name) { return {Shape::Kind::Metavariable, name.str()}; }
Shape runOf(Shape shape) { return {Shape::Kind::Run, "", {std::move(shape)}}; }
Shape code(StringRef name, std::vector<Shape> parts) {
  return {Shape::Kind::Code, name.str(), std::move(parts)};
}

class PatternReader {
public:
  explicit PatternReader(StringRef text) : text(text), token(text.take_front(0)) { take(); }

  PatternSet read() {
    while (!token.empty())
      if (accept("pattern"))
        readHeading(set.patterns.emplace_back());
      else if (!set.patterns.empty() && accept("edit"))
        readEdit(set.patterns.back().edits);
      else
        readDefinition();
    return std::move(set);
  }

private:
  [[noreturn]] void fail(const std::string &message) const {
    const size_t line = 1 + text.take_front(token.data() - text.data()).count('\n');
    throw Failure::badInput({}, "line " + std::to_string(line) + " of the patterns: " + message);
  }

  StringRef take() {
    StringRef rest = text.drop_front(token.end() - text.begin()).ltrim();
    while (startsWith(rest, "#"))
      rest = rest.drop_until([](char c) { return c == '\n'; }).ltrim();
    const auto *sign = llvm::find_if(longSigns, [&](auto each) { return startsWith(rest, each); });
    const StringRef word = rest.take_while(
        [&](char c) { return isLetterOrDigit(c) || (c == '.' && isDigit(rest[0])); });
    return std::exchange(token, rest.take_front(sign != std::end(longSigns)
                                                    ? sign->size()
                                                    : std::max<size_t>(word.size(), 1)));
  }
  bool accept(StringRef wanted) { return token == wanted && !take().empty(); }
  void expect(StringRef wanted) {
    if (!accept(wanted))
      fail("expected " + quote(wanted) + " before " + quote(token));
  }

  float readCost() {
    double cost = 0;
    if (token.getAsDouble(cost))
      fail("expected a cost before " + quote(token));
    take();
    return float(cost);
  }

  void readHeading(Pattern &pattern) {
    pattern.name = take().str();
    pattern.costRange = {size_t(token.begin() - text.begin()), size_t(token.end() - text.begin())};
    pattern.cost = readCost();
    if (accept("fill"))
      pattern.costInFill = readCost();
  }

  void readEdit(std::vector<Clause> &edits) {
    Clause clause;
    clause.needsWhole = token == "{";
    clause.inputs = {readSide(true)};
    const bool isMutual = accept("<=>");
    if (isMutual)
      clause.outputs = {readSide(true)};
    readOutputs(clause, true);
    if (clause.outputs.empty())
      expect("=>");
    edits.push_back(clause);
    if (isMutual) {
      std::swap(clause.inputs, clause.outputs);
      checkBindings(edits.emplace_back(clause));
    }
  }

  void readDefinition() {
    expect("let");
    const StringRef name = take();
    Clause clause;
    if (accept("("))
      clause.inputs = readArguments();
    readOutputs(clause, false);
    if (clause.outputs.empty())
      clause.outputs = {metavariable("It")};
    set.definitions[name].push_back(std::move(clause));
  }

  void readOutputs(Clause &clause, bool isEdit) {
    while (accept("=>"))
      clause.outputs.push_back(readSide(isEdit));
    for (bool hasMore = accept("where"); hasMore; hasMore = accept(",")) {
      const bool isNegated = accept("not");
      Shape first = readExpression();
      if (accept("in"))
        clause.conditions.push_back({readExpression(), std::move(first), isNegated});
      else if (accept("is"))
        clause.conditions.push_back({std::move(first), readExpression(), isNegated});
      else if (first.kind == Shape::Kind::Function)
        clause.conditions.push_back({std::move(first), metavariable("_"), isNegated});
      else
        fail(quote(first.name) + " is no condition");
    }
    checkBindings(clause);
  }

  void checkBindings(const Clause &clause) const {
    std::set<std::string> bound = {"It"};
    for (const Shape &input : clause.inputs)
      noteMetavariables(input, bound, true);
    for (const Condition &condition : clause.conditions) {
      noteMetavariables(condition.subject, bound, false);
      if (!condition.isNegated)
        noteMetavariables(condition.shape, bound, true);
    }
    for (const Shape &output : clause.outputs)
      noteMetavariables(output, bound, false);
  }

  void noteMetavariables(const Shape &shape, std::set<std::string> &bound, bool binds) const {
    const bool isNamed = shape.kind == Shape::Kind::Metavariable ||
                         shape.kind == Shape::Kind::Head || shape.kind == Shape::Kind::Field;
    if (isNamed && binds && shape.name != "_")
      bound.insert(shape.name);
    if (isNamed && !binds && !bound.count(shape.name))
      fail("nothing gives " + quote(shape.name) + " a value");
    for (const Shape &part : shape.parts)
      noteMetavariables(part, bound, binds);
  }

  /// An expression or statements. Those of an edit stand among others, Before and After.
  Shape readSide(bool isEdit) {
    std::vector<Shape> parts;
    while (!llvm::is_contained(endsOfSide, token))
      parts.push_back(readStatement());
    if (parts.size() == 1 && parts[0].kind != Shape::Kind::Run &&
        (!isEdit || !parts[0].isStatement))
      return parts[0];
    if (isEdit) {
      parts.insert(parts.begin(), runOf(metavariable("Before")));
      parts.push_back(runOf(metavariable("After")));
    }
    return code("{}", std::move(parts));
  }

  Shape readStatement() {
    if (accept("if")) {
      expect("(");
      std::vector<Shape> parts = readArguments();
      do {
        Shape arm = readStatement();
        parts.push_back(arm.name == "{}" ? arm : code("{}", {arm}));
      } while (parts.size() == 2 && accept("else"));
      return {Shape::Kind::Code, parts.size() == 2 ? "if" : "if else", parts, true};
    }
    Shape shape = readExpression();
    shape.isStatement = accept(";");
    return accept("...") ? runOf(shape) : shape;
  }

  /// From after the opening parenthesis.
  std::vector<Shape> readArguments() {
    std::vector<Shape> arguments;
    while (!accept(")")) {
      if (!arguments.empty())
        expect(",");
      Shape argument = readExpression();
      arguments.push_back(accept("...") ? runOf(argument) : argument);
    }
    return arguments;
  }

  Shape readExpression() {
    Shape left = readBinary(Precedence::Or);
    if (llvm::is_contained(assignmentSigns, token)) {
      const StringRef sign = take();
      return code(sign, {left, readExpression()});
    }
    if (!accept("?"))
      return left;
    const Shape chosen = readExpression();
    expect(":");
    return code("?", {left, chosen, readExpression()});
  }

  Shape readBinary(Precedence least) {
    Shape left = readUnary();
    for (std::optional<Op> op; (op = binaryOpNamed(token)) && precedenceOf(*op) >= least;) {
      const StringRef sign = take();
      left = code(sign, {left, readBinary(Precedence(int(precedenceOf(*op)) + 1))});
    }
    return left;
  }

  Shape readUnary() {
    if (unaryOpNamed(token) || token == "*" || token == "&") {
      const StringRef sign = take();
      return code(sign, {readUnary()});
    }
    for (Shape shape = readPrimary();;)
      if (accept("->")) {
        shape = {Shape::Kind::Field, take().str(), {shape}};
      } else if (accept("[")) {
        shape = code("[]", {shape, readExpression()});
        expect("]");
      } else if (token == "++" || token == "--") {
        shape = code(take(), {shape});
      } else {
        return shape;
      }
  }

  Shape readPrimary() {
    if (accept("(")) {
      Shape inner = readExpression();
      expect(")");
      return inner;
    }
    if (accept("{")) {
      Shape block = code("{}", {});
      while (!llvm::is_contained(endsOfSide, token))
        block.parts.push_back(readStatement());
      expect("}");
      return block;
    }
    if (token.empty() ||
        !(isLetterOrDigit(token[0]) || token == "$$" || token == "??" || token == "\"...\""))
      fail("expected code before " + quote(token));
    Shape shape = code(take(), {});
    const bool isApplied = accept("(");
    if (isApplied)
      shape.parts = readArguments();
    shape.primitive = findPrimitive(shape.name);
    const auto defined = set.definitions.find(shape.name);
    if (isMetavariable(shape.name)) {
      shape.kind = isApplied ? Shape::Kind::Head : Shape::Kind::Metavariable;
    } else if (shape.primitive || defined != set.definitions.end()) {
      shape.kind = Shape::Kind::Function;
      const size_t arity =
          shape.primitive ? shape.primitive->arity : defined->second[0].inputs.size();
      if (shape.parts.size() != arity)
        fail(quote(shape.name) + " takes " + plural(arity, "argument"));
    }
    return shape;
  }

  const StringRef text;
  StringRef token; ///< The next one; empty at the end.
  PatternSet set;
};

} // namespace

const PatternSet &PatternSet::stock() {
  static const PatternSet set = parse(
#include "edits/patterns.inc"
  );
  return set;
}

PatternSet PatternSet::parse(std::string_view text) { return PatternReader(text).read(); }

} // namespace yf::edits
