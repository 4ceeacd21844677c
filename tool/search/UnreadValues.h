// The values that code leaves unread, where the grammar's other actions cannot say if that is
// usual.
//
// In a new grammar a symbol has a type because its value is wanted, and the rule that holds the
// symbol is the only one that can pass it on.
#pragma once

#include "prior/Siblings.h"

namespace yf::search {

/// How many of the values that the hole is handed the code neither reads nor leaves to Bison. A
/// token with a number counts for less, as keywords often carry their line or their kind.
float countUnread(const prior::Siblings &siblings, const Tree &code);

/// Whether the code takes a value from a variable that no finished action names, and that has the
/// type of some symbol. Such a variable is there to receive the result, and is only empty so far.
bool readsResultHolder(const components::Catalog &catalog, const Tree &code);

/// In nats, for one such value or variable. It grows with the share of the actions that are open.
float costOfUnreadIn(const Sketch &sketch);

} // namespace yf::search
