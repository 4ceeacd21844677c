#include "triage/FirstLook.h"

#include "builder/CodeText.h"
#include "builder/Paths.h"
#include "grammar/Code.h"
#include "spec/Match.h"
#include "triage/Delivery.h"
#include "triage/InputBytes.h"
#include "triage/MainFunction.h"
#include "triage/StrayText.h"
#include "triage/Verbatim.h"

#include <llvm/ADT/STLExtras.h>

#include <climits>

namespace yf::triage {
namespace {

/// A suspicion may cost a run of each example that is looked at.
constexpr size_t sampleSize = 200;

bool mentionsDenial(const ProcessResult &result) {
  return (result.errors + result.output).find("Permission denied") != std::string::npos;
}

bool behaveAlike(const ProcessResult &a, const ProcessResult &b) {
  return a.end == b.end && a.status == b.status && a.output == b.output;
}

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

/// Whether the output has the expected words, and numbers if any are expected, whatever their
/// values.
bool hasExpectedShape(std::string expected, std::string printed) {
  if (llvm::any_of(expected, isDigit) && llvm::none_of(printed, isDigit))
    return false;
  for (std::string *text : {&expected, &printed})
    llvm::erase_if(*text, [](char c) { return !isLetter(c); });
  return printed.find(expected) != std::string::npos && printed.find("rror") == std::string::npos;
}

class Inspector {
public:
  Inspector(const FirstLook &look, const std::vector<program::Trial> &runs)
      : job(look.job), look(look), grammar(look.sketch.grammar), examples(look.examples),
        runs(runs), isRepair(grammar.holes.empty()) {
    for (size_t i = 0; i < examples.size(); i += examples.size() / sampleSize + 1) {
      ++sampled;
      if (!passes(examples[i], runs[i]))
        failing.push_back(i);
      if (!examples[i].expectsError && !examples[i].input.isTest)
        succeeding.push_back(i);
    }
  }

  void inspect() const {
    if (failing.empty())
      return;
    checkPresentation();
    if (const std::optional<DeliveryFault> fault = findDeliveryFault(look, runs, succeeding))
      throw Failure(Failure::Kind::NoAnswer,
                    {complain(succeeding[0], fault->symptom), note({}, fault->advice)});
    checkCrashes();
    checkFinalNewline();
    Diagnostics problems = findStrayText();
    if (problems.empty())
      problems = findSurplusOutput();
    llvm::append_range(problems, findStrayStatus());
    if (!problems.empty())
      throw Failure(Failure::Kind::NoAnswer, problems);
  }

  /// Only the user's own code is ever run unconfined to find this out.
  bool needsMoreThanConfinement(builder::Builder &builder) const {
    constexpr size_t maxTries = 4;
    const bool allFail = failing.size() == sampled;
    std::vector<size_t> suspects;
    for (const size_t i : failing)
      if ((allFail || mentionsDenial(runs[i].process)) && (isRepair || !ranChangeable(runs[i])))
        suspects.push_back(i);
    llvm::stable_sort(suspects, [&](size_t a, size_t b) {
      return mentionsDenial(runs[a].process) > mentionsDenial(runs[b].process);
    });
    suspects.resize(std::min(suspects.size(), maxTries));
    const auto unconfined = [&](const Stimulus &input) {
      builder.setConfined(false);
      program::Trial free = run(input);
      builder.setConfined(true);
      return free;
    };
    for (const size_t i : suspects) {
      const program::Trial free = unconfined(examples[i].input);
      const auto away = [&](const program::Trial &each) {
        return distance(examples[i], each.process, look.exact);
      };
      if (away(free) < away(runs[i]) ||
          (mentionsDenial(runs[i].process) && allFail && !mentionsDenial(free.process)))
        return true;
    }
    if (isRepair || !allFail || succeeding.empty())
      return false;
    // After a hole, only a denial that does not depend on the input can be told from its doing.
    const ProcessResult &first = runs[succeeding[0]].process;
    if (mentionsDenial(first) && llvm::all_of(succeeding, [&](size_t i) {
          return runs[i].process.errors == first.errors && mentionsDenial(runs[i].process);
        }))
      return true;
    const program::Trial empty = run(withText(""));
    return !ranChangeable(empty) && (!empty.process.succeeded() || mentionsDenial(empty.process)) &&
           !behaveAlike(empty.process, unconfined(withText("")).process) &&
           behaveAlike(empty.process, run(withText("")).process);
  }

private:
  program::Trial run(const Stimulus &input) const {
    return program::runTrial(look.program, look.sketch, {}, input);
  }

  bool passes(const Example &example, const program::Trial &result) const {
    return match(example, result.process, look.exact) != Match::No;
  }

  bool ranChangeable(const program::Trial &result) const { return look.ranChangeable(result); }

  Stimulus withText(std::string text) const {
    const Stimulus &model = examples[succeeding[0]].input;
    return {std::move(text), model.context, model.extension};
  }

  std::string changer() const { return isRepair ? "action" : "hole"; }

  Diagnostic complain(size_t i, const std::string &message) const {
    return error(examples[i].where, message,
                 "For " + describe(examples[i]) + ", " +
                     describeMismatch(examples[i], runs[i].process));
  }

  Diagnostic advise(size_t i, const std::string &lines, const std::string &otherwise) const {
    const Example &example = examples[i];
    if (!example.input.file.empty() || !example.where.file)
      return note({}, otherwise);
    return note({},
                std::string(splitLines(lines).size() == 1 ? "put this line" : "put these lines") +
                    " at the top of " + example.where.file->path + ":",
                lines);
  }

  void checkPresentation() const {
    std::vector<const Example *> suspects;
    for (const size_t i : failing)
      if ((isRepair && !examples[i].expectsError) || !ranChangeable(runs[i]))
        suspects.push_back(&examples[i]);
    const VerbatimHint hint = tryVerbatim(job, suspects, look.root, [&](const Example &example) {
      const program::Trial result = run(example.input);
      return passes(example, result) && (isRepair || !ranChangeable(result));
    });
    if (hint.passing > 0)
      throw Failure(
          Failure::Kind::NoAnswer,
          {error({}, "some examples fail only by the way that their files reach the program"),
           hint.advice});
  }

  void checkFinalNewline() const {
    const auto isRejected = [&](size_t i) {
      return runs[i].hadSyntaxError && !passes(examples[i], runs[i]) &&
             (!runs[i].process.succeeded() || !ranChangeable(runs[i])) &&
             endsWith(examples[i].input.text, "\n");
    };
    if (succeeding.empty() || !llvm::all_of(succeeding, isRejected))
      return;
    Stimulus bare = examples[succeeding[0]].input;
    bare.text.pop_back();
    if (const program::Trial without = run(bare);
        !without.hadSyntaxError && !without.reductions.empty())
      throw Failure(Failure::Kind::BadInput,
                    {complain(succeeding[0], "the parser rejects the newline that ends each input"),
                     note({}, "have the lexer skip it, or cut it off with --run 'head -c -1 | " +
                                  look.runCommand() + "'")});
  }

  /// Lines that the program prints for any input, or that echo it, and that %ignore cannot name.
  Diagnostics findSurplusOutput() const {
    if (succeeding.empty() ||
        llvm::any_of(succeeding, [&](size_t i) { return passes(examples[i], runs[i]); }))
      return {};
    std::vector<PrintedExample> outputs;
    for (const size_t i : succeeding)
      if (runs[i].process.end == ProcessResult::End::Exited) {
        auto [expected, printed] = comparedTexts(examples[i], runs[i].process);
        outputs.push_back({examples[i].input.text, std::move(expected), std::move(printed)});
      }
    const program::Trial idle = run(withText(""));
    const std::string filter = findFilter(outputs, ranChangeable(idle) ? "" : idle.process.output);
    if (filter.empty())
      return {};
    return {complain(succeeding[0], "the program prints more lines than any example has, and no " +
                                        changer() + " can change that"),
            note({}, "add them to the examples, or drop them with --run '" + look.runCommand() +
                         " | " + filter + "'")};
  }

  void checkCrashes() const {
    for (const size_t i : failing) {
      const program::Trial &result = runs[i];
      const ProcessResult::End end = result.process.end;
      const bool isKilled =
          end == ProcessResult::End::Signalled ||
          (end == ProcessResult::End::Exited && result.process.crashed() && !result.wasTraced);
      // A repair may also give an action to a rule that has none.
      const bool couldMatter = isRepair ? !result.reductions.empty() : ranChangeable(result);
      if (examples[i].input.isTest || couldMatter || !isKilled)
        continue;
      throw Failure(Failure::Kind::NoAnswer,
                    {complain(i, "the program crashes before any " + changer() + " is reached"),
                     note({}, !result.wasTraced ? "the parser had not started, so look at main"
                              : result.reductions.empty()
                                  ? "the parser had run no action, so look at the lexer"
                                  : "look at the lexer, and at the actions that have no hole")});
    }
  }

  /// The texts of the actions that may change, or that may do something else when a hole does.
  bool mayBePrintedByChangeable(const std::string &text) const {
    return llvm::any_of(grammar.actions, [&](const Action &action) {
      const std::string code = grammar.file->slice(action.range);
      const builder::CodeText words(code);
      return code.find(text) != std::string::npos &&
             (isRepair || words.mentions("if") || words.mentions("switch") ||
              words.matches("[^?]\\?[^?]"));
    });
  }

  Diagnostics findStrayText() const {
    if (succeeding.empty() ||
        llvm::any_of(succeeding, [&](size_t i) { return passes(examples[i], runs[i]); }))
      return {};
    std::vector<std::string> expected, printed;
    for (const size_t i : succeeding) {
      if (runs[i].hadSyntaxError || runs[i].process.end != ProcessResult::End::Exited)
        continue;
      auto texts = comparedTexts(examples[i], runs[i].process);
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
        const program::Trial empty = run(withText(""));
        idle = ranChangeable(empty) && !isRepair ? "" : normalizeOutput(empty.process.output, true);
      }
      return idle->find(text) != std::string::npos;
    };
    // Placeholders may crash each run before its prompt is flushed.
    if (printed.empty())
      if (const program::Trial empty = run(withText(""));
          empty.process.succeeded() && !empty.hadSyntaxError && !ranChangeable(empty)) {
        printed.push_back(empty.process.output);
        for (const size_t i : succeeding)
          expected.push_back(examples[i].output);
      }
    const std::vector<std::string> strays = findStrayTexts(expected, printed, isFixed);
    if (strays.empty())
      return {};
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
    const bool returnsNothing = isMainVoid(look.sketch);
    const bool mayEndProgram = llvm::any_of(grammar.actions, [&](const Action &action) {
      const builder::CodeText code(grammar.file->slice(action.range));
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
        (llvm::any_of(succeeding, printsAsExpected) || doesMainAlwaysFail(look.sketch));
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
    const program::Trial idle = run(withText(""));
    return idle.hadSyntaxError || !idle.process.succeeded();
  }

  Job &job;
  const FirstLook &look;
  const Grammar &grammar;
  const std::vector<Example> &examples;
  const std::vector<program::Trial> &runs;
  const bool isRepair; ///< Then any action may change, and not only those with holes.
  size_t sampled = 0;
  std::vector<size_t> failing;
  std::vector<size_t> succeeding; ///< The examples that expect an output.
};

} // namespace

bool FirstLook::ranChangeable(const program::Trial &run) const {
  const Grammar &grammar = sketch.grammar;
  std::vector<bool> isChangeable(grammar.rules.size());
  for (const HoleUse &hole : grammar.holes)
    isChangeable[grammar.actions[hole.action].rule] = true;
  return llvm::any_of(run.reductions, [&](int rule) {
    return grammar.holes.empty() ? grammar.rules[rule].action.has_value() : isChangeable[rule];
  });
}

std::string FirstLook::runCommand() const {
  return givenRunCommand.empty() ? "./" + builder::stemOf(sketch.grammar.file->path)
                                 : givenRunCommand;
}

void lookBeforeSearching(const FirstLook &look, const std::vector<program::Trial> &runs) {
  const Job::Phase phase(look.job, "trace");
  Inspector(look, runs).inspect();
}

std::vector<program::Trial> makeFirstRuns(const FirstLook &look, builder::Builder &builder) {
  const Job::Phase phase(look.job, "trace");
  look.job.log.progress("running " + plural(look.examples.size(), "example"));
  std::vector<program::Trial> runs(look.examples.size());
  const auto runAll = [&] {
    look.job.forEach(runs.size(), [&](size_t i) {
      runs[i] = program::runTrial(look.program, look.sketch, {}, look.examples[i].input);
    });
  };
  const bool isConfined = builder.setConfined(true);
  runAll();
  if (isConfined && Inspector(look, runs).needsMoreThanConfinement(builder)) {
    look.job.log.report(warning({}, "the program needs to write outside its directory or to use "
                                    "TCP, so candidates run unconfined"));
    builder.setConfined(false);
    runAll();
  }
  restoreMeantBytes(look, runs);
  return runs;
}

} // namespace yf::triage
