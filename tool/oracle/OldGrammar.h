// An earlier version of the grammar, built as the present one is, as an oracle.
#pragma once

#include "build/Builder.h"
#include "oracle/GrammarChanges.h"
#include "run/RunTimes.h"
#include "spec/Oracle.h"

namespace yf::oracle {

class OldGrammar final : public Oracle {
public:
  /// Reads and builds it. Throws if it does not exist or does not build.
  OldGrammar(Job &job, std::string fileOrRevision, const Grammar &present,
             const build::BuildOptions &options, Comparison comparison);

  OracleAnswer ask(const Stimulus &input) override;
  bool isPerson() const override { return false; }
  /// Its runs are confined, unless the program needs more for this input.
  void confineIfHarmless(const Stimulus &input) override;

  /// A place in `grammar` as the user knows it.
  Location locate(Range range) const { return {file, range}; }

  const std::string name; ///< As the user gave it.
  Grammar grammar;        ///< With the path at which it is built.
  GrammarChanges changes;
  std::unique_ptr<build::Builder> builder;

private:
  void buildAt(const std::string &path, const build::BuildOptions &options);
  bool buildWithItsOwnFiles(const std::string &path, build::BuildOptions options);

  Job &job;
  const SourcePtr file;
  const Comparison comparison;
  std::unique_ptr<build::Executable> program;
  std::mutex mutex;
  run::RunTimes times;
};

} // namespace yf::oracle
