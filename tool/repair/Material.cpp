#include "repair/Material.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf {
namespace {

using Kind = Syntax::Kind;

class Collector {
public:
  explicit Collector(Material &material) : material(material) {}

  void addAction(const RuleView &view) {
    add(material.bodies, view, *view.body);
    forEachNode(*view.body, [&](const Syntax &node) { addNode(view, node); });
    const std::string text = material.text(*view.body);
    const auto words = codeWords(text);
    for (size_t i = 1; i < words.size(); ++i)
      if (words[i - 1] == "new" && material.sketch.isCxx && isIdentifier(words[i]))
        material.classes.emplace(words[i]);
  }

  void addCallees(const std::vector<std::string> &sources) {
    for (const Function &function : material.sketch.functions)
      if (function.hasParentheses)
        use(function.name, function.parameters.size()).function = &function;
    for (const MathFunction *math : material.sketch.math)
      callee(math->name, math->unary ? 1 : 2);
    // The check of types drops those that are not declared.
    for (const char *name :
         {"yyerror", "abs", "labs", "strdup", "toupper", "tolower", "strlen", "atoi"})
      callee(name, 1);
    for (const Declared &declared : findDeclared(material.grammar)) {
      if (!declared.arity) {
        material.constantMacros.push_back(declared.name);
        continue;
      }
      const bool isNew = !callees.count(declared.name);
      Callee &entry = callee(declared.name, *declared.arity);
      entry.mayNotLink = (isNew || entry.mayNotLink) && !declared.isDefined;
      entry.isInHeader = (isNew || entry.isInHeader) && declared.isInHeader;
    }
    const std::set<std::string> defined = findDefined(material.grammar, sources);
    for (auto &[name, entry] : callees) {
      entry.mayNotLink = entry.mayNotLink && !defined.count(name);
      material.callees.push_back(std::move(entry));
    }
  }

private:
  void addNode(const RuleView &view, const Syntax &node) {
    if (node.kind == Kind::Constant && isStringLiteral(material.text(node)))
      add(material.strings, view, node);
    if (node.kind == Kind::Variable && !node.isLocal)
      add(material.variables, view, node);
    if (node.kind == Kind::Call && !endsProgram(node.text))
      use(node.text, node.children.size());
    if (node.kind == Kind::Call && node.type != voidType())
      add(material.calls, view, node);
    if (node.kind == Kind::Statement && !rejects(material, node))
      add(material.statements, view, node);
    if ((node.kind == Kind::If || node.kind == Kind::Conditional) && node.children.size() > 1)
      add(material.guards, view, node);
  }

  static bool endsProgram(const std::string &name) {
    return name == "exit" || name == "_exit" || name == "abort";
  }

  void add(std::vector<Donor> &donors, const RuleView &view, const Syntax &node) {
    if (seen.emplace(&donors, material.text(node)).second)
      donors.push_back({&view, &node});
  }

  Callee &callee(const std::string &name, size_t arity) {
    Callee &entry = callees[name];
    entry.name = name;
    entry.arities.insert(arity);
    return entry;
  }

  Callee &use(const std::string &name, size_t arity) {
    Callee &entry = callee(name, arity);
    entry.isUsed = true;
    return entry;
  }

  Material &material;
  std::set<std::pair<const void *, std::string>> seen;
  std::map<std::string, Callee> callees;
};

} // namespace

Material::Material(const Sketch &sketch, const std::vector<std::string> &sources)
    : sketch(sketch), grammar(sketch.grammar), rules(viewRules(sketch)),
      parseParameters(findParseParameters(grammar)) {
  Collector collector(*this);
  for (const RuleView &view : rules)
    if (view.body)
      collector.addAction(view);
  collector.addCallees(sources);
}

bool isStringLiteral(std::string_view text) {
  return text.size() > 1 && text.front() == '"' && codeWords(text).size() == 1;
}

bool rejects(const Material &material, const Syntax &node) {
  const std::string text = material.text(node);
  return llvm::any_of(codeWords(text), [](llvm::StringRef word) {
    const auto isPart = [&](llvm::StringRef part) { return word.contains_insensitive(part); };
    return isLetter(word[0]) &&
           (llvm::is_contained(std::array{"return", "break", "goto", "throw", "die"}, word) ||
            llvm::any_of(std::array{"err", "fatal", "abort", "exit", "fail", "panic", "yyaccept"},
                         isPart));
  });
}

std::vector<Donor> nearest(const Material &material, std::vector<Donor> donors,
                           const RuleView &view, size_t count) {
  const std::vector<Rule> &rules = material.grammar.rules;
  const auto distance = [&](const Donor &donor) {
    return std::pair(rules[donor.view->hostRule].lhs != rules[view.hostRule].lhs,
                     std::abs(donor.view->hostRule - view.hostRule));
  };
  llvm::stable_sort(donors, [&](const Donor &left, const Donor &right) {
    return distance(left) < distance(right);
  });
  donors.resize(std::min(donors.size(), count));
  return donors;
}

} // namespace yf
