#include "run/ActionVersions.h"

#include "build/BisonSplice.h"
#include "run/InterpreterCode.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::run {
namespace {

using Statements = llvm::ArrayRef<TreePtr>;

bool isDeclaration(const TreePtr &tree) { return tree->kind() == Template::Kind::Declaration; }

/// The blocks of an if or a loop, if they are all that differs between two statements.
std::optional<std::pair<const Tree *, const Tree *>> differingBlocks(const Tree &present,
                                                                     const Tree &next) {
  if (present.kind() == Template::Kind::Block && next.kind() == Template::Kind::Block)
    return std::pair(&present, &next);
  // The labels of a switch would jump into our code.
  if (present.form->label != next.form->label || present.children.size() != next.children.size() ||
      (present.kind() != Template::Kind::If && !startsWith(present.form->name, "for") &&
       !startsWith(present.form->name, "while")))
    return std::nullopt;
  std::optional<std::pair<const Tree *, const Tree *>> blocks;
  for (size_t i = 0; i < present.children.size(); ++i) {
    if (present.children[i]->hash == next.children[i]->hash)
      continue;
    if (blocks || present.children[i]->kind() != Template::Kind::Block)
      return std::nullopt;
    blocks = {present.children[i].get(), next.children[i].get()};
  }
  return blocks;
}

class VersionInserter {
public:
  VersionInserter(const Sketch &sketch, unsigned index, const VersionTable &versions)
      : hole(sketch.holes[index]) {
    std::vector<std::string> inputs;
    for (const analysis::Parameter &parameter : hole.parameters)
      inputs.push_back(parameter.name);
    for (const unsigned number : versions.numbersOf(index)) {
      const Replaced &found = versions[number].replaced;
      std::string &code = gaps[{found.block, found.first}];
      code += guardedVersion(number, versionCode(sketch, versions[number], inputs));
      if (found.count > 0)
        code += "if (yf_pick == " + std::to_string(number) +
                ") yf_skip = " + std::to_string(found.count) + "; ";
      for (size_t i = 0; i < found.count; ++i)
        skippable.insert(found.block->children[found.first + i].get());
    }
  }

  std::string gapCode(const Tree &block, size_t index) const {
    const auto found = gaps.find({&block, index});
    return found == gaps.end() ? "" : found->second;
  }

  void insert(size_t offset, std::string text) {
    if (!text.empty())
      edits.push_back({{offset, offset}, std::move(text)});
  }

  void visit(const Tree &tree) {
    if (tree.kind() != Template::Kind::Block) {
      for (const TreePtr &child : tree.children)
        visit(*child);
      return;
    }
    const Origin &origin = *tree.origin;
    const auto next = gaps.lower_bound({&tree, 0});
    const bool needsBraces = !origin.hasBraces && next != gaps.end() && next->first.first == &tree;
    insert(origin.range.begin, needsBraces ? "{ " : "");
    std::string closing;
    for (size_t i = 0; i < tree.children.size(); ++i) {
      const TreePtr &statement = tree.children[i];
      const bool isSkippable = skippable.count(statement.get());
      const char *guard = isDeclaration(statement) ? "if (yf_skip) yf_skip = 0; else { "
                                                   : "if (yf_skip) --yf_skip; else { ";
      insert(statement->origin->whole.begin, gapCode(tree, i) + (isSkippable ? guard : ""));
      visit(*statement);
      if (isSkippable && isDeclaration(statement))
        closing += " }";
      else if (isSkippable)
        insert(statement->origin->whole.end, " }");
    }
    // What a version adds at the end may use the block's variables.
    insert(origin.range.end - origin.hasBraces,
           gapCode(tree, tree.children.size()) + closing + (needsBraces ? " }" : ""));
  }

  std::vector<Edit> edits;

private:
  const Hole &hole;
  std::map<std::pair<const Tree *, size_t>, std::string> gaps;
  std::set<const Tree *> skippable;
};

/// With variants, Bison supplies "$$ = $1" only to a rule that has no action.
std::string defaultAction(const Sketch &sketch, const Rule &rule) {
  const Grammar &grammar = sketch.grammar;
  const std::string &tag = grammar.symbols[rule.lhs].typeTag;
  if (grammar.setting("api.value.type") != "variant" || rule.rhs.empty() || tag.empty() ||
      grammar.symbols[rule.rhs[0]].typeTag != tag)
    return {};
  return sketch.movesItself() ? "if (!yf_pick) $$ = $1; " : "if (!yf_pick) $$ = yf_move($1); ";
}

} // namespace

Replacement findReplacement(const Tree &present, const Tree &next) {
  Statements before = present.children, after = next.children;
  size_t first = 0;
  for (; !before.empty() && !after.empty() && before[0]->hash == after[0]->hash; ++first) {
    before = before.drop_front();
    after = after.drop_front();
  }
  const Replacement toTheEnd{{&present, first, before.size()}, after};
  while (!before.empty() && !after.empty() && before.back()->hash == after.back()->hash) {
    before = before.drop_back();
    after = after.drop_back();
  }
  // A variable must stay in scope for the statements after it.
  if (llvm::any_of(before, isDeclaration) || llvm::any_of(after, isDeclaration))
    return toTheEnd;
  if (before.size() == 1 && after.size() == 1)
    if (const auto blocks = differingBlocks(*before[0], *after[0]))
      return findReplacement(*blocks->first, *blocks->second);
  return {{&present, first, before.size()}, after};
}

std::string openingOfAction(const Sketch &sketch, int rule, bool mentionsValues) {
  const analysis::RuleTypes &types = sketch.ruleTypes[rule];
  std::string references;
  for (size_t position = 0; position <= types.symbols.size(); ++position) {
    const std::string name = position == 0 ? "$" : std::to_string(position);
    if (mentionsValues && (position == 0 ? types.result : types.symbols[position - 1]))
      references += " $" + name;
    if (sketch.locationType)
      references += " @" + name;
  }
  return std::string(build::startOfSplice) + "YF_MENTION(" + references + ")";
}

std::vector<Edit> insertVersions(const Sketch &sketch, unsigned hole, const VersionTable &versions,
                                 const std::string &pause) {
  const Tree &present = *sketch.holes[hole].present;
  const std::string start = " unsigned yf_pick = yf_choice(" + std::to_string(hole) +
                            "), yf_skip = 0; " + pause + preambleCode(sketch, versions, hole, {});
  VersionInserter inserter(sketch, hole, versions);
  if (present.origin) {
    inserter.insert(present.origin->range.begin + 1, start);
    inserter.visit(present);
  } else {
    const Rule &rule = sketch.grammar.rules[*sketch.holes[hole].rule];
    inserter.insert(rule.range.end, " {" + openingOfAction(sketch, *sketch.holes[hole].rule, true) +
                                        start + inserter.gapCode(present, 0) +
                                        defaultAction(sketch, rule) +
                                        std::string(build::endOfSplice) + "}");
  }
  return std::move(inserter.edits);
}

} // namespace yf::run
