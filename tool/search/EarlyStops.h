// Code can meet an example by ending the parse before the part that goes wrong.
#pragma once

#include "search/Attempt.h"

namespace yf::search {

/// Whether the terms, which meet the cases, hide a syntax error so, or always end the parse
/// although no example has further input for them to skip.
bool stopsForNoReason(judge::Judge &judge, const judge::Cases &cases, const Completion &terms,
                      llvm::ArrayRef<Change> changes);

/// Whether a passing run ends before a hole that no other case reaches.
bool cutsOffHole(const judge::Cases &cases, const judge::Case &subject,
                 const judge::Outcome &outcome);

} // namespace yf::search
