#include "prior/RepairFeatures.h"

#include "prior/Flaws.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

bool readsBelowRule(const Tree &tree) {
  return anyPart(tree, [](const Tree &part) {
    return part.kind() == Template::Kind::Value && part.form->position && *part.form->position <= 0;
  });
}

} // namespace

bool addsArithmetic(const Tree &present, const Tree &repaired) {
  using Kind = Template::Kind;
  const auto gains = [&](Kind kind) {
    return countParts(repaired, kind) > countParts(present, kind);
  };
  return gains(Kind::Computed) || (gains(Kind::Number) && gains(Kind::Operator));
}

TreePtr findFrozenRead(const TreePtr &present, const TreePtr &repaired) {
  const TreePath path = pathToDifference(*present, *repaired);
  const TreePtr &before = partAt(present, path);
  const Tree &after = *partAt(repaired, path);
  const auto varies = [](const Tree &part) {
    return part.children.empty() && !part.form->isLiteral();
  };
  // A call of literals alone, such as leaf("7"), is a constant too.
  const bool isConstant = after.kind() != Template::Kind::Block && !anyPart(after, varies);
  return isConstant && countParts(*before, Template::Kind::Value) > 0 ? before : nullptr;
}

void addRepairFeatures(const Siblings &siblings, const TreePtr &repaired, Score &score) {
  using Kind = Template::Kind;
  const TreePtr &present = siblings.site.body;
  if (present->hash == repaired->hash)
    return;
  const TreePath path = pathToDifference(*present, *repaired);
  const Tree &before = *partAt(present, path), &after = *partAt(repaired, path);
  // A wrong statement that no example needs can be dropped, but had better be mended.
  score.add(Feature::DropsStatement, countStatements(*repaired) < countStatements(*present));
  // A constant may only switch off the path that shows a fault elsewhere.
  const bool freezesRead = findFrozenRead(present, repaired) != nullptr;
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
  // An edit may only trade the slip's flaw for another.
  if (const unsigned flaws = countFlaws(siblings, *present); flaws > 0)
    score.add(Feature::KeepsFlaws, countFlaws(siblings, *repaired) >= flaws);
  score.add(Feature::NewArithmetic, addsArithmetic(*present, *repaired));
}

} // namespace yf::prior
