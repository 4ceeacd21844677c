#include "run/Channel.h"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace yf::run {
namespace {

[[noreturn]] void cannotMake(const std::string &path) {
  throw Failure::badInput({}, "cannot make " + quote(path) + ": " + std::strerror(errno));
}

/// Held open both ways, a FIFO never reports an end of file and never raises SIGPIPE.
int makeFifo(const std::string &path) {
  const int fifo =
      mkfifo(path.c_str(), 0600) == 0 ? open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC) : -1;
  if (fifo < 0)
    cannotMake(path);
  return fifo;
}

yf_shared *makeShared(const std::string &path) {
  const int file = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0)
    cannotMake(path);
  // The file is sparse. A real write to its first page finds a full disk before SIGBUS does.
  void *memory = MAP_FAILED;
  if (write(file, "", 1) == 1 && ftruncate(file, sizeof(yf_shared)) == 0)
    memory = mmap(nullptr, sizeof(yf_shared), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  const int cause = errno;
  close(file);
  errno = cause;
  if (memory == MAP_FAILED)
    cannotMake(path);
  // Reading ahead would fill megabytes with zeros at the first touch.
  madvise(memory, sizeof(yf_shared), MADV_RANDOM);
  return static_cast<yf_shared *>(memory);
}

bool readByte(int fifo) {
  char byte = 0;
  return read(fifo, &byte, 1) == 1;
}

} // namespace

Channel::Channel(Job &job)
    : directory(job.makeDirectory("channel")), shared(makeShared(directory + "/" YF_SHARED_FILE)),
      toTool(makeFifo(directory + "/" YF_TO_TOOL_FILE)),
      toParser(makeFifo(directory + "/" YF_TO_PARSER_FILE)) {}

Channel::~Channel() {
  munmap(shared, sizeof(yf_shared));
  close(toTool);
  close(toParser);
  std::error_code ignored;
  std::filesystem::remove_all(directory, ignored);
}

void Channel::reset() {
  while (readByte(toTool) || readByte(toParser))
    continue;
  std::memset(static_cast<void *>(shared), 0, offsetof(yf_shared, yf_choices));
  for (const auto &entry : std::exchange(placedLeaves, {}))
    shared->yf_leaf_starts[entry.first] = 0;
  leavesEnd = 1;
}

void Channel::placeLeaves(unsigned hole, const std::string &data) {
  if (data.empty() || hole >= YF_MAX_CHOICES || leavesEnd + data.size() >= YF_MAX_LEAVES ||
      std::exchange(placedLeaves[hole], data) == data)
    return;
  shared->yf_leaf_starts[hole] = leavesEnd;
  leavesEnd += data.copy(shared->yf_leaves + leavesEnd, data.size());
  shared->yf_leaves[leavesEnd++] = '\0';
}

void Channel::ring() const {
  // A FIFO too full for one byte has woken the parser already.
  [[maybe_unused]] const ssize_t written = write(toParser, "", 1);
}

bool Channel::takeTurn() const { return readByte(toTool); }

} // namespace yf::run
