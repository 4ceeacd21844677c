// What a printf format asks of its arguments.
#pragma once

#include "code/Type.h"
#include "support/Source.h"

#include <string_view>

namespace yf::analysis {

/// Without "%%".
std::vector<Range> conversionsIn(std::string_view format);

/// The type of each argument after the format; `text` for %s, and null where no one type is meant.
std::vector<const Type *> formatArguments(std::string_view format, const Type *text);

} // namespace yf::analysis
