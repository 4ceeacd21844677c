#include "oracle/Explorer.h"

#include "audit/Unchecked.h"
#include "inputs/Budget.h"
#include "oracle/QuestionPlan.h"
#include "oracle/Suite.h"

#include <algorithm>

namespace yf::oracle {

namespace {

constexpr inputs::Depth allDepths[] = {inputs::Depth::Bare, inputs::Depth::Near,
                                       inputs::Depth::Nested, inputs::Depth::Deep};

} // namespace

Explorer::Explorer(Job &job, const Sketch &sketch, run::Program &program, build::Builder &builder,
                   std::vector<Example> given, inputs::ExploreOptions options)
    : subject{job, sketch, program, given.empty() ? Comparison() : given[0].comparison},
      builder(builder), given(std::move(given)), explore(std::move(options)),
      stated(inputs::resolveTokens(sketch.grammar, explore)) {}

inputs::Generator &Explorer::generator() {
  return lazyGenerator ? *lazyGenerator
                       : lazyGenerator.emplace(subject, builder.lexerSources(), given, stated,
                                               explore.variations);
}

Interview &Explorer::interview() {
  return lazyInterview ? *lazyInterview : lazyInterview.emplace(subject.job, given);
}

inputs::ConductJudge &Explorer::conduct() {
  return lazyConduct ? *lazyConduct : lazyConduct.emplace(subject, generator());
}

std::vector<Example> Explorer::soundAnswers() {
  std::vector<Example> sound;
  for (const Answer &answer : interview().answers)
    if (answer.flaw == Answer::Flaw::None)
      sound.push_back(answer.example);
  return sound;
}

/// One that shows the hole's result if it can.
std::optional<Stimulus> Explorer::inputReaching(unsigned hole) {
  constexpr size_t candidates = 12;
  QuestionChooser chooser(subject, interview());
  for (const bool allowsHidden : {false, true})
    for (const inputs::Depth depth : allDepths) {
      const std::optional<inputs::Style> style = depth == inputs::Depth::Bare && !allowsHidden
                                                     ? std::optional(inputs::Style::Friendly)
                                                     : std::nullopt;
      const std::vector<inputs::Sentence> found = chooser.choose(
          hole,
          generator().sample({subject.rulesOf({hole}), depth, style ? 3 : candidates, style}, {}),
          {}, {1, 1, allowsHidden});
      if (!found.empty())
        return found[0].input;
    }
  return std::nullopt;
}

std::string Explorer::whyUnreachable(unsigned hole) {
  const Grammar &grammar = subject.sketch.grammar;
  for (const int rule : subject.rulesOf({hole}))
    for (const int token : generator().missingTokens(rule)) {
      const Symbol &symbol = grammar.symbols[token];
      const std::string &name = symbol.identifier.empty() ? symbol.name : symbol.identifier;
      if (stated.count(token))
        return "The lexer does not read " + quote(stated.at(token)[0]) + " as the token " + name +
               ". Give --token another spelling.";
      return "No spelling of the token " + name + " was found. Give one with --token " +
             shellQuote(name + "=TEXT") + ".";
    }
  return "No generated input reaches it either.";
}

Diagnostics Explorer::findRivals(judge::Solution &solution, fill::Synthesizer &synthesizer) {
  Diagnostics warnings;
  inputs::checkWithinBudget(subject.job, !solution.unchecked.empty(), [&] {
    const std::vector<judge::Alternative> alternatives = synthesizer.alternatives();
    if (alternatives.empty())
      return;
    inputs::Distinguisher own(subject, generator(), solution.terms, 1);
    own.findRivals(
        alternatives, [&](const judge::Alternative &rival, const inputs::Witness &witness) {
          warnings.push_back(inputs::describeRival(subject.sketch, solution.terms, rival, witness));
        });
    for (unsigned hole = 0; hole < solution.terms.size(); ++hole) {
      const TermPtr &term = solution.terms[hole];
      const Range place = subject.sketch.locate(subject.sketch.holes[hole]).range;
      const auto isHere = [&](const Diagnostic &rival) { return rival.where.range == place; };
      // Another number is sure to differ on some input, however rare.
      if (run::treeOf(term) &&
          (stripConversions(*term).operands.empty() ? own.hasTried(subject.rulesOf({hole}))
                                                    : llvm::any_of(warnings, isHere)))
        audit::softenUnchecked(solution.unchecked, place);
    }
  });
  return warnings;
}

judge::SynthOptions Explorer::withConduct(judge::SynthOptions options) {
  options.costOfConduct = [this](const Completion &terms, unsigned hole) {
    const Job::Phase phase(subject.job, "conduct");
    const std::optional<inputs::Misconduct> found = conduct().examine(terms, hole);
    return found ? found->cost : 0;
  };
  return options;
}

Diagnostics Explorer::describeMisconduct(const Completion &terms) {
  const Sketch &sketch = subject.sketch;
  const Job::Phase phase(subject.job, "conduct");
  const Job::TimeLimit limit(subject.job, subject.job.options.timeoutSeconds);
  Diagnostics warnings;
  for (unsigned index = 0; index < terms.size(); ++index)
    if (const Hole &hole = sketch.holes[index]; run::treeOf(terms[index]))
      if (const auto found = conduct().examine(terms, index); found && found->severity) {
        const std::string what = "with " +
                                 (hole.rule ? "this repair" : "the code for ??" + hole.name) +
                                 ", the program " + found->what,
                          input = inputs::describeInput(found->input);
        warnings.push_back(found->severity == Severity::Note
                               ? note(sketch.locate(hole), what + " on this input", input)
                               : warning(sketch.locate(hole),
                                         what + " on an input that no example covers",
                                         input + "\nAdd it with its right output."));
      }
  return warnings;
}

Diagnostics Explorer::describeChanges(const Completion &terms) {
  const Job::Phase phase(subject.job, "conduct");
  const Job::TimeLimit limit(subject.job, subject.job.options.timeoutSeconds);
  Diagnostics notes;
  for (unsigned hole = 0; hole < terms.size(); ++hole)
    if (const auto found = terms[hole] ? conduct().describeChanges(terms, hole) : std::nullopt)
      notes.push_back(*found);
  return notes;
}

void Explorer::suggestInputs(fill::UnreachedHoles &failure) {
  constexpr size_t mostSuggestions = 40;
  for (size_t index = 0; index < std::min(failure.holes.size(), mostSuggestions); ++index) {
    std::string &detail = failure.diagnostics[index].detail;
    detail += detail.empty() || endsWith(detail, "\n") ? "" : "\n";
    if (const std::optional<Stimulus> input = inputReaching(failure.holes[index])) {
      Example example{*input, "..."};
      example.isOneLine = true;
      detail += "This input reaches it; add it with its output:\n" +
                std::string(trimEnd(formatExamples({example})));
    } else {
      detail += whyUnreachable(failure.holes[index]);
    }
  }
}

FillResult Explorer::learn(Oracle &oracle, const judge::SynthOptions &options) {
  FillResult filled;
  try {
    OracleLearner learner(subject, generator(), interview(), oracle, given, options);
    Diagnostics rivals =
        QuestionPlan(subject, generator(), interview(), learner, oracle.isPerson()).run();
    filled = learner.finish();
    filled.rivals = std::move(rivals);
  } catch (const Failure &failure) {
    if (failure.foundNoAnswer())
      subject.job.log.report(interview().describeLosses());
    throw;
  }
  if (!oracle.isPerson() && !interview().describeLosses().empty() && soundAnswers().empty())
    throw interview().failure();
  subject.job.log.report(interview().describeLosses());
  std::vector<unsigned> unreached;
  for (unsigned hole = 0; hole < filled.solution.terms.size(); ++hole)
    if (!filled.solution.terms[hole] && !options.allowsUnreached &&
        !subject.sketch.holes[hole].mayStayUnreached)
      unreached.push_back(hole);
  if (unreached.empty())
    return filled;
  fill::UnreachedHoles failure(subject.sketch, std::move(unreached));
  suggestInputs(failure);
  throw Failure(failure.kind, std::move(failure.diagnostics));
}

std::vector<Example> Explorer::answers() {
  std::vector<Example> all = given;
  llvm::append_range(all, soundAnswers());
  return all;
}

std::vector<Example> Explorer::selectSuite(FillResult &filled, const judge::SynthOptions &options) {
  return oracle::selectSuite(subject, filled, given, soundAnswers(), options);
}

std::optional<inputs::Witness> Explorer::distinguish(const Completion &first,
                                                     const Completion &second,
                                                     const std::vector<int> &rules) {
  if (std::exchange(distinguished, first) != first || !distinguisher)
    distinguisher.emplace(subject, generator(), first, 1);
  return distinguisher->find(second, rules);
}

bool Explorer::hasTried(const std::vector<int> &rules) const {
  return distinguisher && distinguisher->hasTried(rules);
}

Survey &Explorer::survey(Oracle &oracle) {
  return lazySurvey ? *lazySurvey
                    : lazySurvey.emplace(subject, generator(), oracle, given, explore);
}

std::vector<Example> Explorer::refute(Oracle &oracle, const Completion &variant) {
  if (!oracle.isPerson())
    return survey(oracle).refute(variant);
  constexpr size_t count = 8;
  const Grammar &grammar = subject.sketch.grammar;
  // A rule with no action may be just the one that lacks it.
  std::vector<int> rules;
  for (int rule = 1; size_t(rule) < grammar.rules.size(); ++rule)
    if (inputs::isDerivable(grammar, rule) &&
        (grammar.rules[rule].action || grammar.rules[rule].rhs.size() > 1))
      rules.push_back(rule);
  if (rules.empty())
    return {};
  std::rotate(rules.begin(), rules.begin() + ptrdiff_t(surveys * count % rules.size()),
              rules.end());
  const inputs::Depth depth = allDepths[std::min(surveys++, std::size(allDepths) - 1)];
  std::vector<inputs::Sentence> questions;
  for (const inputs::Sample &sample :
       generator().sample({rules, depth, count, inputs::Style::Friendly}, {}))
    questions.push_back({sample.input});
  const size_t first = interview().answers.size();
  interview().ask(oracle, questions);
  std::vector<Example> examples;
  for (size_t index = first; index < interview().answers.size(); ++index)
    examples.push_back(interview().answers[index].example);
  return examples;
}

} // namespace yf::oracle
