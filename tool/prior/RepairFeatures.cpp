#include "prior/RepairFeatures.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

bool readsBelowRule(const Tree &tree) {
  const Template &form = *tree.form;
  return (form.kind == Template::Kind::Value && form.position && *form.position <= 0) ||
         llvm::any_of(tree.children, [](const TreePtr &child) { return readsBelowRule(*child); });
}

} // namespace

void addRepairFeatures(const Siblings &siblings, const TreePtr &repaired, Score &score) {
  using Kind = Template::Kind;
  const TreePtr &present = siblings.site.body;
  if (present->hash == repaired->hash)
    return;
  const TreePath path = pathToDifference(*present, *repaired);
  const Tree &before = *partAt(present, path), &after = *partAt(repaired, path);
  const auto gains = [&](Kind kind) {
    return countParts(*repaired, kind) > countParts(*present, kind);
  };
  // A wrong statement that no example needs can be dropped, but had better be mended.
  score.add(Feature::DropsStatement, countStatements(*repaired) < countStatements(*present));
  // A constant may only switch off the path that shows a fault elsewhere.
  const bool freezesRead = after.form->isLiteral() && countParts(before, Kind::Value) > 0;
  score.add(Feature::FreezesRead, freezesRead);
  // A slip is small, so an operation is seldom wrong in all of its operands.
  score.add(Feature::RewritesWhole,
            !freezesRead && before.kind() != Kind::Block && before.children.size() > 1 &&
                llvm::none_of(before.children,
                              [&](const TreePtr &part) { return mentions(after, part->hash); }));
  score.add(Feature::FirstToInherit,
            readsBelowRule(*repaired) &&
                llvm::none_of(siblings.model.roots,
                              [](const Precedent *root) { return readsBelowRule(*root->tree); }));
  // A new number can be made to suit any few examples.
  score.add(Feature::NewArithmetic,
            gains(Kind::Computed) || (gains(Kind::Number) && gains(Kind::Operator)));
}

} // namespace yf::prior
