#include "repair/Repair.h"

#include "audit/Unchecked.h"
#include "explain/ClosestAttempt.h"
#include "explain/SetupFaults.h"
#include "explain/UntriedFunctions.h"
#include "inputs/Budget.h"
#include "prior/RepairFeatures.h"
#include "repair/Outcome.h"
#include "repair/Overfitting.h"
#include "repair/Spectrum.h"
#include "repair/Triage.h"
#include "repair/Unbuildable.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

/// The search pauses after this many edits, to see whether something other than an action is wrong.
constexpr size_t firstEdits = 400, editsForPadding = 1500;
constexpr size_t maxRivals = 6, maxOracleTurns = 12;

struct Rival {
  Completion terms;
  bool isUnlikely = false;
  std::optional<inputs::Witness> witness;
};

class Repairer {
public:
  Repairer(Job &job, const Sketch &sketch, components::Catalog &catalog, build::Builder &builder,
           std::vector<Example> &examples, const RepairOptions &options)
      : job(job), sketch(sketch), grammar(sketch.grammar), catalog(catalog), builder(builder),
        examples(examples), options(options), program(job, sketch, builder),
        explorer(job, sketch, program, builder, examples, options.explore) {
    makeSpectrum(true);
  }

  Repair run() {
    if (options.oracle && !options.oracle->isPerson())
      program.watchAlways();
    program.compile({});
    const bool hasCounted = traceExamples();
    Oracle *oracle = options.oracle;
    for (int turn = 0;
         oracle && (oracle->isPerson() ? turn < 3 && spectrum->failing.empty() : turn < 1); ++turn)
      survey(spectrum->presentCode());
    if (!hasCounted)
      countFailures();
    for (size_t turn = 0;; ++turn) {
      if (spectrum->failing.empty())
        return withCoverage({{}, grammar.file->text});
      const size_t count = examples.size();
      std::optional<judge::Finding> finding = searchOrExplain();
      if (otherRepair && !isRefutedByOracle(*otherRepair, turn))
        return std::move(*otherRepair);
      otherRepair.reset();
      if (!finding) {
        examples.size() > count ? spectrum->trace(examples) : makeSpectrum(false);
        continue;
      }
      const audit::PartCheck check =
          audit::checkParts(spectrum->tools, spectrum->cases, finding->terms);
      const std::vector<Rival> rivals = findRivals(*finding, check);
      if (!oracle || turn >= maxOracleTurns || !consult(finding->terms, rivals))
        return withCoverage(finish(finding->terms, check, rivals));
    }
  }

private:
  /// Returns whether it has said how many examples fail.
  bool traceExamples() {
    const std::vector<run::Trial> traces = explain::makeFirstRuns(testbed);
    spectrum->trace(examples, traces);
    countFailures();
    explain::checkSetup(testbed, traces);
    explorer.setGiven(examples);
    return !spectrum->failing.empty();
  }

  void countFailures() const {
    if (const size_t count = spectrum->failing.size())
      job.log.info(std::to_string(count) + " of " + plural(examples.size(), "example") +
                   (count == 1 ? " fails" : " fail"));
  }

  void makeSpectrum(bool mindsPadding) {
    judge::SynthOptions synth;
    synth.engine = options.engine;
    synth.exact = options.exact;
    synth.mindsPadding = mindsPadding;
    auto next = std::make_unique<Spectrum>(
        judge::SearchContext{job, sketch, program, explorer.withConduct(synth)}, catalog);
    if (spectrum)
      next->adopt(*spectrum);
    spectrum = std::move(next);
  }

  void survey(const Completion &terms) {
    const Job::Phase phase(job, "oracle");
    llvm::append_range(examples, explorer.refute(*options.oracle, terms));
    spectrum->trace(examples);
  }

  /// If so, the answers that it fails have joined the examples.
  bool isRefutedByOracle(const Repair &repair, size_t turn) {
    if (!options.oracle || options.oracle->isPerson() || repair.isPartial)
      return false;
    const Job::Phase phase(job, "oracle");
    const std::vector<Example> failed =
        explorer.survey(*options.oracle).refute(*builder.buildStock(repair.text));
    llvm::append_range(examples, failed);
    // The last build then shows what still fails.
    return !failed.empty() && turn < maxOracleTurns;
  }

  Repair withCoverage(Repair result) {
    if (options.oracle && !options.oracle->isPerson()) {
      const oracle::Survey &compared = explorer.survey(*options.oracle);
      job.log.report(compared.differ.describeLosses());
      job.log.info(compared.describeAgreement());
      llvm::append_range(result.unchecked, compared.describeUnreached());
    }
    return result;
  }

  search::RepairTerms termsOfRepair(const Triage &triage) {
    search::RepairTerms asked;
    asked.suspects = [this](const Completion &terms, judge::Case &target) {
      const std::vector<Suspect> suspects = spectrum->suspectsOf(terms, target);
      return std::vector<search::Suspect>(suspects.begin(), suspects.end());
    };
    const bool refusesArithmetic = triage.suspectsGrouping() && !spectrum->passing.empty();
    asked.allows = [this, refusesArithmetic](unsigned hole, const Tree &tree) {
      const Tree &present = *sketch.holes[hole].present;
      return !(refusesArithmetic && prior::addsArithmetic(present, tree)) &&
             !overfits(present, tree, spectrum->failing.size());
    };
    asked.accepts = [this](const Completion &terms) {
      return !overfits(sketch, terms, spectrum->failing.size());
    };
    return asked;
  }

  /// None if it has set `otherRepair`, if the oracle has refuted one, or if no edit mends a number
  /// that lacks only its leading zeros.
  std::optional<judge::Finding> searchOrExplain() {
    const Job::Phase phase(job, "search");
    Triage triage(testbed, *spectrum, options);
    search::Search search(spectrum->tools, spectrum->cases, termsOfRepair(triage));
    try {
      if ((otherRepair = triage.tryFirst()) || triage.hasNewExamples())
        return std::nullopt;
      job.log.progress("trying edits");
      std::optional<judge::Finding> finding = search.run(firstEdits);
      if (finding && !doubtExample(finding->terms))
        return finding;
      if ((otherRepair = triage.tryLater()) || triage.hasNewExamples())
        return std::nullopt;
      if (finding)
        return finding;
      const bool mayBePadding = llvm::any_of(spectrum->failing, [&](judge::Case *each) {
        return testbed.passes(each->example, each->traced);
      });
      if ((finding = search.run(editsForPadding)))
        return finding;
      if (mayBePadding)
        return std::nullopt;
      triage.stopIfKnown();
      if (!triage.hasSuspect() && (finding = search.run(search::mostCandidatesFor(grammar))))
        return finding;
    } catch (Failure &failure) {
      if (failure.kind == Failure::Kind::TimedOut || failure.kind == Failure::Kind::Interrupted)
        llvm::append_range(failure.diagnostics,
                           search.triedCount() ? explain(search, triage) : triage.describe());
      throw;
    }
    const judge::Case &first = *spectrum->failing[0];
    Diagnostics diagnostics = {
        error(first.example.where,
              (search.triedCount() ? "found no repair for " : "found no edit to try for ") +
                  describe(first.example))};
    llvm::append_range(diagnostics, explain(search, triage));
    llvm::append_range(diagnostics, describeOutsideCause(spectrum->tools.judge, first));
    throw Failure(Failure::Kind::NoAnswer, std::move(diagnostics));
  }

  Diagnostics explain(search::Search &search, Triage &triage) {
    Diagnostics notes = triage.describe();
    llvm::append_range(notes, explain::describeClosest(spectrum->tools, search, spectrum->cases));
    const std::vector<Suspect> suspects =
        spectrum->suspectsOf(spectrum->presentCode(), *spectrum->failing[0]);
    llvm::append_range(notes, describeSuspects(sketch, suspects));
    if (!suspects.empty())
      llvm::append_range(notes, explain::describeUntried(spectrum->tools.code, {suspects[0].hole}));
    notes.push_back(
        note({}, "tried " + plural(search.triedCount(), "edit") +
                     "; add short failing examples, name what the fix needs with --use, "
                     "or write a hole in the suspect action"));
    return notes;
  }

  /// A warning, if the repair is so odd that an example is likelier to be wrong.
  std::optional<Diagnostic> doubtExample(const Completion &terms) const {
    const std::optional<search::Dissent> &dissent = spectrum->tools.dissent;
    return dissent ? search::doubtExample(sketch, *dissent, terms) : std::nullopt;
  }

  std::string textWith(const Completion &terms) const {
    return applyEdits(grammar.file->text, rewrite::fillEdits(sketch, terms));
  }

  /// Other repairs that pass, and an input that tells each from the answer where one is found.
  std::vector<Rival> findRivals(const judge::Finding &finding, const audit::PartCheck &check) {
    std::vector<Rival> rivals, others;
    for (const Completion &other : finding.runnersUp)
      others.push_back({other});
    for (const audit::UncheckedPart &part : check.unchecked)
      others.emplace_back(Rival{finding.terms, part.isUnlikely}).terms[part.hole] = part.other;
    llvm::stable_sort(others, [](auto &a, auto &b) { return a.isUnlikely < b.isUnlikely; });
    isCompared = false;
    inputs::checkWithinBudget(job, !check.unchecked.empty(), [&] {
      bool hasTried = true;
      for (const Rival &rival : llvm::ArrayRef<Rival>(others).take_front(maxRivals)) {
        const Completion &other = rival.terms;
        std::vector<int> rules;
        bool lacksAnEdit = false;
        for (unsigned hole = 0; hole < other.size(); ++hole)
          if (judge::hashOf(other[hole]) != judge::hashOf(finding.terms[hole])) {
            rules.push_back(*sketch.holes[hole].rule);
            lacksAnEdit |= finding.terms[hole] != nullptr;
          }
        if (!lacksAnEdit || textWith(other) == textWith(finding.terms) ||
            spectrum->tools.judge.refute(spectrum->cases, other).subject)
          continue;
        rivals.push_back(rival);
        rivals.back().witness = explorer.distinguish(finding.terms, other, rules);
        hasTried &= explorer.hasTried(rules);
        if (rivals.back().witness)
          break;
      }
      isCompared = hasTried;
    });
    return rivals;
  }

  /// Whether the oracle has said something that calls for another search.
  bool consult(const Completion &best, const std::vector<Rival> &rivals) {
    const size_t count = examples.size();
    for (const Rival &rival : rivals)
      if (rival.witness && !llvm::is_contained(asked, rival.witness->first.input))
        if (OracleAnswer answer =
                options.oracle->ask(asked.emplace_back(rival.witness->first.input));
            answer.kind == OracleAnswer::Kind::Answered)
          examples.push_back(std::move(answer.example));
    spectrum->trace(examples);
    if (examples.size() > count)
      return true;
    if (!options.oracle->isPerson())
      survey(best);
    return spectrum->tools.judge.refute(spectrum->cases, best).subject != nullptr;
  }

  Repair finish(const Completion &terms, const audit::PartCheck &check,
                const std::vector<Rival> &rivals) {
    Repair result;
    const size_t edited =
        llvm::count_if(terms, [](const TermPtr &term) { return term != nullptr; });
    for (unsigned hole = 0; hole < terms.size(); ++hole) {
      if (!terms[hole])
        continue;
      Fix &fix = result.fixes.emplace_back(describeEdit(sketch, hole, *terms[hole]));
      Completion without = terms;
      without[hole] = nullptr;
      for (size_t i = 0; i < examples.size(); ++i)
        if (judge::Case *subject = spectrum->cases[i];
            (edited == 1 || llvm::is_contained(spectrum->failing, subject)) &&
            !spectrum->tools.judge.outcome(*subject, without).passes())
          fix.examples.push_back(i);
      pointToTwins(sketch, spectrum->cases, hole, *terms[hole], result.notes);
    }
    llvm::stable_sort(result.fixes, [](const Fix &a, const Fix &b) {
      return a.where.range.begin < b.where.range.begin;
    });
    result.text = textWith(terms);
    result.unchecked = audit::describeUnchecked(sketch, terms, check);
    if (!rivals.empty() && rivals.back().witness)
      result.rivals.push_back(
          rivalWarning(sketch, terms, rivals.back().terms, rivals.back().witness));
    else if (!rivals.empty() && check.unchecked.empty())
      result.unchecked.push_back(rivalWarning(sketch, terms, rivals[0].terms, std::nullopt));
    if (!result.rivals.empty() && rivals.back().isUnlikely)
      result.rivals.back().severity = Severity::Note;
    if (isCompared)
      audit::softenUnchecked(result.unchecked);
    if (const std::optional<Diagnostic> doubt = doubtExample(terms))
      result.unchecked.push_back(*doubt);
    llvm::append_range(result.unchecked, explorer.describeMisconduct(terms));
    llvm::append_range(result.notes, explorer.describeChanges(terms));
    return result;
  }

  Job &job;
  const Sketch &sketch;
  const Grammar &grammar;
  components::Catalog &catalog;
  build::Builder &builder;
  std::vector<Example> &examples;
  const RepairOptions &options;
  run::Program program;
  const explain::Testbed testbed{job,      sketch,        program,      builder,
                                 examples, options.exact, options.root, options.runCommand};
  oracle::Explorer explorer;
  std::unique_ptr<Spectrum> spectrum;
  std::optional<Repair> otherRepair; ///< One that is no edit of the search.
  std::vector<Stimulus> asked;
  bool isCompared = false; ///< Each of the last rivals has been put to generated inputs.
};

Repair repairOnce(Job &job, const Grammar &grammar, build::Builder &builder,
                  std::vector<Example> &examples, const RepairOptions &options) {
  std::unique_ptr<Sketch> sketch;
  try {
    const Job::Phase phase(job, "type");
    sketch = analysis::analyze(job, grammar, builder, {options.use, options.avoid});
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::BadInput)
      throw;
    return mendUnbuildable(job, builder, examples, options, failure);
  }
  components::Catalog catalog(*sketch);
  addActionHoles(*sketch, catalog);
  return Repairer(job, *sketch, catalog, builder, examples, options).run();
}

} // namespace

Repair findRepair(Job &job, const Grammar &grammar, build::Builder &builder,
                  std::vector<Example> &examples, const RepairOptions &options) {
  if (!grammar.holes.empty())
    throw Failure::badInput(grammar.at(grammar.holes[0].range),
                            "--repair needs a grammar with no holes",
                            "Fill the holes first, without --repair.");
  Repair first = repairOnce(job, grammar, builder, examples, options);
  if (!first.isPartial)
    return first;
  try {
    const Grammar edited =
        readLrGrammar(job, std::make_shared<SourceFile>(SourceFile{grammar.file->path, first.text}),
                      options.bisonFlags)
            .grammar;
    Repair rest = findRepair(job, edited, *options.makeBuilder(edited), examples, options);
    rest.fixes.insert(rest.fixes.begin(), first.fixes.begin(), first.fixes.end());
    llvm::append_range(rest.rivals, first.rivals);
    llvm::append_range(rest.unchecked, first.unchecked);
    llvm::append_range(rest.notes, first.notes);
    return rest;
  } catch (Failure &failure) {
    llvm::append_range(
        failure.diagnostics,
        proposeFixes(first.fixes, "that is after this edit, which mends another fault"));
    throw;
  }
}

} // namespace yf::repair
