// Follows candidates from a grammar into its parser, and through the preprocessor. From the parser
// on, each is a source file of its own by #line, so that every message and symbol has an owner.
#pragma once

#include "build/Rejections.h"
#include "support/Source.h"

namespace yf::build {

/// Our skeletons start the block around the actions with this.
constexpr std::string_view startOfActions = "yf_reduce (";

/// What to add to the end of a grammar, so that its parser has this line of definitions where the
/// actions can use them: before their function in C, and in a block around them in C++. Only a
/// CompilerScreen compiles it.
std::string sharedCode(const std::string &line);

/// The grammar with each of the set between comments that name it, and the others blanked.
std::string markCandidates(const std::string &grammarText, const std::vector<Range> &candidates,
                           const CandidateSet &set);

/// The parser of such a grammar, ready for the preprocessor. All other code keeps its lines.
std::string separateCandidates(SourceFile parser, const CandidateSet &set, bool isCxx);

/// The candidate that a compiler means by this file name.
std::optional<size_t> candidateNamed(std::string_view file);

/// What is wrong with the code's brackets, quotes or comments; empty if nothing is.
std::string findImbalance(std::string_view code);

/// Whether a macro has made a string of code that calls the interpreter.
bool quotesOurCode(std::string_view code);

/// What the preprocessor made of a parser with separated candidates.
class Preprocessed {
public:
  Preprocessed(std::string_view text, bool isCxx);

  struct Piece {
    std::string before; ///< The parser's own code since the last candidate.
    size_t candidate = 0;
    std::string code;      ///< Its first line is line 1 of its file.
    bool isShared = false; ///< It is not in an action.
  };
  const std::vector<Piece> &pieces() const { return parts; }
  bool isFromClang() const { return isClang; }
  /// Whether the code around the candidates calls this function.
  bool actionsCall(std::string_view function) const;

  /// The text to compile. The declarations go in a block around all the actions, and at the start
  /// of each shared function.
  std::string render(const CandidateSet &set, const std::string &inActions,
                     const std::string &inShared) const;

private:
  std::string head; ///< Up to the first of those places.
  std::vector<Piece> parts;
  std::string tail;
  bool isCxx, isClang;
};

} // namespace yf::build
