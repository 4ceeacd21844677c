#include "components/Formats.h"

#include "analysis/Format.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace yf::components {
namespace {

/// The plainest first.
std::vector<std::string> conversionsOfClass(char letter) {
  switch (letter) {
  case 'd':
    return {"%d", "%c", "%u", "%x", "%02d", "%X", "%o", "%02x", "%03d", "%04d", "%2d", "%04x"};
  case 'l':
    return {"%ld", "%lu", "%lx", "%02ld"};
  case 'g':
    return {"%g", "%f", "%.2f", "%.1f", "%.3f", "%.0f", "%.4f", "%.10g", "%e"};
  case 's':
    return {"%s"};
  default:
    return {"%p"};
  }
}

const Type *typeOfClass(const Sketch &sketch, char letter) {
  return letter == 'd'   ? intType()
         : letter == 'l' ? integerType(sizeof(long), true)
         : letter == 'g' ? doubleType()
         : letter == 's' ? sketch.literalType
                         : nullptr;
}

} // namespace

char classOf(const Type *type) {
  if (!type || !type->isNumber())
    return type && type->kind == Type::Kind::CString ? 's' : 'p';
  return type->isReal() ? 'g' : type->size > sizeof(int) ? 'l' : 'd';
}

std::string signatureOf(std::string_view format) {
  Type text;
  text.kind = Type::Kind::CString;
  std::string signature;
  for (const Type *type : analysis::formatArguments(format, &text))
    signature += classOf(type);
  return signature;
}

std::string withGaps(std::string_view format) {
  std::string gapped(1, textGap);
  for (const Range conversion : analysis::conversionsIn(format))
    gapped.append(format.substr(conversion.begin, conversion.size())).push_back(textGap);
  return gapped;
}

std::vector<std::string_view> textAroundConversions(std::string_view format) {
  std::vector<std::string_view> pieces;
  size_t begin = 0;
  for (const Range conversion : analysis::conversionsIn(format))
    pieces.push_back(
        format.substr(0, conversion.begin).substr(std::exchange(begin, conversion.end)));
  pieces.push_back(format.substr(begin));
  return pieces;
}

std::string gappedFormatFor(std::string_view signature) {
  std::string gapped(1, textGap);
  for (const char letter : signature)
    gapped += conversionsOfClass(letter)[0] + textGap;
  return gapped;
}

std::vector<std::string_view> unusualConversionsOf(std::string_view format) {
  std::vector<std::string_view> unusual;
  for (const Range range : analysis::conversionsIn(format)) {
    const std::string_view conversion = format.substr(range.begin, range.size());
    if (const std::string signature = signatureOf(conversion);
        (signature == "d" || signature == "l") && conversion != conversionsOfClass(signature[0])[0])
      unusual.push_back(conversion);
  }
  return unusual;
}

std::vector<std::string> withOtherConversions(const std::string &format) {
  std::vector<std::string> formats;
  for (const Range range : analysis::conversionsIn(format)) {
    const std::string present = format.substr(range.begin, range.size());
    const std::string signature = signatureOf(present);
    if (signature.size() == 1)
      for (const std::string &other : conversionsOfClass(signature[0]))
        if (other != present)
          formats.push_back(std::string(format).replace(range.begin, range.size(), other));
  }
  return formats;
}

size_t positionOfFormat(const Template &form) {
  return llvm::find_if(form.blanks, [](auto &each) { return each.role == Blank::Role::Format; }) -
         form.blanks.begin();
}

Template formattedCall(const Sketch &sketch, const Template &call, size_t position,
                       const std::string &signature) {
  std::vector<Blank> blanks(call.blanks.begin(), call.blanks.begin() + ptrdiff_t(position));
  blanks.push_back(
      {sketch.literalType, Blank::Role::Format, Precedence::Assignment, false, signature});
  for (const char letter : signature)
    blanks.push_back({typeOfClass(sketch, letter), Blank::Role::Variadic});
  Template form = call;
  form.pieces = TemplateStore::call(call.kind, call.type, call.name, blanks).pieces;
  form.blanks = std::move(blanks);
  return form;
}

Template formattedLike(const Sketch &sketch, const Template &call, size_t position,
                       std::string_view format, const std::vector<const Type *> &arguments) {
  const std::string written = signatureOf(format);
  std::string signature;
  for (const Type *type : arguments)
    signature += classOf(type);
  // A project's own printf may take its own kind of string for "%s".
  std::vector<size_t> ownStrings;
  for (size_t i = 0; i < signature.size() && written.size() == signature.size(); ++i)
    if (signature[i] == 'p' && written[i] == 's') {
      signature[i] = 's';
      ownStrings.push_back(i);
    }
  Template form = formattedCall(sketch, call, position, signature);
  for (const size_t i : ownStrings)
    form.blanks[position + 1 + i].type = arguments[i];
  return form;
}

} // namespace yf::components
