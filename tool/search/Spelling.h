// What it takes to spell out the strings and numbers that the search has written, in nats.
//
// The prior leaves these open, and they are read off the examples. So they could meet any example,
// unless they cost about as much as the output that they supply.
#pragma once

#include "components/Site.h"
#include "judge/Case.h"

namespace yf::search {

/// `cases` are those that reach the code. A string that several of them print has earned its place,
/// and costs little. One that only copies a single output pays for each of its words, and a
/// number pays if it only copies the input.
float costOfLiterals(const components::Catalog &catalog, const components::Site &site,
                     const Tree &code, const judge::Cases &cases);

/// A number or a name in a new string that every example's input has. It may stand in for a value.
std::optional<std::string> findEchoedWord(const Grammar &grammar, const components::Site &site,
                                          const Tree &code, const judge::Cases &cases);

/// Whether most of the examples print each new string, unless a condition may say when they do.
bool isPrintedByMost(const Tree &code, const judge::Cases &cases);

/// Whether it is a constant whose value one of the examples prints, and no other.
bool isCopiedNumber(const Tree &part, const judge::Cases &cases);

/// The same for a new numeral, other than the small ones that code has many uses for.
bool isCopiedNumeral(const Tree &part, const judge::Cases &cases);

/// Of the terms that the numeric search has put into compiled code.
float costOfNumbers(const Term &code);

} // namespace yf::search
