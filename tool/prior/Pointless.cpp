#include "prior/Pointless.h"

#include "components/Harm.h"
#include "prior/Precedents.h"
#include "prior/Words.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

#include <climits>

namespace yf::prior {
namespace {

using Kind = Template::Kind;
using Role = Blank::Role;

bool isZero(const Tree &tree) { return tree.kind() == Kind::Number && tree.form->name == "0"; }
bool isOne(const Tree &tree) {
  return (tree.kind() == Kind::Number && tree.form->name == "1") || tree.form->name == "true";
}

bool isNegative(const Tree &tree) {
  return tree.kind() == Kind::Number && tree.form->name[0] == '-';
}

bool onlyAssigns(const Tree &statement, uint64_t target) {
  if (statement.kind() == Kind::Assignment)
    return statement.children[0]->hash == target;
  const bool isIf = statement.kind() == Kind::If;
  return (isIf || statement.kind() == Kind::Block) &&
         llvm::all_of(llvm::drop_begin(statement.children, isIf),
                      [&](const TreePtr &inner) { return onlyAssigns(*inner, target); });
}

/// Whether each way through the statement begins by assigning to the target, without reading it.
bool replaces(const Tree &statement, uint64_t target) {
  if (statement.kind() == Kind::If)
    return statement.children.size() == 3 && !mentions(*statement.children[0], target) &&
           replaces(*statement.children[1], target) && replaces(*statement.children[2], target);
  if (statement.kind() == Kind::Block)
    return !statement.children.empty() && replaces(*statement.children[0], target);
  return statement.form->name == "=" && statement.children[0]->hash == target &&
         !mentions(*statement.children[1], target);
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
  const bool isAssignment = tree.kind() == Kind::Assignment;
  if (tree.children.size() == 1)
    return (op == Op::Not &&
            (isConstant(first) || first.form->op == Op::Equal || first.form->op == Op::NotEqual)) ||
           first.form->op == op || first.kind() == Kind::Number ||
           (first.kind() == Kind::Constant && first.form->symbol);
  if (op == Op::Choose)
    return isConstant(first) || tree.children[1]->hash == last.hash;
  const bool combinesFlags = op == Op::BitOr || op == Op::ShiftLeft;
  if (!isAssignment && isConstant(tree) && (!combinesFlags || first.kind() == Kind::Number))
    return op != Op::ShiftLeft;
  if (tree.kind() == Kind::Logical && (isConstant(first) || isConstant(last)))
    return true;
  const auto isTruth = [](const Tree &operand) {
    return operand.kind() == Kind::Comparison || operand.kind() == Kind::Logical;
  };
  if (tree.kind() != Kind::Logical && !isAssignment && isTruth(first) != isTruth(last))
    return true;
  if (isComparison(op) && !isEqualityTest(op) && isTruth(first))
    return true;
  // People write "$1 * $3", and the other order means the same.
  const bool commutes = isCommutative(op) && !isShortCircuit(op);
  if (commutes && !isAssignment && first.form->type->isNumber() && last.form->type->isNumber() &&
      last.form->position && first.form->position > last.form->position)
    return true;
  if (first.hash == last.hash)
    return op != Op::Multiply && op != Op::Add;
  // As in "a - -b".
  if (isAdditive(op) && (last.form->op == Op::Negate || isNegative(last)))
    return true;
  // As in "a - b + b".
  const auto undoes = [&](Op inner) {
    return first.form->op == inner && first.children.back()->hash == last.hash;
  };
  if ((op == Op::Add && undoes(Op::Subtract)) || (op == Op::Subtract && undoes(Op::Add)))
    return true;
  if (tree.kind() == Kind::Comparison)
    return false;
  if ((op == Op::Remainder || isShift(op)) && isNegative(last))
    return true;
  if (isShift(op) && last.form->value >= Word(first.form->type->size * CHAR_BIT) &&
      first.form->type->isIntegral() && first.form->type->size >= intType()->size)
    return true;
  return isZero(last) || isZero(first) ||
         (isOne(last) && (op == Op::Multiply || op == Op::Divide || op == Op::Remainder)) ||
         (isOne(first) && op == Op::Multiply);
}

/// As in exit($1), printf(""), sprintf("a", ...) and fprintf(NULL, ...), or a second gap beside the
/// format's own.
bool misusesLibrary(const Tree &call) {
  if (call.form->name == "exit" && call.children[0]->form->isValue())
    return true;
  if (const Tree &last = *call.children.back();
      call.form->isSystem && call.form->blanks.back().role == Role::Format &&
      call.children.size() == 1 && last.kind() == Kind::Text && last.form->bytes.empty())
    return true;
  for (size_t i = 0; i < call.children.size(); ++i) {
    const Blank &blank = call.form->blanks[i];
    const Tree &argument = *call.children[i];
    const bool isWritten = i == 0 && call.form->isSystem && blank.role == Role::Argument &&
                           blank.type && blank.type->isPointer() && !blank.type->pointsToConst;
    // A gap could hold this literal as well.
    const auto takesItUp = [&](size_t at) {
      return at != i && call.children[at]->kind() == Kind::OpenText &&
             (call.form->blanks[at].role == Role::Format ||
              (argument.kind() != Kind::Null && (at + 1 == i || at == i + 1)));
    };
    const bool isBesideGaps = blank.role == Role::Variadic && argument.form->isLiteral() &&
                              llvm::any_of(llvm::seq<size_t>(0, call.children.size()), takesItUp);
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
        type && !child.origin && child.kind() == Kind::Number &&
        llvm::any_of(type->enumerators,
                     [&](const auto &each) { return child.form->value == Word(each.value); }))
      return true;
  }
  return false;
}

/// As in "emit(PUSH, PUSH)", where only the first parameter has the enum's type.
bool passesEnumeratorAsNumber(const Tree &call) {
  const std::vector<Blank> &blanks = call.form->blanks;
  for (size_t i = 0; i < blanks.size(); ++i) {
    const Tree &argument = *call.children[i];
    const auto listsIt = [&](const Blank &blank) {
      return blank.type && llvm::any_of(blank.type->enumerators, [&](const auto &each) {
               return each.name == argument.form->name;
             });
    };
    if (!argument.origin && blanks[i].type && blanks[i].type->enumerators.empty() &&
        llvm::any_of(blanks, listsIt))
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

/// As in "*&x", "*0", "(*p).f" and "&Name(a).text".
bool isIdleIndirection(const Tree &tree) {
  const Kind kind = tree.kind();
  const Tree &first = *tree.children[0];
  if ((kind == Kind::Dereference || kind == Kind::Index) && isConstant(first))
    return true;
  if (kind == Kind::Field || kind == Kind::Method)
    return first.kind() == Kind::Dereference && !first.form->type->isPointer() &&
           !first.form->type->element;
  return ((kind == Kind::Dereference || kind == Kind::Index) && first.kind() == Kind::Address) ||
         (kind == Kind::Address &&
          (first.kind() == Kind::Dereference ||
           (!first.origin && wholeOf(first).kind() == Kind::Call && !wholeOf(first).form->isPlace &&
            !wholeOf(first).form->isMacro)));
}

/// In C++, with "new", std::make_unique or a constructor.
bool isConstruction(const Template &form) {
  return form.kind == Kind::Call && (startsWith(form.name, "new ") || !form.hasEffects);
}

bool isNamedAsMaker(const Template &form) {
  return form.kind == Kind::Call && form.type->isPointer() &&
         llvm::any_of(wordsOf(form.name), [](const std::string &word) {
           return word == "new" || word == "make" || word == "create" || word == "alloc";
         });
}

/// As in "list_add(NULL, a)" or "list_add(list_new(), a)", where no list is left to show for it.
bool changesNoObject(const Tree &call) {
  const Template &form = *call.form, &object = *call.children[0]->form;
  const Type *type = form.blanks[0].type;
  if (call.origin || form.type != voidType() || form.blanks.size() < 2 || !type || !type->pointee ||
      (object.kind != Kind::Null && !(isNamedAsMaker(object) && object.blanks.empty())))
    return false;
  const std::vector<std::string> name = wordsOf(form.name);
  return !name.empty() && llvm::is_contained(wordsOf(type->pointee->spelling), name[0]);
}

/// As in "makeNode(a, b)->name" or "(new List())->add(a)", which lose the object.
bool readsNewObject(const Tree &tree) {
  const Tree *object = tree.children[0].get();
  while (tree.kind() == Kind::Method &&
         (object->kind() == Kind::Method || object->kind() == Kind::Field))
    object = object->children[0].get();
  const Template &source = *object->form;
  if (tree.kind() == Kind::Index)
    return startsWith(source.name, "new ");
  if (tree.kind() == Kind::Method)
    return tree.form->type == voidType() && isConstruction(source);
  return tree.kind() == Kind::Field && isNamedAsMaker(source);
}

/// As in "Name(a).text = b" or "*new Name = b", where the object is gone at the semicolon.
bool storesIntoTemporary(const Tree &store) {
  const Tree *object = &wholeOf(*store.children[0]);
  if (object->kind() == Kind::Dereference && !object->origin)
    return isConstruction(*object->children[0]->form);
  return object != store.children[0].get() && !object->form->isPlace && !object->form->isMacro &&
         (object->kind() == Kind::Call || object->kind() == Kind::Other) && !object->origin;
}

/// As in "$$ = malloc(0)" for a node, which passes as long as the allocator has room to spare.
bool allocatesByGuess(const Tree &store) {
  const Type *object = store.children[0]->form->type->pointee;
  const auto allocates = [](const Tree &part) {
    return !part.origin && part.form->name == "malloc";
  };
  const auto measures = [](const Tree &part) { return startsWith(part.form->name, "sizeof"); };
  return object && object->kind == Type::Kind::Struct && anyPart(*store.children[1], allocates) &&
         !anyPart(*store.children[1], measures);
}

bool isIdleStore(const Tree &store) {
  static constexpr std::string_view printers[] = {"printf", "fprintf", "puts", "fputs", "putchar"};
  const Tree &source = *store.children[1];
  const Tree &first = source.kind() == Kind::Assignment ? *source.children[0] : source;
  const bool keepsCountOfOutput = source.kind() == Kind::Call && !source.origin &&
                                  llvm::is_contained(printers, source.form->name);
  return store.children[0]->hash == first.hash || spellsOutUpdate(store) || keepsCountOfOutput;
}

/// Goes through an action in the order of its text.
class DeadStoreCounter {
public:
  void visit(const Tree &tree, bool isCertain) {
    if (tree.kind() == Kind::Assignment && tree.form->name == "=" &&
        isInResult(*tree.children[0])) {
      visit(*tree.children[1], false);
      const uint64_t target = tree.children[0]->hash;
      if (isCertain && llvm::is_contained(unread, target))
        ++count;
      if (!tree.origin)
        unread.push_back(target);
      return;
    }
    const bool leavesAction =
        tree.kind() == Kind::Jump && !(isInSwitch && startsWith(tree.form->name, "break"));
    if (tree.kind() == Kind::Result || leavesAction || tree.form->name == "??")
      unread.clear();
    const bool wasInSwitch = std::exchange(isInSwitch, isInSwitch || isSwitch(tree));
    for (const TreePtr &child : tree.children)
      visit(*child, isCertain && tree.kind() == Kind::Block);
    isInSwitch = wasInSwitch;
  }

  unsigned count = 0;

private:
  static bool isInResult(const Tree &target) {
    return target.kind() == Kind::Result ||
           (target.kind() == Kind::Field && target.children[0]->kind() == Kind::Result &&
            !target.children[0]->form->type->isPointer());
  }

  llvm::SmallVector<uint64_t> unread; ///< The targets of new stores.
  bool isInSwitch = false;
};

} // namespace

unsigned countRepeatedArms(const Tree &code) {
  unsigned count = 0;
  const Tree *before = nullptr;
  for (const TreePtr &part : code.children) {
    const bool isIf = part->kind() == Kind::If;
    if (isIf && before && before->children[0]->hash == part->children[0]->hash)
      for (size_t arm = 1; arm < std::min(before->children.size(), part->children.size()); ++arm)
        count += before->children[arm]->hash == part->children[arm]->hash;
    before = isIf ? part.get() : nullptr;
    count += countRepeatedArms(*part);
  }
  return count;
}

unsigned countDeadStores(const Tree &action) {
  DeadStoreCounter counter;
  counter.visit(action, true);
  return counter.count;
}

bool isSwitch(const Tree &tree) {
  return tree.kind() == Kind::Other && startsWith(tree.form->name, "switch");
}

bool isPointless(const Tree &tree) {
  const Template &form = *tree.form;
  return !tree.children.empty() &&
         ((form.op && isIdleOperation(tree)) ||
          (form.kind == Kind::Call && (misusesLibrary(tree) || repeatsItself(tree) ||
                                       passesEnumeratorAsNumber(tree) || changesNoObject(tree))) ||
          (form.kind == Kind::Assignment && form.name == "=" &&
           (isIdleStore(tree) || allocatesByGuess(tree))) ||
          (form.kind == Kind::Assignment && storesIntoTemporary(tree)) ||
          spellsOutEnumerator(tree) || isIdleIndirection(tree) || readsNewObject(tree));
}

bool undoesAssignment(const Tree &statement, const Tree &before) {
  const Tree *first = &before;
  while (!first->children.empty() && first->kind() != Kind::Assignment)
    first = first->children.back().get();
  return first->kind() == Kind::Assignment && onlyAssigns(before, first->children[0]->hash) &&
         replaces(statement, first->children[0]->hash);
}

bool isPureCall(const Tree &tree) {
  const Template &form = *tree.form;
  return form.kind == Kind::Call && form.isSystem && form.type->isNumber() &&
         !form.blanks.empty() && !contains(form.name, "put") &&
         llvm::all_of(form.blanks, [](const Blank &blank) {
           return blank.role == Role::Argument && blank.type &&
                  (blank.type->isNumber() || blank.type->pointsToConst);
         });
}

bool isLookUp(const Tree &tree) {
  static const std::set<std::string> names = {"size", "empty", "front", "back",
                                              "top",  "count", "c_str"};
  return tree.kind() == Kind::Method && tree.form->type != voidType() &&
         names.count(tree.form->name) != 0;
}

bool isPlainPrint(const Tree &tree) {
  static const std::set<std::string> names = {"putchar", "putc", "fputc", "puts", "fputs"};
  return tree.kind() == Kind::Call && names.count(components::bareName(tree.form->name)) != 0;
}

bool isConstant(const Tree &tree) {
  return tree.form->isLiteral() ||
         (tree.kind() == Kind::Computed && tree.form->type != boolType()) ||
         (tree.form->op &&
          llvm::all_of(tree.children, [](auto &child) { return isConstant(*child); }));
}

} // namespace yf::prior
