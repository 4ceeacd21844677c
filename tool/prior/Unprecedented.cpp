#include "prior/Unprecedented.h"

#include "components/Misuse.h"
#include "prior/Words.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

/// What another action does with the same type, the compiler accepts and the author likes.
bool isMisused(const Siblings &siblings, const Tree &tree) {
  components::Catalog &catalog = siblings.model.catalog;
  const bool isWholeAction = siblings.site.blank.role == Blank::Role::Body;
  const auto isAlike = [&](const Tree &other) {
    return std::equal(tree.children.begin(), tree.children.end(), other.children.begin(),
                      other.children.end(), [](auto &ours, auto &theirs) {
                        return ours->form->type == theirs->form->type &&
                               ours->kind() == theirs->kind();
                      });
  };
  return !tree.origin &&
         (components::cannotWork(catalog, tree) ||
          (isWholeAction && components::namesTypeNeedlessly(catalog, tree))) &&
         !siblings.hasPrecedent(*tree.form,
                                [&](const Precedent &use) { return isAlike(*use.tree); });
}

/// A function that takes any number of arguments, and is always given a null as the last, reads
/// on until it finds one. A call without it may well pass, with what a register happens to hold.
bool misplacesSentinel(const Siblings &siblings, const Tree &call) {
  const auto isNull = [](const TreePtr &part) { return part->kind() == Kind::Null; };
  const auto isEnded = [&](const Tree &each) {
    return !each.children.empty() && llvm::find_if(each.children, isNull) == &each.children.back();
  };
  if (call.kind() != Kind::Call || call.origin || call.form->isMacro || isEnded(call))
    return false;
  std::set<size_t> arities;
  bool isVariadic = false;
  return !siblings.hasPrecedent(*call.form, [&](const Precedent &use) {
    arities.insert(use.children.size());
    isVariadic |=
        !use.form().blanks.empty() && use.form().blanks.back().role == Blank::Role::Variadic;
    return !isEnded(*use.tree);
  }) && (isVariadic || arities.size() > 1);
}

/// The same goes for a function that is always told how many arguments follow.
bool miscountsArguments(const Siblings &siblings, const Tree &call) {
  const auto countOf = [](const Tree &each) -> const Template * {
    const size_t fixed = each.children.size() - each.form->variadicCount();
    return fixed > 0 ? each.children[fixed - 1]->form.get() : nullptr;
  };
  const auto isCounted = [&](const Tree &each) {
    const Template *number = countOf(each);
    return number && number->kind == Kind::Number &&
           number->value == Word(each.form->variadicCount());
  };
  return call.kind() == Kind::Call && !call.form->isMacro && countOf(call) && !isCounted(call) &&
         siblings.hasPrecedent(*call.form,
                               [&](const Precedent &use) {
                                 return use.form().variadicCount() > 0 && isCounted(*use.tree);
                               }) &&
         !siblings.hasPrecedent(*call.form, [&](const Precedent &use) {
           return use.action != siblings.site.action && !isCounted(*use.tree);
         });
}

/// As "Node *node = $1;", in a grammar that does not do so.
bool renamesValue(const Siblings &siblings, const Tree &declaration) {
  const auto copiesValue = [](const Tree &each) {
    if (each.kind() != Kind::Declaration || each.children.size() != 1)
      return false;
    const Tree &source = *each.children[0];
    return (endsWith(source.form->name, "move") && source.kind() == Kind::Cast
                ? source.children[0]->kind()
                : source.kind()) == Kind::Value;
  };
  return !declaration.origin && copiesValue(declaration) &&
         !siblings.hasPrecedent(*declaration.form, [&](const Precedent &use) {
           return use.tree->origin && copiesValue(*use.tree);
         });
}

/// In C, one struct stands for another only if it starts with that, or if the two start alike.
bool castsToStranger(const Siblings &siblings, const Tree &cast) {
  if (cast.kind() != Kind::Cast || cast.origin || siblings.model.catalog.sketch.isCxx)
    return false;
  const Type *to = cast.form->type->pointee, *from = cast.children[0]->form->type->pointee;
  if (!to || !from || to->fields.empty() || from->fields.empty())
    return false;
  const Type *ours = to->fields[0].type, *theirs = from->fields[0].type;
  return ours != from && theirs != to &&
         (ours != theirs || to->fields[0].name != from->fields[0].name) &&
         !siblings.hasPrecedent(*cast.form);
}

/// As "f(0)" in C, where f takes a bool and <stdbool.h> is there.
bool passesNumberAsTruth(const Siblings &siblings, const Tree &call) {
  components::TemplateStore &store = siblings.model.catalog.store;
  for (size_t i = 0; call.kind() == Kind::Call && i < call.form->blanks.size(); ++i)
    if (const Tree &argument = *call.children[i];
        call.form->blanks[i].type == boolType() && !argument.origin &&
        argument.kind() == Kind::Number && argument.form->type != boolType() &&
        !store.labelled(components::labelOf(Kind::Constant, "true")).empty())
      return !siblings.hasPrecedent(*call.form, [&](const Precedent &use) {
        return use.child(i) && use.child(i)->form().kind == Kind::Number;
      });
  return false;
}

/// As "name--", which passes where the program only asks whether the pointer is null.
bool stepsFixedString(const Siblings &siblings, const Tree &step) {
  const auto isStep = [](const Template &form) { return form.name == "++" || form.name == "--"; };
  return step.kind() == Kind::Assignment && isStep(*step.form) && !step.origin &&
         step.children[0]->kind() == Kind::Variable &&
         step.children[0]->form->type->kind == Type::Kind::CString &&
         !siblings.hasPrecedent(*step.children[0]->form,
                                [&](const Precedent &use) { return isStep(use.parent->form()); });
}

/// A rule that is to give a value to others does not end the parse. Nor does one with operands,
/// unless it is a whole line or its words say so.
bool acceptsEarly(const Siblings &siblings, const Tree &jump) {
  const Grammar &grammar = siblings.model.grammar;
  const auto namesAnEnd = [](const std::string &word) {
    return word.empty() || resembles(word, {"quit", "exit", "end", "stop", "halt", "return", "eof",
                                            "eol", "newline"});
  };
  return jump.form->name == "YYACCEPT" && !jump.origin && grammar.hasTypes &&
         (siblings.result ||
          (siblings.readable && llvm::none_of(siblings.words.tokens, namesAnEnd))) &&
         grammar.rules[siblings.site.hostRule].lhs != grammar.rules[0].rhs[0] &&
         !siblings.hasPrecedent(*jump.form);
}

/// A value that points to a struct points to one, and not to an array of them.
bool indexesLoneObject(const Siblings &siblings, const Tree &element) {
  if (element.kind() != Kind::Index || element.origin || element.children[0]->kind() != Kind::Value)
    return false;
  const Type *pointer = element.children[0]->form->type;
  return pointer->pointee && pointer->pointee->kind == Type::Kind::Struct &&
         !siblings.hasPrecedent(*element.form, [&](const Precedent &use) {
           return use.child(0)->form().type == pointer;
         });
}

} // namespace

bool isUnprecedented(const Siblings &siblings, const Tree &part) {
  return isMisused(siblings, part) || misplacesSentinel(siblings, part) ||
         miscountsArguments(siblings, part) || renamesValue(siblings, part) ||
         castsToStranger(siblings, part) || passesNumberAsTruth(siblings, part) ||
         stepsFixedString(siblings, part) || acceptsEarly(siblings, part) ||
         indexesLoneObject(siblings, part);
}

bool leavesNoLoop(const Siblings &siblings, const Tree &jump) {
  const auto isInLoop = [](const Precedent *use) {
    while (use && use->form().kind != Kind::Other)
      use = use->parent;
    return use != nullptr;
  };
  return jump.kind() == Kind::Jump && !jump.origin &&
         (startsWith(jump.form->pieces[0], "break") ||
          startsWith(jump.form->pieces[0], "continue")) &&
         !siblings.hasPrecedent(*jump.form, [&](const Precedent &use) { return !isInLoop(&use); });
}

bool discardsResult(const Siblings &siblings, const Tree &statement) {
  const Template &form = *statement.form;
  return form.kind == Kind::Call && form.type != voidType() && !form.type->isNumber() &&
         !form.isRequested &&
         (contains(form.name, "alloc") || form.name == "strdup" ||
          (!form.isSystem && siblings.hasPrecedent(form))) &&
         !siblings.hasPrecedent(form, [](const Precedent &use) { return use.isStatement(); });
}

bool testsNewObject(const Siblings &siblings, const Tree &tree) {
  if (tree.children.empty() || tree.form->blanks.empty() ||
      tree.form->blanks[0].role != Blank::Role::Condition)
    return false;
  const Tree &call = *tree.children[0];
  const PrecedentIndex::List &uses = siblings.model.precedents.labelled(call.form->label);
  return call.kind() == Kind::Call && !call.origin && call.form->type->isPointer() &&
         !uses.empty() && llvm::all_of(uses, [](const Precedent *use) {
           return use->parent->form().name == "=" &&
                  use->parent->child(0)->form().kind == Kind::Result;
         });
}

} // namespace yf::prior
