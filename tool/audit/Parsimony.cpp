#include "audit/Parsimony.h"

#include "search/Wrappers.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::audit {
namespace {

/// A variable that could be a constant holds the right value by chance. A statement often has an
/// effect that no test shows, and a call around an argument or a null at the end of one seldom.
constexpr float oddsOfConstant = 3.7F, oddsOfFewerStatements = 1.5F, oddsOfNoWrapper = 3.5F;

/// A number that no example needs is better 0 or 1 than one that some other action happens to have.
constexpr float oddsOfZero = 3.5F;

size_t countDigits(const Tree &tree) {
  size_t count = 0;
  forEachPart(tree, [&](const Tree &part) {
    count += part.kind() == Template::Kind::Number ? llvm::count_if(part.form->name, isDigit) : 0;
  });
  return count;
}

size_t countZerosAndOnes(const Tree &tree) {
  return countLabel(tree, components::labelOf(Template::Kind::Number, "0")) +
         countLabel(tree, components::labelOf(Template::Kind::Number, "1"));
}

/// Whether `plain` has a constant where `other` has a variable, or reads a value once more.
bool hasConstantInstead(const Tree &plain, const Tree &other) {
  using Kind = Template::Kind;
  const Tree *constant = &plain, *varying = &other;
  for (const unsigned at : pathToDifference(plain, other)) {
    constant = constant->children[at].get();
    varying = varying->children[at].get();
  }
  return (constant->kind() == Kind::Number || constant->kind() == Kind::Constant ||
          (constant->kind() == Kind::Null && varying->kind() == Kind::Variable)) &&
         (varying->kind() == Kind::Variable ||
          (varying->kind() == Kind::Value && countLabel(plain, varying->form->label) > 0 &&
           !(constant->kind() == Kind::Number && constant->form->value > Word(1))));
}

/// Whether `other` leaves unread a value that `tree` reads.
bool dropsValue(const Tree &tree, const Tree &other) {
  return anyPart(tree, [&](const Tree &part) {
    return part.form->isValue() && part.kind() != Template::Kind::Result &&
           countLabel(other, part.form->label) == 0;
  });
}

/// Whether another action has this very call, or the same call around the same part.
bool hasTwin(const prior::Siblings &siblings, const Tree &answer, const Tree &part) {
  const Tree *parent = nullptr;
  forEachPart(answer, [&](const Tree &call) {
    if (call.kind() == Template::Kind::Call &&
        llvm::any_of(call.children, [&](const TreePtr &child) { return child.get() == &part; }))
      parent = &call;
  });
  bool found = false;
  siblings.forEachUse(part.form->label, [&](const prior::Precedent &use) {
    const bool hasOtherTag = !part.children.empty() &&
                             part.children[0]->kind() == Template::Kind::Constant && use.child(0) &&
                             use.child(0)->form().label != part.children[0]->form->label;
    found |= parent
                 ? !hasOtherTag && use.parent && use.parent->form().label == parent->form->label &&
                       use.index < parent->children.size() &&
                       parent->children[use.index].get() == &part &&
                       use.parent->child(0)->form().label == parent->children[0]->form->label
                 : !use.isStatement() && !use.isPresent && use.tree->hash == part.hash;
  });
  return found;
}

bool isUntestedToken(const prior::Siblings &siblings, const Template &constant) {
  const auto flow = siblings.model.catalog.mentions.of(constant);
  const auto isUsersToken = [](const prior::Precedent &use) {
    return use.tree->origin && use.form().kind == Template::Kind::Constant && use.form().symbol;
  };
  return constant.symbol && (!flow || flow->consumed == 0) &&
         llvm::none_of(siblings.model.precedents.all, isUsersToken);
}

/// A call with a token of the rule for its tag builds the rule's node, and is no mere wrapper.
bool buildsRulesNode(const prior::Siblings &siblings, const Tree &call) {
  const std::vector<int> &symbols = siblings.model.grammar.rules[siblings.site.hostRule].rhs;
  return llvm::any_of(call.children, [&](const TreePtr &tag) {
    return tag->kind() == Template::Kind::Constant && tag->form->symbol &&
           llvm::is_contained(symbols, *tag->form->symbol);
  });
}

} // namespace

float parsimonyOf(const prior::Siblings &siblings, const Tree &answer, const Tree &part,
                  const Tree &variation) {
  // Nobody writes a bare number where a name will do, but a token that nothing tests is no tag.
  if (part.kind() == Template::Kind::Constant &&
      countParts(variation, Template::Kind::Number) > countParts(answer, Template::Kind::Number))
    return isUntestedToken(siblings, *part.form) ? HUGE_VALF : -HUGE_VALF;
  // Nor a larger number where a smaller one will.
  if (part.kind() == Template::Kind::Number && countDigits(variation) > countDigits(answer))
    return -HUGE_VALF;
  if (part.kind() == Template::Kind::Number && part.form->value > Word(1) &&
      countZerosAndOnes(variation) > countZerosAndOnes(answer))
    return oddsOfZero;
  if (countParts(variation) >= countParts(answer))
    return oddsOfConstant * float(int(hasConstantInstead(variation, answer)) -
                                  int(hasConstantInstead(answer, variation)));
  if (countParts(answer) - countParts(variation) ==
      countParts(answer, Template::Kind::Null) - countParts(variation, Template::Kind::Null))
    return oddsOfNoWrapper;
  if (part.kind() == Template::Kind::If || hasTwin(siblings, answer, part) ||
      buildsRulesNode(siblings, part) ||
      (siblings.site.isListWritten && dropsValue(answer, variation)) ||
      (!part.children.empty() && search::isUsualWrapper(siblings, *part.form, *part.children[0])))
    return 0;
  return countStatements(variation) < countStatements(answer) ? oddsOfFewerStatements
                                                              : oddsOfNoWrapper;
}

} // namespace yf::audit
