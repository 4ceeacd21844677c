// Signs that an answer lacks something, which no variation of its parts can show.
#pragma once

#include "audit/Unchecked.h"

namespace yf::audit {

/// At most one warning for each hole.
Diagnostics findWeakEvidence(search::SearchTools &tools, const judge::Cases &cases,
                             const Completion &terms, const std::vector<UncheckedPart> &unchecked);

} // namespace yf::audit
