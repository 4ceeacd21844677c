// Failures that come from how the lexer cuts the text into tokens, and names them.
#pragma once

#include "explain/ParsedExamples.h"

namespace yf::explain {

/// "NUM '-4'", "'+'" or "the end of the input".
std::string describeToken(const Grammar &grammar, int token, std::string_view text);

/// If the lexer returns the token that stands for an error.
std::optional<Cause> findOwnRefusal(ParsedExamples &parsed, const rules::Sample &sample,
                                    const std::vector<Occurrence> &occurrences);

/// If the sample would parse with the text near that token cut or named in another way.
std::optional<Cause> findLexerSlip(ParsedExamples &parsed, const rules::Sample &sample,
                                   size_t refused, const std::vector<Occurrence> &occurrences);

/// If each failing example parses, and it alone has the text of a token that the lexer never
/// returns.
std::optional<Cause> findUnreturnedToken(ParsedExamples &parsed);

} // namespace yf::explain
