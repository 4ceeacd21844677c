#include "search/Equivalence.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::search {
namespace {

/// The type of an argument decides between "%d" and "%u", so no example need do so.
std::string withSignedConversions(std::string format) {
  for (const std::string_view conversion : {"%u", "%lu"})
    for (size_t at = 0; (at = format.find(conversion, at)) != std::string::npos;)
      format[at + conversion.size() - 1] = 'd';
  return format;
}

class Normalizer {
public:
  using Kind = Template::Kind;

  Normalizer(const Sketch &sketch, const components::Site &site)
      : length(sketch.grammar.rules[site.rule].rhs.size()) {
    // A union hands on a pointer whatever it points to, which is all that a cast does.
    const auto &types = sketch.ruleTypes[site.rule];
    const bool castsPointer = length > 0 && types.result && types.symbols[0] &&
                              types.result->isPointer() && types.symbols[0]->isPointer() &&
                              sketch.grammar.setting("api.value.type") != "variant";
    if (sketch.inheritsResult(site.rule) || castsPointer)
      result = hashOfValue(Kind::Value, 1);
  }

  uint64_t action(const Tree &tree) {
    if (tree.kind() != Kind::Block)
      return hash(tree);
    uint64_t sum = 0;
    for (const TreePtr &statement : tree.children)
      if (statement->form->name == "=" && statement->children[0]->kind() == Kind::Result)
        result = hash(*statement->children[1]);
      else
        sum += hash(*statement);
    return mixHash(sum, result);
  }

private:
  static uint64_t hashOfValue(Kind kind, int position) { return mixHash(uint64_t(kind), position); }
  static bool isZero(const Tree &tree) {
    return tree.kind() == Kind::Null || tree.form->value == Word(0);
  }

  uint64_t hash(const Tree &tree) const {
    const Template &form = *tree.form;
    if (form.frees)
      return 0;
    if (form.kind == Kind::Cast && tree.children.size() == 1 && !form.type->isNumber())
      return hash(*tree.children[0]);
    if (form.kind == Kind::Result)
      return result;
    if (form.kind == Kind::Location && !form.position && length == 1)
      return hashOfValue(form.kind, 1);
    if (form.position)
      return hashOfValue(form.kind, *form.position);
    if (form.value || form.kind == Kind::Null)
      return mixHash(uint64_t(Kind::Number), form.value.value_or(0));
    if (form.kind == Kind::Text)
      return hashText(withSignedConversions(form.bytes));
    std::vector<uint64_t> parts;
    for (const TreePtr &child : tree.children)
      parts.push_back(hash(*child));
    uint64_t label = form.name == "emplace_back" || form.name == "push_back" ? hashText("push_back")
                                                                             : form.label;
    if (llvm::StringRef name = form.standsFor.empty() ? form.name : form.standsFor;
        form.kind == Kind::Call) {
      name.consume_front("std::");
      label = hashText(name);
    }
    if (form.op && form.kind != Kind::Assignment)
      return operation(tree, std::move(parts));
    if (form.kind == Kind::Block) {
      llvm::erase_if(parts, [](uint64_t part) { return part == 0; });
      llvm::sort(parts);
    }
    for (const uint64_t part : parts)
      label = mixHash(label, part);
    return label;
  }

  static uint64_t operation(const Tree &tree, std::vector<uint64_t> parts) {
    Op op = *tree.form->op;
    if ((op == Op::Equal || op == Op::NotEqual) && isZero(*tree.children[1]))
      return op == Op::Equal ? mixHash(uint64_t(Op::Not), parts[0]) : parts[0];
    // The hash of an integer sum is the sum of the hashes, whatever their order.
    if ((op == Op::Add || op == Op::Subtract) && tree.form->type->isIntegral())
      return op == Op::Add ? parts[0] + parts[1] : parts[0] - parts[1];
    if (op == Op::Greater || op == Op::GreaterEqual) {
      op = op == Op::Greater ? Op::Less : Op::LessEqual;
      std::swap(parts[0], parts[1]);
    }
    if (isCommutative(op) && tree.form->type->isNumber())
      llvm::sort(parts);
    uint64_t hash = uint64_t(op);
    for (const uint64_t part : parts)
      hash = mixHash(hash, part);
    return hash;
  }

  size_t length;
  uint64_t result = 0; ///< What $$ holds.
};

} // namespace

uint64_t meaningOf(const Sketch &sketch, const components::Site &site, const Tree &tree) {
  return Normalizer(sketch, site).action(tree);
}

} // namespace yf::search
