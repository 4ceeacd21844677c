#include "numbers/OutputPattern.h"

#include "spec/Match.h"
#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>

#include <map>

namespace yf::numbers {
namespace {

std::string withoutBlanks(std::string text) {
  llvm::erase_if(text, llvm::isSpace);
  return text;
}

/// The digits at the start of the text.
Numeral readDigits(std::string_view text, unsigned radix) {
  Numeral numeral;
  for (; numeral.length < text.size(); ++numeral.length) {
    unsigned digit = llvm::hexDigitValue(text[numeral.length]);
    if (digit >= radix)
      break;
    numeral.value = numeral.value * radix + digit;
  }
  return numeral;
}

/// Blanks are ignored, since padding depends on the values. A real run has the last word.
bool consumeLiteral(std::string_view literal, std::string_view &text) {
  for (literal = trimStart(literal); !literal.empty(); literal = trimStart(literal)) {
    text = trimStart(text);
    Numeral printed = readNumeral(literal);
    Numeral expected = readNumeral(text);
    bool areAlike =
        printed.length && expected.length && matchNumerals(expected, printed) != Match::No;
    if (!areAlike && (text.empty() || text[0] != literal[0]))
      return false;
    literal.remove_prefix(areAlike ? printed.length : 1);
    text.remove_prefix(areAlike ? expected.length : 1);
  }
  return true;
}

/// The numbers that round or truncate to the numeral.
Target slackAround(const Numeral &numeral) {
  long double outward = numeral.unit * (1 - 1e-9L);
  long double inward = numeral.unit / 2;
  return {numeral.value - (numeral.value <= 0 ? outward : inward),
          numeral.value + (numeral.value >= 0 ? outward : inward)};
}

/// "%x" and "%u" print a negative int as a large number, and "%d" does the reverse.
Target integerTarget(long double number, const Type &type) {
  long double span = std::ldexp(1.0L, int(8 * std::max<size_t>(type.size, 4)));
  if (type.isSigned && number >= span / 2 && number < span)
    number -= span;
  else if (!type.isSigned && number < 0 && type.size >= 4)
    number += span;
  return Target::exactly(number);
}

} // namespace

template <class Finder> void OutputPattern::split(std::string_view output, const Finder &findAt) {
  literals = {""};
  for (size_t at = 0; at < output.size();) {
    Printed field;
    if (size_t length = findAt(at, field)) {
      fields.push_back(field);
      literals.emplace_back();
      at += length;
    } else {
      literals.back() += output[at++];
    }
  }
}

OutputPattern::OutputPattern(std::string_view output, const std::vector<Marker> &markers) {
  std::map<long double, Marker> byValue;
  for (const Marker &marker : markers)
    byValue.emplace(marker.value, marker);
  auto findNumber = [&](size_t at, Printed &field, unsigned radix) -> size_t {
    if (llvm::hexDigitValue(output[at]) >= radix ||
        (at > 0 && llvm::hexDigitValue(output[at - 1]) < radix))
      return 0;
    Numeral whole = readDigits(output.substr(at), radix);
    for (const Numeral &numeral : {radix == 10 ? readNumeral(output.substr(at)) : whole, whole}) {
      auto near = byValue.lower_bound(numeral.value - numeral.unit * (1 - 1e-6L));
      if (numeral.unit > 10 || near == byValue.end() ||
          near->first >= numeral.value + numeral.unit * (1 - 1e-6L))
        continue;
      field = {near->second, radix, numeral.unit, true,
               numeral.unit == 1 && numeral.value < near->first};
      return numeral.length;
    }
    return 0;
  };
  for (unsigned radix : {10, 16, 8, 2})
    if (fields.empty())
      split(output, [&](size_t at, Printed &field) { return findNumber(at, field, radix); });
  if (fields.empty())
    split(output, [&](size_t at, Printed &field) -> size_t {
      auto found = byValue.find(output[at]);
      if (found != byValue.end())
        field = {found->second, 0};
      return found != byValue.end();
    });
}

bool OutputPattern::reconcile(const OutputPattern &other) {
  if (fields.size() != other.fields.size())
    return false;
  for (size_t i = 0; i < fields.size(); ++i) {
    const Printed &twin = other.fields[i];
    if (fields[i].marker.step != twin.marker.step || fields[i].radix != twin.radix)
      return false;
    fields[i].hasFixedUnit = fields[i].unit == twin.unit;
  }
  return std::equal(literals.begin(), literals.end(), other.literals.begin(),
                    [](const std::string &a, const std::string &b) {
                      return withoutBlanks(a) == withoutBlanks(b);
                    });
}

std::optional<Check> OutputPattern::readField(const Printed &field, std::string_view &text,
                                              char next) {
  text = trimStart(text);
  const Type &type = *field.marker.type;
  bool endsAtPoint = !type.isReal() && (next == '.' || next == 'e' || next == 'E');
  Numeral numeral = field.radix == 10 ? readNumeral(text) : readDigits(text, field.radix);
  if (field.radix == 0 && !text.empty())
    numeral = {1, static_cast<long double>(text[0])};
  if (endsAtPoint && numeral.length)
    numeral = readNumeral(text.substr(0, text.find(next)));
  if (!numeral.length)
    return std::nullopt;
  text.remove_prefix(numeral.length);
  long double number = numeral.value;
  if (!type.isReal() || !std::isfinite(number)) {
    Target target = type.isReal() ? Target::exactly(number) : integerTarget(number, type);
    return Check{field.marker.step, target, target};
  }
  long double unit = field.unit;
  if (!field.hasFixedUnit)
    unit *= number == 0 ? 0
                        : std::pow(10.0L, std::floor(std::log10(std::fabs(number)) + 1e-12L) -
                                              std::floor(std::log10(field.marker.value)));
  long double half = std::max(unit / 2, std::fabs(number) * 1e-15L) * (1 + 1e-9L);
  Target tight{number - half, number + half};
  if (field.truncates)
    tight = {number - (number <= 0 ? 1 - 1e-9L : 0), number + (number >= 0 ? 1 - 1e-9L : 0)};
  if (!numeral.hasPoint || numeral.unit <= unit * 1.5L)
    return Check{field.marker.step, tight, tight};
  Target loose = slackAround(numeral);
  loose = {loose.low - half, loose.high + half};
  return Check{field.marker.step, loose, field.hasFixedUnit ? loose : tight};
}

std::optional<std::vector<Check>> OutputPattern::checksFor(std::string_view expected,
                                                           bool exact) const {
  std::vector<Check> checks;
  for (size_t i = 0; i < fields.size(); ++i) {
    if (!consumeLiteral(literals[i], expected))
      return std::nullopt;
    std::optional<Check> check = readField(fields[i], expected, literals[i + 1][0]);
    if (!check)
      return std::nullopt;
    if (exact)
      check->loose = check->tight;
    checks.push_back(*check);
  }
  if (!consumeLiteral(literals.back(), expected))
    return std::nullopt;
  expected = trimStart(expected);
  return expected.empty() ? std::optional(checks) : std::nullopt;
}

std::string OutputPattern::describe() const {
  std::string text = literals[0];
  for (size_t i = 0; i < fields.size(); ++i)
    text += "{t" + std::to_string(fields[i].marker.step + 1) + "}" + literals[i + 1];
  return text;
}

} // namespace yf::numbers
