#include "run/Connection.h"

namespace yf::run {
namespace {

constexpr size_t arenaOffset = offsetof(yf_shared, yf_arena);
constexpr size_t alignment = 16;

/// The first offset in the arena from this one on that suits any type.
size_t aligned(size_t offset) {
  return (arenaOffset + offset + alignment - 1) / alignment * alignment - arenaOffset;
}

} // namespace

std::optional<unsigned> Connection::receive() {
  while (open && (open = child.waitReadable(channel.descriptor())))
    if (channel.takeTurn()) {
      if (!isFork || shared.yf_kind != YF_FORK_ENDED)
        return shared.yf_kind;
      forkStatus = int(shared.yf_id);
      open = false;
    }
  return std::nullopt;
}

void Connection::send(yf_message kind, unsigned id, Word address) {
  if (!open)
    return;
  shared.yf_kind = kind;
  shared.yf_id = id;
  shared.yf_address = address;
  channel.ring();
}

void Connection::hangUp() {
  isHungUp |= open;
  if (open && isFork) {
    send(YF_QUIT, 0, 0);
    receive();
  }
  if (open)
    child.stop();
  open = false;
}

std::string Connection::data() const {
  return {shared.yf_data, std::min<size_t>(shared.yf_size, YF_MAX_DATA)};
}

bool Connection::request(yf_message kind, Word address, size_t size) {
  shared.yf_size = std::min<size_t>(size, YF_MAX_DATA);
  send(kind, 0, address);
  if (receive() != unsigned(YF_DONE))
    hangUp();
  return open;
}

std::string Connection::read(Word address, size_t size) {
  return address && request(YF_READ, address, size) ? data() : "";
}

bool Connection::write(Word address, std::string_view bytes) {
  if (bytes.size() > YF_MAX_DATA)
    return false;
  bytes.copy(shared.yf_data, bytes.size());
  return request(YF_WRITE, address, bytes.size());
}

Word Connection::placeConstant(const std::string &bytes) {
  const auto [entry, isNew] = constants.try_emplace(bytes, aligned(constantEnd));
  if (entry->second + bytes.size() >= YF_MAX_ARENA) {
    hangUp();
    return 0;
  }
  if (isNew) {
    std::memcpy(shared.yf_arena + entry->second, bytes.c_str(), bytes.size() + 1);
    constantEnd = entry->second + bytes.size() + 1;
  }
  return shared.yf_const_base + arenaOffset + entry->second;
}

Word Connection::placeTransient(std::string_view bytes) {
  if (bytes.size() > YF_MAX_DATA) {
    hangUp();
    return 0;
  }
  if (aligned(transientEnd) + bytes.size() > YF_MAX_ARENA / 2)
    transientEnd = 0;
  const size_t offset = aligned(transientEnd);
  transientEnd = offset + bytes.copy(shared.yf_arena + offset, bytes.size());
  return shared.yf_base + arenaOffset + offset;
}

Word Connection::placeOperands(const std::vector<std::string> &operands) {
  std::vector<yf_operand> list;
  list.reserve(operands.size());
  for (const std::string &bytes : operands)
    list.push_back({placeTransient(bytes), bytes.size()});
  return placeTransient(
      {reinterpret_cast<const char *>(list.data()), list.size() * sizeof(yf_operand)});
}

} // namespace yf::run
