// Runs Bison once for all the variants of a grammar that differ only in marked pieces of code.
//
// Bison copies code, except that it translates each $n and @n. So it is given just those
// references, and the code is spliced into its output with their translations.
#pragma once

#include "build/Generators.h"

#include <map>
#include <set>

namespace yf::build {

/// Such a piece lies between these, within one action or in the epilogue.
constexpr std::string_view startOfSplice = "/*yf_splice*/", endOfSplice = "/*yf_splice_end*/";

/// Each piece, without its marks.
std::vector<Range> findSplices(std::string_view text);

class BisonSplicer {
public:
  /// As runBison. Bison runs again if the text outside the pieces has changed, or if a piece has a
  /// reference that it has not had before.
  SourceFile run(Job &job, const Grammar &grammar, const std::string &text, const BisonCall &call);

  /// The two halves of that, for a build that runs Bison itself: what Bison is to be given, and the
  /// text's parser from what Bison has made of that. A finished parser stays as it is.
  std::string outlineOf(const std::string &text);
  std::string spliceInto(std::string_view output, const std::string &text) const;

private:
  std::vector<std::set<std::string, std::less<>>> references; ///< For each piece.
  std::string surroundings;                                   ///< The text without the pieces.
  std::string outline;                                        ///< What Bison has last been given.
  BisonCall lastCall;
  std::string parserName;
  std::map<std::string, std::string> outputs; ///< By base name.
};

} // namespace yf::build
