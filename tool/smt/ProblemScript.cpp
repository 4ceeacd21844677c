#include "smt/ProblemScript.h"

#include "smt/Encoder.h"

#include <cmath>
#include <unordered_set>

namespace yf::smt {
namespace {

/// About half a second of bit-blasting and search.
constexpr double baseProblemResources = 150'000;
constexpr double problemResourceGrowth = 4;
/// One for the sign, and one for a sum on the way to a result.
constexpr unsigned spareBits = 2;
constexpr unsigned narrowest = 8;

} // namespace

ProblemTraits::ProblemTraits(const Problem &problem) : width(narrowest) {
  Valuation ground;
  std::unordered_set<const Term *> seen;
  std::vector<const Term *> pending;
  for (const TermPtr &constraint : problem.constraints)
    pending.push_back(constraint.get());
  while (!pending.empty()) {
    const Term &term = *pending.back();
    pending.pop_back();
    if (!seen.insert(&term).second)
      continue;
    if (const std::optional<Word> value = ground.of(term)) {
      if (const long double size = std::fabs(numberOf(*value, term.type));
          term.type->isIntegral() && size > 0)
        width = std::max(width, unsigned(std::ilogb(size)) + 1 + spareBits);
      continue;
    }
    for (const TermPtr &operand : term.operands)
      pending.push_back(operand.get());
    if (term.kind != Term::Kind::Operation)
      continue;
    auto isKnown = [&](size_t side) { return ground.of(*term.operands[side]).has_value(); };
    if (term.op == Op::Multiply)
      isLinear &= isKnown(0) || isKnown(1);
    else if (term.op == Op::Divide || term.op == Op::Remainder)
      isLinear &= isKnown(1);
    else
      isLinear &= numberTheory().expresses(term.op);
  }
}

ProblemScript writeProblem(const Problem &problem, const Theory &theory, unsigned effort) {
  const std::string resources =
      std::to_string(uint64_t(baseProblemResources * std::pow(problemResourceGrowth, effort)));
  const std::string logic = form("set-logic", {theory.logic()}) + "\n" + theory.preamble();
  ProblemScript script;
  script.check =
      "(reset)\n" + option("produce-models", "true") + option("rlimit-per", resources) + logic;
  script.asSygus = option("rlimit", resources) + "(set-logic ALL)\n" + theory.preamble();
  Encoder encoder(theory);
  std::vector<std::string> conditions;
  std::string names;
  for (size_t index = 0; index < problem.variables.size(); ++index) {
    const Type *type = problem.variables[index];
    const std::string name = "x" + std::to_string(index);
    names += " " + name;
    script.check += form("declare-const", {name, theory.sort(type)}) + "\n";
    script.asSygus += form("synth-fun", {name, "()", theory.sort(type)}) + "\n";
    conditions.push_back(theory.isInRange(name, type));
  }
  for (const TermPtr &constraint : problem.constraints)
    conditions.push_back(encoder.holds(*constraint));
  script.check += encoder.definitions();
  script.asSygus += encoder.definitions();
  for (const std::string &condition : conditions) {
    script.check += form("assert", {condition}) + "\n";
    script.asSygus += form("constraint", {condition}) + "\n";
  }
  script.check += "(check-sat)\n";
  script.asSygus += "(check-synth)\n";
  script.getValues = "(get-value (" + names + "))\n";
  return script;
}

} // namespace yf::smt
