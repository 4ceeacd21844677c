#include "run/Leaves.h"

#include "code/Literal.h"
#include "run/Channel.h"

#include <llvm/ADT/ArrayRef.h>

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

class LeafFinder {
public:
  using Kind = Template::Kind;

  LeafFinder(const Sketch &sketch, unsigned index) : sketch(sketch), index(index) {
    const Grammar &grammar = sketch.grammar;
    const Hole &hole = sketch.holes[index];
    // Another use has other values, and a value that Bison moves has no address.
    if (hole.uses.size() > 1 || sketch.movesItself())
      return;
    const int rule =
        hole.rule ? *hole.rule : grammar.actions[grammar.holes[hole.uses[0]].action].rule;
    const std::optional<int> action = grammar.rules[rule].action;
    types = sketch.ruleTypes[rule].symbols;
    symbols = grammar.rules[action ? grammar.actions[*action].hostRule : rule].rhs;
  }

  uint64_t collect(const Tree &tree, std::string &data) const {
    if (tree.origin)
      return tree.hash;
    uint64_t shape = tree.form->label;
    for (size_t i = 0; i < tree.children.size(); ++i) {
      const std::optional<Leaf> leaf = leafAt(tree, i);
      if (leaf)
        data += leaf->datum + '\0';
      shape = mixHash(shape, leaf ? leaf->sort : collect(*tree.children[i], data));
    }
    return shape;
  }

  TreePtr fetching(const TreePtr &tree, unsigned &count) const {
    if (tree->origin)
      return tree;
    Trees children;
    for (const TreePtr &child : tree->children) {
      const std::optional<Leaf> leaf = leafAt(*tree, children.size());
      children.push_back(leaf ? fetch(*child->form, leaf->position, count++)
                              : fetching(child, count));
    }
    return children == tree->children ? tree : makeTree(*tree->form, std::move(children));
  }

  /// A typedef for each $n spares m4 an expansion for each read.
  std::string readingCode(size_t count) const {
    std::string code, addresses;
    for (size_t i = 0; i < types.size(); ++i) {
      const std::string position = std::to_string(i + 1);
      addresses += types[i] ? ", YF_ADDRESS($" + position + ")" : ", 0";
      if (types[i])
        code.append("typedef __typeof__($")
            .append(position)
            .append(") yf_type")
            .append(position)
            .append(" __attribute__((unused)); ");
    }
    const std::string size = std::to_string(count);
    return code + "const void *yf_values[] = {0" + addresses + "}; union yf_leaf yf_leaves[" +
           size + "] = {{0}}; if (yf_pick) yf_read_leaves(" + std::to_string(index) +
           ", yf_leaves, " + size + ", yf_values); ";
  }

private:
  struct Leaf {
    uint64_t sort = 0; ///< The same for leaves that one piece of code can fetch.
    std::string datum;
    size_t position = 0; ///< Of a $n that has its type, if it is fetched as a value.
  };

  std::optional<Leaf> leafAt(const Tree &parent, size_t at) const {
    const Template &above = *parent.form, &form = *parent.children[at]->form;
    // A macro may paste its argument, and braces, arrays and labels may need a real constant.
    if (parent.children[at]->origin || above.isMacro || above.kind == Kind::Declaration ||
        above.kind == Kind::Other || above.kind == Kind::Block || above.pieces.back() == "}")
      return std::nullopt;
    const Type *wanted =
        above.blanks[at].isLikeFirst ? parent.children[0]->form->type : above.blanks[at].type;
    if (form.kind == Kind::Text && form.bytes.find('\0') == std::string::npos &&
        (!wanted || wanted->kind == Type::Kind::CString || wanted->kind == Type::Kind::String))
      return Leaf{mixHash(YF_TEXT_LEAF, hashConversions(form.bytes)),
                  char(YF_TEXT_LEAF) + form.bytes};
    // C++ has types of their own for characters and tokens, which we take for ints.
    const unsigned family = !sketch.isCxx ? 0 : form.name[0] == '\'' ? 1 : form.symbol ? 2 : 0;
    if (form.value && (!wanted || wanted->isNumber()))
      return Leaf{uintptr_t(form.type) + family,
                  char(YF_NUMBER_LEAF) + std::to_string(*form.value)};
    if (isPlainValue(form))
      return valueLeaf(*form.position, *form.position);
    // In C++, a null pointer may choose another overload than a value does.
    if (form.kind == Kind::Null && !sketch.isCxx && wanted && wanted->isPointer())
      if (const auto *alike = llvm::find(types, wanted); alike != types.end())
        return valueLeaf(alike - types.begin() + 1, 0);
    return std::nullopt;
  }

  /// With the type of one $n, and the value of another. The value of $0 is a null pointer.
  Leaf valueLeaf(size_t typed, size_t read) const {
    return {mixHash(YF_VALUE_LEAF, hashText(sketch.grammar.symbols[symbols[typed - 1]].typeTag)),
            char(YF_VALUE_LEAF) + std::to_string(read), typed};
  }

  /// Whether it is a $n with the type that its symbol is declared with.
  bool isPlainValue(const Template &form) const {
    return form.kind == Kind::Value && form.position > 0 &&
           size_t(*form.position) <= types.size() && types[*form.position - 1] == form.type &&
           form.name.find('<') == std::string::npos;
  }

  static TreePtr fetch(const Template &form, size_t position, unsigned count) {
    const std::string call = position > 0 ? "YF_VALUE(yf_type" + std::to_string(position) + ", "
                             : form.kind != Kind::Text ? "YF_NUMBER((" + form.name + "), "
                             : hashConversions(form.bytes) != 0
                                 ? "YF_FORMAT(" + stringLiteral(form.bytes) + ", "
                                 : "YF_TEXT(";
    const auto code = std::make_shared<Template>();
    code->type = form.type;
    code->isPlace = form.isPlace;
    code->pieces = {call + std::to_string(count) + ")"};
    code->label = hashText(code->pieces[0]);
    return makeTree(*code);
  }

  const Sketch &sketch;
  const unsigned index;
  llvm::ArrayRef<const Type *> types; ///< Of $1, $2, ..., if they can be fetched.
  llvm::ArrayRef<int> symbols;
};

} // namespace

Leaves leavesOf(const Sketch &sketch, unsigned hole, const Tree &tree) {
  Leaves leaves;
  leaves.shape = LeafFinder(sketch, hole).collect(tree, leaves.data);
  return leaves;
}

TreePtr fetchingLeaves(const Sketch &sketch, unsigned hole, const TreePtr &tree) {
  unsigned count = 0;
  return LeafFinder(sketch, hole).fetching(tree, count);
}

std::string codeToReadLeaves(const Sketch &sketch, unsigned hole, size_t count) {
  return count > 0 ? LeafFinder(sketch, hole).readingCode(count) : "";
}

} // namespace yf::run
