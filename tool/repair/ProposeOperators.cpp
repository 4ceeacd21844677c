// The wrong operator, a missing or a stray one, operands the wrong way round, and off by one.
#include "repair/Proposer.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

using Kind = Syntax::Kind;
using Family = std::vector<std::string>;

const std::vector<Family> binaryFamilies = {{"+", "-", "*", "/", "%"},
                                            {"&", "|", "^", "<<", ">>"},
                                            {"<", "<=", ">", ">=", "==", "!="},
                                            {"&&", "||"}};
const std::vector<Family> assignmentFamilies = {{"=", "+=", "-=", "*=", "/=", "%="},
                                                {"&=", "|=", "^=", "<<=", ">>="}};

std::optional<Range> operatorRange(const Proposer &proposer, const Syntax &node) {
  const std::string &file = proposer.material.grammar.file->text;
  const Range between = {node.children[0].range.end, node.children[1].range.begin};
  if (between.begin >= between.end)
    return std::nullopt;
  const std::string_view code = std::string_view(file).substr(between.begin, between.size());
  const auto words = codeWords(code);
  const size_t begin = words.empty() ? 0 : size_t(words[0].data() - file.data());
  if (words.empty() || file.compare(begin, node.text.size(), node.text) != 0)
    return std::nullopt;
  return Range{begin, begin + node.text.size()};
}

void changeOperator(Proposer &proposer, const Syntax &node, const std::vector<Family> &families) {
  const auto range = operatorRange(proposer, node);
  const bool isNumeric = llvm::all_of(
      node.children, [](const Syntax &child) { return child.type && child.type->isNumber(); });
  if (!range || node.text == ",")
    return;
  // Few actions build on the value that $$ starts with.
  const Syntax &left = node.children[0];
  const bool setsResult = node.text == "=" && left.kind == Kind::Reference &&
                          !proposer.view.action->references[left.index].position;
  for (const Family &family : families) {
    const bool isKin = llvm::is_contained(family, node.text);
    for (const std::string &other : family) {
      const bool isTwin = other[0] == node.text[0] && other.size() != node.text.size();
      if (isNumeric || isKin)
        proposer.replace((isKin || isTwin ? 2.8 : 4.2) - proposer.echoesToken(other) +
                             proposer.echoesToken(node.text) + setsResult,
                         *range, other);
    }
  }
  if (node.text == "=" && node.expected == boolType())
    proposer.replace(2, *range, "==");
  if (node.text == "==" && node.children[0].isAssignable)
    proposer.replace(5, *range, "=");
}

bool isLoose(const Syntax &node) {
  return node.kind == Kind::Binary || node.kind == Kind::Conditional ||
         node.kind == Kind::Assignment;
}

std::string tight(const Proposer &proposer, const Syntax &node) {
  return isLoose(node) ? "(" + proposer.text(node) + ")" : proposer.text(node);
}

void swap(Proposer &proposer, double cost, const Syntax &first, const Syntax &second) {
  proposer.add(cost, {{first.range, proposer.text(second)}, {second.range, proposer.text(first)}});
}

void regroup(Proposer &proposer, const Syntax &node) {
  const Syntax &left = node.children[0], &right = node.children[1];
  const auto enclose = [&](Range range) {
    proposer.replace(4.5, range, "(" + proposer.material.grammar.file->slice(range) + ")");
  };
  if (left.kind == Kind::Binary)
    enclose({left.children[1].range.begin, right.range.end});
  if (right.kind == Kind::Binary)
    enclose({left.range.begin, right.children[0].range.end});
}

void changeBinary(Proposer &proposer, const Syntax &node) {
  const Syntax &left = node.children[0], &right = node.children[1];
  changeOperator(proposer, node, binaryFamilies);
  static const Family commutative = {"+", "*", "&", "|", "^", "==", "!="};
  if (!llvm::is_contained(commutative, node.text) || !node.type->isNumber())
    swap(proposer, 2.7, left, right);
  regroup(proposer, node);
  if (right.kind == Kind::Constant && node.type->isNumber())
    proposer.replace(proposer.text(right) == "1" ? 2.5 : 4, node.range, proposer.text(left));
  if (node.text == "/" && node.type->isIntegral() && node.expected && node.expected->isReal())
    proposer.replace(3.5, left.range, "(double)" + tight(proposer, left));
  if (llvm::is_contained(Family{">>", "/", "%", "<", ">", "<=", ">="}, node.text) && left.type &&
      left.type->kind == Type::Kind::Integer && left.type->size >= sizeof(int))
    proposer.replace(6.5, left.range,
                     "(" + integerType(left.type->size, !left.type->isSigned)->spelling + ")" +
                         tight(proposer, left));
}

void changeUnary(Proposer &proposer, const Syntax &node) {
  const std::string operand = proposer.text(node.children[0]);
  const bool isPrefix = node.children[0].range.end == node.range.end;
  if (node.text == "++" || node.text == "--") {
    const std::string other = node.text == "++" ? "--" : "++";
    proposer.replace(2.8, node.range, isPrefix ? other + operand : operand + other);
    proposer.replace(2.8, node.range, isPrefix ? operand + node.text : node.text + operand);
  }
  if (node.text != "-" && node.text != "~" && node.text != "!" && node.text != "+")
    return;
  const double loyalty = proposer.echoesToken(node.text);
  proposer.replace(3 + loyalty, node.range, operand).slip = "stray " + node.text;
  for (const std::string other : {"-", "~", "!"})
    proposer.replace(3 + loyalty - proposer.echoesToken(other), node.range, other + operand);
}

void addOperators(Proposer &proposer, const Part &part) {
  const Syntax &node = part.node;
  const bool isTruth = node.expected == boolType() || node.type == boolType();
  const auto prefix = [&](double cost, const std::string &op) {
    const std::string &file = proposer.material.grammar.file->text;
    const bool wouldJoin =
        op == "-" && (file[node.range.begin - 1] == '-' || file[node.range.begin] == '-');
    if (!wouldJoin)
      proposer
          .replace(cost + 0.5 * isLoose(node) - proposer.echoesToken(op), node.range,
                   op + tight(proposer, node))
          .slip = "missing " + op;
  };
  if (node.type->isIntegral() || isTruth)
    prefix(isTruth ? 3 : 4, "!");
  const auto isEnum = [](const Type *type) { return type && type->kind == Type::Kind::Enum; };
  if (!node.type->isNumber() || isTruth || isEnum(node.type) || isEnum(node.expected) ||
      (node.constant && isEnum(node.constant->type)))
    return;
  const bool isInSum =
      part.parent.kind == Kind::Binary && (part.parent.text == "+" || part.parent.text == "-");
  // After + or -, the other operator does the same.
  if (!isInSum || &node == part.parent.children.data())
    prefix(3.2, "-");
  if (node.type->isIntegral())
    prefix(3.8, "~");
  if (node.kind == Kind::Constant)
    return;
  const bool isSum = node.kind == Kind::Binary && llvm::is_contained(binaryFamilies[0], node.text);
  // In a sum, the one belongs at the end.
  if (isInSum)
    return;
  for (const char *step : {" + 1", " - 1"}) {
    const std::string sum = (isSum ? proposer.text(node) : tight(proposer, node)) + step;
    proposer
        .replace(4 + 0.7 * part.isOperand(), node.range, part.isOperand() ? "(" + sum + ")" : sum)
        .slip = step;
  }
}

} // namespace

void proposeOperators(Proposer &proposer) {
  for (const Part &part : proposer.parts) {
    const Syntax &node = part.node;
    const size_t count = node.children.size();
    if (node.kind == Kind::Binary && count == 2)
      changeBinary(proposer, node);
    if (node.kind == Kind::Assignment && count == 2)
      changeOperator(proposer, node, assignmentFamilies);
    if (node.kind == Kind::Unary && count == 1)
      changeUnary(proposer, node);
    if (node.kind == Kind::Conditional && count == 3)
      swap(proposer, 2.7, node.children[1], node.children[2]);
    if (!part.isTarget() && part.parent.kind != Kind::Statement &&
        part.parent.kind != Kind::Parentheses && node.kind != Kind::Assignment)
      addOperators(proposer, part);
  }
}

} // namespace yf
