// Calls that differ from a known one in their number of arguments, a function of libm, or a class.
#include "analysis/Functions.h"
#include "components/Catalog.h"
#include "components/Formats.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

/// Formats with more values than this come only from the grammar's own actions. One more is allowed
/// if all are integers and strings, as in three-address code.
constexpr size_t maxMixedValues = 3;
/// A call may have so many more arguments than any action gives it.
constexpr size_t maxFurtherArguments = 2;

void addVariant(TemplateStore &store, Template form) {
  form.isVariant = true;
  store.add(std::move(form));
}

void addFormats(TemplateStore &store, const Template &call, size_t position) {
  std::vector<std::string> signatures = {""};
  for (size_t i = 0; i < signatures.size(); ++i) {
    const std::string signature = signatures[i];
    const bool isPlain = signature.find_first_not_of("ds") == std::string::npos;
    for (const char letter : std::string_view(signature.size() < maxMixedValues ? "dlgs"
                                              : signature.size() == maxMixedValues && isPlain ? "ds"
                                                                                              : ""))
      signatures.push_back(signature + letter);
    addVariant(store, formattedCall(store.sketch, call, position, signature));
  }
}

/// Where all of a call's unconverted arguments have one type, it may take more or fewer of them.
void addArities(TemplateStore &store, const Template &call) {
  const auto first =
      llvm::find_if(call.blanks, [](auto &each) { return each.role == Blank::Role::Variadic; });
  if (call.isMacro || first == call.blanks.begin() || first == call.blanks.end() || !first->type ||
      !first->type->isPointer() ||
      std::any_of(first, call.blanks.end(), [&](auto &each) { return each.type != first->type; }))
    return;
  Template form = call;
  form.blanks.assign(call.blanks.begin(), first);
  while (form.blanks.size() < call.blanks.size() + maxFurtherArguments) {
    form.blanks.push_back(*first);
    form.pieces = TemplateStore::call(call.kind, call.type, call.name, form.blanks).pieces;
    addVariant(store, form);
  }
}

/// A grammar that calls one function of libm may call the others alike.
void addMathFunctions(TemplateStore &store, const Template &call) {
  const std::string qualifier = call.name.substr(0, call.name.rfind(':') + 1);
  for (const MathFunction *function : store.sketch.math)
    if (call.blanks.size() == (function->unary ? 1U : 2U)) {
      Template form =
          TemplateStore::call(call.kind, call.type, qualifier + function->name, call.blanks);
      form.isOffered = form.isSystem = true;
      form.hasEffects = false;
      store.add(std::move(form));
    }
}

bool isConstructor(const Template &form) {
  return form.kind == Template::Kind::Call && form.isOffered && !form.isSystem &&
         !form.type->bases.empty() && !startsWith(form.name, "new ") &&
         analysis::unqualified(form.name) == analysis::unqualified(form.type->spelling);
}

/// A project's own factory, as Ref<Sum>::make(a, b) or node<Sum>(a, b), hands its arguments to a
/// constructor. It can make each class whose base is named in the type that takes its result.
void addOtherClasses(TemplateStore &store, const Template &factory, const Type *result) {
  const size_t open = factory.name.find('<'), close = factory.name.rfind('>');
  const std::string made = factory.name.substr(open + 1, close - open - 1);
  std::vector<const Template *> constructors;
  llvm::copy_if(store.all(), std::back_inserter(constructors),
                [](auto *form) { return isConstructor(*form); });
  const auto model = llvm::find_if(constructors, [&](const Template *form) {
    return analysis::unqualified(form->name) == analysis::unqualified(made);
  });
  if (model == constructors.end())
    return;
  const auto isWanted = [&](const Type *base) {
    return llvm::is_contained((*model)->type->bases, base) &&
           (result->pointee == base || contains(result->spelling, base->spelling + ">"));
  };
  const std::string qualifier = made.substr(0, made.rfind(':') + 1);
  for (const Template *constructor : constructors)
    if (constructor->type != (*model)->type && llvm::any_of(constructor->type->bases, isWanted)) {
      std::string name = factory.name;
      name.replace(open + 1, made.size(),
                   qualifier + std::string(analysis::unqualified(constructor->name)));
      Template form = TemplateStore::call(factory.kind, result, name, constructor->blanks);
      form.isOffered = true;
      form.hasEffects = false;
      store.add(std::move(form));
    }
}

} // namespace

bool isMathCall(const Template &form) {
  return form.kind == Template::Kind::Call && mathFunctionNamed(analysis::unqualified(form.name));
}

void addCallVariants(TemplateStore &store, const Trees &actions) {
  std::set<uint64_t> formatted;
  for (const Template *form : std::vector(store.all()))
    if (hasFormat(*form) && formatted.insert(form->label).second)
      addFormats(store, *form, positionOfFormat(*form));
  std::set<const Template *> seen;
  std::set<std::pair<std::string, const Type *>> factories;
  for (const TreePtr &action : actions)
    forEachPart(*action, [&](const Tree &part) {
      const Template &form = *part.form;
      if (const Template *call = form.name == "=" ? part.children[1]->form.get() : nullptr;
          call && call->kind == Template::Kind::Call && call->isPortable && !call->isSystem &&
          contains(call->name, '<') &&
          factories.emplace(call->name, part.children[0]->form->type).second)
        addOtherClasses(store, *call, part.children[0]->form->type);
      if (form.kind != Template::Kind::Call || !form.isPortable || !seen.insert(&form).second)
        return;
      if (isMathCall(form))
        addMathFunctions(store, form);
      else if (!hasFormat(form))
        addArities(store, form);
    });
}

} // namespace yf::components
