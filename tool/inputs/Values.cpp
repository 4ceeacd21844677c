#include "inputs/Values.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace yf::inputs {
namespace {

std::string valueOf(const Variation &variation, Random &random) {
  if (!variation.isReal)
    return std::to_string(random.between(int64_t(variation.low), int64_t(variation.high)));
  const double span = variation.high - variation.low;
  // Rounded to about a hundredth of the range, so that it is short to read.
  const double scale = span > 0 ? std::pow(10, std::max(0.0, std::ceil(std::log10(20 / span)))) : 1;
  const double rounded = std::round((variation.low + span * random.fraction()) * scale) / scale;
  std::array<char, 32> text{};
  const double value = std::clamp(rounded, variation.low, variation.high) + 0.0;
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

} // namespace

int64_t ValuePicker::magnitude() {
  if (!landmarks.empty() && random.below(3) == 0)
    return random.pick(landmarks) + random.between(-1, 1);
  switch (style) {
  case Style::Tame:
    return random.between(2, 9);
  case Style::Friendly:
    return picked.empty() ? random.pick(std::array{17, 19, 23, 29, 31, 37}) : random.between(3, 7);
  case Style::Mixed:
    return random.between(1, random.below(2) ? 12 : 99);
  case Style::Tiny:
    return random.between(0, random.below(2) ? 1 : 3);
  case Style::Equal:
    return picked.empty() || random.below(5) == 0 ? random.between(2, 20) : picked.back();
  case Style::Boundary:
    return (int64_t(1) << random.pick(std::array{3, 4, 7, 8, 15, 16, 31, 32})) -
           random.between(0, 1);
  case Style::Large:
    break;
  }
  return random.between(1, random.pick(std::array{20, 300, 2000, 30000}));
}

std::string ValuePicker::next(const Spelling &spelling) {
  // A token for numbers may have other forms too, such as 0x1F.
  if (!spelling.takesIntegers || (spelling.texts.size() > 1 && random.below(6) == 0)) {
    const bool isName = spelling.texts[0] == "x" || spelling.texts[0] == "X";
    return isName && usesOneName ? spelling.texts[0] : random.pick(spelling.texts);
  }
  const bool isPlain = style == Style::Tame || style == Style::Friendly;
  int64_t number = std::min(std::abs(magnitude()), largest);
  for (int retry = 0; isPlain && retry < 3 && llvm::count(picked, number); ++retry)
    number = std::abs(magnitude());
  picked.push_back(number);
  std::string text = std::to_string(number);
  if (isPlain || style == Style::Equal)
    return text;
  if (spelling.takesReals && style != Style::Tiny && random.below(3) == 0)
    text += random.pick(std::array{".5", ".25", ".75", ".3"});
  return spelling.takesNegatives && number != 0 && random.below(3) == 0 ? "-" + text : text;
}

std::string ValuePicker::nextText(const Guesses &words) {
  if (!words.empty() && random.below(2) == 0)
    return random.pick(words);
  constexpr size_t longText = 300;
  return random.pick(
      std::array<std::string, 6>{"", "a", "two words", "a\\nb", "%d", std::string(longText, 'w')});
}

Environment vary(Environment context, const std::vector<Variation> &variations, Random &random) {
  for (const Variation &variation : variations) {
    llvm::erase_if(context, [&](const auto &entry) { return entry.first == variation.name; });
    context.emplace_back(variation.name, valueOf(variation, random));
  }
  return context;
}

} // namespace yf::inputs
