// The C or C++ of the interpreter, and of the code that calls it.
#pragma once

#include "run/Plan.h"

namespace yf::run {

class VersionTable;

/// Evaluates that operand of the current step, after `before`, which is empty or ends in a comma.
std::string evaluationCode(const Sort &sort, size_t operand, const std::string &before);
/// An expression that stores the address of the place, for a Binding or a Slot.
std::string bindingCode(const Fragment &binding, const std::string &place);

/// A function for each sort, with a case for each operation. It is one line.
std::string interpreterCode(const Sketch &sketch, const VersionTable &table);
/// What the hole's versions need before them, once `yf_pick` is known. `inputs` has a place that
/// holds each of its parameters.
std::string preambleCode(const Sketch &sketch, const VersionTable &table, unsigned hole,
                         const std::vector<std::string> &inputs);

} // namespace yf::run
