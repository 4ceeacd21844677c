// Tells the code that an alternative gets from Bison without any action.
#include "code/Template.h"
#include "rewrite/Write.h"

namespace yf::rewrite {

bool isBisonsDefault(const Sketch &sketch, const Hole &hole, const Term &term) {
  if (!hole.isOptional)
    return false;
  const std::string code = describeTerm(sketch, hole, term);
  if (!code.empty())
    return hole.mayStayUnreached && (code == "$$ = $1" || code == "$$ = std::move($1)");
  // A variant gets $1 only if there is no action, so an empty one differs from none.
  const Grammar &grammar = sketch.grammar;
  const Rule &rule = grammar.rules[sketch.ruleOfUse(hole.uses[0])];
  const std::string &tag = grammar.symbols[rule.lhs].typeTag;
  return grammar.setting("api.value.type") != "variant" || tag.empty() || rule.rhs.empty() ||
         grammar.symbols[rule.rhs[0]].typeTag != tag;
}

bool isBisonsDefault(const Sketch &sketch, const Hole &hole, const TreePtr &tree) {
  return hole.isOptional && isBisonsDefault(sketch, hole, *makeCompiled(voidType(), tree));
}

} // namespace yf::rewrite
