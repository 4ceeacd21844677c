// The messages of one run: whose turn it is, the parser's memory, and the values that we place
// there.
#pragma once

#include "code/Value.h"
#include "run/Channel.h"
#include "support/Process.h"

#include <map>

namespace yf::run {

class Connection {
public:
  /// With `isFork`, the run is a copy that the child has made of itself, and the child lives on.
  Connection(Channel &channel, Child &child, bool isFork = false)
      : channel(channel), shared(*channel.shared), child(child), isFork(isFork) {}

  /// Waits for the parser's next message and gives its kind; none once the run is over.
  std::optional<unsigned> receive();
  void send(yf_message kind, unsigned id, Word address);
  /// Ends the run, unless it is over.
  void hangUp();
  bool isOpen() const { return open; }
  bool hasHungUp() const { return isHungUp; }
  /// The wait status of a fork that has ended.
  std::optional<int> forkStatus;

  unsigned id() const { return shared.yf_id; }
  Word frame() const { return shared.yf_frame; }
  std::string data() const;

  /// As many of these bytes as the parser can read.
  std::string read(Word address, size_t size);
  bool write(Word address, std::string_view bytes);

  /// Puts bytes where they last for the run and, like a string literal, cannot be changed.
  Word placeConstant(const std::string &bytes);
  void placeSteps(unsigned hole, const std::vector<Word> &steps) {
    channel.placeSteps(hole, steps);
  }
  /// Puts operands where they last for the next operation, and gives the address of their list.
  Word placeOperands(const std::vector<std::string> &operands);

private:
  bool request(yf_message kind, Word address, size_t size);
  Word placeTransient(std::string_view bytes);

  Channel &channel;
  yf_shared &shared;
  Child &child;
  const bool isFork;
  bool open = true, isHungUp = false;
  /// Constants fill the second half of the arena; operands go round the first.
  size_t transientEnd = 0, constantEnd = YF_MAX_ARENA / 2;
  std::map<std::string, size_t> constants;
};

} // namespace yf::run
