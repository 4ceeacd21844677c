#include "analysis/TypeTable.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::analysis {
namespace {

using llvm::StringRef;

std::string spellingOf(CXType type) { return take(clang_getTypeSpelling(type)); }

std::string replaced(std::string text, const std::string &part, const std::string &by) {
  for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += by.size())
    text.replace(at, part.size(), by);
  return text;
}

/// The compiler's spelling as it can be written, or nothing for a type with no name.
std::string writable(std::string spelling) {
  spelling = replaced(std::move(spelling), "(anonymous namespace)::", "");
  spelling = replaced(std::move(spelling), "std::basic_string<char>", "std::string");
  const StringRef text = spelling;
  return text.contains("(unnamed ") || text.contains("(anonymous ") || text.contains("(lambda ")
             ? ""
             : spelling;
}

const Type *arithmeticType(CXType type) {
  const auto size = [&] { return size_t(clang_Type_getSizeOf(type)); };
  if (type.kind == CXType_Bool)
    return boolType();
  if (type.kind >= CXType_Char_U && type.kind <= CXType_ULongLong)
    return integerType(size(), false);
  if (type.kind >= CXType_Char_S && type.kind <= CXType_LongLong)
    return integerType(size(), true);
  if (type.kind >= CXType_Float && type.kind <= CXType_LongDouble)
    return realType(size());
  return nullptr;
}

CXType withoutReference(CXType type) {
  const CXType canonical = clang_getCanonicalType(type);
  return canonical.kind == CXType_LValueReference || canonical.kind == CXType_RValueReference
             ? clang_getPointeeType(canonical)
             : canonical;
}

Cursors fieldsOf(CXType record) {
  Cursors fields;
  clang_Type_visitFields(
      record,
      [](CXCursor field, CXClientData data) {
        static_cast<Cursors *>(data)->push_back(field);
        return CXVisit_Continue;
      },
      &fields);
  return fields;
}

} // namespace

TypeTable::TypeTable(std::deque<Type> &storage, const Scope &scope, bool isCxx)
    : storage(storage), isCxx(isCxx) {
  for (const CXCursor alias : scope.typedefs) {
    const std::string name = nameOf(alias);
    const CXType named = clang_getCanonicalType(clang_getTypedefDeclUnderlyingType(alias));
    const std::string spelling = spellingOf(named);
    const bool isBisons = endsWith(name, "STYPE") || startsWith(name, "yy");
    const bool isTagged = named.kind == CXType_Record || named.kind == CXType_Enum;
    // One in a class, such as value_type, is that class's own word for it.
    const bool isMember = clang_getCXXAccessSpecifier(alias) != CX_CXXInvalidAccessSpecifier;
    if (isCxx && !isBisons && !isMember && startsWith(spelling, "std::") &&
        writable(spelling) != "std::string")
      libraryAliases.emplace(writable(spelling), qualifiedName(alias));
    if (!isCxx && (writable(spelling).empty() || (isTagged && !isBisons)))
      typedefNames.emplace(spelling, name);
  }
}

std::string TypeTable::usualNameOf(const Type *type) const {
  std::vector<std::pair<std::string, std::string>> aliases(libraryAliases.begin(),
                                                           libraryAliases.end());
  llvm::stable_sort(aliases, [](auto &a, auto &b) { return a.first.size() > b.first.size(); });
  std::string name = type->spelling;
  for (const auto &[spelling, alias] : aliases)
    name = replaced(std::move(name), spelling, alias);
  return name;
}

std::string TypeTable::spell(CXCursor declaration) const {
  return isCxx ? qualifiedName(declaration) : nameOf(declaration);
}

const Type *TypeTable::ofValue(CXType type) {
  const CXType value = withoutReference(type);
  if (const CXType element = clang_getArrayElementType(value); element.kind != CXType_Invalid) {
    // The canonical form of an array carries its elements' qualifiers.
    const Type *pointer = pointerTo(element);
    return clang_isConstQualifiedType(value) && !pointer->pointsToConst
               ? pointerTo(pointer->pointee, "const " + spellingOf(element), true,
                           pointer->kind == Type::Kind::CString)
               : pointer;
  }
  if (value.kind == CXType_FunctionProto || value.kind == CXType_FunctionNoProto)
    return pointerTo(value);
  return ofObject(value);
}

const Type *TypeTable::ofObject(CXType type) {
  const CXType canonical = clang_getCanonicalType(type);
  if (const auto known = byIdentity.find(canonical.data[0]); known != byIdentity.end())
    return known->second;
  const Type *result = ofCanonical(canonical);
  byIdentity[canonical.data[0]] = result;
  return result;
}

const Type *TypeTable::ofCanonical(CXType type) {
  if (const Type *number = arithmeticType(type))
    return number;
  switch (type.kind) {
  case CXType_Invalid:
  case CXType_Dependent:
  case CXType_Auto:
    return nullptr;
  case CXType_Void:
    return voidType();
  case CXType_NullPtr:
    return voidPointer();
  case CXType_Pointer:
    return pointerTo(clang_getPointeeType(type));
  case CXType_Enum:
    return ofEnum(clang_getTypeDeclaration(type));
  case CXType_Record:
    return ofRecord(clang_getTypeDeclaration(type));
  default:
    return entry(spellingOf(type), Type::Kind::Object, type).first;
  }
}

const Type *TypeTable::unknown() {
  return entry("", Type::Kind::Object, CXType{CXType_Invalid, {}}).first;
}

std::pair<Type *, bool> TypeTable::entry(const std::string &key, Type::Kind kind, CXType type) {
  Type *&slot = byKey[key];
  if (slot)
    return {slot, false};
  slot = &storage.emplace_back();
  slot->kind = kind;
  const auto alias = typedefNames.find(key);
  slot->spelling = alias != typedefNames.end() ? alias->second : writable(key);
  if (type.kind != CXType_Invalid && type.kind != CXType_Unexposed && type.kind != CXType_Overload)
    slot->size = size_t(std::max(0LL, clang_Type_getSizeOf(type)));
  return {slot, true};
}

const Type *TypeTable::pointerTo(CXType pointee) {
  const Type *target = ofObject(pointee);
  return pointerTo(target ? target : unknown(), spellingOf(pointee),
                   clang_isConstQualifiedType(pointee),
                   pointee.kind == CXType_Char_S || pointee.kind == CXType_Char_U);
}

const Type *TypeTable::pointerTo(const Type *pointee, const std::string &name, bool isConst,
                                 bool isText) {
  const std::string star = endsWith(name, "*") ? "*" : " *";
  const auto [type, isNew] = entry(name + star, isText ? Type::Kind::CString : Type::Kind::Pointer,
                                   CXType{CXType_Invalid, {}});
  if (!isNew)
    return type;
  type->size = sizeof(void *);
  type->pointee = pointee;
  type->pointsToConst = isConst;
  if (!writable(name).empty() && name.find_first_of("([") != std::string::npos &&
      name.back() != '>')
    type->spelling = "__typeof__(" + writable(name) + ") *";
  else if (!pointee->spelling.empty() && !pointee->isPointer() &&
           (!pointee->isNumber() || pointee->kind == Type::Kind::Enum))
    type->spelling = (isConst ? "const " : "") + pointee->spelling + " *";
  return type;
}

const Type *TypeTable::ofEnum(CXCursor declaration) {
  const CXType own = clang_getCursorType(declaration);
  const auto [type, isNew] = entry(spellingOf(own), Type::Kind::Enum, own);
  if (!isNew)
    return type;
  const Type *underlying = ofObject(clang_getEnumDeclIntegerType(declaration));
  type->isSigned = !underlying || underlying->isSigned;
  type->isScopedEnum = clang_EnumDecl_isScoped(declaration);
  for (const CXCursor member : childrenOf(declaration))
    if (member.kind == CXCursor_EnumConstantDecl)
      type->enumerators.push_back(
          {spell(member), type->isSigned
                              ? clang_getEnumConstantDeclValue(member)
                              : int64_t(clang_getEnumConstantDeclUnsignedValue(member))});
  return type;
}

const Type *TypeTable::ofRecord(CXCursor declaration) {
  const CXType record = clang_getCursorType(declaration);
  const std::string key = spellingOf(record);
  const auto [type, isNew] = entry(key, Type::Kind::Object, record);
  if (isNew && isCxx)
    addRelatives(*type, record);
  if (!isNew || type->size == 0)
    return type;
  if (key == "std::basic_string<char>") {
    type->kind = Type::Kind::String;
    return type;
  }
  const bool hasOnlyPlainFields = addFields(*type, record, 0);
  Cursors members = childrenOf(declaration);
  const CXCursor pattern = clang_getSpecializedCursorTemplate(declaration);
  if (!clang_Cursor_isNull(pattern))
    members = childrenOf(clang_getCursorDefinition(pattern));
  type->isMoveOnly = isCxx && isMoveOnly(*type, record, members);
  if (hasOnlyPlainFields && !type->fields.empty() && declaration.kind != CXCursor_UnionDecl &&
      (startsWith(key, "std::pair<") || isBuiltFromFields(*type, members)))
    type->kind = Type::Kind::Struct;
  return type;
}

void TypeTable::addRelatives(Type &type, CXType record) {
  const CXCursor declaration = clang_getTypeDeclaration(record);
  if (startsWith(type.spelling, "std::") && clang_Type_getNumTemplateArguments(record) > 0) {
    libraryClasses.emplace_back(&type, record);
    if (endsWith(nameOf(declaration), "_ptr") || nameOf(declaration) == "optional") {
      const CXType element = clang_Type_getTemplateArgumentAsType(record, 0);
      type.element = ofObject(element);
      type.pointsToConst = clang_isConstQualifiedType(element);
    }
    return;
  }
  for (const CXCursor member : childrenOf(clang_getCursorDefinition(declaration)))
    if (member.kind == CXCursor_CXXBaseSpecifier && isUsable(member))
      if (const Type *base = ofObject(clang_getCursorType(member))) {
        type.bases.push_back(base);
        type.bases.insert(type.bases.end(), base->bases.begin(), base->bases.end());
      }
}

/// Returns whether each field is visible, and a number, a pointer or a Struct.
bool TypeTable::addFields(Type &type, CXType record, size_t bitOffset) {
  bool arePlain = true;
  for (const CXCursor member : fieldsOf(record)) {
    const std::string name = nameOf(member);
    const CXType declared = typeOf(member);
    const long long offset = clang_Cursor_getOffsetOfField(member);
    const bool isVisible =
        isUsable(member) && offset >= 0 && !(isInSystemHeader(member) && startsWith(name, "_"));
    if (isVisible && name.empty() && declared.kind == CXType_Record)
      addFields(type, declared, bitOffset + offset);
    const Type *fieldType = isVisible && !name.empty() ? ofObject(declared) : nullptr;
    arePlain =
        arePlain && fieldType && !clang_isConstQualifiedType(declared) &&
        (fieldType->isNumber() || fieldType->isPointer() || fieldType->kind == Type::Kind::Struct);
    if (fieldType)
      type.fields.push_back({name, fieldType, bitOffset + size_t(offset),
                             unsigned(std::max(0, clang_getFieldDeclBitWidth(member)))});
  }
  return arePlain;
}

/// libclang does not show implicit constructors, so this follows the language's rules for them.
bool TypeTable::isMoveOnly(const Type &type, CXType record, const Cursors &members) {
  const auto cannotBeCopied = [&](CXType part) {
    const Type *known =
        clang_getCanonicalType(part).kind == CXType_Record ? ofObject(part) : nullptr;
    return known && known->isMoveOnly;
  };
  const StringRef name = type.spelling;
  if (startsWith(name, "std::")) {
    bool holdsOne = startsWith(name, "std::unique_ptr<");
    for (int i = 0; i < clang_Type_getNumTemplateArguments(record); ++i)
      holdsOne = holdsOne || cannotBeCopied(clang_Type_getTemplateArgumentAsType(record, i));
    return holdsOne && !startsWith(name, "std::shared_ptr<") &&
           !startsWith(name, "std::weak_ptr<") && !startsWith(name, "std::allocator<");
  }
  const auto copy = llvm::find_if(members, clang_CXXConstructor_isCopyConstructor);
  const bool declaresMove = llvm::any_of(members, [](CXCursor member) {
    return clang_CXXConstructor_isMoveConstructor(member) && isUsable(member);
  });
  if (copy != members.end())
    return !isUsable(*copy) && declaresMove;
  return declaresMove || llvm::any_of(fieldsOf(record), [&](CXCursor field) {
           return cannotBeCopied(clang_getCursorType(field));
         });
}

/// Whether its fields in braces make one, and a copy of its bytes is a copy of it.
bool TypeTable::isBuiltFromFields(const Type &type, const Cursors &members) {
  bool hasConstructor = false, takesFields = false;
  for (const CXCursor member : members) {
    if (member.kind == CXCursor_CXXBaseSpecifier || clang_CXXMethod_isVirtual(member) ||
        ((isCopyOrMoveConstructor(member) || member.kind == CXCursor_Destructor) &&
         !clang_CXXMethod_isDefaulted(member)))
      return false;
    if (member.kind != CXCursor_Constructor)
      continue;
    hasConstructor = true;
    bool matches = size_t(clang_Cursor_getNumArguments(member)) == type.fields.size();
    for (unsigned i = 0; matches && i < type.fields.size(); ++i)
      matches = ofCursor(clang_Cursor_getArgument(member, i)) == type.fields[i].type;
    takesFields = takesFields || matches;
  }
  return !hasConstructor || takesFields;
}

} // namespace yf::analysis
