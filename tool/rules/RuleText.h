// Edits of a grammar's rules and declarations, written as the file's own are.
#pragma once

#include "grammar/Outline.h"
#include "rules/Symbols.h"

namespace yf::rules {

using Edits = std::vector<Edit>;

class RuleText {
public:
  explicit RuleText(const Grammar &grammar);

  /// As the rules write it.
  std::string spell(int symbol) const;
  /// An alternative with no action.
  std::string spell(const Sentence &rhs, std::optional<int> precedence) const;

  /// Puts an alternative after a rule, as one of its left side.
  Edit addAfter(int rule, const std::string &alternative) const;
  /// Takes a rule out, with its bar. None if it is the only one after its colon.
  std::optional<Edit> remove(int rule) const;
  /// Gives a rule other symbols, and keeps its actions true. None if they read a value that is gone
  /// or has another type.
  std::optional<Edits> changeSymbols(int rule, const Sentence &rhs) const;
  /// Exchanges the first symbol of a rule and the last.
  Edits exchangeEnds(int rule) const;
  /// Makes the numbered references of a rule's actions name other positions.
  Edits renumber(int rule, const std::function<int(int position)> &moved) const;
  /// The text of a rule with edits that lie within it.
  std::string edited(int rule, Edits edits) const;

  /// A line of its own, after the last declaration that starts with one of these directives, or
  /// else after all.
  Edit declare(const std::string &line, const std::vector<std::string_view> &kin) const;

  /// Of all actions in the rule's text.
  std::vector<Reference> referencesOf(int rule) const;

  bool isNumbered(const Reference &reference) const {
    return isDigit(text[reference.range.end - 1]) && reference.position &&
           startOfNumber(reference) != 0;
  }

  const Grammar &grammar;
  const Outline outline;
  const std::string newline; ///< As the file has it.

private:
  const WrittenRule &written(int rule) const;
  /// What stands before an alternative that has a line to itself, up to its first symbol.
  std::optional<std::string> leadOf(int rule) const;
  /// 0 for a reference by name.
  size_t startOfNumber(const Reference &reference) const;

  const std::string &text = grammar.file->text;
};

} // namespace yf::rules
