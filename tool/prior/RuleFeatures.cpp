// The features that say what code is usual for a rule of some form, even with no sibling to follow.
#include "prior/PlaceFeatures.h"
#include "prior/Words.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

/// As in "list: list ',' item" and "list: item list", but not "expr: '-' expr".
bool addsItem(const Grammar &grammar, const Rule &rule) {
  llvm::SmallVector<int> parts;
  for (const int symbol : rule.rhs)
    if (!isSeparator(grammar.symbols[symbol]))
      parts.push_back(symbol);
  return parts.size() == 2 &&
         (parts[0] == rule.lhs || (parts[1] == rule.lhs && (!grammar.symbols[parts[0]].isTerminal ||
                                                            rule.rhs.size() > parts.size())));
}

bool namesAnAppend(const WordList &name) {
  return namesAny("push add append cons concat chain link", {name.begin(), name.end()});
}

} // namespace

void PlaceFeatures::readRule() {
  const Grammar &grammar = siblings.model.grammar;
  const Rule &rule = grammar.rules[siblings.site.hostRule];
  hasKeyword = llvm::any_of(rule.rhs, [&](int symbol) {
    return grammar.symbols[symbol].isTerminal && !isPunctuation(grammar.symbols[symbol]) &&
           llvm::none_of(siblings.site.values,
                         [&](auto *value) { return value->symbol == symbol; });
  });
  extendsList = addsItem(grammar, rule);
  startsList = !llvm::is_contained(rule.rhs, rule.lhs) &&
               llvm::any_of(grammar.rules, [&](const Rule &other) {
                 return other.lhs == rule.lhs && addsItem(grammar, other);
               });
}

void PlaceFeatures::addRuleForm(const Place &place, const Template &form, Score &score) {
  using Kind = Template::Kind;
  using Role = Blank::Role;
  const auto someValueFits = [&](const Type *type) {
    bool fits = false;
    forEachValue(siblings.readable, [&](unsigned value) {
      fits |= siblings.model.catalog.fits(*siblings.site.values[value], {type, Role::Source});
    });
    return fits;
  };
  const Blank &blank = place.blank;
  const bool isInList = startsList || extendsList;
  const bool wantsCharacter = blank.type == integerType(1, true);
  // These are the same for all options, so they act through the weights of the kinds.
  if ((blank.role == Role::Source && blank.name.empty()) || blank.role == Role::Statement) {
    score.add(Feature::NothingToRead, !siblings.readable);
    score.add(Feature::OneToPassOn, blank.role == Role::Source && !hasKeyword &&
                                        countOf(siblings.readable) == 1 &&
                                        someValueFits(blank.type));
    score.add(Feature::HasKeyword, hasKeyword);
    score.add(Feature::StartsList, startsList);
    score.add(Feature::ExtendsList, extendsList);
  } else if (blank.type && (blank.type->kind == Type::Kind::Enum || wantsCharacter)) {
    score.add(Feature::NamedConstantFits, bestConstantFor(blank.type).tokens);
  }
  if (wantsCharacter)
    score.add(Feature::CharacterWanted, form.kind == Kind::Constant && form.name[0] == '\'');
  if (isInList && siblings.readable && (form.kind == Kind::Call || form.kind == Kind::Method))
    score.add(Feature::AppendsInList, namesAnAppend(glossary.wordsOf(form)));
  score.add(Feature::Accumulates, extendsList && readsNumbers && form.kind == Kind::Operator &&
                                      (form.op == Op::BitOr || form.op == Op::Add));
  score.add(Feature::JoinsFlags, form.op == Op::BitOr && readsNumbers &&
                                     siblings.model.catalog.mentions.testsFlags() &&
                                     (extendsList || blank.role == Role::Argument));
  score.add(Feature::UpdatesWithoutNumbers,
            form.kind == Kind::Assignment && form.name != "=" && !readsNumbers);
  if (blank.role != Role::Target || !place.parent || place.parent->kind != Kind::Assignment)
    return;
  score.add(Feature::TargetFitsValue, !form.isValue() && someValueFits(form.type));
  score.add(Feature::TargetWithoutResult, !siblings.result);
  // As in "*result = $1".
  score.add(Feature::HandsTreeOut, !siblings.result && form.kind == Kind::Dereference &&
                                       form.type->kind == Type::Kind::Pointer);
  score.add(Feature::LinkFieldInList, extendsList && form.kind == Kind::Field &&
                                          form.type->pointee == form.blanks[0].type &&
                                          resembles(form.name, {"next", "sibling", "link"}));
}

/// As for the first blank of node(N_ADD, $1, $3).
void PlaceFeatures::addConstantBlanks(const Template &call, Score &score) {
  float tokens = 0, rule = 0, unnamed = 0;
  for (const Blank &blank : call.blanks) {
    bool hasValue = false;
    forEachValue(siblings.readable, [&](unsigned value) {
      hasValue |= siblings.site.values[value]->type == blank.type;
    });
    if (hasValue || call.isSystem || !blank.type || !blank.type->isIntegral())
      continue;
    const NameMatch &best = bestConstantFor(blank.type);
    tokens = std::max(tokens, best.tokens);
    rule = std::max(rule, best.rule);
    unnamed += best.tokens + best.rule == 0;
  }
  score.add(Feature::BlankForToken, std::sqrt(tokens));
  score.add(Feature::BlankForRule, std::sqrt(rule));
  score.add(Feature::BlankForUnnamed, unnamed);
}

} // namespace yf::prior
