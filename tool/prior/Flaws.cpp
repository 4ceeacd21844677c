#include "prior/Flaws.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

/// How often a block may have one statement.
constexpr int maxRepeats = 2;

bool isConstant(const Tree &tree) {
  return tree.form->isLiteral() ||
         (tree.kind() == Template::Kind::Computed && tree.form->type != boolType()) ||
         (tree.form->op &&
          llvm::all_of(tree.children, [](auto &child) { return isConstant(*child); }));
}

bool isZero(const Tree &tree) {
  return tree.kind() == Template::Kind::Number && tree.form->name == "0";
}
bool isOne(const Tree &tree) {
  return tree.kind() == Template::Kind::Number && tree.form->name == "1";
}

bool mentions(const Tree &tree, uint64_t hash) {
  return tree.hash == hash ||
         llvm::any_of(tree.children, [&](const TreePtr &child) { return mentions(*child, hash); });
}

bool onlyAssigns(const Tree &statement, uint64_t target) {
  if (statement.kind() == Template::Kind::Assignment)
    return statement.children[0]->hash == target;
  const bool isIf = statement.kind() == Template::Kind::If;
  return (isIf || statement.kind() == Template::Kind::Block) &&
         llvm::all_of(llvm::drop_begin(statement.children, isIf),
                      [&](const TreePtr &inner) { return onlyAssigns(*inner, target); });
}

/// Whether each way through the statement begins by assigning to the target, without reading it.
bool replaces(const Tree &statement, uint64_t target) {
  if (statement.kind() == Template::Kind::If)
    return statement.children.size() == 3 && !mentions(*statement.children[0], target) &&
           replaces(*statement.children[1], target) && replaces(*statement.children[2], target);
  if (statement.kind() == Template::Kind::Block)
    return !statement.children.empty() && replaces(*statement.children[0], target);
  return statement.form->name == "=" && statement.children[0]->hash == target &&
         !mentions(*statement.children[1], target);
}

bool undoesAssignment(const Tree &statement, const Tree &before) {
  const Tree *first = &before;
  while (!first->children.empty() && first->kind() != Template::Kind::Assignment)
    first = first->children.back().get();
  return first->kind() == Template::Kind::Assignment &&
         onlyAssigns(before, first->children[0]->hash) &&
         replaces(statement, first->children[0]->hash);
}

/// As in "x = a + x", for "x += a".
bool spellsOutUpdate(const Tree &assignment) {
  const Tree &target = *assignment.children[0], &source = *assignment.children[1];
  return target.form->type->isNumber() &&
         (source.form->op == Op::Add || source.form->op == Op::Multiply) &&
         llvm::any_of(source.children,
                      [&](const TreePtr &operand) { return operand->hash == target.hash; });
}

bool isIdleOperation(const Tree &tree) {
  const Op op = *tree.form->op;
  const Tree &first = *tree.children[0], &last = *tree.children.back();
  const bool isAssignment = tree.kind() == Template::Kind::Assignment;
  if (tree.children.size() == 1)
    return (op == Op::Not && isConstant(first)) || first.form->op == op ||
           first.kind() == Template::Kind::Number;
  if (op == Op::Choose)
    return isConstant(first) || tree.children[1]->hash == last.hash;
  const bool combinesFlags = op == Op::BitOr || op == Op::ShiftLeft;
  if (!isAssignment && isConstant(tree) &&
      (!combinesFlags || first.kind() == Template::Kind::Number))
    return op != Op::ShiftLeft;
  if (tree.kind() == Template::Kind::Logical && (isConstant(first) || isConstant(last)))
    return true;
  const auto isTruth = [](const Tree &operand) {
    return operand.kind() == Template::Kind::Comparison ||
           operand.kind() == Template::Kind::Logical;
  };
  if (tree.kind() != Template::Kind::Logical && !isAssignment && isTruth(first) != isTruth(last))
    return true;
  // People write "$1 * $3", and the other order means the same.
  const bool commutes = op == Op::Add || op == Op::Multiply || op == Op::BitAnd ||
                        op == Op::BitOr || op == Op::BitXor || op == Op::Equal ||
                        op == Op::NotEqual;
  if (commutes && !isAssignment && first.form->type->isNumber() && last.form->type->isNumber() &&
      last.form->position && first.form->position > last.form->position)
    return true;
  if (first.hash == last.hash)
    return op != Op::Multiply && op != Op::Add;
  // As in "a - -b".
  if ((op == Op::Add || op == Op::Subtract) && last.form->op == Op::Negate)
    return true;
  // As in "a - b + b".
  const auto undoes = [&](Op inner) {
    return first.form->op == inner && first.children.back()->hash == last.hash;
  };
  if ((op == Op::Add && undoes(Op::Subtract)) || (op == Op::Subtract && undoes(Op::Add)))
    return true;
  if (tree.kind() == Template::Kind::Comparison)
    return false;
  return isZero(last) || isZero(first) ||
         (isOne(last) && (op == Op::Multiply || op == Op::Divide)) ||
         (isOne(first) && op == Op::Multiply);
}

/// As in sprintf("a", ...) and fprintf(NULL, ...), or a second gap beside the format's own.
bool misusesLibrary(const Tree &call) {
  for (size_t i = 0; i < call.children.size(); ++i) {
    const Blank &blank = call.form->blanks[i];
    const Tree &argument = *call.children[i];
    const bool isWritten = i == 0 && call.form->isSystem && blank.role == Blank::Role::Argument &&
                           blank.type && blank.type->isPointer() && !blank.type->pointsToConst;
    const bool isBesideGaps =
        blank.role == Blank::Role::Variadic && argument.form->isLiteral() &&
        llvm::any_of(call.children, [&](const TreePtr &other) {
          return other.get() != &argument && other->kind() == Template::Kind::OpenText;
        });
    if ((isWritten && argument.form->isLiteral()) || isBesideGaps)
      return true;
  }
  return false;
}

/// Whether it is given a new numeral where an enumerator of that value belongs.
bool spellsOutEnumerator(const Tree &tree) {
  for (size_t i = 0; i < tree.form->blanks.size(); ++i) {
    const Blank &blank = tree.form->blanks[i];
    const Type *type = blank.isLikeFirst ? tree.children[0]->form->type : blank.type;
    if (const Tree &child = *tree.children[i];
        type && !child.origin && child.kind() == Template::Kind::Number &&
        llvm::any_of(type->enumerators,
                     [&](const auto &each) { return child.form->value == Word(each.value); }))
      return true;
  }
  return false;
}

/// As in "named(named(x, a), a)".
bool repeatsItself(const Tree &call) {
  for (size_t i = 0; i < call.children.size(); ++i)
    if (const Tree &inner = *call.children[i];
        inner.form == call.form && call.children.size() > 1 &&
        withPartAt(call.children[i], {unsigned(i)}, call.children[i])->hash == call.hash)
      return true;
  return false;
}

/// A call of the library that only works out a number, such as abs.
bool isPureCall(const Tree &tree) {
  const Template &form = *tree.form;
  return form.kind == Template::Kind::Call && form.isSystem && form.type->isNumber() &&
         !form.blanks.empty() && form.name.find("put") == std::string::npos &&
         llvm::all_of(form.blanks, [](const Blank &blank) {
           return blank.role == Blank::Role::Argument && blank.type &&
                  (blank.type->isNumber() || blank.type->pointsToConst);
         });
}

class FlawCounter {
public:
  using Kind = Template::Kind;

  explicit FlawCounter(const Siblings &siblings)
      : siblings(siblings), isResultUsable(siblings.inheritsResult) {}

  void visit(const Tree &tree) {
    const Template &form = *tree.form;
    if (form.kind == Kind::Block)
      return visitBlock(tree);
    if (form.kind == Kind::If)
      return visitIf(tree);
    noteUnsetResult(tree);
    count += llvm::is_contained(freed, tree.hash);
    if (form.kind == Kind::Local) {
      const auto local = llvm::find_if(llvm::reverse(locals),
                                       [&](auto &each) { return each.first->label == form.label; });
      local == locals.rend()
          ? void(++count)
          : void(local->second |= &tree != onlyChanged || aliases.count(form.label) > 0);
    }
    const bool isPlainStore = form.kind == Kind::Assignment && form.name == "=";
    if (isPlainStore)
      llvm::erase_if(freed, [&](uint64_t hash) { return hash == tree.children[0]->hash; });
    // To fill or free a new object is no use of it.
    if (form.frees && !tree.children.empty())
      onlyChanged = tree.children.back().get();
    else if (form.kind == Kind::Assignment && tree.children[0]->kind() == Kind::Field)
      onlyChanged = tree.children[0]->children[0].get();
    for (const TreePtr &child : tree.children)
      visit(*child);
    if (form.op)
      count += isIdleOperation(tree);
    if (form.kind == Kind::Call)
      count += misusesLibrary(tree) || repeatsItself(tree);
    count += spellsOutEnumerator(tree);
    if (form.kind == Kind::Value)
      llvm::erase_if(unreadStores, [&](uint64_t hash) { return hash == tree.hash; });
    count += form.kind == Kind::Assignment && isIllTyped(tree);
    if (form.kind == Kind::Assignment)
      noteStore(*tree.children[0],
                isPlainStore && !mentions(*tree.children[1], tree.children[0]->hash));
    // These belong to the recovery from an error.
    count += (form.name == "yyerrok" || form.name == "yyclearin") &&
             !siblings.model.grammar.recoversFromError(siblings.site.rule);
    if (isPlainStore) {
      const Tree &source = *tree.children[1];
      const Tree &first = source.kind() == Kind::Assignment ? *source.children[0] : source;
      count += tree.children[0]->hash == first.hash || spellsOutUpdate(tree);
      if (tree.children[0]->kind() != Kind::Local)
        stored.push_back(tree.children[1]->hash);
    }
    if (form.frees && !tree.children.empty())
      noteRelease(form, *tree.children.back());
    if ((form.kind == Kind::Dereference || form.kind == Kind::Address) &&
        (tree.children[0]->kind() == Kind::Dereference ||
         tree.children[0]->kind() == Kind::Address))
      count += tree.children[0]->kind() != form.kind;
    count += (form.kind == Kind::Dereference || form.kind == Kind::Index) &&
             isConstant(*tree.children[0]);
    // As in "(*p).f".
    count += (form.kind == Kind::Field || form.kind == Kind::Method) && !tree.children.empty() &&
             tree.children[0]->kind() == Kind::Dereference &&
             !tree.children[0]->form->type->isPointer() && !tree.children[0]->form->type->element;
    for (const Template *local : form.declared)
      locals.emplace_back(local, false);
    // An alias is used by what is done through it.
    if (!form.declared.empty() && countParts(tree, Kind::Call) == 0)
      aliases.insert(form.declared[0]->label);
  }

  unsigned lasting() const { return count; }
  unsigned total() const { return count + unreadLocals + unsigned(unreadStores.size()); }

private:
  /// A pointer in $$ is stale until it is set, unless Bison has copied a $1 of its type there.
  void noteUnsetResult(const Tree &tree) {
    const Template &form = *tree.form;
    isResultUsable |= form.kind == Kind::Other && form.name == "??";
    for (size_t i = 0; i < tree.children.size() && !isResultUsable; ++i) {
      const Template &child = *tree.children[i]->form;
      if (child.kind != Kind::Result || !child.type->isPointer())
        continue;
      const auto setsItToo = [&](const Precedent &use) {
        return use.isStatement() && use.index == 0 && use.child(i) &&
               use.child(i)->form().kind == Kind::Result;
      };
      isResultUsable = form.blanks[i].role == Blank::Role::Target ||
                       (form.isMacro && hasPrecedent(form, setsItToo));
      count += !isResultUsable;
    }
  }

  /// A $n of the rule itself leaves the stack as the rule's last action ends.
  bool isDroppedAfterAction(const Tree &target) const {
    return target.kind() == Kind::Value && target.form->position && *target.form->position > 0 &&
           siblings.site.rule == siblings.site.hostRule;
  }

  void noteStore(const Tree &target, bool overwrites) {
    const Tree &whole = target.kind() == Kind::Field ? *target.children[0] : target;
    if (isDroppedAfterAction(whole) &&
        (&whole == &target || whole.form->type->kind == Type::Kind::Struct))
      unreadStores.push_back(whole.hash);
    // As in "$$->f = 1; $$ = g();".
    count += target.kind() == Kind::Result && overwrites && isResultChanged && !isResultSet;
    isResultSet |= target.kind() == Kind::Result;
    isResultChanged |= whole.kind() == Kind::Result;
  }

  /// An edit may give an assignment another target, which its operator or source does not suit.
  bool isIllTyped(const Tree &assignment) const {
    const Type *type = assignment.children[0]->form->type;
    const Template &source = *assignment.children.back()->form;
    const std::string &sign = assignment.form->name;
    if (sign == "=")
      return siblings.model.catalog.fit(source, {type, Blank::Role::Source}) ==
             components::Fit::None;
    if (type->isPointer())
      return assignment.children.size() == 2 &&
             (!source.type->isIntegral() || (sign != "+=" && sign != "-="));
    return type->kind == Type::Kind::String
               ? sign != "+="
               : type->kind == Type::Kind::Struct && !siblings.model.catalog.sketch.isCxx;
  }

  template <class Test> bool hasPrecedent(const Template &form, const Test &test) const {
    bool has = false;
    siblings.forEach(
        [&](auto &index) -> auto & { return index.labelled(form.label); },
        [&](const Precedent &use) { has = has || test(use); });
    return has;
  }

  /// A call for the sake of an object that is then lost, where no sibling loses it.
  bool discardsResult(const Tree &statement) const {
    const Template &form = *statement.form;
    return form.kind == Kind::Call && form.type != voidType() && !form.type->isNumber() &&
           !form.isRequested &&
           (form.name.find("alloc") != std::string::npos || form.name == "strdup" ||
            (!form.isSystem && hasPrecedent(form, [](auto &) { return true; }))) &&
           !hasPrecedent(form, [](const Precedent &use) { return use.isStatement(); });
  }

  void noteRelease(const Template &release, const Tree &value) {
    count +=
        llvm::is_contained(stored, value.hash) || isConstant(value) || value.kind() == Kind::Call;
    count += value.kind() != Kind::Value && !release.isRequested &&
             !hasPrecedent(release, [&](const Precedent &use) {
               return !use.tree->children.empty() &&
                      use.tree->children.back()->form->type == value.form->type;
             });
    // Only what siblings free, or what the action has made itself.
    const int index = value.kind() == Kind::Value ? siblings.indexOf(*value.form) : -1;
    count += index >= 0 ? siblings.symbolUses[index].freed == 0 && value.form->symbol
                        : value.kind() == Kind::Variable || value.kind() == Kind::Address;
    freed.push_back(value.hash);
  }

  void visitBlock(const Tree &block) {
    const size_t outer = locals.size();
    for (size_t i = 0; i < block.children.size(); ++i) {
      const Tree &statement = *block.children[i];
      visit(statement);
      count += isPureCall(statement) || discardsResult(statement);
      if (i == 0)
        continue;
      const Tree &before = *block.children[i - 1];
      const bool overwrites = undoesAssignment(statement, before);
      const auto isSame = [&](const TreePtr &other) { return other->hash == statement.hash; };
      count +=
          std::count_if(block.children.begin(), block.children.begin() + i, isSame) >= maxRepeats;
      count += overwrites || (before.kind() == Kind::Jump && before.form->blanks.empty()) ||
               before.form->name == "exit";
    }
    for (; locals.size() > outer; locals.pop_back())
      unreadLocals += !locals.back().second;
  }

  void visitIf(const Tree &tree) {
    visit(*tree.children[0]);
    count += isConstant(*tree.children[0]) ||
             (tree.children.size() == 3 && tree.children[1]->hash == tree.children[2]->hash);
    for (const TreePtr &arm : llvm::drop_begin(tree.children))
      count += !arm->children.empty() && arm->children[0]->kind() == Kind::If &&
               arm->children[0]->children[0]->hash == tree.children[0]->hash;
    const auto freedBefore = freed, storedBefore = stored;
    auto freedAfter = freed, storedAfter = stored;
    for (const TreePtr &arm : llvm::drop_begin(tree.children)) {
      freed = freedBefore;
      stored = storedBefore;
      count += arm->children.empty();
      visit(*arm);
      if (!arm->children.empty() && arm->children.back()->kind() == Kind::Jump)
        continue;
      llvm::append_range(freedAfter, freed);
      llvm::append_range(storedAfter, stored);
    }
    freed = freedAfter;
    stored = storedAfter;
  }

  const Siblings &siblings;
  unsigned count = 0, unreadLocals = 0;
  bool isResultSet = false, isResultChanged = false;
  bool isResultUsable;
  const Tree *onlyChanged = nullptr;
  std::set<uint64_t> aliases;
  llvm::SmallVector<uint64_t> freed, stored, unreadStores;
  llvm::SmallVector<std::pair<const Template *, bool>> locals; ///< And whether each is read.
};

} // namespace

unsigned countFlaws(const Siblings &siblings, const Tree &body) {
  FlawCounter counter(siblings);
  counter.visit(body);
  return counter.total();
}

unsigned countLastingFlaws(const Siblings &siblings, const Tree &body) {
  FlawCounter counter(siblings);
  counter.visit(body);
  return counter.lasting();
}

} // namespace yf::prior
