#include "search/Spelling.h"

#include "components/Formats.h"
#include "judge/Loss.h"
#include "prior/Symptoms.h"
#include "search/OpenText.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cmath>

namespace yf::search {
namespace {

/// A word that the grammar has is nearly free, and a new one costs what it would lose if it were
/// missing. One that the example's input has too most likely stands in for a value.
constexpr float costOfKnownWord = 0.5F, costOfSign = 1.5F, costOfNewWord = 4, costOfEcho = 8;
/// An action that builds an object gives it names, and leaves punctuation and layout to the
/// printer.
constexpr float costOfPhrase = 10;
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
  // Other actions may have it, but any rules have a few digits.
  const std::string_view rules =
      std::string_view(grammar.file->text)
          .substr(grammar.rulesSection.begin, grammar.rulesSection.size());
  if (piece.empty() || (!isDigit(piece[0]) && contains(rules, piece)))
    return 0;
  judge::Cases printing;
  for (judge::Case *subject : cases)
    if (contains(subject->example.output, piece)) {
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

/// A long input has most small numbers by chance, so it does not count.
bool hasNumber(const judge::Case &subject, std::string_view numeral) {
  constexpr size_t longestInput = 400;
  const std::string &input = subject.example.input.text;
  return input.size() <= longestInput && llvm::is_contained(judge::tokensOfOutput(input), numeral);
}

/// Whether each example's input has the number, so that it may only stand in for a value.
bool echoesInputs(const Template &number, const judge::Cases &cases) {
  // Code has many uses for smaller ones.
  constexpr Word leastTelling = 3;
  return number.value >= leastTelling && !cases.empty() &&
         llvm::all_of(cases, [&](auto *subject) { return hasNumber(*subject, number.name); });
}

/// Whether it is more than a name, and neither the rule's own sign nor an error's message.
bool isPhrase(const Grammar &grammar, const components::Site &site, const std::string &text,
              const judge::Cases &cases) {
  const auto spells = [&](int symbol) {
    return !grammar.symbols[symbol].literal.empty() &&
           contains(text, grammar.symbols[symbol].literal);
  };
  const bool isSign = llvm::none_of(text, [](char c) { return isLetterOrDigit(c) || isBlank(c); });
  const std::vector<int> &symbols = grammar.rules[site.hostRule].rhs;
  const auto isWord = [&](int symbol) {
    return grammar.symbols[symbol].isTerminal && grammar.symbols[symbol].literal.empty();
  };
  return !llvm::all_of(text, isLetterOrDigit) &&
         !(isSign && (llvm::any_of(symbols, spells) || llvm::any_of(symbols, isWord))) &&
         llvm::none_of(cases, [](auto *subject) { return subject->example.expectsError; });
}

/// Whether the call prints new text that the project's own code can print. That is missing from the
/// output only as long as some other hole is wrong.
bool standsInForPrinter(const components::Mentions &mentions, const Tree &call) {
  const auto isSpelt = [&](const TreePtr &text) {
    const auto pieces = components::textAroundConversions(text->form->bytes);
    return !text->origin && llvm::any_of(pieces, [](auto piece) { return !trim(piece).empty(); }) &&
           llvm::all_of(pieces, [&](auto piece) { return mentions.spells(trim(piece)); });
  };
  return call.form->isSystem && prior::prints(*call.form) && llvm::any_of(call.children, isSpelt);
}

} // namespace

float costOfLiterals(const components::Catalog &catalog, const components::Site &site,
                     const Tree &code, const judge::Cases &cases) {
  const Sketch &sketch = catalog.sketch;
  const Type *built =
      site.blank.role == Blank::Role::Body ? sketch.ruleTypes[site.rule].result : site.blank.type;
  const bool buildsObject = built && built != voidType() && !built->isNumber() &&
                            built->kind != Type::Kind::CString &&
                            built->kind != Type::Kind::String &&
                            !(built->pointee && built->pointee->kind == Type::Kind::String);
  const bool leavesValueUnread = llvm::any_of(site.values, [&](const Template *value) {
    return value->kind == Template::Kind::Value && countLabel(code, value->label) == 0;
  });
  float cost = costOfNewTexts(code);
  forEachPart(code, [&](const Tree &part) {
    if (part.kind() == Template::Kind::Number && !part.origin && echoesInputs(*part.form, cases))
      cost += costOfEcho;
    if (isCopiedNumeral(part, cases))
      cost += leavesValueUnread ? costOfEcho : costOfNewWord;
    if (sketch.grammar.holes.size() > 1 && standsInForPrinter(catalog.mentions, part))
      cost += costOfPhrase;
    if (part.kind() != Template::Kind::Text || part.origin)
      return;
    for (const std::string_view piece : components::textAroundConversions(part.form->bytes))
      cost += costOfPiece(sketch.grammar, piece, cases);
    if (buildsObject && isPhrase(sketch.grammar, site, part.form->bytes, cases))
      cost += costOfPhrase;
  });
  return cost;
}

std::optional<std::string> findEchoedWord(const Grammar &grammar, const components::Site &site,
                                          const Tree &code, const judge::Cases &cases) {
  const bool hasString = llvm::any_of(site.values, [](const Template *value) {
    return value->kind == Template::Kind::Value &&
           (value->type->kind == Type::Kind::CString || value->type->kind == Type::Kind::String);
  });
  const auto isEchoed = [&](std::string_view word) {
    return llvm::all_of(cases, [&](judge::Case *subject) {
      return isDigit(word[0]) ? hasNumber(*subject, word)
                              : hasString && costOfToken(grammar, word, {subject}) == costOfEcho;
    });
  };
  std::optional<std::string> echoed;
  forEachPart(code, [&](const Tree &part) {
    if (part.kind() == Template::Kind::Text && !part.origin && !cases.empty())
      for (const std::string_view piece : components::textAroundConversions(part.form->bytes))
        for (const std::string_view word : judge::tokensOfOutput(piece))
          if (isEchoed(word))
            echoed = word;
  });
  return echoed;
}

bool isPrintedByMost(const Tree &code, const judge::Cases &cases) {
  bool isPrinted = true;
  forEachPart(code, [&](const Tree &part) {
    if (part.kind() != Template::Kind::Text || part.origin)
      return;
    for (const std::string_view piece : components::textAroundConversions(part.form->bytes)) {
      const auto lacks = [&](const judge::Case *subject) {
        return !subject->example.expectsError && !contains(subject->example.output, trim(piece));
      };
      isPrinted &= 2 * size_t(llvm::count_if(cases, lacks)) < std::max<size_t>(cases.size(), 1);
    }
  });
  return isPrinted || countParts(code, Template::Kind::If) > 0;
}

bool isCopiedNumber(const Tree &part, const judge::Cases &cases) {
  const std::string digits = std::to_string(part.form->value.value_or(0));
  const auto prints = [&](const judge::Case *subject) {
    return llvm::is_contained(judge::tokensOfOutput(subject->example.output), digits);
  };
  return part.form->value && llvm::count_if(cases, prints) == 1;
}

bool isCopiedNumeral(const Tree &part, const judge::Cases &cases) {
  return part.kind() == Template::Kind::Number && !part.origin && part.form->value > Word(2) &&
         isCopiedNumber(part, cases);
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
