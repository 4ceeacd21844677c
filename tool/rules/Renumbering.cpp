#include "rules/Renumbering.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::rules {
namespace {

constexpr size_t mostChanges = 3, longestRule = 24, maxRenumberings = 4;
/// In nats: each symbol that came or went, one that came with a value, and a value left unread.
constexpr float eachChange = 1, newValue = 1, unreadValue = 2;

using Moved = std::function<int(int position)>;

/// Infinite if some reference would name no value.
float costOf(const Grammar &grammar, int rule, const Moved &moved) {
  const Sentence &rhs = grammar.rules[rule].rhs;
  std::set<int> read;
  for (const Action &action : grammar.actions)
    for (const Reference &reference :
         action.hostRule == rule ? action.references : std::vector<Reference>()) {
      if (reference.position.value_or(0) < 1)
        continue;
      const int position = moved(*reference.position);
      if (position < 1 || position > action.symbolsLeft)
        return HUGE_VALF;
      // A cast gives a value to any symbol but a quoted token or an action that sets none.
      const Symbol &symbol = grammar.symbols[rhs[position - 1]];
      const bool isCast = grammar.file->text[reference.range.begin + 1] == '<' &&
                          symbol.literal.empty() && !isMidRule(symbol);
      if (!reference.isLocation && !isCast && !hasValue(grammar, rhs[position - 1]))
        return HUGE_VALF;
      read.insert(position);
    }
  float cost = 0;
  for (int position = 1; position <= int(rhs.size()); ++position)
    cost += hasValue(grammar, rhs[position - 1]) && !read.count(position) ? unreadValue : 0;
  return cost;
}

/// Calls the visitor with each set of up to `mostChanges` positions, in rising order.
void forEachSet(int last, std::vector<int> &chosen, const std::function<void()> &visitor) {
  for (int next = chosen.empty() ? 1 : chosen.back() + 1;
       next <= last && chosen.size() < mostChanges; ++next) {
    chosen.push_back(next);
    visitor();
    forEachSet(last, chosen, visitor);
    chosen.pop_back();
  }
}

} // namespace

bool hasStaleReference(const Grammar &grammar, int rule) {
  return costOf(grammar, rule, [](int position) { return position; }) == HUGE_VALF;
}

Proposals proposeRenumberings(const RuleText &text, int rule) {
  const Grammar &grammar = text.grammar;
  const Sentence &rhs = grammar.rules[rule].rhs;
  if (rhs.size() > longestRule)
    return {};
  const std::vector<Reference> references = text.referencesOf(rule);
  const float presentMisfit = costOf(grammar, rule, [](int position) { return position; });
  std::map<std::string, Proposal> byText;
  const auto add = [&](float cost, const Moved &moved) {
    const float misfit = costOf(grammar, rule, moved);
    const Edits edits = misfit < presentMisfit ? text.renumber(rule, moved) : Edits();
    cost += misfit;
    if (edits.empty())
      return;
    const Proposal proposal{edits, cost, grammar.describeRule(rule), "", false, false};
    Proposal &known = byText.emplace(text.edited(rule, edits), proposal).first->second;
    known.cost = std::min(known.cost, cost);
  };
  std::vector<int> chosen;
  forEachSet(int(rhs.size()), chosen, [&] {
    const auto values =
        llvm::count_if(chosen, [&](int at) { return hasValue(grammar, rhs[at - 1]); });
    add(eachChange * float(chosen.size()) + newValue * float(values), [&](int position) {
      for (const int inserted : chosen)
        position += inserted <= position;
      return position;
    });
    // Or the symbols that stood there have gone, and no action read them.
    if (llvm::none_of(references, [&](const Reference &each) {
          return llvm::is_contained(chosen, each.position);
        }))
      add(eachChange * float(chosen.size()), [&](int position) {
        return position -
               int(llvm::count_if(chosen, [&](int removed) { return removed < position; }));
      });
  });
  Proposals proposals;
  for (auto &[edited, proposal] : byText)
    proposals.push_back(std::move(proposal));
  llvm::stable_sort(proposals, [](auto &one, auto &other) { return one.cost < other.cost; });
  proposals.resize(std::min(proposals.size(), maxRenumberings));
  return proposals;
}

} // namespace yf::rules
