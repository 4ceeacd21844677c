// What messages and reports say about the terms that are written.
#include "analysis/OneLine.h"
#include "analysis/References.h"
#include "code/Template.h"
#include "rewrite/Context.h"
#include "rewrite/Write.h"

#include <llvm/ADT/ArrayRef.h>

#include <set>

namespace yf::rewrite {
namespace {

const analysis::Syntax &nodeOfUse(const Sketch &sketch, unsigned use) {
  const analysis::Syntax *found = nullptr;
  analysis::forEachNode(sketch.actions[sketch.grammar.holes[use].action],
                        [&](const analysis::Syntax &node) {
                          if (node.kind == analysis::Syntax::Kind::Hole && node.index == use)
                            found = &node;
                        });
  return *found;
}

/// The symbol whose value the argument is, if it is just a $n.
const Symbol *symbolOf(const Sketch &sketch, unsigned use, size_t argument) {
  const Grammar &grammar = sketch.grammar;
  const HoleUse &written = grammar.holes[use];
  const Action &action = grammar.actions[written.action];
  int position = 0;
  if (written.arguments.empty())
    position = std::atoi(written.implicitArguments[argument].c_str() + 1);
  for (const Reference &reference : action.references)
    if (!written.arguments.empty() && reference.range == written.arguments[argument] &&
        !reference.isLocation)
      position = reference.position.value_or(0);
  return position > 0 ? &grammar.symbols[grammar.rules[action.hostRule].rhs[position - 1]]
                      : nullptr;
}

} // namespace

std::string describeTerm(const Sketch &sketch, const Hole &hole, const Term &term) {
  if (hole.rule)
    return analysis::singleSpaced(
        analysis::onOneLine(printTerm(term, styleFor(sketch, hole, {})).text));
  const unsigned use = hole.uses[0];
  std::vector<Code> arguments;
  for (size_t i = 0; i < sketch.grammar.holes[use].implicitArguments.size(); ++i)
    arguments.push_back({analysis::spellImplicitArgument(sketch.grammar, use, i)});
  for (const analysis::Syntax &argument : nodeOfUse(sketch, use).children)
    arguments.push_back({sketch.grammar.file->slice(argument.range), precedenceOf(argument)});
  return printAtUse(sketch, use, std::make_shared<const Term>(term), arguments).text;
}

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

std::string describeChange(const Sketch &sketch, const Hole &hole, const TreePtr &before,
                           const Term &after) {
  constexpr size_t maxWhole = 100;
  std::string whole = describeTerm(sketch, hole, after);
  const Term &bare = stripConversions(after);
  if (whole.size() <= maxWhole || !before || !bare.tree || !bare.operands.empty() ||
      countParts(*before, Template::Kind::Computed) > 0)
    return whole;
  TreePath path = pathToDifference(*before, *bare.tree);
  while (!path.empty() && partAt(before, path)->kind() != Template::Kind::Block)
    path.pop_back();
  const Tree &block = *partAt(before, path);
  if (block.kind() != Template::Kind::Block)
    return whole;
  llvm::ArrayRef<TreePtr> old = block.children, next = partAt(bare.tree, path)->children;
  for (; !old.empty() && !next.empty() && old[0]->hash == next[0]->hash; old = old.drop_front())
    next = next.drop_front();
  for (; !old.empty() && !next.empty() && old.back()->hash == next.back()->hash;
       old = old.drop_back())
    next = next.drop_back();
  const auto describe = [&](llvm::ArrayRef<TreePtr> statements) {
    const TreePtr tree = makeTree(*block.form, {statements.begin(), statements.end()});
    return "`" + describeTerm(sketch, hole, *makeCompiled(voidType(), tree)) + "`";
  };
  if (next.empty())
    return old.empty() ? whole : "the same code without " + describe(old);
  return "the same code with " + describe(next) +
         (old.empty() ? " added" : " in the place of " + describe(old));
}

Diagnostics droppedArgumentNotes(const Sketch &sketch, const Completion &completion) {
  Diagnostics notes;
  for (unsigned use = 0; use < sketch.grammar.holes.size(); ++use) {
    const Hole &hole = sketch.holes[sketch.holeOfUse[use]];
    const TermPtr &term = completion[sketch.holeOfUse[use]];
    if (!term || isBisonsDefault(sketch, hole, *term))
      continue;
    std::set<unsigned> passedOn;
    forEachPart(*term, [&](const Term &part) {
      if (part.kind == Term::Kind::Input)
        passedOn.insert(part.index);
      if (part.tree)
        forEachPart(*part.tree,
                    [&](const Tree &each) { passedOn.insert(each.form->input.value_or(~0U)); });
    });
    const HoleUse &written = sketch.grammar.holes[use];
    for (unsigned i = 0; i < sketch.argumentTypes[use].size(); ++i)
      if (const Symbol *symbol = symbolOf(sketch, use, i);
          symbol && symbol->hasDestructor && !passedOn.count(i))
        notes.push_back(note(
            sketch.grammar.at(written.arguments.empty() ? written.range : written.arguments[i]),
            "??" + hole.name + " drops the value of " + symbol->name + ", which has a %destructor",
            "Bison does not destroy the values of a rule that it reduces. Free it if need be."));
  }
  return notes;
}

} // namespace yf::rewrite
