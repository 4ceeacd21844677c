// Finds the faults of a grammar, and the smallest edits that make it meet every example.
#pragma once

#include "oracle/Explorer.h"

namespace yf::repair {

struct RepairOptions {
  std::vector<std::string> use, avoid;
  bool exact = false;
  judge::Engine engine = judge::Engine::Auto;
  inputs::ExploreOptions explore;
  Oracle *oracle = nullptr;
  std::string root; ///< For trying inputs verbatim.
  std::string runCommand;
  bool changesRules = false;
  std::vector<std::string> bisonFlags;
  /// For a variant of the grammar that has other rules.
  std::function<std::unique_ptr<build::Builder>(const Grammar &)> makeBuilder;
};

/// The mending of one slip in one rule.
struct Fix {
  Location where;
  std::string rule;             ///< "expr: expr '+' expr".
  std::string before, after;    ///< Each on one line; `before` is empty for added code.
  std::vector<size_t> examples; ///< Those that fail without it.
  std::string newRule;          ///< The alternative that it adds, if any.
};

struct Repair {
  std::vector<Fix> fixes; ///< In the order of the text; none if every example passes already.
  std::string text;       ///< The repaired grammar.
  Diagnostics rivals;
  Diagnostics unchecked;
  Diagnostics notes;      ///< Such as where else the same slip stands.
  bool isPartial = false; ///< Some examples still fail, for another fault.
};

/// The oracle's answers are added to `examples`,
/// also when it throws. Throws a Failure that explains why there is no repair.
Repair findRepair(Job &job, const Grammar &grammar, build::Builder &builder,
                  std::vector<Example> &examples, const RepairOptions &options);

/// For the summary: a note with the place, the code before and after, and the examples fixed.
Diagnostic describeFix(const Fix &fix, const std::vector<Example> &examples);

} // namespace yf::repair
