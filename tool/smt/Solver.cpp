#include "smt/Solver.h"

#include "smt/ProblemScript.h"
#include "smt/Reply.h"
#include "smt/Session.h"
#include "support/Files.h"

#include <filesystem>

namespace yf::smt {
namespace {

using Status = SolverAnswer::Status;

/// A sound cvc5 still aborts on a rare query, when its resource limit strikes inside the SAT
/// solver.
constexpr unsigned mostBreakdowns = 3;

bool holdsAll(Valuation valuation, const Terms &constraints) {
  return llvm::all_of(constraints,
                      [&](const TermPtr &each) { return valuation.of(*each).value_or(0); });
}

bool allowsAnyConstant(const Query &query) {
  for (const UnknownFunction &unknown : query.unknowns)
    for (const Nonterminal &nonterminal : unknown.space.nonterminals)
      if (nonterminal.allowsAnyConstant)
        return true;
  return false;
}

std::string firstLine(const std::string &text) { return text.substr(0, text.find('\n')); }

Breakdown unreadable(const std::string &reply) {
  return {"gave an answer that cannot be read: " + quote(reply)};
}

/// A theory that is looser than C may give a wrong answer in good faith; an exact one may not.
SolverAnswer checked(Terms terms, bool holds, const Theory &theory) {
  if (!holds && theory.isExact())
    throw Breakdown{"gave an answer that does not meet the constraints"};
  return {holds ? Status::Solved : Status::GaveUp, std::move(terms)};
}

/// The quick attempt's answer, unless that attempt fell short of C and the exact one does not.
template <class Quick, class Exact> SolverAnswer quickThenExact(Quick quick, Exact exact) {
  std::optional<SolverAnswer> answer;
  try {
    answer = quick();
    const bool isMisled = answer->status == Status::GaveUp && !answer->terms.empty();
    if (!isMisled && answer->status != Status::Unsupported)
      return *answer;
  } catch (const Inexpressible &) {
  }
  try {
    return exact();
  } catch (const Inexpressible &reason) {
    if (answer)
      return {Status::GaveUp};
    return {Status::Unsupported, {}, "cvc5 cannot express " + reason.what};
  }
}

} // namespace

Solver::Solver(Job &job, std::string queryDirectory)
    : job(job), queryDirectory(std::move(queryDirectory)) {}
Solver::Solver(Solver &&other) noexcept = default;
Solver::~Solver() = default;

void Solver::record(const std::string &script) {
  ++job.costs.solverQueries;
  if (queryDirectory.empty())
    return;
  std::error_code ignored; // Writing the file reports what is wrong.
  std::filesystem::create_directories(queryDirectory, ignored);
  const std::string digits = std::to_string(++savedQueries);
  const std::string padding(4 - std::min<size_t>(4, digits.size()), '0');
  replaceFile(queryDirectory + "/query-" + padding + digits + ".sy", script);
}

SolverAnswer Solver::guarded(const std::function<SolverAnswer()> &attempt) {
  try {
    if (!findTool(Tool::Cvc5))
      throw Breakdown{"was not found; install it, or set CVC5"};
    if (breakdownsInARow < mostBreakdowns) {
      SolverAnswer answer = attempt();
      breakdownsInARow = 0;
      return answer;
    }
  } catch (const Breakdown &reason) {
    breakdown = "cvc5 " + reason.what;
    ++breakdownsInARow;
    session = nullptr;
  }
  return {Status::Broken, {}, breakdown};
}

SolverAnswer Solver::synthesize(const Query &query, const Theory &theory, bool solvesConstants,
                                unsigned effort) {
  const Script script = writeScript(query, theory, solvesConstants, effort);
  record(script.text);
  Command command = solverCommand("sygus2", effort);
  command.input = script.text;
  const ProcessResult result = runProcess(job, command);
  const std::string verdict = firstLine(result.output + result.errors);
  if (!result.succeeded())
    throw Breakdown{result.describeEnd() + (verdict.empty() ? "" : ": " + quote(verdict))};
  if (verdict == "infeasible" || verdict == "fail" || verdict == "unknown")
    return {script.lacksBitOperators                       ? Status::Unsupported
            : verdict == "infeasible" && script.isComplete ? Status::Infeasible
                                                           : Status::GaveUp};
  std::optional<Terms> terms = readReply(result.output, query, script.signatures);
  if (!terms)
    throw unreadable(result.output);
  return checked(*terms, holdsAll(Valuation(*terms), query.constraints), theory);
}

SolverAnswer Solver::solve(const Query &query, unsigned effort) {
  if (query.unknowns.empty())
    return {holdsAll(Valuation(), query.constraints) ? Status::Solved : Status::Infeasible};
  auto attempt = [&](bool solvesConstants) {
    return quickThenExact(
        [&] { return synthesize(query, numberTheory(), solvesConstants, effort); },
        [&] { return synthesize(query, bitVectorTheory(), solvesConstants, effort); });
  };
  return guarded([&] {
    SolverAnswer answer = attempt(false);
    return answer.status == Status::Solved || !allowsAnyConstant(query) ? answer : attempt(true);
  });
}

SolverAnswer Solver::findValues(const Problem &problem, const Theory &theory, unsigned effort) {
  const ProblemScript script = writeProblem(problem, theory, effort);
  record(script.asSygus);
  if (!session)
    session = std::make_unique<Session>(job);
  const std::string verdict = session->ask(script.check, effort);
  if (verdict == "unsat\n" || verdict == "unknown\n")
    return {verdict == "unsat\n" ? Status::Infeasible : Status::GaveUp};
  if (verdict != "sat\n")
    throw unreadable(verdict);
  const std::string reply = session->ask(script.getValues, effort);
  std::optional<Terms> values = readValues(reply, problem.variables, theory);
  if (!values)
    throw unreadable(reply);
  return checked(*values, holdsAll(Valuation({}, *values), problem.constraints), theory);
}

SolverAnswer Solver::satisfy(const Problem &problem, unsigned effort) {
  if (problem.variables.empty())
    return {holdsAll(Valuation(), problem.constraints) ? Status::Solved : Status::Infeasible};
  const ProblemTraits traits(problem);
  auto quick = [&] {
    if (traits.isLinear)
      return findValues(problem, numberTheory(), effort);
    if (!problem.isNarrow)
      throw Inexpressible{"products of unknowns"};
    return findValues(problem, *narrowBitVectorTheory(traits.width), effort);
  };
  auto exact = [&] { return findValues(problem, bitVectorTheory(), effort); };
  return guarded([&] { return quickThenExact(quick, exact); });
}

} // namespace yf::smt
