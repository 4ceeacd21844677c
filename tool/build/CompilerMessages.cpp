#include "build/CompilerMessages.h"

#include "build/CandidateText.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::build {
namespace {

using llvm::StringRef;

/// GCC's names and Clang's, by their starts.
constexpr StringRef typeWarnings[] = {"address-of-temporary",
                                      "c++11-compat-deprecated-writable-strings",
                                      "c++11-narrowing",
                                      "compare-distinct-pointer-types",
                                      "conditional-type-mismatch",
                                      "conversion-null",
                                      "dangling",
                                      "discarded-",
                                      "enum-compare",
                                      "enum-conversion",
                                      "excess-initializers",
                                      "format-extra-args",
                                      "format-insufficient-args",
                                      "format-invalid-specifier",
                                      "format=",
                                      "implicit-function-declaration",
                                      "implicit-int",
                                      "incompatible-function-pointer-types",
                                      "incompatible-pointer-types",
                                      "int-conversion",
                                      "narrowing",
                                      "non-pod-varargs",
                                      "null-conversion",
                                      "permissive",
                                      "pointer-compare",
                                      "pointer-integer-compare",
                                      "pointer-sign",
                                      "pointer-type-mismatch",
                                      "return-local-addr",
                                      "return-mismatch",
                                      "return-stack-address",
                                      "return-type",
                                      "writable-strings",
                                      "write-strings"};

/// Takes "file:line:column:" from the front, and notes the place if it is in a candidate.
bool takePlace(StringRef &text, CompilerMessage &place) {
  for (size_t colon = text.find(':'); colon != StringRef::npos; colon = text.find(':', colon + 1)) {
    StringRef rest = text.drop_front(colon + 1);
    if (rest.consumeInteger(10, place.line) || !rest.consume_front(":"))
      continue;
    if (!rest.consumeInteger(10, place.column))
      rest.consume_front(":");
    place.candidate = candidateNamed(text.take_front(colon));
    text = rest.ltrim();
    return true;
  }
  return false;
}

void setText(CompilerMessage &message, StringRef text) {
  if (const size_t tag = text.rfind(" [-"); tag != StringRef::npos && endsWith(text, "]")) {
    StringRef option = text.slice(tag + 2, text.size() - 1);
    option.consume_front("-Werror,");
    message.option = option.drop_front(2).str();
    text = text.take_front(tag);
  }
  message.text = text.str();
}

void blameRequester(CompilerMessage &message, const CompilerMessage &requester) {
  message.candidate = requester.candidate;
  message.line = requester.line;
  message.column = requester.column;
  message.isInTemplate = true;
}

} // namespace

bool CompilerMessage::isAboutTypes() const {
  // In C, GCC has no options for comparing a pointer with an integer, and its like.
  return option.empty() || option == "format" ||
         llvm::any_of(typeWarnings, [&](StringRef name) { return startsWith(option, name); });
}

std::string CompilerMessage::quotedName() const {
  return StringRef(text).split('\'').second.split('\'').first.str();
}

std::string CompilerMessage::undeclaredName() const {
  const bool isUndeclared =
      option == "implicit-function-declaration" || contains(text, "' undeclared");
  return isUndeclared && isIdentifier(quotedName()) ? quotedName() : "";
}

std::vector<CompilerMessage> readMessages(std::string_view output) {
  std::vector<CompilerMessage> messages;
  CompilerMessage requester;
  for (StringRef line : splitLines(output)) {
    CompilerMessage message;
    if (startsWith(line, " ") || !takePlace(line, message)) {
      if (line.contains(": In ") || line.contains(": At "))
        requester = {};
      continue;
    }
    // GCC names the code that asked for a template before the error, and Clang after it.
    if (startsWith(line, "required from ") && message.candidate)
      requester = message;
    if (line.consume_front("note: ") && message.candidate && !messages.empty() &&
        !messages.back().candidate &&
        (line.contains("requested here") || line.contains("required here")))
      blameRequester(messages.back(), message);
    message.isError = line.consume_front("error: ") || line.consume_front("fatal error: ");
    if (!message.isError && !line.consume_front("warning: "))
      continue;
    setText(message, line);
    if (!message.candidate && requester.candidate)
      blameRequester(message, requester);
    messages.push_back(std::move(message));
  }
  return messages;
}

} // namespace yf::build
