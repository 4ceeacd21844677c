// What one invocation works on, whether it fills, repairs or only tests.
#pragma once

#include "driver/Options.h"
#include "driver/Report.h"
#include "explain/Testbed.h"
#include "spec/Oracle.h"

namespace yf::driver {

struct Session {
  /// Reads the grammar and the examples.
  Session(Job &job, const Options &options, Report &report);

  std::string root() const { return options.build.rootFor(options.grammarPath); }
  /// How the outputs of generated inputs are compared.
  Comparison comparison() const { return examples.empty() ? Comparison() : examples[0].comparison; }
  std::unique_ptr<Sketch> analyze() const;
  explain::Testbed testbed(const Sketch &sketch, run::Program &program);
  /// For the report, and for --lcov.
  void noteCoverage(const Grammar &traced, const std::vector<run::Trial> &traces) const;
  /// The same for the finished grammar, which takes a build.
  void traceCoverage(const std::string &result) const;
  /// Warns of them, or throws if the options refuse them.
  void reportDoubts(Diagnostics rivals, Diagnostics unchecked) const;
  /// Throws unless the text, built by stock Bison, meets every example. Returns words that say so.
  std::string prove(const std::string &result, const std::string &ifItFails) const;

  Job &job;
  const Options &options;
  Report &report;
  std::unique_ptr<Oracle> oracle;
  std::vector<Example> examples;
  build::BuildOptions build; ///< Those of the options, with what has been learnt since.
  Grammar grammar;
  std::unique_ptr<build::Builder> builder;

  std::optional<std::vector<Example>> suite; ///< Fewer examples that give the same result.
  std::string partialText;                   ///< The grammar with what has been solved so far.
};

// Each returns the text of the result.
std::string fillHoles(Session &session);
std::string repairActions(Session &session);
std::string fillWithLock(Session &session);
/// A grammar with no holes has only to pass.
std::string testGrammar(Session &session);
/// Reports what its tests miss.
void auditTests(Session &session);

} // namespace yf::driver
