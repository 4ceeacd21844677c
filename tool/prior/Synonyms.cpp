#include "prior/Synonyms.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

/// Another name must have so much more of its words in common with the rule or the call.
constexpr float clearlyBetterShare = 0.4F;

/// An enumerator that stands where no enum is wanted, and that nothing in the rule calls to mind.
bool isStrayEnumerator(const Siblings &siblings, const Tree &parent, const Tree &constant) {
  const Template &own = *constant.form;
  const Type *wanted = nullptr;
  for (size_t i = 0; i < parent.children.size() && i < parent.form->blanks.size(); ++i)
    if (parent.children[i].get() == &constant)
      wanted = parent.kind() == Kind::Assignment ? parent.children[0]->form->type
                                                 : parent.form->blanks[i].type;
  if (own.type->kind != Type::Kind::Enum || !wanted || wanted->kind == Type::Kind::Enum)
    return false;
  const RuleWords &rule = siblings.words;
  Glossary &glossary = siblings.model.glossary;
  for (const WordList *words : {&rule.tokens, &rule.leftSide, &rule.symbols, &rule.implied})
    if (glossary.coverage(glossary.wordsOf(own), *words) > 0)
      return false;
  // The enum has a use of its own, and no like action puts it to this one.
  const auto takesIt = [&](const Template *form) {
    return (form->kind == Kind::Field && form->type == own.type) ||
           llvm::any_of(form->blanks, [&](const Blank &blank) { return blank.type == own.type; });
  };
  const Grammar &grammar = siblings.model.grammar;
  const auto isOfOwnSymbol = [&](int action) {
    return action != siblings.site.action && grammar.rules[grammar.actions[action].hostRule].lhs ==
                                                 grammar.rules[siblings.site.hostRule].lhs;
  };
  return llvm::any_of(siblings.model.catalog.store.all(), takesIt) &&
         llvm::none_of(siblings.model.precedents.all, [&](const Precedent &use) {
           return use.form().type == own.type && use.parent &&
                  use.parent->form().label == parent.form->label &&
                  (use.tree->origin || isOfOwnSymbol(use.action));
         });
}

/// A constant that the project tests for and never produces, and that is no part of a numbering, as
/// -1 for "unbounded". A 0 or a 1 is too often meant as itself.
bool isAwaitedSentinel(components::Catalog &catalog, const Template &constant) {
  const auto flow = catalog.mentions.of(constant);
  const auto isNeighbour = [&](const Template *other) {
    return other->kind == Kind::Constant && other->family == constant.family &&
           (other->value == *constant.value + 1 || other->value == *constant.value - 1);
  };
  return constant.value > Word(1) && flow && flow->consumed > 0 && flow->produced == 0 &&
         (int64_t(*constant.value) < 0 || llvm::none_of(catalog.store.all(), isNeighbour));
}

} // namespace

const Template *findBetterName(const Siblings &siblings, const Tree &call, const Tree &argument) {
  const Template &own = *argument.form;
  if ((own.kind != Kind::Constant && own.kind != Kind::Number) || argument.origin || !own.value ||
      own.symbol || !own.type->isIntegral() || !siblings.site.productions.empty())
    return nullptr;
  components::Catalog &catalog = siblings.model.catalog;
  Glossary &glossary = siblings.model.glossary;
  WordList context = siblings.words.tokens;
  llvm::append_range(context, glossary.wordsOf(*call.form));
  const auto shareOf = [&](const Template &form) {
    return own.kind == Kind::Number && &form != &own && isAwaitedSentinel(catalog, form)
               ? 1
               : glossary.coverage(glossary.wordsOf(form), context);
  };
  const Template *better = nullptr;
  float best = shareOf(own) + clearlyBetterShare;
  for (const Template *form : llvm::make_first_range(catalog.fitting({own.type})))
    if (form->kind == Kind::Constant && form->value == own.value && form->isOffered &&
        !form->symbol && (form->type == own.type || own.kind == Kind::Number) &&
        shareOf(*form) > best)
      best = shareOf(*(better = form));
  return better || !isStrayEnumerator(siblings, call, argument)
             ? better
             : &catalog.store.number((long long)*own.value);
}

} // namespace yf::prior
