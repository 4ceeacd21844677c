// Hides or spoils the actions of real grammars, and says at what rank the prior restores them. It
// also fits the weights and the patterns' costs. No parser is built or run. README.md has the
// method.
#include "Fitting.h"
#include "PatternFitting.h"
#include "code/PrintTree.h"
#include "edits/Enumerator.h"
#include "prior/Flaws.h"
#include "support/Files.h"

#include <llvm/Support/CommandLine.h>
#include <llvm/Support/FormatVariadic.h>

namespace yf::rank {
namespace {

constexpr size_t ranksShown[] = {1, 10, 100, 1000};
constexpr std::pair<Mode, const char *> modes[] = {{Mode::Expression, "expr"},
                                                   {Mode::Action, "action"},
                                                   {Mode::Slip, "slip"},
                                                   {Mode::Lost, "lost"},
                                                   {Mode::Other, "other"},
                                                   {Mode::Alone, "alone"},
                                                   {Mode::AloneExpression, "alone-expr"},
                                                   {Mode::Few, "few"}};

struct Settings {
  prior::Weights weights;
  edits::PatternSet patterns;
  size_t count = 0;
  bool showsMisses = false;
  std::vector<std::string> modes; ///< Empty for all.
};

struct Tally {
  size_t puzzles = 0, reachable = 0;
  std::array<size_t, std::size(ranksShown)> within{};

  void add(const Tally &other) {
    puzzles += other.puzzles;
    reachable += other.reachable;
    for (size_t i = 0; i < within.size(); ++i)
      within[i] += other.within[i];
  }
  std::string describe(const std::string &title) const {
    std::string text = llvm::formatv("{0,-36} {1,5}", title, std::to_string(puzzles));
    for (const size_t count : {within[0], within[1], within[2], within[3], reachable})
      text += llvm::formatv(" {0,7:P0}", double(count) / double(std::max<size_t>(puzzles, 1)));
    return text + "\n";
  }
};

std::string codeOf(const Tree &tree) { return TreePrinter({}, {}).print(tree).text; }

std::string describeDearSteps(const prior::Derivation &derivation) {
  constexpr float dear = 2;
  std::string text;
  for (const prior::Derivation::Step &step : derivation.steps)
    if (step.option.cost > dear)
      text += llvm::formatv(" [{0} {1}{2:F1}]", step.option.form ? step.option.form->name : "end",
                            step.isListed ? "" : "unlisted ", step.option.cost);
  return text;
}

bool hasNewFlaw(const prior::Prior &prior, const TreePtr &tree) {
  const components::Site &site = prior.siblings.site;
  return prior::countFlaws(prior.siblings, *withPartAt(site.body, site.path, tree)) >
         prior::countFlaws(prior.siblings, *site.body);
}

Tally solve(Project &project, prior::GrammarModel &model, const Puzzle &puzzle,
            const Settings &settings, std::string &misses) {
  prior::Prior prior(model, puzzle.site, {&settings.weights});
  edits::Enumerator enumerator(prior, settings.patterns);
  const prior::Derivation derivation = asWritten(prior, puzzle);
  const TreePtr &wanted = derivation.written;
  puzzle.edit ? void(enumerator.addEditsOf(puzzle.site.body, false)) : void(enumerator.addFill());
  const bool isRefused = wanted && hasNewFlaw(prior, wanted);
  Tally tally{1, wanted && !isRefused && (derivation.steps.empty() || derivation.isReachable())};
  size_t rank = 1;
  std::string first;
  // Where a step is that unlikely, the listing would only take time.
  constexpr float hopeless = 22;
  for (std::optional<prior::Candidate> candidate;; ++rank) {
    if (!tally.reachable || derivation.cost > hopeless || rank > ranksShown[3] ||
        !(candidate = enumerator.next()))
      rank = SIZE_MAX;
    if (rank == SIZE_MAX || candidate->tree->hash == wanted->hash)
      break;
    if (rank == 1)
      first = codeOf(*candidate->tree);
  }
  for (size_t i = 0; i < tally.within.size(); ++i)
    tally.within[i] = rank <= ranksShown[i];
  if (rank > ranksShown[2])
    misses += llvm::formatv(
        "{0}:{1}: rank {2}, cost {3:F1}: {4}\n   {5}\n    first: {6}\n", project.name,
        std::to_string(
            project.sketch->grammar.at(project.sketch->grammar.actions[*puzzle.site.action].range)
                .line()),
        isRefused          ? "refused as flawed"
        : rank == SIZE_MAX ? "none"
                           : std::to_string(rank),
        derivation.cost, codeOf(*puzzle.answer).substr(0, 300), describeDearSteps(derivation),
        (puzzle.edit ? "(spoilt) " + codeOf(*puzzle.site.body) : first).substr(0, 300));
  return tally;
}

void score(Job &job, std::vector<Project> &projects, const Settings &settings) {
  std::vector<size_t> chosen;
  for (size_t mode = 0; mode < std::size(modes); ++mode)
    if (settings.modes.empty() || llvm::is_contained(settings.modes, modes[mode].second))
      chosen.push_back(mode);
  std::vector<std::array<Tally, std::size(modes)>> tallies(projects.size());
  std::vector<std::array<std::string, std::size(modes)>> misses(projects.size());
  job.forEach(projects.size(), [&](size_t i) {
    for (const size_t mode : chosen) {
      Random random(mode);
      for (const int action : sampleActions(projects[i], SIZE_MAX, random))
        if (const auto puzzle = tallies[i][mode].puzzles < settings.count
                                    ? makePuzzle(projects[i], action, modes[mode].first, random)
                                    : std::nullopt) {
          const auto thinned = modelFor(projects[i], modes[mode].first, random);
          tallies[i][mode].add(solve(projects[i], thinned ? *thinned : *projects[i].model, *puzzle,
                                     settings, misses[i][mode]));
        }
    }
  });
  llvm::outs() << llvm::formatv("{0,-36} count   top-1  top-10 top-100 top-1000 in reach\n", "");
  for (const size_t mode : chosen) {
    Tally all;
    for (size_t i = 0; i < projects.size(); ++i) {
      llvm::outs() << (settings.showsMisses ? misses[i][mode] : "")
                   << tallies[i][mode].describe(modes[mode].second + (" " + projects[i].name));
      all.add(tallies[i][mode]);
    }
    llvm::outs() << all.describe(modes[mode].second + std::string(" in all"));
  }
}

} // namespace
} // namespace yf::rank

int main(int argc, char **argv) {
  namespace cl = llvm::cl;
  cl::opt<std::string> list(cl::Positional, cl::Required,
                            cl::desc("<list: on each line a grammar, c or c++, compiler flags and "
                                     "Bison flags, with tabs between>"));
  cl::opt<std::string> weightsPath("weights",
                                   cl::desc("Start from these weights, and not the tool's own"));
  cl::opt<std::string> fitted("fit", cl::desc("Fit the weights, and write them to this file"));
  cl::list<std::string> only(
      "only", cl::CommaSeparated,
      cl::desc("Fit just these features, 'answers', or the columns 'alone'"));
  cl::opt<std::string> patternsPath("patterns",
                                    cl::desc("Use these patterns, and not the tool's own"));
  cl::opt<std::string> fittedPatterns(
      "fit-patterns", cl::desc("Fit the costs of --patterns, and write that text to this file"));
  cl::list<std::string> modes("modes", cl::CommaSeparated, cl::desc("Score just these puzzles"));
  cl::opt<unsigned> rounds("rounds", cl::desc("Of fitting"), cl::init(2));
  cl::opt<unsigned> count("count", cl::desc("Actions to take from each grammar"), cl::init(100));
  cl::opt<bool> showsMisses("misses", cl::desc("Show each answer that is not in the top 100"));
  cl::ParseCommandLineOptions(argc, argv, "Ranks hidden actions by yacc-fill's prior");
  try {
    yf::JobOptions options;
    options.timeoutSeconds = 0;
    yf::Job job(options);
    if (!fittedPatterns.empty() && patternsPath.empty())
      throw yf::Failure::badInput({}, "--fit-patterns needs --patterns");
    const std::string patterns = patternsPath.empty() ? "" : yf::readFile(patternsPath)->text;
    yf::rank::Settings settings{weightsPath.empty()
                                    ? yf::prior::Weights::fitted()
                                    : yf::prior::Weights::parse(yf::readFile(weightsPath)->text),
                                patternsPath.empty() ? yf::edits::PatternSet::stock()
                                                     : yf::edits::PatternSet::parse(patterns),
                                count, showsMisses, modes};
    std::vector<yf::rank::Project> projects = yf::rank::readCorpus(job, list);
    if (fitted.empty() && fittedPatterns.empty())
      yf::rank::score(job, projects, settings);
    for (unsigned round = 0; !fitted.empty() && round < rounds; ++round) {
      settings.weights = yf::rank::refit(job, projects, settings.weights, count, round, only);
      yf::writeFile(fitted, settings.weights.format());
    }
    if (!fittedPatterns.empty())
      yf::writeFile(fittedPatterns,
                    yf::rank::refitPatterns(job, projects, settings.weights, patterns, count));
    return projects.empty() ? 2 : 0;
  } catch (const yf::Failure &failure) {
    yf::Log().report(failure.diagnostics);
    return 2;
  }
}
