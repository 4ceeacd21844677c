// What our own scanner finds in a grammar, with no help from Bison: where things stand, and the
// few declarations that Bison's report leaves out.
#pragma once

#include "grammar/Holes.h"

#include <map>
#include <set>

namespace yf {

/// A symbol or an action on the right of a rule.
struct WrittenItem {
  enum class Kind { Identifier, Quoted, Action, Predicate };
  Kind kind = Kind::Identifier;
  Range range;
  std::string symbol; ///< As written.
  std::string name;   ///< What a named reference calls it.
  std::vector<Range> references;
  std::vector<WrittenHole> holes;

  bool isCode() const { return kind == Kind::Action || kind == Kind::Predicate; }
};

struct WrittenRule {
  std::string lhs;
  Range range;
  std::vector<WrittenItem> items;

  /// How many of the items are symbols to Bison: all but a final action.
  size_t length() const { return items.size() - (!items.empty() && items.back().isCode() ? 1 : 0); }
};

struct Setting {
  std::string name, value;
  Location where;
};

struct Outline {
  std::vector<WrittenRule> rules;
  std::vector<Setting> settings;
  std::map<std::string, std::string> aliases; ///< From a decoded alias to its token, as written.
  std::map<std::string, std::string> destructors; ///< Their code, by the key of a symbol or tag.
  std::vector<Range> lineDirectives;
  Range rulesSection;
  bool hasEpilogue = false;
  std::optional<Range> unionBody; ///< With its braces.
  bool mentionsLocations = false;
  /// The first misplaced or malformed hole. It may stem from an error that Bison explains better.
  Diagnostics problems;
};

/// Takes any bytes, in linear time, and throws nothing.
Outline scanOutline(const SourcePtr &file);
/// Given a grammar with Bison's symbols and rules, adds their places, actions and holes.
void joinOutline(Grammar &grammar, const Outline &outline);

/// The same for every way to spell a symbol's name or literal, or a tag.
std::string symbolKey(std::string_view spelling);

} // namespace yf
