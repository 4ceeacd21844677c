// An example's loop-free program, lifted from the real one by probing.
//
// A probe answers each unknown number with a marker, an unusual value, and sees where it turns up:
// in a watched expression, in another hole, in the output. That works through globals, pointers and
// code that we cannot read. A truth value or an enum cannot hold a marker, so there the path takes
// a decision, and other decisions lead to other paths. Two probes with different markers must
// agree, or the path is opaque.
#pragma once

#include "numbers/OutputPattern.h"
#include "numbers/Shape.h"

namespace yf::numbers {

/// Where an input of a step comes from.
struct Source {
  std::optional<unsigned> step;
  Word constant = 0;
  const Type *type = nullptr; ///< Null for an input that is no number, or cannot be read.
};

struct Step {
  std::optional<unsigned> slot; ///< The call of an unknown, or else
  TermPtr known;                ///< arithmetic over the inputs.
  const Type *type = nullptr;
  std::vector<Source> inputs;
  std::optional<Word> decision; ///< The value for which the rest of the path holds.
};

struct LiftedPath {
  enum class End {
    Checked, ///< The example is met if the checks are.
    Failed,
    Opaque ///< Only a run can tell.
  };
  std::vector<Step> steps;
  End end = End::Opaque;
  std::vector<Check> checks;
  std::string outcome; ///< What it prints, or how it ends, for people.
};

/// The path that starts with these decisions.
LiftedPath liftPath(judge::SearchContext &context, const Unknowns &unknowns, judge::Case &subject,
                    const std::vector<Word> &decisions);

} // namespace yf::numbers
