// Finds the template for a piece of a pattern, by the types of its parts.
#pragma once

#include "prior/Siblings.h"

namespace yf::edits {

/// `name` is an operator, a keyword, a number or something that the project declares. Null if no
/// template of that name takes these parts.
TreePtr construct(prior::Siblings &siblings, const std::string &name, const Trees &parts,
                  bool isStatement = false);

/// With this template, or with the field of its name that the part has. Null if they do not suit.
TreePtr constructLike(prior::Siblings &siblings, const Template &model, const Trees &parts);

} // namespace yf::edits
