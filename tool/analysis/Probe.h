// The grammar as we show it to the compiler: marked, with a placeholder for each hole, and with
// extra expressions whose types we want to learn.
//
// A placeholder is the ill-formed call "0(arguments)". Clang keeps it in the tree with a type that
// fits every context, so the arguments and the code around it are typed as usual. A hole whose type
// is known becomes a comma expression that ends in a value of that type.
#pragma once

#include "analysis/Marks.h"
#include "grammar/Grammar.h"

#include <map>

namespace yf::analysis {

/// Expressions to type, each by itself: an error in one does not affect another.
using Queries = std::vector<std::string>;

struct ProbePlan {
  std::map<std::string, std::string> holeTypes; ///< By name, for holes whose type is known.
  std::vector<Queries> atHole;                  ///< For each of Grammar::holes, in its scope.
  Queries anywhere;                             ///< At the start of some action.
};

struct Probe {
  using Spans = std::map<std::string, Marks::Span>;
  struct MarkedAction {
    size_t start = 0; ///< The mark just after the opening brace.
    size_t end = 0;   ///< The mark just before the closing brace.
    std::vector<Marks::Span> references;
    std::vector<unsigned> holes; ///< Into Grammar::holes.
  };

  Probe(const Grammar &grammar, const ProbePlan &plan);

  std::string text;
  Marks marks;
  /// One for each of Grammar::actions, and one more if we had to add an action to hold queries.
  std::vector<MarkedAction> actions;
  std::vector<Marks::Span> holes;
  std::vector<std::vector<Marks::Span>> arguments; ///< For each hole.
  std::vector<Spans> queriesAtHole;
  Spans queriesAnywhere;
  size_t hostAction = 0; ///< The one that holds `queriesAnywhere`.
};

/// An lvalue of the type, for use in a query.
std::string valueOfType(const std::string &spelling);

/// Whether the compiler's message is the one that every placeholder earns.
bool isAboutPlaceholder(const std::string &message);

} // namespace yf::analysis
