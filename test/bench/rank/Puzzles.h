// Real code, hidden or spoilt, for the prior to restore.
#pragma once

#include "Corpus.h"
#include "prior/Derivation.h"
#include "prior/Edits.h"
#include "support/Random.h"

namespace yf::rank {

enum class Mode {
  Expression,      ///< What "$$ =" is given, unless it is a single word.
  Action,          ///< A whole action, as a hole that lists the values that it read.
  BareAction,      ///< The same with no list.
  Alone,           ///< The same in a grammar that has no other action.
  AloneExpression, ///< Whatever "$$ =" is given, with no list and no other action.
  Few,   ///< A whole action with no list, beside a few others from anywhere in the grammar.
  Slip,  ///< One token is wrong, or two are exchanged.
  Lost,  ///< A statement is missing.
  Other, ///< A wrapper is missing, a statement is too many or misplaced, or there are two slips.
  Sound  ///< Nothing is wrong.
};

struct Puzzle {
  components::Site site;
  TreePtr answer; ///< For the site's path.
  /// For spoilt code, the edit that mends it. Its score means nothing.
  std::optional<prior::EditPlace> edit;
};

/// None if the mode does not apply to the action. With `listsSpare`, a hole also lists a value that
/// the code does not read, if the rule has one.
std::optional<Puzzle> makePuzzle(Project &project, int action, Mode mode, Random &random,
                                 bool listsSpare = false);
/// The grammar as if only a few actions near this one had been written.
std::unique_ptr<prior::GrammarModel> thinAround(Project &project, int action, Random &random);
/// The grammar as a puzzle of this mode sees it; null if that is all of it.
std::unique_ptr<prior::GrammarModel> modelFor(Project &project, Mode mode, Random &random);
/// The new code of a puzzle's edit.
const TreePtr &newCodeOf(const Puzzle &puzzle);

/// How the search would come to the answer. `written` is all of what stands at the site's path.
prior::Derivation asWritten(prior::Prior &prior, const Puzzle &puzzle);

} // namespace yf::rank
