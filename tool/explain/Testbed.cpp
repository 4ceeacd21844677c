#include "explain/Testbed.h"

#include "build/Paths.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {

run::Trial Testbed::run(const Stimulus &input) const {
  return run::runTrial(program, sketch, {}, input);
}

run::Trial Testbed::trace(const Stimulus &input, size_t onlyLexesFrom, bool wantsValues) const {
  run::RunOptions options;
  options.wantsTokens = true;
  options.wantsValues = wantsValues;
  options.onlyLexesFrom = onlyLexesFrom;
  return run::runTrial(program, sketch, {}, input, options);
}

bool Testbed::passes(const Example &example, const run::Trial &trial) const {
  return match(example, trial.process, exact) != Match::No;
}

bool Testbed::ranChangeable(const run::Trial &trial) const {
  std::vector<bool> isChangeable(grammar.rules.size());
  for (const HoleUse &hole : grammar.holes)
    isChangeable[grammar.actions[hole.action].rule] = true;
  return llvm::any_of(trial.reductions, [&](int rule) {
    return grammar.holes.empty() ? grammar.rules[rule].action.has_value() : isChangeable[rule];
  });
}

std::string Testbed::runCommand() const {
  return givenRunCommand.empty() ? "./" + build::stemOf(grammar.file->path) : givenRunCommand;
}

} // namespace yf::explain
