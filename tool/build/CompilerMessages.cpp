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
bool takePlace(StringRef &text, Complaint &place) {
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

void setText(Complaint &complaint, StringRef text) {
  if (const size_t tag = text.rfind(" [-"); tag != StringRef::npos && endsWith(text, "]")) {
    StringRef option = text.slice(tag + 2, text.size() - 1);
    option.consume_front("-Werror,");
    complaint.option = option.drop_front(2).str();
    text = text.take_front(tag);
  }
  complaint.text = text.str();
}

void blameRequester(Complaint &complaint, const Complaint &requester) {
  complaint.candidate = requester.candidate;
  complaint.line = requester.line;
  complaint.column = requester.column;
  complaint.isInTemplate = true;
}

} // namespace

bool Complaint::isAboutTypes() const {
  // In C, GCC has no options for comparing a pointer with an integer, and its like.
  return option.empty() || option == "format" ||
         llvm::any_of(typeWarnings, [&](StringRef name) { return startsWith(option, name); });
}

std::string Complaint::quotedName() const {
  return StringRef(text).split('\'').second.split('\'').first.str();
}

std::string Complaint::undeclaredName() const {
  const bool isUndeclared =
      option == "implicit-function-declaration" || StringRef(text).contains("' undeclared");
  return isUndeclared && isIdentifier(quotedName()) ? quotedName() : "";
}

std::vector<Complaint> readComplaints(std::string_view output) {
  std::vector<Complaint> complaints;
  Complaint requester;
  for (StringRef line : splitLines(output)) {
    Complaint complaint;
    if (startsWith(line, " ") || !takePlace(line, complaint)) {
      if (line.contains(": In ") || line.contains(": At "))
        requester = {};
      continue;
    }
    // GCC names the code that asked for a template before the error, and Clang after it.
    if (startsWith(line, "required from ") && complaint.candidate)
      requester = complaint;
    if (line.consume_front("note: ") && complaint.candidate && !complaints.empty() &&
        !complaints.back().candidate &&
        (line.contains("requested here") || line.contains("required here")))
      blameRequester(complaints.back(), complaint);
    complaint.isError = line.consume_front("error: ") || line.consume_front("fatal error: ");
    if (!complaint.isError && !line.consume_front("warning: "))
      continue;
    setText(complaint, line);
    if (!complaint.candidate && requester.candidate)
      blameRequester(complaint, requester);
    complaints.push_back(std::move(complaint));
  }
  return complaints;
}

} // namespace yf::build
