#include "rules/Earley.h"

#include "rules/Lr.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::rules {

Productions::Productions(const Grammar &grammar) : byLhs(grammar.symbols.size()) {
  for (int rule = 0; rule < int(grammar.rules.size()); ++rule)
    add({grammar.rules[rule].lhs, grammar.rules[rule].rhs, 0, endsParse(grammar, rule)});
}

void Productions::add(Production production) {
  byLhs[production.lhs].push_back(int(all.size()));
  all.push_back(std::move(production));
}

void Productions::remove(int rule) { llvm::erase_value(byLhs[all[rule].lhs], rule); }

Chart::Chart(const Productions &productions, const Sentence &goals, size_t settled)
    : productions(&productions), settled(settled) {
  std::vector<Item> seeds;
  for (const int goal : goals)
    for (const int rule : productions.byLhs[goal])
      seeds.push_back({rule, 0, 0, productions.all[rule].cost});
  addColumn(seeds);
}

void Chart::addColumn(const std::vector<Item> &seeds) {
  const auto here = unsigned(columns.size());
  Column column;
  std::vector<unsigned> agenda;
  llvm::DenseMap<std::pair<unsigned, unsigned>, unsigned> known;
  llvm::DenseMap<int, float> emptyPhrases;
  // An item that is reached again at a lower cost passes that on.
  const auto add = [&](const Item &item) {
    constexpr unsigned bitsOfDot = 12;
    const std::pair key(item.origin, unsigned(item.rule) << bitsOfDot | item.dot);
    const auto [entry, isNew] = known.try_emplace(key, column.items.size());
    if (isNew)
      column.items.push_back(item);
    else if (item.cost < column.items[entry->second].cost)
      column.items[entry->second].cost = item.cost;
    else
      return;
    agenda.push_back(entry->second);
  };
  const auto advance = [&](Item item, float cost) {
    add({item.rule, item.dot + 1, item.origin, item.cost + cost});
  };
  llvm::for_each(seeds, add);
  for (size_t turn = 0, listed = 0; turn < agenda.size(); ++turn) {
    const unsigned index = agenda[turn];
    const bool isNew = index == listed;
    listed += isNew;
    const Item item = column.items[index];
    const Production &rule = productions->all[item.rule];
    if (item.dot < rule.rhs.size()) {
      const int next = rule.rhs[item.dot];
      const auto [waiting, isFirst] = column.waiting.try_emplace(next);
      if (isNew)
        waiting->second.push_back(index);
      if (isFirst && size_t(next) < productions->byLhs.size())
        for (const int own : productions->byLhs[next])
          add({own, 0, here, productions->all[own].cost});
      if (const auto empty = emptyPhrases.find(next); empty != emptyPhrases.end())
        advance(item, empty->second);
    } else if (here >= settled) {
      hasEnded |= rule.endsParse;
      if (item.origin == here) {
        float &least = emptyPhrases.try_emplace(rule.lhs, item.cost).first->second;
        least = std::min(least, item.cost);
      }
      const Column &origin = item.origin == here ? column : *columns[item.origin];
      if (const auto found = origin.waiting.find(rule.lhs); found != origin.waiting.end())
        for (const unsigned parent : found->second)
          advance(origin.items[parent], item.cost);
    }
  }
  columns.push_back(std::make_shared<Column>(std::move(column)));
}

bool Chart::read(int symbol) {
  const Column &last = *columns.back();
  const auto found = last.waiting.find(symbol);
  if (found == last.waiting.end())
    return false;
  std::vector<Item> seeds;
  for (const unsigned index : found->second)
    ++seeds.emplace_back(last.items[index]).dot;
  hasEnded = false;
  addColumn(seeds);
  return true;
}

std::optional<size_t> Chart::read(const Sentence &symbols, size_t from, size_t to) {
  for (size_t at = from; at < std::min(to, symbols.size()); ++at)
    if (!read(symbols[at]))
      return hasEnded ? std::nullopt : std::optional(at);
  return std::nullopt;
}

Chart Chart::at(size_t length) const {
  Chart earlier = *this;
  earlier.hasEnded &= length + 1 == columns.size();
  earlier.columns.resize(length + 1);
  return earlier;
}

Sentence Chart::expected() const {
  Sentence symbols;
  for (const auto &entry : columns.back()->waiting)
    symbols.push_back(entry.first);
  llvm::sort(symbols);
  return symbols;
}

Sentence Chart::phrases() const {
  Sentence symbols;
  for (const Item &item : columns.back()->items)
    if (const Production &rule = productions->all[item.rule];
        item.origin == 0 && item.dot == rule.rhs.size() && !llvm::is_contained(symbols, rule.lhs))
      symbols.push_back(rule.lhs);
  return symbols;
}

float Chart::cost() const {
  // By column and symbol, the least cost of all that leads up to a phrase of it.
  std::vector<llvm::DenseMap<int, float>> before(columns.size());
  before[0][productions->all[0].lhs] = 0;
  const auto costOf = [&](const Item &item) {
    const auto found = before[item.origin].find(productions->all[item.rule].lhs);
    return found == before[item.origin].end() ? HUGE_VALF : found->second + item.cost;
  };
  float least = HUGE_VALF;
  for (size_t at = 0; at < columns.size(); ++at)
    for (bool hasChanged = true; std::exchange(hasChanged, false);)
      for (const Item &item : columns[at]->items) {
        const float cost = costOf(item);
        least = at + 1 == columns.size() ? std::min(least, cost) : least;
        if (const Sentence &rhs = productions->all[item.rule].rhs;
            item.dot < rhs.size() && size_t(rhs[item.dot]) < productions->byLhs.size() &&
            !productions->byLhs[rhs[item.dot]].empty()) {
          float &known = before[at].try_emplace(rhs[item.dot], HUGE_VALF).first->second;
          hasChanged |= cost < known;
          known = std::min(known, cost);
        }
      }
  return least;
}

size_t Chart::work() const {
  size_t count = 0;
  for (const auto &column : columns)
    count += column->items.size();
  return count;
}

bool derives(const Productions &productions, int goal, const Sentence &symbols) {
  Chart chart(productions, Sentence{goal});
  return llvm::all_of(symbols, [&](int symbol) { return chart.read(symbol); }) &&
         llvm::is_contained(chart.phrases(), goal);
}

} // namespace yf::rules
