// A project's tests as they are: files that keep their bytes and names, and scripts that judge.
#pragma once

#include "spec/Oracle.h"

namespace yf {

/// The file as the program is to get it. Inside `root` it keeps its place, elsewhere its name.
Stimulus verbatimInput(const std::string &file, const std::string &root);
/// The same example with such an input, if it came from a directory of examples.
Example madeVerbatim(Example example, const std::string &root);

/// The files that the patterns match here, or else in `root`. Throws for one that matches none.
std::vector<Stimulus> readInputs(const std::vector<std::string> &patterns, const std::string &root);
/// The oracle's answers. A warning tells of the inputs that it gave none for.
std::vector<Example> answerInputs(Job &job, Oracle &oracle, const std::vector<Stimulus> &inputs);
/// A run of --test for each input, or one if there is none.
std::vector<Example> testsFor(const std::vector<Stimulus> &inputs);

} // namespace yf
