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

std::string describeInput(const Stimulus &input) {
  constexpr size_t longestQuoted = 60;
  if (splitLines(input.text).size() <= 1 && input.text.size() <= longestQuoted)
    return "The input is " + describe(input) + ".";
  std::string text = "The input is";
  for (const auto &[name, value] : input.context)
    text.append(" ").append(name).append("=").append(value).append(" with");
  return text + ":\n" + std::string(trimEnd(input.text));
}

} // namespace yf::inputs
