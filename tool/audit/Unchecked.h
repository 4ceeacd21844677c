// Finds the parts of an answer that the examples do not check.
#pragma once

#include "search/Tools.h"

namespace yf::audit {

struct UncheckedPart {
  unsigned hole = 0;
  std::string code;   ///< Of the part; empty if the other term differs as a whole.
  std::string reason; ///< Why it was chosen.
  TermPtr other;      ///< The hole's term with that part changed, which also meets every example.
  bool isOmitted = false;  ///< The part is in the other term, and not in the answer.
  bool isUnlikely = false; ///< The other term is, beside the answer.
};

struct PartCheck {
  std::vector<UncheckedPart> unchecked;
  /// Warnings for code that no change refutes, but that the examples give no reason for.
  Diagnostics weakEvidence;
  bool isCutShort = false;
};

/// Whether the hole has an expression of numbers that is to be checked here. A user's own space may
/// lack the variations, and an oracle's answers are sought until each hole is settled.
bool isPlainArithmetic(const judge::SearchContext &context, const Completion &terms, unsigned hole);

/// Tries the variations of each part, and the runners-up. Where one passes and is much likelier or
/// simpler than the answer, it takes the answer's place in `terms`. It ends by itself, and never
/// throws for lack of time.
PartCheck checkParts(search::SearchTools &tools, const judge::Cases &cases, Completion &terms,
                     std::vector<judge::Alternative> runnersUp = {});

/// Why the part was chosen, in a few words.
std::string reasonFor(search::HoleSpace &space, const prior::Derivation &derivation,
                      const Tree &part);
/// That reason, for code that follows a sibling's.
std::string asAt(const Grammar &grammar, Range model);

/// For each hole, one warning of the parts that it has, and one of a statement that it may lack.
Diagnostics describeUnchecked(const Sketch &sketch, const Completion &terms,
                              const PartCheck &check);
/// Once other passing code has been put to generated inputs, either a rival's warning has an input
/// or none tells the two apart. So the warnings that only show such code become notes: those at one
/// place, or else all.
void softenUnchecked(Diagnostics &unchecked, std::optional<Range> place = std::nullopt);

} // namespace yf::audit
