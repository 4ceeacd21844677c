#include "build/BisonScreen.h"

#include "build/BisonSplice.h"
#include "build/CandidateText.h"
#include "build/CompilerFlags.h"
#include "grammar/Code.h"
#include "grammar/Template.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <numeric>
#include <set>

namespace yf::build {
namespace {

using llvm::StringRef;

/// An error of ours, which makes Bison stop once it has checked all the actions.
constexpr std::string_view stopper = "$999999999";

/// Why the candidate cannot stand beside others, whatever Bison says of it.
std::string findInterference(const Grammar &grammar, bool mayHaveTags, std::string_view code) {
  if (std::string imbalance = findImbalance(code); !imbalance.empty())
    return imbalance;
  const std::vector<CodeToken> tokens = scanBracedCode(code, 0).tokens;
  int conditionals = 0;
  for (size_t i = 0; i < tokens.size() && conditionals >= 0; ++i) {
    const std::string_view text = tokens[i].text;
    if (tokens[i].kind == CodeToken::Kind::Reference && text[0] == '@' && !grammar.usesLocations)
      return "the grammar does not track locations";
    if (tokens[i].kind == CodeToken::Kind::Reference && startsWith(text, "$<") && !mayHaveTags)
      return "the grammar has no type tags";
    if (text != "#")
      continue;
    const std::string_view directive = i + 1 < tokens.size() ? tokens[i + 1].text : "";
    if (startsWith(directive, "if"))
      ++conditionals;
    else if (directive == "endif")
      --conditionals;
    else if (conditionals == 0 || !startsWith(directive, "el"))
      return "its preprocessor directive would affect other code";
  }
  return conditionals == 0 ? "" : "its #if and #endif do not match";
}

/// Whether each reference of a candidate also stands in the code around it, which Bison must
/// accept.
bool areReferencesKnown(std::string_view text, const std::vector<Range> &candidates) {
  std::vector<Range> unchecked;
  llvm::copy_if(candidates, std::back_inserter(unchecked), [&](Range range) {
    return text.substr(range.begin, range.size()).find_first_of("$@") != std::string_view::npos;
  });
  for (const Range splice : findSplices(text)) {
    const auto others =
        llvm::partition(unchecked, [&](Range each) { return !splice.contains(each); });
    if (others == unchecked.end())
      continue;
    std::set<std::string_view> inside, outside;
    for (const CodeToken &token : scanBracedCode(text.substr(0, splice.end), splice.begin).tokens)
      if (token.text[0] == '$' || token.text[0] == '@')
        (std::any_of(others, unchecked.end(),
                     [&](Range each) { return each.contains(token.range); })
             ? inside
             : outside)
            .insert(token.text);
    if (!std::includes(outside.begin(), outside.end(), inside.begin(), inside.end()))
      return false;
    unchecked.erase(others, unchecked.end());
  }
  return llvm::all_of(unchecked, [&](Range range) {
    return llvm::none_of(
        scanBracedCode(text.substr(0, range.end), range.begin).tokens,
        [](const CodeToken &token) { return token.text[0] == '$' || token.text[0] == '@'; });
  });
}

class BisonScreen {
public:
  BisonScreen(Job &job, Builder &builder, std::string grammarText,
              const std::vector<Range> &candidates)
      : job(job), text(std::move(grammarText)), candidates(candidates),
        order(candidates.size()), command{builder.bisonCommand(),
                                          job.makeDirectory("screen"),
                                          {{"LC_ALL", "C"}}} {
    std::iota(order.begin(), order.end(), 0);
    llvm::stable_sort(
        order, [&](size_t a, size_t b) { return candidates[a].begin < candidates[b].begin; });
    // These would renumber the lines by which we know the candidates.
    for (size_t at = text.find("#line "); at != std::string::npos; at = text.find("#line ", at))
      text.replace(at, 2, at == 0 || text[at - 1] == '\n' ? "//" : "  ");
    append(command.arguments, {"-Wnone", "-Wother", "-Wno-error", "--feature=none",
                               "--feature=syntax-only", "--color=never", "grammar.y"});
  }
  ~BisonScreen() { removeTree(command.directory); }
  BisonScreen(const BisonScreen &) = delete;
  BisonScreen &operator=(const BisonScreen &) = delete;

  struct Outcome {
    std::vector<std::pair<size_t, std::string>> refused;
    std::optional<std::string> otherError;
    bool hasReadAll = false;
  };

  Outcome run(const CandidateSet &set) const {
    std::vector<Range> lines;
    writeFile(command.directory + "/grammar.y", layOut(set, lines));
    const ProcessResult result = runProcess(job, command);
    Outcome outcome;
    for (StringRef message : splitLines(result.errors)) {
      size_t line = 0;
      if (!message.consume_front("grammar.y:") || message.consumeInteger(10, line))
        continue;
      message = message.split(": ").second;
      const bool isError = message.consume_front("error: ");
      if (!isError && !(message.consume_front("warning: ") && startsWith(message, "stray")))
        continue;
      const auto owner = llvm::partition_point(lines, [&](Range each) { return each.end <= line; });
      if (owner != lines.end() && owner->begin <= line)
        outcome.refused.emplace_back(order[owner - lines.begin()], message.str());
      else if (message.contains(stopper))
        outcome.hasReadAll = true;
      else if (isError && !outcome.otherError)
        outcome.otherError = message.str();
    }
    return outcome;
  }

private:
  /// Gives each candidate lines of its own, and notes which.
  std::string layOut(const CandidateSet &set, std::vector<Range> &lines) const {
    std::string laidOut;
    size_t position = 0, line = 1;
    const auto add = [&](StringRef part) {
      laidOut.append(part).push_back('\n');
      line += part.count('\n') + 1;
    };
    for (const size_t index : order) {
      const Range range = candidates[index];
      add(StringRef(text).slice(position, range.begin));
      const size_t first = line;
      add(StringRef(text).substr(range.begin, set[index] ? range.size() : 0));
      lines.push_back({first, line});
      position = range.end;
    }
    add(stopper);
    return laidOut.append(text, position);
  }

  Job &job;
  std::string text;
  const std::vector<Range> &candidates;
  std::vector<size_t> order; ///< Of the candidates in the text.
  Command command;
};

} // namespace

void screenWithBison(Job &job, Builder &builder, const std::string &grammarText,
                     const std::vector<Range> &candidates, Rejections &rejections) {
  const Grammar &grammar = builder.originalGrammar();
  const bool mayHaveTags = grammar.hasTypes || contains(grammar.file->text, "$<");
  for (size_t i = 0; i < candidates.size(); ++i) {
    const StringRef code = StringRef(grammarText).substr(candidates[i].begin, candidates[i].size());
    if (std::string problem = findInterference(grammar, mayHaveTags, code); !problem.empty())
      rejections.add(i, std::move(problem));
  }
  if (areReferencesKnown(grammarText, candidates))
    return;

  const BisonScreen screen(
      job, builder, isTemplate(grammar.file->path) ? blankPlaceholders(grammarText) : grammarText,
      candidates);
  for (bool goesOn = true; goesOn;) {
    const BisonScreen::Outcome outcome = screen.run(rejections.standing());
    for (const auto &[candidate, message] : outcome.refused)
      rejections.add(candidate, message);
    if (!outcome.refused.empty())
      goesOn = outcome.otherError || !outcome.hasReadAll;
    else
      goesOn = outcome.otherError && rejections.bisect([&](const CandidateSet &set) {
        return screen.run(set).otherError;
      });
  }
}

} // namespace yf::build
