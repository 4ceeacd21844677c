// The functions that patterns are written with: tests of a part, and lists of what is at hand.
//
// Each takes trees and gives any number of trees. A test gives its first argument, or nothing.
#pragma once

#include "prior/Prior.h"

#include <llvm/ADT/DenseMap.h>

namespace yf::edits {

class Scene;

struct Primitive {
  size_t arity = 0;
  std::function<Trees(Scene &, const Trees &)> apply;
  bool isSlow = false; ///< It goes through the catalog or all actions, so its values are kept.
};

/// Null if there is none of that name.
const Primitive *findPrimitive(llvm::StringRef name);

/// The code that is being edited, and its surroundings.
class Scene {
public:
  Scene(prior::Prior &prior, TreePtr edited);

  Trees call(const Primitive &primitive, const Trees &arguments);
  /// The part at that path. Code may hold one tree twice, and this occurrence is now the one meant.
  const TreePtr &visit(const TreePath &path);
  /// Null for a tree that is no part of the code.
  const TreePath *pathOf(const Tree &part) const;
  std::optional<Blank> blankOf(const Tree &part) const;

  /// For a list whose members are not equally likely.
  void setOdds(const TreePtr &member, float value) { odds[member.get()] = {member, value}; }
  float oddsOf(const Tree &member) const;

  TreePtr block(Trees statements) const { return makeTree(blockForm, std::move(statements)); }

  prior::Siblings &siblings;
  components::Catalog &catalog;
  const prior::Evidence &evidence;
  const TreePtr code;

private:
  const Template &blockForm;
  llvm::DenseMap<const Tree *, TreePath> paths;
  /// It holds each tree, so that no other takes its address.
  llvm::DenseMap<const Tree *, std::pair<TreePtr, float>> odds;
  std::map<std::pair<const Primitive *, TreePtr>, Trees> kept;
};

} // namespace yf::edits
