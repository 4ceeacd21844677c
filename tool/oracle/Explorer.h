// Everything that needs inputs which the user did not write: rivals, suggestions and oracles.
#pragma once

#include "fill/Synthesizer.h"
#include "inputs/Conduct.h"
#include "inputs/Distinguisher.h"
#include "oracle/Survey.h"

namespace yf::oracle {

/// The outcome of a fill from an oracle.
struct FillResult {
  judge::Solution solution;
  std::vector<Example> examples;                  ///< Those given, then the answers that it meets.
  std::unique_ptr<fill::Synthesizer> synthesizer; ///< Holds those examples, and found the solution.
  Diagnostics rivals;                             ///< Warnings for rivals that no answer settled.
};

/// Costs nothing until an input is needed. Its results are the same on every run.
class Explorer {
public:
  /// The given examples lend their spellings, shapes and contexts to generated inputs.
  /// Throws for a --token that names no token.
  Explorer(Job &job, const Sketch &sketch, run::Program &program, build::Builder &builder,
           std::vector<Example> given, inputs::ExploreOptions options);

  /// Takes the place of the given examples, before any input is needed.
  void setGiven(std::vector<Example> examples) { given = std::move(examples); }

  /// A warning for each hole where one of its alternatives behaves differently on some real input.
  /// The solution's warnings of unchecked parts become notes as far as inputs have been tried.
  Diagnostics findRivals(judge::Solution &solution, fill::Synthesizer &synthesizer);
  /// The options, with the conduct of each answer on generated inputs as a part of its cost.
  judge::SynthOptions withConduct(judge::SynthOptions options);
  /// A warning for each hole whose term misbehaves on such an input all the same.
  Diagnostics describeMisconduct(const Completion &terms);
  /// For a repair, a note on the other inputs that each edit changes.
  Diagnostics describeChanges(const Completion &terms);
  /// Adds to each of its diagnostics an input that reaches the hole, or why none was found.
  void suggestInputs(fill::UnreachedHoles &failure);

  /// Fills the holes from the given examples and the oracle's answers, with its own Synthesizer.
  /// Reports in the log what the oracle could not answer.
  FillResult learn(Oracle &oracle, const judge::SynthOptions &options);
  /// The given examples and every answer so far, also after a Failure from learn() or refute().
  std::vector<Example> answers();
  /// Few and short examples that give the result's solution without the oracle. Where they lead
  /// to other terms that also meet every answer, the result takes those.
  std::vector<Example> selectSuite(FillResult &filled, const judge::SynthOptions &options);

  /// A short input on which the variants differ and neither crashes. They can differ only where
  /// one of these rules is reduced.
  std::optional<inputs::Witness> distinguish(const Completion &first, const Completion &second,
                                             const std::vector<int> &rules);
  /// Whether that has had inputs to try for these rules.
  bool hasTried(const std::vector<int> &rules) const;
  /// Answers that the variant fails, with some like them that it meets, and none that it has given
  /// before. A person is asked a few questions, and all of those come back.
  std::vector<Example> refute(Oracle &oracle, const Completion &variant);
  /// The comparison behind that, for an oracle that is no person.
  Survey &survey(Oracle &oracle);

private:
  inputs::Generator &generator();
  Interview &interview();
  inputs::ConductJudge &conduct();
  std::vector<Example> soundAnswers();
  std::optional<Stimulus> inputReaching(unsigned hole);
  std::string whyUnreachable(unsigned hole);

  const inputs::TestProgram subject;
  build::Builder &builder;
  std::vector<Example> given;
  const inputs::ExploreOptions explore;
  const std::map<int, inputs::Guesses> stated;
  std::optional<inputs::Generator> lazyGenerator;
  std::optional<Interview> lazyInterview;
  std::optional<Survey> lazySurvey;
  std::optional<inputs::ConductJudge> lazyConduct;
  std::optional<inputs::Distinguisher> distinguisher; ///< For the last terms that were asked about.
  Completion distinguished;
  size_t surveys = 0;
};

} // namespace yf::oracle
