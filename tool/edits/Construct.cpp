#include "edits/Construct.h"

#include "components/Formats.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::edits {
namespace {

using components::Fit;
using components::TemplateStore;

/// The format gets a conversion for each value after it.
TreePtr formatted(TemplateStore &store, const Template &call, size_t position, Trees parts) {
  std::string signature;
  for (const TreePtr &value : llvm::drop_begin(parts, position + 1))
    signature += components::classOf(value->form->type);
  if (llvm::is_contained(signature, 'p'))
    return nullptr;
  parts[position] = makeTree(store.openText(components::gappedFormatFor(signature), true));
  return makeTree(store.add(components::formattedCall(store.sketch, call, position, signature)),
                  std::move(parts));
}

TreePtr ifSuited(components::Catalog &catalog, const Template &form, const Trees &parts) {
  if (const size_t at = components::positionOfFormat(form);
      at < std::min(form.blanks.size(), parts.size()) &&
      parts[at]->kind() == Template::Kind::OpenText)
    return formatted(catalog.store, form, at, parts);
  const auto takes = [&](const Blank &blank, const TreePtr &part) {
    const Fit fit = catalog.fit(*part->form, blank);
    if (form.kind == Template::Kind::Index)
      return fit == Fit::Exact || (fit != Fit::None && part->form->type->isIntegral());
    return fit != Fit::None || blank.role == Blank::Role::Body;
  };
  return std::equal(form.blanks.begin(), form.blanks.end(), parts.begin(), parts.end(), takes)
             ? makeTree(form, parts)
             : nullptr;
}

TreePtr withLabel(components::Catalog &catalog, uint64_t label, const Trees &parts) {
  // A new format adds to the list.
  for (const Template *form : std::vector(catalog.store.labelled(label)))
    if (TreePtr tree = ifSuited(catalog, *form, parts))
      return tree;
  return nullptr;
}

TreePtr operation(TemplateStore &store, Op op, const Trees &parts) {
  if (isComparison(op) || isLogical(op))
    return store.apply(op, nullptr, parts);
  const Type *left = parts[op == Op::Choose]->form->type, *right = parts.back()->form->type;
  const bool needsIntegers = worksOnBits(op) || op == Op::Remainder;
  if (needsIntegers ? left->isIntegral() && right->isIntegral()
                    : left->isNumber() && right->isNumber())
    return store.apply(op, isShift(op) ? promote(left) : commonType(left, right), parts);
  return op == Op::Choose && left == right ? store.apply(op, left, parts) : nullptr;
}

TreePtr assignment(components::Catalog &catalog, const std::string &sign, const Trees &parts,
                   bool isStatement) {
  const Template &target = *parts[0]->form;
  if (!target.isPlace || !catalog.fits(*parts.back()->form, {target.type, Blank::Role::Source}))
    return nullptr;
  const Type *type = isStatement ? voidType() : target.type;
  if (target.type == boolType() && parts.back()->form->name == "1")
    for (const Template::Kind kind : {Template::Kind::Number, Template::Kind::Constant})
      if (const TreePtr truth = withLabel(catalog, components::labelOf(kind, "true"), {}))
        return assignment(catalog, sign, {parts[0], truth}, isStatement);
  return makeTree(catalog.store.add(TemplateStore::assignment(sign, type)), parts);
}

} // namespace

TreePtr construct(prior::Siblings &siblings, const std::string &name, const Trees &parts,
                  bool isStatement) {
  using Kind = Template::Kind;
  components::Catalog &catalog = siblings.model.catalog;
  TemplateStore &store = catalog.store;
  if (name == "{}")
    return makeTree(store.block(), parts);
  if (name == "if" || name == "if else")
    return makeTree(store.add(TemplateStore::conditional(name != "if")), parts);
  if (isDigit(name[0]))
    return store.numberTree(std::stoll(name));
  if (name == "\"...\"")
    return makeTree(store.openText({textGap}, true));
  if (name == "??")
    return makeTree(store.add(TemplateStore::leaf(Kind::Computed, boolType(), "?")));
  if (name == "$$")
    return siblings.result ? makeTree(siblings.resultValue()) : nullptr;
  if (const auto op = name == "?"         ? Op::Choose
                      : parts.size() == 1 ? unaryOpNamed(name)
                                          : binaryOpNamed(name))
    return operation(store, *op, parts);
  if (name.back() == '=' || name == "++" || name == "--")
    return assignment(catalog, name, parts, isStatement);
  for (const Kind kind :
       {Kind::Call, Kind::Jump, Kind::Index, Kind::Dereference, Kind::Address, Kind::Variable})
    if (TreePtr tree = withLabel(catalog, components::labelOf(kind, name), parts))
      return tree;
  return nullptr;
}

TreePtr constructLike(prior::Siblings &siblings, const Template &model, const Trees &parts) {
  const TreePtr same = ifSuited(siblings.model.catalog, model, parts);
  return same || model.kind != Template::Kind::Field
             ? same
             : withLabel(siblings.model.catalog, model.label, parts);
}

} // namespace yf::edits
