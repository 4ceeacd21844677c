// Reads what GCC or Clang said, in the C locale, about a parser with separated candidates.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace yf::build {

struct CompilerMessage {
  bool isError = false;
  std::string text;
  std::string option; ///< That controls it, without "-W"; empty if none does.
  /// That it points at, or that asked for the template in which it points.
  std::optional<size_t> candidate;
  unsigned line = 0, column = 0; ///< In that candidate.
  bool isInTemplate = false;

  bool isAboutTypes() const;
  /// The name that it calls undeclared, if it does.
  std::string undeclaredName() const;
  /// The first text in single quotes.
  std::string quotedName() const;
};

std::vector<CompilerMessage> readMessages(std::string_view output);

} // namespace yf::build
