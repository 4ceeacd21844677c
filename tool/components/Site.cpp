#include "components/Site.h"

#include "analysis/References.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

namespace yf::components {
namespace {

/// Actions hardly look further down the stack than $-1.
constexpr int deepestInherited = -1;

bool findLabel(const Tree &tree, uint64_t label, TreePath &path) {
  for (unsigned i = 0; i < tree.children.size(); ++i) {
    path.push_back(i);
    if (findLabel(*tree.children[i], label, path))
      return true;
    path.pop_back();
  }
  return tree.form->label == label;
}

/// "<n>" of "$<n>0".
std::string tagOf(const std::string &reference) {
  return reference[1] == '<' ? reference.substr(1, reference.rfind('>')) : "";
}

/// Whether the action may set the value of one of these symbols, or read it.
bool mayUse(const Grammar &grammar, int index, const std::set<int> &symbols) {
  const Action &action = grammar.actions[index];
  const std::vector<int> &rhs = grammar.rules[action.hostRule].rhs;
  const auto names = [&](const Reference &reference) {
    if (reference.isLocation)
      return false;
    if (!reference.position)
      return symbols.count(grammar.rules[action.rule].lhs) != 0;
    // A value from outside the rule may be any symbol's.
    const int at = *reference.position - 1;
    return at < 0 || at >= int(rhs.size()) || symbols.count(rhs[at]) != 0;
  };
  const auto takesAll = [&](const HoleUse &use) {
    return use.action == index && !use.implicitArguments.empty();
  };
  return llvm::any_of(action.references, names) ||
         (llvm::any_of(grammar.holes, takesAll) &&
          llvm::any_of(rhs, [&](int symbol) { return symbols.count(symbol) != 0; }));
}

bool mayUseValueOf(const Grammar &grammar, int symbol) {
  // Bison passes the value of a rule's first symbol on.
  std::set<int> holders = {symbol};
  for (size_t known = 0; std::exchange(known, holders.size()) != holders.size();)
    for (const Rule &rule : grammar.rules)
      if (!rule.rhs.empty() && holders.count(rule.rhs[0]))
        holders.insert(rule.lhs);
  return llvm::any_of(llvm::seq(0, int(grammar.actions.size())),
                      [&](int action) { return mayUse(grammar, action, holders); });
}

/// Finds the values that a rule has, spelt as the file spells them.
class ValueFinder {
public:
  using Kind = Template::Kind;

  ValueFinder(Catalog &catalog, Site &site)
      : catalog(catalog), sketch(catalog.sketch), grammar(sketch.grammar), site(site),
        host(grammar.rules[site.hostRule]),
        length(site.action ? grammar.actions[*site.action].symbolsLeft : int(host.rhs.size())) {
    for (const TreePtr &action : catalog.actions)
      forEachPart(*action, [&](const Tree &part) {
        // That suspect code reads a token is no sign that the token has a value.
        if (part.form->isValue() && part.kind() != Kind::Location && part.form->symbol &&
            (action != site.body || catalog.mayHaveValue(*part.form->symbol)))
          uses.try_emplace(*part.form->symbol, part.form.get());
      });
    for (const Rule &rule : grammar.rules)
      if (!rule.action && rule.rhs.size() == 1 && uses.count(rule.lhs))
        uses.try_emplace(rule.rhs[0], uses[rule.lhs]);
  }

  void addSymbols() {
    const analysis::RuleTypes &types = sketch.ruleTypes[site.rule];
    for (int position = 1; position <= std::min(length, int(types.symbols.size())); ++position)
      addSymbol(Kind::Value, position, host.rhs[position - 1], types.symbols[position - 1]);
    addSymbol(Kind::Result, std::nullopt, grammar.rules[site.rule].lhs, types.result);
    for (int position = 0; position >= deepestInherited; --position)
      addInherited(position);
  }

  void addLocations() {
    if (!sketch.locationType)
      return;
    add(Kind::Location, std::nullopt, std::nullopt, sketch.locationType, "@$");
    for (int position = 1; position <= length; ++position)
      add(Kind::Location, position, host.rhs[position - 1], sketch.locationType,
          "@" + std::to_string(position));
  }

  void addParameters(const Hole &hole) {
    using Role = analysis::Parameter::Role;
    const HoleUse &use = grammar.holes[hole.uses[0]];
    for (unsigned i = 0; i < hole.parameters.size(); ++i) {
      const analysis::Parameter &parameter = hole.parameters[i];
      if (parameter.role == Role::Ambient)
        continue;
      Template form = parameter.role == Role::Argument ? argument(use, i)
                      : parameter.role == Role::Result
                          ? TemplateStore::leaf(Kind::Result, nullptr, "$$")
                          : TemplateStore::leaf(Kind::Value, nullptr, parameter.name);
      if ((use.arguments.empty() && form.symbol && !catalog.mayHaveValue(*form.symbol)) ||
          (parameter.role == Role::Result && !isResultInUse()))
        continue;
      if (form.kind == Kind::Result)
        form.symbol = grammar.rules[site.rule].lhs;
      form.type = parameter.type;
      form.input = i;
      form.isPlace = parameter.isAssignable || form.position || form.kind == Kind::Location;
      if (parameter.role != Role::Result && site.values.size() < maxValues) {
        site.listed |= 1U << site.values.size();
        if (grammar.hasTypes || !use.arguments.empty() || (form.symbol && uses.count(*form.symbol)))
          site.wanted |= 1U << site.values.size();
      }
      add(std::move(form));
    }
    // Bison lets an action set the value of a symbol that has no type, given a tag.
    if (hole.isStatement() && hole.uses.size() == 1 && !sketch.ruleTypes[site.rule].result)
      addSymbol(Kind::Result, std::nullopt, grammar.rules[site.rule].lhs, nullptr);
  }

private:
  /// Without types, each rule has a $$, even that of a symbol whose value no action uses.
  bool isResultInUse() const {
    return grammar.hasTypes || mayUseValueOf(grammar, grammar.rules[site.rule].lhs);
  }

  Template argument(const HoleUse &use, unsigned index) const {
    const bool isWritten = index < use.arguments.size();
    Template form = TemplateStore::leaf(Kind::Value, nullptr,
                                        isWritten ? grammar.file->slice(use.arguments[index])
                                                  : use.implicitArguments[index]);
    if (!isWritten)
      form.position = std::stoi(form.name.substr(1));
    for (const Reference &reference : grammar.actions[use.action].references)
      if (isWritten && reference.range == use.arguments[index]) {
        form.position = reference.position;
        form.kind = reference.isLocation ? Kind::Location
                    : reference.position ? Kind::Value
                                         : Kind::Result;
      }
    if (form.position > 0)
      form.symbol = host.rhs[*form.position - 1];
    return form;
  }

  void add(Template form) {
    if (site.values.size() < maxValues)
      site.values.push_back(&catalog.store.add(std::move(form)));
  }

  /// The action's own spelling wins.
  void add(Kind kind, std::optional<int> position, std::optional<int> symbol, const Type *type,
           const std::string &spelling) {
    Template form = TemplateStore::leaf(kind, type, spelling);
    forEachPart(*site.body, [&](const Tree &part) {
      if (part.kind() == kind && part.form->position == position && part.form->type == type)
        form = TemplateStore::leaf(kind, type, part.form->name);
    });
    form.position = position;
    form.symbol = symbol;
    form.isPlace = true;
    add(std::move(form));
  }

  bool hasValue(int number) const {
    const Symbol &symbol = grammar.symbols[number];
    if (grammar.hasTypes)
      return !symbol.typeTag.empty();
    return uses.count(number) ||
           (symbol.isTerminal ? symbol.literal.empty() && symbol.name != "error" &&
                                    uses.size() < 2 && catalog.mayHaveValue(number)
                              : !startsWith(symbol.name, "$@"));
  }

  void addSymbol(Kind kind, std::optional<int> position, int symbol, const Type *type) {
    const std::string name =
        position ? analysis::spellReference(grammar, site.hostRule, *position).substr(1) : "$";
    if (type && (hasValue(symbol) || !position))
      add(kind, position, symbol, type, "$" + name);
    else if (const auto use = uses.find(symbol); use != uses.end())
      add(kind, position, symbol, use->second->type, "$" + tagOf(use->second->name) + name);
  }

  /// Adds the symbols that can lie `depth` places below a phrase of `symbol`; -1 for none.
  void collectBelow(int symbol, size_t depth, std::set<std::pair<int, size_t>> &visited,
                    std::set<int> &found) const {
    if (!visited.emplace(symbol, depth).second)
      return;
    if (symbol == grammar.rules[0].lhs)
      found.insert(-1);
    for (const Rule &rule : grammar.rules)
      for (size_t i = 0; i < rule.rhs.size(); ++i)
        if (rule.rhs[i] == symbol && i > depth)
          found.insert(rule.rhs[i - depth - 1]);
        else if (rule.rhs[i] == symbol)
          collectBelow(rule.lhs, depth - i, visited, found);
  }

  /// Only where every way to the rule leaves a value of one type there.
  void addInherited(int position) {
    std::set<std::pair<int, size_t>> visited;
    std::set<int> below;
    collectBelow(host.lhs, size_t(-position), visited, below);
    std::set<std::pair<std::string, const Type *>> readings;
    for (const int symbol : below) {
      const auto use = uses.find(symbol);
      if (use == uses.end())
        return;
      const std::string &tag = grammar.symbols[symbol].typeTag;
      readings.emplace(tag.empty() ? tagOf(use->second->name) : "<" + tag + ">", use->second->type);
    }
    if (readings.size() == 1)
      add(Kind::Value, position, *below.begin(), readings.begin()->second,
          "$" + readings.begin()->first + std::to_string(position));
  }

  Catalog &catalog;
  const Sketch &sketch;
  const Grammar &grammar;
  Site &site;
  const Rule &host;
  const int length;
  std::map<int, const Template *> uses; ///< By symbol, a reference to its value in some action.
};

Site emptySite(Catalog &catalog, int rule) {
  const Grammar &grammar = catalog.sketch.grammar;
  Site site{rule, rule, grammar.rules[rule].action, makeTree(catalog.store.block())};
  if (site.action) {
    site.hostRule = grammar.actions[*site.action].hostRule;
    site.body = catalog.actions[*site.action];
  }
  site.blank = {voidType(), Blank::Role::Body};
  return site;
}

} // namespace

Blank blankAt(const TreePtr &body, const TreePath &path) {
  if (partAt(body, path)->kind() == Template::Kind::Block)
    return {voidType(), Blank::Role::Body};
  const Tree &parent = *partAt(body, {path.begin(), path.end() - 1});
  if (parent.kind() == Template::Kind::Block)
    return {voidType(), Blank::Role::Statement};
  Blank blank = parent.form->blanks[path.back()];
  if (blank.isLikeFirst)
    blank.type = parent.children[0]->form->type;
  return blank;
}

Blank Site::blankIn(const TreePtr &whole, const TreePath &at) const {
  return at == path ? blank : blankAt(whole, at);
}

Site siteOfRule(Catalog &catalog, int rule) {
  Site site = emptySite(catalog, rule);
  ValueFinder finder(catalog, site);
  finder.addSymbols();
  finder.addLocations();
  return site;
}

Site siteOf(Catalog &catalog, const Hole &hole) {
  if (hole.rule)
    return siteOfRule(catalog, *hole.rule);
  const Grammar &grammar = catalog.sketch.grammar;
  const HoleUse &use = grammar.holes[hole.uses[0]];
  Site site = emptySite(catalog, grammar.actions[use.action].rule);
  // A hole among the arguments of another is not in the tree.
  const bool isInTree = findLabel(*site.body, labelOfUse(hole.uses[0]), site.path);
  if (!isInTree)
    site.body = makeTree(catalog.store.block());
  if (!hole.isStatement()) {
    site.blank = isInTree ? blankAt(site.body, site.path) : Blank{};
    if (site.blank.type != hole.result || site.blank.role == Blank::Role::Target)
      site.blank = {hole.result, Blank::Role::Argument, Precedence::Assignment, false,
                    site.blank.name};
    site.canBeFollowed = site.path.size() == 2 && site.path[1] == 1 && hole.uses.size() == 1 &&
                         site.body->children[site.path[0]]->form->name == "=";
  }
  ValueFinder finder(catalog, site);
  finder.addParameters(hole);
  site.isListWritten = grammar.file->text[use.range.end - 1] == ')';
  if (!site.isListWritten && hole.uses.size() == 1)
    finder.addLocations();
  if (hole.dsl)
    addProductions(catalog.store, hole, site);
  return site;
}

} // namespace yf::components
