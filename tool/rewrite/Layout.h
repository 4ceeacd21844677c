// Lays out whole actions as the grammar's other actions are laid out.
#pragma once

#include "analysis/Sketch.h"
#include "rewrite/Lines.h"

#include <map>

namespace yf::rewrite {

using Statements = std::vector<std::string>; ///< Each may lack its semicolon.

class Layout {
public:
  explicit Layout(const Sketch &sketch);

  /// The edit that gives the rule an action. `resume` is where the user's text goes on after the
  /// rule, which ends at `end`; between them stands the action of an optional hole, if any.
  Edit addAction(int rule, size_t end, size_t resume, const Statements &statements) const;
  /// The edit that replaces a one-line action, if the file gives that many statements a line each.
  std::optional<Edit> spreadAction(const Action &action, const Statements &statements) const;

private:
  /// An action to follow.
  struct Model {
    Range range;
    int lhs = 0;
    size_t length = 0; ///< In statements; 0 if that is unknown.
    size_t first = 0;  ///< Where its code begins.
    /// Where the first statement that starts a line begins. None for a one-line action.
    std::optional<size_t> indented;
  };
  using Models = std::vector<const Model *>;

  /// Whether several alternatives share the line.
  bool isCrowded(size_t offset) const;
  /// The nearby actions that are laid out as most of that length are, nearest first.
  Models modelsFor(int rule, size_t length) const;
  /// The first of those whose brace stands where most do.
  const Model *commonest(const Models &nearby) const;
  Models alignedWith(const Model &model, const Models &nearby) const;
  /// The white space from that column to an action on the same line.
  std::string gapAfter(int rule, size_t column, const Models &nearby) const;
  size_t plainColumn(int rule) const;
  /// The action, with its braces, when it starts at that column.
  std::string block(const Statements &statements, size_t column, const Model *model,
                    const std::string &newline) const;

  const Grammar &grammar;
  Lines lines;
  std::vector<Model> models;
  std::map<size_t, unsigned> alternativesOnLine; ///< By where it starts.
};

} // namespace yf::rewrite
