// The course of a fill, from the types of the holes to the proof.
#include "driver/Session.h"
#include "explain/Diagnosis.h"
#include "explain/FirstRuns.h"
#include "oracle/Explorer.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/ScopeExit.h>

namespace yf::driver {
namespace {

/// A fill that most likely has no answer gets only a short search.
constexpr size_t candidatesOfShortSearch = 400;

class Filler {
public:
  explicit Filler(Session &session)
      : session(session), job(session.job), options(session.options), report(session.report),
        examples(session.examples), sketch(session.analyze()),
        program(job, *sketch, *session.builder),
        explorer(job, *sketch, program, *session.builder, examples, options.explore) {}

  std::string fill() {
    oracle::FillResult filled = session.oracle ? learnFromOracle() : learnFromExamples();
    report.refutations = filled.solution.refutations;
    report.coverage = inputs::measureCoverage(sketch->grammar, filled.synthesizer->reductions());
    job.log.verbose("the examples cover " + report.coverage->describe());
    recordHoles(filled.solution);
    session.reportDoubts(std::move(filled.rivals), std::move(filled.solution.unchecked));
    const std::string proof = session.prove(
        session.partialText,
        "the code that was found passes in the instrumented parser but not in the real "
        "one; the program may depend on the order of evaluation or on unset memory");
    job.log.report(rewrite::droppedArgumentNotes(*sketch, filled.solution.terms));
    noteUnreachedAlternatives(filled.solution.terms);
    if (const std::string summary = describeHoles(); !summary.empty())
      job.log.info(summary);
    job.log.info("filled " + plural(report.holes.size(), "hole") + "; " + proof);
    return session.partialText;
  }

private:
  std::vector<run::Trial> traceAndDiagnose() {
    const explain::Testbed testbed = session.testbed(*sketch, program);
    std::vector<run::Trial> traces = explain::makeFirstRuns(testbed);
    misgivings = explain::diagnoseFill(testbed, traces);
    explorer.setGiven(examples);
    return traces;
  }

  void rejectWrongValue() const {
    if (!misgivings.wrongValue.empty())
      throw Failure(Failure::Kind::NoAnswer, misgivings.wrongValue);
  }

  oracle::FillResult learnFromExamples() {
    oracle::FillResult filled;
    filled.synthesizer = std::make_unique<fill::Synthesizer>(job, *sketch, program,
                                                             explorer.withConduct(options.synth));
    filled.synthesizer->build();
    filled.synthesizer->addExamples(examples, traceAndDiagnose());
    if (misgivings.expectNoAnswer())
      filled.synthesizer->giveUpAfter(candidatesOfShortSearch);
    showTraces(*filled.synthesizer);
    try {
      filled.solution = filled.synthesizer->solve();
    } catch (Failure &failure) {
      if (failure.foundNoAnswer())
        rejectWrongValue();
      if (auto *unreached = dynamic_cast<fill::UnreachedHoles *>(&failure))
        explorer.suggestInputs(*unreached);
      keepSolvedHoles(filled.synthesizer->partialSolution(), failure);
      throw;
    }
    if (!misgivings.wrongValue.empty())
      job.log.report(Diagnostics(misgivings.wrongValue.begin() + 1, misgivings.wrongValue.end()));
    filled.rivals = explorer.findRivals(filled.solution, *filled.synthesizer);
    dropDoubtsThatRivalsShow(filled);
    llvm::append_range(filled.solution.unchecked,
                       explorer.describeMisconduct(filled.solution.terms));
    return filled;
  }

  /// For arithmetic, an input that shows the difference says all there is to say.
  void dropDoubtsThatRivalsShow(oracle::FillResult &filled) const {
    for (size_t hole = 0; hole < sketch->holes.size(); ++hole) {
      const auto isHere = [&](const Diagnostic &doubt) {
        return doubt.where.range == sketch->locate(sketch->holes[hole]).range;
      };
      if (!run::treeOf(filled.solution.terms[hole]) && llvm::any_of(filled.rivals, isHere))
        llvm::erase_if(filled.solution.unchecked, isHere);
    }
  }

  oracle::FillResult learnFromOracle() {
    traceAndDiagnose();
    rejectWrongValue();
    const Job::Phase phase(job, "oracle");
    // Answers that a person has given must survive a Ctrl-C.
    auto keepAnswers = llvm::make_scope_exit([&] { examples = explorer.answers(); });
    oracle::FillResult filled = explorer.learn(*session.oracle, options.synth);
    keepAnswers.release();
    showTraces(*filled.synthesizer);
    if (!filled.solution.unchecked.empty())
      checkWithAllAnswers(filled);
    examples = filled.examples;
    if (!options.saveExamplesPath.empty())
      session.suite = explorer.selectSuite(filled, options.synth);
    return filled;
  }

  /// The search holds only the answers that it has failed, and the others may check more.
  void checkWithAllAnswers(oracle::FillResult &filled) {
    std::vector<Example> others = explorer.answers();
    llvm::erase_if(others, [&](const Example &answer) {
      return llvm::any_of(filled.examples, [&](auto &held) { return held.input == answer.input; });
    });
    filled.synthesizer->addExamples(others);
    filled.solution = filled.synthesizer->solve();
    llvm::append_range(filled.examples, others);
  }

  void recordHoles(const judge::Solution &solution) {
    session.partialText =
        applyEdits(sketch->grammar.file->text, rewrite::fillEdits(*sketch, solution.terms));
    for (size_t i = 0; i < sketch->holes.size(); ++i)
      if (const Hole &hole = sketch->holes[i];
          solution.terms[i] && !rewrite::isBisonsDefault(*sketch, hole, *solution.terms[i]))
        report.holes.push_back({hole.name, rewrite::describeTerm(*sketch, hole, *solution.terms[i]),
                                solution.engines[i], sketch->locate(hole)});
  }

  void noteUnreachedAlternatives(const Completion &terms) const {
    constexpr size_t maxListed = 10;
    size_t count = 0;
    std::string list;
    for (size_t i = 0; i < sketch->holes.size(); ++i)
      if (const Hole &hole = sketch->holes[i]; hole.isOptional && !terms[i] && ++count <= maxListed)
        list += sketch->locate(hole).brief() + ": " +
                sketch->grammar.describeRule(sketch->ruleOfUse(hole.uses[0])) + "\n";
    if (count > 0)
      job.log.report(note({},
                          "no example reaches " + plural(count, "alternative") + ", which " +
                              (count == 1 ? "is" : "are") + " left without an action",
                          list + (count > maxListed ? "..." : "")));
  }

  void keepSolvedHoles(judge::Solution solution, Failure &failure) {
    const explain::MissingTypes &missingTypes = misgivings.missingTypes;
    for (const unsigned hole : missingTypes.holes)
      if (hole < solution.terms.size())
        solution.terms[hole] = nullptr;
    if (!missingTypes.warnings.empty())
      failure.diagnostics.insert(failure.diagnostics.begin() + 1,
                                 explain::asNotes(missingTypes.warnings)[0]);
    recordHoles(solution);
    if (!report.holes.empty())
      failure.diagnostics.push_back(
          note({},
               "so far, " + plural(report.holes.size(), "hole") + " had code" +
                   (options.partialPath.empty() ? ", which --partial FILE would keep" : ""),
               describeHoles()));
  }

  void showTraces(fill::Synthesizer &synthesizer) {
    if (!options.trace)
      return;
    std::string text = synthesizer.describeTraces();
    job.log.always(text.substr(0, text.size() - 1));
  }

  std::string describeHoles() const {
    size_t width = 0;
    for (const FilledHole &hole : report.holes)
      width = std::max(width, hole.where.brief().size() + hole.name.size());
    std::string text;
    for (const FilledHole &hole : report.holes)
      text += (text.empty() ? "" : "\n") + hole.where.brief() + ": ??" + hole.name +
              std::string(width - hole.where.brief().size() - hole.name.size(), ' ') + " = " +
              hole.code + "  [" + engineName(hole.engine) + "]";
    return text;
  }

  Session &session;
  Job &job;
  const Options &options;
  Report &report;
  std::vector<Example> &examples;
  const std::unique_ptr<Sketch> sketch;
  run::Program program;
  oracle::Explorer explorer;
  explain::Misgivings misgivings;
};

} // namespace

std::string fillHoles(Session &session) { return Filler(session).fill(); }

} // namespace yf::driver
