// Reads what cvc5 prints back into terms.
#pragma once

#include "sygus/Script.h"

namespace yf::sygus {

/// A term of its space for each unknown; none if the text is anything else.
std::optional<Terms> readReply(std::string_view text, const Query &query,
                               const std::vector<Signature> &signatures);

} // namespace yf::sygus
