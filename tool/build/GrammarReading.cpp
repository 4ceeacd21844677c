#include "build/GrammarReading.h"

#include "build/CodeText.h"
#include "build/CompilerFlags.h"
#include "grammar/MissingActions.h"
#include "support/Posix.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/VersionTuple.h>

namespace yf::build {
namespace {

bool isAboutConflicts(const Failure &failure) {
  return llvm::all_of(failure.diagnostics, [](const Diagnostic &each) {
    return each.severity != Severity::Error || contains(each.message, "conflict");
  });
}

/// None if the build does not get as far as the compiler.
Words flagsOfProjectsBison(Job &job, const SourcePtr &file, const BuildOptions &options) {
  try {
    const Words command = makeBuilder(job, {file}, options)->bisonCommand();
    return {command.begin() + 1, command.end()};
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::BadInput)
      throw;
    return {};
  }
}

} // namespace

bool isVariantOfOuterJob(const std::string &path) {
  const std::string variant = environmentVariable(variantVariable);
  return !variant.empty() && realPath(variant) == realPath(path);
}

void requireRecentBison(Job &job, const std::string &program) {
  // An older one's report lacks the types of the symbols.
  const llvm::VersionTuple oldest(3, 7);
  const ProcessResult result = runProcess(job, {{program, "--version"}});
  const auto found = matchPattern("GNU Bison\\) ([0-9]+(\\.[0-9]+)+)", result.output);
  if (llvm::VersionTuple version; !found.empty() && !version.tryParse(found[1]) && version < oldest)
    throw Failure::badInput({},
                            program + " is Bison " + std::string(found[1]) +
                                ", and yacc-fill needs " + oldest.getAsString() + " or later",
                            "Put a newer one first on PATH, or name it in BISON. The old one can "
                            "still build the result.");
}

Grammar readForBuild(Job &job, const SourcePtr &file, BuildOptions &options, bool fillsMissing) {
  requireRecentBison(job, requireTool(Tool::Bison)[0]);
  const auto read = [&] {
    return fillsMissing ? readWithMissingActions(job, file, options.bisonFlags)
                        : readGrammar(job, file, options.bisonFlags, true);
  };
  try {
    return read();
  } catch (const Failure &failure) {
    const bool mayLackFlags = failure.kind == Failure::Kind::BadInput &&
                              !options.buildCommand.empty() && isAboutConflicts(failure);
    const Words flags = mayLackFlags ? flagsOfProjectsBison(job, file, options) : Words();
    if (flags.empty())
      throw;
    options.bisonFlags = flags;
  }
  return read();
}

Grammar withBisonFlags(Job &job, Grammar grammar, const Words &known, Words flags) {
  // Others bear only on the tables or the messages, and reading a large grammar takes a while.
  const auto changesActions = [&](const std::string &flag) {
    return !llvm::is_contained(known, flag) && hasMatch("^-([DF]api\\.(token|value)|[LS])", flag);
  };
  if (llvm::none_of(flags, changesActions))
    return grammar;
  flags.emplace_back("-Wnone");
  return readGrammar(job, grammar.file, flags, false);
}

} // namespace yf::build
