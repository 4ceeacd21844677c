// Which of a project's functions could do harm if a candidate called them.
//
// This reads the text of the sources without preprocessing it, and takes all functions of one name
// for one, so it errs on the side of caution.
#pragma once

#include "components/ProjectSources.h"

#include <map>

namespace yf::components {

class CallGraph {
public:
  using Graph = std::map<std::string, std::set<std::string>>;

  /// Notes each function and macro that the text defines, with what it calls.
  void read(const SourceOutline &source);

  /// The functions that reach files, processes or the network, and those that always end the
  /// program. One that only may end it has a check, as any allocator and evaluator has.
  /// `calledByActions` and all that they reach run anyway, so they count against no other function.
  std::set<std::string> findHarmful(const std::set<std::string> &calledByActions) const;

private:
  Graph callees;
  Graph sureCallees; ///< Those that are called whatever happens.
};

/// "f" of "new a::f<int>".
std::string bareName(std::string_view name);

} // namespace yf::components
