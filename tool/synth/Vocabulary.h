// The pieces of the expected outputs that a hole may have to supply.
#pragma once

#include "synth/Case.h"

namespace yf {

struct Vocabulary {
  struct Phrase {
    std::string text;
    unsigned cost; ///< 2 if every example wants it and the program does not print it yet.
  };
  std::vector<Phrase> phrases;
  std::set<std::string> newWords; ///< In lower case.
  std::vector<long double> numbers;
};

Vocabulary gatherVocabulary(const Cases &cases);

size_t commonPrefix(std::string_view left, std::string_view right);
/// The next few words and operators from that offset on, in lower case.
std::set<std::string> wordsNear(std::string_view text, size_t offset);

/// The term with one of its constants changed so as to mend the difference between the outputs.
Terms mendConstants(const TermPtr &term, std::string_view printed, std::string_view expected);

/// The term with two of its parts exchanged.
Terms swapParts(const TermPtr &term);

} // namespace yf
