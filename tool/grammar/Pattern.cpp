#include "grammar/Pattern.h"

#include "grammar/Lexer.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <charconv>
#include <locale>
#include <set>

namespace yf {
namespace {

constexpr unsigned deepestNesting = 40;
constexpr unsigned mostParts = 20000;
constexpr unsigned mostRepeats = 100;
constexpr size_t longestSample = 1000;

std::string charactersOfClass(std::string_view name) {
  using Base = std::ctype_base;
  static const std::map<std::string_view, Base::mask> masks = {
      {"alnum", Base::alnum}, {"alpha", Base::alpha}, {"blank", Base::blank},
      {"cntrl", Base::cntrl}, {"digit", Base::digit}, {"graph", Base::graph},
      {"lower", Base::lower}, {"print", Base::print}, {"punct", Base::punct},
      {"space", Base::space}, {"upper", Base::upper}, {"xdigit", Base::xdigit}};
  std::string members;
  if (const auto found = masks.find(name); found != masks.end())
    for (int code = 1; code < 128; ++code)
      if (std::ctype<char>::classic_table()[code] & found->second)
        members += char(code);
  return members;
}

std::string without(std::string members, std::string_view excluded) {
  llvm::erase_if(members, [&](char c) { return contains(excluded, c); });
  return members;
}

/// A wide class is narrowed to the members that look least like syntax.
std::string plainest(const std::string &members) {
  constexpr size_t widestKept = 16;
  if (members.size() <= widestKept)
    return members;
  for (const char *name : {"lower", "alnum", "graph"})
    if (std::string kept = without(members, without(members, charactersOfClass(name)));
        !kept.empty())
      return kept;
  return members;
}

FlexPattern oneOf(const std::string &members) {
  FlexPattern pattern{plainest(members)};
  pattern.rareCharacters = without(members, pattern.characters);
  return pattern;
}

class Parser {
public:
  Parser(std::string_view &text, const Definitions &definitions, unsigned &parts)
      : text(text), definitions(definitions), parts(parts) {}

  FlexPattern choice(unsigned depth) {
    FlexPattern result;
    result.isChoice = true;
    do
      result.parts.push_back(sequence(depth));
    while (take("|"));
    return result;
  }

  bool take(std::string_view prefix) {
    const bool isThere = startsWith(text, prefix);
    text.remove_prefix(isThere ? prefix.size() : 0);
    return isThere;
  }

private:
  std::string_view takeUntil(std::string_view end) {
    const std::string_view taken = text.substr(0, text.find(end));
    text.remove_prefix(taken.size());
    take(end);
    return taken;
  }

  char character() {
    const char next = text[0];
    text.remove_prefix(1);
    return next == '\\' && !text.empty() ? takeEscape(text, true) : next;
  }

  FlexPattern sequence(unsigned depth) {
    FlexPattern result;
    while (!text.empty() && !isBlank(text[0]) && text[0] != '|' && text[0] != ')' &&
           text[0] != '/' && depth < deepestNesting && ++parts < mostParts) {
      if ((text.size() == 1 || isBlank(text[1])) && take("$"))
        break;
      result.parts.push_back(repeated(atom(depth + 1)));
    }
    return result;
  }

  FlexPattern atom(unsigned depth) {
    if (take("(")) {
      if (take("?"))
        takeUntil(":");
      FlexPattern group = choice(depth);
      take(")");
      return group;
    }
    if (take("{")) {
      const auto found = definitions.find(takeUntil("}"));
      std::string_view body = found == definitions.end() ? std::string_view() : found->second;
      return Parser(body, definitions, parts).choice(depth);
    }
    if (take("\"")) {
      FlexPattern quoted;
      while (!text.empty() && !take("\""))
        quoted.parts.push_back({std::string(1, character())});
      return quoted;
    }
    if (take("["))
      return oneOf(classExpression());
    return oneOf(take(".") ? charactersOfClass("print") + "\t\r" : std::string(1, character()));
  }

  std::string classExpression() {
    std::string members = bracketed();
    while (true) {
      if (take("{-}["))
        members = without(members, bracketed());
      else if (take("{+}["))
        members += bracketed();
      else
        return members;
    }
  }

  std::string bracketed() {
    const bool isNegated = take("^");
    std::string members = take("]") ? "]" : "";
    while (!text.empty() && !take("]")) {
      if (take("[:")) {
        const bool isOpposite = take("^");
        const std::string named = charactersOfClass(takeUntil(":]"));
        members += isOpposite ? without(charactersOfClass("print"), named) : named;
        continue;
      }
      const unsigned first = static_cast<unsigned char>(character());
      const bool isRange = text.size() > 1 && text[1] != ']' && take("-");
      const unsigned last = isRange ? static_cast<unsigned char>(character()) : first;
      for (unsigned code = first; code <= last; ++code)
        members += char(code);
    }
    return isNegated ? without(charactersOfClass("print"), members) : members;
  }

  static unsigned count(std::string_view digits, unsigned otherwise) {
    std::from_chars(digits.data(), digits.data() + digits.size(), otherwise);
    return std::min(otherwise, mostRepeats);
  }

  FlexPattern repeated(FlexPattern inner) {
    FlexPattern outer{"", {std::move(inner)}};
    while (true) {
      if (take("*")) {
        outer.least = 0;
        outer.most = mostRepeats;
      } else if (take("+")) {
        outer.most = mostRepeats;
      } else if (take("?")) {
        outer.least = 0;
      } else if (text.size() > 1 && isDigit(text[1]) && take("{")) {
        const std::string_view bounds = takeUntil("}");
        outer.least = count(bounds, 1);
        outer.most = std::max(outer.least, count(bounds.substr(bounds.find(',') + 1), mostRepeats));
      } else {
        return outer;
      }
    }
  }

  std::string_view &text;
  const Definitions &definitions;
  unsigned &parts; ///< Of the whole pattern, since definitions may refer to themselves.
};

void append(const FlexPattern &pattern, Random &random, std::string &text, unsigned &steps) {
  int64_t times = random.between(pattern.least, std::min(pattern.most, pattern.least + 2));
  for (; times > 0 && text.size() < longestSample && ++steps < mostParts; --times) {
    if (!pattern.characters.empty())
      text += random.pick(pattern.characters);
    else if (pattern.isChoice)
      append(random.pick(pattern.parts), random, text, steps);
    else
      for (const FlexPattern &part : pattern.parts)
        append(part, random, text, steps);
  }
}

using Offsets = std::set<size_t>;

/// Where matches that begin at these offsets end.
Offsets endsOf(const FlexPattern &pattern, std::string_view text, Offsets starts) {
  Offsets all = pattern.least == 0 ? starts : Offsets();
  for (unsigned times = 1; times <= pattern.most && !starts.empty(); ++times) {
    Offsets ends;
    if (!pattern.characters.empty()) {
      for (const size_t at : starts)
        if (at < text.size() &&
            (pattern.characters + pattern.rareCharacters).find(text[at]) != std::string::npos)
          ends.insert(at + 1);
    } else if (pattern.isChoice) {
      for (const FlexPattern &part : pattern.parts)
        ends.merge(endsOf(part, text, starts));
    } else {
      ends = starts;
      for (const FlexPattern &part : pattern.parts)
        ends = endsOf(part, text, std::move(ends));
    }
    starts.clear();
    for (const size_t end : ends)
      if (times < pattern.least || all.insert(end).second)
        starts.insert(end);
  }
  return all;
}

} // namespace

bool FlexPattern::matches(std::string_view text) const {
  return endsOf(*this, text, {0}).count(text.size()) != 0;
}

std::string FlexPattern::sample(Random &random) const {
  std::string text;
  unsigned steps = 0;
  append(*this, random, text, steps);
  return text;
}

bool FlexPattern::isOpenEnded() const {
  return most > 1 || std::any_of(parts.begin(), parts.end(),
                                 [](const FlexPattern &part) { return part.isOpenEnded(); });
}

FlexPattern takePattern(std::string_view &text, const Definitions &definitions) {
  unsigned parts = 0;
  Parser parser(text, definitions, parts);
  parser.take("^");
  FlexPattern pattern = parser.choice(0);
  if (parser.take("/"))
    parser.choice(0);
  return pattern;
}

} // namespace yf
