#include "components/Misuse.h"

#include "code/PrintTree.h"
#include "components/Library.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

using Kind = Template::Kind;
using Role = Blank::Role;

bool isClass(const Type *type) { return type != voidType() && !isScalar(type); }

bool isTakeover(const Template &form) {
  return form.kind == Kind::Assignment && form.pieces.back() == ")";
}

/// For "+=", "++" and the like.
bool refusesUpdate(Catalog &catalog, const Tree &update) {
  const Type *type = update.children[0]->form->type, *source = update.children.back()->form->type;
  const std::optional<Op> op = update.form->op;
  if (type->kind == Type::Kind::Object || type->kind == Type::Kind::Struct)
    return !op || llvm::none_of(catalog.store.labelled(TemplateStore::operation(*op, type).label),
                                [&](const Template *form) { return form->type == type; });
  if (op && isBitwise(*op) && (type->isReal() || source->isReal()))
    return true;
  return catalog.sketch.isCxx && (type->kind == Type::Kind::Enum || (type == boolType() && !op));
}

bool isIllTypedOperation(Catalog &catalog, const Tree &tree) {
  const Template &left = *tree.children[0]->form, &right = *tree.children.back()->form;
  if (tree.kind() == Kind::Operator)
    return tree.form->type->isNumber() && tree.form->op && worksOnBits(*tree.form->op) &&
           (left.type->isReal() || right.type->isReal());
  return tree.kind() == Kind::Comparison && !(left.type->isNumber() && right.type->isNumber()) &&
         !catalog.fits(right, {left.type, Role::Operand}) &&
         !catalog.fits(left, {right.type, Role::Operand});
}

/// In braces, C++ converts only what is sure to keep its value.
bool narrowsInBraces(const Template &list, size_t position, const Template &item) {
  const Type *wanted = list.blanks[position].type;
  return list.kind == Kind::Call && list.pieces.back() == "}" && wanted && wanted->isNumber() &&
         item.type->isNumber() && item.type != wanted && !item.isLiteral() &&
         (item.type->isReal() != wanted->isReal() || !preservesValue(item.type, wanted));
}

/// As "$1++" or "$$->next--", on a pointer to one node.
bool stepsOffObject(const Tree &update) {
  const Template &target = *update.children[0]->form;
  const Type *object = target.type->pointee;
  return object && isClass(object) &&
         (target.isValue() || (target.kind == Kind::Field && target.blanks[0].type == object));
}

/// As "List().front()" or "(a + b).clear()".
bool usesTemporaryContainer(const Tree &tree) {
  if (tree.kind() != Kind::Method && tree.kind() != Kind::Index && tree.kind() != Kind::Dereference)
    return false;
  const Template &object = *tree.children[0]->form;
  const bool isEmpty = object.kind == Kind::Call && object.isSystem && object.blanks.empty();
  return isEmpty || makesContainer(object) ||
         (tree.form->isSystem && tree.form->type == voidType() && object.op);
}

/// Whether it lies behind a pointer to const, or in a $n that Bison has wrapped in std::move.
bool isReadOnly(const Sketch &sketch, const Tree &place) {
  if (place.kind() != Kind::Field && place.kind() != Kind::Dereference &&
      place.kind() != Kind::Index)
    return place.kind() == Kind::Value && place.form->position && sketch.movesItself();
  const Type *holder = place.children[0]->form->type;
  // An optional holds its value within itself, where a pointer only leads to one.
  return recordOf(holder) != holder && !isOptional(holder) ? holder->pointsToConst
                                                           : isReadOnly(sketch, *place.children[0]);
}

/// These are only there to be passed on.
bool isStandardStream(const Template &form) {
  static constexpr std::string_view names[] = {"stdin",     "stdout", "stderr", "std::cout",
                                               "std::cerr", "cout",   "cerr"};
  return llvm::is_contained(names, form.name);
}

/// A braced list has no type from which to deduce a template's argument or choose an overload.
bool takesBareList(Catalog &catalog, const Template &form) {
  const auto isOverload = [&](const Template *other) {
    return !form.isSystem && other != &form && other->type == form.type &&
           other->blanks.size() == form.blanks.size();
  };
  const bool mayBeCopy = form.blanks.size() == 1 && (startsWith(form.name, "new ") ||
                                                     endsWith(form.type->spelling, form.name));
  return (form.kind == Kind::Call || form.kind == Kind::Method) && !form.isMacro && !mayBeCopy &&
         !makesContainer(form) && !endsWith(form.name, ">") && !endsWith(form.name, "make_pair") &&
         llvm::none_of(catalog.store.labelled(form.label), isOverload);
}

} // namespace

bool cannotWork(Catalog &catalog, const Tree &tree) {
  const Template &form = *tree.form;
  for (size_t i = 0; i < form.blanks.size(); ++i) {
    const Tree &child = *tree.children[i];
    const bool needsPlace = form.blanks[i].role == Role::Target &&
                            (form.kind == Kind::Assignment || !child.form->type->isMoveOnly);
    const bool isOrdered =
        form.kind == Kind::Comparison && form.op != Op::Equal && form.op != Op::NotEqual;
    if ((needsPlace && isReadOnly(catalog.sketch, child)) ||
        (isStandardStream(*child.form) && !tree.origin && form.kind != Kind::Call &&
         (form.kind != Kind::Method || i == 0) && form.blanks[i].role != Role::Source) ||
        (isOrdered && child.kind() == Kind::Null) ||
        (catalog.sketch.isCxx && narrowsInBraces(form, i, *child.form)) ||
        (isBareList(*child.form) && !takesBareList(catalog, form)))
      return true;
  }
  if (usesTemporaryContainer(tree) ||
      (!tree.children.empty() && isIllTypedOperation(catalog, tree)))
    return true;
  if (isTakeover(form))
    return !movesFrom(catalog.sketch, tree, 1);
  return form.kind == Kind::Assignment && form.name != "=" &&
         (stepsOffObject(tree) || refusesUpdate(catalog, tree));
}

bool namesTypeNeedlessly(Catalog &catalog, const Tree &call) {
  for (size_t i = 0; i < call.form->blanks.size(); ++i)
    if (const Tree &child = *call.children[i];
        !child.origin && makesContainer(*child.form) && !isBareList(*child.form) &&
        call.form->blanks[i].role == Role::Argument && takesBareList(catalog, *call.form))
      return true;
  return false;
}

bool movesFrom(const Sketch &sketch, const Tree &tree, size_t position) {
  const Template &form = *tree.form;
  const Tree &child = *tree.children[position];
  if (form.kind == Kind::Block || (child.kind() != Kind::Value && child.kind() != Kind::Local))
    return false;
  const bool isMovedByBison = sketch.movesItself() && child.form->position &&
                              isClass(child.form->type) && form.blanks[position].readsValue();
  return isMovedByBison || isHandedOver(form, position, child) ||
         (isTakeover(form) && position == 1);
}

bool suitsEmptyObject(const Template &form, size_t position, const Type *type) {
  if (form.blanks[position].role == Role::Target)
    return true;
  if (type->element || position > 0)
    return false;
  if (form.kind == Kind::Index)
    return contains(type->spelling, "map<") || !startsWith(type->spelling, "std::");
  const bool adds = form.type == voidType() && form.blanks.size() > 1;
  return form.blanks[0].role == Role::Receiver && (!form.isSystem || adds);
}

} // namespace yf::components
