// Whether a run did what an example expects.
#pragma once

#include "spec/Example.h"

namespace yf {

enum class Match {
  No,
  WithSlack, ///< Only because an expected number is a printed one rounded or truncated.
  Yes
};

/// With `exact`, compares bytes.
Match match(const Example &example, const ProcessResult &result, bool exact);

/// What was expected and what was printed, as the comparison sees them: normalised, without what
/// %ignore drops, and with standard error after standard output under %stderr. For %error they are
/// the wanted text and standard error. For a run of --test both are empty.
std::pair<std::string, std::string> comparedTexts(const Example &example,
                                                  const ProcessResult &result);
/// The run as one that needs no directive: without what %ignore drops, with what %stderr adds, and
/// with the status 0 for one that %status allows.
ProcessResult asCompared(ProcessResult result, const Comparison &comparison);
/// Whether the run ended as the example wants, whatever it printed.
bool endsAsExpected(const Example &example, const ProcessResult &result);
/// Whether the output is right, and only a status other than 0 makes the run fail.
bool failsOnlyByStatus(const Example &example, const ProcessResult &result);
/// Compares two such texts, or two of their lines.
Match matchTexts(std::string_view expected, std::string_view printed);

/// Output as the comparison sees it: LF line ends, no trailing blanks or trailing empty lines.
std::string normalizeOutput(std::string_view output, bool trimStart);

/// A number as it stands in an output.
struct Numeral {
  size_t length = 0; ///< Of its text; 0 if there is no number.
  long double value = 0;
  bool hasPoint = false;
  long double unit = 1; ///< The weight of its last digit: 0.01 for "3.02", 10 for "1.5e2".
};
/// The number at the very start of the text: sign, digits, point and exponent, "nan" or "inf".
Numeral readNumeral(std::string_view text);
/// Each finite one in the text, in order.
std::vector<long double> numbersIn(std::string_view text);
Match matchNumerals(const Numeral &expected, const Numeral &printed);

/// How far a run is from an example, to compare two runs: 0 for a match, about the number of words
/// and signs to change otherwise, and more than any output for a crash.
unsigned distance(const Example &example, const ProcessResult &result, bool exact);

/// "an error", or the output in quotes.
std::string describeExpected(const Example &example);
/// "expected ..., but it printed ..." for a run that does not match; for long outputs, a line
/// and then a small diff.
std::string describeMismatch(const Example &example, const ProcessResult &result);

} // namespace yf
