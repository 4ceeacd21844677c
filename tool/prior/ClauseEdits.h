// Edits that give a condition another clause.
#pragma once

#include "prior/Enumerator.h"

namespace yf::prior {

/// Each is the whole action. The clause tests a variable that the suspect rules set.
Trees findFlagClauses(Siblings &siblings, const Evidence &evidence, const TreePtr &action);

/// The clause is one that other conditions have, about a value that this one tests. The
/// probabilities of these edits add up to 1.
std::vector<Candidate> findSiblingClauses(Siblings &siblings, Symptom symptom,
                                          const TreePtr &action);

} // namespace yf::prior
