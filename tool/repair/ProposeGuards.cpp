// A missing guard: one of the grammar's own, or one in their style for a zero divisor, a wide shift
// or a null pointer.
#include "repair/Proposer.h"

#include "analysis/Expression.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

using Kind = Syntax::Kind;

struct Condition {
  std::string unsafe, safe; ///< Either may be empty.
  double cost = 0;
  std::string message; ///< For a guard with no model.
};

/// A guard's text around its condition and around the code that it protects.
struct Style {
  enum class Form { Before, AroundStatement, AroundValue };
  Form form = Form::Before;
  std::string head, middle, tail;
  bool testsUnsafe = true;
  double cost = 0;
  std::vector<std::string> conditions; ///< The model's own, as this rule could write it.
};

void addHazards(const Proposer &proposer, const Syntax &node, std::vector<Condition> &found) {
  const bool isOperator =
      (node.kind == Kind::Binary || node.kind == Kind::Assignment || calledMath(node)) &&
      node.children.size() == 2;
  const bool isArrow = node.kind == Kind::Member && node.text[0] == '-' && !node.children.empty();
  if (!isOperator && !isArrow)
    return;
  const Syntax &subject = node.children.back();
  if (subject.kind == Kind::Constant || hasSideEffects(subject) || !node.children[0].type)
    return;
  const std::string text = proposer.text(subject), op = node.text.substr(0, node.text.find('='));
  if (isArrow)
    found.push_back({"!" + text, text, 2.2, "missing value"});
  if (op == "/" || op == "%" || op == "fmod")
    found.push_back({text + " == 0", text + " != 0", 0, "division by zero"});
  if ((op == "<<" || op == ">>") && node.children[0].type->isIntegral()) {
    const std::string width = std::to_string(8 * promote(node.children[0].type)->size);
    const char *message = "shift count out of range";
    const bool isSigned = subject.type && subject.type->isSigned;
    if (isSigned)
      found.push_back({text + " < 0 || " + text + " >= " + width,
                       text + " >= 0 && " + text + " < " + width, 0, message});
    found.push_back({text + " >= " + width, text + " < " + width, isSigned ? 0.2 : 0, message});
    if (isSigned)
      found.push_back({text + " < 0", text + " >= 0", 0.5, message});
  }
}

/// The statements of a branch, without its braces.
Range contentOf(const Syntax &branch) {
  if (branch.kind != Kind::Block || branch.children.empty())
    return branch.range;
  return {branch.children.front().range.begin, branch.children.back().range.end};
}

std::optional<Style> styleOf(const Proposer &proposer, const Donor &donor) {
  const Syntax &node = *donor.node, &condition = node.children[0];
  const auto piece = [&](size_t begin, size_t end) {
    const auto ways =
        begin <= end ? proposer.adapt(donor, {begin, end}) : std::vector<std::string>();
    return ways.empty() ? std::nullopt : std::optional(ways.front());
  };
  const bool firstRejects = rejects(proposer.material, node.children[1]);
  Style style;
  Range protectedCode = {node.range.end, node.range.end};
  if (node.children.size() > 2 || !firstRejects) {
    style.form = node.kind == Kind::If ? Style::Form::AroundStatement : Style::Form::AroundValue;
    const auto values = [&](size_t i) {
      return positionsIn(*donor.view, node.children[i].range).size();
    };
    style.testsUnsafe =
        node.children.size() > 2 &&
        (firstRejects || (!rejects(proposer.material, node.children[2]) && values(2) > values(1)));
    protectedCode = contentOf(node.children[style.testsUnsafe ? 2 : 1]);
  }
  const auto head = piece(node.range.begin, condition.range.begin);
  const auto middle = piece(condition.range.end, protectedCode.begin);
  const auto tail = piece(protectedCode.end, node.range.end);
  if (!head || !middle || !tail)
    return std::nullopt;
  std::tie(style.head, style.middle, style.tail) = std::tie(*head, *middle, *tail);
  style.conditions = proposer.adapt(donor, condition.range);
  return style;
}

/// The ways that Bison's own error function is called, depending on the kind of parser.
std::vector<std::string> errorCalls(const Material &material, const std::string &message) {
  const std::string literal = "\"" + message + "\"";
  const bool hasLocations = material.grammar.usesLocations;
  if (material.grammar.skeleton == Skeleton::Lalr1Cc)
    return {"error(" + std::string(hasLocations ? "@$, " : "") + literal + ");"};
  std::string arguments;
  for (const std::string &parameter : material.parseParameters)
    arguments += parameter + ", ";
  std::vector<std::string> calls = {"yyerror(" + arguments + literal + ");"};
  if (hasLocations)
    calls.push_back("yyerror(&@$, " + arguments + literal + ");");
  return calls;
}

std::vector<Style> plainStyles(const Material &material, const Condition &hazard) {
  std::vector<Style> styles = {{Style::Form::AroundValue, "", " ? ", " : 0", false, 0.8}};
  for (const std::string &call : errorCalls(material, hazard.message))
    for (const char *jump : {" YYERROR; }", " YYABORT; }"})
      styles.push_back({Style::Form::Before, "if (", ") { " + call + jump, "", true, 0.8});
  return styles;
}

/// Then that guard is more likely to be wrong than a second one to be missing.
bool hasGuardBefore(const Proposer &proposer, const Syntax &block, size_t index) {
  return std::any_of(block.children.begin(), block.children.begin() + ptrdiff_t(index) + 1,
                     [&](const Syntax &statement) {
                       return statement.kind == Kind::If && rejects(proposer.material, statement);
                     });
}

void propose(Proposer &proposer, const Syntax &block, size_t index, const Style &style,
             const Condition &condition) {
  const Syntax &statement = block.children[index];
  const std::string &test = style.testsUnsafe ? condition.unsafe : condition.safe;
  if (test.empty() || (style.form != Style::Form::Before && statement.kind != Kind::Statement))
    return;
  Range range = statement.range;
  if (style.form == Style::Form::AroundValue) {
    if (statement.children.empty() || statement.children[0].text != "=")
      return;
    range = statement.children[0].children.back().range;
  }
  const std::string inner =
      style.form == Style::Form::Before ? "" : proposer.material.grammar.file->slice(range);
  const std::string code = style.head + test + style.middle + inner + style.tail;
  std::vector<std::string> codes = {code};
  llvm::append_range(codes, withExpectedMessages(proposer, code));
  const double base = hasGuardBefore(proposer, block, index) ? 4.7 : 2.7;
  for (const std::string &each : codes) {
    const double cost = base + style.cost + condition.cost + (each == code ? 0 : 0.1);
    Patch &patch = style.form == Style::Form::Before ? proposer.insert(cost, block, index, each)
                                                     : proposer.replace(cost, range, each);
    patch.slip = "guard " + test + style.middle + style.tail;
  }
}

/// A rule that divides, and lacks its action altogether.
void guardMissingAction(Proposer &proposer, std::vector<Style> styles) {
  const std::vector<std::string> values = valuesOfType(proposer, proposer.view.result);
  const char *message = "division by zero";
  llvm::append_range(styles, plainStyles(proposer.material, {"", "", 0, message}));
  for (const std::string op : {"/", "%"})
    for (const Style &style : styles) {
      if (values.size() != 2 || !proposer.echoesToken(op) || style.form != Style::Form::Before)
        continue;
      const std::string code = style.head + values[1] + " == 0" + style.middle +
                               " $$ = " + values[0] + " " + op + " " + values[1] + ";";
      addAction(proposer, 5 + style.cost, code);
      for (const std::string &other : withExpectedMessages(proposer, code))
        addAction(proposer, 5.1 + style.cost, other);
    }
}

} // namespace

void proposeGuards(Proposer &proposer) {
  std::vector<Style> styles;
  for (const Donor &donor : nearest(proposer.material, proposer.material.guards, proposer.view, 8))
    if (auto style = styleOf(proposer, donor)) {
      style->cost = 0.1 * double(styles.size());
      styles.push_back(std::move(*style));
    }
  if (!proposer.view.action)
    guardMissingAction(proposer, styles);
  for (const Syntax *block : proposer.blocks)
    for (size_t index = 0; index < block->children.size(); ++index) {
      std::vector<Condition> hazards;
      forEachNode(block->children[index],
                  [&](const Syntax &node) { addHazards(proposer, node, hazards); });
      for (const Condition &hazard : hazards)
        for (const auto &group : {styles, plainStyles(proposer.material, hazard)})
          for (const Style &style : group)
            propose(proposer, *block, index, style, hazard);
      for (const Style &style : styles)
        for (const std::string &test : style.conditions)
          propose(proposer, *block, index, style, {test, test, index == 0 ? 1.7 : 2.2});
    }
}

} // namespace yf
