#include "search/Spelling.h"

#include "components/Formats.h"
#include "judge/Loss.h"
#include "search/OpenText.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cmath>

namespace yf::search {
namespace {

/// A word that the grammar has is nearly free, and a new one costs what it would lose if it were
/// missing. One that the example's input has too most likely stands in for a value.
constexpr float costOfKnownWord = 0.5F, costOfSign = 1.5F, costOfNewWord = 4, costOfEcho = 8;
/// For each operator and operand, and for each digit of a constant.
constexpr float costOfPart = 1, costOfDigit = 1;

float costOfToken(const Grammar &grammar, std::string_view token, const judge::Cases &printing) {
  if (!isLetterOrDigit(token[0]))
    return isBlank(token[0]) ? 0 : costOfSign;
  const auto isNamed = [&](const Symbol &symbol) {
    return llvm::StringRef(symbol.identifier).contains_insensitive(token) ||
           symbol.literal == token;
  };
  if (token.size() > 1 && isLetter(token[0]) && llvm::any_of(grammar.symbols, isNamed))
    return costOfKnownWord;
  const bool isEcho = llvm::any_of(printing, [&](const judge::Case *subject) {
    return llvm::is_contained(judge::tokensOfOutput(subject->example.input.text), token);
  });
  return isEcho ? costOfEcho : costOfNewWord;
}

float costOfPiece(const Grammar &grammar, std::string_view piece, const judge::Cases &cases) {
  piece = trim(piece);
  if (piece.empty() || grammar.file->text.find(piece) != std::string::npos)
    return 0;
  judge::Cases printing;
  for (judge::Case *subject : cases)
    if (subject->example.output.find(piece) != std::string::npos) {
      printing.push_back(subject);
      if (printing.size() > 1)
        return 0;
    }
  // An error's message is meant to be fixed text.
  if (printing.empty() || printing[0]->example.expectsError)
    return 0;
  float cost = 0;
  for (const std::string_view token : judge::tokensOfOutput(piece))
    cost += costOfToken(grammar, token, printing);
  return cost;
}

} // namespace

float costOfStrings(const Grammar &grammar, const Tree &code, const judge::Cases &cases) {
  float cost = costOfNewTexts(code);
  forEachPart(code, [&](const Tree &part) {
    if (part.kind() == Template::Kind::Text && !part.origin)
      for (const std::string_view piece : components::textAroundConversions(part.form->bytes))
        cost += costOfPiece(grammar, piece, cases);
  });
  return cost;
}

float costOfNumbers(const Term &code) {
  float cost = 0;
  for (const TermPtr &number : stripConversions(code).operands)
    forEachPart(*number, [&](const Term &part) {
      cost += isConversion(part) ? 0 : costOfPart;
      if (part.kind == Term::Kind::Constant && part.type->isIntegral())
        cost += costOfDigit * float(std::log10(1 + std::abs(numberOf(part.value.word, part.type))));
    });
  return cost;
}

} // namespace yf::search
