#include "prior/Flaws.h"

#include "components/Library.h"
#include "components/Misuse.h"
#include "grammar/Words.h"
#include "prior/Pointless.h"
#include "prior/Unprecedented.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

/// How often a block may have one statement.
constexpr int maxRepeats = 2;

class FlawCounter {
public:
  using Kind = Template::Kind;

  explicit FlawCounter(const Siblings &siblings)
      : siblings(siblings), isResultUsable(siblings.inheritsResult) {}

  void visit(const Tree &tree) {
    const Template &form = *tree.form;
    if (form.kind == Kind::Block)
      return visitBlock(tree);
    count += namesAvoided(form) || testsNewObject(siblings, tree);
    if (form.kind == Kind::If)
      return visitIf(tree);
    noteUnsetResult(tree);
    noteUnsetLocals(tree);
    count += llvm::is_contained(freed, tree.hash);
    if (form.kind == Kind::Local) {
      const auto local = llvm::find_if(llvm::reverse(locals),
                                       [&](auto &each) { return each.first->label == form.label; });
      if (local == locals.rend())
        ++count;
      else
        local->second |= &tree != onlyChanged || aliases.count(form.label) > 0;
    }
    const bool isPlainStore = form.kind == Kind::Assignment && form.name == "=";
    if (isPlainStore)
      llvm::erase_value(freed, tree.children[0]->hash);
    // To fill or free a new object is no use of it.
    if (form.frees && !tree.children.empty())
      onlyChanged = tree.children.back().get();
    else if (form.kind == Kind::Assignment && tree.children[0]->kind() == Kind::Field)
      onlyChanged = tree.children[0]->children[0].get();
    // Bison's own switch would take a stray label for that of a rule.
    count += form.isCase && switches == 0;
    switches += isSwitch(tree);
    for (const TreePtr &child : tree.children) {
      count += !tree.origin && !child->origin && form.kind != Kind::Other && isPlainPrint(*child);
      visit(*child);
      if (components::movesFrom(siblings.model.catalog.sketch, tree, &child - tree.children.data()))
        freed.push_back(child->hash);
    }
    switches -= isSwitch(tree);
    count += isPointless(tree) || isUnprecedented(siblings, tree) ||
             (switches == 0 && leavesNoLoop(siblings, tree));
    if (form.isValue())
      llvm::erase_value(unreadStores, tree.hash);
    count += form.kind == Kind::Assignment && isIllTyped(tree);
    if (form.kind == Kind::Assignment)
      noteStore(*tree.children[0],
                isPlainStore && !mentions(*tree.children[1], tree.children[0]->hash));
    if (form.kind == Kind::Method && form.isSystem && form.type == voidType())
      noteChangeInPlace(*tree.children[0]);
    // These belong to the recovery from an error.
    count += (form.name == "yyerrok" || form.name == "yyclearin") &&
             !siblings.model.grammar.recoversFromError(siblings.site.rule);
    if (isPlainStore && tree.children[0]->kind() != Kind::Local)
      stored.push_back(tree.children[1]->hash);
    handedOn |= siblings.keptBy(tree);
    if (form.frees && !tree.children.empty())
      noteRelease(form, *tree.children.back());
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
  /// With variants, an object there is empty.
  void noteUnsetResult(const Tree &tree) {
    const Template &form = *tree.form;
    isResultUsable |= form.kind == Kind::Other && form.name == "??";
    // The target of a plain store is set once its source has been read.
    const bool isStore = form.kind == Kind::Assignment;
    for (size_t i = isStore && form.name == "="; i < tree.children.size() && !isResultUsable; ++i) {
      const Template &child = *tree.children[i]->form;
      if (child.kind == Kind::Result && !isScalar(child.type) && hasVariants()) {
        isResultUsable = components::suitsEmptyObject(form, i, child.type);
        count += !isResultUsable;
      }
      // Bison sets no number in $$ unless $1 is one too.
      count += child.kind == Kind::Result && child.type->isNumber() && !tree.origin && form.op &&
               !hasVariants();
      // An array is no place, and is there to be filled.
      if (child.kind != Kind::Result || !child.type->isPointer() || !child.isPlace)
        continue;
      const auto setsItToo = [&](const Precedent &use) {
        return use.isStatement() && use.index == 0 && use.child(i) &&
               use.child(i)->form().kind == Kind::Result;
      };
      isResultUsable = (form.blanks[i].role == Blank::Role::Target && !isStore) ||
                       ((form.isMacro || child.type->kind == Type::Kind::CString) &&
                        siblings.hasPrecedent(form, setsItToo));
      count += !isResultUsable;
    }
  }

  /// Whatever may set a local, such as a macro or its address, is taken to do so.
  void noteUnsetLocals(const Tree &tree) {
    const Template &form = *tree.form;
    for (size_t i = 0; i < tree.children.size(); ++i)
      if (const Template &child = *tree.children[i]->form; child.kind == Kind::Local) {
        if (form.blanks[i].readsValue() && !form.isMacro && form.kind != Kind::Other)
          count += !tree.origin && llvm::is_contained(unsetLocals, child.label);
        else
          llvm::erase_value(unsetLocals, child.label);
      }
    if (form.declared.size() == 1 && tree.children.empty() && form.declared[0]->isPlace &&
        isScalar(form.declared[0]->type) && !contains(form.pieces[0], "static"))
      unsetLocals.push_back(form.declared[0]->label);
  }

  bool hasVariants() const { return siblings.model.grammar.setting("api.value.type") == "variant"; }

  /// As "$$ = std::vector<int>()", before code that fills it.
  bool emptiesNewResult(const Tree &statement) const {
    if (statement.form->name != "=" || statement.origin ||
        statement.children[0]->kind() != Kind::Result)
      return false;
    const Template &source = *statement.children[1]->form;
    return components::makesContainer(source) && source.blanks.empty() && hasVariants() &&
           !siblings.hasPrecedent(source);
  }

  /// A $n or @n of the rule itself leaves the stack as the rule's last action ends.
  bool isDroppedAfterAction(const Tree &target) const {
    return target.form->isValue() && target.form->position && *target.form->position > 0 &&
           siblings.site.rule == siblings.site.hostRule;
  }

  /// As by "$3.clear()" or "$3.names.clear()".
  void noteChangeInPlace(const Tree &receiver) {
    const Type *type = receiver.form->type;
    if (const Tree &whole = wholeOf(receiver);
        isDroppedAfterAction(whole) && components::recordOf(type) == type)
      unreadStores.push_back(whole.hash);
  }

  void noteStore(const Tree &target, bool overwrites) {
    const Tree &whole = target.kind() == Kind::Field ? *target.children[0] : target;
    if (isDroppedAfterAction(whole) &&
        (&whole == &target || whole.form->type->kind == Type::Kind::Struct))
      unreadStores.push_back(whole.hash);
    // As in "$$->f = 1; $$ = g();".
    count += target.kind() == Kind::Result && overwrites && isResultChanged && !isResultSet;
    isResultSet |= target.kind() == Kind::Result;
    isResultUsable |= isResultSet;
    isResultChanged |= whole.kind() == Kind::Result;
  }

  /// An edit may give an assignment another target, which its operator or source does not suit.
  bool isIllTyped(const Tree &assignment) const {
    const Type *type = assignment.children[0]->form->type;
    const Template &source = *assignment.children.back()->form;
    const std::string &sign = assignment.form->name;
    if (sign == "=")
      return !siblings.model.catalog.fits(source, {type, Blank::Role::Source});
    if (type->isPointer())
      return assignment.children.size() == 2 &&
             (!source.type->isIntegral() || (sign != "+=" && sign != "-="));
    return type->kind == Type::Kind::String
               ? sign != "+="
               : type->kind == Type::Kind::Struct && !siblings.model.catalog.sketch.isCxx;
  }

  bool namesAvoided(const Template &form) const {
    const std::vector<std::string> &avoided = siblings.model.catalog.sketch.avoided;
    return !avoided.empty() && form.kind != Kind::Text &&
           (llvm::is_contained(avoided, form.name) ||
            llvm::any_of(form.pieces, [&](const std::string &piece) {
              return llvm::any_of(splitIntoWords(piece), [&](std::string_view word) {
                return llvm::is_contained(avoided, word);
              });
            }));
  }

  void noteRelease(const Template &release, const Tree &value) {
    count +=
        llvm::is_contained(stored, value.hash) || isConstant(value) || value.kind() == Kind::Call;
    count += value.kind() != Kind::Value && !release.isRequested &&
             !siblings.hasPrecedent(release, [&](const Precedent &use) {
               return !use.tree->children.empty() &&
                      use.tree->children.back()->form->type == value.form->type;
             });
    // Only what siblings free, what the action still owns, or what it has made itself.
    const int index = value.kind() == Kind::Value ? siblings.indexOf(*value.form) : -1;
    count += index >= 0 ? siblings.symbolUses[index].freed == 0 && value.form->symbol &&
                              !((siblings.owned & ~handedOn) >> index & 1)
                        : value.kind() == Kind::Variable || value.kind() == Kind::Address;
    freed.push_back(value.hash);
  }

  /// As in "Node *node = leaf($1); $$ = node;", unless the user wrote that.
  static bool endsWithNeedlessLocal(const Tree &block) {
    if (block.children.size() < 2)
      return false;
    const Tree &declaration = *block.children.end()[-2], &copy = *block.children.back();
    return !declaration.origin && !copy.origin && !declaration.children.empty() &&
           declaration.form->declared.size() == 1 && copy.form->name == "=" &&
           copy.children[0]->kind() == Kind::Result &&
           copy.children[1]->form->label == declaration.form->declared[0]->label;
  }

  void visitBlock(const Tree &block) {
    const size_t outer = locals.size();
    for (size_t i = 0; i < block.children.size(); ++i) {
      const Tree &statement = *block.children[i];
      visit(statement);
      count += isPureCall(statement) || isLookUp(statement) || discardsResult(siblings, statement);
      if (i == 0)
        continue;
      const Tree &before = *block.children[i - 1];
      const bool overwrites = undoesAssignment(statement, before);
      const auto isSame = [&](const TreePtr &other) { return other->hash == statement.hash; };
      count +=
          statement.kind() != Kind::Jump &&
          std::count_if(block.children.begin(), block.children.begin() + i, isSame) >= maxRepeats;
      const bool leaves = (before.kind() == Kind::Jump && before.form->blanks.empty()) ||
                          before.form->name == "exit";
      count += overwrites || emptiesNewResult(before) || (leaves && !statement.form->isCase);
    }
    unreadLocals += endsWithNeedlessLocal(block);
    for (; locals.size() > outer; locals.pop_back())
      unreadLocals += !locals.back().second;
  }

  void visitIf(const Tree &tree) {
    visit(*tree.children[0]);
    count += isConstant(*tree.children[0]) || isPlainPrint(*tree.children[0]) ||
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
  unsigned switches = 0; ///< Around the part that is being visited.
  bool isResultSet = false, isResultChanged = false;
  bool isResultUsable;
  ValueSet handedOn = 0;
  const Tree *onlyChanged = nullptr;
  std::set<uint64_t> aliases;
  llvm::SmallVector<uint64_t> freed, stored, unreadStores, unsetLocals;
  llvm::SmallVector<std::pair<const Template *, bool>> locals; ///< And whether each is read.
};

} // namespace

unsigned countFlaws(const Siblings &siblings, const Tree &body) {
  FlawCounter counter(siblings);
  counter.visit(body);
  return counter.total() + countDeadStores(body) + countRepeatedArms(body);
}

unsigned countLastingFlaws(const Siblings &siblings, const Tree &body) {
  FlawCounter counter(siblings);
  counter.visit(body);
  return counter.lasting();
}

} // namespace yf::prior
