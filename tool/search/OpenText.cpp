#include "search/OpenText.h"

#include <set>

#include "code/Literal.h"
#include "components/Formats.h"
#include "judge/Loss.h"
#include "spec/Match.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::search {
namespace {

/// No start of it is also its end, so no text before a marker can run into it.
constexpr std::string_view markerStart = "qzj";
constexpr size_t markerLength = markerStart.size() + 3;
constexpr size_t maxGapLength = 160, maxReadings = 6, maxMissingPieces = 12, maxSteps = 200'000;
/// Stands in GapTexts for a newline that the comparison does not see at the end of the output.
constexpr char finalNewline = '\2';

std::string markerFor(unsigned hole, unsigned gap) {
  return std::string(markerStart) + char('a' + hole / 26 % 26) + char('a' + hole % 26) +
         char('a' + gap % 26);
}

using GapFiller = std::function<std::string(const Template &form, unsigned gap)>;

TreePtr fillGaps(components::TemplateStore &store, const TreePtr &tree, unsigned &gap,
                 const GapFiller &fill) {
  if (tree->kind() != Template::Kind::OpenText) {
    Trees children;
    for (const TreePtr &child : tree->children)
      children.push_back(fillGaps(store, child, gap, fill));
    return children == tree->children ? tree : makeTree(*tree->form, std::move(children));
  }
  std::string bytes;
  for (const char c : tree->form->bytes)
    bytes += c == textGap ? fill(*tree->form, gap++) : std::string(1, c);
  return makeTree(store.text(bytes));
}

/// Matches text with markers against plain text, by backtracking, with the shortest gaps first.
class GapReader {
public:
  GapReader(std::string_view pattern, std::string_view text, GapTexts known)
      : pattern(pattern), text(text), texts(std::move(known)) {
    match(0, 0);
  }

  std::vector<GapTexts> readings;

private:
  void match(size_t inPattern, size_t inText) {
    const size_t next = std::min(pattern.find(markerStart, inPattern), pattern.size());
    const std::string_view literal = pattern.substr(inPattern, next - inPattern);
    if (++steps > maxSteps || readings.size() == maxReadings ||
        text.substr(inText, literal.size()) != literal)
      return;
    inText += literal.size();
    if (next == pattern.size()) {
      if (inText == text.size())
        readings.push_back(texts);
      return;
    }
    const std::string marker(pattern.substr(next, markerLength));
    const size_t after = next + marker.size();
    if (const auto known = texts.find(marker); known != texts.end()) {
      std::string_view wanted = known->second;
      if (!wanted.empty() && wanted.back() == finalNewline)
        return matchWithNewline(known->second, after, inText);
      wanted = after == pattern.size() ? trimEnd(wanted) : wanted;
      if (text.substr(inText, wanted.size()) == wanted)
        match(after, inText + wanted.size());
      return;
    }
    for (size_t length = 0; length <= std::min(maxGapLength, text.size() - inText); ++length) {
      // A gap does not start or end in the middle of a number.
      if (length > 0 && inText + length < text.size() && isDigit(text[inText + length - 1]) &&
          isDigit(text[inText + length]))
        continue;
      texts[marker] = text.substr(inText, length);
      match(after, inText + length);
    }
    texts.erase(marker);
  }

  void matchWithNewline(std::string &entry, size_t after, size_t inText) {
    const std::string original = entry, bare = entry.substr(0, entry.size() - 1);
    for (const std::string &reading : {bare + "\n", bare})
      if (after == pattern.size() ? reading == bare : true) {
        entry = after == pattern.size() ? original : reading;
        if (text.substr(inText, reading.size()) == reading)
          match(after, inText + reading.size());
      }
    entry = original;
  }

  std::string_view pattern, text;
  GapTexts texts;
  size_t steps = 0;
};

/// The text of an error may be given with only a part of what the program puts around it. This is
/// the line's markers, with as much on each side as that text has too.
std::string_view trimmedTo(std::string_view text, std::string_view line) {
  const size_t first = line.find(markerStart), last = line.rfind(markerStart) + markerLength;
  const auto splitsWord = [&](size_t at) {
    return at > 0 && at < line.size() && llvm::isAlnum(line[at - 1]) && llvm::isAlnum(line[at]);
  };
  size_t begin = 0, end = line.size();
  while (begin < first &&
         (splitsWord(begin) || !startsWith(text, line.substr(begin, first - begin))))
    ++begin;
  while (end > last && (splitsWord(end) || !endsWith(text, line.substr(last, end - last))))
    --end;
  return line.substr(begin, end - begin);
}

/// The first line with a marker, against the expected line in the same place. If the expected text
/// is only a part of what is printed, against each of its lines.
std::vector<GapTexts> readFromLine(std::string_view printed, std::string_view expected,
                                   const GapTexts &known, bool isPart) {
  const std::vector<std::string_view> lines = splitLines(printed), wanted = splitLines(expected);
  const size_t index = llvm::find_if(lines, showsMarker) - lines.begin();
  const std::string_view line = lines[index];
  if (!isPart)
    return wanted.empty() ? std::vector<GapTexts>()
                          : GapReader(line, wanted[index % wanted.size()], known).readings;
  for (const bool mayTrim : {false, true})
    for (size_t i = 0; i < wanted.size(); ++i) {
      const std::string_view text = wanted[(index + i) % wanted.size()];
      if (GapReader reader(mayTrim ? trimmedTo(text, line) : line, text, known);
          !reader.readings.empty() && !llvm::is_contained(lines, text))
        return reader.readings;
    }
  return {};
}

} // namespace

TreePtr withMarkers(components::TemplateStore &store, const TreePtr &tree, unsigned hole) {
  unsigned gaps = 0;
  return fillGaps(store, tree, gaps,
                  [&](const Template &, unsigned gap) { return markerFor(hole, gap); });
}

TreePtr withTexts(components::TemplateStore &store, const TreePtr &tree, unsigned hole,
                  const GapTexts &texts, const std::string &otherwise) {
  unsigned gaps = 0;
  const Template *last = nullptr;
  return fillGaps(store, tree, gaps, [&](const Template &form, unsigned gap) -> std::string {
    const bool isFirst = std::exchange(last, &form) != &form || form.bytes.size() == 1;
    const auto found = texts.find(markerFor(hole, gap));
    if (found == texts.end())
      return isFirst ? otherwise : "";
    std::string text = found->second;
    const bool isFormat = form.name == "format";
    if (!text.empty() && text.back() == finalNewline)
      text.replace(text.size() - 1, 1, isFormat ? "\n" : "");
    return isFormat ? escapeForFormat(text) : text;
  });
}

float costOfText(std::string_view text) {
  constexpr float perCharacter = 0.05F, perNumber = 2, perLine = 4;
  text = trim(text);
  float cost = perCharacter * float(text.size());
  for (size_t i = 0; i < text.size(); ++i) {
    const bool startsNumber =
        isDigit(text[i]) &&
        (i == 0 || (!isDigit(text[i - 1]) && text[i - 1] != '%' && text[i - 1] != '.'));
    cost += text[i] == '\n' && i + 2 < text.size() ? perLine : startsNumber ? perNumber : 0;
  }
  return cost;
}

float costOfNewTexts(const Tree &tree) {
  float cost = 0;
  forEachPart(tree, [&](const Tree &part) {
    cost += part.kind() == Template::Kind::Text && !part.origin ? costOfText(part.form->bytes) : 0;
  });
  return cost;
}

bool showsMarker(std::string_view printed) { return contains(printed, markerStart); }

std::vector<GapTexts> readGaps(const Example &example, const ProcessResult &result,
                               const GapTexts &known, bool mayDifferElsewhere) {
  const auto [expected, printed] = comparedTexts(example, result);
  if (!showsMarker(printed) || expected.empty())
    return {};
  std::vector<GapTexts> readings = GapReader(printed, expected, known).readings;
  if (readings.empty() && (mayDifferElsewhere || example.expectsError))
    return readFromLine(printed, expected, known, example.expectsError);
  // A program ends its last line, although an example cannot say so.
  const std::string last = printed.substr(printed.size() - std::min(printed.size(), markerLength));
  const std::string &raw = example.expectsError ? result.errors : result.output;
  if (showsMarker(last) && endsWith(raw, last) &&
      printed.find(last) + markerLength == printed.size() && !known.count(last))
    for (GapTexts &texts : readings)
      texts[last] += finalNewline;
  return readings;
}

std::vector<GapTexts> readMissingPieces(const Example &example, const ProcessResult &result) {
  const auto [expected, printed] = comparedTexts(example, result);
  const size_t first = printed.find(markerStart);
  if (first == std::string::npos)
    return {};
  // The stretch ends before any marker comes again.
  size_t end = first;
  for (size_t at = first; at != std::string::npos; at = printed.find(markerStart, end)) {
    if (printed.find(printed.substr(at, markerLength)) < at)
      break;
    end = at + markerLength;
  }
  const std::string stretch = printed.substr(first, end - first);
  // The program may have cut the marker short, as "%.4s" does.
  if (stretch.size() < markerLength)
    return {};
  const char separator = !contains(expected, '\n') ? ' ' : '\n';
  const bool isEnded = contains(result.output, stretch + separator);
  llvm::SmallVector<llvm::StringRef> wanted, present;
  llvm::StringRef(expected).split(wanted, separator, -1, false);
  llvm::StringRef(printed).split(present, separator, -1, false);
  std::vector<GapTexts> readings;
  std::set<llvm::StringRef> seen;
  for (const llvm::StringRef piece : wanted) {
    const auto shows = [&](llvm::StringRef line) { return line.endswith(piece); };
    // A last word has no blank after it, and is read with the whole output.
    const bool isLastWord = separator == ' ' && piece.end() == wanted.back().end();
    if (readings.size() == maxMissingPieces || isLastWord || !seen.insert(piece).second ||
        llvm::count_if(present, shows) >= llvm::count(wanted, piece))
      continue;
    // A number in such a piece is a value, which a string would only stand in for.
    const auto hasDigit = [](const auto &entry) { return llvm::any_of(entry.second, isDigit); };
    if (GapReader reader(stretch, piece, {});
        !reader.readings.empty() && llvm::none_of(reader.readings[0], hasDigit)) {
      GapTexts &texts = readings.emplace_back(std::move(reader.readings[0]));
      texts[stretch.substr(stretch.size() - markerLength)].append(isEnded ? 0 : 1, separator);
    }
  }
  return readings;
}

} // namespace yf::search
