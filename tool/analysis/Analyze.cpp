// Most grammars need one pass through the compiler. Another follows when a pass has learnt
// something that the compiler must be told before it can say more.
#include "analysis/Constants.h"
#include "analysis/HoleTypes.h"
#include "analysis/Parameters.h"
#include "analysis/Pass.h"

#include "analysis/Requests.h"
#include "analysis/SpaceSource.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::analysis {
namespace {

/// The query for a symbol's value, or nothing if Bison would refuse one.
std::string valueQuery(const Grammar &grammar, int symbol) {
  const std::string &tag = grammar.symbols[symbol].typeTag;
  // Bison takes no such tag in a reference. It can only be a type, and not a member of a union.
  if (tag.find_first_of("<>") != std::string::npos && tag.find("->") == std::string::npos)
    return valueOfType(tag);
  return !tag.empty() ? "$<" + tag + ">$" : grammar.hasTypes ? "" : "$$";
}

ProbePlan firstPlan(const Grammar &grammar, const AnalysisOptions &options) {
  ProbePlan plan;
  for (const HoleUse &use : grammar.holes) {
    plan.atHole.push_back(use.implicitArguments);
    if (hasTypedResult(grammar, grammar.actions[use.action]))
      plan.atHole.back().emplace_back("$$");
  }
  for (int symbol = 0; symbol < int(grammar.symbols.size()); ++symbol)
    if (std::string query = valueQuery(grammar, symbol); !query.empty())
      plan.anywhere.push_back(std::move(query));
  if (grammar.usesLocations)
    plan.anywhere.emplace_back("@$");
  planRequests(plan, options.use);
  return plan;
}

void groupUses(Sketch &sketch) {
  std::map<std::string, unsigned> byName;
  for (unsigned use = 0; use < sketch.grammar.holes.size(); ++use) {
    const std::string &name = sketch.grammar.holes[use].name;
    const auto [entry, isNew] = byName.emplace(name, unsigned(sketch.holes.size()));
    if (isNew)
      sketch.holes.push_back({name});
    sketch.holes[entry->second].uses.push_back(use);
    sketch.holeOfUse.push_back(entry->second);
  }
}

bool prefersBraces(const std::vector<Syntax> &actions) {
  int balance = 0;
  forEachNode(actions, [&](const Syntax &node) {
    if (node.kind != Syntax::Kind::If || node.children.size() < 2)
      return;
    const Syntax &body = node.children[1];
    balance += body.kind != Syntax::Kind::Block ? -1 : body.children.size() == 1;
  });
  return balance > 0;
}

void readActions(Pass &pass) {
  Sketch &sketch = pass.sketch;
  sketch.isCxx = pass.unit.source.isCxx;
  sketch.literalType = pass.types.literal();
  for (size_t action = 0; action < sketch.grammar.actions.size(); ++action)
    sketch.actions.push_back(pass.readAction(action));
  pass.checkErrors();
  sketch.bracesEveryBody = prefersBraces(sketch.actions);
  groupUses(sketch);
  for (unsigned use = 0; use < sketch.grammar.holes.size(); ++use) {
    std::vector<const Type *> &types =
        sketch.argumentTypes.emplace_back(sketch.grammar.holes[use].arguments.size(), nullptr);
    for (const std::string &argument : sketch.grammar.holes[use].implicitArguments) {
      const std::optional<Syntax> value = pass.askValue(argument, use);
      types.push_back(value ? value->type : nullptr);
    }
  }
  typeHoles(sketch);
}

/// Whether the compiler must know the types of the action's holes to type the rest of it.
bool waitsForHoles(const Syntax &action) {
  using Kind = Syntax::Kind;
  bool waits = false;
  // Nothing reads the type of a whole statement, such as one that writes to a stream.
  std::set<const Syntax *> unread;
  forEachNode(action, [&](const Syntax &node) {
    const bool isUnread = unread.count(&node) && node.kind == Kind::Binary;
    if ((node.kind == Kind::Statement || isUnread) && !node.children.empty())
      unread.insert(&node.children[0]);
    // Clang drops all code that uses an "auto" variable made from a placeholder.
    const bool deduces =
        node.kind == Kind::Declaration && llvm::any_of(node.children, [](const Syntax &value) {
          return !value.isConverted && containsHole(value);
        });
    waits = waits || deduces || (!node.type && !isUnread);
  });
  return waits;
}

/// Tells the plan the types of the holes that others wait for. Returns whether any is news.
bool shareHoleTypes(const Sketch &sketch, ProbePlan &plan) {
  std::map<int, bool> waits;
  bool isNews = false;
  for (unsigned index = 0; index < sketch.grammar.holes.size(); ++index) {
    const HoleUse &use = sketch.grammar.holes[index];
    const Hole &hole = sketch.holes[sketch.holeOfUse[index]];
    if (!waits.count(use.action))
      waits[use.action] = waitsForHoles(sketch.actions[use.action]);
    if (waits[use.action] && hole.result && !hole.result->spelling.empty() && !hole.isStatement() &&
        use.statedType.empty())
      isNews = plan.holeTypes.emplace(hole.name, sketch.spell(hole.result)).second || isNews;
  }
  return isNews;
}

void checkSignature(const Pass &pass, const Hole &hole) {
  const Grammar &grammar = pass.sketch.grammar;
  for (const unsigned use : hole.uses)
    for (size_t i = 0; i < hole.parameters.size(); ++i) {
      const HoleUse &written = grammar.holes[use];
      const Type *type = pass.sketch.argumentTypes[use][i];
      if (!type || type == voidType())
        pass.fail(
            error(grammar.at(written.arguments.empty() ? written.range : written.arguments[i]),
                  (type ? "no value comes from" : "cannot tell the type of") +
                      (" argument " + std::to_string(i + 1)) + " of ??" + hole.name));
    }
  if (!hole.result)
    pass.fail(error(pass.sketch.locate(hole), "cannot tell the type of ??" + hole.name,
                    "Its context asks for none, and its arguments have no common type.\n"
                    "State one, as in ??" +
                        (isIdentifier(hole.name) ? hole.name : "") + "<int>(...)."));
}

void replaceMissingTypes(Syntax &node, const Type *unknown) {
  node.type = node.type ? node.type : unknown;
  node.expected = node.expected ? node.expected : node.type;
  for (Syntax &child : node.children)
    replaceMissingTypes(child, unknown);
  for (Syntax &object : node.receiver)
    replaceMissingTypes(object, unknown);
}

void readRuleTypes(Pass &pass) {
  const Grammar &grammar = pass.sketch.grammar;
  std::map<std::string, const Type *> byQuery;
  const auto typeOfSymbol = [&](int symbol) {
    const auto [entry, isNew] = byQuery.emplace(valueQuery(grammar, symbol), nullptr);
    if (const auto value = isNew ? pass.askValue(entry->first, std::nullopt) : std::nullopt)
      entry->second = value->type;
    return entry->second;
  };
  if (const std::optional<Syntax> location = pass.askValue("@$", std::nullopt))
    pass.sketch.locationType = location->type;
  for (const Rule &rule : grammar.rules) {
    const Action *action = rule.action ? &grammar.actions[*rule.action] : nullptr;
    std::vector<int> symbols = action ? grammar.rules[action->hostRule].rhs : rule.rhs;
    if (action)
      symbols.resize(std::min(symbols.size(), size_t(action->symbolsLeft)));
    RuleTypes &types = pass.sketch.ruleTypes.emplace_back();
    types.result = typeOfSymbol(rule.lhs);
    for (const int symbol : symbols)
      types.symbols.push_back(typeOfSymbol(symbol));
  }
}

/// Whether the rule can do without an action: it has no value, or "$$ = $1" suits its types.
bool hasSoundDefault(const Sketch &sketch, int number) {
  const Grammar &grammar = sketch.grammar;
  const Rule &rule = grammar.rules[number];
  const std::string &tag = grammar.symbols[rule.lhs].typeTag;
  const Type *type = sketch.ruleTypes[number].result;
  const bool canBeHandedOn = !type || !type->isMoveOnly || sketch.movesItself();
  return tag.empty() ||
         (!rule.rhs.empty() && grammar.symbols[rule.rhs[0]].typeTag == tag && canBeHandedOn);
}

void markOptionalHoles(Sketch &sketch) {
  for (Hole &hole : sketch.holes) {
    hole.isOptional = sketch.grammar.holes[hole.uses[0]].isOptional;
    hole.mayStayUnreached =
        hole.isOptional && hasSoundDefault(sketch, sketch.ruleOfUse(hole.uses[0]));
  }
}

/// By now the builder has seen the flags that the project gives Bison.
void takeSettings(Grammar &grammar, const Grammar &asBuilt) {
  grammar.settings = asBuilt.settings;
  grammar.skeleton = asBuilt.skeleton;
  // Bison's report gives the numbers that the tokens would have had without this setting.
  if (grammar.setting("api.token.raw").value_or("false") != "false")
    for (size_t i = 0; i < grammar.symbols.size() && grammar.symbols[i].isTerminal; ++i)
      grammar.symbols[i].tokenNumber = int(i);
}

/// Whether a hole's code could have the name at all.
bool isAtHand(const Sketch &sketch, const std::string &name) {
  const Declarations &declared = sketch.declarations;
  const std::string bare = unqualified(name);
  const auto isNamed = [&](const auto &each) { return unqualified(each.name) == bare; };
  return !isIdentifier(bare) || startsWith(bare, "yy") || startsWith(bare, "YY") ||
         llvm::is_contained(std::array{"if", "else", "new", "NULL", "nullptr"}, bare) ||
         mathFunctionNamed(bare) || llvm::any_of(declared.functions, isNamed) ||
         llvm::any_of(declared.fields, isNamed) || llvm::any_of(declared.values, isNamed) ||
         contains(sketch.grammar.file->text, bare);
}

/// Arithmetic is made of these. The prior keeps the names out of all other code.
void leaveOut(Sketch &sketch, const std::vector<std::string> &names) {
  sketch.avoided = names;
  const auto isAvoided = [&](std::string_view name) { return llvm::is_contained(names, name); };
  llvm::erase_if(sketch.math, [&](const MathFunction *each) { return isAvoided(each->name); });
  llvm::erase_if(sketch.constants,
                 [&](const NamedConstant &each) { return isAvoided(each.term->name); });
  for (Hole &hole : sketch.holes) {
    const size_t count = hole.parameters.size();
    llvm::erase_if(hole.parameters, [&](const Parameter &each) {
      return each.role == Parameter::Role::Ambient && !hole.dsl && isAvoided(each.name);
    });
    if (hole.parameters.size() < count)
      setInputs(hole);
  }
}

class Analysis {
public:
  Analysis(const Grammar &grammar, const AnalysisOptions &options)
      : options(options), plan(firstPlan(grammar, options)) {
    if (options.readSpaces)
      dsl = options.readSpaces(grammar);
  }

  /// Returns whether the sketch is complete; if not, the next pass will get further.
  bool runPass(build::Builder &builder, Sketch &sketch) {
    Pass pass(builder, plan, sketch, {options.use.begin(), options.use.end()});
    if (pass.hasErrors() && builder.switchToCxx())
      return false;
    takeSettings(sketch.grammar, builder.originalGrammar());
    readActions(pass);
    if (shareHoleTypes(sketch, plan))
      return false;
    pass.checkHolesAreCompiled();
    for (const Hole &hole : sketch.holes)
      checkSignature(pass, hole);
    for (Syntax &action : sketch.actions)
      replaceMissingTypes(action, pass.types.unknown());
    completeParameters(pass, options.use);
    if (!hasPlannedTrials && planTrials(pass))
      return false;
    readRuleTypes(pass);
    markOptionalHoles(sketch);
    sketch.declarations = readDeclarations(pass);
    qualifyAsActionsDo(sketch);
    const Terms requested = resolveRequests(pass, options.use, trials);
    if (dsl)
      dsl->apply(pass);
    collectConstants(pass, requested);
    sketch.sources = builder.lexerSources();
    sketch.requested = options.use;
    leaveOut(sketch, options.avoid);
    return true;
  }

private:
  /// Adds the queries that need the holes' types, and returns whether there are any.
  bool planTrials(Pass &pass) {
    hasPlannedTrials = true;
    trials = trialCalls(pass, options.use);
    llvm::append_range(plan.anywhere, trials);
    return (dsl && dsl->plan(pass.sketch, plan)) || !trials.empty();
  }

  const AnalysisOptions &options;
  ProbePlan plan;
  std::unique_ptr<SpaceSource> dsl;
  Queries trials;
  bool hasPlannedTrials = false;
};

} // namespace

std::unique_ptr<Sketch> analyze(Job &job, Grammar grammar, build::Builder &builder,
                                const AnalysisOptions &options) {
  Analysis analysis(grammar, options);
  while (true) {
    job.checkAlive();
    auto sketch = std::make_unique<Sketch>();
    sketch->grammar = std::move(grammar);
    if (analysis.runPass(builder, *sketch)) {
      for (const std::string &name : options.avoid)
        if (!isAtHand(*sketch, name))
          job.log.report(warning({}, "--avoid names " + quote(name) + ", which no hole could use"));
      return sketch;
    }
    grammar = std::move(sketch->grammar);
  }
}

} // namespace yf::analysis
