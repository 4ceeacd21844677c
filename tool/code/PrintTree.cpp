#include "code/PrintTree.h"

#include "code/Literal.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

using Kind = Template::Kind;

/// The name of the compiler's built-in that notices an overflow of this operation.
const char *overflowCheckFor(const Tree &tree) {
  const Template &form = *tree.form;
  if (!form.op || tree.children.size() != 2)
    return nullptr;
  const Type *type = form.kind == Kind::Assignment ? tree.children[0]->form->type : form.type;
  if (type->kind != Type::Kind::Integer || !type->isSigned || type != promote(type) ||
      !llvm::all_of(tree.children, [](auto &child) { return child->form->type->isIntegral(); }))
    return nullptr;
  return form.op == Op::Add        ? "add"
         : form.op == Op::Subtract ? "sub"
         : form.op == Op::Multiply ? "mul"
                                   : nullptr;
}

std::string conversionFor(const Type *type) {
  if (!type->isNumber())
    return "%s";
  if (type->isReal())
    return type->size > sizeof(double) ? "%Lg" : "%g";
  return std::string(type->size > sizeof(int) ? "%l" : "%") + (promote(type)->isSigned ? "d" : "u");
}

bool needsMove(const Tree &tree) {
  return tree.form->type && tree.form->type->isMoveOnly && tree.form->isPlace && !tree.origin;
}

bool isEmptyText(const Tree &tree) { return tree.kind() == Kind::Text && tree.form->bytes.empty(); }

} // namespace

bool needsSemicolon(std::string_view statement) {
  const bool isCompound = startsWith(statement, "if ") || startsWith(statement, "{");
  return !endsWith(statement, ";") && !(isCompound && endsWith(statement, "}"));
}

bool isHandedOver(const Template &form, size_t position, const Tree &child) {
  const Blank::Role role = form.blanks[position].role;
  const bool bindsReference =
      form.kind == Kind::Declaration && form.pieces[0].find('&') != std::string::npos;
  return needsMove(child) && (role == Blank::Role::Argument || role == Blank::Role::Source) &&
         form.kind != Kind::Cast && form.kind != Kind::Other && !form.isMacro && !bindsReference &&
         !endsWith(form.pieces[position], "move(");
}

Code TreePrinter::handOver(const Tree &tree) {
  Code code = print(tree);
  const bool isMoved =
      style.movesItself && tree.kind() == Kind::Value && startsWith(code.text, "$");
  return isMoved || !needsMove(tree) ? code : Code{"std::move(" + code.text + ")"};
}

Code TreePrinter::print(const Tree &tree) {
  const Template &form = *tree.form;
  if (form.input && !style.inputs.empty())
    return style.inputs.at(*form.input);
  if (tree.origin && style.source && form.kind != Kind::Block)
    return {style.source->slice(tree.origin->range), form.precedence};
  switch (form.kind) {
  case Kind::Computed:
    return nextNumber < numbers.size() ? numbers[nextNumber++] : Code{"?"};
  case Kind::If:
    return printIf(tree);
  case Kind::Join:
    return printJoin(tree);
  case Kind::Block: {
    std::string text;
    for (const TreePtr &child : tree.children)
      text += (text.empty() ? "" : " ") + statement(*child);
    if (endsWith(text, ";"))
      text.pop_back();
    return {text, Precedence::Comma};
  }
  default:
    return style.checksArithmetic && overflowCheckFor(tree) ? printChecked(tree) : fill(tree);
  }
}

std::string TreePrinter::statement(const Tree &tree) {
  if (tree.origin && style.source)
    return style.source->slice(tree.origin->whole);
  if (tree.kind() == Kind::Block)
    return body(tree, true);
  const std::string text = print(tree).text;
  return needsSemicolon(text) ? text + ";" : text;
}

std::string TreePrinter::inBlank(const Template &form, size_t position, const Tree &child) {
  const Blank &blank = form.blanks[position];
  if (blank.role == Blank::Role::Body)
    return body(child, false);
  const Code code = isHandedOver(form, position, child) ? handOver(child) : print(child);
  if (form.op && form.kind != Kind::Assignment)
    return asOperand(code, *form.op, unsigned(position));
  // -Wparentheses wants these around an assignment that is tested.
  if (blank.role == Blank::Role::Condition && child.kind() == Kind::Assignment)
    return "(" + code.text + ")";
  return atLeast(code, blank.least);
}

Code TreePrinter::fill(const Tree &tree) {
  const Template &form = *tree.form;
  std::string text = form.pieces[0];
  bool skipsSeparator = false;
  for (size_t i = 0; i < tree.children.size(); ++i) {
    if (form.kind == Kind::Declaration)
      target = form.name;
    const std::string code = inBlank(form, i, *tree.children[i]);
    if (form.kind == Kind::Assignment)
      target = code;
    // A DSL may derive no statement.
    if (code.empty() && endsWith(text, "; "))
      text.resize(text.size() - 2);
    else
      skipsSeparator = code.empty() && startsWith(form.pieces[i + 1], "; ");
    text += code;
    if (form.blanks[i].role == Blank::Role::Receiver) {
      const Type *held = tree.children[i]->form->type;
      text += held->isPointer() || (held->element && held != form.blanks[i].type) ? "->" : ".";
    }
    text += form.pieces[i + 1].substr(std::exchange(skipsSeparator, false) ? 2 : 0);
  }
  return {text, form.precedence};
}

Code TreePrinter::printChecked(const Tree &tree) {
  const bool assigns = tree.kind() == Kind::Assignment;
  const std::string left = "(" + print(*tree.children[0]).text + ")";
  const std::string right = "(" + print(*tree.children[1]).text + ")";
  const std::string value = "YF_CHECKED(" + std::string(overflowCheckFor(tree)) + ", " +
                            (assigns ? *tree.children[0] : tree).form->type->spelling + ", " +
                            left + ", " + right + ")";
  return assigns ? Code{left + " = " + value, Precedence::Assignment} : Code{value};
}

std::string TreePrinter::body(const Tree &block, bool needsBraces) {
  const bool isLone = block.children.size() == 1 && block.children[0]->kind() != Kind::If &&
                      block.children[0]->kind() != Kind::Declaration &&
                      countParts(block, Kind::Join) == 0;
  if (isLone && !needsBraces && !style.bracesEveryBody)
    return statement(*block.children[0]);
  std::string text = "{ ";
  for (const TreePtr &child : block.children)
    text += statement(*child) + " ";
  return text + "}";
}

Code TreePrinter::printIf(const Tree &tree) {
  const bool needsBraces = llvm::any_of(llvm::drop_begin(tree.children), [](const TreePtr &arm) {
    return arm->children.size() != 1;
  });
  std::string text = "if (" + inBlank(*tree.form, 0, *tree.children[0]) + ") ";
  text += body(*tree.children[1], needsBraces);
  if (tree.children.size() == 3) {
    const Tree &otherwise = *tree.children[2];
    const bool isChain =
        otherwise.children.size() == 1 && otherwise.children[0]->kind() == Kind::If;
    text += " else " + (isChain ? statement(*otherwise.children[0]) : body(otherwise, needsBraces));
  }
  if (endsWith(text, ";"))
    text.pop_back();
  return {text, Precedence::Comma};
}

Code TreePrinter::printJoin(const Tree &tree) {
  const Template &form = *tree.form;
  if (form.joiner == Template::Joiner::Sprintf)
    return joinWithSprintf(tree);
  std::vector<Code> parts;
  bool startsWithString = false;
  for (const TreePtr &child : tree.children) {
    if (isEmptyText(*child))
      continue;
    const Type *type = child->form->type;
    startsWithString |= parts.size() < 2 && type->kind != Type::Kind::CString;
    const Code code = print(*child);
    parts.push_back(type->isNumber() ? Code{"std::to_string(" + code.text + ")"} : code);
  }
  Code joined = parts.empty() ? Code{"\"\""} : parts[0];
  const bool isPlus = form.joiner == Template::Joiner::Plus;
  if (isPlus && parts.size() > 1 && !startsWithString)
    joined = {"std::string(" + joined.text + ")"};
  for (size_t i = 1; i < parts.size(); ++i)
    joined = isPlus ? Code{asOperand(joined, Op::Add, 0) + " + " + asOperand(parts[i], Op::Add, 1),
                           Precedence::Additive}
                    : Code{form.name + "(" + joined.text + ", " + parts[i].text + ")"};
  return joined;
}

/// Standard C has no expression for this, so it is the end of one statement and all of another.
Code TreePrinter::joinWithSprintf(const Tree &tree) {
  std::string format, arguments;
  for (const TreePtr &child : tree.children) {
    if (child->kind() == Kind::Text) {
      format += escapeForFormat(child->form->bytes);
    } else {
      format += conversionFor(child->form->type);
      arguments += ", " + print(*child).text;
    }
  }
  const std::string rest = stringLiteral(format) + arguments + ")";
  return {std::string(style.isCxx ? "(char *)" : "") + "malloc(snprintf(NULL, 0, " + rest +
          " + 1); sprintf(" + target + ", " + rest};
}

} // namespace yf
