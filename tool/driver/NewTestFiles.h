// Where an audit's new tests go: a new examples file, or new pairs of files in a directory.
#pragma once

#include "driver/Options.h"

namespace yf::driver {

/// Whether --save-examples names a directory for an audit.
bool savesIntoDirectory(const Options &options);
/// Throws if they would overwrite a file that has text.
void checkNewTestsPath(const Options &options);
void saveNewTests(Job &job, const Options &options, const std::vector<Example> &tests);

} // namespace yf::driver
