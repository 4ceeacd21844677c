// Which actions the passing and the failing examples run, and so which of them are suspect.
#pragma once

#include "search/RepairFront.h"

namespace yf::repair {

/// Adds a hole for each useful rule.
void addActionHoles(Sketch &sketch, components::Catalog &catalog);

struct Suspect : search::Suspect {
  size_t failing = 0, passing = 0; ///< How many examples reduce it.
};

class Spectrum {
public:
  Spectrum(const judge::SearchContext &context, components::Catalog &catalog)
      : tools(context, catalog) {}

  /// Runs those of the examples that are new, unless their traces are given.
  void trace(const std::vector<Example> &examples, const std::vector<run::Trial> &traces = {});
  /// Takes the runs of another spectrum, and judges them by its own options.
  void adopt(const Spectrum &other);
  /// The actions that the target reaches with these terms in, the likeliest to be wrong first.
  std::vector<Suspect> suspectsOf(const Completion &terms, const judge::Case &target);
  Completion presentCode() const { return Completion(tools.context.sketch.holes.size()); }

  search::SearchTools tools;
  judge::Cases cases; ///< In the order of the examples.
  judge::Cases failing, passing;

private:
  void add(judge::Case subject);

  std::deque<judge::Case> store;
};

} // namespace yf::repair
