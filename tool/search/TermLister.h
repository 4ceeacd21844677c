// Lists the terms of a space that we cannot evaluate ourselves, and the small changes to a term
// that stay within the space.
#pragma once

#include "term/Space.h"

#include <map>

namespace yf {

struct TermTree;
using TermTreePtr = std::shared_ptr<const TermTree>;
using TermTrees = std::vector<TermTreePtr>;

struct TermTree {
  unsigned head = 0;
  const Production *production = nullptr; ///< Null for a constant that the space does not list.
  TermTrees operands;
  TermPtr term;
  unsigned cost = 0;
};

class TermLister {
public:
  explicit TermLister(Space space) : space(std::move(space)) {}

  /// The derivations of exactly this cost; only the first few thousand if there are more.
  const TermTrees &level(unsigned head, unsigned cost);
  /// The cheapest few. Statements come one at a time.
  TermTrees cheapest(unsigned head, size_t count);
  /// How the space derives the term, if it does.
  TermTreePtr parse(unsigned head, const TermPtr &term) const;
  /// With one part replaced, given another production, wrapped in one, or unwrapped.
  TermTrees neighbours(const TermTreePtr &derivation);

  const Space space;

private:
  TermTreePtr parse(unsigned head, const TermPtr &term, size_t renamingsLeft) const;
  void combine(unsigned head, const Production &production, TermTrees &operands, unsigned costLeft,
               TermTrees &results, size_t limit);
  TermTreePtr adapt(unsigned head, const TermTreePtr &tree) const;
  /// The production over the kept operands, with the cheapest in place of the null ones.
  void addCompletions(unsigned head, const Production &production, const TermTrees &kept,
                      TermTrees &results);
  void addReheadings(const TermTreePtr &tree, TermTrees &results);
  void addWrappings(const TermTreePtr &inner, TermTrees &results);

  std::map<std::pair<unsigned, unsigned>, TermTrees> levels;
};

} // namespace yf
