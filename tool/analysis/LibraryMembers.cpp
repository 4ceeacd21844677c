#include "analysis/LibraryMembers.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::analysis {
namespace {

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
    for (const Type *type : formals)
      function.formals.push_back({type});
    function.required = formals.size();
    function.returnsPlace = returnsPlace;
    function.isSystem = true;
    declarations.functions.push_back(std::move(function));
  }

  void container(const std::string &name, const Type *address) {
    method("size", sizeType());
    method("empty", boolType());
    method("clear", voidType());
    DeclaredFunction constructor{DeclaredFunction::Kind::Constructor, name, owner, owner, address};
    constructor.isSystem = true;
    declarations.functions.push_back(std::move(constructor));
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
  const Type *owner;
  Declarations &declarations;
};

void addMembers(TypeTable &types, const Type *type, CXType record, Declarations &declarations) {
  const auto argument = [&](unsigned n) {
    return types.ofValue(clang_Type_getTemplateArgumentAsType(record, n));
  };
  const std::string name = nameOf(clang_getTypeDeclaration(record));
  const Type *first = argument(0);
  if (!first || type->element)
    return;
  MemberAdder adder(type, declarations);
  if (name == "pair" && argument(1)) {
    declarations.fields.push_back({type, "first", first, true});
    declarations.fields.push_back({type, "second", argument(1), true});
    return;
  }
  if (name == "vector" || name == "deque" || name == "list") {
    adder.sequence(first, name != "vector", name != "list");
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
