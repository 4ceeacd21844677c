// The wrong number, character, token or enumerator.
#include "repair/Proposer.h"

#include "support/Text.h"
#include "term/Literal.h"

#include <llvm/ADT/STLExtras.h>

#include <climits>
#include <cmath>
#include <cstdio>

namespace yf {
namespace {

using Origin = NamedConstant::Origin;

class ConstantProposer {
public:
  ConstantProposer(Proposer &proposer, const Syntax &node)
      : proposer(proposer), sketch(proposer.material.sketch), node(node), own(proposer.text(node)),
        value(numberOf(node.constant->value.word, node.constant->type)),
        isNumeral(isDigit(own[0]) || own[0] == '.' || own[0] == '-') {
    for (const NamedConstant &constant : sketch.constants)
      if (constant.term->name == own) {
        isToken = isToken || constant.origin == Origin::Token;
        if (constant.term->type->kind == Type::Kind::Enum)
          enumeration = constant.term->type;
      }
    isToken = isToken || own[0] == '\'';
  }

  void propose() {
    for (const NamedConstant &constant : sketch.constants)
      if (constant.term->type->isNumber())
        offerKnown(constant);
    if (own == "true" || own == "false")
      proposer.replace(2, node.range, own == "true" ? "false" : "true");
    if (node.isMacro && !isToken)
      offerMacros();
    if (own[0] == '\'')
      offerCharacters();
    if (isNumeral)
      offerNumbers();
  }

private:
  void offer(double cost, const std::string &spelling, long double number) {
    if (number == value || (node.type->isIntegral() && number != std::floor(number)))
      return;
    Patch &patch = proposer.replace(
        cost - proposer.echoesToken(spelling) + proposer.echoesToken(own), node.range, spelling);
    const bool fitsType = node.type->size >= sizeof(int) || (number >= 0 && number <= SCHAR_MAX);
    if (node.type->isIntegral() && fitsType && number >= (node.type->isSigned ? INT_MIN : 0) &&
        number <= INT_MAX)
      patch.number = int(number);
  }

  void offerKnown(const NamedConstant &constant) {
    const Term &term = *constant.term;
    const long double number = numberOf(term.value.word, term.type);
    if (term.name.empty() || isDigit(term.name[0])) {
      if (isNumeral)
        offerNumber(3.8, number);
      return;
    }
    if (sketch.isCxx && node.type->kind == Type::Kind::Enum && term.type != node.type)
      return;
    const bool isOtherToken = constant.origin == Origin::Token || term.name[0] == '\'';
    const bool isKin = isToken       ? isOtherToken
                       : enumeration ? term.type == enumeration
                                     : !isNumeral && !isOtherToken;
    const bool isWanted = term.type == node.expected && term.type->kind == Type::Kind::Enum;
    if (isKin || isWanted || constant.origin == Origin::Requested)
      offer(3, term.name, number);
    else if (!isNumeral || !isOtherToken || proposer.echoesToken(term.name))
      offer(6, term.name, number);
  }

  /// Those defined near this one; their values are the compiler's to find.
  void offerMacros() {
    constexpr ptrdiff_t reach = 20;
    const std::vector<std::string> &macros = proposer.material.constantMacros;
    const ptrdiff_t at = llvm::find(macros, own) - macros.begin(), count = ptrdiff_t(macros.size());
    for (ptrdiff_t i = std::max<ptrdiff_t>(at - reach, 0);
         at < count && i < std::min(at + reach, count); ++i)
      proposer.replace(3.2 - proposer.echoesToken(macros[i]), node.range, macros[i]);
  }

  void offerCharacters() {
    for (const Clue &clue : proposer.clues)
      if (clue.position < clue.expected.size())
        offer(3.2, characterLiteral(clue.expected[clue.position]), clue.expected[clue.position]);
    for (const char character : {char(value + 1), char(value - 1), char(int(value) ^ ' '), '0'})
      if (character >= ' ' && character <= '~')
        offer(4.5, characterLiteral(character), character);
  }

  void offerNumbers() {
    for (const long double number : {value + 1, value - 1})
      offerNumber(2.6, number);
    for (const long double number : {value * 10, value / 10, value * 2, value / 2, 0.0L, 1.0L})
      offerNumber(4, number);
    for (const long double number : {value + 2, value - 2, -1.0L, 2.0L, 8.0L, 10.0L, 16.0L})
      offerNumber(4.4, number);
    for (const Clue &clue : proposer.clues)
      for (const long double number : clue.replacementsFor(value))
        // The output may have been rounded, so the shorter forms are the likelier.
        for (int digits = node.type->isReal() ? 2 : 18; digits <= (node.type->isReal() ? 6 : 18);
             ++digits)
          offerNumber((proposer.clues.size() > 1 ? 4.6 : 5.8) + 0.02 * digits,
                      rounded(number, digits));
  }

  static long double rounded(long double number, int digits) {
    char text[64];
    std::snprintf(text, sizeof text, "%.*Lg", digits, number);
    return std::strtold(text, nullptr);
  }

  /// In the base and with the suffix of the present literal.
  void offerNumber(double cost, long double number) {
    if (!(std::fabs(number) < 1e18L))
      return;
    if (node.type->isReal())
      return offer(cost, numberLiteral(fromReal(double(number)), node.type), number);
    const bool isHex = own.find_first_of("xX") != std::string::npos;
    const bool isOctal = !isHex && own.size() > 1 && own[0] == '0' && isDigit(own[1]);
    const bool isUpper = own.find_first_of("ABCDEF") != std::string::npos;
    char digits[32];
    std::snprintf(digits, sizeof digits,
                  isOctal   ? "%#llo"
                  : !isHex  ? "%llu"
                  : isUpper ? "0x%llX"
                            : "0x%llx",
                  static_cast<unsigned long long>(std::fabs(number)));
    offer(cost + (number < 0),
          (number < 0 ? "-" : "") + (digits + own.substr(own.find_last_not_of("uUlL") + 1)),
          number);
  }

  Proposer &proposer;
  const Sketch &sketch;
  const Syntax &node;
  const std::string own;
  const long double value;
  const bool isNumeral;
  bool isToken = false;
  const Type *enumeration = nullptr;
};

} // namespace

void proposeConstants(Proposer &proposer) {
  for (const Part &part : proposer.parts)
    if (part.node.kind == Syntax::Kind::Constant && part.node.constant &&
        part.node.type->isNumber() && part.node.constant->type->isNumber())
      ConstantProposer(proposer, part.node).propose();
}

} // namespace yf
