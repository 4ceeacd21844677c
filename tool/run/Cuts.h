// Where a tree may be cut, so that the interpreter evaluates the part below, and the code above
// still means what it would if it were compiled as a whole.
#pragma once

#include "analysis/Sketch.h"
#include "code/Template.h"

#include <unordered_set>

namespace yf::run {

/// What passes over a cut. The interpreter has a function for each sort.
struct Sort {
  const Type *type = voidType(); ///< Void for a statement.
  bool isPlace = false;          ///< Its address passes, and not its value.
};

/// What Bison, the compiler or the linker has refused, by hashes.
using Refusals = std::unordered_set<uint64_t>;

class Cuts {
public:
  /// `localLabels` are of the templates that have turned out to work only in an action.
  Cuts(const Sketch &sketch, const Hole &hole, const Refusals &localLabels);

  /// Whether it can be compiled outside the action, once the action's values are handed in.
  bool isShareable(const Tree &tree) const;
  /// The child's own sort, if the parent would take a function's result of that sort for it.
  std::optional<Sort> sortAt(const Tree &parent, size_t at) const;
  /// The sort that the parent converts the child to. C has no overloads, so that may as well be
  /// done below the cut, and one operation then serves arguments of all types.
  std::optional<Sort> conversionAt(const Tree &parent, size_t at) const;
  /// Whether the child is a string or an integer that need not be known to the compiler.
  static bool isDatumAt(const Tree &parent, size_t at);

  /// A $n, an argument of the hole, or a variable of the parser or the action.
  bool isHandedIn(const Template &form) const;
  /// Of those, one that is not in scope at the start of the action.
  bool isLocal(const Template &form) const;
  bool isPlace(const Tree &tree) const;
  /// As the compiler will have it. A template's own type is only what the search asked for.
  const Type *typeOf(const Tree &tree) const;
  bool canName(const Type *type) const;

private:
  bool hasFixedAddress(const Template &form) const;
  bool isPrintedAsWritten(const Tree &tree) const;
  bool isTemporary(const Tree &tree) const;
  bool borrows(const Tree &tree) const;

  const Sketch &sketch;
  const Hole &hole;
  const Refusals &localLabels;
  std::vector<std::string_view> localNames;
};

/// It gives a smart pointer to a class that derives from the one in its type.
bool makesDerived(const Template &form);

} // namespace yf::run
