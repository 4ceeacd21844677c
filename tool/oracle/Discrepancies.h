// Puts what a survey has found into words: each distinct difference once, at the rule to blame.
#pragma once

#include "oracle/Survey.h"

namespace yf::oracle {

struct Discrepancy {
  Diagnostic message;
  Example example; ///< With the oracle's answer.
};

/// Each is shrunk, and confirmed on the grammar as stock Bison builds it.
std::vector<Discrepancy> findDiscrepancies(Survey &survey, build::Builder &builder);

} // namespace yf::oracle
