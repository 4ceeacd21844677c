#include "run/Cuts.h"

#include "analysis/OneLine.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::run {
namespace {

using llvm::StringRef;
using Kind = Template::Kind;
using Role = Blank::Role;

bool hasWord(const Template &form, std::initializer_list<std::string_view> words) {
  return llvm::any_of(form.pieces, [&](const std::string &piece) {
    return llvm::any_of(analysis::codeWords(piece),
                        [&](std::string_view word) { return llvm::is_contained(words, word); });
  });
}

/// We do not know what it does with its operands.
bool isOpaque(const Template &form) { return form.isMacro || form.kind == Kind::Other; }

/// False where an operand is not evaluated, must be a constant, or gives a variable its type.
bool evaluatesOperands(const Template &form) {
  if (form.kind == Kind::Declaration)
    return form.blanks[0].role == Role::Source && !hasWord(form, {"auto", "__auto_type"}) &&
           form.pieces[0].find_first_of("&[") == std::string::npos;
  return form.kind != Kind::Other ||
         (!form.isCase && !hasWord(form, {"sizeof", "typeof", "__typeof__", "decltype", "typeid"}));
}

/// A macro may paste a literal, and braces allow a constant to narrow.
bool needsLiterals(const Template &form) { return isOpaque(form) || form.pieces.back() == "}"; }

/// A macro that is a statement is likely to jump, or to name the parser's own variables.
bool needsAction(const Template &form, bool isCxx) {
  if (!form.isPortable || form.kind == Kind::Jump || form.kind == Kind::Declaration)
    return true;
  if (form.kind == Kind::Call)
    return (form.isMacro && form.type == voidType()) || (isCxx && form.name == "error") ||
           (form.blanks.empty() && startsWith(form.name, "yy"));
  return form.kind == Kind::Other && hasWord(form, {"return", "break", "continue", "this"});
}

const Type *wantedAt(const Tree &parent, size_t at) {
  const Blank &blank = parent.form->blanks[at];
  return blank.isLikeFirst ? parent.children[0]->form->type : blank.type;
}

bool isConverting(const Blank &blank) {
  return blank.role == Role::Argument || blank.role == Role::Source;
}

/// An object that does not own what it leads to.
bool isView(const Type *type) {
  const StringRef name = StringRef(type->spelling).split('<').first;
  return name.contains("view") || name.contains("span") || name.contains("iterator") ||
         name.contains("initializer_list");
}

} // namespace

bool makesDerived(const Template &form) {
  return form.kind == Kind::Call && form.type->element && contains(form.name, "make_");
}

Cuts::Cuts(const Sketch &sketch, const Hole &hole, const Refusals &localLabels)
    : sketch(sketch), hole(hole), localLabels(localLabels) {
  for (const unsigned use : hole.uses)
    analysis::forEachNode(sketch.actions[sketch.grammar.holes[use].action],
                          [&](const analysis::Syntax &node) {
                            for (const auto &variable : node.variables)
                              localNames.emplace_back(variable.first);
                          });
}

bool Cuts::isLocal(const Template &form) const {
  return form.kind == Kind::Local ||
         (form.kind == Kind::Variable && llvm::is_contained(localNames, form.name));
}

bool Cuts::isHandedIn(const Template &form) const {
  if (form.kind != Kind::Variable)
    return form.isValue() || form.kind == Kind::Local;
  return isLocal(form) || startsWith(form.name, "yy") ||
         llvm::any_of(sketch.declarations.parserParameters,
                      [&](const auto &parameter) { return parameter.name == form.name; });
}

/// Addresses are taken before the code runs, which may change where "stack[top]" is.
bool Cuts::hasFixedAddress(const Template &form) const {
  if (!form.input)
    return !sketch.isCxx || !contains(form.name, '<'); // A variant may check that.
  return *form.input < hole.parameters.size() &&
         (!hole.parameters[*form.input].isAssignable || form.position || form.kind != Kind::Value ||
          isIdentifier(form.name));
}

bool Cuts::isPlace(const Tree &tree) const {
  const Template &form = *tree.form;
  const Skeleton skeleton = sketch.grammar.skeleton;
  // The stack of a GLR parser is const.
  if (form.position && skeleton != Skeleton::Yacc && skeleton != Skeleton::Lalr1Cc)
    return false;
  if (!form.isPlace || tree.children.empty() || form.kind == Kind::Call)
    return form.isPlace;
  const Tree &owner = *tree.children[0];
  const Type *type = owner.form->type;
  const bool leadsAway =
      type->isPointer() || (type->element && (type != form.blanks[0].type || !form.blanks[0].type ||
                                              form.kind == Kind::Dereference));
  return leadsAway ? !type->pointsToConst : isPlace(owner);
}

const Type *Cuts::typeOf(const Tree &tree) const {
  const Template &form = *tree.form;
  const bool isTest = form.kind == Kind::Comparison || form.kind == Kind::Logical;
  if (!sketch.isCxx && (isTest || (form.isLiteral() && form.value && form.type->size <= 4 &&
                                   form.type->kind != Type::Kind::Integer)))
    return intType();
  if (form.kind == Kind::Dereference && sketch.isCxx && typeOf(*tree.children[0])->pointee)
    return typeOf(*tree.children[0])->pointee;
  if (form.kind != Kind::Operator || !form.op || tree.children.empty())
    return form.type;
  const Tree &first = *tree.children[form.op == Op::Choose], &last = *tree.children.back();
  const Type *left = typeOf(first), *right = &first == &last ? left : typeOf(last);
  if (form.op == Op::Choose && form.type->kind == Type::Kind::Pointer &&
      (left == right || first.kind() == Kind::Null || last.kind() == Kind::Null))
    return first.kind() == Kind::Null ? right : left;
  if (!left->isNumber() || !right->isNumber() || !form.type->isNumber())
    return form.type;
  if (form.op == Op::Choose && left == right && sketch.isCxx)
    return left;
  return form.op == Op::ShiftLeft || form.op == Op::ShiftRight ? promote(left)
                                                               : commonType(left, right);
}

bool Cuts::canName(const Type *type) const {
  const std::string &name = type->spelling;
  if (name.empty() || type->size == 0)
    return false;
  // A function cannot return an array or a function.
  return type->isPointer() || name.back() == '>' || name.find_first_of("([") == std::string::npos;
}

bool Cuts::isTemporary(const Tree &tree) const {
  return !isScalar(tree.form->type) && tree.form->type != voidType() && !isPlace(tree);
}

/// Whether its value may lead into a temporary object, which would die at the cut.
bool Cuts::borrows(const Tree &tree) const {
  const Template &form = *tree.form;
  const Type *type = form.type;
  if (form.kind == Kind::Other && type->isPointer() && endsWith(form.pieces.back(), "}"))
    return true;
  const bool mayRefer = form.isPlace || isView(type) || type->kind == Type::Kind::CString ||
                        (type->isPointer() && form.kind != Kind::Call) || form.kind == Kind::Field;
  const bool copiesArguments = form.kind == Kind::Call && !sketch.isCxx;
  return mayRefer && llvm::any_of(tree.children, [&](const TreePtr &child) {
           return (isTemporary(*child) && !copiesArguments) ||
                  (!child->form->type->isNumber() && borrows(*child));
         });
}

bool Cuts::isDatumAt(const Tree &parent, size_t at) {
  const Template &above = *parent.form, &form = *parent.children[at]->form;
  if (!form.isLiteral() || needsLiterals(above) || !evaluatesOperands(above))
    return false;
  const Type *wanted = wantedAt(parent, at);
  if (form.kind != Kind::Text)
    return form.value && form.type->isIntegral() && (!wanted || wanted->isNumber());
  // A Join is written without its empty parts.
  return !contains(form.bytes, '\0') && (above.kind != Kind::Join || !form.bytes.empty()) &&
         (!wanted || wanted->kind == Type::Kind::CString || wanted->kind == Type::Kind::String);
}

std::optional<Sort> Cuts::sortAt(const Tree &parent, size_t at) const {
  const Template &above = *parent.form;
  const Tree &child = *parent.children[at];
  const Template &form = *child.form;
  const Blank &blank = above.blanks[at];
  const Type *type = typeOf(child);
  if (!canName(type) || !evaluatesOperands(above) || form.kind == Kind::Null ||
      form.kind == Kind::Text || (form.isLiteral() && needsLiterals(above)) ||
      (form.kind == Kind::Join && form.joiner == Template::Joiner::Sprintf))
    return std::nullopt;
  const bool needsPlace = blank.role == Role::Target || isOpaque(above) || !isScalar(type);
  if ((needsPlace || !type->isNumber()) && borrows(child))
    return std::nullopt;
  if (needsPlace && isPlace(child))
    return Sort{type, true};
  const bool mayBeArray =
      type->isPointer() && (form.kind == Kind::Variable || form.kind == Kind::Field);
  if (blank.role == Role::Target || (isOpaque(above) && mayBeArray))
    return std::nullopt;
  if (isScalar(type))
    return Sort{type};
  // Any other object may be a constant place, which must not be copied.
  const bool isNew = ((form.kind == Kind::Call || form.kind == Kind::Method) && !form.isPlace &&
                      !startsWith(form.pieces[0], "{")) ||
                     form.kind == Kind::Join || (form.op && form.op != Op::Choose);
  const bool isConverted = isConverting(blank) && above.op != Op::Choose && !isOpaque(above);
  if (sketch.isCxx ? isNew && (isConverted || !makesDerived(form)) : isNew || isConverted)
    return Sort{type};
  return std::nullopt;
}

std::optional<Sort> Cuts::conversionAt(const Tree &parent, size_t at) const {
  const Template &above = *parent.form, &form = *parent.children[at]->form;
  const Type *wanted = wantedAt(parent, at);
  if (sketch.isCxx || !wanted || !canName(wanted) || !isConverting(above.blanks[at]) || above.op ||
      isOpaque(above) || !evaluatesOperands(above))
    return std::nullopt;
  const bool suits = form.kind == Kind::Null ? wanted->isPointer()
                     : form.kind == Kind::Text
                         ? isDatumAt(parent, at)
                         : (wanted == form.type || (isScalar(wanted) && isScalar(form.type))) &&
                               sortAt(parent, at);
  return suits ? std::optional(Sort{wanted}) : std::nullopt;
}

/// The printer would put a macro's bare argument in parentheses, and go through a smart pointer.
bool Cuts::isPrintedAsWritten(const Tree &tree) const {
  const Template &form = *tree.form;
  for (size_t i = 0; form.isMacro && i < tree.children.size(); ++i)
    if (tree.children[i]->form->precedence < form.blanks[i].least)
      return false;
  if (form.blanks.empty() || form.blanks[0].role != Role::Receiver)
    return true;
  const Type *held = tree.children[0]->form->type;
  const size_t name = tree.origin->name.begin;
  return !held->element || held == form.blanks[0].type ||
         (name > 0 && sketch.grammar.file->text[name - 1] == '>');
}

bool Cuts::isShareable(const Tree &tree) const {
  const Template &form = *tree.form;
  if (localLabels.count(form.label))
    return false;
  if (isHandedIn(form))
    return hasFixedAddress(form);
  if (form.kind == Kind::Computed)
    return isScalar(form.type);
  if (needsAction(form, sketch.isCxx) || (tree.origin && !isPrintedAsWritten(tree)))
    return false;
  for (size_t i = 0; i < tree.children.size(); ++i) {
    const Tree &child = *tree.children[i];
    const bool mustBeCut = isHandedIn(*child.form) || child.kind() == Kind::Computed;
    if (!isShareable(child) || (mustBeCut && (form.kind == Kind::Block || !sortAt(tree, i))))
      return false;
  }
  return true;
}

} // namespace yf::run
