#include "inputs/Shrink.h"

#include "grammar/Words.h"

#include <llvm/ADT/STLExtras.h>

#include <queue>

namespace yf::inputs {
namespace {

class Shrinker {
public:
  Shrinker(Sentence sentence, const Lexicon &lexicon, const Interest &holds, unsigned attempts)
      : best(std::move(sentence)), lexicon(lexicon), holds(holds), attempts(attempts) {}

  Stimulus run() {
    if (!best.tree) {
      dropLines();
      return best.input;
    }
    Phrase bare = *best.tree;
    dropComments(bare);
    if (accept(withFinalNewline(lexicon.join(bare))))
      best.tree = std::move(bare);
    // One cut can allow another, as when the last use of a declaration goes.
    for (size_t before = SIZE_MAX; attempts > 0 && best.input.text.size() < before;) {
      before = best.input.text.size();
      cutPhrases();
    }
    forEachToken(*best.tree, [&](Phrase &token) { simplify(token); });
    return best.input;
  }

private:
  bool accept(std::string text) {
    if (attempts == 0 || text.size() >= best.input.text.size() || !tried.insert(text).second)
      return false;
    --attempts;
    Stimulus input{std::move(text), best.input.context, best.input.extension};
    input.isGenerated = true;
    if (!holds(input))
      return false;
    best.input = std::move(input);
    return true;
  }

  bool tryInPlaceOf(Phrase &phrase, Phrase other) {
    if (attempts == 0)
      return false;
    Phrase old = phrase;
    replacePhrase(phrase, std::move(other));
    if (accept(withFinalNewline(lexicon.join(*best.tree))))
      return true;
    phrase = std::move(old);
    return false;
  }

  /// The nearest phrases below this one that could stand for the symbol.
  void collectInner(const Phrase &phrase, int symbol, std::vector<const Phrase *> &found) const {
    for (const Phrase &part : phrase.parts)
      if (lexicon.chains.leads(symbol, part.symbol) && !part.isToken() &&
          countTokens(part) < countTokens(phrase))
        found.push_back(&part);
      else
        collectInner(part, symbol, found);
  }

  /// The boldest first: nothing, the input's shortest phrase of the symbol, then inner ones. A long
  /// list loses half of its items, then a quarter, and so on.
  std::vector<const Phrase *> replacements(const Phrase &phrase, int symbol) const {
    std::vector<const Phrase *> smaller, rests;
    const Phrase *shortest = nullptr;
    forEachPhrase(*best.tree, [&](const Phrase &other) {
      if (other.symbol == symbol && !other.isToken() && !isList(other) &&
          (!shortest || countTokens(other) < countTokens(*shortest)))
        shortest = &other;
    });
    if (lexicon.chains.isNullable(symbol))
      smaller.push_back(&nothing);
    else if (shortest && countTokens(*shortest) < countTokens(phrase))
      smaller.push_back(shortest);
    for (const Phrase *rest = &phrase; (rest = restOfList(*rest));)
      rests.push_back(rest);
    for (size_t count = rests.size() / 2; count > 1; count /= 2)
      smaller.push_back(rests[count - 1]);
    collectInner(phrase, symbol, smaller);
    return smaller;
  }

  static const Phrase *restOfList(const Phrase &phrase) {
    const auto rest = llvm::find_if(
        phrase.parts, [&](const Phrase &part) { return part.symbol == phrase.symbol; });
    return rest == phrase.parts.end() ? nullptr : &*rest;
  }
  static bool isList(const Phrase &phrase) { return restOfList(phrase) != nullptr; }

  /// The longest first. A phrase changes only before its parts are queued.
  void cutPhrases() {
    std::priority_queue<std::tuple<size_t, size_t, Phrase *>> open;
    size_t order = SIZE_MAX;
    const auto queueParts = [&](Phrase &phrase) {
      for (Phrase &part : phrase.parts)
        if (const size_t count = part.isToken() ? 0 : countTokens(part))
          open.emplace(count, order--, &part);
    };
    for (queueParts(*best.tree); !open.empty() && attempts > 0;) {
      Phrase &phrase = *std::get<Phrase *>(open.top());
      open.pop();
      const int symbol = phrase.symbol;
      while (cut(phrase, symbol))
        continue;
      queueParts(phrase);
    }
  }

  bool cut(Phrase &phrase, int symbol) {
    std::vector<Phrase> others;
    for (const Phrase *other : replacements(phrase, symbol))
      others.push_back(*other);
    return llvm::any_of(others,
                        [&](Phrase &other) { return tryInPlaceOf(phrase, std::move(other)); });
  }

  /// Two of them. A number that stood twice would hide which of its places is read.
  std::vector<std::string> unusedDigits() const {
    std::vector<std::string> digits = {"3", "7", "5", "2", "9", "4"};
    forEachToken(*best.tree, [&](const Phrase &token) { llvm::erase_value(digits, token.text); });
    digits.resize(std::min<size_t>(digits.size(), 2));
    return digits;
  }

  void simplify(Phrase &token) {
    if (token.lead && !trim(*token.lead).empty()) {
      const std::string lead = *token.lead;
      dropComments(token);
      if (!accept(withFinalNewline(lexicon.join(*best.tree))))
        token.lead = lead;
    }
    const std::string sign = startsWith(token.text, "-") ? "-" : "";
    if (isDecimal(token.text.substr(sign.size())))
      for (const std::string &digit : unusedDigits())
        tryInPlaceOf(token, {token.symbol, -1, sign + digit, {}, true});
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
  const Phrase nothing{0, 0};
  std::set<std::string> tried;
};

} // namespace

Stimulus shrink(Sentence sentence, const Lexicon &lexicon, const Interest &holds,
                unsigned attempts) {
  return Shrinker(std::move(sentence), lexicon, holds, attempts).run();
}

} // namespace yf::inputs
