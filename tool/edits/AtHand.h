// What a metavariable may range over beside the code itself: the site's values, what the project
// declares, and the habits of the other actions.
#pragma once

#include "edits/Primitives.h"

namespace yf::edits {

Trees findValues(Scene &scene);
/// The hole's arguments, as one run.
Trees findListedValues(Scene &scene);
/// Those that the grammar defines or names, and those that the evidence points to.
Trees findVariables(Scene &scene);
/// Those that are numbers or pointers.
Trees findFields(Scene &scene, const TreePtr &object);
/// Those that could be called in the place of this part, without their arguments.
Trees findFunctions(Scene &scene, const TreePtr &part);

/// What could stand for nothing in the place of a null pointer: the empty string, and what the
/// actions of empty rules give.
Trees findEmpties(Scene &scene, const TreePtr &null);

/// What other rules build of a single value, built of this one, to stand in its place.
Trees findBuilds(Scene &scene, const TreePtr &value);

/// The variables that actions test, with greater odds for those of closer siblings.
Trees findModes(Scene &scene);
/// What conditions say of a value of this type, said of this one. They have odds likewise.
Trees findClauses(Scene &scene, const TreePtr &value);
/// The ways in which actions report an error with a fixed text, here with a text to be found.
Trees findReports(Scene &scene);
/// The closest sibling's call that prints, with only the arguments before its format.
Trees findPrinter(Scene &scene);

} // namespace yf::edits
