#include "fill/SuspectNumbers.h"

#include "audit/Unchecked.h"
#include "fill/GroupSearch.h"

namespace yf::fill {
namespace {

/// A formula that has met more is no accident. Each costs a short search.
constexpr size_t mostExamples = 8;
/// In operators and operands, each of which is one of about ten.
constexpr unsigned longestPlainFormula = 3, shortestDearFormula = 6;
constexpr float natsOfPart = 2.3F;

} // namespace

std::optional<search::Dissent> findShorterFormula(search::SearchTools &tools,
                                                  const judge::Cases &cases,
                                                  const Completion &answer) {
  for (unsigned hole = 0; hole < answer.size(); ++hole) {
    const judge::Cases reaching = judge::casesReaching(cases, hole);
    if (!audit::isPlainArithmetic(tools.context, answer, hole) || reaching.size() > mostExamples ||
        reaching.size() < 2 || numbers::estimateCost(*answer[hole]) < shortestDearFormula ||
        tools.context.options.engine == judge::Engine::Cvc5)
      continue;
    for (judge::Case *suspect : reaching) {
      judge::Cases others = reaching;
      llvm::erase_value(others, suspect);
      const std::optional<judge::Finding> found =
          GroupSearch(tools, {hole}, others, answer).attempt(0);
      if (!found || !isArithmetic(*found->terms[hole]))
        continue;
      const unsigned length = numbers::estimateCost(*found->terms[hole]);
      // One example is met by its own result.
      if (length > longestPlainFormula || stripConversions(*found->terms[hole]).isConstant() ||
          tools.judge.outcome(*suspect, found->terms).passes())
        continue;
      if (std::optional<search::Dissent> dissent = search::findDissent(
              tools.judge, reaching, found->terms, *suspect, natsOfPart * float(length))) {
        dissent->costOfAnswer = natsOfPart * float(numbers::estimateCost(*answer[hole]));
        return dissent;
      }
    }
  }
  return std::nullopt;
}

} // namespace yf::fill
