// A few short examples that lead to the same solution as all of an oracle's answers.
#pragma once

#include "explore/Subject.h"

namespace yf::explore {

/// Starts with the given examples, and adds from `answers`, which the lesson's solution meets.
std::vector<Example> selectSuite(const Subject &subject, Lesson &lesson, std::vector<Example> given,
                                 std::vector<Example> answers, SynthOptions options);

} // namespace yf::explore
