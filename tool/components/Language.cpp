// The templates that C, C++ and Bison provide, for the types in play.
#include "components/Catalog.h"
#include "components/Library.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

/// Joins with more values than this come only from the grammar's own actions.
constexpr size_t maxJoinedValues = 3;

class LanguageAdder {
public:
  using Kind = Template::Kind;
  using Role = Blank::Role;

  LanguageAdder(TemplateStore &store, const Trees &actions)
      : store(store), sketch(store.sketch), earlier(store.all()) {
    for (const TreePtr &action : actions)
      forEachPart(*action, [&](const Tree &part) {
        if (part.kind() == Kind::Null)
          ++nulls[part.form->type][part.form->name];
        used.insert(part.form.get());
      });
    for (const analysis::RuleTypes &types : sketch.ruleTypes)
      if (types.result && !llvm::is_contained(valueTypes, types.result))
        valueTypes.push_back(types.result);
    for (const Hole &hole : sketch.holes)
      if (!hole.isStatement() && !llvm::is_contained(valueTypes, hole.result))
        valueTypes.push_back(hole.result);
  }

  void addAll() {
    addStatements();
    addArithmetic();
    for (const Type &type : sketch.types)
      addFor(&type);
    for (const Type *type : valueTypes)
      addForValue(type);
    for (const Template *form : earlier)
      addForCall(*form);
  }

private:
  void offer(Template form) {
    form.isOffered = true;
    store.add(std::move(form));
  }

  std::string spell(const Type *type) const {
    const Grammar &grammar = sketch.grammar;
    if (grammar.setting("api.value.type") == "variant")
      for (size_t rule = 0; rule < grammar.rules.size(); ++rule)
        if (const std::string &tag = grammar.symbols[grammar.rules[rule].lhs].typeTag;
            sketch.ruleTypes[rule].result == type && !tag.empty())
          return std::string(trim(tag));
    return startsWith(type->spelling, "std::") ? type->spelling
                                               : withoutOpenNamespaces(sketch, sketch.spell(type));
  }

  void addStatements() {
    for (const char *sign : {"=", "+=", "-=", "*=", "/=", "|=", "&=", "++", "--"})
      offer(TemplateStore::assignment(sign, voidType()));
    offer(TemplateStore::conditional(false));
    offer(TemplateStore::conditional(true));
    for (const char *name : {"YYERROR", "YYABORT", "YYACCEPT", "yyerrok", "yyclearin"}) {
      Template form =
          TemplateStore::leaf(name[0] == 'Y' ? Kind::Jump : Kind::Call, voidType(), name);
      form.hasEffects = true;
      // An action's own use of it has whatever type its expansion has.
      const auto &seen = store.labelled(labelOf(form.kind, name));
      offer(seen.empty() ? form : *seen[0]);
    }
  }

  void addArithmetic() {
    for (const long long value : {0, 1, -1, 2})
      offer(store.number(value));
    offer(store.text(""));
    if (sketch.isCxx)
      for (const bool truth : {true, false}) {
        Template form = TemplateStore::leaf(Kind::Number, boolType(), truth ? "true" : "false");
        form.value = truth;
        offer(std::move(form));
      }
    for (const Op op : {Op::Equal, Op::NotEqual, Op::Less, Op::Greater, Op::LessEqual,
                        Op::GreaterEqual, Op::Not, Op::And, Op::Or})
      offer(TemplateStore::operation(op, nullptr));
    for (const Type *type : {intType(), integerType(4, false), integerType(8, true),
                             integerType(8, false), doubleType(), realType(sizeof(float))}) {
      for (const Op op : {Op::Add, Op::Subtract, Op::Multiply, Op::Divide, Op::Negate, Op::Choose})
        offer(TemplateStore::operation(op, type));
      if (type->isIntegral())
        for (const Op op : {Op::Remainder, Op::BitAnd, Op::BitOr, Op::BitXor, Op::Complement,
                            Op::ShiftLeft, Op::ShiftRight})
          offer(TemplateStore::operation(op, type));
      offer(TemplateStore::leaf(Kind::Computed, type, "?"));
    }
    for (const size_t size : {1, 2})
      for (const bool isSigned : {false, true})
        offer(TemplateStore::leaf(Kind::Computed, integerType(size, isSigned), "?"));
    offer(TemplateStore::leaf(Kind::Computed, boolType(), "?"));
  }

  void addFor(const Type *type) {
    if (type->isPointer() || type->element) {
      const std::map<std::string, int> &seen = nulls[type];
      const auto usual = std::max_element(seen.begin(), seen.end(), llvm::less_second());
      offer(store.null(type, usual != seen.end() ? usual->first
                             : isOptional(type)  ? "std::nullopt"
                             : type->element     ? "nullptr"
                                                 : sketch.nullFor(type)));
    }
    if (type->kind == Type::Kind::String)
      offer(TemplateStore::operation(Op::Add, type));
    const Type *target = type->element ? type->element : type->pointee;
    // A class template has no size until some code has used it.
    if (target && target != voidType() &&
        (target->size > 0 || (sketch.isCxx && target->kind == Type::Kind::Object)))
      offer(TemplateStore::prefix(Kind::Dereference, target, "*", {type, Role::Operand}));
    if (type->pointee && target != voidType() && target->size > 0) {
      offer(TemplateStore::index(type, intType(), target));
      if (type->kind != Type::Kind::CString)
        offer(TemplateStore::prefix(Kind::Address, type, "&", {target, Role::Target}));
    }
    if (sketch.isCxx && !sketch.movesItself() &&
        (type->kind == Type::Kind::Object || type->kind == Type::Kind::String)) {
      Template move = TemplateStore::call(Kind::Cast, type, "std::move", {{type, Role::Target}});
      move.hasEffects = false;
      // The printer adds the moves that are needed. Others are a style, which actions may show.
      move.isVariant = !type->isMoveOnly;
      store.add(std::move(move));
    }
    if (type->kind == Type::Kind::Struct && !spell(type).empty() && isPassedOrBuilt(type) &&
        !(sketch.isCxx && hasKnownMembers(type)) && !hasMaker(type))
      addAggregate(type, spell(type));
    if (type->kind == Type::Kind::Struct && !spell(type).empty() && !sketch.isCxx && isHeld(type) &&
        !hasMaker(type)) {
      offer(TemplateStore::leaf(Kind::Call, type, "(" + spell(type) + "){0}"));
    }
  }

  /// For the type of a symbol or a hole, which actions build.
  void addForValue(const Type *type) {
    const std::string name = spell(type);
    if (!type->isNumber())
      offer(TemplateStore::operation(Op::Choose, type));
    // As __int128, double complex, or a library's class. The compiler says which it has.
    if (type->kind == Type::Kind::Object && !type->element && !name.empty() &&
        !hasKnownMembers(type))
      for (const Op op : {Op::Add, Op::Subtract, Op::Multiply, Op::Divide, Op::Negate})
        offer(TemplateStore::operation(op, type));
    if (name.empty())
      return;
    addDeclaration(type, name);
    if (type->kind == Type::Kind::Pointer)
      addCasts(type, name);
    if (isContainer(type))
      addTakeover(type);
    if (type->kind == Type::Kind::String)
      addJoins(type, Template::Joiner::Plus, "+");
    if (type->kind == Type::Kind::CString && isDeclared("malloc") && isDeclared("sprintf") &&
        !type->pointsToConst)
      addJoins(type, Template::Joiner::Sprintf, "sprintf");
  }

  bool hasKnownMembers(const Type *type) const {
    const auto isOwn = [&](const auto &member) { return member.owner == type; };
    return llvm::any_of(sketch.declarations.fields, isOwn) ||
           llvm::any_of(sketch.declarations.functions, isOwn);
  }

  bool isContainer(const Type *type) const {
    return llvm::any_of(earlier,
                        [&](auto *form) { return form->type == type && makesContainer(*form); });
  }

  /// Whether the project has a function that makes the struct from its fields, as a constructor
  /// does.
  bool hasMaker(const Type *type) const {
    return llvm::any_of(sketch.declarations.functions, [&](const auto &function) {
      return function.result == type && !function.isSystem &&
             std::equal(function.formals.begin(), function.formals.end(), type->fields.begin(),
                        type->fields.end(),
                        [](auto &formal, const Field &field) { return formal.type == field.type; });
    });
  }

  /// By a symbol, or by a variable of the grammar's own, in which actions gather its fields.
  bool isHeld(const Type *type) const {
    return llvm::is_contained(valueTypes, type) ||
           llvm::any_of(sketch.declarations.values,
                        [&](auto &value) { return value.type == type && value.isGrammarsOwn; });
  }

  bool isPassedOrBuilt(const Type *type) const {
    return llvm::is_contained(valueTypes, type) ||
           llvm::any_of(sketch.declarations.functions, [&](auto &function) {
             return llvm::any_of(function.formals, [&](auto &each) { return each.type == type; });
           });
  }

  /// "□ = std::move(□)", since a list that is copied for each element takes quadratic time.
  void addTakeover(const Type *type) {
    const bool isShown = llvm::any_of(used, [&](const Template *form) {
      return form->kind == Kind::Value && form->type == type && form->position == 1;
    });
    if (type->isMoveOnly || sketch.movesItself() || isShown)
      return;
    Template form = TemplateStore::assignment("=", voidType());
    form.blanks[0].type = type;
    form.pieces = {"", " = std::move(", ")"};
    form.label = labelOf(Kind::Assignment, "= std::move");
    offer(std::move(form));
  }

  bool isDeclared(const char *function) {
    return !store.labelled(labelOf(Kind::Call, function)).empty();
  }

  void addDeclaration(const Type *type, const std::string &name) {
    const std::string variable = type->pointee && !type->pointee->isNumber() ? "node" : "value";
    Template form = TemplateStore::leaf(Kind::Declaration, voidType(), variable);
    form.pieces = {name + (endsWith(name, "*") ? "" : " ") + variable + " = ", ""};
    form.blanks = {{type, Role::Source}};
    form.declared = {&store.local(variable, type)};
    form.label = labelOf(Kind::Declaration, type->spelling + "=");
    form.hasEffects = true;
    if (store.labelled(labelOf(Kind::Variable, variable)).back()->kind == Kind::Local)
      offer(std::move(form));
  }

  void addCasts(const Type *type, const std::string &name) {
    std::vector<const Type *> sources = valueTypes;
    for (const analysis::RuleTypes &types : sketch.ruleTypes)
      for (const Type *symbol : types.symbols)
        if (symbol && !llvm::is_contained(sources, symbol))
          sources.push_back(symbol);
    for (const Type *source : sources) {
      const bool isDowncast =
          source->pointee && llvm::is_contained(type->pointee->bases, source->pointee);
      if (source == type || source->kind != Type::Kind::Pointer || (sketch.isCxx && !isDowncast))
        continue;
      Template form =
          TemplateStore::prefix(Kind::Cast, type, "(" + name + ")", {source, Role::Operand});
      form.label = labelOf(Kind::Cast, "(" + name + ")_");
      offer(std::move(form));
    }
  }

  void addAggregate(const Type *type, const std::string &name) {
    std::vector<Blank> blanks;
    for (const Field &field : type->fields)
      blanks.push_back({field.type, Role::Argument, Precedence::Assignment, false, field.name});
    offer(TemplateStore::call(Kind::Call, type, sketch.isCxx ? name : "(" + name + ")", blanks,
                              true));
  }

  void addJoins(const Type *type, Template::Joiner joiner, const std::string &name) {
    const Blank gap{sketch.literalType, Role::NewText};
    const Type *text = joiner == Template::Joiner::Plus ? type : sketch.literalType;
    std::vector<const Type *> sorts = {text};
    if (joiner != Template::Joiner::Function)
      sorts.insert(sorts.end(), {intType(), doubleType()});
    std::vector<std::vector<Blank>> lists = {{gap}};
    for (size_t i = 0; i < lists.size(); ++i) {
      if (lists[i].size() / 2 < maxJoinedValues)
        for (const Type *sort : sorts)
          lists.emplace_back(lists[i]).insert(lists.back().end(), {{sort, Role::Variadic}, gap});
      Template form = TemplateStore::call(Kind::Join, type, name, lists[i]);
      form.joiner = joiner;
      form.hasEffects = false;
      if (i > 0)
        offer(std::move(form));
    }
  }

  /// A function of the project's may join strings, and `delete` frees any pointer.
  void addForCall(const Template &form) {
    const auto isText = [](const Blank &blank) {
      return blank.type && blank.type->kind == Type::Kind::CString && blank.role == Role::Argument;
    };
    if (form.kind == Kind::Call && form.type->kind == Type::Kind::CString && !form.isSystem &&
        form.blanks.size() == 2 && llvm::all_of(form.blanks, isText) &&
        (form.isOffered || used.count(&form)))
      addJoins(form.type, Template::Joiner::Function, form.name);
    if (form.frees && form.kind == Kind::Other && form.blanks.size() == 1)
      for (const Type *type : valueTypes)
        if (type->kind == Type::Kind::Pointer) {
          Template variant = form;
          variant.blanks[0].type = type;
          variant.isVariant = true;
          store.add(std::move(variant));
        }
  }

  TemplateStore &store;
  const Sketch &sketch;
  const std::vector<const Template *> earlier;
  std::map<const Type *, std::map<std::string, int>> nulls; ///< How often each is written.
  std::set<const Template *> used;
  std::vector<const Type *> valueTypes;
};

} // namespace

void addLanguage(TemplateStore &store, const Trees &actions) {
  LanguageAdder(store, actions).addAll();
}

} // namespace yf::components
