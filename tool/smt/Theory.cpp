#include "smt/Theory.h"

#include <llvm/ADT/StringExtras.h>

namespace yf::smt {

std::string form(std::string_view head, const std::vector<std::string> &arguments) {
  const std::string name(head);
  return arguments.empty() ? name : "(" + name + " " + llvm::join(arguments, " ") + ")";
}

std::string conjunction(const std::vector<std::string> &conditions) {
  std::vector<std::string> open;
  for (const std::string &condition : conditions)
    if (condition != "true")
      open.push_back(condition);
  if (open.size() > 1)
    return form("and", open);
  return open.empty() ? "true" : open[0];
}

std::string extract(const std::string &value, unsigned high, unsigned low) {
  return form(form("_ extract", {std::to_string(high), std::to_string(low)}), {value});
}

std::string option(const std::string &name, const std::string &value) {
  return form("set-option", {":" + name, value}) + "\n";
}

unsigned Theory::widthOf(const Type *type) const {
  return type == boolType() ? 1 : unsigned(type->size) * 8;
}

std::string Theory::divisible(const std::string &left, const std::string &right,
                              const Type *type) const {
  std::string nonzero = form("distinct", {right, literal(0, type)});
  if (!type->isSigned || type->isReal())
    return nonzero;
  return conjunction({nonzero, form("or", {form("distinct", {left, literal(lowestOf(type), type)}),
                                           form("distinct", {right, literal(~Word(0), type)})})});
}

} // namespace yf::smt
