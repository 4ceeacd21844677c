#include "lock/Alignment.h"

#include "build/CodeText.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

#include <queue>

namespace yf::lock {
namespace {

/// A token is likelier changed than one taken out and another put in, and code next to a hole is
/// likelier new than gone. Any edit costs more than all that was written for arguments.
constexpr unsigned costOfPreparation = 1, costOfNewToken = 200, costOfChangedToken = 300,
                   costOfLostToken = 400;
/// Past this many steps, the action is taken for another one.
constexpr size_t maxSteps = 1'000'000;

bool precedesStatement(std::string_view token) {
  return llvm::is_contained(std::array<std::string_view, 7>{";", "{", "}", ")", ":", "else", "do"},
                            token);
}

int nesting(std::string_view token) {
  return token == "(" || token == "[" || token == "{"   ? 1
         : token == ")" || token == "]" || token == "}" ? -1
                                                        : 0;
}

class Aligner {
public:
  Aligner(const Pattern &pattern, const std::vector<CodeToken> &locked)
      : pattern(pattern), parts(pattern.parts), locked(locked), preparations(locked.size()) {
    findPreparations();
  }

  std::optional<Alignment> run() {
    reach({0, 0}, {});
    const Place end{parts.size(), locked.size()};
    while (!queue.empty() && steps.size() < maxSteps) {
      const auto [cost, place] = queue.top();
      queue.pop();
      if (place == end)
        return traceBack(end);
      if (cost == steps.at(place).cost)
        expand(place, cost);
    }
    return std::nullopt;
  }

private:
  using Place = std::pair<size_t, size_t>; ///< In the pattern, and in the lock.
  enum class Move { Same, Edit, Hole, Preparation };
  struct Step {
    unsigned cost = 0;
    Place from;
    Move move = Move::Same;
  };

  bool startsStatement(size_t at) const {
    return at == 0 || precedesStatement(locked[at - 1].text);
  }

  /// As rewrite/Write.cpp names them.
  bool isTemporary(std::string_view word) const {
    return !build::matchPattern("^(value|first|second|third|fourth|fifth)[0-9]*$", word).empty() &&
           llvm::none_of(parts, [&](const Pattern::Part &part) { return part.text == word; });
  }

  /// Whether a statement, given without its semicolon, declares a temporary or discards an
  /// argument.
  bool prepares(llvm::ArrayRef<CodeToken> statement) const {
    const auto declarator =
        statement.take_until([](const CodeToken &token) { return token.text == "="; });
    const auto isNoType = [](const CodeToken &token) {
      return token.text == "." || token.text == "-" || token.text == "return";
    };
    if (declarator.size() > 1 && llvm::none_of(declarator, isNoType) &&
        isTemporary(declarator.back().text))
      return true;
    const bool isCast =
        statement.size() > 3 && statement[0].text == "(" && statement[1].text == "void";
    const auto isSame = [](const CodeToken &a, const CodeToken &b) { return a.text == b.text; };
    return isCast || llvm::any_of(pattern.arguments, [&](const std::vector<CodeToken> &argument) {
             // What follows a hole in the argument has changed.
             const auto fixed = llvm::ArrayRef<CodeToken>(argument).take_until(
                 [](auto &token) { return token.text == "?"; });
             const auto start =
                 fixed.size() < argument.size() ? statement.take_front(fixed.size()) : statement;
             return !fixed.empty() &&
                    std::equal(fixed.begin(), fixed.end(), start.begin(), start.end(), isSame);
           });
  }

  /// Just past the semicolon of one that starts here and has no braces; else 0.
  size_t endOfSimpleStatement(size_t at) const {
    for (size_t end = at; startsStatement(at) && end < locked.size(); ++end)
      if (locked[end].text.find_first_of(";{}") == 0)
        return locked[end].text == ";" ? end + 1 : 0;
    return 0;
  }

  /// Those statements, and the braces of a block that begins with one.
  void findPreparations() {
    for (size_t at = 0; at < locked.size(); ++at) {
      size_t end = endOfSimpleStatement(at);
      if (end == 0 || !prepares(llvm::ArrayRef<CodeToken>(locked).slice(at, end - 1 - at)))
        continue;
      preparations[at] = end;
      if (at == 0 || locked[at - 1].text != "{")
        continue;
      preparations[at - 1] = at;
      for (int depth = 1; end < locked.size() && depth > 0; ++end)
        if ((depth += nesting(locked[end].text)) == 0)
          preparations[end] = end + 1;
    }
  }

  void reach(Place place, Step step) {
    const auto [known, isNew] = steps.emplace(place, step);
    if (!isNew && step.cost >= known->second.cost)
      return;
    known->second = step;
    queue.emplace(step.cost, place);
  }

  void expand(Place place, unsigned cost) {
    const auto [part, token] = place;
    if (token < locked.size()) {
      reach({part, token + 1}, {cost + costOfLostToken, place, Move::Edit});
      // A whole statement that is gone is one edit.
      if (const size_t end = endOfSimpleStatement(token); end != 0)
        reach({part, end}, {cost + costOfLostToken, place, Move::Edit});
      if (preparations[token] != 0)
        reach({part, preparations[token]}, {cost + costOfPreparation, place, Move::Preparation});
    }
    if (part == parts.size())
      return;
    if (parts[part].hole != nullptr)
      return expandHole(place, cost);
    reach({part + 1, token}, {cost + costOfNewToken, place, Move::Edit});
    if (token < locked.size())
      reach({part + 1, token + 1}, parts[part].text == locked[token].text
                                       ? Step{cost, place, Move::Same}
                                       : Step{cost + costOfChangedToken, place, Move::Edit});
  }

  void expandHole(Place place, unsigned cost) {
    const auto [part, begin] = place;
    const bool isStatement = parts[part].isStatement;
    if (isStatement && !startsStatement(begin))
      return;
    if (isStatement)
      reach({part + 1, begin}, {cost, place, Move::Hole});
    if (begin < locked.size() && locked[begin].text == ";")
      return;
    int depth = 0;
    for (size_t at = begin; at < locked.size() && (depth += nesting(locked[at].text)) >= 0; ++at) {
      const std::string_view last = locked[at].text;
      if (depth == 0 && !isStatement && last == ";")
        return;
      if (depth == 0 && (!isStatement || last == ";" || last == "}"))
        reach({part + 1, at + 1}, {cost, place, Move::Hole});
    }
  }

  Alignment traceBack(Place place) const {
    Alignment found;
    while (place != Place()) {
      const Step &step = steps.at(place);
      found.isExact &= step.move != Move::Edit;
      if (step.move == Move::Hole || step.move == Move::Preparation)
        found.stretches.push_back(
            {step.from.first, {step.from.second, place.second}, step.move == Move::Hole});
      place = step.from;
    }
    std::reverse(found.stretches.begin(), found.stretches.end());
    return found;
  }

  const Pattern &pattern;
  const std::vector<Pattern::Part> &parts;
  const std::vector<CodeToken> &locked;
  std::vector<size_t> preparations; ///< For the token with which one starts, its end.
  std::map<Place, Step> steps;
  using Entry = std::pair<unsigned, Place>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
};

} // namespace

Pattern::Pattern(std::string_view text, const WrittenItem &action) {
  const std::vector<CodeToken> tokens = scanBracedCode(text, action.range.begin + 1).tokens;
  auto hole = action.holes.begin();
  for (const CodeToken &token : tokens) {
    Part *last = parts.empty() ? nullptr : &parts.back();
    if (last != nullptr && token.range.begin < last->range.end)
      continue;
    while (hole != action.holes.end() && hole->use.range.begin < token.range.begin)
      ++hole;
    if (hole != action.holes.end() && hole->use.range.begin == token.range.begin) {
      parts.push_back({{}, hole->use.range, &*hole});
    } else if (token.text == ";" && last != nullptr && last->hole != nullptr &&
               !last->isStatement &&
               (parts.size() == 1 || last[-1].isStatement || precedesStatement(last[-1].text))) {
      last->isStatement = true;
      last->range.end = token.range.end;
    } else {
      parts.push_back({token.text, token.range});
    }
  }
  for (const WrittenHole &each : action.holes)
    for (const Range argument : each.use.arguments)
      llvm::copy_if(tokens, std::back_inserter(arguments.emplace_back()),
                    [&](const CodeToken &token) { return argument.contains(token.range); });
}

std::optional<Alignment> align(const Pattern &pattern, const std::vector<CodeToken> &locked) {
  return Aligner(pattern, locked).run();
}

} // namespace yf::lock
