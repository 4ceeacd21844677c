#include "edits/Primitives.h"

#include "edits/AtHand.h"
#include "edits/Construct.h"
#include "prior/Synonyms.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

namespace yf::edits {
namespace {

using Kind = Template::Kind;
using Arguments = const Trees &;

template <class Test> Primitive test(size_t arity, Test holds) {
  return {arity, [=](Scene &scene, Arguments given) {
            return holds(scene, given) ? Trees{given.empty() ? scene.code : given[0]} : Trees();
          }};
}
template <class Test> Primitive formTest(Test holds) {
  return test(1, [=](Scene &, Arguments x) { return std::invoke(holds, *x[0]->form); });
}
template <class Test> Primitive typeTest(Test holds) {
  return formTest([=](const Template &form) { return std::invoke(holds, *form.type); });
}
Primitive kindTest(Kind kind) {
  return formTest([=](const Template &form) { return form.kind == kind; });
}
Primitive typeKindTest(Type::Kind kind) {
  return typeTest([=](const Type &type) { return type.kind == kind; });
}
Primitive roleTest(std::vector<Blank::Role> roles) {
  return test(1, [roles = std::move(roles)](Scene &scene, Arguments x) {
    const std::optional<Blank> blank = scene.blankOf(*x[0]);
    return blank && llvm::is_contained(roles, blank->role);
  });
}
Primitive symptomTest(prior::Symptom symptom) {
  return test(0, [=](Scene &scene, Arguments) { return scene.evidence.symptom == symptom; });
}
Primitive list(Trees (*members)(Scene &)) {
  return {0, [=](Scene &scene, Arguments) { return members(scene); }, true};
}
Primitive listFor(Trees (*members)(Scene &, const TreePtr &), bool isSlow = false) {
  return {1, [=](Scene &scene, Arguments x) { return members(scene, x[0]); }, isSlow};
}

void appendParts(const TreePtr &tree, Trees &parts) {
  parts.push_back(tree);
  for (const TreePtr &child : tree->children)
    appendParts(child, parts);
}

Trees partsOf(Scene &, const TreePtr &tree) {
  Trees parts;
  appendParts(tree, parts);
  return parts;
}

Trees parentOf(Scene &scene, const TreePtr &part) {
  const TreePath *path = scene.pathOf(*part);
  return path && !path->empty() ? Trees{partAt(scene.code, {path->begin(), path->end() - 1})}
                                : Trees();
}

Trees localOf(Scene &, const TreePtr &statement) {
  const std::vector<const Template *> &locals = statement->form->declared;
  return locals.size() == 1 ? Trees{makeTree(*locals[0])} : Trees();
}

Trees widthOf(Scene &scene, const TreePtr &number) {
  return {scene.catalog.store.numberTree(CHAR_BIT * (long long)number->form->type->size)};
}

/// The other constants of its enum or its header. Tokens are too many, unless actions name them.
Trees kinOf(Scene &scene, const TreePtr &constant) {
  const Template &own = *constant->form;
  Trees kin;
  for (const Template *form : scene.catalog.store.all())
    if (own.kind == Kind::Constant && own.family && form->kind == Kind::Constant &&
        (!form->symbol || scene.siblings.usesOf(form->label).count > 0) &&
        form->family == own.family && form->type == own.type && form->label != own.label &&
        scene.siblings.isAvailable(*form))
      kin.push_back(makeTree(*form));
  return kin;
}

/// A vector has no push_front, and its insert names it twice.
Trees atFrontOf(Scene &scene, const TreePtr &call) {
  if (call->kind() != Kind::Method || call->form->name != "push_back" || !call->form->isSystem)
    return {};
  Template insert = *call->form;
  insert.name = "insert";
  insert.label = components::labelOf(Kind::Method, "insert at begin");
  insert.pieces = {"", "insert(", "begin(), ", ")"};
  insert.blanks.insert(insert.blanks.begin(), call->form->blanks[0]);
  insert.isOffered = false;
  const Trees &parts = call->children;
  return {makeTree(scene.catalog.store.add(std::move(insert)), {parts[0], parts[0], parts[1]})};
}

/// As "(struct point){0}" in C, and "Point()" in C++.
Trees zeroOf(Scene &scene, const TreePtr &object) {
  const Type *type = object->form->type;
  for (const Template *form : llvm::make_first_range(scene.catalog.fitting({type})))
    if (form->kind == Kind::Call && form->blanks.empty() && !form->hasEffects &&
        form->type == type && type->kind == Type::Kind::Struct)
      return {makeTree(*form)};
  return {};
}

Trees factorsOf(Scene &scene) {
  Trees factors;
  for (const long long factor : scene.evidence.factors)
    factors.push_back(scene.catalog.store.numberTree(factor));
  return factors;
}

Trees betterNameOf(Scene &scene, const TreePtr &argument) {
  const Trees calls = parentOf(scene, argument);
  const Template *better =
      calls.empty() ? nullptr : prior::findBetterName(scene.siblings, *calls[0], *argument);
  return better ? Trees{makeTree(*better)} : Trees();
}

Trees underRulesPrefix(Scene &scene, const TreePtr &operand) {
  const Grammar &grammar = scene.siblings.model.grammar;
  const std::vector<int> &symbols = grammar.rules[scene.siblings.site.hostRule].rhs;
  const std::string sign = symbols.size() == 2 ? grammar.symbols[symbols[0]].literal : "";
  const TreePtr tree = unaryOpNamed(sign) ? construct(scene.siblings, sign, {operand}) : nullptr;
  return tree ? Trees{tree} : Trees();
}

/// What the present code has in the place of the one statement that edits have changed.
Trees formerOf(Scene &scene, const TreePtr &statement) {
  const TreePtr &present = scene.siblings.site.body;
  const TreePath path = pathToChangedStatement(present, *scene.code);
  return !path.empty() && partAt(scene.code, path) == statement ? Trees{partAt(present, path)}
                                                                : Trees();
}

TreePtr replaced(const TreePtr &tree, const Tree &old, const TreePtr &other) {
  if (tree->hash == old.hash)
    return other;
  TreePtr whole = tree;
  for (unsigned i = 0; i < tree->children.size(); ++i)
    if (mentions(*tree->children[i], old.hash))
      whole = withPartAt(whole, {i}, replaced(tree->children[i], old, other));
  return whole;
}

/// The code with two of its parts in each other's places, unless one holds the other.
Trees exchanged(Scene &scene, Arguments x) {
  const TreePath *one = scene.pathOf(*x[0]), *other = scene.pathOf(*x[1]);
  if (!one || !other ||
      std::equal(one->begin(), one->begin() + std::min(one->size(), other->size()), other->begin()))
    return {};
  return {withPartAt(withPartAt(scene.code, *one, x[1]), *other, x[0])};
}

/// Of what some action does with the part's template.
template <class Test> Primitive useTest(Test holds) {
  return test(1, [=](Scene &scene, Arguments x) {
    return llvm::any_of(scene.siblings.model.precedents.labelled(x[0]->form->label), holds);
  });
}

bool isAssigned(const prior::Precedent *use) {
  return use->parent->form().kind == Kind::Assignment && use->index == 0;
}
bool isRepeated(Scene &scene, Arguments x) {
  return countLabel(*scene.code, x[0]->form->label) > 1;
}
bool isTelling(Scene &scene, Arguments x) {
  return scene.evidence.tellingVariables.count(x[0]->form->label) > 0;
}
bool fitsExactly(Scene &scene, Arguments x) {
  return scene.catalog.fit(*x[0]->form, {x[1]->form->type, Blank::Role::Source}) ==
         components::Fit::Exact;
}
bool recovers(Scene &scene, Arguments) {
  return scene.siblings.model.grammar.recoversFromError(scene.siblings.site.rule);
}

llvm::StringMap<Primitive> makePrimitives() {
  using Role = Blank::Role;
  return {{"reference", kindTest(Kind::Value)},
          {"variable", kindTest(Kind::Variable)},
          {"local", kindTest(Kind::Local)},
          {"call", kindTest(Kind::Call)},
          {"method", kindTest(Kind::Method)},
          {"arithmetic", kindTest(Kind::Operator)},
          {"comparison", kindTest(Kind::Comparison)},
          {"assignment", kindTest(Kind::Assignment)},
          {"declaration", kindTest(Kind::Declaration)},
          {"branch", kindTest(Kind::If)},
          {"literal", formTest(&Template::isLiteral)},
          {"macro", formTest(&Template::isMacro)},
          {"place", formTest(&Template::isPlace)},
          {"labelled", formTest(&Template::isCase)},
          {"frees", formTest(&Template::frees)},
          {"reportsError", test(1, [](Scene &, Arguments x) { return prior::holdsReport(*x[0]); })},

          {"number", typeTest(&Type::isNumber)},
          {"integral", typeTest(&Type::isIntegral)},
          {"signed", typeTest(&Type::isSigned)},
          {"pointer", typeTest(&Type::isPointer)},
          {"integer", typeKindTest(Type::Kind::Integer)},
          {"enumeration", typeKindTest(Type::Kind::Enum)},
          {"string", typeKindTest(Type::Kind::CString)},
          {"sameType",
           test(2, [](Scene &, Arguments x) { return x[0]->form->type == x[1]->form->type; })},
          {"mentions", test(2, [](Scene &, Arguments x) { return mentions(*x[0], x[1]->hash); })},
          {"fits", test(2, fitsExactly)},

          {"read", roleTest({Role::Argument, Role::Source, Role::Variadic, Role::Operand})},
          {"argument", roleTest({Role::Argument})},
          {"variadic", roleTest({Role::Variadic})},
          {"old", test(1, [](Scene &, Arguments x) { return x[0]->origin.has_value(); })},
          {"repeated", test(1, isRepeated)},
          {"familiar", useTest([](auto *) { return true; })},
          {"assigned", useTest(isAssigned)},
          {"telling", test(1, isTelling)},

          {"repair", test(0, [](Scene &scene, Arguments) { return scene.siblings.isRepair(); })},
          {"recovers", test(0, recovers)},
          {"crash", symptomTest(prior::Symptom::Crash)},
          {"missingError", symptomTest(prior::Symptom::MissingError)},
          {"unwantedError", symptomTest(prior::Symptom::UnwantedError)},

          {"code", list([](Scene &scene) { return Trees{scene.code}; })},
          {"values", list(findValues)},
          {"listed", list(findListedValues)},
          {"variables", list(findVariables)},
          {"fields", listFor(findFields, true)},
          {"functions", listFor(findFunctions, true)},
          {"empties", listFor(findEmpties)},
          {"builds", listFor(findBuilds)},
          {"zero", listFor(zeroOf)},
          {"factors", list(factorsOf)},
          {"atFront", listFor(atFrontOf)},
          {"kin", listFor(kinOf)},
          {"betterName", listFor(betterNameOf)},
          {"modes", list(findModes)},
          {"clauses", listFor(findClauses, true)},
          {"reports", list(findReports)},
          {"printer", list(findPrinter)},

          {"parts", listFor(partsOf)},
          {"parent", listFor(parentOf)},
          {"declared", listFor(localOf)},
          {"former", listFor(formerOf)},
          {"width", listFor(widthOf)},
          {"prefixed", listFor(underRulesPrefix)},
          {"exchanged", {2, exchanged}},
          {"replaced", {2, [](Scene &scene, Arguments x) {
                          return Trees{replaced(scene.code, *x[0], x[1])};
                        }}}};
}

} // namespace

const Primitive *findPrimitive(llvm::StringRef name) {
  static const llvm::StringMap<Primitive> primitives = makePrimitives();
  const auto found = primitives.find(name);
  return found == primitives.end() ? nullptr : &found->second;
}

Scene::Scene(prior::Prior &prior, TreePtr edited)
    : siblings(prior.siblings), catalog(siblings.model.catalog), evidence(prior.settings.evidence),
      code(std::move(edited)), blockForm(catalog.store.block()) {
  for (const TreePath &path : pathsOfParts(*code))
    visit(path);
}

Trees Scene::call(const Primitive &primitive, const Trees &arguments) {
  if (!primitive.isSlow)
    return primitive.apply(*this, arguments);
  const auto [entry, isNew] =
      kept.try_emplace({&primitive, arguments.empty() ? code : arguments[0]});
  if (isNew)
    entry->second = primitive.apply(*this, arguments);
  return entry->second;
}

const TreePtr &Scene::visit(const TreePath &path) {
  const TreePtr &part = partAt(code, path);
  paths[part.get()] = path;
  return part;
}

const TreePath *Scene::pathOf(const Tree &part) const {
  const auto found = paths.find(&part);
  return found == paths.end() ? nullptr : &found->second;
}

std::optional<Blank> Scene::blankOf(const Tree &part) const {
  const TreePath *path = pathOf(part);
  if (!path)
    return std::nullopt;
  return path->empty() ? siblings.site.blank : components::blankAt(code, *path);
}

float Scene::oddsOf(const Tree &member) const {
  const auto found = odds.find(&member);
  return found == odds.end() ? 1 : found->second.second;
}

} // namespace yf::edits
