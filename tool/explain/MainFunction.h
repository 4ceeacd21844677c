// What the program's own text says of how it gets its input and how it ends.
#pragma once

#include "analysis/Sketch.h"

namespace yf::explain {

/// The first file that the grammar or a source opens by name, in fopen's mode 'r' or 'w'. Empty if
/// there is none.
std::string findOpenedFile(const Sketch &sketch, char mode);
/// Whether some source gives a variable of this name a value, other than a standard stream.
bool assignsStream(const Sketch &sketch, const std::string &name);
bool writesToSecondArgument(const Sketch &sketch);

bool isMainVoid(const Sketch &sketch);
/// Whether main returns, and only ever with a numeral other than 0.
bool doesMainAlwaysFail(const Sketch &sketch);

} // namespace yf::explain
