#include "explain/Crashes.h"

#include "inputs/Noise.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

using End = ProcessResult::End;

std::string describeFate(const run::Run &run) {
  if (run.last.signal == 0 && run.process.ranAway())
    return "does not come to an end";
  ProcessResult process{End::Signalled, run.last.signal};
  const std::string words = (run.last.signal ? process : run.process).describeEnd();
  const size_t name = words.find("SIG");
  return name == std::string::npos ? "crashes" : "crashes with " + words.substr(name);
}

/// An action may have spoilt memory that the lexer then trips over. So it is run with no parsing.
Cause describeLexerCrash(ParsedExamples &parsed, size_t index) {
  const Example &example = parsed.examples[index];
  const run::Trial alone = parsed.trace(example.input, 1);
  const bool isOwn = hasCrashed(alone) && alone.last.isInLexer;
  const run::Trial run = isOwn ? alone : parsed.trace(example.input);
  const std::vector<Occurrence> before = parsed.locate(index, run.tokens);
  const std::string &text = example.input.text;
  std::optional<Range> place;
  if (!text.empty() && (before.empty() || before.back().range)) {
    const size_t at =
        text.size() - trimStart(text.substr(before.empty() ? 0 : before.back().range->end)).size();
    place = Range{at, at};
  }
  const std::string message = "for " + describe(example) + ", the program " +
                              describeFate(parsed.runs[index]) + " in the lexer";
  Cause cause{{{isOwn ? Severity::Error : Severity::Note, parsed.placeOf(index, place), message,
                isOwn ? "It does so too if no action runs."
                      : "It does not if no action runs, so an action may have spoilt its memory."}},
              isOwn};
  if (const Location rule = parsed.lexer().locateNext(place ? text.substr(place->begin) : "");
      isOwn && rule.file)
    cause.diagnostics.push_back(note(rule, "this is what reads the text there"));
  return cause;
}

} // namespace

bool hasCrashed(const run::Run &run) {
  return run.last.signal != 0 ||
         (run.process.crashed() && run.process.end != End::Stopped &&
          (run.process.end != End::Exited || run.last.rule || run.last.isInLexer));
}

std::optional<Cause> findCrash(ParsedExamples &parsed) {
  const Grammar &grammar = parsed.grammar;
  const bool hasHoles = !grammar.holes.empty();
  const bool refusesGoodInput =
      llvm::any_of(parsed.failing(), [&](size_t i) { return parsed.isRefused(i); });
  const std::vector<size_t> crashing = parsed.shortest(
      [&](size_t i) {
        const run::Trial &run = parsed.runs[i];
        return parsed.fails(i) && !(refusesGoodInput && run.hadSyntaxError) && run.wasTraced &&
               hasCrashed(run) && (!hasHoles || run.last.isInLexer || !parsed.ranChangeable(run));
      },
      1);
  if (crashing.empty())
    return std::nullopt;
  const Example &example = parsed.examples[crashing[0]];
  const run::Trial &run = parsed.runs[crashing[0]];
  if (run.last.isInLexer) {
    Cause cause = describeLexerCrash(parsed, crashing[0]);
    return cause.isSure || !hasHoles ? std::optional(cause) : std::nullopt;
  }
  const std::string fate = "for " + describe(example) + ", the program " + describeFate(run);
  const Rule *rule = run.last.rule ? &grammar.rules[*run.last.rule] : nullptr;
  Cause cause{
      {rule && rule->action
           ? note(grammar.at(grammar.actions[*rule->action].range), fate + " in this action")
           : note(example.where, fate + " outside the lexer and the actions",
                  run.reductions.empty() ? ""
                                         : "The last rule to be reduced was " +
                                               grammar.describeRule(run.reductions.back()) + ".")}};
  // A repair may also give an action to a rule that has none.
  cause.isSure = !example.input.isTest && run.process.end == End::Signalled &&
                 (hasHoles || run.reductions.empty());
  if (cause.isSure)
    cause.diagnostics.insert(cause.diagnostics.begin(),
                             error(example.where, std::string("the program crashes before any ") +
                                                      (hasHoles ? "hole" : "action") +
                                                      " is reached"));
  return cause;
}

} // namespace yf::explain
