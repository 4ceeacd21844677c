// What all repairs share that edit the grammar's text without the search: their builds and words.
#pragma once

#include "repair/Repair.h"
#include "rules/Samples.h"

namespace yf::repair {

/// Null if Bison or the compiler refuses the text.
std::unique_ptr<build::Executable> buildIfSound(Job &job, build::Builder &builder,
                                                const std::string &text);

/// One for each rule or run of declarations that it changes, without the examples that they fix.
std::vector<Fix> describeProposal(const Grammar &grammar, const rules::Proposal &proposal);
/// Notes that show the fixes as edits that have not been made.
Diagnostics proposeFixes(const std::vector<Fix> &fixes, const std::string &message);

} // namespace yf::repair
