// A missing action, a missing statement, statements in the wrong order, and the wrong way out.
#include "repair/Proposer.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

using Kind = Syntax::Kind;
constexpr size_t tabWidth = 8;

size_t columnOf(const std::string &file, size_t offset) {
  size_t column = 0;
  for (size_t at = file.rfind('\n', offset - 1) + 1; at < offset; ++at)
    column = file[at] == '\t' ? (column / tabWidth + 1) * tabWidth
                              : column + ((file[at] & 0xC0) != 0x80);
  return column;
}

struct Assignment {
  double cost;
  std::string statement;
};

void addArithmetic(const Proposer &proposer, const std::vector<std::string> &values,
                   std::vector<Assignment> &found) {
  for (const std::string &value : values)
    for (const std::string op : {"-", "~", "!"})
      found.push_back({proposer.echoesToken(op) ? 3.2 : 6, op + value});
  for (size_t i = 0; i < values.size() && values.size() <= 3; ++i)
    for (size_t j = i + 1; j < values.size(); ++j)
      for (const std::string op : {"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "<",
                                   "<=", ">", ">=", "==", "!=", "&&", "||"})
        found.push_back(
            {proposer.echoesToken(op) ? 3.5 : 6, values[i] + " " + op + " " + values[j]});
}

/// The simple things that $$ may be set to.
std::vector<Assignment> results(const Proposer &proposer) {
  const Type *type = proposer.view.result;
  const Sketch &sketch = proposer.material.sketch;
  if (!type)
    return {};
  const std::vector<std::string> values = valuesOfType(proposer, type);
  std::vector<Assignment> found;
  found.reserve(values.size());
  for (const std::string &value : values)
    found.push_back({value.find_first_of(".>") == std::string::npos ? 2.5 : 4.5,
                     type->isMoveOnly ? "std::move(" + value + ")" : value});
  for (const Operand &operand : proposer.view.operands)
    if (!operand.type)
      found.push_back({3.5, operand.spelling});
  const double guess = values.empty() ? 3 : 6;
  if (type->isPointer())
    found.push_back({guess, sketch.nullSpelling});
  if (type->isNumber()) {
    addArithmetic(proposer, values, found);
    found.insert(found.end(), {{guess, "0"}, {guess, "1"}});
    for (const Clue &clue : proposer.clues)
      for (const long double number : clue.replacementsFor(0.0L))
        if (values.empty() && number > 1 && number < 1e9L && number == int(number))
          found.push_back({5, std::to_string(int(number))});
    for (const NamedConstant &constant : sketch.constants)
      if (const Term &term = *constant.term;
          values.empty() && !term.name.empty() && term.type->isNumber() &&
          (term.type == type || constant.origin != NamedConstant::Origin::Token ||
           proposer.echoesToken(term.name)))
        found.push_back(
            {(term.type == type ? 3 : 4.5) - 0.5 * proposer.echoesToken(term.name), term.name});
  }
  for (const Callee &callee : proposer.material.callees)
    if (const Function *function = callee.function; function && function->result != voidType() &&
                                                    isAssignable(function->result, type) &&
                                                    function->parameters.size() == values.size()) {
      std::string arguments;
      for (const std::string &value : values)
        arguments += (arguments.empty() ? "" : ", ") + value;
      found.push_back(
          {5 - double(proposer.echoesToken(callee.name)), callee.name + "(" + arguments + ")"});
    }
  for (Assignment &assignment : found)
    assignment.statement = "$$ = " + assignment.statement + ";";
  return found;
}

/// Siblings often differ in one constant, operator or function.
void varySibling(Proposer &proposer, const Donor &donor, Range range, double cost) {
  constexpr double smallChange = 3.6;
  const std::string code = proposer.material.grammar.file->slice(range);
  if (!transplant(proposer.material.grammar, *donor.view, range, proposer.view, {}))
    return;
  RuleView view = *donor.view;
  view.tokens = proposer.view.tokens;
  Proposer sibling(proposer.material, view, proposer.clues);
  for (const auto propose : {proposeConstants, proposeStrings, proposeOperators, proposeCalls})
    propose(sibling);
  for (const Patch &patch : sibling.patches)
    if (patch.cost <= smallChange && !patch.mayNotLink)
      if (const auto varied = patched(code, range, patch.edits))
        addAction(proposer, cost + patch.cost / 2, singleSpaced(*varied)).isBorrowed = true;
}

void proposeAction(Proposer &proposer) {
  for (const Assignment &assignment : results(proposer))
    addAction(proposer, assignment.cost, assignment.statement);
  // Output belongs as near the start symbol as the examples allow.
  const Grammar &grammar = proposer.material.grammar;
  const bool isTop = grammar.rules[proposer.view.rule].lhs == grammar.rules[0].rhs.at(0);
  for (const std::string &statement : missingPrints(proposer))
    addAction(proposer, isTop ? 5 : 6.5, statement);
  constexpr size_t maxVaried = 4;
  size_t count = 0;
  for (const Donor &donor :
       nearest(proposer.material, proposer.material.bodies, proposer.view, 12)) {
    const std::vector<Syntax> &statements = donor.node->children;
    if (statements.empty())
      continue;
    const Range range = {statements.front().range.begin, statements.back().range.end};
    const double cost = 4.5 + 0.1 * double(count);
    for (const std::string &code : proposer.adapt(donor, range))
      addAction(proposer, cost, code).isBorrowed = true;
    if (count++ < maxVaried)
      varySibling(proposer, donor, range, cost);
  }
  for (const Donor &donor :
       nearest(proposer.material, proposer.material.statements, proposer.view, 12))
    for (const std::string &statement : proposer.adapt(donor, donor.node->range))
      addAction(proposer, 5.5, statement).isBorrowed = true;
}

bool setsResult(const Proposer &proposer) {
  return llvm::any_of(proposer.parts, [&](const Part &part) {
    return part.isTarget() && part.node.kind == Kind::Reference &&
           !proposer.view.action->references[part.node.index].position;
  });
}

void addResult(Proposer &proposer) {
  const Syntax &body = *proposer.view.body;
  const bool isSet = setsResult(proposer);
  const bool isUsed = llvm::any_of(proposer.view.action->references, [](const Reference &each) {
    return !each.position && !each.isLocation;
  });
  // It goes before the first statement that may need it, else at the end.
  const size_t first =
      llvm::find_if(body.children,
                    [](const Syntax &statement) { return statement.kind != Kind::Declaration; }) -
      body.children.begin();
  for (const Assignment &assignment : results(proposer))
    if (!isSet || assignment.cost <= 3)
      proposer.insert(assignment.cost + isSet, body, isUsed ? first : body.children.size(),
                      assignment.statement);
  // One branch may be the one that forgets.
  for (const Syntax *block : llvm::drop_begin(proposer.blocks))
    for (const Assignment &assignment : results(proposer))
      if (assignment.cost <= 3)
        proposer.insert(assignment.cost + 1.2, *block, block->children.size(),
                        assignment.statement);
}

void addStatements(Proposer &proposer, const Syntax &block) {
  const std::string own = proposer.text(block);
  double cost = 5;
  for (const Donor &donor :
       nearest(proposer.material, proposer.material.statements, proposer.view, 12)) {
    for (const std::string &statement : proposer.adapt(donor, donor.node->range)) {
      // A second $$ would only hide what the action computes.
      if (own.find(statement) != std::string::npos ||
          (startsWith(statement, "$$ =") && setsResult(proposer)))
        continue;
      for (size_t index = 0; index <= block.children.size(); ++index)
        proposer.insert(cost + (index < block.children.size() ? 0.3 : 0), block, index, statement);
    }
    cost += 0.15;
  }
}

void changeStatements(Proposer &proposer, const Syntax &block) {
  for (size_t i = 0; i < block.children.size(); ++i) {
    const Syntax &statement = block.children[i];
    if (i > 0 && statement.kind == Kind::Statement && block.children[i - 1].kind == Kind::Statement)
      proposer.add(4.5, {{block.children[i - 1].range, proposer.text(statement)},
                         {statement.range, proposer.text(block.children[i - 1])}});
    if (statement.kind == Kind::Jump && startsWith(statement.text, "YY"))
      for (const char *other : {"YYERROR;", "YYABORT;"})
        proposer.replace(4, statement.range, other);
  }
  // An error that is reported, and then ignored.
  if (!block.children.empty() && block.children.back().kind == Kind::Statement &&
      rejects(proposer.material, block))
    for (const char *jump : {"YYERROR;", "YYABORT;"})
      proposer.insert(3.5, block, block.children.size(), jump);
}

} // namespace

Patch &addAction(Proposer &proposer, double cost, const std::string &statements) {
  const Grammar &grammar = proposer.material.grammar;
  const std::string &file = grammar.file->text;
  const size_t end = grammar.rules[proposer.view.rule].range.end;
  std::string gap = " ", padding = " ";
  for (const Donor &donor :
       nearest(proposer.material, proposer.material.bodies, proposer.view, 1)) {
    const size_t brace = donor.node->range.begin;
    const size_t column = columnOf(file, end), wanted = columnOf(file, brace);
    if (file[brace - 1] == '\t')
      gap.assign(std::max(wanted / tabWidth, column / tabWidth + 1) - column / tabWidth, '\t');
    else if (wanted > column)
      gap.assign(wanted - column, ' ');
    padding = isBlank(file[brace + 1]) ? " " : "";
  }
  return proposer.replace(cost, {end, end}, gap + "{" + padding + statements + padding + "}");
}

void proposeStatements(Proposer &proposer) {
  if (!proposer.view.body)
    return proposeAction(proposer);
  addResult(proposer);
  for (const Syntax *block : proposer.blocks) {
    addStatements(proposer, *block);
    changeStatements(proposer, *block);
  }
}

} // namespace yf
