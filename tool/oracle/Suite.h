// A few short examples that lead to the same solution as all of an oracle's answers.
#pragma once

#include "inputs/TestProgram.h"
#include "oracle/Explorer.h"

namespace yf::oracle {

/// Starts with the given examples, and adds from `answers`, which the result's solution meets.
std::vector<Example> selectSuite(const inputs::TestProgram &subject, FillResult &filled,
                                 std::vector<Example> given, std::vector<Example> answers,
                                 judge::SynthOptions options);

} // namespace yf::oracle
