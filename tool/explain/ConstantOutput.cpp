#include "explain/ConstantOutput.h"

#include "build/CodeText.h"
#include "explain/MainFunction.h"
#include "explain/StrayText.h"
#include "grammar/Code.h"
#include "spec/Match.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::explain {
namespace {

/// Whether the code hands a string that holds the text straight to printf or its like.
bool printsLiterally(std::string_view code, const std::string &text) {
  const std::vector<CodeToken> tokens = scanBracedCode(code, 1).tokens;
  for (size_t i = 2; i < tokens.size(); ++i) {
    const std::string_view before = tokens[i - 2].text;
    if (tokens[i].kind == CodeToken::Kind::Literal &&
        tokens[i].text.find(text) != std::string_view::npos &&
        (before == "printf" || before == "puts" || before == "stdout" || before == "<"))
      return true;
  }
  return false;
}

/// A wrong value may draw such a message, so it says nothing of what the program always does.
bool isComplaint(llvm::StringRef text) { return text.contains_insensitive("error"); }

/// Whether the output has the expected words, and numbers if any are expected, whatever their
/// values.
bool hasExpectedShape(std::string expected, std::string printed) {
  if (llvm::any_of(expected, isDigit) && llvm::none_of(printed, isDigit))
    return false;
  for (std::string *text : {&expected, &printed})
    llvm::erase_if(*text, [](char c) { return !isLetter(c); });
  return contains(printed, expected) && !isComplaint(printed);
}

class StrayFinder : FirstRuns {
public:
  explicit StrayFinder(const FirstRuns &first) : FirstRuns(first) {}

  void check() const {
    const bool somePass =
        llvm::any_of(succeeding, [&](size_t i) { return passes(examples[i], runs[i]); });
    Diagnostics problems = somePass ? Diagnostics() : findStrayText();
    if (!somePass && problems.empty())
      problems = findSurplusOutput();
    llvm::append_range(problems, findStrayStatus());
    if (!problems.empty())
      throw Failure(Failure::Kind::NoAnswer, problems);
  }

private:
  Diagnostic advise(size_t i, const std::string &lines, const std::string &otherwise) const {
    const Example &example = examples[i];
    if (!example.input.file.empty() || !example.where.file)
      return note({}, otherwise);
    return note({},
                std::string(splitLines(lines).size() == 1 ? "put this line" : "put these lines") +
                    " at the top of " + example.where.file->path + ":",
                lines);
  }

  /// Lines that the program prints for any input, or that echo it, and that %ignore cannot name.
  Diagnostics findSurplusOutput() const {
    std::vector<PrintedExample> outputs;
    for (const size_t i : succeeding)
      if (runs[i].process.end == ProcessResult::End::Exited) {
        auto [expected, printed] = comparedTexts(examples[i], runs[i].process);
        outputs.push_back({examples[i].input.text, std::move(expected), std::move(printed)});
      }
    const run::Trial idle = run(withText(""));
    const std::string filter = findFilter(outputs, ranChangeable(idle) ? "" : idle.process.output);
    if (filter.empty())
      return {};
    return {complain(succeeding[0], "the program prints more lines than any example has, and no " +
                                        changer() + " can change that"),
            note({}, "add them to the examples, or drop them with --run '" + runCommand() + " | " +
                         filter + "'")};
  }

  /// The texts of the actions that may change, or that may do something else when a hole does.
  bool mayBePrintedByChangeable(const std::string &text) const {
    return llvm::any_of(grammar.actions, [&](const Action &action) {
      const std::string code = grammar.file->slice(action.range);
      const build::CodeText words(code);
      return code.find(text) != std::string::npos &&
             (isRepair || words.mentions("if") || words.mentions("switch") ||
              words.matches("[^?]\\?[^?]"));
    });
  }

  Diagnostics findStrayText() const {
    std::vector<std::string> expected, printed;
    for (const size_t i : succeeding) {
      if (runs[i].hadSyntaxError || runs[i].process.end != ProcessResult::End::Exited)
        continue;
      auto texts = comparedTexts(examples[i], runs[i].process);
      if (isComplaint(texts.second) && !isComplaint(texts.first))
        continue;
      expected.push_back(std::move(texts.first));
      printed.push_back(std::move(texts.second));
    }
    std::optional<std::string> idle;
    const auto isFixed = [&](const std::string &text) {
      if (mayBePrintedByChangeable(text))
        return false;
      if (llvm::any_of(grammar.actions, [&](const Action &action) {
            return printsLiterally(grammar.file->slice(action.range), text) &&
                   llvm::any_of(text, isLetter);
          }))
        return true;
      if (!idle) {
        const run::Trial empty = run(withText(""));
        idle = ranChangeable(empty) && !isRepair ? "" : normalizeOutput(empty.process.output, true);
      }
      return contains(*idle, text);
    };
    // Placeholders may crash each run before its prompt is flushed.
    if (printed.empty())
      if (const run::Trial empty = run(withText(""));
          empty.process.succeeded() && !empty.hadSyntaxError && !ranChangeable(empty) &&
          !isComplaint(empty.process.output)) {
        printed.push_back(empty.process.output);
        for (const size_t i : succeeding)
          expected.push_back(examples[i].output);
      }
    const std::vector<std::string> strays = findStrayTexts(expected, printed, isFixed);
    if (strays.empty())
      return {};
    if (const run::Trial once = run(withText(""));
        !ranChangeable(once) && once.process.output != run(withText("")).process.output)
      return {complain(succeeding[0], "the program's output differs between two identical runs"),
              note({}, "no example can pin down a time, an address or a process id; filter them "
                       "out in --run")};
    std::string lines;
    for (const std::string &text : strays)
      lines += "%ignore " + text + "\n";
    return {
        complain(succeeding[0], "the program always prints " + quote(strays[0]) +
                                    ", which no example has and no " + changer() + " can change"),
        advise(succeeding[0], lines,
               "add it to the expected outputs, or use an examples file, where %ignore drops it")};
  }

  Diagnostics findStrayStatus() const {
    const auto isStray = [&](size_t i) {
      const ProcessResult &result = runs[i].process;
      return result.end == ProcessResult::End::Exited && runs[i].wasTraced &&
             !runs[i].hadSyntaxError && !endsAsExpected(examples[i], result) &&
             trim(result.errors).empty();
    };
    const auto first = llvm::find_if(succeeding, isStray);
    if (first == succeeding.end())
      return {};
    const bool returnsNothing = isMainVoid(sketch);
    const bool mayEndProgram = llvm::any_of(grammar.actions, [&](const Action &action) {
      const build::CodeText code(grammar.file->slice(action.range));
      return llvm::any_of(std::initializer_list<const char *>{"exit", "return", "YYABORT",
                                                              "YYERROR", "yyerror"},
                          [&](const char *word) { return code.mentions(word); }) &&
             llvm::all_of(succeeding, [&](size_t i) {
               return llvm::is_contained(runs[i].reductions, action.rule);
             });
    });
    // A wrong value may make a program give up, but then it does not print what it should.
    const auto printsAsExpected = [&](size_t i) {
      const auto [expected, printed] = comparedTexts(examples[i], runs[i].process);
      return isRepair ? matchTexts(expected, printed) != Match::No
                      : hasExpectedShape(expected, printed);
    };
    const bool isEverywhere =
        llvm::all_of(succeeding, isStray) && !mayEndProgram &&
        (llvm::any_of(succeeding, printsAsExpected) || doesMainAlwaysFail(sketch));
    if (!isEverywhere && (!returnsNothing || runs[*first].process.crashed()))
      return {};
    if (!returnsNothing && !endsBadlyWhenIdle())
      return {};
    return {complain(*first, "the program parses its input and then exits with status " +
                                 std::to_string(runs[*first].process.status) +
                                 (returnsNothing ? ", since main is void" : "")),
            advise(*first, "%status any\n",
                   "have main return 0, or use an examples file, where %status any allows this")};
  }

  /// If an empty text parses and gives status 0, then the status depends on what the actions do.
  bool endsBadlyWhenIdle() const {
    const run::Trial idle = run(withText(""));
    return idle.hadSyntaxError || !idle.process.succeeded();
  }
};

} // namespace

void checkConstantOutput(const FirstRuns &first) {
  if (!first.succeeding.empty())
    StrayFinder(first).check();
}

} // namespace yf::explain
