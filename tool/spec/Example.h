// An input with the behaviour expected for it, and the files that hold such examples.
#pragma once

#include "support/Process.h"
#include "support/Text.h"

namespace yf {

/// What one run of the user's program is given.
struct Stimulus {
  std::string text; ///< With its final newline, unless it is a file's own bytes.
  Environment context;
  std::string extension; ///< Of the file that holds it, with the dot, if it came from one.
  std::string file;      ///< That holds it alone, as the user spelt it, if there is one.
  /// Where the program finds that file in its tree, if it is to get it verbatim.
  std::string place;
  bool isTest = false;      ///< It is one run of --test, of which only the exit status counts.
  bool isGenerated = false; ///< Nobody has read it, so each of its runs is confined.

  bool operator==(const Stimulus &other) const {
    return text == other.text && context == other.context && place == other.place &&
           isTest == other.isTest;
  }
};

/// What %ignore, %status and %stderr say.
struct Comparison {
  std::vector<std::string> ignored;
  std::optional<int> status = 0; ///< Of a run that succeeds; none if any will do.
  bool includesErrors = false;
};

struct Example {
  Stimulus input;
  std::string output; ///< The expected output; for %error, text that standard error must hold.
  bool expectsError = false;
  bool isOneLine = false; ///< Then the printed output is trimmed before the comparison.
  Location where;         ///< No place for a generated example.
  std::string name;
  /// What --exact expects, if a file of its own or a run gave the output byte for byte.
  std::optional<std::string> exactOutput;
  Comparison comparison;
  std::string comment; ///< One line, to be written above it.
};

constexpr size_t maxExamples = 200000;
constexpr size_t maxExamplesBytes = size_t(64) << 20; ///< Of a file, or of a whole directory.

/// Reads an examples file or directory.
std::vector<Example> readExamples(const std::string &path, LegacyText legacy = LegacyText::Convert);
/// Reads several, and keeps a legacy code page if the grammar is written in one too.
std::vector<Example> readExamples(const std::vector<std::string> &paths, const SourceFile &grammar);
std::vector<Example> parseExamples(const SourcePtr &file);
/// Text that parseExamples reads back as the same examples.
std::string formatExamples(const std::vector<Example> &examples, bool exact = false);
/// The example that records what a run did. The run must not have crashed.
Example exampleFromRun(Stimulus input, const ProcessResult &result);
/// "'2 + 3' with x=1", or the name of a long input's file, for messages.
std::string describe(const Stimulus &input);
/// The same, but a long input from an examples file is named by its block or its line.
std::string describe(const Example &example);

} // namespace yf
