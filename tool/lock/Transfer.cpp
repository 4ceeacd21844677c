#include "lock/Transfer.h"

#include "analysis/OneLine.h"
#include "lock/Alignment.h"
#include "support/Text.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

namespace yf::lock {
namespace {

using Tokens = llvm::ArrayRef<CodeToken>;

std::string_view slice(std::string_view text, Range range) {
  return text.substr(range.begin, range.size());
}

/// With no blanks in them.
std::string commentsOf(std::string_view action) {
  std::vector<Edit> blanks;
  for (const CodeToken &token : scanBracedCode(action, 1).tokens)
    blanks.push_back({token.range, ""});
  std::string comments = applyEdits(action, std::move(blanks));
  llvm::erase_if(comments, isBlank);
  return comments;
}

/// Without what the writer adds or drops around an argument.
std::vector<std::string_view> essentials(Tokens tokens) {
  std::vector<std::string_view> words;
  for (const CodeToken &token : tokens)
    if (token.text.find_first_of("()*&") != 0)
      words.push_back(token.text);
  return words;
}

class Transfer {
public:
  Transfer(std::string_view grammar, const WrittenItem &action, std::string_view lock,
           Range lockedAction)
      : grammar(grammar), lock(lock), action(action), lockedAction(lockedAction),
        pattern(grammar, action), locked(scanBracedCode(lock, lockedAction.begin + 1).tokens) {}

  std::optional<FilledAction> run() const {
    const std::optional<Alignment> found = align(pattern, locked);
    if (!found || !usesOnlyArguments(*found))
      return std::nullopt;
    FilledAction filled;
    std::vector<Edit> edits;
    int openBlocks = 0;
    for (const Alignment::Stretch &stretch : found->stretches) {
      const std::string code = textOf(stretch.tokens);
      const bool isAtEnd = stretch.part == pattern.parts.size();
      Range range = isAtEnd ? Range{action.range.end - 1} : pattern.parts[stretch.part].range;
      if (stretch.isHole) {
        const std::string line = analysis::singleSpaced(analysis::onOneLine(code));
        filled.holes.emplace_back(range,
                                  endsWith(line, ";") ? line.substr(0, line.size() - 1) : line);
      } else {
        range.end = range.begin;
        openBlocks += int(code == "{") - int(code == "}");
      }
      edits.push_back({{range.begin - action.range.begin, range.end - action.range.begin},
                       stretch.isHole ? fitted(stretch, code) : code + " "});
    }
    if (openBlocks != 0)
      return std::nullopt;
    filled.text = found->isExact && isLaidOutAlike()
                      ? slice(lock, lockedAction)
                      : applyEdits(slice(grammar, action.range), std::move(edits));
    return filled;
  }

private:
  std::string textOf(Range tokens) const {
    return tokens.size() == 0 ? ""
                              : std::string(slice(lock, {locked[tokens.begin].range.begin,
                                                         locked[tokens.end - 1].range.end}));
  }

  /// Code that has new neighbours must not bind to them.
  std::string fitted(const Alignment::Stretch &stretch, const std::string &code) const {
    const auto partAt = [&](size_t i) {
      return i < pattern.parts.size() ? pattern.parts[i].text : ";";
    };
    const auto tokenAt = [&](size_t i) { return i < locked.size() ? locked[i].text : ";"; };
    const std::string_view before = partAt(stretch.part - 1);
    const bool followsSame = before == tokenAt(stretch.tokens.begin - 1);
    if (pattern.parts[stretch.part].isStatement)
      return followsSame || before.empty() || before.find_first_of(";{}") == 0 ? code
                                                                               : "{ " + code + " }";
    return (followsSame && partAt(stretch.part + 1) == tokenAt(stretch.tokens.end)) ||
                   stretch.tokens.size() == 1
               ? code
               : "(" + code + ")";
  }

  /// Otherwise an edit of a hole's arguments would change nothing.
  bool usesOnlyArguments(const Alignment &found) const {
    const auto isFree = [](const Pattern::Part &part) {
      return part.hole && (part.isStatement || !part.hole->hasList);
    };
    if (llvm::any_of(pattern.parts, isFree))
      return true;
    std::vector<std::string_view> words, allowed;
    for (const Alignment::Stretch &stretch : found.stretches)
      llvm::append_range(
          words, essentials(Tokens(locked).slice(stretch.tokens.begin, stretch.tokens.size())));
    std::vector<bool> isInArgument(words.size());
    for (const std::vector<CodeToken> &argument : pattern.arguments) {
      const std::vector<std::string_view> wanted = essentials(argument);
      if (llvm::is_contained(wanted, "?"))
        llvm::append_range(allowed, wanted);
      for (auto at = words.begin();
           (at = std::search(at, words.end(), wanted.begin(), wanted.end())) != words.end(); ++at)
        std::fill_n(isInArgument.begin() + (at - words.begin()), wanted.size(), true);
    }
    for (const Pattern::Part &part : pattern.parts)
      allowed.push_back(part.text);
    for (size_t i = 0; i < words.size(); ++i)
      if (words[i][0] == '$' && words[i].back() != '$' && !isInArgument[i] &&
          !llvm::is_contained(allowed, words[i]))
        return false;
    return true;
  }

  /// Whether the lock has the action's comments, and each of its lines that has no hole.
  bool isLaidOutAlike() const {
    const std::string_view own = slice(grammar, action.range), theirs = slice(lock, lockedAction);
    const std::vector<std::string_view> lines = splitLines(theirs);
    return commentsOf(own) == commentsOf(theirs) &&
           llvm::all_of(splitLines(own), [&](std::string_view line) {
             const size_t begin = line.data() - grammar.data();
             return llvm::is_contained(lines, line) ||
                    llvm::any_of(action.holes, [&](const WrittenHole &hole) {
                      return hole.use.range.begin < begin + line.size() &&
                             begin < hole.use.range.end;
                    });
           });
  }

  const std::string_view grammar, lock;
  const WrittenItem &action;
  const Range lockedAction;
  const Pattern pattern;
  const std::vector<CodeToken> locked;
};

} // namespace

std::optional<FilledAction> transferCode(std::string_view grammar, const WrittenItem &action,
                                         std::string_view lock, Range lockedAction) {
  return Transfer(grammar, action, lock, lockedAction).run();
}

} // namespace yf::lock
