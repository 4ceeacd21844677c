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
  /// Notes each function and macro that the text defines, with what it calls.
  void read(const SourceOutline &source);

  /// The functions that reach files, processes, the network or the end of the program.
  /// `calledByActions` and all that they reach run anyway. A way out of the program that leads
  /// through those, such as a checked malloc, counts against no other function.
  std::set<std::string> findHarmful(const std::set<std::string> &calledByActions) const;

private:
  std::set<std::string> reachedFrom(const std::set<std::string> &starts) const;

  std::map<std::string, std::set<std::string>> callees;
};

/// "f" of "new a::f<int>".
std::string bareName(std::string_view name);

} // namespace yf::components
