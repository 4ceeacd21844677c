#include "build/Rejections.h"

namespace yf::build {

bool Rejections::add(size_t candidate, std::string message) {
  if (candidate >= messages.size() || !messages[candidate].empty())
    return false;
  messages[candidate] = message.empty() ? "it does not build" : std::move(message);
  return true;
}

CandidateSet Rejections::standing() const {
  CandidateSet set(messages.size());
  for (size_t i = 0; i < messages.size(); ++i)
    set[i] = messages[i].empty();
  return set;
}

bool Rejections::bisect(const Attempt &attempt) {
  std::vector<size_t> suspects;
  for (size_t i = 0; i < messages.size(); ++i)
    if (messages[i].empty())
      suspects.push_back(i);
  const auto attemptFirst = [&](size_t count) {
    CandidateSet set(messages.size());
    for (size_t i = 0; i < count; ++i)
      set[suspects[i]] = true;
    return attempt(set);
  };
  if (suspects.empty() || attemptFirst(0))
    return false;
  size_t passing = 0, failing = suspects.size();
  std::string message;
  while (failing - passing > 1) {
    const size_t middle = (passing + failing) / 2;
    const std::optional<std::string> failure = attemptFirst(middle);
    (failure ? failing : passing) = middle;
    message = failure.value_or(message);
  }
  return add(suspects[passing], message);
}

} // namespace yf::build
