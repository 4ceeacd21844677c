// Where statements and declarations can go around a hole, on the lines that have holes.
#pragma once

#include "rewrite/Context.h"
#include "rewrite/Layout.h"

#include <set>

namespace yf::rewrite {

class Placement {
public:
  explicit Placement(const Grammar &grammar);

  /// The edit that puts statements in the place of the statement hole at the end of the path.
  Edit replaceStatement(const Path &path, const Statements &statements, bool declares) const;
  /// The edits that run statements before the one at this depth of the path; none if a line without
  /// a hole would change.
  std::optional<std::vector<Edit>> runBefore(const Path &path, size_t depth,
                                             const Statements &statements, bool declares) const;
  /// The edit that declares variables, without initialisers, for the node at the end of the path.
  Edit declareFor(const Path &path, const Statements &declarations) const;

private:
  bool isOnLineWithHole(size_t offset) const { return holeLines.count(lines.start(offset)) != 0; }
  /// What goes between the statement at this depth of the path and a new one.
  std::string separatorAt(const Path &path, size_t depth) const;

  const std::string &text;
  Lines lines;
  std::set<size_t> holeLines; ///< By where they start.
};

} // namespace yf::rewrite
