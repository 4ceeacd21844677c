// Cuts the grammar's own actions into templates.
#include "analysis/Expression.h"
#include "analysis/Functions.h"
#include "analysis/OneLine.h"
#include "code/Literal.h"
#include "components/Catalog.h"
#include "components/Formats.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

using Parts = std::vector<const analysis::Syntax *>;

bool isStatement(const analysis::Syntax &node) {
  using Kind = analysis::Syntax::Kind;
  return node.kind == Kind::Block || node.kind == Kind::Statement || node.kind == Kind::If ||
         node.kind == Kind::Loop || node.kind == Kind::Switch || node.kind == Kind::Jump;
}

Parts partsOf(const analysis::Syntax &node) {
  Parts parts;
  for (const analysis::Syntax &object : node.receiver)
    parts.push_back(&object);
  for (const analysis::Syntax &child : node.children)
    parts.push_back(&child);
  return parts;
}

/// The position of a literal whose conversions take the arguments after it.
std::optional<size_t> formatIn(const Parts &parts) {
  for (size_t i = 0; i + 1 < parts.size(); ++i)
    if (parts[i]->constant && parts[i]->constant->value.isLiteral && !parts[i + 1]->isConverted &&
        signatureOf(parts[i]->constant->value.bytes).size() == parts.size() - i - 1)
      return i;
  return std::nullopt;
}

class TreeReader {
public:
  using Kind = Template::Kind;
  using Role = Blank::Role;

  explicit TreeReader(TemplateStore &store)
      : store(store), sketch(store.sketch), source(*sketch.grammar.file) {
    analysis::forEachNode(sketch.actions, [&](const analysis::Syntax &node) {
      if (node.kind == analysis::Syntax::Kind::Call)
        if (const std::optional<size_t> position = formatIn(partsOf(node)))
          formats.emplace(node.text, *position);
    });
  }

  TreePtr readAction(size_t index) {
    action = &sketch.grammar.actions[index];
    locals.clear();
    return readBody(sketch.actions[index]);
  }

private:
  static TreePtr located(const Template &form, const analysis::Syntax &node, Trees children = {},
                         Range name = {}) {
    return makeTree(form, std::move(children), Origin{node.range, node.range, name});
  }

  static TreePtr widened(const TreePtr &tree, Range whole) {
    Origin origin = *tree->origin;
    origin.whole = whole;
    return makeTree(*tree->form, tree->children, origin);
  }

  TreePtr readBody(const analysis::Syntax &node) {
    const bool hasBraces = node.kind == analysis::Syntax::Kind::Block;
    Trees statements;
    for (const analysis::Syntax *statement : hasBraces ? partsOf(node) : Parts{&node})
      if (source.slice(statement->range) != ";")
        statements.push_back(readStatement(*statement));
    return makeTree(store.block(), statements, Origin{node.range, node.range, {}, hasBraces});
  }

  TreePtr readStatement(const analysis::Syntax &node) {
    if (node.kind == analysis::Syntax::Kind::Block)
      return readBody(node);
    if (node.kind == analysis::Syntax::Kind::Statement)
      return widened(read(node.children[0], true), node.range);
    if (node.kind == analysis::Syntax::Kind::If && node.children.size() >= 2) {
      Trees parts = {read(node.children[0])};
      for (const analysis::Syntax &arm : llvm::drop_begin(node.children))
        parts.push_back(readBody(arm));
      return located(store.add(TemplateStore::conditional(parts.size() == 3)), node, parts);
    }
    analysis::Syntax bare = node;
    bare.range.end -= source.text[node.range.end - 1] == ';' &&
                      node.kind != analysis::Syntax::Kind::Loop &&
                      (node.children.empty() || !isStatement(node.children.back()));
    return widened(node.kind == analysis::Syntax::Kind::Declaration ? readDeclaration(bare)
                                                                    : read(bare, true),
                   node.range);
  }

  TreePtr readDeclaration(const analysis::Syntax &node) {
    Template form = cut(node, Kind::Declaration, true);
    for (const auto &[name, type] : node.variables)
      if (type) {
        form.declared.push_back(&store.local(name, type));
        locals.insert(name);
      }
    if (form.declared.size() != 1 || startsWith(form.pieces[0], "static")) {
      form.isPortable = false;
    } else if (form.blanks.size() == 1 && endsWith(trimEnd(form.pieces[0]), "=")) {
      form.name = form.declared[0]->name;
      form.blanks[0] = {form.declared[0]->type, Role::Source};
      form.label = labelOf(Kind::Declaration, form.declared[0]->type->spelling + "=");
    }
    return withParts(store.add(std::move(form)), node);
  }

  TreePtr read(const analysis::Syntax &node, bool isDiscarded = false) {
    using From = analysis::Syntax::Kind;
    switch (node.kind) {
    case From::Parentheses:
      return widened(read(node.children[0], isDiscarded), node.range);
    case From::Hole: {
      Template form = TemplateStore::leaf(Kind::Other, node.type, "??");
      form.label = labelOfUse(node.index);
      form.isPortable = false;
      return located(store.add(std::move(form)), node);
    }
    case From::Reference:
      return located(store.add(reference(node)), node);
    case From::Constant:
      return located(constant(node), node);
    case From::Variable:
      return located(variable(node), node);
    case From::Call:
      return readCall(node, isDiscarded);
    default:
      return readOperation(node, isDiscarded);
    }
  }

  Template reference(const analysis::Syntax &node) const {
    const Reference &written = action->references[node.index];
    const Kind kind = written.isLocation ? Kind::Location
                      : written.position ? Kind::Value
                                         : Kind::Result;
    Template form = TemplateStore::leaf(kind, node.type, source.slice(written.range));
    form.position = written.position;
    form.isPlace = true;
    if (written.position > 0)
      form.symbol = sketch.grammar.rules[action->hostRule].rhs[*written.position - 1];
    else if (!written.position)
      form.symbol = sketch.grammar.rules[action->rule].lhs;
    return form;
  }

  /// The declared template that is written like this one, if there is one; else this one.
  const Template &known(Template form) {
    if (!form.label)
      form.label = store.labelFor(form.kind, form.name);
    const auto takesTheSame = [&](const Blank &declared, const Blank &seen) {
      return declared.type == seen.type || declared.role == Role::Format ||
             (seen.role == Role::Receiver && seen.type &&
              fitOf(seen.type, declared, true) != Fit::None);
    };
    for (const Template *other : store.labelled(form.label))
      if (!other->isValue() && other->kind != Kind::Local &&
          (form.blanks.empty() || other->type == form.type) &&
          std::equal(other->blanks.begin(), other->blanks.end(), form.blanks.begin(),
                     form.blanks.end(), takesTheSame))
        return *other;
    return store.add(std::move(form));
  }

  const Template &variable(const analysis::Syntax &node) {
    if (node.isLocal)
      return store.local(node.text, node.type);
    Template form = TemplateStore::leaf(Kind::Variable, node.type, node.text);
    form.isPlace = node.isAssignable;
    return known(std::move(form));
  }

  const Template &constant(const analysis::Syntax &node) {
    const Term &value = *node.constant;
    const bool isPointer = node.expected->isPointer() || node.expected->element;
    if (isNull(value) || (isPointer && node.text == "0"))
      return store.null(isPointer ? node.expected : node.type, node.text);
    if (value.value.isLiteral)
      return store.text(value.value.bytes);
    const bool isCharacter = node.text[0] == '\'' && value.value.word < 128;
    Template form = TemplateStore::leaf(
        isDigit(node.text[0]) || value.type == boolType() ? Kind::Number : Kind::Constant,
        isCharacter ? intType() : value.type,
        isCharacter ? characterLiteral(char(value.value.word)) : node.text);
    form.isPortable = isCharacter || isPortable(node.text);
    if (value.type->isIntegral() && form.isPortable)
      form.value = value.value.word;
    form.family = hashText(isCharacter ? "tokens" : "macros");
    return known(std::move(form));
  }

  TreePtr readCall(const analysis::Syntax &node, bool isDiscarded) {
    const Parts parts = partsOf(node);
    const bool isMethod = !node.receiver.empty();
    const std::string name =
        isMethod ? node.text.substr(node.text.find_last_of(".>") + 1) : node.text;
    if (!isPortable(name) || name.empty() || source.text[node.range.end - 1] != ')')
      return withParts(store.add(cut(node, Kind::Call, isDiscarded)), node);
    std::vector<Blank> blanks;
    for (const analysis::Syntax *part : parts)
      blanks.push_back({part->expected, part->isConverted ? Role::Argument : Role::Variadic,
                        part->isBareInMacro ? Precedence::Unary : Precedence::Assignment});
    if (isMethod)
      blanks[0] = {recordOf(parts[0]->type), Role::Receiver, Precedence::Postfix};
    const bool moves = name == "std::move" || name == "move";
    Template form = TemplateStore::call(isMethod ? Kind::Method
                                        : moves  ? Kind::Cast
                                                 : Kind::Call,
                                        node.type, name, blanks);
    form.hasEffects &= !moves;
    form.isMacro = node.isMacro;
    form.standsFor = node.function ? node.function->standsFor : "";
    form.frees = !blanks.empty() && !blanks.back().type->isNumber() &&
                 analysis::namesARelease(name, node.type);
    const size_t at = source.slice(node.range).find(name, isMethod ? parts[0]->range.size() : 0);
    const Range place = at == std::string::npos
                            ? Range{}
                            : Range{node.range.begin + at, node.range.begin + at + name.size()};
    return withParts(known(withFormat(std::move(form), node, parts)), node, place);
  }

  Template withFormat(Template form, const analysis::Syntax &node, const Parts &parts) {
    std::optional<size_t> position;
    if (const auto seen = formats.find(node.text); seen != formats.end())
      position = seen->second;
    for (const Template *declared : store.labelled(store.labelFor(form.kind, form.name)))
      if (!declared->blanks.empty() && declared->blanks.back().role == Role::Format) {
        position = declared->blanks.size() - 1;
        form = *declared;
      }
    const auto isLiteral = [&](const analysis::Syntax &part) {
      return part.kind == analysis::Syntax::Kind::Hole ||
             (part.constant && part.constant->value.isLiteral);
    };
    if (position && *position < parts.size() && isLiteral(*parts[*position])) {
      std::vector<const Type *> types;
      for (const analysis::Syntax *part : llvm::drop_begin(parts, *position + 1))
        types.push_back(part->type);
      const TermPtr &text = parts[*position]->constant;
      return formattedLike(sketch, form, *position, text ? text->value.bytes : "", types);
    }
    form.blanks.resize(parts.size());
    for (size_t i = position.value_or(parts.size()); i < parts.size(); ++i)
      form.blanks[i] = {parts[i]->type, Role::Variadic};
    form.pieces = TemplateStore::call(form.kind, form.type, form.name, form.blanks).pieces;
    form.isOffered = false;
    return form;
  }

  TreePtr readOperation(const analysis::Syntax &node, bool isDiscarded) {
    using From = analysis::Syntax::Kind;
    if (node.kind == From::Unary && node.text == "-" && node.children[0].constant &&
        isDigit(node.children[0].text[0]))
      return located(
          known(TemplateStore::leaf(Kind::Number, node.type, "-" + node.children[0].text)), node);
    const std::optional<Template> form = operation(node, isDiscarded);
    if (!form) {
      const Kind kind = node.kind == From::Jump   ? Kind::Jump
                        : node.kind == From::Cast ? Kind::Cast
                                                  : Kind::Other;
      return withParts(store.add(cut(node, kind, isDiscarded)), node);
    }
    const size_t at = source.text.find(form->name, node.children[0].range.end);
    const bool isAfterFirst = node.children.size() == 2 || node.kind == From::Member;
    const Range name =
        isAfterFirst && at < node.range.end ? Range{at, at + form->name.size()} : Range{};
    return withParts(node.kind == From::Member ? known(*form) : store.add(*form), node, name);
  }

  std::optional<Template> operation(const analysis::Syntax &node, bool isDiscarded) const {
    using From = analysis::Syntax::Kind;
    if (node.children.empty())
      return std::nullopt;
    const Type *first = node.children[0].type;
    const bool steps = node.kind == From::Unary && (node.text == "++" || node.text == "--");
    if (node.kind == From::Assignment || (steps && isDiscarded))
      return TemplateStore::assignment(node.text, isDiscarded ? voidType() : node.type);
    if (node.kind == From::Member) {
      const bool isArrow = node.text[0] == '-';
      Template form = TemplateStore::field(isArrow ? recordOf(first) : first,
                                           node.text.substr(isArrow ? 2 : 1), node.type);
      form.isPlace = node.isAssignable;
      return form;
    }
    if (node.kind == From::Index)
      return TemplateStore::index(first, first->isPointer() ? intType() : node.children[1].expected,
                                  node.type);
    if (node.kind == From::Unary && node.text == "*")
      return TemplateStore::prefix(Kind::Dereference, node.type, "*", {first, Role::Operand});
    if (node.kind == From::Unary && node.text == "&")
      return TemplateStore::prefix(Kind::Address, node.type, "&", {first, Role::Target});
    const std::optional<Op> op = analysis::operatorOf(node);
    if (!op)
      return std::nullopt;
    const bool isTest = isComparison(*op) || isLogical(*op);
    if (isTest || op == Op::Choose)
      return TemplateStore::operation(*op, isTest ? nullptr : node.type);
    if (!node.type->isNumber() && node.type->kind != Type::Kind::String)
      return std::nullopt;
    return TemplateStore::operation(*op, promote(node.type));
  }

  /// The node's own text, with a blank for each part.
  Template cut(const analysis::Syntax &node, Kind kind, bool isDiscarded) const {
    Template form;
    form.kind = kind;
    form.type = node.type;
    form.hasEffects = isDiscarded;
    form.isPortable =
        node.kind != analysis::Syntax::Kind::Loop && node.kind != analysis::Syntax::Kind::Switch;
    const char last = source.text[node.range.end - 1];
    form.precedence =
        node.kind == analysis::Syntax::Kind::Cast || node.kind == analysis::Syntax::Kind::Unary
            ? Precedence::Unary
        : node.children.empty() || last == ')' || last == '}' ? Precedence::Postfix
                                                              : Precedence::Assignment;
    size_t position = node.range.begin;
    const auto addPiece = [&](size_t end) {
      const std::string piece = source.slice({position, std::max(position, end)});
      form.isPortable &= position <= end && isPortable(piece);
      form.pieces.push_back(analysis::singleSpaced(analysis::onOneLine(piece)));
      form.name += (form.pieces.size() > 1 ? "_" : "") + form.pieces.back();
    };
    for (const analysis::Syntax *part : partsOf(node)) {
      addPiece(part->range.begin);
      position = part->range.end;
      form.blanks.push_back(blankFor(node, *part, form.pieces.back()));
    }
    addPiece(node.range.end);
    form.frees = startsWith(form.name, "delete");
    const auto words = analysis::codeWords(form.pieces[0]);
    form.isCase = !words.empty() && (words[0] == "case" || words[0] == "default");
    form.isPortable &= !form.isCase;
    if (kind == Kind::Cast)
      form.label = store.labelFor(kind, form.name);
    return form;
  }

  static Blank blankFor(const analysis::Syntax &node, const analysis::Syntax &part,
                        std::string_view before) {
    if (isStatement(part) ||
        (part.type == voidType() && part.kind == analysis::Syntax::Kind::Other))
      return {voidType(), Role::Body};
    if (node.condition && &node.children[*node.condition] == &part &&
        node.kind == analysis::Syntax::Kind::Loop)
      return {boolType(), Role::Condition};
    before = trimEnd(before);
    const bool isListed = endsWith(before, "(") || endsWith(before, ",") || endsWith(before, "{") ||
                          endsWith(before, "=") || endsWith(before, "[");
    const bool steps = node.text == "++" || node.text == "--";
    return {part.isConverted ? part.expected : part.type,
            steps              ? Role::Target
            : part.isConverted ? Role::Argument
                               : Role::Operand,
            isListed                                                        ? Precedence::Assignment
            : before.empty() && node.kind == analysis::Syntax::Kind::Binary ? Precedence::Shift
                                                                            : Precedence::Unary};
  }

  bool isPortable(std::string_view text) const {
    return llvm::none_of(analysis::codeWords(text), [&](std::string_view word) {
      return word[0] == '$' || word[0] == '@' || word == "#" || word == "goto" ||
             locals.count(std::string(word));
    });
  }

  TreePtr withParts(const Template &form, const analysis::Syntax &node, Range name = {}) {
    Trees children;
    for (const analysis::Syntax *part : partsOf(node))
      children.push_back(form.blanks[children.size()].role == Role::Body     ? readBody(*part)
                         : part->kind == analysis::Syntax::Kind::Declaration ? readStatement(*part)
                                                                             : read(*part));
    return located(form, node, std::move(children), name);
  }

  TemplateStore &store;
  const Sketch &sketch;
  const SourceFile &source;
  std::map<std::string, size_t> formats; ///< Where each callee has been seen to take one.
  const Action *action = nullptr;
  std::set<std::string> locals; ///< That the action has declared so far.
};

} // namespace

Trees readActions(TemplateStore &store) {
  TreeReader reader(store);
  Trees actions;
  for (size_t index = 0; index < store.sketch.actions.size(); ++index)
    actions.push_back(reader.readAction(index));
  return actions;
}

} // namespace yf::components
