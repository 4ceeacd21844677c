#include "repair/NewActions.h"

#include "explain/FirstRuns.h"
#include "grammar/MissingActions.h"
#include "rules/Symbols.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

Grammar withHoles(Job &job, const Grammar &variant, const std::vector<std::string> &open,
                  const RepairOptions &options) {
  std::vector<std::string> lenient = options.bisonFlags;
  lenient.emplace_back("-Wnone");
  return readGrammar(job,
                     withOptionalHoles(variant,
                                       [&](int rule) {
                                         return llvm::is_contained(open,
                                                                   rules::nameOf(variant, rule));
                                       }),
                     lenient, false);
}

std::unique_ptr<Sketch> analyze(Job &job, build::Builder &builder, const RepairOptions &options) {
  const Job::Phase phase(job, "type");
  return analysis::analyze(job, builder.originalGrammar(), builder, {options.use, options.avoid});
}

judge::SynthOptions synthOptions(const RepairOptions &options, size_t mostCandidates) {
  judge::SynthOptions synth;
  synth.engine = options.engine;
  synth.exact = options.exact;
  synth.mostCandidates = mostCandidates;
  return synth;
}

} // namespace

NewActions::NewActions(Job &job, const Grammar &variant, const std::vector<std::string> &open,
                       std::vector<Example> given, const RepairOptions &options,
                       size_t mostCandidates)
    : examples(std::move(given)),
      builder(options.makeBuilder(withHoles(job, variant, open, options))),
      sketch(analyze(job, *builder, options)), program(job, *sketch, *builder),
      explorer(job, *sketch, program, *builder, examples, options.explore),
      synthesizer(job, *sketch, program,
                  explorer.withConduct(synthOptions(options, mostCandidates))),
      parsed(buildAndRun(job, options)) {}

explain::ParsedExamples NewActions::buildAndRun(Job &job, const RepairOptions &options) {
  synthesizer.build();
  const explain::Testbed testbed{job,      *sketch,       program,      *builder,
                                 examples, options.exact, options.root, options.runCommand};
  return {testbed, explain::makeFirstRuns(testbed)};
}

NewActions::Filled NewActions::fill(const std::vector<size_t> &wanted) {
  std::vector<Example> chosen;
  std::vector<run::Trial> traces;
  for (const size_t example : wanted) {
    chosen.push_back(examples[example]);
    traces.push_back(parsed.runs[example]);
  }
  synthesizer.addExamples(chosen, std::move(traces));
  judge::Solution solution = synthesizer.solve();
  Filled filled{
      applyEdits(sketch->grammar.file->text, rewrite::fillEdits(*sketch, solution.terms))};
  for (size_t i = 0; i < sketch->holes.size(); ++i)
    if (const Hole &hole = sketch->holes[i];
        solution.terms[i] && !rewrite::isBisonsDefault(*sketch, hole, *solution.terms[i]))
      filled.actions[rules::nameOf(sketch->grammar, sketch->ruleOfUse(hole.uses[0]))] =
          rewrite::describeTerm(*sketch, hole, *solution.terms[i]);
  filled.rivals = explorer.findRivals(solution, synthesizer);
  filled.unchecked = solution.unchecked;
  llvm::append_range(filled.unchecked, explorer.describeMisconduct(solution.terms));
  return filled;
}

} // namespace yf::repair
