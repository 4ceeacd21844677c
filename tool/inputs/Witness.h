// The evidence that two variants of a program differ.
#pragma once

#include "spec/Example.h"

namespace yf::inputs {

/// One input, with what each of two variants does on it.
struct Witness {
  Example first;
  Example second;
};

/// Lines for a diagnostic: each outcome under its label, ready to paste into an examples file.
std::string describeWitness(const Witness &witness, const std::string &firstLabel,
                            const std::string &secondLabel);
/// The input alone, on one line if it is short.
std::string describeInput(const Stimulus &input);

} // namespace yf::inputs
