// Turns the output of a failed build step into a message about the user's files.
#pragma once

#include "build/Paths.h"
#include "support/Process.h"

namespace yf::build {

/// A build that failed for want of symbols.
class LinkFailure : public Failure {
public:
  LinkFailure(Diagnostics diagnostics, std::vector<std::string> undefined)
      : Failure(Kind::BadInput, std::move(diagnostics)), undefined(std::move(undefined)) {}

  std::vector<std::string> undefined;
};

/// The symbols that a linker's output calls undefined, each once, as the linker spells them.
std::vector<std::string> undefinedSymbols(const ProcessResult &result);
/// "nothing defines 'a', 'b' or 'c'".
std::string describeUndefined(const std::vector<std::string> &symbols);

/// The last lines of what a step printed.
std::string outputTail(const ProcessResult &result, const PathMap &userPaths);

/// Points at the first error that the output names, and shows the output around it. `findFile`
/// is for a step whose relative paths do not start here.
Failure stepFailure(const std::string &summary, const ProcessResult &result,
                    const PathMap &userPaths,
                    const std::function<std::string(const std::string &)> &findFile = {});

} // namespace yf::build
