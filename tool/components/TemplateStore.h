// Keeps one object for each template, and makes those that the language itself provides.
#pragma once

#include "analysis/Sketch.h"
#include "code/Template.h"

#include <unordered_map>

namespace yf::components {

class TemplateStore {
public:
  explicit TemplateStore(const Sketch &sketch) : sketch(sketch) {}

  /// Gives it a label if it has none. An equal template that is there already takes its flags.
  const Template &add(Template form);
  /// In the order in which they were added.
  const std::vector<const Template *> &all() const { return ordered; }
  const std::vector<const Template *> &labelled(uint64_t label) { return byLabel[label]; }
  /// That of a name in code, which may lack the namespaces that are open.
  uint64_t labelFor(Template::Kind kind, const std::string &name) const;

  static Template leaf(Template::Kind kind, const Type *type, std::string text);
  static Template character(char c);
  /// "name(□, □)". A Method's first blank is its receiver.
  static Template call(Template::Kind kind, const Type *type, const std::string &name,
                       std::vector<Blank> blanks, bool hasBraces = false);
  static Template field(const Type *owner, const std::string &name, const Type *type);
  static Template index(const Type *container, const Type *key, const Type *element);
  static Template prefix(Template::Kind kind, const Type *type, const std::string &sign,
                         Blank operand);
  /// Any of C's operators, on operands of this type.
  static Template operation(Op op, const Type *type);
  /// "=", "+=" or "++". With the type void it is a statement, and takes any target.
  static Template assignment(const std::string &sign, const Type *type);
  static Template conditional(bool hasElse);
  static Template text(const Sketch &sketch, const std::string &bytes);

  const Template &block();
  const Template &text(const std::string &bytes) { return add(text(sketch, bytes)); }
  /// `bytes` holds a textGap wherever text may be missing.
  const Template &openText(const std::string &bytes, bool isFormat);
  const Template &number(long long value);
  const Template &null(const Type *type, const std::string &spelling);
  const Template &local(const std::string &name, const Type *type);

  TreePtr numberTree(long long value) { return makeTree(number(value)); }
  TreePtr apply(Op op, const Type *type, Trees operands) {
    return makeTree(add(operation(op, type)), std::move(operands));
  }

  const Sketch &sketch;

private:
  std::unordered_map<uint64_t, std::shared_ptr<Template>> byIdentity;
  std::unordered_map<uint64_t, std::vector<const Template *>> byLabel;
  std::vector<const Template *> ordered;
};

/// The label of a template of this kind and name. Leaves that are written alike share one.
uint64_t labelOf(Template::Kind kind, std::string_view name);

/// The name without the namespaces that the actions need not write.
std::string withoutOpenNamespaces(const Sketch &sketch, std::string name);

} // namespace yf::components
