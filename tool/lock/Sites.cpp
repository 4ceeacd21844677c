#include "lock/Sites.h"

#include "analysis/OneLine.h"
#include "lock/RuleMatch.h"
#include "lock/Transfer.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::lock {
namespace {

llvm::StringRef blanksBefore(const SourceFile &file, size_t offset) {
  const llvm::StringRef before = llvm::StringRef(file.text).take_front(offset);
  return before.substr(before.rtrim().size());
}

/// An action that has grown to several lines may also have moved to a line of its own.
Edit replacement(const SourceFile &grammar, Range action, const std::string &text,
                 const SourceFile &source, Range origin) {
  const llvm::StringRef own = blanksBefore(grammar, action.begin),
                        theirs = blanksBefore(source, origin.begin);
  if (own.contains('\n') || llvm::is_contained(grammar.slice(action), '\n') ||
      !theirs.contains('\n') || !llvm::is_contained(text, '\n'))
    return {action, text};
  return {{action.begin - own.size(), action.end}, theirs.str() + text};
}

} // namespace

Sites::Sites(const Outlined &grammar, const Outlined &lock, bool fillsMissing) : grammar(grammar) {
  const std::vector<std::optional<size_t>> matches = matchRules(grammar, lock);
  for (size_t index = 0; index < matches.size(); ++index) {
    const WrittenRule &rule = grammar.outline.rules[index];
    const WrittenRule *old = matches[index] ? &lock.outline.rules[*matches[index]] : nullptr;
    for (size_t item = 0; item < rule.items.size(); ++item) {
      const WrittenItem &action = rule.items[item];
      if (action.holes.empty())
        continue;
      Site &site = all.emplace_back(Site{index, item, action.range});
      if (old == nullptr || item >= old->items.size())
        continue;
      const Range origin = old->items[item].range;
      if (auto filled = transferCode(grammar.file->text, action, lock.file->text, origin))
        site.locked = {replacement(*grammar.file, action.range, filled->text, *lock.file, origin),
                       origin, std::move(filled->holes)};
    }
    if (fillsMissing && rule.length() == rule.items.size()) {
      Site &site =
          all.emplace_back(Site{index, rule.items.size(), {rule.range.end, rule.range.end}});
      // For a new rule, Bison's default may well serve.
      site.locked =
          old != nullptr ? addedAction(site, lock, *matches[index]) : Site::Code{{site.range, ""}};
    }
  }
}

const WrittenItem *Sites::actionAt(const Site &site) const {
  return site.range.size() == 0 ? nullptr : &grammar.outline.rules[site.rule].items[site.item];
}

/// It goes after the same comment, and the same blanks, as in the source.
Site::Code Sites::addedAction(const Site &site, const Outlined &source, size_t rule) const {
  const WrittenRule &written = source.outline.rules[rule];
  if (site.item >= written.items.size())
    return {{site.range, ""}, written.range};
  const Range origin = written.items[site.item].range;
  const llvm::StringRef before = llvm::StringRef(source.file->text).take_front(origin.begin);
  llvm::StringRef gap = blanksBefore(*source.file, origin.begin);
  llvm::StringRef rest = llvm::StringRef(grammar.file->text).substr(site.range.end);
  rest = rest.take_until([](char c) { return c == '\n' || c == '\r'; });
  size_t skipped = 0;
  for (const llvm::StringRef comment : {rest.take_front(rest.find("*/") + 2), rest.rtrim()})
    if (startsWith(comment.ltrim(), "/") && endsWith(before.rtrim(), comment))
      skipped = comment.size();
  if (gap.consume_front(rest.substr(skipped)))
    skipped = rest.size();
  const size_t at = site.range.end + skipped;
  const std::string action = source.file->slice(origin);
  const std::string line = analysis::singleSpaced(analysis::onOneLine(action));
  return {{{at, at}, gap.str() + action},
          origin,
          {{site.range, llvm::StringRef(line).drop_front().drop_back().trim().rtrim(';').str()}}};
}

Edit Sites::takeAction(const Site &site, const Outlined &filled) const {
  if (actionAt(site) == nullptr)
    return addedAction(site, filled, site.rule).edit;
  const Range origin = filled.outline.rules.at(site.rule).items.at(site.item).range;
  return replacement(*grammar.file, site.range, filled.file->slice(origin), *filled.file, origin);
}

SiteSet Sites::unlocked() const {
  SiteSet set;
  for (size_t i = 0; i < all.size(); ++i)
    if (!all[i].locked)
      set.insert(i);
  return set;
}

SiteSet Sites::withNamesakes(SiteSet set) const {
  std::set<std::string> names;
  for (size_t known = SIZE_MAX;
       std::exchange(known, set.size() + names.size()) != set.size() + names.size();)
    for (size_t i = 0; i < all.size(); ++i)
      if (const WrittenItem *action = actionAt(all[i]))
        for (const WrittenHole &hole : action->holes) {
          if (names.count(hole.use.name) != 0)
            set.insert(i);
          if (set.count(i) != 0 && !hole.use.name.empty())
            names.insert(hole.use.name);
        }
  return set;
}

std::string Sites::text(const SiteSet &open, const Outlined *filled) const {
  std::vector<Edit> edits;
  for (size_t i = 0; i < all.size(); ++i) {
    const Site &site = all[i];
    if (open.count(i) == 0)
      edits.push_back(site.locked.value().edit);
    else if (filled != nullptr)
      edits.push_back(takeAction(site, *filled));
  }
  return applyEdits(grammar.file->text, std::move(edits));
}

std::string Sites::textInPlace(const SiteSet &open, bool isBlank) const {
  std::vector<Edit> edits;
  for (size_t i = 0; i < all.size(); ++i) {
    const bool isOpen = open.count(i) != 0;
    if (isOpen && (!isBlank || actionAt(all[i]) == nullptr))
      continue;
    Edit edit = isOpen ? Edit{all[i].range, "{}"} : all[i].locked.value().edit;
    const size_t lines = llvm::count(grammar.file->slice(edit.range), '\n');
    // A directive needs its own line.
    if (size_t(llvm::count(edit.text, '\n')) != lines &&
        !llvm::is_contained(analysis::codeWords(edit.text), "#"))
      edit = {actionAt(all[i]) != nullptr ? edit.range : all[i].range,
              analysis::onOneLine(edit.text) + std::string(lines, '\n')};
    edits.push_back(std::move(edit));
  }
  return applyEdits(grammar.file->text, std::move(edits));
}

} // namespace yf::lock
