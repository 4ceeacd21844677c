// Our end of the line to a running parser: shared memory, and two FIFOs that pass the turn.
#pragma once

#include "../../runtime/yacc-fill-protocol.h"
#include "support/Job.h"
#include "support/Posix.h"

#include <map>

namespace yf::run {

/// Serves one run after another.
class Channel {
public:
  explicit Channel(Job &job);
  ~Channel();
  Channel(const Channel &) = delete;
  Channel &operator=(const Channel &) = delete;

  /// Forgets whatever an earlier run left.
  void reset();
  /// Tells a hole's version what to do.
  void placeSteps(unsigned hole, const std::vector<uint64_t> &steps);
  /// Gives the turn to the parser.
  void ring() const;
  /// Takes the turn, if the parser has given it.
  bool takeTurn() const;
  /// Readable when the parser has given the turn.
  int descriptor() const { return toTool.get(); }

  const std::string directory;
  /// The parser can write anything here, so nothing read from it is trusted.
  yf_shared *shared = nullptr;

private:
  const Descriptor toTool, toParser;
  std::map<unsigned, std::vector<uint64_t>> placedSteps; ///< By hole.
  size_t stepsEnd = 0;
};

} // namespace yf::run
