// A place where the search may write code, and the values at hand there.
#pragma once

#include "components/Catalog.h"

namespace yf::components {

/// Sets of a site's values are words of this many bits.
constexpr size_t maxValues = 32;

struct Site {
  int rule = 0;     ///< Whose reduction runs the code.
  int hostRule = 0; ///< In whose text it stands.
  std::optional<int> action;
  TreePtr body;  ///< The action as it stands, or an empty Block.
  TreePath path; ///< From there to what the search replaces.
  Blank blank;   ///< What may stand there.

  std::vector<const Template *> values;
  uint32_t listed = 0; ///< The values that are the hole's arguments.
  uint32_t wanted = 0; ///< Of those, what a type, the user or another action shows a use for.
  bool isListWritten = false; ///< The user has named them one by one.
  /// The code is the source of an assignment statement, so another statement may follow it.
  bool canBeFollowed = false;
  /// For each nonterminal of the hole's DSL, if it has one. Null stands for any constant.
  std::vector<std::vector<const Template *>> productions;

  /// The whole action, with this code at the path.
  TreePtr actionWith(const TreePtr &code) const { return withPartAt(body, path, code); }
  /// As blankAt, but at the site's own path it is the site's blank.
  Blank blankIn(const TreePtr &whole, const TreePath &at) const;
};

/// At the hole's first use, or at its rule.
Site siteOf(Catalog &catalog, const Hole &hole);
/// The whole action, with every value that the rule has.
Site siteOfRule(Catalog &catalog, int rule);
/// What the part at the end of the path must be.
Blank blankAt(const TreePtr &body, const TreePath &path);

/// Turns a hole's DSL into templates, and sets the site's blank to its start.
void addProductions(TemplateStore &store, const Hole &hole, Site &site);
/// The same for one pattern, whose blanks become Computed parts.
TermPtr compilePattern(TemplateStore &store, const Hole &hole, const TermPtr &pattern);

} // namespace yf::components
