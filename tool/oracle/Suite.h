// A few short examples that lead to the same solution as all of an oracle's answers.
#pragma once

#include "inputs/TestProgram.h"
#include "oracle/Explorer.h"

namespace yf::explore {

/// Starts with the given examples, and adds from `answers`, which the result's solution meets.
std::vector<Example> selectSuite(const TestProgram &subject, FillResult &filled,
                                 std::vector<Example> given, std::vector<Example> answers,
                                 SynthOptions options);

} // namespace yf::explore
