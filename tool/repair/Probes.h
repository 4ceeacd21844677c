// Real inputs for the sentences that two variants of a grammar treat differently.
#pragma once

#include "explain/ParsedExamples.h"
#include "rules/Contrast.h"

namespace yf::repair {

struct Probe {
  rules::Contrast::Kind kind;
  std::string text;              ///< On one line: the input, or else the names of its tokens.
  std::optional<Stimulus> input; ///< If the lexer reads it as those tokens.
};

class Prober {
public:
  explicit Prober(explain::ParsedExamples &parsed);

  /// Up to so many of each kind, shortest first. None is an example.
  std::vector<Probe> find(const LrGrammar &first, const LrGrammar &second, size_t most);

private:
  std::optional<Stimulus> spell(const std::vector<std::string> &tokens);

  explain::ParsedExamples &parsed;
  std::map<std::string, std::vector<std::string>> texts; ///< By token, as the examples have it.
  std::set<std::string> familiar;
  std::set<std::vector<std::string>> given;
};

/// A line for each, such as "accepts: 'f()'".
std::string describeProbes(const std::vector<Probe> &probes);

} // namespace yf::repair
