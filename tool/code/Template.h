// Code that the tool arranges but does not interpret.
//
// A template is a piece of C or C++ with typed blanks, such as "□->push_back(□)" or "if (□) □". A
// tree is a template with a tree in each blank. The user's actions and the search's candidates are
// both trees, so one can serve as the model of the other. Only the compiler knows what a tree
// means: a Term of the kind Compiled runs it in the user's program.
#pragma once

#include "code/Term.h"
#include "support/Source.h"

#include <llvm/ADT/SmallVector.h>

namespace yf {

struct Blank {
  enum class Role : uint8_t {
    Argument,  ///< Converted to the type.
    Source,    ///< The same, on the right of an assignment or in an initialiser.
    Variadic,  ///< Not converted, as after a format or in a macro.
    Operand,   ///< Of an operator.
    Target,    ///< Is changed, or has its address taken.
    Condition, ///< Any number or pointer.
    Receiver,  ///< An object of the type or a pointer to one, before "." or "->".
    Format,    ///< A string literal whose conversions suit the blanks that follow.
    NewText,   ///< A string literal that is yet to be read off the expected output.
    Body,      ///< A Block.
    Statement
  };
  const Type *type = nullptr; ///< Null for any.
  Role role = Role::Argument;
  Precedence least = Precedence::Assignment; ///< What binds looser gets parentheses.
  bool isLikeFirst = false;                  ///< Takes the type of what stands in the first blank.
  std::string name; ///< Of the parameter. For a Format, one letter for each conversion.
  std::optional<unsigned> nonterminal; ///< Of a DSL, whose productions alone may stand here.

  bool readsValue() const {
    return role == Role::Argument || role == Role::Source || role == Role::Variadic ||
           role == Role::Operand;
  }
};

struct Template : std::enable_shared_from_this<Template> {
  enum class Kind : uint8_t {
    Value,    ///< $n, or an argument of the hole.
    Result,   ///< $$.
    Location, ///< @n or @$.
    Local,
    Variable,
    Constant, ///< A token, an enumerator, a macro, a character or a function's name.
    Number,
    Null,
    Text,
    OpenText, ///< A string literal with gaps, which are yet to be read off the expected output.
    Computed, ///< A number that a Term gives.
    Call,
    Method,
    Field,
    Index,
    Operator,
    Comparison,
    Logical,
    Dereference,
    Address,
    Cast,
    Assignment,
    Declaration,
    If,
    Jump,
    Other,
    Join, ///< Strings and numbers made into one string. Literals and values take turns.
    Block
  };
  /// How a Join is written.
  enum class Joiner : uint8_t { Plus, Function, Sprintf };

  Kind kind = Kind::Other;
  const Type *type = nullptr;
  std::string name;                ///< The callee, field, operator, or the text of a leaf.
  std::vector<std::string> pieces; ///< The code around the blanks.
  std::vector<Blank> blanks;
  Precedence precedence = Precedence::Postfix;
  /// The same for templates that are written alike, whatever their types.
  uint64_t label = 0;

  std::optional<Op> op;
  std::string bytes;             ///< What a Text or OpenText holds.
  std::string standsFor;         ///< The function to which a macro only hands its arguments.
  std::optional<Word> value;     ///< Of an integer constant, where that is known.
  std::optional<int> position;   ///< The n of $n or @n.
  std::optional<int> symbol;     ///< The grammar's symbol for $n, or the token that it names.
  std::optional<unsigned> input; ///< The hole's input that it reads.
  std::vector<const Template *> declared; ///< The Locals of a Declaration.
  Joiner joiner = Joiner::Plus;
  /// Constants of one enum or one header share a family, and so do the functions of one header.
  uint64_t family = 0;

  bool isPlace = false;
  bool isMacro = false;
  bool isCase = false;     ///< A statement after a label of a switch.
  bool frees = false;      ///< It releases what stands in its last blank.
  bool hasEffects = false; ///< It makes sense as a statement.
  /// It can be used although no action uses it.
  bool isOffered = false;
  bool isVariant = false;     ///< It can be used if an action uses its label with other types.
  bool isRequested = false;   ///< By --use.
  bool isGrammarsOwn = false; ///< A variable that the grammar's own code defines.
  bool isSystem = false;      ///< From the C or C++ library.
  /// It means the same in another action. Not so if it holds a $n, a local, a loop or a label.
  bool isPortable = true;

  ptrdiff_t variadicCount() const {
    return llvm::count_if(blanks,
                          [](const Blank &blank) { return blank.role == Blank::Role::Variadic; });
  }
  bool isValue() const {
    return kind == Kind::Value || kind == Kind::Result || kind == Kind::Location;
  }
  bool isLiteral() const {
    return kind == Kind::Constant || kind == Kind::Number || kind == Kind::Null ||
           kind == Kind::Text || kind == Kind::OpenText;
  }
};

/// Stands for a gap in the bytes of an OpenText.
constexpr char textGap = '\1';

/// Where a tree stands in the grammar.
struct Origin {
  Range range;            ///< Without the parentheses around it, or its semicolon.
  Range whole;            ///< With them.
  Range name;             ///< Of the callee, field or operator; empty if that is unknown.
  bool hasBraces = false; ///< For a Block, which may also be a lone statement.
};

using Trees = llvm::SmallVector<TreePtr, 3>;

struct Tree {
  std::shared_ptr<const Template> form;
  Trees children;    ///< One for each blank, or the statements of a Block.
  uint64_t hash = 0; ///< The same for trees that are written alike.
  std::optional<Origin> origin;

  Template::Kind kind() const { return form->kind; }
};

TreePtr makeTree(const Template &form, Trees children = {},
                 std::optional<Origin> origin = std::nullopt);

/// The positions of children that lead from a tree to one of its parts.
using TreePath = llvm::SmallVector<unsigned, 8>;

const TreePtr &partAt(const TreePtr &tree, const TreePath &path);
/// The trees along the path lose their origins; all others are shared.
TreePtr withPartAt(const TreePtr &tree, const TreePath &path, TreePtr part);
/// The same, but it goes before the statement at that path, or at the end of its block.
TreePtr withStatementAt(const TreePtr &tree, const TreePath &path, TreePtr statement);

/// To the smallest parts that hold every difference between two trees.
TreePath pathToDifference(const Tree &before, const Tree &after);
/// To the smallest statement that does. Empty if there is none.
TreePath pathToChangedStatement(const TreePtr &before, const Tree &after);

/// Calls the visitor on the tree and on each of its parts, in the order of the text.
template <class Visitor> void forEachPart(const Tree &tree, const Visitor &visitor) {
  visitor(tree);
  for (const TreePtr &child : tree.children)
    forEachPart(*child, visitor);
}

/// The path to each of them, in the same order.
std::vector<TreePath> pathsOfParts(const Tree &tree);

template <class Test> bool anyPart(const Tree &tree, const Test &test) {
  return test(tree) ||
         llvm::any_of(tree.children, [&](const TreePtr &child) { return anyPart(*child, test); });
}

size_t countParts(const Tree &tree);
size_t countParts(const Tree &tree, Template::Kind kind);
size_t countLabel(const Tree &tree, uint64_t label);
/// Whether some part of it has that hash.
bool mentions(const Tree &tree, uint64_t hash);
/// Whether it has no number or text that is yet to be found.
bool isComplete(const Tree &tree);
/// Those that do not stand in the grammar.
size_t countNewParts(const Tree &tree);
/// In all of its blocks.
size_t countStatements(const Tree &tree);

/// Stable from run to run, unlike LLVM's own.
inline uint64_t mixHash(uint64_t seed, uint64_t value) {
  const uint64_t mixed = (seed ^ (value + 0x9e37'79b9'7f4a'7c15)) * 0xbf58'476d'1ce4'e5b9;
  return mixed ^ (mixed >> 29) ^ (seed << 7);
}
uint64_t hashText(std::string_view text);

/// The term that runs the tree, with one operand for each Computed part.
TermPtr makeCompiled(const Type *type, TreePtr tree, Terms operands = {});

} // namespace yf
