#include "run/Channel.h"

#include "support/Files.h"

#include <cstring>
#include <sys/shm.h>
#include <unistd.h>
#include <utility>

namespace yf::run {
namespace {

/// Not a mapped file, which raises SIGBUS when the disk is full, nor a memfd, which a confined
/// child could only inherit. Linux lets a removed segment be attached until its last user is gone.
yf_shared *makeShared(const std::string &path) {
  const int segment = shmget(IPC_PRIVATE, sizeof(yf_shared), 0600 | SHM_NORESERVE);
  if (segment < 0)
    throw systemFailure("create", "shared memory");
  std::unique_ptr<void, int (*)(const void *)> memory(shmat(segment, nullptr, 0), shmdt);
  shmctl(segment, IPC_RMID, nullptr);
  if (reinterpret_cast<intptr_t>(memory.get()) == -1)
    throw systemFailure("attach", "shared memory");
  writeFile(path, {reinterpret_cast<const char *>(&segment), sizeof segment});
  return static_cast<yf_shared *>(memory.release());
}

bool readByte(const Descriptor &fifo) {
  char byte = 0;
  return read(fifo.get(), &byte, 1) == 1;
}

} // namespace

Channel::Channel(Job &job)
    : directory(job.makeDirectory("channel")), shared(makeShared(directory + "/" YF_SEGMENT_FILE)),
      toTool(openFifo(directory + "/" YF_TO_TOOL_FILE)),
      toParser(openFifo(directory + "/" YF_TO_PARSER_FILE)) {}

Channel::~Channel() {
  shmdt(shared);
  removeTree(directory);
}

void Channel::reset() {
  while (readByte(toTool) || readByte(toParser))
    continue;
  std::memset(static_cast<void *>(shared), 0, offsetof(yf_shared, yf_choices));
  placedSteps.clear();
  stepsEnd = 0;
}

void Channel::placeSteps(unsigned hole, const std::vector<uint64_t> &steps) {
  if (hole >= YF_MAX_CHOICES || stepsEnd + steps.size() > YF_MAX_STEP_WORDS ||
      std::exchange(placedSteps[hole], steps) == steps)
    return;
  shared->yf_step_starts[hole] = stepsEnd;
  std::copy(steps.begin(), steps.end(), shared->yf_steps + stepsEnd);
  stepsEnd += steps.size();
}

void Channel::ring() const {
  // A FIFO too full for one byte has woken the parser already.
  [[maybe_unused]] const ssize_t written = write(toParser.get(), "", 1);
}

bool Channel::takeTurn() const { return readByte(toTool); }

} // namespace yf::run
