#include "analysis/Format.h"

namespace yf::analysis {
namespace {

bool isOneOf(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

const Type *convertedType(char conversion, std::string_view modifiers, const Type *text) {
  const bool isLong = modifiers.find_first_of("lqjzt") != std::string_view::npos;
  if (isOneOf(conversion, "diuoxX"))
    return integerType(isLong ? sizeof(long) : sizeof(int), isOneOf(conversion, "di"));
  if (isOneOf(conversion, "fFeEgGaA"))
    return realType(isOneOf('L', modifiers) ? sizeof(long double) : sizeof(double));
  if (conversion == 'c')
    return intType();
  return conversion == 's' ? text : nullptr;
}

} // namespace

std::vector<Range> conversionsIn(std::string_view format) {
  std::vector<Range> found;
  for (size_t start = format.find('%'); start != std::string_view::npos;) {
    const size_t end = format.find_first_not_of("-+ #'0123456789.*hlLqjzt", start + 1);
    if (end == std::string_view::npos)
      break;
    if (format[end] != '%')
      found.push_back({start, end + 1});
    start = format.find('%', end + 1);
  }
  return found;
}

std::vector<const Type *> formatArguments(std::string_view format, const Type *text) {
  std::vector<const Type *> types;
  for (const Range conversion : conversionsIn(format)) {
    const std::string_view modifiers = format.substr(conversion.begin + 1, conversion.size() - 2);
    for (const char modifier : modifiers)
      if (modifier == '*')
        types.push_back(intType());
    if (const char letter = format[conversion.end - 1]; letter != 'm')
      types.push_back(convertedType(letter, modifiers, text));
  }
  return types;
}

} // namespace yf::analysis
