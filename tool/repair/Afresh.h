// Synthesises the holes among a bench's candidates. Each term found becomes a candidate itself.
#pragma once

#include "repair/Search.h"

namespace yf {

/// Works on what the search has left failing, and has it search again after each find.
void synthesizeAfresh(Bench &bench, Search &search);

} // namespace yf
