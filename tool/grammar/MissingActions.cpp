#include "grammar/MissingActions.h"

#include "grammar/Outline.h"
#include "grammar/Template.h"

namespace yf {

SourcePtr withOptionalHoles(const Grammar &grammar, const std::function<bool(int rule)> &isChosen) {
  const SourcePtr &file = grammar.file;
  std::set<size_t> usefulEnds;
  for (int rule = 0; rule < int(grammar.rules.size()); ++rule)
    if (grammar.rules[rule].isUseful && isChosen(rule))
      usefulEnds.insert(grammar.rules[rule].range.end);

  SourceFile marked{file->path,
                    isTemplate(file->path) ? blankPlaceholders(file->text) : file->text};
  const Outline outline = scanOutline(std::make_shared<SourceFile>(marked));
  const std::string action = " { ?\?; }";
  std::vector<Edit> edits;
  for (const WrittenRule &rule : outline.rules) {
    // An action after a final predicate would make that a symbol of the rule.
    if (rule.length() < rule.items.size() || usefulEnds.count(rule.range.end) == 0)
      continue;
    const size_t begin = rule.range.end + edits.size() * action.size();
    marked.additions.push_back({begin, begin + action.size()});
    edits.push_back({{rule.range.end, rule.range.end}, action});
  }
  marked.text = applyEdits(file->text, std::move(edits));
  marked.original = file;
  return std::make_shared<SourceFile>(std::move(marked));
}

Grammar readWithMissingActions(Job &job, const SourcePtr &file,
                               const std::vector<std::string> &bisonFlags) {
  // With -Werror, Bison would refuse the default actions that are about to be replaced.
  std::vector<std::string> lenient = bisonFlags;
  lenient.emplace_back("-Wnone");
  return readGrammar(
      job, withOptionalHoles(readGrammar(job, file, lenient, false), [](int) { return true; }),
      bisonFlags, true);
}

} // namespace yf
