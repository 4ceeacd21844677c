// Numbers in outputs.
#include "spec/Match.h"

#include <llvm/ADT/StringRef.h>

#include <cmath>

namespace yf {
namespace {

size_t skipDigits(std::string_view text, size_t at) {
  while (at < text.size() && isDigit(text[at]))
    ++at;
  return at;
}

size_t skipSign(std::string_view text, size_t at) {
  return at < text.size() && (text[at] == '-' || text[at] == '+') ? at + 1 : at;
}

size_t skipSpecialValue(std::string_view text, size_t at) {
  size_t end = at;
  while (end < text.size() && end < at + 9 && isLetterOrDigit(text[end]))
    ++end;
  const llvm::StringRef word = text.substr(at, end - at);
  const bool isSpecial = word.equals_insensitive("nan") || word.equals_insensitive("inf") ||
                         word.equals_insensitive("infinity");
  return isSpecial ? end : at;
}

long double valueOf(std::string_view text) {
  return std::strtold(std::string(text).c_str(), nullptr);
}

} // namespace

Numeral readNumeral(std::string_view text) {
  const size_t start = skipSign(text, 0);
  if (const size_t end = skipSpecialValue(text, start); end != start)
    return {end, valueOf(text.substr(0, end))};
  size_t end = skipDigits(text, start);
  const size_t decimals = text.substr(end, 1) == "." ? skipDigits(text, end + 1) - end - 1 : 0;
  end += decimals == 0 ? 0 : decimals + 1;
  if (end == start)
    return {};
  long double power = -static_cast<long double>(decimals);
  if (text.substr(end, 1).find_first_of("eE") == 0) {
    // A longer exponent is part of some word, such as a hash, and would overflow.
    const size_t digits = skipSign(text, end + 1);
    if (const size_t last = skipDigits(text, digits); last != digits && last <= digits + 3) {
      power += valueOf(text.substr(end + 1, last - end - 1));
      end = last;
    }
  }
  return {end, valueOf(text.substr(0, end)), decimals != 0,
          power == 0 ? 1 : std::pow(10.0L, power)};
}

std::vector<long double> numbersIn(std::string_view text) {
  std::vector<long double> numbers;
  for (size_t at = 0; at < text.size();) {
    Numeral numeral = readNumeral(text.substr(at));
    if (numeral.length && std::isfinite(numeral.value))
      numbers.push_back(numeral.value);
    at += std::max<size_t>(1, numeral.length);
  }
  return numbers;
}

Match matchNumerals(const Numeral &expected, const Numeral &printed) {
  if (expected.length == 0 || printed.length == 0)
    return Match::No;
  if (expected.value == printed.value || (std::isnan(expected.value) && std::isnan(printed.value)))
    return Match::Yes;
  if (!expected.hasPoint)
    return Match::No;
  // How far the printed number lies beyond the expected one, away from zero, in its last digit.
  const long double direction = expected.value != 0 ? expected.value : printed.value;
  const long double excess =
      (printed.value - expected.value) / std::copysign(expected.unit, direction);
  const long double noise =
      std::fmin(0.25L, 4e-19L * (1 + std::fabs(expected.value) / expected.unit));
  return excess >= -0.5L - noise && excess < 1 - noise ? Match::WithSlack : Match::No;
}

} // namespace yf
