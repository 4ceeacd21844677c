// The "{}" of --run and --oracle, which stands for a file that holds the input.
#pragma once

#include "spec/Example.h"

namespace yf {

bool mentionsInputFile(std::string_view command);
/// The shell text with the path for each "{}", quoted to suit the quotes that it stands in.
std::string substituteInputFile(std::string_view command, std::string_view path);
/// A verbatim input's place; for another, "input" with the extension that the example had, else
/// ".txt".
std::string inputFileName(const Stimulus &input);

} // namespace yf
