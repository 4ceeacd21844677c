// Which candidates of a build have been rejected so far, and why.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace yf::build {

/// For each candidate, whether it is left in the text.
using CandidateSet = std::vector<bool>;

class Rejections {
public:
  explicit Rejections(size_t count) : messages(count) {}

  /// The first message for a candidate stays. False if there was one already.
  bool add(size_t candidate, std::string message);
  CandidateSet standing() const;

  /// Tries a step with these candidates, and gives its message if it fails.
  using Attempt = std::function<std::optional<std::string>(const CandidateSet &)>;
  /// For a step that fails with the standing candidates and names none: rejects the first with
  /// which it fails. False if it fails without any.
  bool bisect(const Attempt &attempt);

  std::vector<std::string> messages;
};

} // namespace yf::build
