#include "run/Plan.h"

#include "code/Literal.h"
#include "run/ActionVersions.h"
#include "run/InterpreterCode.h"
#include "run/Operands.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::run {
namespace {

/// The compiler checks these against the arguments.
uint64_t hashConversions(std::string_view text) {
  uint64_t hash = 0;
  for (size_t at = text.find('%'); at < text.size(); at = text.find('%', at + 1)) {
    const size_t end = std::min(text.find_first_of("%diouxXeEfFgGaAcspn", at + 1), text.size());
    if (text.substr(at, 2) != "%%")
      hash = mixHash(hash, hashText(text.substr(at, end + 1 - at)));
    at = end;
  }
  return hash;
}

uint64_t hashOf(const Sort &sort) { return uintptr_t(sort.type) + sort.isPlace; }

uint64_t hashOf(const Template &form) {
  uint64_t hash = mixHash(mixHash(form.label, uintptr_t(form.type)), form.input.value_or(~0U));
  for (const std::string &piece : form.pieces)
    hash = mixHash(hash, hashText(piece));
  return hash;
}

/// C++ has types of their own for characters and tokens, which we take for ints.
uint64_t hashTypeOfConstant(const Template &form) {
  return uintptr_t(form.type) + (startsWith(form.name, "'") ? 1 : form.symbol ? 2 : 0);
}

TreePtr codeLeaf(const Type *type, std::string text, bool isPlace = false) {
  const auto form = std::make_shared<Template>();
  form->type = type;
  form->isPlace = isPlace;
  form->pieces = {std::move(text)};
  return makeTree(*form);
}

Fragment bindingOf(unsigned hole, const Template &form, Fragment::Kind kind, bool isPlace) {
  // "$left" is "$1".
  const bool isPlain = form.isValue() && !contains(form.name, '<');
  const uint64_t name = form.input ? *form.input
                        : isPlain  ? mixHash(unsigned(form.kind), form.position.value_or(INT32_MIN))
                                   : form.label;
  const Sort sort{form.type, isPlace};
  const uint64_t key = mixHash(mixHash(mixHash(unsigned(kind), hole), name), hashOf(sort));
  return {kind, key, hole, {makeTree(form)}, sort, {sort}};
}

class Planner {
public:
  using Kind = Template::Kind;

  Planner(const Sketch &sketch, unsigned hole, const Lessons &lessons, Cutting cutting,
          bool wantsCode)
      : sketch(sketch), index(hole), hole(sketch.holes[hole]), lessons(lessons),
        cuts(sketch, this->hole, lessons.labels), interprets(cutting == Cutting::Everywhere),
        wantsCode(wantsCode) {}

  Plan run(const Tree &tree) {
    Draft version{{Fragment::Kind::Version, mixHash(0, index), index}};
    Trees statements = tree.children;
    if (hole.rule) {
      const Replacement found = findReplacement(*hole.present, tree);
      const auto &[block, first, count] = version.fragment.replaced = found.replaced;
      version.mix(mixHash(mixHash(uintptr_t(block), first), count));
      statements.assign(found.statements.begin(), found.statements.end());
    } else if (tree.kind() != Kind::Block) {
      statements = {makeTree(*tree.form, tree.children, tree.origin)};
    }
    version.fragment.code = hole.isStatement() ? absorbStatements(statements, version)
                                               : Trees{absorb(asResult(statements[0]), version)};
    version.fragment.isGeneral = version.parts == (hole.isStatement() ? 0 : 1);
    plan.fragments.push_back(std::move(version.fragment));
    plan.root.datum = plan.fragments.back().key;
    plan.root.operands = std::move(version.operands);
    plan.hasNumbers = numbers > 0;
    return std::move(plan);
  }

private:
  /// A fragment while parts are added to it.
  struct Draft {
    Fragment fragment;
    std::vector<Step> operands;
    size_t parts = 0;

    bool isInAction() const { return fragment.kind == Fragment::Kind::Version; }
    void mix(uint64_t value) { fragment.key = mixHash(fragment.key, value); }
  };

  TreePtr asResult(const TreePtr &value) const {
    const bool isTruth = hole.result == boolType();
    const auto form = std::make_shared<Template>();
    form->kind = Kind::Call;
    form->type = voidType();
    form->pieces = {isTruth ? "yf_result = !!(" : "yf_result = ", isTruth ? ")" : ""};
    form->blanks = {{hole.result, isTruth ? Blank::Role::Condition : Blank::Role::Source}};
    return makeTree(*form, {value});
  }

  /// Makes the tree's root a part of the fragment, and gives its code.
  TreePtr absorb(const TreePtr &tree, Draft &draft) {
    const Template &form = *tree->form;
    ++draft.parts;
    if (form.kind == Kind::Computed) {
      draft.mix(mixHash(uintptr_t(form.type), numbers));
      const std::string value =
          operandCode(form.type, form.type->spelling, numbers++, sketch.isCxx);
      return codeLeaf(form.type, "((__typeof__(" + sketch.spell(form.type) + "))" + value + ")");
    }
    // What the user wrote has all the std::move that it needs.
    const bool staysUnmoved = tree->origin && form.isPlace && form.type->isMoveOnly;
    draft.mix(hashOf(form) + staysUnmoved);
    if (form.kind != Kind::Block && tree->children.empty())
      return tree;
    if (tree->origin && draft.isInAction() && form.kind != Kind::Block) {
      draft.mix(tree->hash);
      return tree;
    }
    Trees children;
    if (form.kind == Kind::Block)
      children = absorbStatements(tree->children, draft);
    else
      for (size_t i = 0; i < tree->children.size(); ++i)
        children.push_back(operandAt(*tree, i, draft));
    if (!wantsCode || !staysUnmoved)
      return wantsCode ? makeTree(form, std::move(children)) : nullptr;
    const auto unmoved = std::make_shared<Template>(form);
    unmoved->isPlace = false;
    return makeTree(*unmoved, std::move(children));
  }

  Trees absorbStatements(const Trees &statements, Draft &draft) {
    Trees code;
    Step sequence{YF_SEQUENCE_STEP};
    size_t start = plan.fragments.size();
    const auto finishSequence = [&] {
      sequence.datum = sequence.operands.size();
      code.push_back(fetch(std::exchange(sequence, {YF_SEQUENCE_STEP}), {}, draft, start));
    };
    for (const TreePtr &statement : statements) {
      if (std::optional<Step> step =
              mayLeave(*statement, draft) && !cuts.isHandedIn(*statement->form)
                  ? operation(statement, {})
                  : std::nullopt) {
        sequence.operands.push_back(std::move(*step));
        continue;
      }
      if (!sequence.operands.empty())
        finishSequence();
      code.push_back(absorb(statement, draft));
      start = plan.fragments.size();
    }
    if (!sequence.operands.empty() || (statements.empty() && interprets))
      finishSequence();
    draft.mix(code.size());
    return code;
  }

  bool mayLeave(const Tree &tree, const Draft &draft) const {
    return interprets &&
           (!draft.isInAction() || (cuts.isShareable(tree) && !cuts.isLocal(*tree.form)));
  }

  TreePtr operandAt(const Tree &parent, size_t at, Draft &draft) {
    const TreePtr &child = parent.children[at];
    const bool isDatum = Cuts::isDatumAt(parent, at);
    // In C++, only the constant itself has its exact type.
    const bool staysLiteral = isDatum && (sketch.isCxx || hashConversions(child->form->bytes) != 0);
    if (!staysLiteral && child->kind() != Kind::Block && mayLeave(*child, draft))
      for (const std::optional<Sort> &sort :
           {cuts.conversionAt(parent, at), cuts.sortAt(parent, at)}) {
        const size_t start = plan.fragments.size();
        if (std::optional<Step> step = sort ? evaluation(child, *sort) : std::nullopt)
          return fetch(std::move(*step), *sort, draft, start, child.get());
      }
    return isDatum ? fetchLiteral(*child->form, draft) : absorb(child, draft);
  }

  std::optional<Step> evaluation(const TreePtr &tree, const Sort &sort) {
    const Template &form = *tree->form;
    if (form.kind == Kind::Text)
      return Step{YF_TEXT_STEP, 0, form.bytes};
    if (form.kind == Kind::Null)
      return Step{YF_NUMBER_STEP};
    if (form.isLiteral() && form.value && form.type->isIntegral() && sort.type->isIntegral())
      return Step{YF_NUMBER_STEP, *form.value};
    return isGiven(form) && sort.type == form.type ? given(*tree, sort) : operation(tree, sort);
  }

  bool isGiven(const Template &form) const {
    return form.kind == Kind::Computed || cuts.isHandedIn(form);
  }

  Step given(const Tree &tree, const Sort &sort) {
    if (tree.kind() == Kind::Computed)
      return {YF_OPERAND_STEP, numbers++};
    plan.fragments.push_back(
        cuts.isLocal(*tree.form)
            ? bindingOf(index, *tree.form, Fragment::Kind::Slot, sort.isPlace)
            : bindingOf(index, *tree.form, Fragment::Kind::Binding, cuts.isPlace(tree)));
    return {YF_BOUND_STEP, plan.fragments.back().key};
  }

  /// None if the compiler has refused it.
  std::optional<Step> operation(const TreePtr &tree, const Sort &sort) {
    const Template &form = *tree->form;
    const size_t start = plan.fragments.size();
    const unsigned numbersBefore = numbers;
    Draft draft{{Fragment::Kind::Operation, mixHash(1, hashOf(sort))}};
    Fragment &made = draft.fragment;
    made.sort = sort;
    made.sorts = {sort};
    made.isExact = sort.type == cuts.typeOf(*tree) && !makesDerived(form);
    made.checksArithmetic = !tree->origin || !form.op;
    draft.mix(2 * made.isExact + made.checksArithmetic);
    made.code = {isGiven(form) ? fetch(given(*tree, {form.type}), {form.type}, draft, start)
                               : absorb(tree, draft)};
    if (lessons.fragments.count(made.key) && !lessons.hopeless.count(made.key)) {
      plan.fragments.resize(start);
      numbers = numbersBefore;
      return std::nullopt;
    }
    if ((made.isExact || sort.type == voidType()) &&
        (form.isMacro || (tree->children.empty() && !isGiven(form) && form.kind != Kind::Block)))
      made.doubtedLabel = form.label;
    plan.fragments.push_back(std::move(made));
    return Step{YF_FIRST_OPERATION, plan.fragments.back().key, {}, std::move(draft.operands)};
  }

  /// The code that has the step evaluated. Its fragments begin at `start`.
  TreePtr fetch(Step step, const Sort &sort, Draft &draft, size_t start,
                const Tree *tree = nullptr) {
    std::string bindings;
    std::set<uint64_t> bound;
    for (const Fragment &local : llvm::drop_begin(plan.fragments, start))
      if (draft.isInAction() && local.kind == Fragment::Kind::Slot &&
          bound.insert(local.key).second)
        bindings += wantsCode ? bindingCode(local, local.code[0]->form->name) + ", " : "";
    for (const uint64_t key : bound)
      draft.mix(key);
    const bool isMoved = tree && sort.isPlace && tree->kind() == Kind::Value &&
                         tree->form->position && sketch.movesItself();
    const bool mayNeedMove = sort.isPlace && sort.type->isMoveOnly && !tree->origin && !isMoved;
    draft.mix(mixHash(hashOf(sort), 2 * isMoved + mayNeedMove));
    draft.operands.push_back(std::move(step));
    if (!wantsCode)
      return nullptr;
    draft.fragment.sorts.push_back(sort);
    const std::string code = evaluationCode(sort, draft.operands.size() - 1, bindings);
    return codeLeaf(sort.type, isMoved ? "yf_move(" + code + ")" : code, mayNeedMove);
  }

  TreePtr fetchLiteral(const Template &form, Draft &draft) const {
    const bool isText = form.kind == Kind::Text;
    const uint64_t conversions = isText ? hashConversions(form.bytes) : 0;
    draft.mix(mixHash(isText, isText ? conversions : hashTypeOfConstant(form)));
    draft.operands.push_back(isText ? Step{YF_TEXT_STEP, 0, form.bytes}
                                    : Step{YF_NUMBER_STEP, *form.value});
    if (!wantsCode)
      return nullptr;
    const std::string call = !isText            ? "YF_NUMBER((" + form.name + "), "
                             : conversions != 0 ? "YF_FORMAT(" + stringLiteral(form.bytes) + ", "
                                                : "YF_TEXT(";
    return codeLeaf(form.type, call + std::to_string(draft.operands.size() - 1) + ")");
  }

  const Sketch &sketch;
  const unsigned index;
  const Hole &hole;
  const Lessons &lessons;
  const Cuts cuts;
  const bool interprets, wantsCode;
  Plan plan;
  unsigned numbers = 0; ///< The Computed parts so far.
};

} // namespace

Plan makePlan(const Sketch &sketch, unsigned hole, const Tree &tree, const Lessons &lessons,
              Cutting cutting, bool wantsCode) {
  return Planner(sketch, hole, lessons, cutting, wantsCode).run(tree);
}

std::vector<Fragment> usualBindings(const Sketch &sketch, unsigned index) {
  const Hole &hole = sketch.holes[index];
  const Refusals none;
  const Cuts cuts(sketch, hole, none);
  std::vector<Fragment> bindings;
  const auto add = [&](const Type *type, int position, std::optional<unsigned> input) {
    const auto form = std::make_shared<Template>();
    form->kind = Template::Kind::Value;
    form->type = type;
    form->position = position;
    form->input = input;
    form->pieces = {form->name = "$" + std::to_string(position)};
    form->isPlace = true;
    if (type && cuts.canName(type))
      bindings.push_back(
          bindingOf(index, *form, Fragment::Kind::Binding, cuts.isPlace(*makeTree(*form))));
  };
  if (hole.rule) {
    for (const auto &symbol : llvm::enumerate(sketch.ruleTypes[*hole.rule].symbols))
      add(symbol.value(), int(symbol.index() + 1), std::nullopt);
    return bindings;
  }
  const HoleUse &use = sketch.grammar.holes[hole.uses[0]];
  for (unsigned i = 0; i < use.implicitArguments.size(); ++i)
    add(hole.parameters[i].type, 1, i);
  for (unsigned i = 0; i < use.arguments.size(); ++i)
    for (const Reference &reference : sketch.grammar.actions[use.action].references)
      if (reference.range == use.arguments[i] && reference.position)
        add(hole.parameters[i].type, *reference.position, i);
  return bindings;
}

uint64_t hashOfMeaning(const Tree &tree) {
  if (tree.origin || tree.children.empty())
    return tree.hash;
  uint64_t hash = tree.form->label;
  for (size_t i = 0; i < tree.children.size(); ++i) {
    const Template &form = *tree.children[i]->form;
    const bool isNumber =
        form.value && tree.kind() != Template::Kind::Block && Cuts::isDatumAt(tree, i);
    hash = mixHash(hash, isNumber ? mixHash(hashTypeOfConstant(form), *form.value)
                                  : hashOfMeaning(*tree.children[i]));
  }
  return hash;
}

} // namespace yf::run
