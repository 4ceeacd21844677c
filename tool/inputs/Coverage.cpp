#include "inputs/Coverage.h"

#include "inputs/Phrase.h"

#include <llvm/Support/raw_ostream.h>

#include <filesystem>
#include <map>
#include <set>

namespace yf::inputs {

std::string Coverage::describe() const {
  return std::to_string(rulesCovered) + " of " + plural(rules, "rule") + ", " +
         plural(derivations, "derivation");
}

Coverage measureCoverage(const Grammar &grammar, const std::vector<std::vector<int>> &reductions) {
  std::set<std::set<int>> derivations;
  std::set<int> reduced;
  for (const std::vector<int> &rules : reductions) {
    derivations.emplace(rules.begin(), rules.end());
    reduced.insert(rules.begin(), rules.end());
  }
  Coverage coverage;
  coverage.derivations = derivations.size();
  for (int rule = 1; size_t(rule) < grammar.rules.size(); ++rule) {
    if (!isDerivable(grammar, rule))
      continue;
    ++coverage.rules;
    if (reduced.count(rule))
      ++coverage.rulesCovered;
    else
      coverage.missedRules.push_back(rule);
  }
  return coverage;
}

std::string formatLcov(const Grammar &grammar, const std::vector<std::vector<int>> &reductions) {
  std::vector<size_t> counts(grammar.rules.size());
  for (const std::vector<int> &rules : reductions)
    for (const int rule : rules)
      ++counts[rule];
  std::map<unsigned, std::vector<size_t>> alternatives; // By line.
  std::map<int, std::pair<unsigned, size_t>> symbols;   // The first line, and the count.
  for (int number = 1; size_t(number) < grammar.rules.size(); ++number)
    if (const Rule &rule = grammar.rules[number];
        rule.isUseful && (!rule.action || grammar.actions[*rule.action].hostRule == number)) {
      const unsigned line = grammar.at(rule.range).line();
      alternatives[line].push_back(counts[number]);
      symbols.try_emplace(rule.lhs, line, 0).first->second.second += counts[number];
    }
  std::string text;
  llvm::raw_string_ostream out(text);
  out << "TN:\nSF:" << std::filesystem::absolute(grammar.file->path).lexically_normal().string()
      << "\n";
  for (const auto &[symbol, own] : symbols)
    out << "FN:" << own.first << "," << grammar.symbols[symbol].name << "\nFNDA:" << own.second
        << "," << grammar.symbols[symbol].name << "\n";
  size_t linesHit = 0;
  for (const auto &[line, own] : alternatives) {
    size_t total = 0;
    for (size_t index = 0; index < own.size(); ++index) {
      out << "BRDA:" << line << ",0," << index << "," << own[index] << "\n";
      total += own[index];
    }
    out << "DA:" << line << "," << total << "\n";
    linesHit += total > 0 ? 1 : 0;
  }
  out << "LF:" << alternatives.size() << "\nLH:" << linesHit << "\nend_of_record\n";
  return out.str();
}

} // namespace yf::inputs
