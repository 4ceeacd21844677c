#include "search/Unfounded.h"

#include "search/Equivalence.h"
#include "search/OpenText.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// Text of this cost has several lines or numbers.
constexpr float costOfCopy = 8;

/// A written argument that the code does not mention, if it has no number that could read it.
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

std::optional<Diagnostic> doubtFill(CodeSpace &code, unsigned index, const TreePtr &tree) {
  const Sketch &sketch = code.sketch;
  const Hole &hole = sketch.holes[index];
  const components::Site &site = code.spaceOf(index)->site;
  const std::string name = "??" + hole.name;
  const char *advice = "Add an example whose output depends on it.";
  if (tree->kind() == Template::Kind::Block && tree->children.empty())
    return warning(sketch.locate(hole), "no example needs any code in " + name, advice);
  if (const Template *unused = hole.dsl ? nullptr : findUnusedArgument(site, *tree))
    return warning(
        sketch.locate(hole),
        "no example needs " + quote(unused->name) + " in " + name + ", so it is not used", advice);
  const TreePtr whole = hole.isStatement() ? tree : withPartAt(site.body, site.path, tree);
  const bool mayCast =
      !sketch.inheritsResult(site.rule) && countParts(*whole, Template::Kind::Result) > 0;
  if (site.body->children.size() == 1 && !mayCast && !hole.dsl &&
      meaningOf(sketch, site, *whole) == meaningOf(sketch, site, *makeTree(*site.body->form)))
    return warning(sketch.locate(hole),
                   "no example needs more of " + name + " than Bison does without an action",
                   advice);
  return std::nullopt;
}

std::optional<Diagnostic> doubtText(const Location &where, const judge::Cases &reaching,
                                    const Tree &tree) {
  if (!reaching.empty() && llvm::all_of(reaching, [&](const judge::Case *subject) {
        return repeatsNumberOf(subject->example.input.text, tree);
      }))
    return warning(
        where,
        "a new string here holds a number of each example's input, and may stand in for a value",
        "Add an example with another number.");
  if (reaching.size() == 1 && costOfNewTexts(tree) >= costOfCopy)
    return warning(where, "a new string here is copied from the output of a single example",
                   "Add another example that reaches it.");
  return std::nullopt;
}

} // namespace

Diagnostics findUnfounded(CodeSpace &code, const judge::Cases &cases, const Completion &terms) {
  Diagnostics warnings;
  for (unsigned index = 0; index < terms.size(); ++index) {
    const Hole &hole = code.sketch.holes[index];
    const TreePtr tree = program::treeOf(terms[index]);
    if (!tree)
      continue;
    std::optional<Diagnostic> doubt =
        doubtText(code.sketch.locate(hole), judge::casesReaching(cases, index), *tree);
    if (doubt || (!hole.rule && (doubt = doubtFill(code, index, tree))))
      warnings.push_back(std::move(*doubt));
  }
  return warnings;
}

} // namespace yf::search
