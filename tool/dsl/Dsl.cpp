#include "dsl/Dsl.h"

#include "analysis/HoleTypes.h"
#include "analysis/Parameters.h"
#include "dsl/DslPattern.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::dsl {
namespace {

/// A production that names $n need suit only some of the holes that its section serves.
struct Verdict {
  bool suitsSome = false;
  Diagnostics objection;
};
using Verdicts = std::map<const DslProduction *, Verdict>;

bool namesArgument(const DslProduction &production) {
  return llvm::any_of(production.places, [](const DslPlace &place) {
    return place.kind != DslPlace::Kind::Nonterminal;
  });
}

/// Drops the productions that derive nothing, such as those over arguments that this hole lacks.
void prune(Space &space) {
  std::vector<bool> derives(space.nonterminals.size());
  const auto isUseful = [&](const Production &production) {
    return llvm::all_of(production.operands,
                        [&](unsigned operand) { return bool(derives[operand]); });
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < derives.size(); ++i) {
      const Nonterminal &nonterminal = space.nonterminals[i];
      if (!derives[i] &&
          (nonterminal.allowsAnyConstant || llvm::any_of(nonterminal.productions, isUseful)))
        derives[i] = changed = true;
    }
  }
  for (Nonterminal &nonterminal : space.nonterminals)
    llvm::erase_if(nonterminal.productions,
                   [&](auto &production) { return !isUseful(production); });
}

class SpaceBuilder {
public:
  SpaceBuilder(analysis::Pass &pass, const SourcePtr &file, const DslSection &section, Hole &hole)
      : pass(pass), file(file), section(section), hole(hole) {}

  Space build(Verdicts &verdicts) {
    for (const DslNonterminal &nonterminal : section.nonterminals)
      space.nonterminals.push_back({nonterminal.name, typeOf(nonterminal)});
    if (space.nonterminals[0].type != hole.result)
      addStart();
    for (const DslNonterminal &nonterminal : section.nonterminals)
      for (const DslProduction &production : nonterminal.productions)
        requestNames(production);
    for (unsigned i = 0; i < section.nonterminals.size(); ++i)
      for (const DslProduction &production : section.nonterminals[i].productions)
        if (production.kind == DslProduction::Kind::Code)
          tryCode(i, production, verdicts[&production]);
        else if (production.kind == DslProduction::Kind::AnyConstant)
          addConstants(space.nonterminals[i], production);
        else
          addInputs(space.nonterminals[i], production.kind == DslProduction::Kind::AnyArgument);
    prune(space);
    return std::move(space);
  }

private:
  Diagnostic holeNote() const {
    return note(pass.sketch.locate(hole),
                "for ??" + hole.name +
                    (hole.isStatement()
                         ? ", which is a statement"
                         : ", which has type " + analysis::describeType(hole.result)));
  }

  const Type *typeOf(const DslNonterminal &nonterminal) const {
    if (nonterminal.type.empty() || nonterminal.type == "void")
      return nonterminal.type.empty() ? hole.result : voidType();
    if (const auto value = pass.askValue(analysis::valueOfType(nonterminal.type), hole.uses[0]))
      return value->type;
    throw Failure::badInput({file, nonterminal.typeRange},
                            quote(nonterminal.type) + " is not a type that the actions can see");
  }

  void addStart() {
    const Type *own = space.nonterminals[0].type;
    if (!isAssignable(own, hole.result))
      throw Failure(Failure::Kind::BadInput,
                    {error({file, section.nonterminals[0].range},
                           "the start has type " + analysis::describeType(own) +
                               ", which the hole cannot take",
                           "Name the holes that these rules are for with %holes."),
                     holeNote()});
    space.start = unsigned(space.nonterminals.size());
    space.nonterminals.push_back(
        {"%start", hole.result, {{makeConversion(hole.result, makeBlank(own, 0)), {0}, 0}}});
  }

  void requestNames(const DslProduction &production) {
    for (const std::string &callee : production.callees)
      pass.functions.request(callee);
    const std::optional<DslQuery> query = makeQuery(pass.sketch, hole, section, production);
    if (const auto block = query ? pass.ask(query->text, hole.uses[0]) : std::nullopt)
      analysis::forEachNode(*block, [&](const analysis::Syntax &node) {
        if (node.kind == analysis::Syntax::Kind::Variable && node.type)
          analysis::requestVariable(hole, node);
      });
  }

  void tryCode(unsigned nonterminal, const DslProduction &production, Verdict &verdict) {
    try {
      addCode(nonterminal, production);
      verdict.suitsSome = true;
    } catch (Failure &failure) {
      failure.diagnostics.push_back(holeNote());
      if (!namesArgument(production))
        throw;
      if (verdict.objection.empty())
        verdict.objection = failure.diagnostics;
    }
  }

  analysis::Syntax ask(const DslQuery &query) const {
    for (const unsigned use : hole.uses)
      if (const auto objection = pass.objection(query.text, use))
        throw Failure::badInput({file, query.toFile({objection->second, objection->second})},
                                objection->first);
    std::optional<analysis::Syntax> block = pass.ask(query.text, hole.uses[0]);
    if (!block)
      throw Failure::badInput({file, query.production->range}, "the compiler cannot read this");
    return std::move(*block);
  }

  void addCode(unsigned nonterminal, const DslProduction &production) {
    const std::optional<DslQuery> query = makeQuery(pass.sketch, hole, section, production);
    if (!query)
      throw Failure::badInput({file, production.range},
                              "this names a value that the hole lacks, or whose type has no name",
                              "$1 is the hole's first argument, and only a statement hole has $$.");
    const analysis::Syntax block = ask(*query);
    Nonterminal &target = space.nonterminals[nonterminal];
    Production read = readPattern(file, hole, space, target.type, *query, block);
    // Only a free step back to an earlier nonterminal could close a cycle that costs nothing.
    if (read.cost == 0 && read.operands[0] <= nonterminal)
      read.cost = 1;
    target.productions.push_back(std::move(read));
  }

  void addInputs(Nonterminal &target, bool onlyArguments) const {
    using Role = analysis::Parameter::Role;
    for (unsigned i = 0; i < hole.inputs.size(); ++i) {
      const analysis::HoleInput &input = hole.inputs[i];
      const Role role = hole.parameters[input.parameter].role;
      const bool isOffered = onlyArguments ? role == Role::Argument && input.path.empty()
                                           : role == Role::Argument || role == Role::Requested;
      const bool losesFraction = input.type->isReal() && !target.type->isReal();
      if (isOffered && !losesFraction && isAssignable(input.type, target.type))
        target.productions.push_back({makeConversion(target.type, makeInput(input.type, i))});
    }
  }

  void addConstants(Nonterminal &target, const DslProduction &production) const {
    const Type *type = target.type;
    for (const Enumerator &enumerator : type->enumerators)
      target.productions.push_back({makeConstant(type, {Word(enumerator.value)}, enumerator.name)});
    if (type->kind == Type::Kind::Pointer)
      target.productions.push_back({makeConstant(type, {})});
    else if (type->kind == Type::Kind::Void || type->kind == Type::Kind::Struct ||
             type->kind == Type::Kind::Object)
      throw Failure(Failure::Kind::BadInput,
                    {error({file, production.range},
                           "there are no constants of type " + analysis::describeType(type)),
                     holeNote()});
    else
      target.allowsAnyConstant = type->kind != Type::Kind::Enum;
  }

  analysis::Pass &pass;
  const SourcePtr &file;
  const DslSection &section;
  Hole &hole;
  Space space;
};

} // namespace

Dsl::Dsl(SourcePtr source, const Grammar &grammar)
    : file(std::move(source)), sections(readDsl(file)) {
  std::set<std::string> names;
  for (const HoleUse &use : grammar.holes)
    names.insert(use.name);
  // A grammar that is filled already keeps working in a build that still names its DSL.
  for (const DslSection &section : sections)
    for (const auto &[name, range] : section.holes)
      if (!names.empty() && !names.count(name))
        throw Failure::badInput({file, range}, "the grammar has no hole ??" + name);
}

const DslSection *Dsl::sectionFor(const Hole &hole) const {
  for (const DslSection &section : sections)
    if (llvm::any_of(section.holes, [&](const auto &named) { return named.first == hole.name; }))
      return &section;
  return sections[0].holes.empty() ? &sections[0] : nullptr;
}

bool Dsl::plan(const Sketch &sketch, analysis::ProbePlan &plan) const {
  bool hasQueries = false;
  for (const Hole &hole : sketch.holes) {
    const DslSection *section = sectionFor(hole);
    if (!section)
      continue;
    analysis::Queries queries;
    for (const DslNonterminal &nonterminal : section->nonterminals) {
      if (!nonterminal.type.empty())
        queries.push_back(analysis::valueOfType(nonterminal.type));
      for (const DslProduction &production : nonterminal.productions)
        if (const auto query = makeQuery(sketch, hole, *section, production))
          queries.push_back(query->text);
    }
    for (const unsigned use : hole.uses)
      llvm::append_range(plan.atHole[use], queries);
    hasQueries = true;
  }
  return hasQueries;
}

void Dsl::apply(analysis::Pass &pass) const {
  Verdicts verdicts;
  for (Hole &hole : pass.sketch.holes)
    if (const DslSection *section = sectionFor(hole))
      hole.dsl = SpaceBuilder(pass, file, *section, hole).build(verdicts);
  for (const DslSection &section : sections)
    for (const DslNonterminal &nonterminal : section.nonterminals)
      for (const DslProduction &production : nonterminal.productions)
        if (const Verdict &verdict = verdicts[&production];
            !verdict.suitsSome && !verdict.objection.empty())
          throw Failure(Failure::Kind::BadInput, verdict.objection);
  for (const Hole &hole : pass.sketch.holes) {
    const Nonterminal *start = hole.dsl ? &hole.dsl->nonterminals[hole.dsl->start] : nullptr;
    if (start && start->productions.empty() && !start->allowsAnyConstant)
      throw Failure(Failure::Kind::BadInput,
                    {error({file, sectionFor(hole)->nonterminals[0].range},
                           "these rules derive nothing for ??" + hole.name,
                           "Each way from the start must end in an argument that the hole has, a "
                           "constant, or code without nonterminals."),
                     note(pass.sketch.locate(hole), "the hole is here")});
  }
}

} // namespace yf::dsl
