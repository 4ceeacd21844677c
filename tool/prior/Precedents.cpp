#include "prior/Precedents.h"

namespace yf::prior {
namespace {

uint64_t labelOrKind(const Tree &tree) {
  return tree.form->isValue() || tree.kind() == Template::Kind::Local ? uint64_t(tree.kind())
                                                                      : tree.form->label;
}

} // namespace

uint64_t positionOf(const Template &parent, size_t index, const Tree *first) {
  if (parent.kind == Template::Kind::Block)
    return parent.label;
  const Blank &blank = parent.blanks[index];
  if (blank.role == Blank::Role::Condition)
    return uint64_t(blank.role);
  // What is assigned, or compared, goes by the other side more than by the operator.
  const uint64_t label = parent.kind == Template::Kind::Comparison ? 1 : parent.label;
  return mixHash(label, blank.isLikeFirst ? labelOrKind(*first) + 100 : index);
}

uint64_t gistOf(const Tree &statement) {
  uint64_t gist = statement.form->label;
  if (statement.kind() == Template::Kind::Assignment || statement.kind() == Template::Kind::If)
    gist = mixHash(gist, labelOrKind(*statement.children[0]));
  return gist;
}

const Tree &wholeOf(const Tree &place) {
  const bool isPiece =
      place.kind() == Template::Kind::Field && !place.children[0]->form->type->isPointer();
  return isPiece ? wholeOf(*place.children[0]) : place;
}

const Precedent *PrecedentIndex::add(const TreePtr &body, int action, bool isPresent) {
  return add(Precedent{body, action, isPresent});
}

const Precedent *PrecedentIndex::add(Precedent node) {
  Precedent &added = all.emplace_back(std::move(node));
  const Tree &tree = *added.tree;
  byLabel[tree.form->label].push_back(&added);
  byPosition[added.position].push_back(&added);
  if (tree.kind() == Template::Kind::Value && tree.form->symbol)
    bySymbol[*tree.form->symbol].push_back(&added);
  for (unsigned i = 0; i < tree.children.size(); ++i)
    added.children.push_back(add({tree.children[i], added.action, added.isPresent, &added, i,
                                  positionOf(*tree.form, i, tree.children[0].get())}));
  return &added;
}

const PrecedentIndex::List &PrecedentIndex::find(const Index &index, uint64_t key) {
  static const List none;
  const auto found = index.find(key);
  return found == index.end() ? none : found->second;
}

GrammarModel::GrammarModel(components::Catalog &catalog, const Trees &actions)
    : catalog(catalog), grammar(catalog.sketch.grammar), glossary(catalog.store.all()) {
  for (const TreePtr &action : actions) {
    words.emplace_back(grammar, grammar.actions[roots.size()].hostRule);
    roots.push_back(precedents.add(action, int(roots.size())));
  }
  std::set<std::string> distinct;
  for (const RuleWords &rule : words)
    distinct.insert(rule.tokens.begin(), rule.tokens.end());
  tokenWords.assign(distinct.begin(), distinct.end());
}

float GrammarModel::matchWithAnyToken(const Template &form) {
  const auto [entry, isNew] = tokenMatches.try_emplace(form.label);
  return isNew ? entry->second = glossary.coverage(glossary.wordsOf(form), tokenWords)
               : entry->second;
}

} // namespace yf::prior
