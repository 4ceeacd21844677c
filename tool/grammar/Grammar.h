// A .y file. Symbols and rules come from Bison's own report; our scanner adds where each rule,
// action, reference and hole stands, so that the file can be edited by byte range.
#pragma once

#include "support/Job.h"

#include <optional>

namespace yf {

constexpr size_t maxGrammarBytes = size_t(16) << 20;
constexpr size_t maxHoleUses = 10000;
constexpr size_t maxHoleNesting = 32;
constexpr size_t maxHoleArguments = 64;

struct Symbol {
  std::string name;       ///< As in Bison's report: NUM, '+' or "number".
  std::string identifier; ///< The declared name, if any, without api.token.prefix.
  std::string literal;    ///< The decoded text of its character or string alias, if any.
  std::string typeTag;
  bool isTerminal = false;
  bool isCharacter = false;
  bool hasDestructor = false;
  std::string destructor; ///< Its code, in braces.
  int tokenNumber = -1;   ///< What yylex returns.
  int precedence = 0;
};

/// $$, $2, $<t>0, $name, @$ or @1.
struct Reference {
  Range range;
  bool isLocation = false;
  std::optional<int> position; ///< None for the result.
};

struct Action {
  Range range;         ///< With its braces.
  int rule = 0;        ///< The rule whose reduction runs it: for a mid-rule action, Bison's $@n.
  int hostRule = 0;    ///< The rule in whose text it stands.
  int symbolsLeft = 0; ///< The highest n that $n may have.
  std::vector<Reference> references;
};

struct Rule {
  int lhs = 0;
  std::vector<int> rhs;
  Range range; ///< From its first symbol to its last symbol, %prec or action.
  std::optional<int> action;
  std::optional<int> precedenceSymbol;
  bool isUseful = true;
};

/// One "??" in the text.
struct HoleUse {
  std::string name; ///< If none is written, its line: "12", or "12a" and "12b" for two on one line.
  Range range;      ///< From "??" to the closing parenthesis.
  std::string statedType;
  std::vector<Range> arguments;               ///< Trimmed.
  std::vector<std::string> implicitArguments; ///< "$1", "$3", for a hole with no list.
  int action = 0;
  bool isOptional = false; ///< It is all of an action that the user's file lacks.
};

enum class Skeleton { Yacc, Glr, Lalr1Cc, GlrCc, Glr2Cc };

struct Grammar {
  SourcePtr file;
  std::vector<Symbol> symbols; ///< By Bison's symbol number.
  std::vector<Rule> rules;     ///< By the number in Bison's report; rule 0 accepts.
  std::vector<Action> actions; ///< In the order of the text.
  std::vector<HoleUse> holes;  ///< In the order of the text, outer before inner.
  Skeleton skeleton = Skeleton::Yacc;
  bool hasTypes = false; ///< Then $n of an untyped symbol is an error.
  bool usesLocations = false;
  Range rulesSection; ///< Between the two "%%"; ends with the file if there is no second.
  bool hasEpilogue = false;
  /// Each %define, and %name-prefix, %header, %defines, %output and the like under those names less
  /// the "%". Values have no quotes or braces. Those from Bison's flags come first.
  std::vector<std::pair<std::string, std::string>> settings;

  std::optional<std::string> setting(std::string_view name) const;
  Location at(Range range) const { return {file, range}; }
  /// "expr: expr '+' expr".
  std::string describeRule(int rule) const;
  /// Whether the rule, or the one that a mid-rule action stands in, has the token `error`.
  bool recoversFromError(int rule) const;
};

/// Reads a grammar. Bison's errors are thrown; its warnings go to the log if `showWarnings`.
Grammar readGrammar(Job &job, SourcePtr file, const std::vector<std::string> &bisonFlags,
                    bool showWarnings);

} // namespace yf
