#include "search/Score.h"

#include "prior/Symptoms.h"
#include "search/Spelling.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// In nats. `cases` are those that reach the code. Where they all expect an error, any statement
/// that fails will do for a repair. Where none does, a report goes to standard error unseen.
float costOfBlindReports(const Hole &hole, const Tree &code, const judge::Cases &cases) {
  // About what a whole statement costs, so that any code with a reason comes first.
  constexpr float costOfBlindReport = 6;
  const auto isError = [](const judge::Case *subject) { return subject->example.expectsError; };
  const auto isRecovery = [](const judge::Case *subject) { return subject->traced.hadSyntaxError; };
  const auto ignoresValues = [](const TreePtr &statement) {
    return !statement->origin && statement->kind() != Template::Kind::If &&
           countParts(*statement, Template::Kind::Value) == 0;
  };
  const auto reports = [](const TreePtr &part) { return prior::reportsError(*part->form); };
  const bool isBlind =
      hole.present ? countStatements(code) > countStatements(*hole.present) &&
                         llvm::any_of(code.children, ignoresValues) && llvm::all_of(cases, isError)
                   : llvm::any_of(code.children, reports) && llvm::none_of(cases, isError) &&
                         llvm::none_of(cases, isRecovery);
  return isBlind ? costOfBlindReport : 0;
}

} // namespace

float costBeyondPrior(const HoleSpace &space, const Hole &hole, const TreePtr &code,
                      const judge::Cases &reaching) {
  return space.reviewAnswer(code) - space.review(code) +
         costOfLiterals(space.model->catalog, space.site, *code, reaching) +
         costOfBlindReports(hole, *code, reaching);
}

float scoreOf(HoleSpace &space, const Hole &hole, const TreePtr &code,
              const judge::Cases &reaching) {
  return space.derive(code).cost + costBeyondPrior(space, hole, code, reaching);
}

} // namespace yf::search
