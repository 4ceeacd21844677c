#include "repair/TextEdits.h"

#include "repair/Outcome.h"
#include "rules/Symbols.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

/// What a reader needs to see of the text around an edit.
Range extentOf(const Grammar &grammar, const Edit &edit) {
  const std::string &text = grammar.file->text;
  if (edit.range.size() == 0 &&
      (startsWith(trimStart(edit.text), "|") || endsWith(edit.text, "\n")))
    return edit.range;
  for (const Rule &rule : grammar.rules)
    if (rule.range.contains(edit.range) && !rules::isMidRule(grammar.symbols[rule.lhs]))
      return rule.range;
  if (edit.range.begin >= grammar.rulesSection.begin)
    return edit.range;
  return {text.rfind('\n', edit.range.begin) + 1,
          std::max(edit.range.end, text.find('\n', edit.range.begin))};
}

} // namespace

std::unique_ptr<build::Executable> buildIfSound(Job &job, build::Builder &builder,
                                                const std::string &text) {
  try {
    return builder.buildStock(text);
  } catch (const Failure &) {
    job.checkAlive();
    return nullptr;
  }
}

std::vector<Fix> describeProposal(const Grammar &grammar, const rules::Proposal &proposal) {
  std::vector<Edit> edits = proposal.edits;
  llvm::stable_sort(edits, [](const Edit &one, const Edit &other) {
    return one.range.begin < other.range.begin;
  });
  std::vector<std::pair<Range, std::vector<Edit>>> hunks;
  for (const Edit &edit : edits) {
    const Range extent = extentOf(grammar, edit);
    const size_t end = hunks.empty() ? 0 : hunks.back().first.end;
    if (hunks.empty() ||
        (extent.begin > end && !trim(grammar.file->slice({end, extent.begin})).empty()))
      hunks.push_back({extent, {}});
    Range &range = hunks.back().first;
    range = {std::min(range.begin, extent.begin), std::max(range.end, extent.end)};
    hunks.back().second.push_back(edit);
  }
  std::vector<Fix> fixes;
  for (auto &[range, own] : hunks) {
    const bool isInRules = range.begin >= grammar.rulesSection.begin;
    Fix &fix = fixes.emplace_back(fixOf(
        grammar, range, isInRules || proposal.rule.empty() ? proposal.subject : "the declarations",
        std::move(own)));
    fix.newRule = isInRules && !fix.after.empty() ? proposal.rule : "";
  }
  return fixes;
}

Diagnostics proposeFixes(const std::vector<Fix> &fixes, const std::string &message) {
  Diagnostics notes;
  for (const Fix &fix : fixes)
    notes.push_back(
        note(fix.where, notes.empty() ? message : "and this",
             fix.before.empty()
                 ? "add: " + (startsWith(fix.after, "|") && !fix.newRule.empty() ? fix.newRule
                                                                                 : fix.after)
                 : "before: " + fix.before +
                       "\nafter:  " + (fix.after.empty() ? "(nothing)" : fix.after)));
  return notes;
}

} // namespace yf::repair
