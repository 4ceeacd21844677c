#include "build/BuildFailure.h"

#include "build/CodeText.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::build {
namespace {

using llvm::StringRef;
using Lines = llvm::SmallVector<StringRef>;

constexpr size_t shownLines = 20, linesBeforeError = 3, shownColumns = 400;

Lines nonEmptyLines(StringRef text) {
  Lines lines;
  text.split(lines, '\n', -1, false);
  return lines;
}

std::string excerpt(const Lines &lines, size_t first) {
  Lines shown;
  for (size_t i = first; i < lines.size() && shown.size() < shownLines; ++i)
    shown.push_back(lines[i].take_front(shownColumns));
  return llvm::join(shown, "\n");
}

/// The whole line, as columns differ between the user's grammar and the variant that was built.
Location locateLine(const std::string &path, StringRef digits) {
  size_t number = 0;
  if (digits.getAsInteger(10, number) || !isRegularFile(path))
    return {};
  const SourcePtr file = readFile(path);
  StringRef rest = file->text;
  for (; number > 1 && !rest.empty(); --number)
    rest = rest.split('\n').second;
  const StringRef line = rest.split('\n').first.trim();
  if (line.empty())
    return {};
  const auto begin = size_t(line.data() - file->text.data());
  return {file, {begin, begin + line.size()}};
}

} // namespace

std::vector<std::string> undefinedSymbols(const ProcessResult &result) {
  const std::string output = result.output + result.errors;
  std::vector<std::string> symbols;
  for (const StringRef line : nonEmptyLines(output)) {
    // The first is GNU ld's and gold's, the second lld's and mold's.
    StringRef name = line.split("undefined reference to ").second.drop_while([](char c) {
      return c == '`' || c == '\'';
    });
    name = name.empty() ? line.split("undefined symbol: ").second : name.rsplit('\'').first;
    if (!name.empty() && !llvm::is_contained(symbols, name))
      symbols.push_back(name.str());
  }
  return symbols;
}

std::string describeUndefined(const std::vector<std::string> &symbols) {
  constexpr size_t maxShown = 8;
  std::string text = "nothing defines ";
  for (size_t i = 0; i < symbols.size() && i < maxShown; ++i)
    text.append(i == 0 ? "" : i + 1 == symbols.size() ? " or " : ", ").append(quote(symbols[i]));
  return symbols.size() <= maxShown ? text
                                    : text + " or " + plural(symbols.size() - maxShown, "other");
}

std::string outputTail(const ProcessResult &result, const PathMap &userPaths) {
  const std::string output = userPaths.apply(result.output + result.errors);
  const Lines lines = nonEmptyLines(output);
  return excerpt(lines, lines.size() - std::min(lines.size(), shownLines));
}

Failure stepFailure(const std::string &summary, const ProcessResult &result,
                    const PathMap &userPaths,
                    const std::function<std::string(const std::string &)> &findFile) {
  const std::string output = userPaths.apply(result.output + result.errors);
  const Lines lines = nonEmptyLines(output);
  // Flex and make give a place without the word "error".
  for (const std::string kind : {"[-.:0-9]*: (fatal )?error: ", ": ()"}) {
    for (size_t i = 0; i < lines.size(); ++i) {
      const auto parts = matchPattern("^([^:]+):([0-9]+)" + kind + "([^ ].*)$", lines[i]);
      if (parts.empty() || startsWith(parts[4], "warning"))
        continue;
      const std::string path(parts[1]);
      return Failure::badInput(locateLine(findFile ? findFile(path) : path, parts[2]),
                               summary + ": " + std::string(parts[4]),
                               excerpt(lines, i - std::min(i, linesBeforeError)));
    }
  }
  return Failure::badInput({}, summary + ": it " + result.describeEnd(),
                           outputTail(result, userPaths));
}

} // namespace yf::build
