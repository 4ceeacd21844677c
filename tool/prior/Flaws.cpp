#include "prior/Flaws.h"

#include "components/Library.h"
#include "components/Misuse.h"
#include "grammar/Words.h"
#include "prior/Pointless.h"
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
    count += namesAvoided(form) || testsNewObject(tree);
    if (form.kind == Kind::If)
      return visitIf(tree);
    noteUnsetResult(tree);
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
    count += isPointless(tree) || misplacesSentinel(tree) || miscountsArguments(tree) ||
             leavesNoLoop(tree) || acceptsEarly(tree) || stepsFixedString(tree) ||
             isMisused(tree) || renamesValue(tree) || castsToStranger(tree) ||
             passesNumberAsTruth(tree);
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
                        hasPrecedent(form, setsItToo));
      count += !isResultUsable;
    }
  }

  bool hasVariants() const { return siblings.model.grammar.setting("api.value.type") == "variant"; }

  /// What another action does with the same type, the compiler accepts and the author likes.
  bool isMisused(const Tree &tree) const {
    components::Catalog &catalog = siblings.model.catalog;
    const bool isWholeAction = siblings.site.blank.role == Blank::Role::Body;
    const auto isAlike = [&](const Tree &other) {
      return std::equal(tree.children.begin(), tree.children.end(), other.children.begin(),
                        other.children.end(), [](auto &ours, auto &theirs) {
                          return ours->form->type == theirs->form->type &&
                                 ours->kind() == theirs->kind();
                        });
    };
    return !tree.origin &&
           (components::cannotWork(catalog, tree) ||
            (isWholeAction && components::namesTypeNeedlessly(catalog, tree))) &&
           !hasPrecedent(*tree.form, [&](const Precedent &use) { return isAlike(*use.tree); });
  }

  /// As "$$ = std::vector<int>()", before code that fills it.
  bool emptiesNewResult(const Tree &statement) const {
    if (statement.form->name != "=" || statement.origin ||
        statement.children[0]->kind() != Kind::Result)
      return false;
    const Template &source = *statement.children[1]->form;
    return components::makesContainer(source) && source.blanks.empty() && hasVariants() &&
           !hasPrecedent(source);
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

  template <class Test> bool hasPrecedent(const Template &form, const Test &test) const {
    bool has = false;
    siblings.forEachUse(form.label, [&](const Precedent &use) { has = has || test(use); });
    return has;
  }
  bool hasPrecedent(const Template &form) const {
    return hasPrecedent(form, [](const Precedent &) { return true; });
  }

  /// A function that takes any number of arguments, and is always given a null as the last, reads
  /// on until it finds one. A call without it may well pass, with what a register happens to hold.
  bool misplacesSentinel(const Tree &call) const {
    const auto isNull = [](const TreePtr &part) { return part->kind() == Kind::Null; };
    const auto isEnded = [&](const Tree &each) {
      return !each.children.empty() &&
             llvm::find_if(each.children, isNull) == &each.children.back();
    };
    if (call.kind() != Kind::Call || call.origin || call.form->isMacro || isEnded(call))
      return false;
    std::set<size_t> arities;
    bool isVariadic = false;
    return !hasPrecedent(*call.form, [&](const Precedent &use) {
      arities.insert(use.children.size());
      isVariadic |=
          !use.form().blanks.empty() && use.form().blanks.back().role == Blank::Role::Variadic;
      return !isEnded(*use.tree);
    }) && (isVariadic || arities.size() > 1);
  }

  /// The same goes for a function that is always told how many arguments follow.
  bool miscountsArguments(const Tree &call) const {
    const auto countOf = [](const Tree &each) -> const Template * {
      const size_t fixed = each.children.size() - each.form->variadicCount();
      return fixed > 0 && fixed < each.children.size() ? each.children[fixed - 1]->form.get()
                                                       : nullptr;
    };
    const auto isCounted = [&](const Tree &each) {
      const Template *number = countOf(each);
      return number && number->kind == Kind::Number &&
             number->value == Word(each.form->variadicCount());
    };
    return call.kind() == Kind::Call && !call.form->isMacro && countOf(call) && !isCounted(call) &&
           hasPrecedent(*call.form, [&](const Precedent &use) { return isCounted(*use.tree); }) &&
           !hasPrecedent(*call.form, [&](const Precedent &use) {
             return use.action != siblings.site.action && !isCounted(*use.tree);
           });
  }

  /// As "Node *node = $1;", in a grammar that does not do so.
  bool renamesValue(const Tree &declaration) const {
    const auto copiesValue = [](const Tree &each) {
      if (each.kind() != Kind::Declaration || each.children.size() != 1)
        return false;
      const Tree &source = *each.children[0];
      return (endsWith(source.form->name, "move") && source.kind() == Kind::Cast
                  ? source.children[0]->kind()
                  : source.kind()) == Kind::Value;
    };
    return !declaration.origin && copiesValue(declaration) &&
           !hasPrecedent(*declaration.form, [&](const Precedent &use) {
             return use.tree->origin && copiesValue(*use.tree);
           });
  }

  /// In C, one struct stands for another only if it starts with that, or if the two start alike.
  bool castsToStranger(const Tree &cast) const {
    if (cast.kind() != Kind::Cast || cast.origin || siblings.model.catalog.sketch.isCxx)
      return false;
    const Type *to = cast.form->type->pointee, *from = cast.children[0]->form->type->pointee;
    if (!to || !from || to->fields.empty() || from->fields.empty())
      return false;
    const Type *ours = to->fields[0].type, *theirs = from->fields[0].type;
    return ours != from && theirs != to &&
           (ours != theirs || to->fields[0].name != from->fields[0].name) &&
           !hasPrecedent(*cast.form);
  }

  /// As "f(0)" in C, where f takes a bool and <stdbool.h> is there.
  bool passesNumberAsTruth(const Tree &call) const {
    components::TemplateStore &store = siblings.model.catalog.store;
    for (size_t i = 0; call.kind() == Kind::Call && i < call.form->blanks.size(); ++i)
      if (const Tree &argument = *call.children[i];
          call.form->blanks[i].type == boolType() && !argument.origin &&
          argument.kind() == Kind::Number && argument.form->type != boolType() &&
          !store.labelled(components::labelOf(Kind::Constant, "true")).empty())
        return !hasPrecedent(*call.form, [&](const Precedent &use) {
          return use.child(i) && use.child(i)->form().kind == Kind::Number;
        });
    return false;
  }

  /// As "name--", which passes where the program only asks whether the pointer is null.
  bool stepsFixedString(const Tree &step) const {
    const auto isStep = [](const Template &form) { return form.name == "++" || form.name == "--"; };
    return step.kind() == Kind::Assignment && isStep(*step.form) && !step.origin &&
           step.children[0]->kind() == Kind::Variable &&
           step.children[0]->form->type->kind == Type::Kind::CString &&
           !hasPrecedent(*step.children[0]->form,
                         [&](const Precedent &use) { return isStep(use.parent->form()); });
  }

  /// Outside a loop or a switch, "break" ends the action, which few grammars rely on.
  bool leavesNoLoop(const Tree &jump) const {
    const auto isInLoop = [](const Precedent *use) {
      while (use && use->form().kind != Kind::Other)
        use = use->parent;
      return use != nullptr;
    };
    return jump.kind() == Kind::Jump && !jump.origin && switches == 0 &&
           (startsWith(jump.form->pieces[0], "break") ||
            startsWith(jump.form->pieces[0], "continue")) &&
           !hasPrecedent(*jump.form, [&](const Precedent &use) { return !isInLoop(&use); });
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

  /// An object that is made only to be tested is lost. A function is taken to make one if the
  /// actions, the present one included, use it only for their results.
  bool testsNewObject(const Tree &tree) const {
    if (tree.children.empty() || tree.form->blanks.empty() ||
        tree.form->blanks[0].role != Blank::Role::Condition)
      return false;
    const Tree &call = *tree.children[0];
    const PrecedentIndex::List &uses = siblings.model.precedents.labelled(call.form->label);
    return call.kind() == Kind::Call && !call.origin && call.form->type->isPointer() &&
           !uses.empty() && llvm::all_of(uses, [](const Precedent *use) {
             return use->parent->form().name == "=" &&
                    use->parent->child(0)->form().kind == Kind::Result;
           });
  }

  /// A rule that is to give a value to others does not end the parse.
  bool acceptsEarly(const Tree &jump) const {
    const Grammar &grammar = siblings.model.grammar;
    return jump.form->name == "YYACCEPT" && !jump.origin && grammar.hasTypes && siblings.result &&
           grammar.rules[siblings.site.hostRule].lhs != grammar.rules[0].rhs[0] &&
           !hasPrecedent(*jump.form);
  }

  /// A call for the sake of an object that is then lost, where no sibling loses it.
  bool discardsResult(const Tree &statement) const {
    const Template &form = *statement.form;
    return form.kind == Kind::Call && form.type != voidType() && !form.type->isNumber() &&
           !form.isRequested &&
           (contains(form.name, "alloc") || form.name == "strdup" ||
            (!form.isSystem && hasPrecedent(form))) &&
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
      count += isPureCall(statement) || isLookUp(statement) || discardsResult(statement);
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
  llvm::SmallVector<uint64_t> freed, stored, unreadStores;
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
