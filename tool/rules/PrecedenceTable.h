// The %left, %right, %nonassoc and %precedence lines of a grammar, and its %prec, as they might be.
#pragma once

#include "rules/RuleText.h"

namespace yf::rules {

class PrecedenceTable {
public:
  /// One declaration, such as "%left '+' '-'".
  struct Level {
    struct Word {
      std::string text; ///< As written. It may be a tag or a token's number.
      int symbol = -1;
    };
    std::string directive;
    std::vector<Word> words;
    std::optional<size_t> origin; ///< The present declaration that has just these words, if any.

    /// It has tokens only, so one can come or go without a change to its type or number.
    bool isPlain() const;
  };

  /// As the grammar has it. The text must outlive it.
  explicit PrecedenceTable(const RuleText &text);

  std::optional<size_t> levelOf(int token) const;
  /// The token whose precedence the rule has, if it has any token.
  std::optional<int> tokenOf(int rule) const;
  /// How it settles a conflict between a rule and a token, if it does.
  std::optional<Move> settle(int rule, int token) const;
  /// How far it departs from the order that C and school arithmetic share, in nats.
  float oddity() const;

  /// To a declaration if the place is odd, and else to one of their own between two. False if that
  /// would change nothing, or more than their precedence.
  bool moveTokens(const Sentence &tokens, size_t place, const std::string &directive);

  /// Those that turn the grammar's own table into this one.
  Edits edits() const;

  std::vector<Level> levels;    ///< Loosest first.
  std::map<int, int> addedPrec; ///< A token for each rule that gets a %prec.

private:
  std::string textOf(const Level &level) const;

  const RuleText *ruleText;
  std::vector<Range> ranges; ///< Of the present declarations.
};

} // namespace yf::rules
