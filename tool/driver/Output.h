// Where the result and the other files that the user asked for go.
#pragma once

#include "driver/Options.h"

namespace yf::driver {

/// "dir/parser.filled.y" for "dir/parser.y".
std::string defaultOutputPath(const std::string &grammarPath);

/// Throws if the report could not be written, or would overwrite an input.
void checkReportPath(const Options &options);
/// The same for every other output, so that no work is done in vain. Makes the query directory.
void prepareOutputs(const Options &options);

/// Replaces a file atomically, unless it has these bytes already. "-" is standard output.
void writeOutput(const std::string &path, std::string_view bytes);

/// Does with the finished grammar what the options say.
void deliverResult(Job &job, const OutputOptions &options, const SourceFile &original,
                   const std::string &result);

} // namespace yf::driver
