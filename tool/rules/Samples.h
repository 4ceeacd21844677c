// The examples as the parser sees them: rows of tokens, and what should become of each.
#pragma once

#include "grammar/Automaton.h"

namespace yf::rules {

/// Symbols. One that was read to its end closes with the end of input, which is symbol 0.
using Sentence = std::vector<int>;

/// What one call of the parser was given.
struct Sample {
  enum class Role {
    Passing,
    Misread,        ///< It parses, and its example fails.
    WronglyRefused, ///< It has a syntax error, and its example wants none.
    RightlyRefused,
    WronglyAccepted ///< It parses, and its example wants an error.
  };
  Role role = Role::Passing;
  Sentence tokens;
  size_t example = 0;

  bool fails() const { return role != Role::Passing && role != Role::RightlyRefused; }
  bool shouldParse() const { return role != Role::RightlyRefused && role != Role::WronglyAccepted; }
};
using Samples = std::vector<Sample>;

/// A change to the grammar's text that may mend it.
struct Proposal {
  std::vector<Edit> edits;
  float cost = 0;      ///< In nats.
  std::string subject; ///< What it changes, for a summary: "the precedence of the operators".
  /// The alternative that it adds or changes, as Grammar::describeRule has it.
  std::string rule;
  bool needsAction = false; ///< That alternative has none yet.
  bool needsRulesOption = true;
};
using Proposals = std::vector<Proposal>;

} // namespace yf::rules
