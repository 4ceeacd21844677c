// Puts proposals to Bison, likeliest first, and runs its automaton over the samples. What passes is
// worth a build.
#pragma once

#include "rules/Lr.h"

#include <cmath>

namespace yf::rules {

/// A grammar with an edit that adds no conflict, and refuses nothing that should parse and did.
struct Variant {
  Proposal proposal; ///< With any edit that keeps %expect true.
  LrGrammar parser;
  uint64_t fingerprint = 0;    ///< Of what it makes of all samples.
  uint64_t grouping = 0;       ///< The same, of where their phrases end.
  bool leavesRefusals = false; ///< Some that should parse only get further.
};

class Screen {
public:
  /// The parser and the samples must outlive it.
  Screen(Job &job, const LrGrammar &parser, const Samples &samples,
         std::vector<std::string> bisonFlags, const Proposals &proposals);

  /// The next that changes how the failing samples are parsed, unless it costs more than this.
  std::optional<Variant> next(float maxCost = HUGE_VALF);

  /// The likeliest that would have passed but for the conflicts that it adds.
  std::optional<Proposal> conflicting;

private:
  struct Entry {
    Proposal proposal;
    bool hasLevels = false;         ///< Its new tokens have been given a precedence.
    std::optional<Variant> variant; ///< Once it has passed.
  };

  void examine(const Entry &entry);
  bool judge(Variant &variant, const Samples &translated) const;
  void keepExpectTrue(Proposal &proposal, ConflictCount count) const;

  Job &job;
  const LrGrammar &parser;
  const Samples &samples;
  const std::vector<std::string> bisonFlags;
  const ConflictCount conflicts;
  std::vector<LrRun> runs; ///< Of each sample.
  std::multimap<float, Entry> queue;
  size_t examined = 0;
};

} // namespace yf::rules
