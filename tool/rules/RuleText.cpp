#include "rules/RuleText.h"

#include "grammar/Lexer.h"
#include "grammar/Template.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::rules {
namespace {

Outline outlineOf(const SourcePtr &file) {
  return scanOutline(isTemplate(file->path) ? std::make_shared<SourceFile>(SourceFile{
                                                  file->path, blankPlaceholders(file->text)})
                                            : file);
}

} // namespace

RuleText::RuleText(const Grammar &grammar)
    : grammar(grammar), outline(outlineOf(grammar.file)),
      newline(grammar.file->text.find("\r\n") == std::string::npos ? "\n" : "\r\n") {}

const WrittenRule &RuleText::written(int rule) const {
  return *llvm::find_if(outline.rules, [&](const WrittenRule &each) {
    return each.range == grammar.rules[rule].range;
  });
}

std::string RuleText::spell(int symbol) const {
  const Symbol &own = grammar.symbols[symbol];
  if (own.identifier.empty() || own.identifier == own.name)
    return own.name;
  // It has an alias. Of a token that no rule has yet, the habit of the others decides.
  int aliases = 0;
  for (const WrittenRule &rule : outline.rules)
    for (const WrittenItem &item : rule.items) {
      if (item.symbol == own.identifier || item.symbol == own.name)
        return item.symbol;
      aliases += startsWith(item.symbol, "\"");
    }
  return aliases > 0 ? own.name : own.identifier;
}

std::string RuleText::spell(const Sentence &rhs, std::optional<int> precedence) const {
  std::string words;
  for (const int symbol : rhs)
    words += (words.empty() ? "" : " ") + spell(symbol);
  // Older Yaccs lack %empty, and Bison warns of a grammar that has it only here and there.
  const bool hasUnmarked = llvm::any_of(outline.rules, [&](const WrittenRule &rule) {
    return rule.length() == 0 &&
           grammar.file->slice(rule.range).find("%empty") == std::string::npos;
  });
  if (rhs.empty() && !hasUnmarked)
    words = "%empty";
  return precedence ? words + " %prec " + spell(*precedence) : words;
}

std::optional<std::string> RuleText::leadOf(int rule) const {
  const Range range = grammar.rules[rule].range;
  const size_t line = text.rfind('\n', range.begin) + 1;
  const std::string lead = text.substr(line, range.begin - std::min(line, range.begin));
  return trim(lead) == "|" && !writtenSymbols(grammar, rule).empty() ? std::optional(lead)
                                                                     : std::nullopt;
}

Edit RuleText::addAfter(int rule, const std::string &alternative) const {
  const Range range = grammar.rules[rule].range;
  const size_t line = text.rfind('\n', range.begin - 1) + 1;
  const std::string_view rest =
      trimEnd(std::string_view(text).substr(range.end, text.find('\n', range.end) - range.end));
  // Some grammars end a line with the bar, and start the next with the alternative.
  const size_t start = text.rfind('\n', range.begin) + 1;
  if (const std::string indent = text.substr(start, range.begin - std::min(start, range.begin));
      trim(indent).empty() && range.size() > 0 &&
      (trim(rest) == "|" || text[text.find_last_not_of(" \t\r\n", start - 1)] == '|'))
    return {{range.end, range.end}, " |" + newline + indent + alternative};
  // The model is the nearest alternative that starts a line with its bar.
  std::optional<std::string> lead;
  for (int distance = 0, count = int(grammar.rules.size()); !lead && distance < count; ++distance)
    for (const int other : {rule + distance, rule - distance})
      if (!lead && other > 0 && other < count &&
          !isMidRule(grammar.symbols[grammar.rules[other].lhs]))
        lead = leadOf(other);
  const bool sharesLine = !leadOf(rule) && text.find('|', line) < range.begin;
  if (!lead || sharesLine || startsWith(trimStart(rest), "|"))
    return {{range.end, range.end}, " | " + alternative};
  const std::string_view comment = trimStart(rest);
  const bool endsInComment =
      startsWith(comment, "//") ||
      (startsWith(comment, "/*") && comment.find("*/") + 2 == comment.size());
  const size_t at = range.end + (endsInComment ? rest.size() : 0);
  return {{at, at},
          newline + (alternative.empty() ? std::string(trimEnd(*lead)) : *lead + alternative)};
}

std::optional<Edit> RuleText::remove(int rule) const {
  const Range range = grammar.rules[rule].range;
  const size_t before = text.find_last_not_of(" \t\r\n", range.begin - 1);
  Lexer lexer(std::string_view(text).substr(range.end));
  const Token next = lexer.next();
  // An empty rule may be marked by a comment, which goes too.
  const size_t end = range.size() > 0
                         ? range.end
                         : text.find_last_not_of(" \t\r\n", range.end + next.range.begin - 1) + 1;
  if (text[before] == '|')
    return Edit{{text.find_last_not_of(" \t\r\n", before - 1) + 1, end}, ""};
  if (next.text == "|")
    return Edit{{before + 1, range.end + next.range.end}, ""};
  return std::nullopt;
}

std::vector<Reference> RuleText::referencesOf(int rule) const {
  std::vector<Reference> references;
  for (const Action &action : grammar.actions)
    if (action.hostRule == rule)
      llvm::append_range(references, action.references);
  return references;
}

size_t RuleText::startOfNumber(const Reference &reference) const {
  const size_t before = text.find_last_not_of("0123456789", reference.range.end - 1);
  return text[before] == '$' || text[before] == '@' || text[before] == '>' ? before + 1 : 0;
}

Edits RuleText::renumber(int rule, const std::function<int(int)> &moved) const {
  Edits edits;
  for (const Reference &reference : referencesOf(rule))
    if (isNumbered(reference) && *reference.position > 0 &&
        moved(*reference.position) != *reference.position)
      edits.push_back({{startOfNumber(reference), reference.range.end},
                       std::to_string(moved(*reference.position))});
  return edits;
}

std::optional<Edits> RuleText::changeSymbols(int rule, const Sentence &rhs) const {
  const Sentence old = writtenSymbols(grammar, rule);
  if (old.empty() || rhs.empty())
    return std::nullopt;
  const ChangedSpan span(old, rhs);
  const std::vector<WrittenItem> &items = written(rule).items;
  std::vector<size_t> itemOf;
  for (size_t i = 0; i < items.size(); ++i)
    if (!items[i].isCode())
      itemOf.push_back(i);
  // The items from `first` to before `last` go.
  const size_t first = span.start < old.size() ? itemOf[span.start] : itemOf.back() + 1;
  const size_t last = first + span.removed;
  if (span.removed > 0 && itemOf[span.start + span.removed - 1] + 1 != last)
    return std::nullopt;
  const auto keepsValue = [&](const Reference &reference) {
    const size_t index = span.start + *reference.position - 1 - first;
    return span.added == span.removed && isNumbered(reference) &&
           (reference.isLocation ||
            grammar.symbols[old[index]].typeTag == grammar.symbols[rhs[index]].typeTag);
  };
  for (const Reference &reference : referencesOf(rule))
    if (reference.position > int(first) && reference.position <= int(last) &&
        !keepsValue(reference))
      return std::nullopt;

  Edits edits = renumber(rule, [&](int position) {
    return position > int(last) ? position + int(span.added) - int(span.removed) : position;
  });
  const auto from = rhs.begin() + ptrdiff_t(span.start);
  const std::string added =
      span.added ? spell(Sentence(from, from + ptrdiff_t(span.added)), std::nullopt) : "";
  // A symbol's range ends before its "[name]".
  const auto endOf = [&](size_t item) {
    const size_t end = items[item].range.end;
    return items[item].name == items[item].symbol || items[item].name.empty()
               ? end
               : text.find(']', end) + 1;
  };
  if (span.removed == 0 && first == 0)
    edits.push_back({{items[0].range.begin, items[0].range.begin}, added + " "});
  else if (span.removed == 0)
    edits.push_back({{endOf(first - 1), endOf(first - 1)}, " " + added});
  else if (span.added > 0)
    edits.push_back({{items[first].range.begin, endOf(last - 1)}, added});
  else if (first > 0)
    edits.push_back({{endOf(first - 1), endOf(last - 1)}, ""});
  else
    edits.push_back({{items[0].range.begin, items[last].range.begin}, ""});
  return edits;
}

Edits RuleText::exchangeEnds(int rule) const {
  const WrittenRule &own = written(rule);
  const WrittenItem &first = own.items[0], &last = own.items[own.length() - 1];
  return {{first.range, last.symbol}, {last.range, first.symbol}};
}

std::string RuleText::edited(int rule, Edits edits) const {
  const Range range = grammar.rules[rule].range;
  for (Edit &edit : edits)
    edit.range = {edit.range.begin - range.begin, edit.range.end - range.begin};
  return applyEdits(grammar.file->slice(range), std::move(edits));
}

Edit RuleText::declare(const std::string &line, const std::vector<std::string_view> &kin) const {
  Lexer lexer(std::string_view(text).substr(0, grammar.rulesSection.begin));
  std::optional<size_t> at;
  bool isInKin = false;
  for (Token token = lexer.next(); token.kind != Token::Kind::End; token = lexer.next()) {
    if (token.kind == Token::Kind::Directive || token.kind == Token::Kind::Separator ||
        startsWith(token.text, "%{"))
      isInKin = llvm::is_contained(kin, token.text);
    if (isInKin)
      at = token.range.end;
  }
  const size_t separator = text.rfind("%%", grammar.rulesSection.begin);
  // A comment may go on beyond the line.
  const size_t lineEnd = at ? text.find('\n', *at) : separator;
  const bool isPlain = lineEnd < separator && text.find("/*", *at) > lineEnd;
  const size_t place = isPlain ? lineEnd + 1 : separator;
  return {{place, place}, line + newline};
}

} // namespace yf::rules
