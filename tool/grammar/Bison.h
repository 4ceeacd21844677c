// Asks Bison for a grammar's symbols, rules and faults, and has it write nothing else.
#pragma once

#include "grammar/Outline.h"

namespace yf {

struct BisonReport {
  std::vector<Symbol> symbols; ///< Without what only the grammar's text tells.
  std::vector<Rule> rules;     ///< Likewise.
  Diagnostics messages;        ///< With an error, if there are no rules.
};

BisonReport askBison(Job &job, const SourcePtr &file, const Outline &outline,
                     const std::vector<std::string> &flags);

/// Bison's messages about a copy of the file, in the C locale and with no carets, as our own.
Diagnostics parseBisonMessages(std::string_view text, std::string_view copyName,
                               const SourcePtr &file);

} // namespace yf
