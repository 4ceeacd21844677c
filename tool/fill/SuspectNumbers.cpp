#include "fill/SuspectNumbers.h"

#include "audit/Unchecked.h"
#include "fill/GroupSearch.h"
#include "search/OpenNumbers.h"

namespace yf::fill {
namespace {

/// A formula that has met more is no accident. Each costs a short search.
constexpr size_t mostExamples = 8;
/// In operators and operands, each of which is one of about ten.
constexpr unsigned longestPlainFormula = 3, shortestDearFormula = 6;
constexpr float natsOfPart = 2.3F;

/// The hole's plain arithmetic, or the numbers that were solved within its code.
Terms formulasOf(search::SearchTools &tools, const Completion &terms, unsigned hole) {
  return run::treeOf(terms[hole]) ? stripConversions(*terms[hole]).operands
         : audit::isPlainArithmetic(tools.context, terms, hole) ? Terms{terms[hole]}
                                                                : Terms();
}

unsigned lengthOf(const Terms &formulas) {
  unsigned length = 0;
  for (const TermPtr &formula : formulas)
    length += numbers::estimateCost(*formula);
  return length;
}

/// Null if a short search finds nothing.
TermPtr solveAnew(search::SearchTools &tools, Completion terms, unsigned hole,
                  const judge::Cases &cases) {
  if (const TreePtr code = run::treeOf(terms[hole])) {
    terms[hole] = tools.code.termOf(hole, code);
    const Terms solved = search::solveNumbers(tools, hole, terms, cases, 0);
    return solved.empty() ? nullptr : solved[0];
  }
  const std::optional<judge::Finding> found = GroupSearch(tools, {hole}, cases, terms).attempt(0);
  return found && isArithmetic(*found->terms[hole]) ? found->terms[hole] : nullptr;
}

} // namespace

std::optional<search::Dissent> findShorterFormula(search::SearchTools &tools,
                                                  const judge::Cases &cases,
                                                  const Completion &answer) {
  for (unsigned hole = 0; hole < answer.size(); ++hole) {
    const judge::Cases reaching = judge::casesReaching(cases, hole);
    const unsigned dearLength = lengthOf(formulasOf(tools, answer, hole));
    if (dearLength < shortestDearFormula || reaching.size() > mostExamples || reaching.size() < 2 ||
        tools.context.options.engine == judge::Engine::Cvc5)
      continue;
    for (judge::Case *suspect : reaching) {
      judge::Cases others = reaching;
      llvm::erase_value(others, suspect);
      Completion plain = answer;
      plain[hole] = solveAnew(tools, answer, hole, others);
      const Terms formulas = formulasOf(tools, plain, hole);
      // One example is met by its own result.
      const auto isConstant = [](auto &each) { return stripConversions(*each).isConstant(); };
      if (lengthOf(formulas) > longestPlainFormula || llvm::all_of(formulas, isConstant) ||
          tools.judge.outcome(*suspect, plain).passes())
        continue;
      if (std::optional<search::Dissent> dissent =
              search::findDissent(tools.judge, reaching, plain, *suspect,
                                  natsOfPart * float(lengthOf(formulas)), hole)) {
        dissent->costOfAnswer = natsOfPart * float(dearLength);
        return dissent;
      }
    }
  }
  return std::nullopt;
}

} // namespace yf::fill
