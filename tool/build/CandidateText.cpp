#include "build/CandidateText.h"

#include "build/BisonSplice.h"
#include "grammar/Code.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace yf::build {
namespace {

using llvm::StringRef;

const std::string openingComment = "/*yf_candidate ", closingComment = "/*yf_candidate_end*/";
const std::string openingWord = "yf_candidate_begins ", closingWord = "yf_candidate_ends";
const std::string candidateFilePrefix = "yf-candidate-";
const std::string sharedComment = "/*yf_shared*/";
/// The body of each shared function starts with this.
constexpr std::string_view startOfShared = "switch (*yf_step)";

std::string candidateFile(size_t candidate) {
  return '"' + candidateFilePrefix + std::to_string(candidate) + '"';
}

/// The line and file that a compiler believes itself in, as it reads on.
struct PresumedPlace {
  size_t line = 1;
  std::string file; ///< As a string literal.

  void pass(StringRef text) {
    for (size_t end = text.find('\n'); end != StringRef::npos; end = text.find('\n')) {
      text = text.drop_front(end + 1);
      ++line;
      StringRef directive = text.take_front(text.find('\n'));
      if (size_t number = 0;
          directive.consume_front("#line ") && !directive.consumeInteger(10, number)) {
        line = number - 1;
        if (!directive.trim().empty())
          file = directive.trim().str();
      }
    }
  }
  std::string directive(const std::string &name) const {
    return "\n#line " + std::to_string(line) + " " + name + "\n";
  }
};

bool isLineMarker(std::string_view line) {
  return startsWith(line, "# ") && line.size() > 2 && isDigit(line[2]);
}

/// A marker would hand the rest of a candidate to a system header, where nothing is warned of.
std::string withoutLineMarkers(std::string_view code) {
  std::string rest;
  for (const std::string_view line : splitLines(code))
    if (!isLineMarker(line))
      rest.append(line).push_back('\n');
  return rest;
}

/// Two candidates may define the same label, so each is made local.
std::string labelDeclarations(std::string_view code) {
  if (!contains(code, ':'))
    return {};
  const std::vector<CodeToken> tokens = scanBracedCode(code, 0).tokens;
  std::string declarations;
  for (size_t i = 0; i + 1 < tokens.size(); ++i)
    if (tokens[i + 1].text == ":" && code.substr(tokens[i + 1].range.begin, 2) != "::" &&
        isIdentifier(tokens[i].text) && tokens[i].text != "default" &&
        (i == 0 || contains(";{}", tokens[i - 1].text)))
      declarations.append("__label__ ").append(tokens[i].text).append(";");
  return declarations;
}

/// Moves it from the end of the parser. No line moves.
void placeSharedCode(std::string &parser, bool isCxx) {
  const size_t begin = parser.rfind(sharedComment);
  size_t place = parser.find(startOfActions);
  if (begin == std::string::npos || place == std::string::npos)
    return;
  const size_t size = parser.find('\n', begin) - begin;
  const std::string code = parser.substr(begin, size);
  // Between these two stands the user's %initial-action.
  if (!isCxx)
    place =
        parser.rfind("\n\n", parser.rfind("\n{\n", std::min(place, parser.find("yf_start ();")))) +
        1;
  parser.erase(begin, size).insert(place, code);
}

std::string withBefore(std::string_view text, std::string_view word, const std::string &addition) {
  return replaceAll(text, word, addition + std::string(word));
}

} // namespace

std::string sharedCode(const std::string &line) {
  return "#if 0\n" + std::string(startOfSplice) + sharedComment + line + "\n" +
         std::string(endOfSplice) + "\n#endif\n";
}

std::string markCandidates(const std::string &grammarText, const std::vector<Range> &candidates,
                           const CandidateSet &set) {
  std::vector<Edit> edits;
  edits.reserve(candidates.size());
  for (size_t i = 0; i < candidates.size(); ++i) {
    const std::string code = grammarText.substr(candidates[i].begin, candidates[i].size());
    std::string marked = openingComment + std::to_string(i) + "*/ ";
    marked.append(code).append(" ").append(closingComment);
    edits.push_back({candidates[i], set[i] ? marked : std::string(llvm::count(code, '\n'), '\n')});
  }
  return applyEdits(grammarText, std::move(edits));
}

std::string separateCandidates(SourceFile parser, const CandidateSet &set, bool isCxx) {
  placeSharedCode(parser.text, isCxx);
  PresumedPlace place{1, cStringLiteral(parser.path)};
  std::string text;
  for (StringRef rest = parser.text; !rest.empty();) {
    auto [before, marked] = rest.split(openingComment);
    text += before;
    place.pass(before);
    size_t candidate = 0;
    if (marked.consumeInteger(10, candidate) || candidate >= set.size())
      return text.append(marked);
    const auto [code, after] = marked.drop_front(2).split(closingComment);
    if (set[candidate]) {
      text.append(place.directive(candidateFile(candidate))).append(openingWord);
      text.append(std::to_string(candidate)).append(" ").append(place.file);
      text.append(code).append(closingWord);
    }
    place.pass(code);
    text += place.directive(place.file);
    rest = after;
  }
  return text;
}

std::optional<size_t> candidateNamed(std::string_view file) {
  StringRef name = StringRef(file).substr(file.rfind('/') + 1);
  size_t candidate = 0;
  if (!name.consume_front(candidateFilePrefix) || name.getAsInteger(10, candidate))
    return std::nullopt;
  return candidate;
}

std::string findImbalance(std::string_view code) {
  const std::string closed = std::string(code) + " }";
  const BracedCode scanned = scanBracedCode(closed + " ", 0);
  if (scanned.end != closed.size())
    return "it has an unmatched brace, quote or comment";
  const StringRef openers = "([{", closers = ")]}";
  std::string open;
  for (const CodeToken &token : scanned.tokens) {
    const char first = closed[token.range.begin], last = closed[token.range.end - 1];
    if (token.kind == CodeToken::Kind::Literal && (token.range.size() < 2 || first != last))
      return "it has an unmatched quote";
    if (token.kind != CodeToken::Kind::Sign)
      continue;
    if (openers.contains(first))
      open += closers[openers.find(first)];
    else if (closers.contains(first) && (open.empty() || open.back() != first))
      return std::string("it has an unmatched '") + first + "'";
    else if (closers.contains(first))
      open.pop_back();
  }
  return open.empty() ? "" : std::string("it lacks a '") + open.back() + "'";
}

bool quotesOurCode(std::string_view code) {
  return contains(code, '"') &&
         llvm::any_of(scanBracedCode(code, 0).tokens, [](const CodeToken &token) {
           return token.kind == CodeToken::Kind::Literal && contains(token.text, "yf_step");
         });
}

Preprocessed::Preprocessed(std::string_view whole, bool isCxx)
    : isCxx(isCxx), isClang(StringRef(whole).take_front(4096).contains("\"<command line>\"")) {
  // Like -Werror, these would turn a harmless warning into a failure.
  const std::string text = replaceAll(whole, " diagnostic error \"", " diagnostic warning \"");
  StringRef rest = text;
  const size_t actions = rest.find(startOfActions);
  if (const size_t start = std::min(actions, rest.find(startOfShared));
      start < rest.find(openingWord)) {
    head = rest.take_front(start).str();
    rest = rest.drop_front(start);
  }
  for (size_t at = rest.find(openingWord); at != StringRef::npos; at = rest.find(openingWord)) {
    Piece &piece = parts.emplace_back(Piece{rest.take_front(at).str()});
    piece.isShared = actions != StringRef::npos && rest.data() + at < text.data() + actions;
    rest = rest.drop_front(at + openingWord.size()).ltrim();
    rest.consumeInteger(10, piece.candidate);
    rest = rest.ltrim();
    const StringRef file = rest.take_front(skipQuoted(rest, 0));
    const auto [code, after] = rest.drop_front(file.size()).split(closingWord);
    // The name comes from __FILE__.
    piece.code = replaceAll(withoutLineMarkers(code), candidateFile(piece.candidate), file);
    rest = after;
  }
  tail = rest.str();
}

bool Preprocessed::actionsCall(std::string_view function) const {
  const auto calls = [&](std::string_view code) {
    for (size_t at = 0; (at = findWord(code, function, at)) != std::string_view::npos; ++at)
      if (startsWith(trimStart(code.substr(at + function.size())), "("))
        return true;
    return false;
  };
  // The actions end where Bison's error handling begins. The epilogue follows that.
  const std::string_view lastActions = std::string_view(tail).substr(0, tail.find("switch (0)"));
  return calls(lastActions) ||
         llvm::any_of(parts, [&](const Piece &piece) { return calls(piece.before); });
}

std::string Preprocessed::render(const CandidateSet &set, const std::string &inActions,
                                 const std::string &inShared) const {
  std::string text = head;
  for (const Piece &piece : parts) {
    text +=
        withBefore(withBefore(piece.before, startOfActions, inActions), startOfShared, inShared);
    if (set[piece.candidate]) {
      text.append("\n# 0 ").append(candidateFile(piece.candidate)).append("\n{");
      text.append(labelDeclarations(piece.code)).append("\n").append(piece.code);
      // Recovering from a syntax error, GCC's C parser skips to a ';', or else eats the brace.
      text += isCxx ? "}" : "typedef int yf_last; }";
    }
    text += "\n# 1 \"yf-parser\"\n";
  }
  return text + tail;
}

} // namespace yf::build
