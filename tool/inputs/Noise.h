// Runs whose outputs say little of an action's meaning: floating-point noise, and faults.
#pragma once

#include "spec/Example.h"

namespace yf::inputs {

/// Whether the output holds a number that is not finite, or has more digits than a double keeps.
bool isUnstable(std::string_view output);
/// Whether the outputs differ, but only by one in the last digit of numbers with a point.
bool differsByRounding(std::string_view left, std::string_view right);

/// The line in which a sanitizer reports a fault other than a leak; empty if there is none.
std::string sanitizerReport(const ProcessResult &result);
/// glibc then fills new and freed memory with junk, and puts a guard byte after each block. A
/// program that behaves otherwise for that reads memory which it has not set.
Stimulus withScribbledHeap(Stimulus input);
/// GCC's leak checker is then loaded, if it is installed, and reports what nothing points to at the
/// program's end.
Stimulus withLeakChecker(Stimulus input);
bool reportsLeak(const ProcessResult &result);
/// Whether a signal or a sanitizer ended the run. A program may also exit with 255 by itself.
bool isFault(const ProcessResult &result);

} // namespace yf::inputs
