#include "sygus/Solver.h"

#include "support/Files.h"
#include "support/Process.h"
#include "sygus/Affine.h"
#include "sygus/Reply.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace yf {
namespace {

using namespace sygus;
using Status = SolverAnswer::Status;
using Runner = std::function<ProcessResult(const std::string &script)>;

/// Far above what the resource limit allows, so that only a solver that hangs meets them.
constexpr double baseCpuSeconds = 4;
constexpr double waitingSeconds = 10;
constexpr size_t solverMemory = size_t(2) << 30;

bool satisfies(const Query &query, const Terms &terms) {
  Valuation valuation(terms);
  return std::all_of(
      query.constraints.begin(), query.constraints.end(),
      [&](const TermPtr &constraint) { return valuation.truthOf(*constraint).value_or(false); });
}

bool allowsAnyConstant(const Query &query) {
  for (const UnknownFunction &unknown : query.unknowns)
    for (const Nonterminal &nonterminal : unknown.space.nonterminals)
      if (nonterminal.allowsAnyConstant)
        return true;
  return false;
}

std::string firstLine(const std::string &text) { return text.substr(0, text.find('\n')); }

SolverAnswer interpret(const ProcessResult &result, const Query &query, const Script &script) {
  if (!result.succeeded())
    return {Status::Broken,
            {},
            "cvc5 " + result.describeEnd() +
                (result.output.empty() && result.errors.empty()
                     ? ""
                     : ": " + quote(firstLine(result.output + result.errors)))};
  const std::string verdict = firstLine(result.output);
  if (verdict == "infeasible")
    return {script.isComplete ? Status::Infeasible : Status::GaveUp};
  if (verdict == "fail" || verdict == "unknown")
    return {Status::GaveUp};
  std::optional<Terms> terms = readReply(result.output, query, script.signatures);
  if (!terms)
    return {Status::Broken, {}, "cvc5 gave an answer that cannot be read: " + quote(result.output)};
  return {Status::Solved, std::move(*terms)};
}

/// One query at one effort.
class Attempt {
public:
  Attempt(Runner run, unsigned effort) : run(std::move(run)), effort(effort) {}

  /// Over integers, which is quick, and over bit-vectors where those fall short.
  SolverAnswer solve(const Query &query, Method method) const {
    try {
      const Script script = writeScript(query, integerTheory(), method, effort);
      SolverAnswer loose = interpret(run(script.text), query, script);
      const bool isSettled = loose.status == Status::Solved
                                 ? satisfies(query, loose.terms)
                                 : loose.status == Status::Broken || !script.lacksBitOperators;
      return isSettled ? loose : solveExactly(query, method);
    } catch (const Inexpressible &) {
      return solveExactly(query, method);
    }
  }

  SolverAnswer solveAffine(const Query &query, bool hasOffset) const {
    const std::optional<AffineQuery> affine = AffineQuery::of(query, hasOffset);
    if (!affine)
      return {Status::GaveUp};
    SolverAnswer answer = solve(affine->query, Method::Constants);
    if (answer.status == Status::Broken)
      return answer;
    if (answer.status == Status::Solved)
      if (std::optional<Terms> terms = affine->assemble(answer.terms);
          terms && satisfies(query, *terms))
        return {Status::Solved, std::move(*terms)};
    return {Status::GaveUp};
  }

private:
  SolverAnswer solveExactly(const Query &query, Method method) const {
    try {
      const Script script = writeScript(query, bitVectorTheory(), method, effort);
      SolverAnswer answer = interpret(run(script.text), query, script);
      if (answer.status == Status::Solved && !satisfies(query, answer.terms))
        return {Status::Broken, {}, "cvc5 gave an answer that does not meet the constraints"};
      return answer;
    } catch (const Inexpressible &reason) {
      return {Status::Unsupported, {}, "cvc5 cannot express " + reason.what};
    }
  }

  Runner run;
  unsigned effort;
};

void save(const std::string &directory, unsigned number, const std::string &script) {
  std::error_code ignored; // Writing the file reports what is wrong.
  std::filesystem::create_directories(directory, ignored);
  const std::string digits = std::to_string(number);
  const std::string padding(4 - std::min<size_t>(4, digits.size()), '0');
  replaceFile(directory + "/query-" + padding + digits + ".sy", script);
}

} // namespace

Solver::Solver(Job &job, std::string queryDirectory)
    : job(job), queryDirectory(std::move(queryDirectory)) {}

SolverAnswer Solver::solve(const Query &query, unsigned effort) {
  if (query.unknowns.empty())
    return {satisfies(query, {}) ? Status::Solved : Status::Infeasible};
  const Runner run = [&](const std::string &script) {
    Command command;
    command.arguments = requireTool(Tool::Cvc5);
    if (!queryDirectory.empty())
      save(queryDirectory, ++savedQueries, script);
    command.arguments.emplace_back("--lang=sygus2");
    command.input = script;
    command.cpuLimit = baseCpuSeconds * std::pow(4, effort);
    command.timeLimit = waitingSeconds + 2 * command.cpuLimit;
    command.memoryLimit = solverMemory;
    command.outputLimit = size_t(1) << 20;
    ++job.costs.solverQueries;
    return runProcess(job, command);
  };
  const Attempt attempt(run, effort);
  SolverAnswer answer = attempt.solve(query, Method::Enumerate);
  if (answer.status == Status::Solved || answer.status == Status::Broken ||
      !allowsAnyConstant(query))
    return answer;
  for (const bool hasOffset : {false, true})
    if (answer = attempt.solveAffine(query, hasOffset); answer.status != Status::GaveUp)
      return answer;
  return attempt.solve(query, Method::Constants);
}

} // namespace yf
