#include "components/TemplateStore.h"

#include "code/Literal.h"
#include "support/Text.h"

namespace yf::components {
namespace {

using Kind = Template::Kind;
using Role = Blank::Role;

uint64_t identityOf(const Template &form) {
  uint64_t hash = mixHash(mixHash(form.label, uint64_t(form.kind)), uintptr_t(form.type));
  for (const std::string &piece : form.pieces)
    hash = mixHash(hash, hashText(piece));
  for (const Blank &blank : form.blanks)
    hash = mixHash(mixHash(hash, uintptr_t(blank.type) + unsigned(blank.role)),
                   blank.nonterminal.value_or(~0U));
  hash = mixHash(mixHash(hash, form.position.value_or(INT32_MIN)), form.input.value_or(~0U));
  return form.isValue() ? mixHash(hash, form.symbol.value_or(-1)) : hash;
}

} // namespace

uint64_t labelOf(Kind kind, std::string_view name) {
  const bool isName = kind == Kind::Value || kind == Kind::Result || kind == Kind::Location ||
                      kind == Kind::Local || kind == Kind::Variable || kind == Kind::Constant;
  std::string dense(name);
  if (kind != Kind::Text && kind != Kind::OpenText && !startsWith(name, "'"))
    llvm::erase_if(dense, isBlank);
  return mixHash(hashText(dense), uint64_t(isName ? Kind::Variable : kind));
}

std::string withoutOpenNamespaces(const Sketch &sketch, std::string name) {
  if (!contains(name, "::"))
    return name;
  for (const std::string &used : sketch.declarations.usedNames)
    for (size_t at = 0; (at = name.find(used, at)) != std::string::npos; ++at)
      if (!isLetterOrDigit(name[at + used.size()]))
        name.erase(at, used.rfind(':') + 1);
  for (const std::string &open : sketch.declarations.openNamespaces)
    for (size_t at = 0; !open.empty() && (at = name.find(open + "::", at)) != std::string::npos;)
      if (at == 0 || (!isLetterOrDigit(name[at - 1]) && name[at - 1] != ':'))
        name.erase(at, open.size() + 2);
      else
        ++at;
  return name;
}

uint64_t TemplateStore::labelFor(Kind kind, const std::string &name) const {
  return labelOf(kind, withoutOpenNamespaces(sketch, name));
}

const Template &TemplateStore::add(Template form) {
  if (!form.label)
    form.label = labelFor(form.kind, form.name);
  std::shared_ptr<Template> &kept = byIdentity[identityOf(form)];
  if (kept) {
    kept->isOffered |= form.isOffered;
    kept->isVariant |= form.isVariant;
    kept->isRequested |= form.isRequested;
    kept->value = kept->value ? kept->value : form.value;
    return *kept;
  }
  kept = std::make_shared<Template>(std::move(form));
  ordered.push_back(kept.get());
  byLabel[kept->label].push_back(kept.get());
  return *kept;
}

Template TemplateStore::leaf(Kind kind, const Type *type, std::string text) {
  Template form;
  form.kind = kind;
  form.type = type;
  form.precedence = text[0] == '-' || text[0] == '(' ? Precedence::Unary : Precedence::Postfix;
  form.pieces = {text};
  form.name = std::move(text);
  return form;
}

Template TemplateStore::character(char c) {
  Template form = leaf(Kind::Constant, intType(), characterLiteral(c));
  form.value = Word(c);
  form.family = hashText("tokens");
  return form;
}

Template TemplateStore::call(Kind kind, const Type *type, const std::string &name,
                             std::vector<Blank> blanks, bool hasBraces) {
  Template form = leaf(kind, type, name);
  form.pieces.assign(kind == Kind::Method ? 2 : 1, "");
  form.pieces.back() = name + (hasBraces ? "{" : "(");
  for (size_t i = form.pieces.size(); i <= blanks.size(); ++i)
    form.pieces.emplace_back(i < blanks.size() ? ", " : "");
  form.pieces.back() += hasBraces ? "}" : ")";
  form.blanks = std::move(blanks);
  form.precedence = startsWith(name, "new ") ? Precedence::Unary : Precedence::Postfix;
  form.hasEffects = !hasBraces && !startsWith(name, "new ");
  return form;
}

Template TemplateStore::field(const Type *owner, const std::string &name, const Type *type) {
  Template form = leaf(Kind::Field, type, name);
  form.pieces = {"", name};
  form.blanks = {{owner, Role::Receiver, Precedence::Postfix}};
  return form;
}

Template TemplateStore::index(const Type *container, const Type *key, const Type *element) {
  Template form = leaf(Kind::Index, element, "[]");
  form.pieces = {"", "[", "]"};
  form.blanks = {{container, Role::Operand, Precedence::Postfix}, {key}};
  form.isPlace = true;
  return form;
}

Template TemplateStore::prefix(Kind kind, const Type *type, const std::string &sign,
                               Blank operand) {
  Template form = leaf(kind, type, sign);
  form.pieces = {sign, ""};
  form.precedence = operand.least = Precedence::Unary;
  form.blanks = {std::move(operand)};
  form.isPlace = kind == Kind::Dereference;
  return form;
}

Template TemplateStore::operation(Op op, const Type *type) {
  const Kind kind = isLogical(op)      ? Kind::Logical
                    : isComparison(op) ? Kind::Comparison
                                       : Kind::Operator;
  const std::string sign(spelling(op));
  const Blank condition{boolType(), Role::Condition};
  const Blank operand = isLogical(op) ? condition : Blank{type, Role::Operand};
  Template form = prefix(kind, kind == Kind::Operator ? type : boolType(), sign, operand);
  if (op == Op::Choose) {
    form.pieces = {"", " ? ", " : ", ""};
    form.blanks = {condition, {type}, {type}};
  } else if (precedenceOf(op) != Precedence::Unary) {
    form.pieces = {"", " " + sign + " ", ""};
    form.blanks = {operand, operand};
    form.blanks[1].isLikeFirst = kind == Kind::Comparison;
  }
  form.op = op;
  form.precedence = precedenceOf(op);
  form.label = mixHash(labelOf(kind, sign), form.blanks.size());
  return form;
}

Template TemplateStore::assignment(const std::string &sign, const Type *type) {
  Template form = leaf(Kind::Assignment, type, sign);
  form.blanks = {{type == voidType() ? nullptr : type, Role::Target, Precedence::Unary}};
  form.hasEffects = true;
  if (sign.back() != '=') {
    form.pieces = {"", sign};
    form.blanks[0].least = Precedence::Postfix;
    return form;
  }
  form.pieces = {"", " " + sign + " ", ""};
  form.blanks.push_back({nullptr, Role::Source, Precedence::Assignment, true});
  form.precedence = Precedence::Assignment;
  form.op = binaryOpNamed(sign.substr(0, sign.size() - 1));
  return form;
}

Template TemplateStore::conditional(bool hasElse) {
  Template form = leaf(Kind::If, voidType(), hasElse ? "if else" : "if");
  form.blanks.assign(hasElse ? 3 : 2, {voidType(), Role::Body});
  form.blanks[0] = {boolType(), Role::Condition, Precedence::Comma};
  form.hasEffects = true;
  return form;
}

Template TemplateStore::text(const Sketch &sketch, const std::string &bytes) {
  Template form = leaf(Kind::Text, sketch.literalType, stringLiteral(bytes));
  form.bytes = bytes;
  form.label = labelOf(Kind::Text, bytes);
  return form;
}

const Template &TemplateStore::block() { return add(leaf(Kind::Block, voidType(), "{}")); }

const Template &TemplateStore::openText(const std::string &bytes, bool isFormat) {
  Template form = text(sketch, bytes);
  form.kind = Kind::OpenText;
  form.name = isFormat ? "format" : "text";
  form.label = labelOf(Kind::OpenText, form.name + bytes);
  return add(std::move(form));
}

const Template &TemplateStore::number(long long value) {
  const Type *type = value == int(value) ? intType() : integerType(sizeof value, true);
  Template form = leaf(Kind::Number, type, std::to_string(value));
  form.value = Word(value);
  return add(std::move(form));
}

const Template &TemplateStore::null(const Type *type, const std::string &spelling) {
  Template form = leaf(Kind::Null, type, spelling);
  form.label = labelOf(Kind::Null, "");
  return add(std::move(form));
}

const Template &TemplateStore::local(const std::string &name, const Type *type) {
  Template form = leaf(Kind::Local, type, name);
  form.isPlace = true;
  return add(std::move(form));
}

} // namespace yf::components
