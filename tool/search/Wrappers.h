// The calls that other actions put around a part like one of ours, such as a check or a location.
//
// Tests seldom show such a call, so the shortest code that passes often lacks it.
#pragma once

#include "prior/Siblings.h"

namespace yf::search {

struct Wrapped {
  TreePtr tree;
  float share = 0; ///< Of the like parts that have this call, with close siblings counting more.
};

/// The part at that path of the action within each of the few most usual such calls.
std::vector<Wrapped> findWrapped(const prior::Siblings &siblings, const TreePtr &action,
                                 const TreePath &path);
/// Whether other actions often give the value's symbol to this function alone.
bool isUsualWrapper(const prior::Siblings &siblings, const Template &form, const Tree &value);

} // namespace yf::search
