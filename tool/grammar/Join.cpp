// Joins what Bison reports with what our scanner found.
#include "grammar/Lexer.h"
#include "grammar/Outline.h"

#include <algorithm>
#include <charconv>
#include <unordered_map>
#include <unordered_set>

namespace yf {
namespace {

/// Bison calls the nth mid-rule action "$@n", or "@n" if its value is used.
std::string_view plainName(std::string_view name) {
  return name.substr(startsWith(name, "$@") ? 1 : 0);
}

void completeSymbol(Symbol &symbol, const Outline &outline) {
  std::string declared = symbol.name;
  if (startsWith(symbol.name, "\"")) {
    symbol.literal = decodeLiteral(symbol.name);
    const auto alias = outline.aliases.find(symbol.literal);
    declared = alias != outline.aliases.end() ? alias->second : "";
  }
  symbol.isCharacter = startsWith(declared, "'");
  const bool isBisons = declared.find_first_of("$@") == 0;
  if (symbol.isCharacter)
    symbol.literal = decodeLiteral(declared);
  else if (!isBisons)
    symbol.identifier = declared;

  const auto destroys = [&](const std::string &target) {
    const auto found = outline.destructors.find(symbolKey(target));
    symbol.destructor = found == outline.destructors.end() ? "" : found->second;
    return !symbol.destructor.empty();
  };
  const bool takesDefault = symbol.name != "error" && !startsWith(symbol.name, "$");
  symbol.hasDestructor =
      destroys(symbol.name) || destroys(declared) ||
      (symbol.typeTag.empty() ? takesDefault && destroys("<>")
                              : destroys("<" + symbol.typeTag + ">") || destroys("<*>"));
}

/// Bison moves useless rules to the end and keeps the order otherwise. Whether a rule is useless
/// depends on its nonterminals alone, so rules of one shape, with all tokens alike, stay in order.
class RuleNumbers {
public:
  explicit RuleNumbers(const Grammar &grammar) : grammar(grammar) {
    for (const Symbol &symbol : grammar.symbols)
      if (!symbol.isTerminal)
        nonterminals.insert(plainName(symbol.name));
    for (size_t number = grammar.rules.size(); number-- > 0;) {
      const Rule &rule = grammar.rules[number];
      std::string shape = part(grammar.symbols[rule.lhs].name);
      for (const int symbol : rule.rhs)
        shape += part(grammar.symbols[symbol].name);
      unclaimed[shape].push_back(int(number));
    }
  }

  std::string part(std::string_view name) const {
    return std::string(nonterminals.count(plainName(name)) != 0 ? plainName(name) : "") + " ";
  }

  int claim(const std::string &shape, Range range) {
    std::vector<int> &numbers = unclaimed[shape];
    if (numbers.empty())
      throw Failure::badInput(grammar.at(range),
                              "Bison's report does not list this rule as yacc-fill reads it");
    const int number = numbers.back();
    numbers.pop_back();
    return number;
  }

private:
  const Grammar &grammar;
  std::unordered_set<std::string_view> nonterminals;
  std::unordered_map<std::string, std::vector<int>> unclaimed;
};

class Joiner {
public:
  explicit Joiner(Grammar &grammar) : grammar(grammar), numbers(grammar) {}

  void addRule(const WrittenRule &written) {
    std::vector<std::string> parts;
    std::string shape = numbers.part(written.lhs);
    for (size_t i = 0; i < written.length(); ++i) {
      const WrittenItem &item = written.items[i];
      parts.push_back(numbers.part(item.isCode() ? "@" + std::to_string(++midRules) : item.symbol));
      shape += parts.back();
    }
    const int host = numbers.claim(shape, written.range);
    grammar.rules[host].range = written.range;
    for (size_t i = 0; i < written.items.size(); ++i) {
      const WrittenItem &item = written.items[i];
      int own = host;
      if (item.isCode() && i < written.length()) {
        own = numbers.claim(parts[i], item.range);
        grammar.rules[own].range = item.range;
      }
      if (item.kind == WrittenItem::Kind::Action)
        addAction(written, {item.range, own, host, int(i), {}});
    }
  }

private:
  void addAction(const WrittenRule &written, Action action) {
    const WrittenItem &item = written.items[action.symbolsLeft];
    const int index = int(grammar.actions.size());
    for (const Range range : item.references)
      action.references.push_back({range, grammar.file->text[range.begin] == '@',
                                   resolve(written, action.symbolsLeft, range)});
    for (const WrittenHole &hole : item.holes) {
      HoleUse &use = grammar.holes.emplace_back(hole.use);
      use.action = index;
      use.isOptional = grammar.at(use.range).inOriginal().range.size() == 0;
      if (!hole.hasList)
        use.implicitArguments = implicitArguments(written, action);
    }
    grammar.rules[action.rule].action = index;
    grammar.actions.push_back(std::move(action));
  }

  /// Bison has checked the name, so one that no symbol to the left has is the result's.
  std::optional<int> resolve(const WrittenRule &written, int symbolsLeft, Range range) const {
    std::string_view name = std::string_view(grammar.file->text).substr(range.begin, range.size());
    name.remove_prefix(name[1] == '<' ? name.rfind('>') + 1 : 1);
    if (int position = 0;
        std::from_chars(name.data(), name.data() + name.size(), position).ptr != name.data())
      return position;
    if (name[0] == '[')
      name = name.substr(1, name.size() - 2);
    for (int i = 0; i < symbolsLeft; ++i)
      if (written.items[i].name == name)
        return i + 1;
    return std::nullopt;
  }

  /// Without types to say so: all but quoted tokens, errors, and actions that set no value.
  bool carriesValue(const WrittenRule &written, int index) const {
    const WrittenItem &item = written.items[index];
    if (!item.isCode())
      return item.kind == WrittenItem::Kind::Identifier && item.symbol != "error";
    return std::any_of(item.references.begin(), item.references.end(), [&](Range range) {
      return grammar.file->text[range.begin] == '$' && !resolve(written, index, range);
    });
  }

  std::vector<std::string> implicitArguments(const WrittenRule &written,
                                             const Action &action) const {
    std::vector<std::string> arguments;
    for (int i = 0; i < action.symbolsLeft; ++i) {
      const Symbol &symbol = grammar.symbols[grammar.rules[action.hostRule].rhs[i]];
      if (grammar.hasTypes ? !symbol.typeTag.empty() : carriesValue(written, i))
        arguments.push_back("$" + std::to_string(i + 1));
    }
    return arguments;
  }

  Grammar &grammar;
  RuleNumbers numbers;
  unsigned midRules = 0;
};

/// "a" to "z", then "aa".
std::string letters(size_t index) {
  constexpr size_t count = 26;
  return (index < count ? "" : letters(index / count - 1)) + char('a' + index % count);
}

/// No identifier starts with a digit, so these names are nobody else's.
void nameByLines(Grammar &grammar) {
  const std::string &text = grammar.file->text;
  std::vector<size_t> lineEnds;
  for (size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1))
    lineEnds.push_back(at);
  std::map<size_t, std::vector<HoleUse *>> byLine;
  for (HoleUse &use : grammar.holes) {
    const Range range =
        use.isOptional ? grammar.rules[grammar.actions[use.action].rule].range : use.range;
    const auto end = std::lower_bound(lineEnds.begin(), lineEnds.end(), range.begin);
    if (use.name.empty())
      byLine[end - lineEnds.begin() + 1].push_back(&use);
  }
  for (const auto &[line, uses] : byLine)
    for (size_t i = 0; i < uses.size(); ++i)
      uses[i]->name = std::to_string(line) + (uses.size() > 1 ? letters(i) : "");
}

} // namespace

void joinOutline(Grammar &grammar, const Outline &outline) {
  grammar.hasTypes = outline.unionBody.has_value();
  for (Symbol &symbol : grammar.symbols) {
    completeSymbol(symbol, outline);
    grammar.hasTypes |= !symbol.typeTag.empty() && !startsWith(plainName(symbol.name), "@");
  }
  grammar.rulesSection = outline.rulesSection;
  grammar.hasEpilogue = outline.hasEpilogue;
  Joiner joiner(grammar);
  for (const WrittenRule &rule : outline.rules)
    joiner.addRule(rule);
  nameByLines(grammar);
}

} // namespace yf
