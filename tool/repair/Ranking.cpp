#include "repair/Ranking.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <climits>
#include <unordered_map>
#include <unordered_set>

namespace yf {
namespace {

using Words = std::vector<std::string_view>;

/// Which rules have each run of three tokens in their action: one of them, or several.
class Idioms {
public:
  explicit Idioms(const Material &material) {
    for (const RuleView &view : material.rules) {
      const std::string text = view.body ? material.text(*view.body) : "";
      const Words words = codeWords(text);
      for (size_t i = 2; i < words.size(); ++i)
        if (int &owner = owners.try_emplace(key(words, i), view.rule).first->second;
            owner != view.rule)
          owner = several;
    }
  }

  /// How many of these runs no other rule has.
  int novelty(const Words &words, int rule) const {
    int count = 0;
    for (size_t i = 2; i < words.size(); ++i) {
      const auto found = owners.find(key(words, i));
      count += found == owners.end() || found->second == rule;
    }
    return count;
  }

private:
  static constexpr int several = -1;
  static size_t key(const Words &words, size_t last) {
    const std::hash<std::string_view> hash;
    return (hash(words[last - 2]) * 31 + hash(words[last - 1])) * 31 + hash(words[last]);
  }

  std::unordered_map<size_t, int> owners;
};

/// The word of a named reference runs on into the field after it.
bool names(std::string_view word, const Operand &operand) {
  const size_t length = operand.spelling.size();
  return word[0] == '$' && (word == "$" + std::to_string(operand.position) ||
                            (startsWith(word, operand.spelling) &&
                             (word.size() == length || !isLetterOrDigit(word[length]))));
}

/// How many of the rule's values the action leaves unread. With no action, $1 is passed on.
int unread(const RuleView &view, const Words &words) {
  return int(llvm::count_if(view.operands, [&](const Operand &operand) {
    return operand.carriesValue && !(operand.position == 1 && words.empty()) &&
           llvm::none_of(words, [&](std::string_view word) { return names(word, operand); });
  }));
}

/// How often the action names a value right after one that stands further right in the rule.
int inversions(const RuleView &view, const Words &words) {
  int count = 0, last = INT_MIN;
  for (const std::string_view word : words)
    for (const Operand &operand : view.operands)
      if (names(word, operand)) {
        count += operand.position < last;
        last = operand.position;
      }
  return count;
}

Patches proposeAll(const Material &material, const RuleView &view, const std::vector<Clue> &clues,
                   bool withHoles) {
  Proposer proposer(material, view, clues);
  for (const auto propose : {proposeValues, proposeConstants, proposeStrings, proposeOperators,
                             proposeCalls, proposeStatements, proposeGuards})
    propose(proposer);
  if (withHoles)
    proposeHoles(proposer);
  llvm::stable_sort(proposer.patches,
                    [](const Patch &a, const Patch &b) { return a.cost < b.cost; });
  return std::move(proposer.patches);
}

Patches rankForRule(const Material &material, const Idioms &idioms, const Suspect &suspect,
                    Patches proposed) {
  const RuleView &view = material.rules[suspect.rule];
  const size_t end = material.grammar.rules[suspect.rule].range.end;
  const Range range = view.action ? view.action->range : Range{end, end};
  const std::string before = material.grammar.file->slice(range);
  const Words oldWords = codeWords(before);
  const int oldUnread = unread(view, oldWords), oldNovelty = idioms.novelty(oldWords, view.rule);
  std::unordered_set<std::string> seen = {before};
  Patches patches;
  for (Patch &patch : proposed) {
    const auto after = patched(before, range, patch.edits);
    if (!after || !seen.insert(*after).second)
      continue;
    const Words words = codeWords(*after);
    patch.cost += suspect.doubt;
    if (!patch.hasHole)
      patch.cost += 1.2 * std::clamp(unread(view, words) - oldUnread, -1, 2) +
                    std::clamp(0.15 * (idioms.novelty(words, view.rule) - oldNovelty), -0.6, 0.6) +
                    0.4 * (inversions(view, words) - inversions(view, oldWords));
    patches.push_back(std::move(patch));
  }
  return patches;
}

} // namespace

Patches rankPatches(Job &job, const Material &material, const std::vector<Suspect> &suspects,
                    const std::vector<Clue> &clues, bool withHoles) {
  constexpr size_t maxSuspects = 120;
  const Idioms idioms(material);
  std::vector<Patches> byRule(std::min(suspects.size(), maxSuspects));
  job.forEach(byRule.size(), [&](size_t i) {
    job.checkAlive();
    byRule[i] =
        rankForRule(material, idioms, suspects[i],
                    proposeAll(material, material.rules[suspects[i].rule], clues, withHoles));
  });
  // A build holds only the first, and the many rules that most examples reduce would fill it.
  size_t mostPassing = 0;
  for (const Suspect &suspect : suspects)
    mostPassing = std::max(mostPassing, suspect.passing);
  std::vector<double> delays(material.rules.size());
  Patches all;
  for (size_t i = 0; i < byRule.size(); ++i) {
    const Suspect &suspect = suspects[i];
    delays[suspect.rule] =
        2 * suspect.passing > mostPassing ? 1 + suspect.doubt : -suspect.doubt / 2;
    llvm::move(byRule[i], std::back_inserter(all));
  }
  llvm::stable_sort(all, [&](const Patch &a, const Patch &b) {
    return a.cost + delays[a.rule] < b.cost + delays[b.rule];
  });
  return all;
}

} // namespace yf
