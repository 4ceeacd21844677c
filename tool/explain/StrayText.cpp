#include "explain/StrayText.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <set>

namespace yf::explain {
namespace {

constexpr size_t maxStrayBytes = 200, maxStrays = 20;

bool splitsWord(std::string_view text, size_t at) {
  return at > 0 && at < text.size() &&
         ((text[at] & 0xc0) == 0x80 || (isLetter(text[at - 1]) && isLetter(text[at])) ||
          (isDigit(text[at - 1]) && isDigit(text[at])));
}

/// The starts of the first line, or the ends of the last, longest first.
std::vector<std::string> edgesOf(std::string_view text, bool atStart) {
  const std::string_view line =
      atStart ? text.substr(0, text.find('\n')) : text.substr(text.rfind('\n') + 1);
  std::vector<std::string> edges;
  for (size_t length = std::min(line.size(), maxStrayBytes); length > 0; --length) {
    const size_t cut = atStart ? length : line.size() - length;
    const std::string_view edge = atStart ? line.substr(0, cut) : line.substr(cut);
    if (!splitsWord(line, cut) && trim(edge) == edge)
      edges.emplace_back(edge);
  }
  return edges;
}

/// Such a text may be the result of a placeholder, and dropping it would harm other numbers.
bool endsInNumber(std::string_view text) {
  const std::string_view word = text.substr(text.find_last_of(" =:>") + 1);
  return !word.empty() && word.find_first_not_of("0123456789.-") == std::string_view::npos &&
         llvm::any_of(word, isDigit);
}

/// A line made of expected words is more likely the program's answer to a parse that built nothing.
bool hasUnexpectedWord(llvm::StringRef text, const std::vector<std::string> &expected) {
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(text, words);
  return llvm::any_of(words, [&](llvm::StringRef word) {
    return llvm::none_of(expected, [&](llvm::StringRef output) { return output.contains(word); });
  });
}

void dropEverywhere(std::string &text, const std::string &stray) {
  for (size_t at = text.find(stray); at != std::string::npos; at = text.find(stray, at))
    text.replace(at, std::string::npos, std::string(trimStart(text.substr(at + stray.size()))));
  text = std::string(trim(text));
}

} // namespace

std::string findFilter(const std::vector<PrintedExample> &examples, const std::string &idle) {
  // A shorter input may well be its own answer.
  constexpr size_t leastEcho = 3;
  const std::vector<std::string_view> banner = splitLines(idle);
  size_t header = banner.size(), echoes = 0;
  std::set<size_t> answerLines;
  for (const auto &[input, expected, printed] : examples) {
    const std::vector<std::string_view> lines = splitLines(printed), wanted = splitLines(expected);
    if (lines.size() <= wanted.size())
      return {};
    const auto shared = std::mismatch(banner.begin(), banner.end(), lines.begin(), lines.end());
    header = std::min(header, size_t(shared.first - banner.begin()));
    header = header > 0 && llvm::is_contained(wanted, lines[0]) ? 0 : header;
    const std::string_view text = trim(std::string_view(input).substr(0, input.find('\n')));
    echoes += text.size() >= leastEcho && printed.find(text) != std::string::npos &&
              expected.find(text) == std::string::npos;
    answerLines.insert(wanted.size());
  }
  if (header > 0 && !examples.empty() && !trim(idle).empty())
    return "tail -n +" + std::to_string(header + 1);
  const bool isEchoed = echoes > 1 && 2 * echoes > examples.size() && answerLines.size() == 1;
  return isEchoed ? "tail -n " + std::to_string(*answerLines.begin()) : "";
}

std::vector<std::string> findStrayTexts(const std::vector<std::string> &expected,
                                        std::vector<std::string> printed,
                                        const std::function<bool(const std::string &)> &isFixed) {
  std::vector<std::string> strays;
  for (std::string &text : printed)
    text = std::string(trim(text));
  for (const bool atStart : {true, false}) {
    while (!printed.empty() && strays.size() < maxStrays) {
      const std::vector<std::string> edges = edgesOf(printed[0], atStart);
      const auto stray = llvm::find_if(edges, [&](const std::string &edge) {
        const auto hasEdge = [&](const std::string &text) {
          return atStart ? startsWith(text, edge) : endsWith(text, edge);
        };
        const bool isWholeLine = &edge == edges.data() && llvm::any_of(edge, isLetter) &&
                                 printed[0].size() > edge.size();
        return (isWholeLine || !endsInNumber(edge)) && edge.find("=>") == std::string::npos &&
               llvm::all_of(printed, hasEdge) && hasUnexpectedWord(edge, expected) && isFixed(edge);
      });
      if (stray == edges.end())
        break;
      strays.push_back(*stray);
      for (std::string &text : printed)
        dropEverywhere(text, strays.back());
    }
  }
  return strays;
}

} // namespace yf::explain
