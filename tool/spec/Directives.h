// The pieces of the examples format that its reader, its writer and --ask share.
#pragma once

#include "spec/Example.h"

namespace yf {

constexpr std::string_view arrow = "=>";

/// What follows the directive, trimmed, if the line is that directive.
std::optional<std::string_view> afterDirective(std::string_view line, std::string_view directive);
bool isComment(std::string_view line);
/// Whether the line would end a part of a block, once any backslashes before it were taken away.
bool resemblesBlockDirective(std::string_view line);
/// Sets what is expected from the text to the right of an arrow.
void setOneLineOutput(Example &example, std::string_view text);
/// Whether "INPUT => OUTPUT" would be read back with the same input and output.
bool fitsOneLine(const Example &example);
/// Throws once there are too many examples.
void checkExampleCount(size_t count, const Location &where);

} // namespace yf
