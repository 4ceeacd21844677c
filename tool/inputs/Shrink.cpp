#include "inputs/Shrink.h"

#include <algorithm>

namespace yf::inputs {
namespace {

/// The nearest phrases of the symbol below this one.
void collectInner(const Phrase &phrase, int symbol, std::vector<Phrase> &found) {
  for (const Phrase &part : phrase.parts)
    if (part.symbol == symbol)
      found.push_back(part);
    else
      collectInner(part, symbol, found);
}

class Shrinker {
public:
  Shrinker(Sentence sentence, const Lexicon &lexicon, const Interest &holds, unsigned attempts)
      : best(std::move(sentence)), lexicon(lexicon), holds(holds), attempts(attempts) {}

  Stimulus run() {
    if (best.tree)
      simplify(*best.tree, *best.tree);
    else
      dropLines();
    return best.input;
  }

private:
  bool accept(std::string text) {
    if (attempts == 0 || text.size() >= best.input.text.size() || !tried.insert(text).second)
      return false;
    --attempts;
    Stimulus input = best.input;
    input.text = std::move(text);
    if (!holds(input))
      return false;
    best.input = std::move(input);
    return true;
  }

  std::vector<Phrase> replacements(const Phrase &phrase) const {
    std::vector<Phrase> smaller;
    if (phrase.rule < 0 && lexicon.spellingOf(phrase.symbol).takesIntegers)
      for (const char *digit : {"3", "7"})
        smaller.push_back(
            {phrase.symbol, -1, (startsWith(phrase.text, "-") ? "-" : "") + std::string(digit)});
    collectInner(phrase, phrase.symbol, smaller);
    // A list also loses all but this item.
    const auto isRest = [&](const Phrase &part) { return part.symbol == phrase.symbol; };
    if (std::count_if(phrase.parts.begin(), phrase.parts.end(), isRest) == 1) {
      Phrase item = phrase;
      item.parts.erase(std::find_if(item.parts.begin(), item.parts.end(), isRest));
      smaller.push_back(std::move(item));
    }
    return smaller;
  }

  bool replace(Phrase &phrase, const Phrase &root) {
    for (Phrase &other : replacements(phrase)) {
      std::swap(phrase, other);
      if (accept(withFinalNewline(lexicon.join(root))))
        return true;
      std::swap(phrase, other);
    }
    return false;
  }

  void simplify(Phrase &phrase, const Phrase &root) {
    while (attempts > 0 && replace(phrase, root))
      continue;
    for (Phrase &part : phrase.parts)
      simplify(part, root);
  }

  void dropLines() {
    for (size_t count = splitLines(best.input.text).size() / 2; count > 0; count /= 2)
      for (size_t first = 0; attempts > 0;) {
        const std::vector<std::string_view> lines = splitLines(best.input.text);
        if (first >= lines.size())
          break;
        std::string text;
        for (size_t line = 0; line < lines.size(); ++line)
          if (line < first || line >= first + count)
            text.append(lines[line]).append("\n");
        first += accept(withFinalNewline(text)) ? 0 : count;
      }
  }

  Sentence best;
  const Lexicon &lexicon;
  const Interest &holds;
  unsigned attempts;
  std::set<std::string> tried;
};

} // namespace

Stimulus shrink(Sentence sentence, const Lexicon &lexicon, const Interest &holds,
                unsigned attempts) {
  return Shrinker(std::move(sentence), lexicon, holds, attempts).run();
}

} // namespace yf::inputs
