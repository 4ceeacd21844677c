// The words in names, and those by which people name operators.
#pragma once

#include "code/Term.h"
#include "grammar/Grammar.h"

#include <llvm/ADT/StringRef.h>

#include <map>
#include <set>

namespace yf::prior {

/// The lower-case words of an identifier such as N_ADD or mkAdd.
std::vector<std::string> wordsOf(std::string_view identifier);

/// As "-" for "minus".
std::vector<std::string> signsNamedBy(const std::string &word);
/// The operator that two tokens of the rule spell together, as '<' '=' do; empty if none.
std::string signSpeltBy(const Grammar &grammar, const Rule &rule);
/// Whether both words are names or signs of one operator.
bool nameOneOperator(const std::string &left, const std::string &right);
/// Whether a word of the identifier is one of these, or an abbreviation of one.
bool resembles(std::string_view identifier, const std::set<std::string> &words);

/// Whether one of the names, which spaces part, is among the words.
bool namesAny(llvm::StringRef names, const std::set<std::string> &words);
/// Each with all the words that name it.
std::map<Op, std::vector<std::string>> operatorsNamedBy(const std::set<std::string> &words);

} // namespace yf::prior
