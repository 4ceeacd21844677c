#include "Puzzles.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::rank {
namespace {

using Kind = Template::Kind;
using prior::Context;

void collectPaths(const Tree &tree, TreePath &path, std::vector<TreePath> &paths) {
  for (unsigned i = 0; i < tree.children.size(); ++i) {
    path.push_back(i);
    paths.push_back(path);
    collectPaths(*tree.children[i], path, paths);
    path.pop_back();
  }
}

TreePath parentOf(const TreePath &path) { return {path.begin(), path.end() - 1}; }

/// As the tool would list it with no sibling to follow. Its printer adds the moves, and it frees
/// only what has a %destructor.
TreePtr withoutOwnership(const TreePtr &tree, bool hasDestructors) {
  if (tree->kind() == Kind::Cast && endsWith(tree->form->name, "move"))
    return withoutOwnership(tree->children[0], hasDestructors);
  Trees children;
  for (const TreePtr &child : tree->children)
    if (hasDestructors || tree->kind() != Kind::Block || !child->form->frees)
      children.push_back(withoutOwnership(child, hasDestructors));
  return makeTree(*tree->form, std::move(children), tree->origin);
}

class PuzzleMaker {
public:
  PuzzleMaker(Project &project, int action, bool isAlone, Random &random)
      : catalog(*project.catalog), model(*project.model), random(random),
        site(components::siteOfRule(catalog, project.sketch->grammar.actions[action].rule)),
        body(isAlone ? withoutOwnership(site.body, !catalog.destructors.empty()) : site.body) {
    TreePath path;
    collectPaths(*body, path, paths);
  }

  std::optional<Puzzle> expression(bool isBare) {
    const auto path = pick([&](const TreePath &at) {
      const Tree &parent = *partAt(body, parentOf(at)), &part = *partAt(body, at);
      return parent.form->name == "=" && at.back() == 1 &&
             parent.children[0]->kind() == Kind::Result && (isBare || !part.children.empty()) &&
             countParts(part, Kind::Result) == 0;
    });
    if (!path)
      return std::nullopt;
    site.blank = components::blankAt(body, *path);
    return hide(*path, partAt(body, *path), isBare);
  }

  std::optional<Puzzle> action(bool isBare) {
    if (countParts(*body, Kind::Call) + countParts(*body, Kind::Method) +
                countParts(*body, Kind::If) ==
            0 &&
        !isBare)
      return std::nullopt;
    const TreePtr answer = std::exchange(body, makeTree(*body->form, {body}));
    return hide({0}, answer, isBare);
  }

  std::optional<Puzzle> slip() {
    constexpr int sorts = 8;
    if (random.below(sorts) == 0)
      return swap();
    const auto path = pick([&](const TreePath &at) {
      return !isStatement(at) || partAt(body, at)->kind() == Kind::Call;
    });
    const TreePtr wrong = path ? mistaken(*path, partAt(body, *path)) : nullptr;
    return wrong ? spoilt(withPartAt(body, *path, wrong), {prior::Context::Replace, *path})
                 : std::nullopt;
  }

  std::optional<Puzzle> lost() {
    const auto path = pick([&](const TreePath &at) {
      const bool isAlone = partAt(body, parentOf(at))->children.size() == 1;
      return isStatement(at) && partAt(body, at)->kind() != Kind::Declaration &&
             (!isAlone || at.size() == 1);
    });
    return path ? spoilt(prior::rearranged(body, {prior::Context::Delete, *path}),
                         {prior::Context::Insert, *path})
                : std::nullopt;
  }

  std::optional<Puzzle> other() {
    // Few actions have a condition, yet real fixes often add one or a part of one.
    if (std::optional<Puzzle> puzzle = random.below(3) ? unwrap(true) : std::nullopt)
      return puzzle;
    const size_t sort = random.below(10);
    return sort < 4   ? unwrap(false)
           : sort < 6 ? twoSlips()
           : sort < 8 ? surplus()
           : sort < 9 ? move()
                      : wrap();
  }

  Puzzle sound() { return {site, body}; }

  bool listsSpare = false;

private:
  template <class Test> std::optional<TreePath> pick(const Test &test) {
    std::vector<TreePath> fitting;
    llvm::copy_if(paths, std::back_inserter(fitting), [&](const TreePath &at) {
      return partAt(body, at)->kind() != Kind::Block && test(at);
    });
    return fitting.empty() ? std::nullopt : std::optional(random.pick(fitting));
  }

  bool isStatement(const TreePath &path) const {
    return partAt(body, parentOf(path))->kind() == Kind::Block;
  }
  bool fits(const Template &form, const TreePath &path) const {
    return catalog.fit(form, components::blankAt(body, path)) != components::Fit::None;
  }

  Puzzle hide(const TreePath &path, const TreePtr &answer, bool isBare) {
    Template hole = components::TemplateStore::leaf(Kind::Other, answer->form->type, "??");
    hole.isPortable = false;
    site.body = withPartAt(body, path, makeTree(catalog.store.add(hole)));
    site.path = path;
    std::vector<const Template *> listed, others;
    forEachPart(*answer, [&](const Tree &part) {
      if (part.form->isValue() && !llvm::is_contained(listed, part.form.get()) &&
          !llvm::is_contained(others, part.form.get()))
        (part.kind() == Kind::Result ? others : listed).push_back(part.form.get());
    });
    const auto spare = llvm::find_if(site.values, [&](const Template *value) {
      return value->kind == Kind::Value && value->position > 0 &&
             llvm::none_of(listed, [&](auto *each) { return each->position == value->position; });
    });
    if (listsSpare && spare != site.values.end())
      listed.push_back(*spare);
    site.isListWritten = !isBare;
    llvm::stable_sort(listed, [](auto *a, auto *b) {
      return std::pair(a->kind, a->position) < std::pair(b->kind, b->position);
    });
    if (isBare)
      listed.clear();
    for (const Template *value : site.values)
      if (isBare && value->kind == Kind::Value && value->position > 0)
        listed.push_back(value);
      else if (value->kind == Kind::Location
                   ? isBare
                   : value->kind == Kind::Result && others.empty() && answer->kind() == Kind::Block)
        others.insert(value->kind == Kind::Result ? others.begin() : others.end(), value);
    site.values = listed;
    llvm::append_range(site.values, others);
    site.values.resize(std::min(site.values.size(), components::maxValues - 1));
    site.listed = (1U << std::min(listed.size(), site.values.size())) - 1;
    return {site, answer};
  }

  std::optional<Puzzle> spoilt(const TreePtr &wrong, prior::EditPlace edit) {
    if (wrong->hash == body->hash)
      return std::nullopt;
    site.body = wrong;
    return Puzzle{site, body, std::move(edit)};
  }

  /// The part with another template of its kind, which is as likely as not to be spelt much alike.
  TreePtr mistaken(const TreePath &path, const TreePtr &part) {
    const Template &form = *part->form;
    if (form.kind == Kind::Text)
      return makeTree(catalog.store.text(form.bytes.substr(0, form.bytes.size() / 2) + " " +
                                         form.bytes.substr(form.bytes.size() / 2)));
    std::vector<const Template *> others;
    const auto consider = [&](const Template &other) {
      const bool isOfSort = other.kind == form.kind ||
                            (form.blanks.empty() && other.blanks.empty() && random.below(8) == 0);
      if (isOfSort && other.label != form.label && other.kind != Kind::Local && other.isPortable &&
          other.blanks.size() == form.blanks.size() && fits(other, path) &&
          llvm::all_of(llvm::enumerate(other.blanks),
                       [&](auto blank) {
                         return blank.value().type == form.blanks[blank.index()].type &&
                                blank.value().role == form.blanks[blank.index()].role;
                       }) &&
          !llvm::is_contained(others, &other))
        others.push_back(&other);
    };
    for (const Template *value : site.values)
      consider(*value);
    for (const prior::Precedent &precedent : model.precedents.all)
      if (!precedent.form().isValue() && !form.isValue())
        consider(precedent.form());
    if (others.empty())
      return nullptr;
    if (random.below(2) == 0) {
      llvm::stable_sort(others, [&](auto *a, auto *b) {
        return prior::spellingAffinity(a->name, form.name) >
               prior::spellingAffinity(b->name, form.name);
      });
      others.resize(std::min<size_t>(others.size(), 4));
    }
    return makeTree(*random.pick(others), part->children);
  }

  std::optional<Puzzle> swap() {
    const auto first =
        pick([&](const TreePath &at) { return partAt(body, at)->kind() == Kind::Value; });
    const auto second = pick([&](const TreePath &at) {
      return first && *first < at && at[0] == (*first)[0] &&
             partAt(body, at)->kind() == Kind::Value &&
             partAt(body, at)->form->type == partAt(body, *first)->form->type;
    });
    if (!second)
      return std::nullopt;
    const prior::EditPlace edit{prior::Context::Swap, *first, *second};
    return spoilt(prior::rearranged(body, edit), edit);
  }

  std::optional<Puzzle> unwrap(bool isCondition) {
    const auto innerOf = [&](const TreePath &at) -> TreePtr {
      const Tree &part = *partAt(body, at);
      if (isCondition && part.kind() != Kind::If &&
          (part.kind() != Kind::Logical || part.children.size() != 2))
        return nullptr;
      if (part.kind() == Kind::If)
        return part.children[1]->children.size() == 1 ? part.children[1]->children[0] : nullptr;
      for (const TreePtr &child : isStatement(at) ? Trees() : part.children)
        if (!child->form->isLiteral() && child->kind() != Kind::Block && fits(*child->form, at))
          return child;
      return nullptr;
    };
    const auto path = pick(innerOf);
    return path ? spoilt(withPartAt(body, *path, innerOf(*path)), {prior::Context::Replace, *path})
                : std::nullopt;
  }

  std::optional<Puzzle> wrap() {
    const auto path = pick(
        [&](const TreePath &at) { return !isStatement(at) && partAt(body, at)->form->isValue(); });
    std::vector<const Template *> wrappers;
    for (const prior::Precedent &precedent : model.precedents.all)
      if (const Template &form = precedent.form();
          path && form.blanks.size() == 1 && form.isPortable && fits(form, *path) &&
          catalog.fit(*partAt(body, *path)->form, form.blanks[0]) == components::Fit::Exact)
        wrappers.push_back(&form);
    if (wrappers.empty())
      return std::nullopt;
    return spoilt(withPartAt(body, *path, makeTree(*random.pick(wrappers), {partAt(body, *path)})),
                  {prior::Context::Replace, *path});
  }

  std::optional<Puzzle> twoSlips() {
    const auto isLeaf = [&](const TreePath &at) {
      return !isStatement(at) && partAt(body, at)->children.empty();
    };
    const auto first = pick(isLeaf);
    const auto second =
        pick([&](const TreePath &at) { return first && isLeaf(at) && at != *first; });
    const TreePtr one = second ? mistaken(*first, partAt(body, *first)) : nullptr;
    const TreePtr two = one ? mistaken(*second, partAt(body, *second)) : nullptr;
    if (!two)
      return std::nullopt;
    TreePath shared(
        first->begin(),
        std::mismatch(first->begin(), first->end(), second->begin(), second->end()).first);
    if (partAt(body, shared)->kind() == Kind::Block)
      shared.clear();
    return spoilt(withPartAt(withPartAt(body, *first, one), *second, two),
                  {prior::Context::Replace, shared});
  }

  /// A statement of a nearby action that names only values which this rule has.
  std::optional<Puzzle> surplus() {
    constexpr int nearby = 6;
    std::vector<TreePtr> statements;
    for (int other = std::max(0, *site.action - nearby);
         other < std::min(int(catalog.actions.size()), *site.action + nearby); ++other)
      for (const TreePtr &statement : catalog.actions[other]->children) {
        bool isUsable = statement->kind() != Kind::Block && statement->kind() != Kind::Declaration;
        forEachPart(*statement, [&](const Tree &part) {
          isUsable &= part.form->isPortable && part.kind() != Kind::Local &&
                      (!part.form->isValue() || llvm::any_of(site.values, [&](auto *value) {
                        return value->label == part.form->label && value->type == part.form->type;
                      }));
        });
        if (isUsable)
          statements.push_back(statement);
      }
    if (statements.empty())
      return std::nullopt;
    const TreePath path = {unsigned(random.below(body->children.size() + 1))};
    return spoilt(prior::Task{body, path, true}.apply(random.pick(statements)),
                  {prior::Context::Delete, path});
  }

  std::optional<Puzzle> move() {
    const auto path = pick([&](const TreePath &at) {
      return isStatement(at) && at.back() + 1 < partAt(body, parentOf(at))->children.size() &&
             partAt(body, at)->kind() != Kind::Declaration;
    });
    if (!path)
      return std::nullopt;
    prior::EditPlace edit{prior::Context::Move, *path, *path};
    ++edit.other.back();
    return spoilt(prior::rearranged(body, edit), edit);
  }

  components::Catalog &catalog;
  prior::GrammarModel &model;
  Random &random;
  components::Site site;
  TreePtr body;
  std::vector<TreePath> paths;
};

} // namespace

std::optional<Puzzle> makePuzzle(Project &project, int action, Mode mode, Random &random,
                                 bool listsSpare) {
  if (project.catalog->actions[action]->children.empty())
    return std::nullopt;
  PuzzleMaker maker(project, action, mode == Mode::Alone || mode == Mode::AloneExpression, random);
  maker.listsSpare = listsSpare;
  switch (mode) {
  case Mode::Expression:
  case Mode::AloneExpression:
    return maker.expression(mode != Mode::Expression);
  case Mode::Action:
  case Mode::BareAction:
  case Mode::Alone:
  case Mode::Few:
    return maker.action(mode != Mode::Action);
  case Mode::Slip:
    return maker.slip();
  case Mode::Lost:
    return maker.lost();
  case Mode::Other:
    return maker.other();
  case Mode::Sound:
    break;
  }
  return maker.sound();
}

std::unique_ptr<prior::GrammarModel> thinAround(Project &project, int action, Random &random) {
  const int reach = 2 << random.below(4);
  Trees actions = project.catalog->actions;
  for (int other = 0; other < int(actions.size()); ++other)
    if (other != action && (std::abs(other - action) > reach || random.below(2) == 0))
      actions[other] = makeTree(project.catalog->store.block());
  return std::make_unique<prior::GrammarModel>(*project.catalog, actions);
}

std::unique_ptr<prior::GrammarModel> modelFor(Project &project, Mode mode, Random &random) {
  constexpr size_t mostOfFew = 8;
  if (mode != Mode::Alone && mode != Mode::AloneExpression && mode != Mode::Few)
    return nullptr;
  Trees actions(project.catalog->actions.size(), makeTree(project.catalog->store.block()));
  for (size_t left = mode == Mode::Few ? 1 + random.below(mostOfFew) : 0; left > 0; --left) {
    const size_t kept = random.below(actions.size());
    actions[kept] = project.catalog->actions[kept];
  }
  return std::make_unique<prior::GrammarModel>(*project.catalog, actions);
}

prior::Derivation asWritten(prior::Prior &prior, const Puzzle &puzzle) {
  if (!puzzle.edit)
    return prior::derive(prior, prior::fillTask(prior), puzzle.answer, true);
  const auto task = prior::taskFor(prior, *prior.adopt(puzzle.site.body), *puzzle.edit);
  if (!task)
    return {{}, 0, puzzle.answer};
  prior::Derivation derivation = prior::derive(prior, *task, newCodeOf(puzzle), true);
  derivation.written = derivation.written ? task->apply(derivation.written) : nullptr;
  return derivation;
}

const TreePtr &newCodeOf(const Puzzle &puzzle) { return partAt(puzzle.answer, puzzle.edit->path); }

} // namespace yf::rank
