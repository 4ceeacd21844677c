#include "search/ErrorReports.h"

#include "prior/Symptoms.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {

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

} // namespace yf::search
