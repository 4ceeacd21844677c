#include "repair/Repair.h"

#include "repair/Afresh.h"
#include "repair/Explain.h"
#include "repair/Ranking.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

/// One build of patches.
struct Round {
  size_t maxVersions;
  bool withHoles;
};

/// How many more builds there may be, besides the stock one at the end.
unsigned spareBuilds(const Job &job) {
  constexpr unsigned maxInstrumented = 3;
  return maxInstrumented - std::min<unsigned>(job.costs.builds, maxInstrumented);
}

/// The first is small if there can be a second, since most slips are cheap to undo. A project's
/// own build has spent one more build on learning its flags.
std::vector<Round> planRounds(const Job &job) {
  if (spareBuilds(job) > 1)
    return {{700, false}, {3000, true}};
  return {{1500, true}};
}

constexpr size_t maxClues = 6, maxOracleTurns = 12;

struct Rival {
  Selection chosen;
  Witness witness;
};

class Repairer {
public:
  explicit Repairer(const Workshop &shop)
      : shop(shop), oracle(shop.options.oracle), material(shop.sketch, shop.builder.lexerSources()),
        plain(shop, {}, 0, nullptr) {}

  Repair run() {
    for (int turn = 0; oracle && turn < 3 && (turn == 0 || passes(plain, {})); ++turn)
      if (!oracle->isPerson() || passes(plain, {}))
        survey();
    if (passes(plain, {}))
      return finish({}, {});
    closest = Search(plain).closest();
    for (const Round &round : planRounds(shop.job)) {
      if (!build(round))
        continue;
      if (auto result = settle(round))
        return std::move(*result);
      if (auto failure = unparsedExample(*bench, closest))
        throw std::move(*failure);
    }
    if (current().forgivePadding()) {
      if (passes(current(), {}))
        return finish({}, {});
      if (auto result = bench ? settle({0, false}) : std::nullopt)
        return std::move(*result);
    }
    Failure failure = noRepair(current(), closest);
    if (buildError)
      failure.diagnostics.push_back(
          note(buildError->where,
               "some edits were not tried, as they did not build: " + buildError->message));
    throw std::move(failure);
  }

private:
  Bench &current() { return bench ? *bench : plain; }

  static bool passes(Bench &bench, const Selection &selection) {
    return llvm::all_of(bench.outcomes(selection), std::mem_fn(&Outcome::passes));
  }

  void survey() {
    const Job::Phase phase(shop.job, "oracle");
    llvm::append_range(shop.examples,
                       plain.explorer().survey(*oracle, oracle->isPerson() ? 6 : 80));
  }

  /// The build's compiler may reject what libclang accepted.
  bool isOnBrokenLine(const Patch &patch) const {
    return llvm::any_of(brokenLines, [&](Range line) {
      return line.begin <= patch.edits[0].range.end && patch.edits[0].range.begin <= line.end;
    });
  }

  void noteBuildFailure(const Failure &failure) {
    buildError = failure.diagnostics.at(0);
    shop.job.log.verbose("the candidate edits did not build: " + render(*buildError));
    const SourceFile &file = *shop.sketch.grammar.file;
    const std::vector<std::string_view> lines = splitLines(file.text);
    for (const Diagnostic &diagnostic : failure.diagnostics) {
      const Location &where = diagnostic.where;
      if (!where.file || where.file->path != file.path || where.line() > lines.size())
        continue;
      const std::string_view line = lines[where.line() - 1];
      const size_t begin = line.data() - file.text.data();
      brokenLines.push_back({begin, begin + line.size()});
    }
  }

  /// Patches for what still fails, after those that have helped so far.
  Patches propose(const Round &round) {
    Bench &last = current();
    std::vector<Clue> clues;
    for (size_t i = 0; i < std::min(closest.failing.size(), maxClues); ++i)
      clues.emplace_back(
          shop.examples[closest.failing[i]],
          last.run(closest.failing[i], closest.chosen, RunOptions::Purpose::Search).process);
    Patches patches;
    for (const unsigned index : closest.chosen)
      patches.push_back(last.candidates[index].patch);
    llvm::append_range(patches,
                       rankPatches(shop.job, material, rankSuspects(last.outcomes(closest.chosen)),
                                   clues, round.withHoles));
    const bool isExpendable = spareBuilds(shop.job) > 1;
    llvm::erase_if(patches, [&](const Patch &patch) {
      return isOnBrokenLine(patch) || (patch.mayNotLink && (buildError || !isExpendable));
    });
    return patches;
  }

  bool build(const Round &round) {
    const Job::Phase phase(shop.job, "patch");
    shop.job.log.progress("building the candidate edits");
    Patches patches = propose(round);
    // A failure before the build costs none, and the holes are the likely cause.
    for (const unsigned builds = shop.job.costs.builds; builds == shop.job.costs.builds;) {
      try {
        bench = std::make_unique<Bench>(shop, patches, round.maxVersions, &current());
        shop.job.log.verbose("compiled in " + plural(bench->candidates.size(), "candidate edit"));
        return true;
      } catch (const Failure &failure) {
        if (failure.kind != Failure::Kind::BadInput)
          throw;
        noteBuildFailure(failure);
        if (llvm::none_of(patches, std::mem_fn(&Patch::hasHole)))
          break;
        llvm::erase_if(patches, std::mem_fn(&Patch::hasHole));
      }
    }
    return false;
  }

  std::vector<Attempt> search(const Round &round) {
    const Job::Phase phase(shop.job, "search");
    shop.job.log.progress("trying the candidate edits");
    Search search(*bench);
    search.mendExamples();
    if (search.answers().empty())
      search.untangle(1200);
    if (search.answers().empty() && round.withHoles)
      synthesizeAfresh(*bench, search);
    if (search.answers().empty() && round.withHoles)
      search.untangle(4000);
    closest = search.closest();
    return search.answers();
  }

  /// At most one for each patch of the best answer.
  std::vector<Rival> findRivals(const std::vector<Attempt> &answers) {
    const Job::Phase phase(shop.job, "rivals");
    const Selection &best = answers[0].chosen;
    std::vector<Rival> rivals;
    Selection unchallenged = best;
    for (const Attempt &other : llvm::drop_begin(answers)) {
      if (std::includes(other.chosen.begin(), other.chosen.end(), unchallenged.begin(),
                        unchallenged.end()))
        continue;
      Selection differing;
      std::set_symmetric_difference(best.begin(), best.end(), other.chosen.begin(),
                                    other.chosen.end(), std::back_inserter(differing));
      std::vector<int> rules;
      for (const unsigned index : differing)
        rules.push_back(bench->candidates[index].patch.rule);
      if (auto witness = bench->explorer().distinguish(bench->variantOf(best),
                                                       bench->variantOf(other.chosen), rules)) {
        rivals.push_back({other.chosen, std::move(*witness)});
        llvm::erase_if(unchallenged,
                       [&](unsigned index) { return llvm::is_contained(differing, index); });
      }
    }
    return rivals;
  }

  /// Whether the oracle said something that calls for another search.
  bool consult(const Selection &best, const std::vector<Rival> &rivals) {
    const size_t count = shop.examples.size();
    for (const Rival &rival : rivals) {
      const Stimulus &input = rival.witness.first.input;
      if (llvm::is_contained(asked, input))
        continue;
      asked.push_back(input);
      if (OracleAnswer answer = oracle->ask(input); answer.kind == OracleAnswer::Kind::Answered)
        shop.examples.push_back(std::move(answer.example));
    }
    if (shop.examples.size() > count)
      return true;
    if (!oracle->isPerson())
      survey();
    return !passes(*bench, best);
  }

  std::optional<Repair> settle(const Round &round) {
    for (size_t turn = 0;; ++turn) {
      const std::vector<Attempt> answers = search(round);
      if (answers.empty())
        return std::nullopt;
      const std::vector<Rival> rivals = findRivals(answers);
      if (!oracle || turn == maxOracleTurns || !consult(answers[0].chosen, rivals))
        return finish(answers[0].chosen, rivals);
    }
  }

  Repair finish(const Selection &best, const std::vector<Rival> &rivals) {
    Repair result;
    std::vector<Edit> edits;
    for (const unsigned index : best) {
      result.fixes.push_back(makeFix(*bench, best, index));
      llvm::append_range(edits, result.fixes.back().edits);
      const bool hasRival = llvm::any_of(
          rivals, [&](const Rival &rival) { return !llvm::is_contained(rival.chosen, index); });
      if (!hasRival && (!oracle || oracle->isPerson()))
        if (auto doubt = guessWarning(*bench, best, index, result.fixes.back()))
          result.rivals.push_back(std::move(*doubt));
    }
    llvm::stable_sort(result.fixes, [](const Fix &a, const Fix &b) {
      return a.where.range.begin < b.where.range.begin;
    });
    result.text = applyEdits(shop.sketch.grammar.file->text, std::move(edits));
    for (const Rival &rival : rivals)
      result.rivals.push_back(rivalWarning(*bench, best, rival.chosen, rival.witness));
    return result;
  }

  const Workshop &shop;
  Oracle *oracle;
  const Material material;
  Bench plain; ///< Holds the present code alone.
  std::unique_ptr<Bench> bench;
  Attempt closest; ///< Of the current bench.
  std::vector<Stimulus> asked;
  std::optional<Diagnostic> buildError;
  std::vector<Range> brokenLines;
};

} // namespace

Repair repair(Job &job, const Grammar &grammar, Builder &builder, std::vector<Example> &examples,
              const RepairOptions &options) {
  if (!grammar.holes.empty())
    throw Failure::badInput(grammar.at(grammar.holes[0].range),
                            "--repair needs a grammar with no holes",
                            "Fill the holes first, without --repair.");
  const Job::Phase phase(job, "trace");
  AnalysisOptions analysis;
  analysis.use = options.use;
  analysis.wantsRuleTypes = true;
  const std::unique_ptr<Sketch> sketch = analyze(job, grammar, builder, analysis);
  const Workshop shop{job, *sketch, builder, options, examples};
  return Repairer(shop).run();
}

} // namespace yf
