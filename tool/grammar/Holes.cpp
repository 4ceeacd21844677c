#include "grammar/Holes.h"

#include <algorithm>
#include <array>

namespace yf {
namespace {

constexpr size_t maxTypeTokens = 100;

bool isOneOf(std::string_view token, std::string_view signs) {
  return token.size() == 1 && contains(signs, token[0]);
}

class HoleFinder {
public:
  HoleFinder(const SourcePtr &file, const std::vector<CodeToken> &tokens)
      : file(file), tokens(tokens) {
    for (size_t at = 0; at < tokens.size(); ++at)
      if (startsPair(at) && textAt(at + 2) == ")" && followsOperand(at))
        lastSubscriptEnd = at;
  }

  std::vector<WrittenHole> find() {
    for (size_t at = 0; at < tokens.size();)
      at = startsHole(at) ? readHole(at, 1) : at + 1;
    return std::move(holes);
  }

private:
  std::string_view textAt(size_t at) const { return at < tokens.size() ? tokens[at].text : ""; }
  bool touchesNext(size_t at) const {
    return at + 1 < tokens.size() && tokens[at].range.end == tokens[at + 1].range.begin;
  }
  Range span(size_t first, size_t last) const {
    return {tokens[first].range.begin, tokens[last].range.end};
  }
  [[noreturn]] void fail(Range range, std::string message) const {
    throw Failure::badInput({file, range}, std::move(message));
  }

  bool startsPair(size_t at) const {
    return textAt(at) == "?" && textAt(at + 1) == "?" && touchesNext(at);
  }

  /// Then no operand, and so no hole, can stand here.
  bool followsOperand(size_t at) const {
    if (at == 0)
      return false;
    const CodeToken &before = tokens[at - 1];
    constexpr std::array keywords = {"return", "else", "do", "case", "sizeof", "throw", "delete"};
    return before.kind == CodeToken::Kind::Sign
               ? before.text == "]"
               : std::find(keywords.begin(), keywords.end(), before.text) == keywords.end();
  }

  /// In "a???h():b" the first question mark is C's. A trigraph is no hole either, but those for
  /// brackets are trigraphs only where they can be a subscript, and that for '{' where no type
  /// follows. Must be asked of each token in turn.
  bool startsHole(size_t at) {
    if (!startsPair(at))
      return false;
    const std::string_view third = touchesNext(at + 1) ? textAt(at + 2).substr(0, 1) : "";
    if (third == "(") {
      const bool mayBeSubscript = at > 0 && textAt(at - 1) == ")" && at < lastSubscriptEnd;
      if (!followsOperand(at) && !mayBeSubscript)
        return true;
      ++openSubscripts;
      return false;
    }
    if (third == ")") {
      if (openSubscripts == 0)
        return true;
      --openSubscripts;
      return false;
    }
    return third == "<" ? closeOfTypes(at + 2, false) != 0 : !isOneOf(third, "?=/'>!-");
  }

  /// The '>' that closes this '<', if all between them could be types; else 0.
  size_t closeOfTypes(size_t open, bool allowsSeveral) const {
    if (textAt(open) != "<" || (!isIdentifier(textAt(open + 1)) && textAt(open + 1) != ":"))
      return 0;
    int angles = 0;
    int brackets = 0;
    for (size_t at = open; at < std::min(tokens.size(), open + maxTypeTokens); ++at) {
      const std::string_view token = textAt(at);
      angles += int(token == "<") - int(token == ">");
      brackets += int(isOneOf(token, "([")) - int(isOneOf(token, ")]"));
      const bool separates = token == "," && angles == 1 && brackets == 0;
      if (brackets < 0 || (separates && !allowsSeveral) ||
          (token == "&" && textAt(at + 1) == "&") ||
          (tokens[at].kind != CodeToken::Kind::Word && !isOneOf(token, "<>()[]*&:,")))
        return 0;
      if (angles == 0)
        return brackets == 0 ? at : 0;
    }
    return 0;
  }

  /// Returns the index of the token after it.
  size_t readHole(size_t first, size_t depth) {
    const bool isNamed =
        first + 2 < tokens.size() && tokens[first + 2].kind != CodeToken::Kind::Sign;
    size_t last = first + (isNamed ? 2 : 1);
    if (isNamed && (!touchesNext(first + 1) || !isIdentifier(textAt(last))))
      fail(span(first, last),
           "the name of a hole is an identifier right after '?\?', as in ??h1($1, $3)");
    if (depth > maxHoleNesting)
      fail(span(first, last),
           "holes are nested deeper than the limit of " + std::to_string(maxHoleNesting));
    const size_t index = holes.size();
    holes.emplace_back().use.name = isNamed ? textAt(last) : "";
    const size_t close = closeOfTypes(last + 1, false);
    if (close != 0 && (touchesNext(last) || isOneOf(textAt(close + 1), "(;"))) {
      holes[index].use.statedType = joinTokens(last + 2, close);
      last = close;
    } else if (textAt(last + 1) == "<" && textAt(last + 2) == ">") {
      fail(span(last + 1, last + 2), "the result type of ??" + holes[index].use.name + " is empty");
    }
    holes[index].hasList = textAt(last + 1) == "(";
    if (holes[index].hasList)
      last = readArguments(index, last + 1, depth);
    holes[index].use.range = span(first, last);
    return last + 1;
  }

  std::string joinTokens(size_t first, size_t end) const {
    std::string text;
    for (size_t at = first; at < end; ++at)
      text.append(textAt(at)).append(at + 1 == end || touchesNext(at) ? "" : " ");
    return text;
  }

  /// Returns the index of the closing parenthesis.
  size_t readArguments(size_t hole, size_t open, size_t depth) {
    const std::string name = "??" + holes[hole].use.name;
    if (textAt(open + 1) == ")")
      return open + 1;
    for (size_t first = open + 1;;) {
      const size_t end = skipArgument(first, depth);
      if (!isOneOf(textAt(end), ",)"))
        fail(tokens[open].range, "the argument list of " + name + " is not closed");
      if (end == first)
        fail(tokens[end].range, "an argument of " + name + " is empty");
      std::vector<Range> &arguments = holes[hole].use.arguments;
      arguments.push_back(span(first, end - 1));
      if (arguments.size() > maxHoleArguments)
        fail(arguments.back(),
             name + " has more than the limit of " + plural(maxHoleArguments, "argument"));
      if (textAt(end) == ")")
        return end;
      first = end + 1;
    }
  }

  size_t skipArgument(size_t at, size_t depth) {
    for (int brackets = 0; at < tokens.size();) {
      const std::string_view token = textAt(at);
      if (brackets == 0 && isOneOf(token, ",;)]}"))
        break;
      brackets += int(isOneOf(token, "([{")) - int(isOneOf(token, ")]}"));
      at = startsHole(at) ? readHole(at, depth + 1) : skipTemplateName(at);
    }
    return at;
  }

  /// The comma in "pair<int, int>(a, b)" separates no arguments.
  size_t skipTemplateName(size_t at) const {
    const size_t close = tokens[at].kind == CodeToken::Kind::Word && touchesNext(at)
                             ? closeOfTypes(at + 1, true)
                             : 0;
    return close != 0 && touchesNext(close) && isOneOf(textAt(close + 1), "({:") ? close + 1
                                                                                 : at + 1;
  }

  const SourcePtr &file;
  const std::vector<CodeToken> &tokens;
  std::vector<WrittenHole> holes;
  /// Of those that are written with trigraphs.
  size_t openSubscripts = 0, lastSubscriptEnd = 0;
};

} // namespace

std::vector<WrittenHole> findHoles(const SourcePtr &file, const std::vector<CodeToken> &tokens) {
  return HoleFinder(file, tokens).find();
}

} // namespace yf
