// Templates for what the project declares, and for what --use names.
#include "analysis/Functions.h"
#include "components/Catalog.h"
#include "components/Formats.h"
#include "components/Harm.h"
#include "components/Library.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

constexpr const char *makerPrefixes[] = {"new", "make", "mk", "create"};

class DeclaredAdder {
public:
  using Kind = Template::Kind;

  DeclaredAdder(TemplateStore &store, const std::set<std::string> &harmful)
      : store(store), sketch(store.sketch), harmful(harmful), called(calledByActions(sketch)),
        rules(sketch.grammar.file->slice(sketch.grammar.rulesSection)) {}

  void addAll() {
    for (const analysis::NamedConstant &constant : sketch.constants)
      addConstant(constant);
    for (int number = 0; number < int(sketch.grammar.symbols.size()); ++number)
      addCharacter(number);
    for (const analysis::DeclaredValue &value : sketch.declarations.values)
      addValue(value);
    for (const analysis::DeclaredValue &parameter : sketch.declarations.parserParameters)
      addValue(parameter);
    for (const analysis::DeclaredField &field : sketch.declarations.fields) {
      Template form = TemplateStore::field(field.owner, field.name, field.type);
      form.isPlace = field.isAssignable;
      offer(std::move(form));
    }
    for (const analysis::DeclaredFunction &function : sketch.declarations.functions)
      addFunction(function);
    for (const Type &type : sketch.types)
      addBox(&type);
    for (const Function &function : sketch.functions)
      if (function.isRequested)
        addRequested(function);
  }

private:
  /// A namespace that is open is written only if the actions write it about as often as not.
  std::string spell(const std::string &name) {
    if (const size_t angle = name.find('<'); angle != std::string::npos && angle > 0)
      return spell(name.substr(0, angle)) + withoutOpenNamespaces(sketch, name.substr(angle));
    const std::string brief = withoutOpenNamespaces(sketch, name);
    if (brief == name)
      return name;
    const std::string prefix = name.substr(0, name.find("::") + 2);
    const auto [entry, isNew] = writesNamespace.try_emplace(prefix);
    if (isNew) {
      size_t with = 0, without = 0;
      analysis::forEachNode(sketch.actions, [&](const analysis::Syntax &node) {
        if (node.kind == analysis::Syntax::Kind::Call && node.receiver.empty() && !node.isMacro)
          ++(contains(node.text, prefix) ? with : without);
      });
      entry->second = prefix == "std::" ? contains(rules, "std::") : with > without;
    }
    return entry->second ? name : brief;
  }

  void offer(Template form) {
    form.isRequested |= llvm::any_of(sketch.requested, [&](const std::string &name) {
      return bareName(name) == bareName(form.name);
    });
    const bool isCalled = form.kind == Kind::Call || form.kind == Kind::Method ||
                          (form.kind == Kind::Constant && form.type->isPointer());
    form.frees = isCalled && !form.blanks.empty() && !form.blanks.back().type->isNumber() &&
                 analysis::namesARelease(form.name, form.type);
    form.hasEffects &= !isOnlyForItsResult(form);
    // The parser calls yyerror anyway.
    form.isOffered = form.isRequested || !isCalled || form.name == "yyerror" ||
                     (!form.frees && (form.isSystem || !harmful.count(bareName(form.name))));
    store.add(std::move(form));
  }

  /// As a function that gives the class of a symbol by value, or one named "new_node".
  bool isOnlyForItsResult(const Template &form) const {
    const std::string name = bareName(form.name);
    if (form.kind != Kind::Call || form.isRequested || form.isPlace || called.count(name) ||
        llvm::any_of(form.blanks, [](auto &blank) { return blank.role == Blank::Role::Target; }))
      return false;
    if (form.type->isPointer())
      return llvm::any_of(makerPrefixes,
                          [&](const char *each) { return startsWith(name, each); }) &&
             isBuiltByRules(form.type);
    return form.type != voidType() && !form.type->isNumber() &&
           (form.isSystem || isBuiltByRules(form.type));
  }

  bool isBuiltByRules(const Type *type) const {
    return llvm::any_of(sketch.ruleTypes, [&](auto &rule) { return rule.result == type; });
  }

  void addConstant(const analysis::NamedConstant &constant) {
    using Origin = analysis::NamedConstant::Origin;
    if (constant.origin != Origin::Token && constant.origin != Origin::Requested)
      return;
    Template form = TemplateStore::leaf(Kind::Constant, constant.term->type, constant.term->name);
    form.symbol = constant.symbol;
    if (constant.symbol)
      form.value = constant.term->value.word;
    form.family = hashText(constant.symbol ? "tokens" : "requested");
    tokens.insert(form.name);
    offer(std::move(form));
  }

  void addCharacter(int number) {
    const Symbol &symbol = sketch.grammar.symbols[number];
    if (!symbol.isCharacter || symbol.literal.size() != 1)
      return;
    Template form = TemplateStore::character(symbol.literal[0]);
    form.symbol = number;
    offer(std::move(form));
  }

  void addValue(const analysis::DeclaredValue &value) {
    if (tokens.count(value.name))
      return;
    Template form = TemplateStore::leaf(value.isConstant ? Kind::Constant : Kind::Variable,
                                        value.type, spell(value.name));
    form.isPlace = value.isAssignable;
    form.value = value.number;
    form.isGrammarsOwn = value.isGrammarsOwn;
    form.family = hashText(value.family);
    offer(std::move(form));
  }

  void addFunction(const analysis::DeclaredFunction &function) {
    using How = analysis::DeclaredFunction::Kind;
    std::vector<Blank> blanks;
    if (function.kind == How::Method)
      blanks.push_back({function.owner, Blank::Role::Receiver, Precedence::Postfix});
    for (size_t count = 0; count <= function.formals.size(); ++count) {
      if (count >= function.required)
        addCalls(function, blanks);
      if (count == function.formals.size())
        break;
      const analysis::Formal &formal = function.formals[count];
      blanks.push_back({formal.type, formal.isChanged ? Blank::Role::Target : Blank::Role::Argument,
                        Precedence::Assignment, false, formal.name});
    }
    if (function.kind == How::Free && function.address && !function.isSystem) {
      Template name = TemplateStore::leaf(Kind::Constant, function.address, spell(function.name));
      name.family = hashText(function.file);
      offer(std::move(name));
    }
  }

  void addCalls(const analysis::DeclaredFunction &function, const std::vector<Blank> &blanks) {
    using How = analysis::DeclaredFunction::Kind;
    const auto add = [&](Template form) {
      form.isPlace |= function.returnsPlace;
      // Bison's skeleton declares these two itself.
      form.isSystem = function.isSystem || function.name == "malloc" || function.name == "free";
      form.family = hashText(function.file);
      const bool takesFormat =
          function.isVariadic && !blanks.empty() && blanks.back().type->kind == Type::Kind::CString;
      offer(takesFormat ? formattedCall(sketch, form, blanks.size() - 1, "") : std::move(form));
    };
    const std::string name = spell(function.name);
    if (function.kind == How::Subscript && blanks.size() == 1) {
      add(TemplateStore::index(function.owner, blanks[0].type, function.result));
    } else if (function.kind == How::Indirect) {
      Template form = TemplateStore::call(Kind::Call, function.result, name, blanks);
      form.pieces[0] = "(";
      form.pieces.insert(form.pieces.begin(), "");
      form.blanks.insert(form.blanks.begin(),
                         {function.address, Blank::Role::Operand, Precedence::Postfix});
      add(std::move(form));
    } else if (function.kind == How::Constructor) {
      for (Template &form : constructions(function, blanks))
        add(std::move(form));
    } else if (const size_t at = name.rfind("operator");
               at != std::string::npos && !isIdentifier(name.substr(at))) {
      addOperator(name.substr(name.size() - 1), function.result, blanks);
    } else if (function.kind != How::Subscript) {
      add(TemplateStore::call(function.kind == How::Method ? Kind::Method : Kind::Call,
                              function.result, name, blanks));
    }
  }

  void addOperator(const std::string &sign, const Type *result, const std::vector<Blank> &blanks) {
    const std::optional<Op> op = blanks.size() == 1 ? unaryOpNamed(sign) : binaryOpNamed(sign);
    if (!op || isScalar(result) || result == voidType())
      return;
    Template form = TemplateStore::operation(*op, result);
    for (size_t i = 0; i < blanks.size(); ++i)
      form.blanks[i].type = blanks[i].type;
    offer(std::move(form));
  }

  /// As a value, with "new", and behind each sort of smart pointer.
  std::vector<Template> constructions(const analysis::DeclaredFunction &function,
                                      const std::vector<Blank> &blanks) {
    const Type *type = function.owner;
    const bool hasBraces = endsWith(function.name, "{}");
    const std::string name =
        spell(function.name.substr(0, function.name.size() - (hasBraces ? 2 : 0)));
    std::vector<Template> forms = {TemplateStore::call(Kind::Call, type, name, blanks, hasBraces)};
    forms[0].hasEffects = false;
    if (function.isSystem && type->kind == Type::Kind::Object) {
      forms.push_back(TemplateStore::call(Kind::Call, type, "{}", blanks, true));
      forms.back().pieces[0].erase(0, std::strlen("{}"));
    }
    if (function.address)
      forms.push_back(
          TemplateStore::call(Kind::Call, function.address, "new " + name, blanks, hasBraces));
    // Before C++20, std::make_unique cannot fill an aggregate.
    if (!hasBraces)
      for (const Type *pointer : smartPointersTo(type))
        forms.push_back(maker(pointer, name, blanks));
    return forms;
  }

  /// A smart pointer to a plain value is made from such a value.
  void addBox(const Type *pointer) {
    const Type *held = pointer->element;
    if (!isUniquePointer(pointer) && !isSharedPointer(pointer))
      return;
    const bool isAggregate = llvm::any_of(sketch.declarations.functions, [&](auto &function) {
      return function.owner == held && endsWith(function.name, "{}");
    });
    if (isAggregate || held->isNumber() || held->kind == Type::Kind::String)
      offer(maker(pointer, spell(sketch.spell(held)), {{held}}));
  }

  /// Of each sort, the one to the nearest class.
  std::vector<const Type *> smartPointersTo(const Type *owner) const {
    std::vector<const Type *> targets = {owner}, pointers;
    llvm::append_range(targets, owner->bases);
    for (const bool isUnique : {true, false})
      for (size_t i = 0, before = pointers.size(); i < targets.size() && pointers.size() == before;
           ++i)
        for (const Type &type : sketch.types)
          if (type.element == targets[i] && (isUnique ? isUniquePointer : isSharedPointer)(&type))
            pointers.push_back(&type);
    return pointers;
  }

  Template maker(const Type *pointer, const std::string &name, const std::vector<Blank> &blanks) {
    Template form = TemplateStore::call(
        Kind::Call, pointer,
        spell(isUniquePointer(pointer) ? "std::make_unique" : "std::make_shared") + "<" + name +
            ">",
        blanks);
    form.hasEffects = false;
    return form;
  }

  /// A macro, a template or a library's function, as the analysis has tried it out.
  void addRequested(const Function &function) {
    const auto &known = store.labelled(store.labelFor(Kind::Call, function.name));
    if (llvm::any_of(known, [&](const Template *form) {
          return form->blanks.size() == function.parameters.size() && !function.isMacro &&
                 !contains(function.name, '<');
        }))
      return;
    std::vector<Blank> blanks;
    for (const Type *type : function.parameters)
      blanks.push_back({type});
    Template form = TemplateStore::call(Kind::Call, function.result, function.name, blanks);
    if (!function.hasParentheses)
      form.pieces = {function.name};
    form.isRequested = true;
    form.isMacro = function.isMacro;
    form.standsFor = function.standsFor;
    offer(function.formatParameter ? formattedCall(sketch, form, *function.formatParameter, "")
                                   : std::move(form));
  }

  TemplateStore &store;
  const Sketch &sketch;
  const std::set<std::string> &harmful;
  const std::set<std::string> called;
  const std::string rules;
  std::set<std::string> tokens;
  std::map<std::string, bool> writesNamespace;
};

} // namespace

void addDeclared(TemplateStore &store, const std::set<std::string> &harmful) {
  DeclaredAdder(store, harmful).addAll();
}

} // namespace yf::components
