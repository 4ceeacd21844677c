#include "prior/Draft.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {

struct Draft::Frame {
  std::shared_ptr<const Frame> below;
  const Template *form = nullptr;
  const Precedent *guide = nullptr; ///< In a block, that of the next statement.
  Trees children;
  uint8_t depth = 0;
  bool isLast = false;
  // For a block.
  const Precedent *lastGuide = nullptr;
  uint64_t previous = 0;
  uint8_t outerLocals = 0, outerStatements = 0;
  bool isInner = false;
};

namespace {

using Kind = Template::Kind;
using Role = Blank::Role;

/// Notes what one node does, once its children have been noted.
void noteNode(const Siblings &siblings, const Tree &tree, Usage &usage) {
  const Template &form = *tree.form;
  const auto valueIn = [&](const Tree &part) -> ValueSet {
    const int index =
        part.form->isValue() || part.kind() == Kind::Variable ? siblings.indexOf(*part.form) : -1;
    return index < 0 ? 0 : 1U << index;
  };
  if (const ValueSet value = valueIn(tree); value & ~siblings.result) {
    usage.read |= value;
    if (form.kind != Kind::Location)
      usage.lastRead = int8_t(__builtin_ctz(value));
  }
  if (const size_t index = llvm::find(usage.locals, &form) - usage.locals.begin();
      index < usage.locals.size() && index < Usage::trackedLocals)
    usage.localsRead |= 1U << index;
  llvm::append_range(usage.locals, form.declared);
  if (tree.children.empty())
    return;
  usage.handedOn |= siblings.keptBy(tree);
  if (form.frees)
    usage.freed |= valueIn(*tree.children.back());
  if (form.kind == Kind::Assignment) {
    usage.targets |= bloomBit(tree.children[0]->form->label);
    usage.stored |= valueIn(*tree.children.back()) & ~siblings.result;
  }
  // A struct or a container is set piece by piece.
  const Tree &target = wholeOf(*tree.children[0]);
  const bool changes = form.kind == Kind::Assignment || form.kind == Kind::Address ||
                       (form.kind == Kind::Method && !target.form->type->isPointer());
  usage.isResultSet |= changes && target.kind() == Kind::Result;
}

void noteStatement(const Siblings &siblings, const Tree &statement, Usage &usage) {
  ValueSet reads = 0;
  forEachPart(statement, [&](const Tree &part) { reads |= siblings.valueIn(part); });
  usage.shapes |= bloomBit(mixHash(gistOf(statement), reads));
  usage.statements = uint8_t(std::min(usage.statements + 1, Usage::mostStatements));
  usage.hasJumped = statement.kind() == Kind::Jump;
}

void noteTree(const Siblings &siblings, const Tree &tree, Usage &usage) {
  const size_t locals = usage.locals.size();
  const uint8_t statements = usage.statements;
  for (const TreePtr &child : tree.children) {
    noteTree(siblings, *child, usage);
    if (tree.kind() == Kind::Block)
      noteStatement(siblings, *child, usage);
  }
  if (tree.kind() == Kind::Block) {
    usage.locals.resize(locals);
    usage.statements = statements;
    usage.hasJumped = false;
  }
  noteNode(siblings, tree, usage);
}

/// Fills in the place and the usage from the code around the path.
void readSurroundings(const Siblings &siblings, Task &task) {
  const Tree *node = task.body.get();
  Usage later;
  unsigned blocks = 0;
  for (size_t depth = 0; depth < task.path.size(); ++depth) {
    const unsigned at = task.path[depth];
    const bool isEnd = depth + 1 == task.path.size();
    const bool isBlock = node->kind() == Kind::Block;
    // The code of a statement hole is a block of its own, but stands among the others.
    if (isBlock && (depth == 0 || task.place.parent->kind != Kind::Block)) {
      task.usage.statements = 0;
      task.place.previous = 0;
      ++blocks;
    }
    for (unsigned i = 0; i < node->children.size(); ++i) {
      if (i == at && !(isEnd && task.inserts))
        continue;
      Usage &usage = i < at ? task.usage : later;
      noteTree(siblings, *node->children[i], usage);
      if (isBlock)
        noteStatement(siblings, *node->children[i], usage);
      if (isBlock && i < at)
        task.place.previous = gistOf(*node->children[i]);
    }
    task.place.parent = node->form.get();
    task.place.position =
        positionOf(*node->form, at, node->children.empty() ? nullptr : node->children[0].get());
    task.place.depth = isBlock ? 0 : task.place.depth + 1;
    if (!isEnd)
      node = node->children[at].get();
  }
  task.place.isInner = blocks > 1;
  task.usage.read |= later.read & ~later.freed;
  task.usage.stored |= later.stored;
  task.usage.handedOn |= later.handedOn;
  task.usage.targets |= later.targets;
  task.usage.shapes |= later.shapes;
  task.usage.isResultSetLater = later.isResultSet;
  // What is freed later need not be freed here, but may be read.
  task.usage.stored |= later.freed;
}

std::string nameOfTarget(const Tree &target) {
  return target.form->isValue() ? "" : target.form->name;
}

} // namespace

TreePtr Task::apply(const TreePtr &part) const {
  return inserts ? withStatementAt(body, path, part) : withPartAt(body, path, part);
}

Task fillTask(Prior &prior) {
  const components::Site &site = prior.siblings.site;
  Task task{site.body, site.path};
  readSurroundings(prior.siblings, task);
  task.place.blank = site.blank;
  task.place.isLast = site.blank.role != Role::Body;
  task.place.isLone = site.blank.role == Role::Statement;
  // A hole's arguments are there to be read by the hole.
  task.usage.read &= ~site.listed;
  if (site.path.empty() || site.blank.role == Role::Body)
    return task;
  const Tree &parent = *partAt(site.body, {site.path.begin(), site.path.end() - 1});
  if (parent.kind() == Kind::Assignment)
    task.place.blank.name = nameOfTarget(*parent.children[0]);
  return task;
}

Task replaceTask(Prior &prior, const Precedent &body, const TreePath &path) {
  Task task{body.tree, path};
  readSurroundings(prior.siblings, task);
  const Precedent *replaced = &body;
  for (const unsigned at : path)
    replaced = replaced->children[at];
  task.place.blank = prior.siblings.site.blankIn(body.tree, path);
  task.place.guide = replaced;
  task.place.isLone = true;
  if (task.place.blank.role != Role::Body) {
    task.place.replaced = replaced;
    task.place.isReplacement = true;
  }
  return task;
}

Task insertTask(Prior &prior, const Precedent &body, const TreePath &path) {
  Task task{body.tree, path, true};
  readSurroundings(prior.siblings, task);
  task.place.blank = {voidType(), Role::Statement};
  task.place.isLone = true;
  return task;
}

Draft::Draft(Prior &prior, const Task &task) : prior(&prior), task(&task), usage(task.usage) {
  if (task.place.blank.role != Role::Body)
    return;
  const uint8_t statements = usage.statements;
  const bool isAmongOthers = task.place.parent && task.place.parent->kind == Kind::Block;
  openBlock(task.place.guide, task.place.isInner || (task.place.parent && !isAmongOthers));
  if (isAmongOthers) {
    auto frame = std::make_shared<Frame>(*top);
    frame->previous = task.place.previous;
    top = std::move(frame);
    usage.statements = statements;
  }
}

Place Draft::place() const {
  if (!top)
    return task->place;
  const Frame &frame = *top;
  const Template &form = *frame.form;
  const size_t index = frame.children.size();
  const Tree *first = index ? frame.children[0].get() : nullptr;
  Place place;
  place.parent = &form;
  place.position = positionOf(form, index, first);
  place.replaced = task->place.replaced;
  if (form.kind == Kind::Block) {
    place.blank = {voidType(), Role::Statement};
    place.guide = frame.guide;
    place.lastGuide = frame.lastGuide;
    place.previous = frame.previous;
    place.isInner = frame.isInner;
    place.isLone = index == 0 && frame.below;
    return place;
  }
  place.blank = form.blanks[index];
  place.guide = frame.guide ? frame.guide->child(index) : nullptr;
  place.depth = frame.depth + 1;
  place.isLast = frame.isLast && index + 1 == form.blanks.size();
  place.isLone = true;
  if (place.blank.isLikeFirst) {
    place.blank.type = first->form->type;
    place.blank.name = nameOfTarget(*first);
  }
  return place;
}

Draft Draft::choose(const Option &option) const {
  Draft next = *this;
  const Siblings &siblings = prior->siblings;
  if (!option.form) {
    next.top = top->below;
    next.usage.locals.resize(top->outerLocals);
    next.usage.localsRead &= (1U << std::min<unsigned>(top->outerLocals, Usage::trackedLocals)) - 1;
    next.usage.statements = top->outerStatements;
    next.usage.hasJumped = false;
    next.close(makeTree(*top->form, top->children), nullptr);
  } else if (option.keeps) {
    next.usage.kept |= keptBit(task->place.replaced, *option.guide);
    noteTree(siblings, *option.guide->tree, next.usage);
    next.close(option.guide->tree, option.guide);
  } else if (option.form->blanks.empty()) {
    const TreePtr leaf = makeTree(*option.form);
    noteNode(siblings, *leaf, next.usage);
    next.close(leaf, option.guide);
  } else {
    next.open(*option.form, option.guide, place());
  }
  return next;
}

void Draft::open(const Template &form, const Precedent *guide, const Place &place) {
  top = std::make_shared<const Frame>(Frame{top, &form, guide, {}, place.depth, place.isLast});
  if (form.blanks[0].role == Role::Body)
    openBlock(guide ? guide->child(0) : nullptr, true);
}

void Draft::openBlock(const Precedent *guide, bool isInner) {
  Frame frame{top, &prior->siblings.model.catalog.store.block()};
  if (guide && guide->form().kind == Kind::Block)
    frame.guide = guide->child(0);
  frame.outerLocals = uint8_t(usage.locals.size());
  frame.outerStatements = std::exchange(usage.statements, 0);
  frame.isInner = isInner;
  top = std::make_shared<const Frame>(std::move(frame));
}

TreePtr Draft::statementsSoFar() const {
  const bool isBetween =
      top && !top->below && top->form->kind == Kind::Block && !top->children.empty();
  return isBetween ? makeTree(*top->form, top->children) : nullptr;
}

/// Puts a finished tree into the open blank, and goes on with each template that this completes.
void Draft::close(TreePtr tree, const Precedent *guide) {
  const Siblings &siblings = prior->siblings;
  for (; top; top = top->below) {
    Frame frame = *top;
    frame.children.push_back(tree);
    if (frame.form->kind == Kind::Block) {
      noteStatement(siblings, *tree, usage);
      frame.previous = gistOf(*tree);
      const Precedent *expected = frame.guide;
      const bool isStatement = guide && guide->isStatement();
      // A statement from elsewhere is put in, unless its action is the likelier one to follow.
      if (isStatement && (!expected || guide->parent == expected->parent ||
                          (!expected->isPresent &&
                           siblings.attentionTo(*guide) > siblings.attentionTo(*expected))))
        frame.lastGuide = guide;
      else if (expected && gistOf(*expected->tree) == frame.previous)
        frame.lastGuide = expected;
      else if (!expected)
        frame.lastGuide = nullptr;
      if (frame.lastGuide != top->lastGuide)
        frame.guide = frame.lastGuide ? frame.lastGuide->next() : nullptr;
    }
    const size_t filled = frame.children.size();
    if (frame.form->kind == Kind::Assignment && filled == 1)
      usage.targets |= bloomBit(tree->form->label);
    if (frame.form->kind == Kind::Block || filled < frame.form->blanks.size()) {
      top = std::make_shared<const Frame>(std::move(frame));
      if (top->form->kind != Kind::Block && top->form->blanks[filled].role == Role::Body)
        openBlock(top->guide ? top->guide->child(filled) : nullptr, true);
      return;
    }
    tree = makeTree(*frame.form, std::move(frame.children));
    guide = frame.guide;
    noteNode(siblings, *tree, usage);
  }
  finished = std::move(tree);
}

} // namespace yf::prior
