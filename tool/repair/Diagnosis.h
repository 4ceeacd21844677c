// A grammar under repair, with each action as a hole, and what its examples do.
#pragma once

#include "repair/Repair.h"
#include "repair/Suspects.h"

namespace yf::repair {

/// Adds a hole for each useful rule.
void addActionHoles(Sketch &sketch, components::Catalog &catalog);

class Diagnosis {
public:
  Diagnosis(const judge::SearchContext &context, components::Catalog &catalog)
      : tools(context, catalog) {}

  /// Runs those of the examples that are new, unless their traces are given.
  void trace(const std::vector<Example> &examples, const std::vector<run::Trial> &traces = {});
  /// Takes the runs of another diagnosis, and judges them by its own options.
  void adopt(const Diagnosis &other);
  /// Among the examples that failed at first, with these terms in.
  std::vector<Suspect> suspectsOf(const Completion &terms, const judge::Case &target);
  Completion presentCode() const { return Completion(tools.context.sketch.holes.size()); }

  search::SearchTools tools;
  judge::Cases cases; ///< In the order of the examples.
  judge::Cases failing, passing;

private:
  void add(judge::Case subject);

  std::deque<judge::Case> store;
};

/// Whether the repair has as many new numbers as examples that call for it, and at least two. It
/// could then meet any examples.
bool onlyMemorises(const Sketch &sketch, const Completion &terms, size_t failing);
/// The same for one edit, which then need not be tried.
bool onlyMemorises(const Tree &present, const Tree &edited, size_t failing);

} // namespace yf::repair
