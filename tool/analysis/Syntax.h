// The syntax tree of an action, as the compiler typed it, with ranges in the grammar file.
#pragma once

#include "code/Term.h"
#include "support/Source.h"

#include <optional>

namespace yf::analysis {

/// Implicit conversions have no node. A macro is one Call, Constant or Jump, whatever it expands
/// to.
struct Syntax {
  enum class Kind {
    Block,       ///< Statements in braces.
    Statement,   ///< An expression and its semicolon.
    If,          ///< Condition, then, and perhaps else.
    Loop,        ///< for, while or do; `condition` says which child decides.
    Switch,      ///< Subject and body.
    Declaration, ///< Its children are the initialisers.
    Jump,        ///< return, break, goto, YYABORT, YYERROR...; `text` names it.
    Reference,   ///< $n, $$, @n; `index` into Action::references.
    Variable,    ///< `text` is its name.
    Constant,    ///< A literal, enumerator, token name, null pointer or constant macro.
    Unary,       ///< `text` is the operator, prefix or postfix.
    Binary,      ///< `text` is the operator, overloaded or not.
    Assignment,  ///< `text` is "=", "+=", ...
    Conditional,
    Call,   ///< `text` is the callee as written; the children are the arguments.
    Member, ///< `text` is ".name" or "->name".
    Index,
    Cast,
    Parentheses,
    Aggregate, ///< A compound literal or a braced list.
    Hole,      ///< `index` into Grammar::holes; the children are the arguments that are written.
    Other
  };
  Kind kind = Kind::Other;
  Range range;                    ///< A statement's includes its semicolon.
  const Type *type = nullptr;     ///< Of an expression's own value; void for a statement.
  const Type *expected = nullptr; ///< What its context converts it to; bool in a condition.
  std::string text;
  unsigned index = 0;
  std::optional<unsigned> condition;
  TermPtr constant;                   ///< For a Constant; named as written unless a plain number.
  const Function *function = nullptr; ///< For a Call that holes can make too.
  std::vector<Syntax> children;
  std::vector<Syntax> receiver; ///< The object of a Call of a member function; else empty.
  /// The name and type of each variable of a Declaration.
  std::vector<std::pair<std::string, const Type *>> variables;

  /// The context would convert a value of any other type to `expected` too. Not so for an operand
  /// or a variadic argument.
  bool isConverted = false;
  bool isAssignable = false;
  bool isLocal = false;       ///< A Variable that the action declares.
  bool isMacro = false;       ///< Written as the use of a macro.
  bool isBareInMacro = false; ///< An argument that its macro does not put in parentheses.
};

/// Calls the visitor on the node and on everything below it, parents first.
template <class Visitor> void forEachNode(const Syntax &node, const Visitor &visitor) {
  visitor(node);
  for (const Syntax &child : node.children)
    forEachNode(child, visitor);
}

template <class Visitor>
void forEachNode(const std::vector<Syntax> &trees, const Visitor &visitor) {
  for (const Syntax &tree : trees)
    forEachNode(tree, visitor);
}

template <class Test> bool anyNode(const Syntax &node, const Test &test) {
  return test(node) ||
         llvm::any_of(node.children, [&](const Syntax &child) { return anyNode(child, test); });
}

/// "c" of "a::b::c".
inline std::string unqualified(const std::string &name) { return name.substr(name.rfind(':') + 1); }

/// The node below any parentheses.
inline const Syntax &withoutParentheses(const Syntax &node) {
  return node.kind == Syntax::Kind::Parentheses ? withoutParentheses(node.children[0]) : node;
}

} // namespace yf::analysis
