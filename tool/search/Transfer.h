// A slip is often made twice, in twin rules. So an edit that helps is tried in other actions too.
#pragma once

#include "components/Site.h"

namespace yf::search {

/// The site's action with the change that turned `before` into `after`: the same part replaced,
/// or the same statements put in. Null if it has no such part, or lacks a value that they read.
TreePtr transferEdit(const TreePtr &before, const TreePtr &after, const components::Site &site);

} // namespace yf::search
