// A grammar that is kept as NAME.y.in, in which configure or CMake replaces each @NAME@.
#pragma once

#include "support/Source.h"

#include <map>

namespace yf {

/// The value of each placeholder, by its spelling with the at signs.
using Substitutions = std::map<std::string, std::string, std::less<>>;

bool isTemplate(std::string_view path);
/// The path of the grammar that is made from it; any other path stays as it is.
std::string withoutTemplateSuffix(const std::string &path);

std::vector<Range> findPlaceholders(std::string_view text);
/// Text that Bison can read, in which everything else keeps its offset.
std::string blankPlaceholders(std::string text);
/// Works the values out from what a build made of the text.
Substitutions inferSubstitutions(std::string_view text, std::string_view generated);
std::string substitute(std::string_view text, const Substitutions &values);

} // namespace yf
