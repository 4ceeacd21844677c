// Slips in precedence: a level that groups the other way, an operator that leaves its level, or two
// neighbouring levels that merge or change places. Most need no build, since brackets in an input
// give the parser the other grouping.
#pragma once

#include "build/Builder.h"
#include "inputs/Generator.h"

namespace yf::audit {

struct Regrouping {
  /// Each has the child's operand against the parent's operator, as in "child's-end OP".
  std::vector<inputs::RulePair> pairs;
  std::pair<int, int> levels; ///< Equal for a slip within one level.
  bool isRefused = false;     ///< The level is %nonassoc, so its pairs are syntax errors.

  /// Whether a run that ends like this can show the slip.
  bool suits(const run::Trial &trial) const {
    return isRefused ? trial.hadSyntaxError && !trial.process.crashed()
                     : !trial.hadSyntaxError && trial.process.succeeded();
  }
};

/// Those of whole levels come first.
std::vector<Regrouping> listRegroupings(const Grammar &grammar);
/// "the grouping of '-' with a following '+'", or under %nonassoc "the refusal of ...".
std::string describeGrouping(const Grammar &grammar, const inputs::RulePair &pair);

/// Says whether inputs notice one slip.
class RegroupingJudge {
public:
  RegroupingJudge(const inputs::TestProgram &subject, inputs::Generator &generator,
                  build::Builder &builder, Regrouping slip)
      : slip(std::move(slip)), subject(subject), generator(generator), builder(builder) {}

  /// A pair of the slip that the sample has, and whose other grouping changes what it does.
  std::optional<inputs::RulePair> findTellingPair(const inputs::Sample &sample);

  const Regrouping slip;

private:
  /// For a language with no brackets.
  bool failsWhenBuilt(const Example &expected);

  const inputs::TestProgram &subject;
  inputs::Generator &generator;
  build::Builder &builder;
  std::optional<std::unique_ptr<build::Executable>> built; ///< Null if Bison refuses the slip.
};

} // namespace yf::audit
