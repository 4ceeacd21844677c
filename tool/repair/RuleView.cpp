#include "repair/RuleView.h"

#include "grammar/Outline.h"

#include <algorithm>

namespace yf {
namespace {

bool isNamed(std::string_view reference) {
  const std::string_view name = reference.substr(1 + tagOf(reference).size());
  return !name.empty() && (isLetter(name[0]) || name[0] == '[');
}

class Viewer {
public:
  explicit Viewer(const Sketch &sketch) : sketch(sketch), grammar(sketch.grammar) {
    for (WrittenRule &rule : scanOutline(grammar.file).rules)
      written[rule.range.begin] = std::move(rule);
    for (const Rule &rule : grammar.rules)
      if (!rule.action && rule.rhs.size() == 1)
        read.insert(rule.rhs[0]);
    for (const Action &action : grammar.actions)
      for (const Reference &reference : action.references)
        if (!reference.isLocation && reference.position)
          noteReference(action, reference);
  }

  RuleView view(int number) const {
    const Rule &rule = grammar.rules[number];
    RuleView view{number, number};
    view.result = sketch.ruleTypes[number].result;
    view.length = int(rule.rhs.size());
    if (rule.action) {
      view.action = &grammar.actions[*rule.action];
      view.body = &sketch.actions[*rule.action];
      view.hostRule = view.action->hostRule;
      view.length = view.action->symbolsLeft;
    }
    const Rule &host = grammar.rules[view.hostRule];
    for (const int symbol : host.rhs)
      if (grammar.symbols[symbol].isTerminal)
        view.tokens.push_back(symbol);
    for (int position = 1; position <= view.length; ++position)
      addOperand(view, position);
    if (const auto found = inherited.find(host.lhs); found != inherited.end())
      for (const auto &[position, spelling] : found->second)
        view.operands.push_back({position, spelling});
    return view;
  }

private:
  void noteReference(const Action &action, const Reference &reference) {
    const Rule &host = grammar.rules[action.hostRule];
    const std::string spelling = grammar.file->slice(reference.range);
    const int position = *reference.position;
    if (position <= 0) {
      inherited[host.lhs].try_emplace(position, spelling);
      return;
    }
    read.insert(host.rhs[position - 1]);
    spellings.try_emplace({action.hostRule, position}, spelling);
    if (isNamed(spelling))
      usesNames.insert(action.hostRule);
  }

  /// By name where the rule is written that way and the name is clear.
  std::string freshSpelling(int rule, int position) const {
    const auto found = written.find(grammar.rules[rule].range.begin);
    if (found != written.end() && size_t(position) <= found->second.items.size()) {
      const std::vector<WrittenItem> &items = found->second.items;
      const WrittenItem &item = items[position - 1];
      const auto isNamesake = [&](const WrittenItem &each) { return each.name == item.name; };
      if (isIdentifier(item.name) && item.name != found->second.lhs &&
          std::count_if(items.begin(), items.end(), isNamesake) == 1 &&
          (item.name != item.symbol || usesNames.count(rule)))
        return "$" + item.name;
    }
    return "$" + std::to_string(position);
  }

  void addOperand(RuleView &view, int position) const {
    const int number = grammar.rules[view.hostRule].rhs[position - 1];
    const Symbol &symbol = grammar.symbols[number];
    const std::vector<const Type *> &types = sketch.ruleTypes[view.rule].symbols;
    const Type *type = size_t(position) <= types.size() ? types[position - 1] : nullptr;
    const auto known = spellings.find({view.hostRule, position});
    if (!type && known == spellings.end())
      return;
    const bool isPlain = symbol.isTerminal ? !symbol.isCharacter && read.count(number)
                                           : !startsWith(symbol.name, "$@");
    view.operands.push_back(
        {position,
         known != spellings.end() ? known->second : freshSpelling(view.hostRule, position), type,
         grammar.hasTypes || isPlain});
  }

  const Sketch &sketch;
  const Grammar &grammar;
  std::map<size_t, WrittenRule> written; ///< By offset.
  std::set<int> read;                    ///< Symbols whose value some rule uses.
  std::set<int> usesNames;
  std::map<std::pair<int, int>, std::string> spellings; ///< By rule and position.
  std::map<int, std::map<int, std::string>> inherited;  ///< By left side and position.
};

} // namespace

const Operand *RuleView::operandAt(int position) const {
  const auto found = std::find_if(operands.begin(), operands.end(),
                                  [&](const Operand &each) { return each.position == position; });
  return found == operands.end() ? nullptr : &*found;
}

std::vector<RuleView> viewRules(const Sketch &sketch) {
  const Viewer viewer(sketch);
  std::vector<RuleView> views;
  views.reserve(sketch.grammar.rules.size());
  for (size_t rule = 0; rule < sketch.grammar.rules.size(); ++rule)
    views.push_back(viewer.view(int(rule)));
  return views;
}

std::string tagOf(std::string_view reference) {
  return startsWith(reference, "$<") ? std::string(reference.substr(1, reference.rfind('>'))) : "";
}

std::optional<std::string> transplant(const Grammar &grammar, const RuleView &from, Range code,
                                      const RuleView &to, const std::map<int, int> &positions) {
  std::vector<Edit> edits;
  for (const Reference &reference : from.action->references) {
    if (!code.contains(reference.range))
      continue;
    std::string text = reference.isLocation ? "@$" : "$$";
    if (reference.position) {
      const auto moved = positions.find(*reference.position);
      const int position = moved == positions.end() ? *reference.position : moved->second;
      const Operand *operand = to.operandAt(position);
      if (reference.isLocation ? position > to.length : !operand)
        return std::nullopt;
      text = reference.isLocation ? "@" + std::to_string(position) : operand->spelling;
    } else if (!reference.isLocation && !to.result) {
      return std::nullopt;
    }
    edits.push_back({{reference.range.begin - code.begin, reference.range.end - code.begin}, text});
  }
  return applyEdits(grammar.file->slice(code), std::move(edits));
}

std::set<int> positionsIn(const RuleView &view, Range code) {
  std::set<int> positions;
  for (const Reference &reference : view.action->references)
    if (!reference.isLocation && reference.position && code.contains(reference.range))
      positions.insert(*reference.position);
  return positions;
}

} // namespace yf
