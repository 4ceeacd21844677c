#include "edits/Rewriter.h"

#include "edits/Construct.h"
#include "edits/Primitives.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace yf::edits {
namespace {

/// Backtracks: each step calls `next` once for each way in which it succeeds.
class Rewriter {
public:
  Rewriter(prior::Prior &prior, const TreePtr &code, const PatternSet &set)
      : set(set), scene(prior, code), paths(pathsOfParts(*code)) {}

  void addRewrites(const Pattern &pattern, std::vector<Rewrite> &rewrites) {
    llvm::MapVector<uint64_t, std::pair<TreePtr, float>> found;
    float total = 0;
    for (const Clause &edit : pattern.edits)
      for (const TreePath &path :
           llvm::ArrayRef<TreePath>(paths).take_front(edit.needsWhole ? 1 : SIZE_MAX))
        apply(edit, {scene.visit(path)}, [&](const TreePtr &part) {
          const TreePtr whole = withPartAt(scene.code, path, part);
          if (whole->hash != scene.code->hash && found.insert({whole->hash, {whole, odds}}).second)
            total += odds;
        });
    const float cost =
        scene.siblings.isRepair() ? pattern.cost : pattern.costInFill.value_or(pattern.cost);
    for (const auto &[tree, share] : llvm::make_second_range(found))
      rewrites.push_back({tree, &pattern, cost + std::log(total / share)});
  }

private:
  using Next = llvm::function_ref<void()>;
  using Consumer = llvm::function_ref<void(const TreePtr &)>;
  using Shapes = llvm::ArrayRef<Shape>;
  using Bindings = llvm::SmallVector<std::pair<llvm::StringRef, TreePtr>, 8>;

  void apply(const Clause &clause, const Trees &inputs, Consumer consume) {
    Bindings outer = std::exchange(bindings, {{"It", inputs.empty() ? scene.code : inputs[0]}});
    matchAll(clause.inputs, inputs, [&] {
      satisfy(clause.conditions, [&] {
        for (const Shape &output : clause.outputs)
          for (const TreePtr &tree : valuesOf(output))
            consume(tree);
      });
    });
    bindings = std::move(outer);
  }

  TreePtr lookUp(llvm::StringRef name) const {
    const auto *found = llvm::find_if(bindings, [&](auto &each) { return each.first == name; });
    return found == bindings.end() ? nullptr : found->second;
  }

  void match(const Shape &shape, const TreePtr &tree, Next next) {
    const Template &form = *tree->form;
    if (shape.kind == Shape::Kind::Code) {
      if (shape.name == "$$" ? form.kind == Template::Kind::Result : shape.name == form.name)
        matchAll(shape.parts, tree->children, next);
      return;
    }
    const bool isWhole = shape.kind == Shape::Kind::Metavariable;
    const TreePtr known = shape.name == "_" ? nullptr : lookUp(shape.name);
    if ((shape.kind == Shape::Kind::Field && form.kind != Template::Kind::Field) ||
        (known && (isWhole ? known->hash != tree->hash : known->form->label != form.label)))
      return;
    bindings.emplace_back(shape.name, tree);
    if (isWhole)
      next();
    else
      matchAll(shape.parts, tree->children, next);
    bindings.pop_back();
  }

  void matchAll(Shapes shapes, llvm::ArrayRef<TreePtr> trees, Next next) {
    if (shapes.empty())
      return trees.empty() ? next() : void();
    const auto matchFirst = [&](const Shape &shape, const TreePtr &tree, size_t length) {
      match(shape, tree, [&] { matchAll(shapes.drop_front(), trees.drop_front(length), next); });
    };
    if (shapes[0].kind != Shape::Kind::Run)
      return trees.empty() ? void() : matchFirst(shapes[0], trees[0], 1);
    for (size_t length = shapes.size() == 1 ? trees.size() : 0; length <= trees.size(); ++length)
      matchFirst(shapes[0].parts[0], scene.block({trees.begin(), trees.begin() + length}), length);
  }

  void satisfy(llvm::ArrayRef<Condition> conditions, Next next) {
    if (conditions.empty())
      return next();
    const Condition &condition = conditions[0];
    const Shape &shape = condition.shape;
    const bool isChoice = shape.kind == Shape::Kind::Metavariable,
               isTest = isChoice && shape.name == "_";
    bool holds = false;
    for (const TreePtr &value : valuesOf(condition.subject))
      match(shape, value, [&] {
        if ((std::exchange(holds, true) && isTest) || condition.isNegated)
          return;
        const llvm::SaveAndRestore<float> chosen(
            odds, odds * (isChoice && !isTest ? scene.oddsOf(*value) : 1));
        satisfy(conditions.drop_front(), next);
      });
    if (condition.isNegated && !holds)
      satisfy(conditions.drop_front(), next);
  }

  Trees valuesOf(const Shape &shape) {
    if (shape.kind == Shape::Kind::Metavariable)
      return {lookUp(shape.name)};
    Trees values, parts;
    forEachChoice(shape.parts, parts, [&] {
      if (shape.primitive)
        llvm::append_range(values, scene.call(*shape.primitive, parts));
      else if (shape.kind == Shape::Kind::Function)
        for (const Clause &clause : set.definitions.find(shape.name)->second)
          apply(clause, parts, [&](const TreePtr &value) { values.push_back(value); });
      else if (const TreePtr tree = instantiate(shape, parts))
        values.push_back(tree);
    });
    return values;
  }

  TreePtr instantiate(const Shape &shape, const Trees &parts) {
    if (shape.kind == Shape::Kind::Code)
      return construct(scene.siblings, shape.name, parts, shape.isStatement);
    return constructLike(scene.siblings, *lookUp(shape.name)->form, parts);
  }

  /// Appends to `chosen` one value of each shape, or the elements of one for a run.
  void forEachChoice(Shapes shapes, Trees &chosen, Next next) {
    if (shapes.empty())
      return next();
    const bool isRun = shapes[0].kind == Shape::Kind::Run;
    const size_t before = chosen.size();
    for (const TreePtr &value : valuesOf(isRun ? shapes[0].parts[0] : shapes[0])) {
      chosen.append(isRun && value->kind() == Template::Kind::Block ? value->children
                                                                    : Trees{value});
      forEachChoice(shapes.drop_front(), chosen, next);
      chosen.resize(before);
    }
  }

  const PatternSet &set;
  Scene scene;
  const std::vector<TreePath> paths;
  Bindings bindings;
  float odds = 1; ///< Of the choices that the conditions have made so far.
};

} // namespace

std::vector<Rewrite> findRewrites(prior::Prior &prior, const TreePtr &code, const PatternSet &set) {
  Rewriter rewriter(prior, code, set);
  std::vector<Rewrite> rewrites;
  for (const Pattern &pattern : set.patterns)
    rewriter.addRewrites(pattern, rewrites);
  return rewrites;
}

} // namespace yf::edits
