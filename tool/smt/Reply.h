// Reads what cvc5 prints back into terms.
#pragma once

#include "smt/Script.h"

namespace yf::smt {

/// A term of its space for each unknown; none if the text is anything else.
std::optional<Terms> readReply(std::string_view text, const Query &query,
                               const std::vector<Signature> &signatures);

/// A constant of each type, from the reply to a get-value; none if the text is anything else.
std::optional<Terms> readValues(std::string_view text, const std::vector<const Type *> &types,
                                const Theory &theory);

} // namespace yf::smt
