// The pieces of the expected outputs that a hole may have to supply.
#pragma once

#include "judge/Case.h"

namespace yf {

struct Vocabulary {
  struct Phrase {
    std::string text;
    unsigned cost; ///< 2 if every example wants it and the program does not print it yet.
    bool isOneToken;
  };
  std::vector<Phrase> phrases;
  std::set<std::string> newWords; ///< In lower case.
  std::vector<long double> numbers;
};

Vocabulary gatherVocabulary(const Cases &cases);

size_t commonPrefix(std::string_view left, std::string_view right);

/// The words and operators of two outputs, in lower case, up to a little past where they part.
struct WordBalance {
  std::set<std::string> expected;
  std::set<std::string> missingFirst, missing; ///< Expected more often than printed.
  std::set<std::string> surplus;
};
WordBalance balanceWords(std::string_view printed, std::string_view expected);

/// A DSL's space with the likeliest constants listed wherever it allows any.
Space withConstants(Space space, const Vocabulary &vocabulary);

/// The term with one of its constants changed so as to mend the difference between the outputs.
Terms mendConstants(const TermPtr &term, std::string_view printed, std::string_view expected);

/// The term with two of its parts exchanged.
Terms swapParts(const TermPtr &term);

} // namespace yf
