#include "prior/Features.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FormatVariadic.h>

#include <cmath>

namespace yf::prior {
namespace {

#define YF_NAME(name) #name,
constexpr llvm::StringLiteral featureNames[] = {YF_FEATURES(YF_NAME)};
#undef YF_NAME

constexpr llvm::StringLiteral columnNames[] = {
    "any",
    // The kinds.
    "Value", "Result", "Location", "Local", "Variable", "Constant", "Number", "Null", "Text",
    "OpenText", "Computed", "Call", "Method", "Field", "Index", "Operator", "Comparison", "Logical",
    "Dereference", "Address", "Cast", "Assignment", "Declaration", "If", "Jump", "Other", "Join",
    "Block", "End", "Kept",
    // The contexts.
    "argument", "source", "variadic", "operand", "target", "condition", "receiver", "format",
    "released", "statement", "inner-statement", "resemblance", "replace", "insert", "delete",
    "move", "swap", "fill-review", "repair-review"};
static_assert(std::size(columnNames) == aloneColumn);

std::string nameOfColumn(size_t column) {
  const std::string name = columnNames[column % aloneColumn].str();
  return column < aloneColumn ? name : column == aloneColumn ? "alone" : "alone-" + name;
}

/// Smaller weights are left out of the file.
constexpr float leastWeight = 0.02F;

} // namespace

const Weights &Weights::fitted() {
  static const Weights weights = parse(
#include "prior/weights.inc"
  );
  return weights;
}

Weights Weights::parse(std::string_view text) {
  Weights weights;
  std::vector<std::string> names;
  for (size_t column = 0; column < columnCount; ++column)
    names.push_back(nameOfColumn(column));
  for (const std::string_view line : splitLines(text)) {
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(line, words);
    const size_t feature =
        words.empty() ? featureCount : llvm::find(featureNames, words[0]) - featureNames;
    for (size_t i = 1; feature < featureCount && i + 1 < words.size(); i += 2) {
      const size_t column = llvm::find(names, words[i]) - names.begin();
      if (double weight = 0; column < columnCount && !words[i + 1].getAsDouble(weight))
        weights.columns[column][feature] = float(weight);
    }
  }
  return weights;
}

std::string Weights::format() const {
  constexpr size_t width = 100;
  std::string text =
      "# Fitted by test/bench/rank. Each line has a feature, then columns and weights.\n";
  for (size_t feature = 0; feature < featureCount; ++feature) {
    std::string line;
    for (size_t column = 0; column < columnCount; ++column) {
      if (std::fabs(columns[column][feature]) < leastWeight)
        continue;
      const std::string entry =
          llvm::formatv(" {0} {1:F2}", nameOfColumn(column), columns[column][feature]);
      if (featureNames[feature].size() + line.size() + entry.size() > width)
        text += featureNames[feature].str() + std::exchange(line, "") + "\n";
      line += entry;
    }
    if (!line.empty())
      text += featureNames[feature].str() + line + "\n";
  }
  return text;
}

std::string_view Weights::nameOf(Feature feature) { return featureNames[size_t(feature)]; }

float logSumExp(llvm::ArrayRef<float> scores) {
  if (scores.empty())
    return -HUGE_VALF;
  const float top = *std::max_element(scores.begin(), scores.end());
  float sum = 0;
  for (const float score : scores)
    sum += score == top ? 1 : std::exp(score - top);
  return top + std::log(sum);
}

} // namespace yf::prior
