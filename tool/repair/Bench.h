// One instrumented build that holds many patches, and what it did on each example.
#pragma once

#include "repair/Repair.h"
#include "repair/Schema.h"
#include "repair/Suspects.h"

#include <set>

namespace yf {

struct Candidate {
  Patch patch;
  std::vector<Pick> picks;
  std::optional<unsigned> hole; ///< Into the bench's sketch, if it was compiled in as a hole.
  TermPtr term;                 ///< For that hole, once it is found.
};

/// Candidates that are on together, by index, sorted.
using Selection = std::vector<unsigned>;

/// What the benches of one repair share.
struct Workshop {
  Job &job;
  const Sketch &sketch;
  Builder &builder;
  const RepairOptions &options;
  std::vector<Example> &examples; ///< May grow.
};

class Bench {
public:
  /// Compiles in the well-typed ones of the first patches, up to about that many versions.
  /// `earlier` lends what it knows of the present code.
  Bench(const Workshop &shop, Patches patches, size_t maxVersions, const Bench *earlier);

  /// Thread-safe. Runs the example only if no run so far settles it.
  const Outcome &outcome(size_t example, const Selection &selection);
  std::vector<Outcome> outcomes(const Selection &selection);
  Run run(size_t example, const Selection &selection, RunOptions::Purpose purpose);

  /// At first a run fails if it prints 5 for 05, since that is how a wrong format shows. This lets
  /// it pass, as it does everywhere else. Returns whether any run so far was of that kind.
  bool forgivePadding();

  bool overlaps(const Selection &selection, unsigned candidate) const;
  Variant variantOf(const Selection &selection) const;
  /// The present code that the candidate's versions stand for.
  Range rangeOf(const Candidate &candidate) const;
  Explorer &explorer();

  const Workshop &shop;
  std::vector<Candidate> candidates;
  std::unique_ptr<Sketch> sketch;
  std::unique_ptr<Program> program;
  std::atomic<size_t> runs{0};

private:
  void compileIn(Patches patches, size_t maxVersions);
  Patches wellTyped(Patches patches, size_t maxVersions) const;
  void analyzeHoles(const std::string &text);
  const Outcome &lookUp(size_t example, const Selection &active);

  Schema schema;
  std::unique_ptr<Explorer> generator;
  std::mutex mutex;
  std::map<std::pair<size_t, Selection>, Outcome> known;
  bool mindsPadding = true;
  std::set<std::pair<size_t, Selection>> misPadded; ///< The known runs that fail only for that.
};

Selection with(Selection selection, unsigned candidate);
Selection without(Selection selection, unsigned candidate);

} // namespace yf
