// The wrong string, or the wrong conversion in a format.
#include "repair/Proposer.h"

#include "grammar/Lexer.h"
#include "spec/Match.h"
#include "term/Literal.h"

namespace yf {
namespace {

/// "%-5.2ld" in its parts.
struct Conversion {
  Range range;
  std::string width, precision, length, letter;
};

std::vector<Conversion> conversionsIn(const std::string &format) {
  std::vector<Conversion> found;
  for (size_t at = 0; (at = format.find('%', at)) != std::string::npos;) {
    Conversion conversion{{at, at}};
    const auto take = [&](const char *characters) {
      const size_t begin = at;
      at = std::min(format.find_first_not_of(characters, at), format.size());
      return format.substr(begin, at - begin);
    };
    ++at;
    conversion.width = take("-+ #0123456789*");
    conversion.precision = take(".0123456789*");
    conversion.length = take("hlLzjt");
    conversion.letter = format.substr(at, 1);
    conversion.range.end = at += conversion.letter.size();
    found.push_back(conversion);
  }
  return found;
}

std::string withoutConversions(std::string_view text) {
  std::string escaped;
  for (const char character : text)
    escaped.append(character == '%' ? 2 : 1, character);
  return escaped;
}

/// Those that could print a value of the type as that numeral, the likelier first.
std::vector<std::string> conversionsFor(const Type &type, const std::string &numeral) {
  if (!type.isReal())
    return {type.size > sizeof(int) ? "%ld" : "%d"};
  const size_t point = numeral.find('.');
  if (point == std::string::npos)
    return {"%g", "%.0f"};
  return {"%." + std::to_string(numeral.size() - point - 1) + "f", "%g"};
}

class StringProposer {
public:
  StringProposer(Proposer &proposer, const Part &part)
      : proposer(proposer), node(part.node), value(decodeLiteral(proposer.text(node))),
        isFormat(isFormatOf(part.parent)) {}

  void propose() {
    const std::vector<Conversion> conversions =
        isFormat ? conversionsIn(value) : std::vector<Conversion>();
    size_t begin = 0;
    for (const Conversion &conversion : conversions) {
      followClues({begin, conversion.range.begin});
      changeConversion(conversion);
      begin = conversion.range.end;
    }
    followClues({begin, value.size()});
    const bool endsLine = endsWith(value, "\n");
    offer(4, endsLine ? value.substr(0, value.size() - 1) : value + "\n");
    for (const Clue &clue : proposer.clues)
      if (!clue.errorText.empty())
        offer(4, escaped(clue.errorText) + (endsLine ? "\n" : ""));
    for (const Donor &donor :
         nearest(proposer.material, proposer.material.strings, proposer.view, 16))
      if (const std::string other = decodeLiteral(proposer.text(*donor.node));
          !isFormat || conversionsIn(other).size() == conversions.size())
        offer(3.5, other);
    for (const int token : proposer.view.tokens)
      if (const std::string &literal = proposer.material.grammar.symbols[token].literal;
          !literal.empty() && !isFormat)
        offer(3, literal);
  }

private:
  bool isFormatOf(const Syntax &call) const {
    if (call.kind != Syntax::Kind::Call)
      return false;
    const size_t index = &node - call.children.data();
    if (call.function && call.function->formatParameter)
      return call.function->formatParameter == index;
    if (index + 1 < call.children.size())
      return value.find('%') != std::string::npos && value != "%";
    return index == 0 && call.text.find("printf") != std::string::npos;
  }

  std::string escaped(const std::string &text) const {
    return isFormat ? withoutConversions(text) : text;
  }

  void offer(double cost, const std::string &text) {
    if (text != value)
      proposer.replace(cost, node.range, stringLiteral(text));
  }

  void offerPiece(double cost, Range piece, const std::string &text) {
    offer(cost, applyEdits(value, {{piece, text}}));
  }

  void followClues(Range piece) {
    const std::string old = value.substr(piece.begin, piece.size());
    for (const Clue &clue : proposer.clues)
      for (const std::string &text : clue.replacementsFor(old)) {
        // Digits in an output were more likely computed than written.
        const auto hasDigit = [](const std::string &each) {
          return each.find_first_of("0123456789") != std::string::npos;
        };
        const double growth = std::max(0.0, double(text.size()) - double(old.size()));
        offerPiece(3.5 + 0.1 * growth + (old.empty() ? 1.5 : 0) +
                       (hasDigit(text) && !hasDigit(old) ? 4 : 0),
                   piece, escaped(text));
      }
  }

  void changeConversion(const Conversion &own) {
    if (own.letter == "%")
      return;
    const auto vary = [&](double cost, std::string Conversion::*part,
                          std::initializer_list<const char *> texts) {
      for (const char *text : texts) {
        Conversion other = own;
        other.*part = text;
        offerPiece(cost, own.range,
                   "%" + other.width + other.precision + other.length + other.letter);
      }
    };
    const bool isReal = own.letter.find_first_of("fgeFGE") != std::string::npos;
    if (isReal) {
      vary(3, &Conversion::letter, {"f", "g", "e"});
      vary(3.2, &Conversion::precision,
           {"", ".0", ".1", ".2", ".3", ".4", ".5", ".6", ".8", ".10", ".15", ".17"});
    } else {
      vary(3, &Conversion::letter, {"d", "u", "x", "X", "o", "c", "s"});
    }
    vary(3, &Conversion::length, {"", "l", "ll"});
    vary(4, &Conversion::width, {"", "2", "3", "4", "02", "03", "04", "08", "+", "#"});
    for (const char *text : {"%d", "%ld", "%g", "%f"})
      offerPiece(4, own.range, text);
  }

  Proposer &proposer;
  const Syntax &node;
  const std::string value;
  const bool isFormat;
};

} // namespace

void proposeStrings(Proposer &proposer) {
  for (const Part &part : proposer.parts)
    if (part.node.kind == Syntax::Kind::Constant && isStringLiteral(proposer.text(part.node)))
      StringProposer(proposer, part).propose();
}

std::vector<std::string> missingPrints(const Proposer &proposer) {
  std::vector<std::pair<std::string, const Type *>> values;
  for (const Operand &operand : proposer.view.operands)
    if (operand.type && operand.carriesValue)
      values.emplace_back(operand.spelling, operand.type);
  for (const Donor &donor :
       nearest(proposer.material, proposer.material.variables, proposer.view, 4))
    values.emplace_back(donor.node->text, donor.node->type);
  std::vector<std::string> found;
  for (const Clue &clue : proposer.clues) {
    const std::string line = clue.expectedLine();
    const size_t begin = line.find_first_of("-0123456789");
    const size_t length = begin == std::string::npos ? 0 : readNumeral(line.substr(begin)).length;
    for (const auto &[value, type] : values)
      if (length && type && type->isNumber())
        for (const std::string &conversion : conversionsFor(*type, line.substr(begin, length)))
          found.push_back(
              ("printf(" + stringLiteral(withoutConversions(line.substr(0, begin)) + conversion +
                                         withoutConversions(line.substr(begin + length))))
                  .append(", ")
                  .append(value)
                  .append(");"));
  }
  return found;
}

std::vector<std::string> withExpectedMessages(const Proposer &proposer, const std::string &code) {
  std::vector<std::string> found;
  for (const std::string_view word : codeWords(code)) {
    if (!isStringLiteral(word))
      continue;
    // Whether it is a format is not known here, so a message with "%" is not used.
    for (const Clue &clue : proposer.clues)
      if (!clue.errorText.empty() && clue.errorText.find('%') == std::string::npos)
        found.push_back(std::string(code).replace(
            word.data() - code.data(), word.size(),
            stringLiteral(clue.errorText + (endsWith(word, "\\n\"") ? "\n" : ""))));
    break;
  }
  return found;
}

} // namespace yf
