#include "search/Dodges.h"

#include "prior/Symptoms.h"
#include "search/OpenText.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// A new string beside a listed argument that goes unused most likely stands in for it.
constexpr float costOfStandIn = 4;
/// Where every example that reaches an action expects an error, any statement that fails will do.
constexpr float costOfBlindFailure = 6;
/// A wrong statement that no example needs can be dropped, but had better be mended.
constexpr float costOfDrop = 2;
/// A constant in the place of a value may only switch off the path that shows a fault elsewhere.
constexpr float costOfFrozenRead = 2.5F;
/// A rule that reaches below its own symbols is a last resort, unless the grammar has such rules.
constexpr float costOfInheriting = 4;
/// A slip is small, so code that had worked for others is seldom wrong in all its parts.
constexpr float costOfRewrite = 2.5F;

/// The smallest part of an action that a repair has changed, and what stands there now.
struct Difference {
  Difference(const TreePtr &present, const TreePtr &repaired) {
    const TreePath path = pathToDifference(*present, *repaired);
    before = partAt(present, path);
    after = partAt(repaired, path);
  }

  bool freezesRead() const {
    return after->form->isLiteral() && countParts(*before, Template::Kind::Value) > 0;
  }
  /// Whether it replaces an operation or a call, and keeps none of its operands.
  bool rewritesWhole() const {
    return before->kind() != Template::Kind::Block && before->children.size() > 1 &&
           llvm::none_of(before->children,
                         [&](const TreePtr &operand) { return mentions(*after, operand->hash); });
  }

  TreePtr before, after;
};

/// Whether a repair has added a statement that looks at none of the rule's values.
bool addsBlindStatement(const Tree &present, const Tree &tree) {
  return countStatements(tree) > countStatements(present) &&
         llvm::any_of(tree.children, [](const TreePtr &statement) {
           return !statement->origin && statement->kind() != Template::Kind::If &&
                  countParts(*statement, Template::Kind::Value) == 0;
         });
}

bool inherits(const Tree &tree) {
  return (tree.kind() == Template::Kind::Value && tree.form->position &&
          *tree.form->position <= 0) ||
         llvm::any_of(tree.children, [](const TreePtr &child) { return inherits(*child); });
}

float costOfRepairsDodges(const components::Catalog &catalog, unsigned index, const TreePtr &code,
                          const judge::Cases &cases) {
  const Hole &hole = catalog.sketch.holes[index];
  const bool failsBlindly =
      addsBlindStatement(*hole.present, *code) &&
      llvm::all_of(judge::casesReaching(cases, index),
                   [](const judge::Case *subject) { return subject->example.expectsError; });
  const bool inheritsFirst = inherits(*code) && llvm::none_of(catalog.actions, [](auto &action) {
                               return inherits(*action);
                             });
  const Difference change(hole.present, code);
  return (failsBlindly ? costOfBlindFailure : 0) + (inheritsFirst ? costOfInheriting : 0) +
         (dropsStatement(hole, *code) ? costOfDrop : 0) +
         (change.freezesRead()     ? costOfFrozenRead
          : change.rewritesWhole() ? costOfRewrite
                                   : 0);
}

} // namespace

float costOfDodges(const HoleSpace &space, unsigned hole, const TreePtr &code,
                   const judge::Cases &cases) {
  const components::Catalog &catalog = space.model->catalog;
  const bool standsIn = costOfNewTexts(*code) > 0 && findUnusedArgument(space.site, *code);
  const bool complains =
      !catalog.sketch.holes[hole].present &&
      llvm::any_of(code->children, [](auto &each) { return prior::reportsError(*each->form); }) &&
      llvm::none_of(cases, [](auto *subject) {
        return subject->example.expectsError || subject->traced.hadSyntaxError;
      });
  return (standsIn ? costOfStandIn : 0) + (complains ? costOfBlindFailure : 0) +
         (catalog.sketch.holes[hole].present ? costOfRepairsDodges(catalog, hole, code, cases) : 0);
}

bool dropsStatement(const Hole &hole, const Tree &tree) {
  return hole.present && countStatements(tree) < countStatements(*hole.present);
}

bool addsNumbers(const Hole &hole, const Tree &tree) {
  using Kind = Template::Kind;
  return countParts(tree, Kind::Computed) > 0 ||
         (countParts(tree, Kind::Number) > countParts(*hole.present, Kind::Number) &&
          countParts(tree, Kind::Operator) > countParts(*hole.present, Kind::Operator));
}

TreePtr findFrozenRead(const Hole &hole, const TreePtr &tree) {
  if (!hole.present)
    return nullptr;
  const Difference change(hole.present, tree);
  return change.freezesRead() ? change.before : nullptr;
}

const Template *findUnusedArgument(const components::Site &site, const Tree &tree) {
  std::set<std::optional<unsigned>> inputs;
  forEachPart(tree, [&](const Tree &part) { inputs.insert(part.form->input); });
  if (!site.isListWritten || countParts(tree, Template::Kind::Computed) > 0)
    return nullptr;
  for (size_t i = 0; i < site.values.size(); ++i)
    if (const Template *value = site.values[i]; (site.listed >> i & 1) &&
                                                value->kind != Template::Kind::Result &&
                                                !inputs.count(value->input))
      return value;
  return nullptr;
}

} // namespace yf::search
