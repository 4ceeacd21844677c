// A candidate as the parser runs it: fragments of compiled code, and steps that combine them.
//
// Each template of a tree is compiled once, outside the actions, as an operation of an interpreter.
// Its blanks are calls of the interpreter, so the compiler still decides on overloads, conversions
// and the order of evaluation. What cannot leave the action, such as a jump or a declaration, stays
// there as a version, which calls the interpreter for its parts. A candidate whose fragments are
// all in the parser needs no build, whichever candidates they were compiled for.
#pragma once

#include "../../runtime/yacc-fill-steps.h"
#include "run/Cuts.h"

namespace yf::run {

/// A run of a present block's statements, which a version of a whole action replaces.
struct Replaced {
  const Tree *block = nullptr;
  size_t first = 0, count = 0;
};

struct Fragment {
  enum class Kind {
    Version,
    Operation,
    Binding, ///< Takes the address of one of the action's values.
    Slot     ///< For the address of a local variable, which a version takes. It has no code.
  };
  Kind kind = Kind::Version;
  uint64_t key = 0;  ///< The same for fragments with the same code.
  unsigned hole = 0; ///< Unless it is an Operation.
  /// A version's statements, an operation's expression or statement, or the value of a binding.
  Trees code;
  Sort sort;               ///< That an operation gives, or that a binding allows.
  std::vector<Sort> sorts; ///< All that its code names.
  Replaced replaced;
  /// An operation has its sort without a conversion, and the compiler is to confirm that.
  bool isExact = false;
  bool checksArithmetic = true; ///< Not so for what the user wrote.
  bool isGeneral = true;        ///< It is likely to serve other candidates.
  /// If it is refused, the template with this label probably works only in an action.
  std::optional<uint64_t> doubtedLabel;
};

struct Step {
  yf_step_kind kind = YF_FIRST_OPERATION;
  Word datum = 0; ///< For an operation or a bound value, the key of its fragment.
  std::string text;
  std::vector<Step> operands;
};

struct Plan {
  std::vector<Fragment> fragments; ///< The version is the last.
  Step root;
  bool hasNumbers = false; ///< That the tool computes.
};

/// What builds have shown.
struct Lessons {
  Refusals fragments, labels;
  /// Fragments that can never run, however the tree is cut.
  Refusals hopeless;
};

enum class Cutting {
  Everywhere,
  AtLiterals ///< The tree is one version, and only its strings and integers are steps.
};

/// Without `wantsCode` it is quicker, and the fragments have little but their keys.
Plan makePlan(const Sketch &sketch, unsigned hole, const Tree &tree, const Lessons &lessons,
              Cutting cutting, bool wantsCode);
/// The bindings that most candidates of the hole need some of.
std::vector<Fragment> usualBindings(const Sketch &sketch, unsigned hole);

/// The same for trees that differ at most in their names for constants.
uint64_t hashOfMeaning(const Tree &tree);

} // namespace yf::run
