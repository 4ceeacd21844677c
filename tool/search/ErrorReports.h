// Statements about errors that the examples give no reason for.
#pragma once

#include "judge/Case.h"

namespace yf::search {

/// In nats. `cases` are those that reach the code. Where they all expect an error, any statement
/// that fails will do for a repair. Where none does, a report goes to standard error unseen.
float costOfBlindReports(const Hole &hole, const Tree &code, const judge::Cases &cases);

} // namespace yf::search
