// What a compiler's command line says about the meaning of its source.
#pragma once

#include "support/Process.h"

namespace yf::build {

using Words = std::vector<std::string>;

void append(Words &words, const Words &more);

/// Whether the word is an option of GCC's or Clang's whose value is the next word.
bool takesSeparateValue(const std::string &word);
/// With the words of each @FILE in its place. A relative name starts at `directory`.
Words expandResponseFiles(const Words &arguments, const std::string &directory);

/// Include paths, macros, the standard and the ABI, with paths made absolute from `directory`.
/// Takes the arguments of a driver or of GCC's cc1.
Words meaningfulFlags(const Words &arguments, const std::string &directory);
/// The flags that mean what CPATH and its like do in this environment.
Words includePathFlags(const Environment &environment, bool isCxx, const std::string &directory);
/// The absolute directories of the -I and -iquote flags, for a compiler that runs here.
Words includeDirectories(const Words &arguments);
/// A line of C or C++ that the preprocessor turns into an account of its language standard.
inline const std::string standardQuery =
    "__STDC_VERSION__ __cplusplus __GNUC__ __clang_major__ __STRICT_ANSI__";
/// From text that starts with that account: the -std flag, if the standard is one after C17 or
/// C++17, which a newer compiler may use unasked. C23 counts only if it has its new keywords.
Words standardFlags(std::string_view preprocessed);

/// Without any -std flag of the other language, since one set of flags serves C and C++.
Words flagsForLanguage(Words flags, bool isCxx);

} // namespace yf::build
