#include "inputs/Witness.h"

#include "support/Text.h"

#include <algorithm>

namespace yf::inputs {

std::string describeWitness(const Witness &witness, const std::string &firstLabel,
                            const std::string &secondLabel) {
  const auto part = [](std::string label, const Example &example) {
    std::replace(label.begin(), label.end(), '\n', ' ');
    return "# " + label + "\n" + std::string(trimEnd(formatExamples({example})));
  };
  return part(firstLabel, witness.first) + "\n" + part(secondLabel, witness.second);
}

} // namespace yf::inputs
