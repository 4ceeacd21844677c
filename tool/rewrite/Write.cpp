#include "rewrite/Write.h"

#include "analysis/Expression.h"
#include "analysis/References.h"
#include "rewrite/Arguments.h"
#include "rewrite/Patch.h"
#include "rewrite/Placement.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::rewrite {
namespace {

using Kind = analysis::Syntax::Kind;

bool hasWord(std::string_view text, std::string_view word) {
  return findWord(text, word) != std::string_view::npos;
}

bool isStatement(const analysis::Syntax &node) {
  return node.kind == Kind::Statement || node.kind == Kind::Declaration || node.kind == Kind::If ||
         node.kind == Kind::Switch;
}

Terms statementsOf(const TermPtr &term) {
  if (!term->tree || term->tree->kind() != Template::Kind::Block)
    return term->kind == Term::Kind::Sequence ? term->operands : Terms{term};
  Terms statements;
  auto number = term->operands.begin();
  for (const TreePtr &statement : term->tree->children) {
    const auto first =
        std::exchange(number, number + ptrdiff_t(countParts(*statement, Template::Kind::Computed)));
    statements.push_back(makeCompiled(voidType(), statement, {first, number}));
  }
  return statements;
}

/// The text that was added for the action of an optional hole.
Range additionOf(const Grammar &grammar, const Action &action) {
  return *llvm::partition_point(grammar.file->additions,
                                [&](Range addition) { return addition.end < action.range.end; });
}

/// Something evaluated before a term: stored in a temporary, or thrown away.
struct Step {
  Code value;
  std::string name;
  std::string declaration;
  bool isCall = false;
};

struct Filling {
  std::vector<Step> steps;
  std::vector<Code> arguments;

  bool declares() const {
    return llvm::any_of(steps, [](const Step &step) { return !step.name.empty(); });
  }
  Statements stepsAs(bool withTypes) const {
    Statements texts;
    for (const Step &step : steps)
      if (step.name.empty())
        texts.push_back(step.isCall ? step.value.text
                                    : "(void)" + atLeast(step.value, Precedence::Unary));
      else
        texts.push_back((withTypes ? step.declaration : step.name) + " = " +
                        atLeast(step.value, Precedence::Assignment));
    return texts;
  }
};

class ActionWriter {
public:
  ActionWriter(const Sketch &sketch, const Completion &completion, const Placement &placement,
               const Layout &layout, int action)
      : sketch(sketch), completion(completion), placement(placement),
        layout(layout), path{&sketch.actions[action]} {}

  std::vector<Edit> write() {
    noteReadLocals(*path[0]);
    std::vector<Edit> fills;
    collect(fills);
    llvm::append_range(declarationEdits, fills);
    return std::move(declarationEdits);
  }

private:
  const Hole &holeOf(const analysis::Syntax &node) const {
    return sketch.holes[sketch.holeOfUse[node.index]];
  }
  TermPtr termOf(const analysis::Syntax &node) const {
    return node.kind == Kind::Hole ? completion[sketch.holeOfUse[node.index]] : nullptr;
  }

  /// As it will be once its holes are filled.
  ArgumentFacts factsOf(const analysis::Syntax &argument) const {
    ArgumentFacts facts;
    facts.isConstant = true;
    analysis::forEachNode(argument, [&](const analysis::Syntax &node) {
      const TermPtr term = termOf(node);
      const bool changes = term ? hasEffects(*term) : analysis::isEffect(node);
      facts.hasEffects |= changes;
      facts.assigns |= changes && node.kind != Kind::Call && node.kind != Kind::Hole;
      facts.readsMemory |= (node.kind == Kind::Variable && !node.isLocal) ||
                           node.kind == Kind::Index || node.kind == Kind::Hole ||
                           (node.kind == Kind::Call && !analysis::calledMath(node)) ||
                           (node.kind == Kind::Unary && node.text == "*") ||
                           (node.kind == Kind::Member && startsWith(node.text, "->"));
      facts.isConstant &= node.kind == Kind::Constant || analysis::operatorOf(node).has_value();
      facts.isConstant |= &node == &argument && node.kind == Kind::Reference;
      facts.isMoved |= node.kind == Kind::Reference && !node.isAssignable && sketch.movesItself();
    });
    return facts;
  }

  std::vector<Handling> planOf(const analysis::Syntax &node) const {
    std::vector<ArgumentFacts> facts(sketch.grammar.holes[node.index].implicitArguments.size());
    for (ArgumentFacts &implicit : facts)
      implicit.isMoved = sketch.movesItself();
    for (const analysis::Syntax &argument : node.children)
      facts.push_back(factsOf(argument));
    return planArguments(holeOf(node), *termOf(node), facts);
  }

  void noteReadLocals(const analysis::Syntax &node) {
    if (node.isLocal)
      readLocals.insert(node.text);
    const std::vector<Handling> plan = termOf(node) ? planOf(node) : std::vector<Handling>();
    for (size_t i = 0; i < node.children.size(); ++i) {
      const bool isOnlySet = node.kind == Kind::Assignment && i == 0 && node.children[0].isLocal;
      if (!isOnlySet && (plan.empty() || plan[i] != Handling::Drop))
        noteReadLocals(node.children[i]);
    }
  }

  /// Appends the edits for the holes at or below the end of the path.
  void collect(std::vector<Edit> &edits) {
    const analysis::Syntax &node = *path.back();
    if (termOf(node)) {
      holeOf(node).isStatement() ? writeStatement(edits) : writeExpression(edits);
      return;
    }
    for (const analysis::Syntax &child : node.children) {
      path.push_back(&child);
      collect(edits);
      path.pop_back();
    }
  }

  Code codeOfArgument(const analysis::Syntax &argument) {
    path.push_back(&argument);
    Code code;
    if (termOf(argument)) {
      const Filling filling = evaluateArguments();
      code = withCommas(filling, printValue(filling));
    } else {
      std::vector<Edit> edits;
      collect(edits);
      for (Edit &edit : edits)
        edit.range = {edit.range.begin - argument.range.begin,
                      edit.range.end - argument.range.begin};
      code = {applyEdits(sketch.grammar.file->slice(argument.range), edits),
              precedenceOf(argument)};
    }
    path.pop_back();
    return code;
  }

  std::string freshName(size_t position, bool isAlone) {
    static constexpr const char *ordinals[] = {"first", "second", "third", "fourth", "fifth"};
    const std::string stem =
        isAlone || position >= std::size(ordinals) ? "value" : ordinals[position];
    const std::string_view text = sketch.grammar.file->text;
    const auto isTaken = [&](const std::string &name) {
      const auto isNamed = [&](const auto &thing) { return thing.name == name; };
      return temporaries.count(name) || hasWord(sketch.grammar.file->slice(path[0]->range), name) ||
             hasWord(text.substr(0, sketch.grammar.rulesSection.begin), "define " + name) ||
             llvm::any_of(sketch.functions, isNamed) ||
             llvm::any_of(holeOf(*path.back()).parameters, isNamed) ||
             llvm::any_of(sketch.constants,
                          [&](auto &constant) { return isNamed(*constant.term); });
    };
    std::string name = stem;
    for (int suffix = 2; isTaken(name); ++suffix)
      name = stem + std::to_string(suffix);
    temporaries.insert(name);
    return name;
  }

  std::string declaration(const Type *type, const std::string &name) const {
    std::string spelling = sketch.spell(type);
    if (spelling.empty() && type->isNumber())
      spelling = promote(type)->spelling;
    if (spelling.empty() && !sketch.isCxx)
      throw Failure::badInput(sketch.grammar.at(path.back()->range),
                              "an argument needs a temporary here, but its type has no name",
                              "Give the type a tag or a typedef.");
    return (spelling.empty() ? "auto" : spelling) + (endsWith(spelling, "*") ? "" : " ") + name;
  }

  /// For the hole at the end of the path.
  Filling evaluateArguments() {
    const analysis::Syntax &node = *path.back();
    const std::vector<Handling> plan = planOf(node);
    const bool hasOneTemporary = llvm::count(plan, Handling::Temporary) == 1;
    Filling filling;
    for (size_t i = 0; i < plan.size(); ++i) {
      Code &code = filling.arguments.emplace_back();
      if (node.children.empty())
        code = {analysis::spellImplicitArgument(sketch.grammar, node.index, i)};
      else if (plan[i] == Handling::Drop)
        keepLocalsUsed(node.children[i], filling);
      else
        code = codeOfArgument(node.children[i]);
      if (plan[i] == Handling::Discard)
        filling.steps.push_back({code, "", "", node.children[i].function != nullptr});
      if (plan[i] != Handling::Temporary)
        continue;
      const Type *type = sketch.argumentTypes[node.index][i];
      const std::string name = freshName(i, hasOneTemporary);
      if (type->isMoveOnly && !node.children.empty() && node.children[i].isAssignable)
        code = {"std::move(" + code.text + ")"};
      filling.steps.push_back({code, name, declaration(type, name)});
      code = {name};
    }
    return filling;
  }

  void keepLocalsUsed(const analysis::Syntax &dropped, Filling &filling) {
    analysis::forEachNode(dropped, [&](const analysis::Syntax &node) {
      if (node.isLocal && readLocals.insert(node.text).second)
        filling.steps.push_back({{node.text}});
    });
  }

  Code printValue(const Filling &filling) const {
    const analysis::Syntax &node = *path.back();
    const analysis::Syntax &parent = *path[path.size() - 2];
    return printAtUse(
        sketch, node.index, convertForContext(sketch, path, termOf(node)), filling.arguments,
        parent.kind == Kind::Assignment ? sketch.grammar.file->slice(parent.children[0].range)
                                        : "");
  }

  Code withCommas(const Filling &filling, const Code &value) {
    if (filling.steps.empty())
      return value;
    Statements declarations;
    for (const Step &step : filling.steps)
      if (!step.name.empty())
        declarations.push_back(step.declaration);
    if (!declarations.empty())
      declarationEdits.push_back(placement.declareFor(path, declarations));
    std::string text;
    for (const std::string &step : filling.stepsAs(false))
      text += step + ", ";
    return {text + value.text, Precedence::Comma};
  }

  /// The depth of the statement before which the hole's arguments may be evaluated, if any.
  std::optional<size_t> hoistingDepth() const {
    for (size_t depth = path.size() - 1; depth > 1; --depth) {
      const analysis::Syntax &parent = *path[depth - 1];
      const size_t position = positionAt(path, depth);
      if (isStatement(parent))
        return position == 0 ? std::optional(depth - 1) : std::nullopt;
      const bool isOrdered = parent.kind == Kind::Conditional || parent.text == "&&" ||
                             parent.text == "||" || parent.text == ",";
      if (parent.isMacro || parent.kind == Kind::Hole || parent.kind == Kind::Other ||
          parent.kind == Kind::Loop || (isOrdered && position > 0))
        break;
      if (!isOrdered && llvm::any_of(parent.children, [&](const analysis::Syntax &sibling) {
            return &sibling != path[depth] && analysis::hasSideEffects(sibling);
          }))
        break;
    }
    return std::nullopt;
  }

  void writeExpression(std::vector<Edit> &edits) {
    const Filling filling = evaluateArguments();
    Code value = printValue(filling);
    const std::optional<size_t> depth = filling.steps.empty() ? std::nullopt : hoistingDepth();
    const auto hoisted =
        depth ? placement.runBefore(path, *depth, filling.stepsAs(true), filling.declares())
              : std::nullopt;
    if (hoisted)
      llvm::append_range(edits, *hoisted);
    else
      value = withCommas(filling, value);
    edits.push_back({path.back()->range, fitToContext(sketch, path, value)});
  }

  void writeStatement(std::vector<Edit> &edits) {
    const analysis::Syntax &node = *path.back();
    const Filling filling = evaluateArguments();
    Statements statements = filling.stepsAs(true);
    bool declares = filling.declares();
    for (const TermPtr &statement : statementsOf(termOf(node))) {
      if (std::string text = printAtUse(sketch, node.index, statement, filling.arguments).text;
          !text.empty())
        statements.push_back(std::move(text));
      declares |= statement->tree && statement->tree->kind() == Template::Kind::Declaration;
    }
    const Action &action = sketch.grammar.actions[sketch.grammar.holes[node.index].action];
    if (holeOf(node).isOptional) {
      const Range addition = additionOf(sketch.grammar, action);
      edits.push_back(layout.addAction(action.rule, addition.begin, addition.end, statements));
      return;
    }
    const std::optional<Edit> spread =
        isAllOf(action) ? layout.spreadAction(action, statements) : std::nullopt;
    edits.push_back(spread ? *spread : placement.replaceStatement(path, statements, declares));
  }

  /// Whether the action is one line that holds nothing but the statement hole at the path's end.
  bool isAllOf(const Action &action) const {
    const SourceFile &file = *sketch.grammar.file;
    const std::string code = file.slice({action.range.begin + 1, action.range.end - 1});
    return path.size() == 3 && declarationEdits.empty() && !llvm::is_contained(code, '\n') &&
           trim(code) == file.slice(path.back()->range) + ";";
  }

  const Sketch &sketch;
  const Completion &completion;
  const Placement &placement;
  const Layout &layout;
  Path path;
  std::set<std::string> readLocals, temporaries;
  std::vector<Edit> declarationEdits;
};

} // namespace

std::vector<Edit> fillEdits(const Sketch &sketch, const Completion &completion) {
  const Placement placement(sketch.grammar);
  const Layout layout(sketch);
  std::set<int> actions;
  for (size_t use = 0; use < sketch.grammar.holes.size(); ++use)
    if (const unsigned hole = sketch.holeOfUse[use];
        completion[hole] && !isBisonsDefault(sketch, sketch.holes[hole], *completion[hole]))
      actions.insert(sketch.grammar.holes[use].action);
  std::vector<Edit> edits;
  for (const Range addition : sketch.grammar.file->additions)
    edits.push_back({addition, ""});
  for (size_t hole = 0; hole < sketch.holes.size(); ++hole)
    if (sketch.holes[hole].rule && completion[hole])
      llvm::append_range(edits, patchAction(sketch, sketch.holes[hole], *completion[hole]));
  for (const int action : actions)
    llvm::append_range(edits, ActionWriter(sketch, completion, placement, layout, action).write());
  return edits;
}

} // namespace yf::rewrite
