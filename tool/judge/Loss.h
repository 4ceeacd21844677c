// What a failing run still gets wrong, in nats, so that it can be weighed against the cost of code.
//
// The loss is about what it would take to spell out the expected output, given the printed one. So
// each right part of an output earns its share, long before the whole example passes.
#pragma once

#include "spec/Example.h"

namespace yf::judge {

/// The words, numbers, signs and line ends of an output.
std::vector<std::string_view> tokensOfOutput(std::string_view text);

/// The sorted hashes of the tokens, and pairs of tokens, that are missing or too many. For a test,
/// those of the lines that report a failure.
using Faults = std::vector<uint32_t>;

struct Shortfall {
  float loss = 0;           ///< Above 0. A crash has credit for what it printed first.
  uint64_t fingerprint = 0; ///< The same for runs that print and end alike.
  std::optional<Faults> faults = Faults(); ///< None after a crash, or if there are too many.
  bool isCrash = false;
  unsigned missingTokens = 0;
};

/// `reductions` says how far the run got. One that `stopsShort` of the input's end counts as a
/// crash.
Shortfall shortfallOf(const Example &example, const ProcessResult &result, size_t reductions = 0,
                      bool stopsShort = false);

} // namespace yf::judge
