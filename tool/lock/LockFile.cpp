#include "lock/LockFile.h"

#include "grammar/Grammar.h"
#include "grammar/Template.h"
#include "lock/RuleMatch.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::lock {
namespace {

SourcePtr readable(const SourcePtr &file, bool isTemplate) {
  return isTemplate
             ? std::make_shared<SourceFile>(SourceFile{file->path, blankPlaceholders(file->text)})
             : file;
}

/// Bison takes one that stands in code.
std::optional<Range> findMergeMarker(std::string_view lock, std::string_view grammar) {
  const std::vector<std::string_view> usersLines = splitLines(grammar);
  for (const std::string_view line : splitLines(lock)) {
    const std::string_view word = trimEnd(line.substr(0, line.find(' ')));
    if ((word == "<<<<<<<" || word == "|||||||" || word == "=======" || word == ">>>>>>>") &&
        !llvm::is_contained(usersLines, line))
      return Range{size_t(line.data() - lock.data()),
                   size_t(line.data() - lock.data()) + word.size()};
  }
  return std::nullopt;
}

/// Conflicts may depend on flags, and are for the grammar's own reading to report.
std::optional<Diagnostic> findBisonsError(Job &job, const SourcePtr &lock) {
  try {
    readGrammar(job, lock, {"-Wnone"}, false);
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::BadInput)
      throw;
    for (const Diagnostic &each : failure.diagnostics)
      if (each.severity == Severity::Error && !contains(each.message, "conflict"))
        return error(each.where.file ? each.where : Location::whole(lock),
                     "the lock is damaged: " + each.message);
  }
  return std::nullopt;
}

std::optional<Diagnostic> findDamage(Job &job, const Outlined &lock, const Outlined &grammar,
                                     bool asksBison) {
  if (const std::optional<Range> marker = findMergeMarker(lock.file->text, grammar.file->text))
    return error({lock.file, *marker}, "the lock has the markers of an unfinished merge");
  for (const WrittenRule &rule : lock.outline.rules)
    for (const WrittenItem &item : rule.items)
      if (!item.holes.empty())
        return error({lock.file, item.holes[0].use.range},
                     "the lock has a hole, so it is not a completed grammar");
  if (auto problem = asksBison
                         ? findBisonsError(job, readable(lock.file, isTemplate(grammar.file->path)))
                         : std::nullopt)
    return problem;
  if (llvm::none_of(matchRules(grammar, lock), [](const auto &match) { return match.has_value(); }))
    return error({lock.file, lock.outline.rulesSection},
                 "the lock has no rule of " + grammar.file->path);
  return std::nullopt;
}

} // namespace

Outlined::Outlined(SourcePtr given, bool isTemplate)
    : file(std::move(given)), outline(scanOutline(readable(file, isTemplate))) {}

void checkLock(Job &job, const Outlined &lock, const Outlined &grammar, bool asksBison) {
  if (const std::optional<Diagnostic> damage = findDamage(job, lock, grammar, asksBison))
    throw Failure(Failure::Kind::BadInput,
                  {*damage, note({}, "it is left as it is; mend it, take it back from version "
                                     "control, or remove it to have the holes filled anew")});
}

} // namespace yf::lock
