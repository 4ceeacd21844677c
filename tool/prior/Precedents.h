// Every part of every action, indexed so that a decision can ask what the grammar does elsewhere.
//
// A precedent is one node of an action's tree, with its place: the template above it and the blank
// that it fills. Precedents vote on what belongs in a like place, and one of them may serve as the
// guide that a candidate follows part by part.
#pragma once

#include "components/Catalog.h"
#include "prior/Names.h"

#include <deque>

namespace yf::prior {

struct Precedent {
  TreePtr tree;
  int action = -1;        ///< Negative for a rule that has none.
  bool isPresent = false; ///< It is part of the code that is being edited.
  const Precedent *parent = nullptr;
  unsigned index = 0;    ///< Among its parent's children.
  uint64_t position = 0; ///< The same for places of one sort.
  std::vector<const Precedent *> children;

  const Template &form() const { return *tree->form; }
  bool isStatement() const { return parent && parent->tree->kind() == Template::Kind::Block; }
  const Precedent *child(size_t at) const { return at < children.size() ? children[at] : nullptr; }
  const Precedent *next() const { return parent->child(index + 1); }
};

/// Of the blank at that index. `first` is what stands in the first blank, if that is filled.
uint64_t positionOf(const Template &parent, size_t index, const Tree *first);
/// The same for statements that do one sort of thing to one sort of target.
uint64_t gistOf(const Tree &statement);
/// The "a" of "a.b.c", which a store into the field changes. It follows no pointer.
const Tree &wholeOf(const Tree &place);

class PrecedentIndex {
public:
  using List = std::vector<const Precedent *>;

  /// Returns the root.
  const Precedent *add(const TreePtr &body, int action, bool isPresent = false);

  const List &labelled(uint64_t label) const { return find(byLabel, label); }
  const List &at(uint64_t position) const { return find(byPosition, position); }
  /// The $n that read this symbol.
  const List &reading(int symbol) const { return find(bySymbol, uint64_t(symbol)); }

  std::deque<Precedent> all;

private:
  using Index = std::unordered_map<uint64_t, List>;
  static const List &find(const Index &index, uint64_t key);
  const Precedent *add(Precedent node);

  Index byLabel, byPosition, bySymbol;
};

/// What all sites of a grammar share.
struct GrammarModel {
  /// `actions` are the catalog's, or those with some holes filled.
  GrammarModel(components::Catalog &catalog, const Trees &actions);

  /// The share of the template's name that the words of all the grammar's tokens cover.
  float matchWithAnyToken(const Template &form);

  components::Catalog &catalog;
  const Grammar &grammar;
  PrecedentIndex precedents;
  std::vector<const Precedent *> roots; ///< By action.
  std::vector<RuleWords> words;         ///< By action, of its host rule.
  Glossary glossary;
  size_t cachedBytes = 0; ///< Of the menus that its priors keep.

private:
  WordList tokenWords;
  std::unordered_map<uint64_t, float> tokenMatches;
};

} // namespace yf::prior
