// A grammar with holes, as the compiler understands it: the type of every hole, the syntax of
// every action, and the components from which a hole may be built.
#pragma once

#include "analysis/Declarations.h"
#include "analysis/Syntax.h"
#include "build/Builder.h"
#include "code/Space.h"

#include <llvm/ADT/STLExtras.h>

#include <deque>

namespace yf::analysis {

/// Something that a hole is handed: a listed argument, or a variable that it may use unlisted.
struct Parameter {
  enum class Role {
    Argument,
    Result,    ///< $$, for a statement hole.
    Requested, ///< A --use variable.
    Ambient    ///< A %parse-param, or a variable that other actions pass to functions.
  };
  Role role = Role::Argument;
  const Type *type = nullptr;
  std::string name;          ///< How to write it, unless it is an Argument.
  bool isAssignable = false; ///< At every use. Set for statement holes only.
  bool isOpaque = false;     ///< A global that is only passed on, and whose fields are no inputs.
};

/// A value that a hole's term can read: a parameter, or a field reached from one.
struct HoleInput {
  unsigned parameter = 0;
  std::string path; ///< Empty for the parameter itself, else ".pos.x" or "->val".
  const Type *type = nullptr;
  bool isIndirect = false; ///< The parameter is a pointer, and the field lies in its pointee.
  Field field;             ///< With its offset from the start of the parameter or the pointee.
  bool isAssignable = false;
};

struct Hole {
  std::string name;
  const Type *result = nullptr;      ///< Void for a statement hole.
  std::vector<Parameter> parameters; ///< The arguments come first.
  std::vector<HoleInput> inputs;     ///< Input i of a term. Starts with one for each parameter.
  std::vector<unsigned> uses;        ///< Into Grammar::holes.
  std::optional<Space> dsl;          ///< Replaces the default search space.
  /// For a repair, the hole is this rule's whole action. It then has no use, and a null term
  /// leaves the present code.
  std::optional<int> rule;
  TreePtr present;
  /// It stands for the action that an alternative lacks. A null term leaves that without one, and
  /// so does code for which rewrite::isBisonsDefault holds.
  bool isOptional = false;
  /// It is optional, and Bison's default is well typed or the symbol has no value.
  bool mayStayUnreached = false;

  bool isStatement() const { return result == voidType(); }
  /// Whether an argument is a pointer or a string, with which arithmetic can do nothing.
  bool takesObject() const {
    return llvm::any_of(parameters, [](const Parameter &parameter) {
      return parameter.role == Parameter::Role::Argument && !parameter.type->isNumber() &&
             parameter.type->kind != Type::Kind::Struct;
    });
  }
  /// Any other hole may well call a function that does more than to give a value.
  bool mapsNumbers() const { return result->isNumber() && !takesObject(); }
};

struct NamedConstant {
  enum class Origin { Token, Enumerator, Action, Requested };
  TermPtr term; ///< A Constant, with its spelling.
  Origin origin = Origin::Action;
  std::optional<int> symbol; ///< For a token.
};

/// The types of the values that a rule's action can name. Null where Bison would refuse the name.
struct RuleTypes {
  const Type *result = nullptr;
  std::vector<const Type *> symbols; ///< Of $1, $2, ...; for a mid-rule action, those to its left.
};

/// Not to be copied: terms point to its types and functions.
struct Sketch {
  Grammar grammar;
  bool isCxx = false;
  bool bracesEveryBody = false; ///< The actions put braces even around one statement.
  std::vector<Hole> holes;
  std::vector<unsigned> holeOfUse; ///< For each of Grammar::holes.
  /// For each of Grammar::holes, the types of its arguments before they become the parameters'.
  std::vector<std::vector<const Type *>> argumentTypes;
  std::vector<Syntax> actions; ///< For each of Grammar::actions, a Block.

  /// Named by --use or the DSL, or called in an action; never libm.
  std::deque<Function> functions;
  /// Tokens; literals and constants of the actions; enumerators of the types in play and of each
  /// enum that an action draws on; and --use constants.
  std::vector<NamedConstant> constants;
  std::vector<const MathFunction *> math; ///< Those that are declared and linked.
  std::string nullSpelling;               ///< For any pointer: "NULL", "nullptr" or "0".
  /// The project's own null pointers that suit one type only, such as NIL.
  std::vector<TermPtr> typedNulls;
  const Type *literalType = nullptr; ///< const char *.
  std::deque<Type> types;
  std::vector<RuleTypes> ruleTypes;   ///< For each of Grammar::rules.
  const Type *locationType = nullptr; ///< Null if the grammar has no locations.
  Declarations declarations;
  std::vector<std::string> sources;   ///< Files that the build is known to compile.
  std::vector<std::string> requested; ///< The names given with --use.
  std::vector<std::string> avoided;   ///< And those given with --avoid.

  /// How the project writes a null pointer of this type.
  const std::string &nullFor(const Type *pointer) const {
    for (const TermPtr &null : typedNulls)
      if (null->type == pointer)
        return null->name;
    return nullSpelling;
  }
  /// The type's name in this grammar's language; empty if it has none.
  std::string spell(const Type *type) const {
    return type == boolType() && isCxx ? "bool" : type->spelling;
  }
  /// Whether Bison wraps each $n in std::move.
  bool movesItself() const {
    return grammar.setting("api.value.automove").value_or("false") != "false";
  }
  /// Whether the parser starts the rule's $$ as a copy of a $1 of the same type.
  bool inheritsResult(int rule) const {
    const RuleTypes &own = ruleTypes[rule];
    return !grammar.rules[rule].rhs.empty() && own.result && own.result == own.symbols[0] &&
           grammar.setting("api.value.type") != "variant";
  }
  int ruleOfUse(unsigned use) const { return grammar.actions[grammar.holes[use].action].rule; }
  Location locate(const Hole &hole) const {
    if (hole.isOptional)
      return grammar.at(grammar.rules[ruleOfUse(hole.uses[0])].range);
    if (!hole.rule)
      return grammar.at(grammar.holes[hole.uses[0]].range);
    const Rule &rule = grammar.rules[*hole.rule];
    return grammar.at(rule.action ? grammar.actions[*rule.action].range : rule.range);
  }
};

class SpaceSource;

struct AnalysisOptions {
  std::vector<std::string> use;
  std::vector<std::string> avoid;
  std::function<std::unique_ptr<SpaceSource>(const Grammar &)> readSpaces; ///< If there is a DSL.
};

/// Throws a Failure for code that does not compile, and for a hole whose type cannot be found.
std::unique_ptr<Sketch> analyze(Job &job, Grammar grammar, build::Builder &builder,
                                const AnalysisOptions &options);

} // namespace yf::analysis

namespace yf {

// Every later stage speaks of these.
using analysis::Hole;
using analysis::Sketch;

} // namespace yf
