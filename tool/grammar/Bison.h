// Asks Bison for a grammar's symbols, rules and faults, and has it write nothing else.
#pragma once

#include "grammar/Automaton.h"
#include "grammar/Outline.h"

namespace yf {

struct BisonReport {
  std::vector<Symbol> symbols; ///< Without what only the grammar's text tells.
  std::vector<Rule> rules;     ///< Likewise.
  Diagnostics messages;        ///< With an error, if there are no rules.
  Automaton automaton;         ///< If it was asked for.
};

BisonReport askBison(Job &job, const SourcePtr &file, const Outline &outline,
                     const std::vector<std::string> &flags, bool wantsAutomaton);

/// Bison's messages about a copy of the file, in the C locale and with no carets, as our own.
Diagnostics parseBisonMessages(std::string_view text, std::string_view copyName,
                               const SourcePtr &file);

} // namespace yf
