#include "inputs/Tokens.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::inputs {
namespace {

// Costs are in nats. A token of which nothing is known is most likely one word, number or sign.
constexpr float costOfAtom = 1.5F, costOfFurtherAtom = 1.2F, costOfInnerBlank = 4;
constexpr float costOfCutWord = 2.5F, costOfStretch = 4, costOfNoText = 5;
/// For a character token that is spelt otherwise, and for a spelling that is new or another's.
constexpr float costOfOtherCharacter = 5, costOfNovelty = 1.5F, costOfBorrowing = 2;
constexpr float costOfKnownShape = 0.8F;
/// A lexer seldom skips anything but blanks and comments.
constexpr float costOfOddComment = 1, costOfSkippedAtom = 4, costOfSkippedLine = 7;
constexpr float costOfUnreadRest = 8;
constexpr float beamMargin = 11;
constexpr size_t beamWidth = 12, mostAtoms = 10, longestStretch = 200;
constexpr float mostCostOfToken = 2.5F;

bool isWordy(char c) { return isLetterOrDigit(c) || static_cast<unsigned char>(c) >= 0x80; }

/// Zero if the quote is not closed.
size_t quotedLength(std::string_view text) {
  for (size_t end = 1; end < text.size() && (text[end] != '\n' || text[0] == '"'); ++end) {
    if (text[end] == text[0])
      return end + 1;
    end += text[end] == '\\' ? 1 : 0;
  }
  return 0;
}

/// A word, a number, a string, a run of blanks, or else one character.
struct Atom {
  size_t length = 1;
  char shape = 0;
};

Atom readAtom(std::string_view text) {
  const char first = text[0];
  if (const size_t length = first == '"' || first == '\'' || first == '`' ? quotedLength(text) : 0)
    return {length, 'q'};
  if (first != '\n' && isBlank(first))
    return {std::min(text.find_first_not_of(" \t\r\f\v"), text.size()), ' '};
  if (!isWordy(first))
    return {1, first};
  size_t end = 1;
  while (end < text.size() &&
         (isWordy(text[end]) ||
          (isDigit(first) && text[end] == '.' && end + 1 < text.size() && isDigit(text[end + 1]))))
    ++end;
  return {end, isDigit(first) ? 'd' : 'w'};
}

std::string shapeOf(std::string_view text) {
  std::string shape;
  for (Atom atom; !text.empty(); text.remove_prefix(atom.length))
    shape += (atom = readAtom(text)).shape;
  return shape;
}

size_t lineLength(std::string_view text) { return std::min(text.find('\n'), text.size()); }

struct Comment {
  size_t length = 0;
  float cost = 0;
};

Comment readComment(std::string_view text) {
  for (const auto &[open, close] : {std::pair("/*", "*/"), std::pair("(*", "*)")})
    if (const size_t end = startsWith(text, open) ? text.find(close, 2) : std::string_view::npos;
        end != std::string_view::npos)
      return {end + 2, text[0] == '/' ? 0 : costOfOddComment};
  if (startsWith(text, "//"))
    return {lineLength(text), 0};
  if (startsWith(text, "#") || startsWith(text, "--"))
    return {lineLength(text), costOfOddComment};
  return {};
}

/// The length of the blanks and comments at the start.
size_t gapLength(std::string_view text) {
  std::string_view rest = trimStart(text);
  while (const size_t length = readComment(rest).length)
    rest = trimStart(rest.substr(length));
  return text.size() - rest.size();
}

/// The best way to have read the text up to some position.
struct Path {
  float cost = 0;
  size_t last = SIZE_MAX; ///< Into the steps.
};
using Beam = std::map<size_t, Path>; ///< By that position.

void offer(Beam &beam, size_t position, Path path) {
  if (const auto [entry, isNew] = beam.try_emplace(position, path); path.cost < entry->second.cost)
    entry->second = path;
}

float leastCost(const Beam &beam) {
  float least = HUGE_VALF;
  for (const auto &entry : beam)
    least = std::min(least, entry.second.cost);
  return least;
}

void prune(Beam &beam) {
  std::vector<std::pair<float, size_t>> ranks;
  for (const auto &[position, path] : beam)
    ranks.emplace_back(path.cost, position);
  llvm::sort(ranks);
  for (size_t rank = 1; rank < ranks.size(); ++rank)
    if (rank >= beamWidth || ranks[rank].first > ranks[0].first + beamMargin)
      beam.erase(ranks[rank].second);
}

/// Adds the places that a lexer may skip to.
void addSkips(Beam &beam, std::string_view text) {
  const float limit = leastCost(beam) + beamMargin;
  for (const auto &entry : beam) {
    const std::string_view rest = text.substr(entry.first);
    const auto skip = [&](size_t length, float cost) {
      if (entry.second.cost + cost <= limit)
        offer(beam, entry.first + length, {entry.second.cost + cost, entry.second.last});
    };
    if (rest.empty())
      break;
    if (isBlank(rest[0])) {
      skip(rest[0] == '\n' ? rest.size() - trimStart(rest).size() : readAtom(rest).length, 0);
      continue;
    }
    if (const Comment comment = readComment(rest); comment.length > 0) {
      skip(comment.length, comment.cost);
      skip(gapLength(rest), comment.cost);
    }
    skip(readAtom(rest).length, costOfSkippedAtom);
    skip(lineLength(rest), costOfSkippedLine);
  }
}

unsigned countOf(const std::map<std::string, unsigned, std::less<>> &counts, std::string_view key) {
  const auto found = counts.find(key);
  return found == counts.end() ? 0 : found->second;
}

} // namespace

bool Alignment::isSure() const {
  return cost <= costOfUnreadRest + costOfSkippedLine + mostCostOfToken * float(ranges.size());
}

float TokenLocator::costOf(int token, std::string_view text, std::string_view shape,
                           float prior) const {
  const Habit &habit = habits[token];
  if (llvm::is_contained(*habit.guesses, text))
    return 0;
  if (grammar.symbols[token].isCharacter)
    return prior + costOfOtherCharacter;
  const auto surprise = [&](unsigned count) { return std::log(float(habit.total) / float(count)); };
  const unsigned own = countOf(habit.texts, text), all = countOf(owners, text);
  float cost = prior + (habit.total > 0 ? costOfNovelty : 0);
  if (const unsigned alike = countOf(habit.shapes, shape))
    cost = std::min(cost, costOfKnownShape + surprise(alike));
  if (own > 0)
    cost = std::min(cost, surprise(own));
  return cost + (all > 0 ? costOfBorrowing * float(all - own) / float(all) : 0);
}

std::vector<TokenLocator::Span> TokenLocator::spansOf(int token, std::string_view rest,
                                                      std::string_view next) {
  std::optional<Guesses> &guesses = habits[token].guesses;
  if (!guesses)
    guesses = guesser.fixedSpellings(grammar.symbols[token]);
  std::vector<Span> spans = {{0, costOf(token, "", "", costOfNoText)}};
  const auto add = [&](size_t length, std::string_view shape, float prior) {
    const bool cutsWord =
        length < rest.size() && isWordy(rest[length - 1]) && isWordy(rest[length]);
    spans.push_back({length, costOf(token, rest.substr(0, length), shape, prior) +
                                 (cutsWord ? costOfCutWord : 0)});
  };
  if (rest.empty())
    return spans;
  for (const std::string &guess : *guesses)
    if (startsWith(rest, guess))
      add(guess.size(), "", 0);
  // As the body of a regular expression, which is all that stands before its closing token.
  if (const size_t length = rest.substr(0, longestStretch).find(next, 1);
      !next.empty() && length < lineLength(rest))
    add(length, "?", costOfStretch);
  if (readAtom(rest).shape == ' ')
    return spans;
  // As in "3d6", or a quote that is a token by itself.
  const size_t part =
      llvm::find_if(rest, [&](char c) { return !isWordy(c) || isDigit(c) != isDigit(rest[0]); }) -
      rest.begin();
  if (const size_t length = std::max<size_t>(part, 1); length < readAtom(rest).length)
    add(length, shapeOf(rest.substr(0, length)), costOfAtom);
  std::string shape;
  float prior = costOfAtom - costOfFurtherAtom;
  for (size_t length = 0; length < rest.size() && shape.size() < mostAtoms && prior < beamMargin;) {
    const Atom atom = readAtom(rest.substr(length));
    if (!shape.empty() && (atom.shape == '\n' || shape[0] == '\n'))
      break;
    length += atom.length;
    shape += atom.shape;
    prior += atom.shape == ' ' ? costOfInnerBlank : costOfFurtherAtom;
    if (atom.shape != ' ')
      add(length, shape, prior);
  }
  return spans;
}

Alignment TokenLocator::locate(std::string_view text, const std::vector<int> &tokens) {
  struct Step {
    Range range;
    size_t previous = 0;
  };
  std::vector<Step> steps;
  Beam beam = {{0, {}}};
  for (size_t index = 0; index < tokens.size(); ++index) {
    const int token = tokens[index];
    const std::string_view next = index + 1 < tokens.size()
                                      ? std::string_view(grammar.symbols[tokens[index + 1]].literal)
                                      : std::string_view();
    addSkips(beam, text);
    std::map<size_t, size_t> starts;
    Beam after;
    for (const auto &[position, path] : beam) {
      const std::string_view rest = text.substr(position);
      for (const Span &span :
           token == 0 ? std::vector<Span>{{rest.size(), rest.empty() ? 0 : costOfUnreadRest}}
                      : spansOf(token, rest, next)) {
        const size_t end = position + span.length;
        const auto known = after.find(end);
        if (known != after.end() && known->second.cost <= path.cost + span.cost)
          continue;
        after[end] = {path.cost + span.cost, path.last};
        starts[end] = token == 0 ? end : position;
      }
    }
    prune(after);
    for (auto &[end, path] : after) {
      steps.push_back({{starts[end], end}, path.last});
      path.last = steps.size() - 1;
    }
    beam = std::move(after);
  }
  const Path best = std::min_element(beam.begin(), beam.end(), [](auto &left, auto &right) {
                      return left.second.cost < right.second.cost;
                    })->second;
  Alignment alignment{std::vector<Range>(tokens.size()), best.cost};
  for (size_t index = tokens.size(), step = best.last; index-- > 0; step = steps[step].previous)
    alignment.ranges[index] = steps[step].range;
  return alignment;
}

void TokenLocator::learn(std::string_view text, const std::vector<int> &tokens,
                         const Alignment &alignment) {
  for (size_t index = 0; index < tokens.size(); ++index) {
    const Range range = alignment.ranges[index];
    const std::string spelling(text.substr(range.begin, range.size()));
    Habit &habit = habits[tokens[index]];
    ++habit.total;
    ++habit.texts[spelling];
    ++habit.shapes[shapeOf(spelling)];
    if (!spelling.empty())
      ++owners[spelling];
  }
}

} // namespace yf::inputs
