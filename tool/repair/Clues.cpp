#include "repair/Clues.h"

#include "spec/Match.h"
#include "support/Text.h"

#include <algorithm>

namespace yf {

Clue::Clue(const Example &example, const ProcessResult &result) {
  if (example.expectsError) {
    errorText = trim(example.output);
    return;
  }
  const auto lines = [&](std::string_view output) {
    return std::string(trimEnd(normalizeOutput(output, example.isOneLine))) + "\n";
  };
  expected = lines(example.output);
  printed = lines(result.output);
  position = std::mismatch(expected.begin(), expected.end(), printed.begin(), printed.end()).first -
             expected.begin();
}

std::vector<std::string> Clue::replacementsFor(const std::string &piece) const {
  constexpr size_t longest = 80, wanted = 3;
  std::vector<std::string> found;
  if (expected == printed)
    return found;
  for (size_t start = position - std::min(position, piece.size()); start <= position; ++start) {
    if (printed.compare(start, piece.size(), piece) != 0)
      continue;
    // The new text ends where the two outputs agree again, over a few characters or at least one.
    for (const size_t overlap : {4, 1}) {
      const std::string next = printed.substr(start + piece.size(), overlap);
      size_t count = 0;
      for (size_t end = start; end <= std::min(expected.size(), start + longest); ++end)
        if ((next.empty() ? end == expected.size()
                          : expected.compare(end, next.size(), next) == 0) &&
            count++ < wanted)
          found.push_back(expected.substr(start, end - start));
    }
  }
  return found;
}

std::string Clue::expectedLine() const {
  const size_t begin = position ? expected.rfind('\n', position - 1) + 1 : 0;
  return expected.substr(begin, expected.find('\n', begin) + 1 - begin);
}

std::vector<long double> Clue::replacementsFor(long double constant) const {
  size_t start = position;
  while (start > 0 &&
         (isDigit(expected[start - 1]) || expected[start - 1] == '.' || expected[start - 1] == '-'))
    --start;
  const Numeral wanted = readNumeral(std::string_view(expected).substr(start));
  const Numeral got = readNumeral(std::string_view(printed).substr(start));
  if (!wanted.length || !got.length)
    return {};
  std::vector<long double> found = {constant + wanted.value - got.value,
                                    constant - wanted.value + got.value};
  if (wanted.value != 0 && got.value != 0)
    found.insert(found.end(),
                 {constant * wanted.value / got.value, constant * got.value / wanted.value});
  return found;
}

} // namespace yf
