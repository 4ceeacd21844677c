#include "oracle/Suite.h"

#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

#include <map>

namespace yf::oracle {
namespace {

constexpr unsigned mostSuiteRounds = 16;
constexpr unsigned seedsOfAHole = 2;

class Selection {
public:
  Selection(const inputs::TestProgram &subject, const Completion &goal, std::vector<Example> given,
            std::vector<Example> answers, judge::SynthOptions options)
      : subject(subject), goal(goal), given(std::move(given)), answers(std::move(answers)),
        options(std::move(options)), holes(this->answers.size()) {
    subject.job.forEach(holes.size(), [&](size_t index) {
      holes[index] = inputs::holesCalled(subject.run(goal, this->answers[index].input));
    });
    for (unsigned hole = 0; hole < goal.size(); ++hole)
      for (unsigned seed = 0; seed < (subject.sketch.holes[hole].inputs.empty() ? 1 : seedsOfAHole);
           ++seed)
        addFor(hole, [](const Example &) { return true; });
  }

  /// Solves afresh, as a later run will. Gives the solution if it meets every answer and has no
  /// rival that an answer rules out; otherwise adds such answers.
  std::optional<judge::Solution> solve() {
    fill::Synthesizer synthesizer(subject.job, subject.sketch, subject.program, options);
    synthesizer.addExamples(examples());
    judge::Solution solution = synthesizer.solve();
    const Completion &terms = solution.terms;
    const size_t before = chosen.size();
    for (unsigned hole = 0; hole < goal.size(); ++hole)
      if (goal[hole] && !terms[hole])
        addFor(hole, [](const Example &) { return true; });
      else if (goal[hole] && !sameTerm(*terms[hole], *goal[hole]))
        refute(hole, terms);
    std::set<unsigned> settled;
    if (chosen.size() == before)
      for (const judge::Alternative &alternative : synthesizer.alternatives())
        if (!settled.count(alternative.holes[0]) && refute(alternative.holes[0], alternative.terms))
          settled.insert(alternative.holes[0]);
    const bool isWhole = llvm::count(terms, nullptr) == llvm::count(goal, nullptr);
    return isWhole && chosen.size() == before ? std::optional(std::move(solution)) : std::nullopt;
  }

  /// In the order in which the holes stand.
  std::vector<Example> examples() const {
    std::vector<Example> all = given;
    std::multimap<unsigned, size_t> byHole;
    for (const auto &[index, hole] : chosen)
      byHole.emplace(hole, index);
    for (const auto &[hole, index] : byHole)
      all.push_back(answers[index]);
    return all;
  }

private:
  template <class Test> bool addFor(unsigned hole, const Test &helps) {
    for (size_t index = 0; index < answers.size(); ++index)
      if (holes[index].count(hole) && !chosen.count(index) && helps(answers[index]))
        return chosen.emplace(index, hole).second;
    return false;
  }

  bool refute(unsigned hole, const Completion &terms) {
    return addFor(hole, [&](const Example &example) {
      const run::Trial trial = subject.run(terms, example.input);
      return trial.undefinedIn || match(example, trial.process, options.exact) == Match::No;
    });
  }

  const inputs::TestProgram &subject;
  const Completion &goal;
  const std::vector<Example> given, answers;
  const judge::SynthOptions options;
  std::vector<std::set<unsigned>> holes; ///< That each answer calls.
  std::map<size_t, unsigned> chosen;     ///< Answers, with the hole that each is there for.
};

} // namespace

std::vector<Example> selectSuite(const inputs::TestProgram &subject, FillResult &filled,
                                 std::vector<Example> given, std::vector<Example> answers,
                                 judge::SynthOptions options) {
  options.allowsUnreached = true;
  options.queryDirectory.clear();
  Selection selection(subject, filled.solution.terms, std::move(given), std::move(answers),
                      std::move(options));
  try {
    for (unsigned round = 0; round < mostSuiteRounds; ++round)
      if (std::optional<judge::Solution> solution = selection.solve()) {
        solution->refutations = filled.solution.refutations;
        filled.solution = std::move(*solution);
        return selection.examples();
      }
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::NoAnswer)
      throw;
  }
  return filled.examples;
}

} // namespace yf::oracle
