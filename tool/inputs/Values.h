// The numbers, names and contexts of generated inputs.
#pragma once

#include "inputs/Lexicon.h"
#include "inputs/Options.h"
#include "support/Process.h"

namespace yf::inputs {

enum class Style {
  Tame,     ///< Different digits, on which hardly any operator overflows.
  Friendly, ///< A prime and then small numbers: telling, yet easy to work out.
  Mixed,    ///< Two digits, and either sign.
  Tiny,     ///< Zero, one and their neighbours.
  Equal,    ///< Mostly one number.
  Large,
  Boundary ///< Where a type of integers ends.
};

/// Picks the texts of one input's tokens.
class ValuePicker {
public:
  /// `landmarks` are numbers near which behaviour may change.
  ValuePicker(Random &random, Style style, std::vector<int64_t> landmarks = {},
              int64_t largest = INT64_MAX)
      : random(random), style(style), landmarks(std::move(landmarks)), largest(largest) {}

  std::string next(const Spelling &spelling);
  /// For between the quotes of a string. It may be one of the words.
  std::string nextText(const Guesses &words);

private:
  int64_t magnitude();

  Random &random;
  const Style style;
  const std::vector<int64_t> landmarks;
  const int64_t largest;
  std::vector<int64_t> picked;
  /// Then each use of a name meets its definition.
  const bool usesOneName = style == Style::Equal || random.below(2) == 0;
};

/// The context with a random value for each of the variations.
Environment vary(Environment context, const std::vector<Variation> &variations, Random &random);

} // namespace yf::inputs
