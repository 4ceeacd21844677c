#include "analysis/LibraryMembers.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::analysis {
namespace {

constexpr size_t maxListedElements = 2;

class MemberAdder {
public:
  MemberAdder(const Type *owner, Declarations &declarations)
      : owner(owner), declarations(declarations) {}

  void method(const char *name, const Type *result, const std::vector<const Type *> &formals = {},
              bool returnsPlace = false) {
    const bool isSubscript = std::string_view(name) == "operator[]";
    DeclaredFunction function{isSubscript ? DeclaredFunction::Kind::Subscript
                                          : DeclaredFunction::Kind::Method,
                              name, owner, result};
    function.returnsPlace = returnsPlace;
    add(std::move(function), formals);
  }

  void function(const char *name, const std::vector<const Type *> &formals) {
    add({DeclaredFunction::Kind::Free, name, nullptr, owner}, formals);
  }

  void container(const std::string &name, const Type *address) {
    method("size", sizeType());
    method("empty", boolType());
    method("clear", voidType());
    constructor(name, address);
  }

  void constructor(const std::string &name, const Type *address,
                   const std::vector<const Type *> &formals = {}) {
    add({DeclaredFunction::Kind::Constructor, name, owner, owner, address}, formals);
  }

  void sequence(const Type *element, bool growsAtFront, bool hasIndex) {
    method("push_back", voidType(), {element});
    method("pop_back", voidType());
    method("front", element, {}, true);
    method("back", element, {}, true);
    if (growsAtFront)
      method("push_front", voidType(), {element});
    if (hasIndex)
      method("operator[]", element, {sizeType()}, true);
  }

  static const Type *sizeType() { return integerType(sizeof(size_t), false); }

private:
  void add(DeclaredFunction function, const std::vector<const Type *> &formals) {
    for (const Type *type : formals)
      function.formals.push_back({type});
    function.required = formals.size();
    function.isSystem = true;
    declarations.functions.push_back(std::move(function));
  }

  const Type *owner;
  Declarations &declarations;
};

/// Null unless the grammar or the project has such a pair.
const Type *findPair(TypeTable &types, const Type *first, const Type *second) {
  for (const auto &[type, record] : std::vector(types.libraryClasses))
    if (nameOf(clang_getTypeDeclaration(record)) == "pair" &&
        types.ofValue(clang_Type_getTemplateArgumentAsType(record, 0)) == first &&
        types.ofValue(clang_Type_getTemplateArgumentAsType(record, 1)) == second)
      return type;
  return nullptr;
}

void addMembers(TypeTable &types, const Type *type, CXType record, Declarations &declarations) {
  const auto argument = [&](unsigned n) {
    return types.ofValue(clang_Type_getTemplateArgumentAsType(record, n));
  };
  const std::string name = nameOf(clang_getTypeDeclaration(record));
  const Type *first = argument(0);
  if (!first)
    return;
  MemberAdder adder(type, declarations);
  if (name == "optional" && !first->isMoveOnly)
    adder.method("value_or", first, {first});
  if (name == "pair" && argument(1)) {
    declarations.fields.push_back({type, "first", first, true});
    declarations.fields.push_back({type, "second", argument(1), true});
    adder.function("std::make_pair", {first, argument(1)});
    return;
  }
  if (name == "vector" || name == "deque" || name == "list") {
    adder.sequence(first, name != "vector", name != "list");
    // A braced list copies its elements.
    for (size_t count = 1; count <= maxListedElements && !first->isMoveOnly; ++count)
      adder.constructor(types.usualNameOf(type) + "{}", nullptr, std::vector(count, first));
  } else if (type->kind == Type::Kind::String) {
    adder.sequence(first, false, true);
    adder.method("c_str", types.literal());
    adder.method("append", voidType(), {type});
  } else if (name == "stack") {
    adder.method("push", voidType(), {first});
    adder.method("pop", voidType());
    adder.method("top", first, {}, true);
  } else if (endsWith(name, "set") || (endsWith(name, "map") && argument(1))) {
    adder.method("count", MemberAdder::sizeType(), {first});
    adder.method("erase", voidType(), {first});
    if (endsWith(name, "set"))
      adder.method("insert", voidType(), {first});
    else
      adder.method("operator[]", argument(1), {first}, true);
    if (const Type *entry = endsWith(name, "map") ? findPair(types, first, argument(1)) : nullptr)
      adder.method("insert", voidType(), {entry});
  } else {
    return;
  }
  adder.container(types.usualNameOf(type), types.pointerTo(record));
}

} // namespace

void addLibraryMembers(TypeTable &types, Declarations &declarations) {
  // Looking at one may add the types of its elements.
  for (size_t i = 0; i < types.libraryClasses.size(); ++i) {
    const auto [type, record] = types.libraryClasses[i];
    addMembers(types, type, record, declarations);
  }
}

} // namespace yf::analysis
