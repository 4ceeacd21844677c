#include "inputs/Grafter.h"

#include "grammar/Words.h"

#include <llvm/ADT/STLExtras.h>

#include <array>

namespace yf::inputs {
namespace {

/// What a derivation may spend beyond the least: a token or three.
constexpr int smallAllowance = 6;
/// A site may be this much further above the rule than the nearest, which lets the new phrase join
/// a list rather than replace an item of it.
constexpr int furtherAbove = 4;
/// Just beyond the usual sizes of fixed arrays.
constexpr std::array longLists = {5, 9, 17, 33, 70, 130, 300};
constexpr size_t mostAddedTokens = 1200;

bool isName(const std::string &text) { return !isQuoted(text) && llvm::any_of(text, isLetter); }

/// The position of the rest of a list, if the phrase is one.
std::optional<size_t> restOf(const Phrase &phrase) {
  const auto isRest = [&](const Phrase &part) { return part.symbol == phrase.symbol; };
  if (phrase.rule <= 0 || phrase.parts.size() < 2 || llvm::count_if(phrase.parts, isRest) != 1)
    return std::nullopt;
  return llvm::find_if(phrase.parts, isRest) - phrase.parts.begin();
}

void setText(Phrase &token, std::string text) {
  Phrase next{token.symbol, -1, std::move(text), {}, true};
  replacePhrase(token, std::move(next));
}

/// A token such as "4kb" or "0x1F" has digits to change too.
bool hasNumber(const Phrase &token) { return token.isToken() && isDigit(token.text[0]); }

std::string withNumber(const std::string &text, const std::string &number) {
  const size_t end =
      startsWith(text, "0x") ? std::string::npos : text.find_first_not_of("0123456789");
  return number + (end == std::string::npos ? "" : text.substr(end));
}

} // namespace

void Grafter::startFrom(Site chosen) {
  site = chosen;
  tree = site.host->tree;
  size_t end = site.index;
  forEachPhrase(site.phrase(), [&](const Phrase &) { ++end; });
  // A name is unknown before its first mention, and a declaration may make it another token.
  std::map<std::string_view, int> lastSymbols;
  forEachToken(tree, [&](const Phrase &token) { lastSymbols[token.text] = token.symbol; });
  for (size_t index = 0; index < site.host->phrases.size(); ++index) {
    const Phrase &token = *site.host->phrases[index];
    if (!token.isToken() || token.text.empty() || (index >= end && isName(token.text)))
      continue;
    const int last = lastSymbols[token.text];
    const int symbol = lexicon.isOpen(last) && lexicon.isOpen(token.symbol) ? last : token.symbol;
    familiar.insert({symbol, token.symbol});
    if (Guesses &texts = hostTexts[symbol]; !llvm::is_contained(texts, token.text))
      texts.push_back(token.text);
  }
}

void Grafter::countName(const Phrase &token) {
  if (isName(token.text) && lexicon.isOpen(token.symbol))
    ++(familiar.count(token.symbol) ? names.familiar : names.strange);
}

Phrase &Grafter::phraseAt(size_t index) {
  Phrase *found = nullptr;
  forEachPhrase(tree, [&](Phrase &phrase) { found = index-- == 0 ? &phrase : found; });
  return *found;
}

/// A name that the host has not declared mostly gives way to one that it has.
Phrase Grafter::borrow(const Phrase &donor) {
  Phrase phrase;
  replacePhrase(phrase, donor);
  dropComments(phrase);
  donors.push_back(&donor);
  forEachToken(phrase, [&](Phrase &token) {
    const Guesses &own = hostTexts[token.symbol];
    countName(token);
    if (own.empty() || !isName(token.text) || llvm::is_contained(own, token.text))
      return;
    const std::string &name = random.below(5) == 0 ? token.text : random.pick(own);
    setText(token, renamed.try_emplace(token.text, name).first->second);
  });
  return phrase;
}

/// None leaves it to the deriver.
std::optional<Phrase> Grafter::supply(int symbol) {
  if (grammar.symbols[symbol].isTerminal || random.below(6) == 0)
    return std::nullopt;
  if (random.below(3) == 0) {
    std::vector<const Phrase *> own;
    llvm::copy_if(site.host->phrases, std::back_inserter(own),
                  [&](const Phrase *phrase) { return phrase->symbol == symbol; });
    if (!own.empty()) {
      const Phrase *first = random.pick(own), *second = random.pick(own);
      return borrow(countTokens(*first) <= countTokens(*second) ? *first : *second);
    }
  }
  const Phrase *donor = hosts.donor(symbol, random);
  return donor ? std::optional(borrow(*donor)) : std::nullopt;
}

/// The phrase that gives way is used again where it fits, as the rest of a list does.
Deriver::Supplier Grafter::supplierWith(const Phrase &old) {
  return [this, left = std::optional(old)](int symbol) mutable {
    return left && left->symbol == symbol ? std::exchange(left, std::nullopt) : supply(symbol);
  };
}

Phrase Grafter::instanceOf(int rule) {
  if (const std::optional<Site> known = hosts.siteOfRule(rule, random);
      known && random.below(2) == 0)
    return borrow(known->phrase());
  return deriver.grow(rule, smallAllowance, random, [this](int symbol) { return supply(symbol); });
}

std::optional<Site> Grafter::siteAbove(int symbol) {
  std::vector<int> near;
  std::optional<int> nearest;
  for (const auto &[distance, above] : deriver.symbolsAbove(symbol))
    if (hosts.hasSymbol(above) && distance <= nearest.value_or(distance) + furtherAbove) {
      nearest = nearest.value_or(distance);
      near.push_back(above);
    }
  if (near.empty())
    return std::nullopt;
  // The nearer, the likelier.
  return hosts.siteOfSymbol(near[random.below(1 + random.below(near.size()))], random);
}

bool Grafter::plant(const Aim &aim) {
  const int top = aim.pair ? aim.pair->parent : aim.rule;
  if (!deriver.canGrow(top) || (aim.pair && !deriver.canGrow(aim.pair->child)))
    return false;
  const std::optional<Site> own =
      aim.pair && random.below(2) == 0 ? hosts.siteOfRule(top, random) : std::nullopt;
  const std::optional<Site> chosen = own ? own : siteAbove(grammar.rules[top].lhs);
  if (!chosen)
    return false;
  startFrom(*chosen);
  Phrase &place = phraseAt(site.index);
  Phrase core = own ? place : instanceOf(top);
  const Deriver::Supplier supplier = supplierWith(place);
  if (aim.pair) {
    Phrase &below = core.parts[aim.pair->position];
    replacePhrase(below, deriver.embed(below.symbol, instanceOf(aim.pair->child), 0, random,
                                       [this](int symbol) { return supply(symbol); }));
  }
  const int allowance =
      own || place.symbol == core.symbol ? 0 : int(random.between(0, furtherAbove));
  replacePhrase(place, deriver.embed(place.symbol, std::move(core), allowance, random, supplier));
  return true;
}

bool Grafter::spellNewTokens() {
  if (const std::optional<int> unknown = lexicon.learn(tree)) {
    deriver.ban(*unknown);
    return false;
  }
  forEachToken(tree, [&](Phrase &token) {
    if (std::exchange(token.isSpelt, true))
      return;
    const Guesses &own = hostTexts[token.symbol];
    token.text = !own.empty() && isName(own[0]) && random.below(5) != 0
                     ? random.pick(own)
                     : values.next(lexicon.spellingOf(token.symbol));
    countName(token);
  });
  return true;
}

/// Those in and around some phrase of the rule; now and then, all.
std::vector<Phrase *> Grafter::phrasesNear(int rule) {
  std::vector<std::vector<Phrase *>> paths;
  std::vector<Phrase *> path;
  const std::function<void(Phrase &)> visit = [&](Phrase &phrase) {
    path.push_back(&phrase);
    if (phrase.rule == rule)
      paths.push_back(path);
    for (Phrase &part : phrase.parts)
      visit(part);
    path.pop_back();
  };
  visit(tree);
  Phrase *top = &tree;
  if (!paths.empty() && random.below(4) != 0) {
    constexpr size_t mostLevelsUp = 4;
    path = random.pick(paths);
    top =
        path[path.size() - 1 - random.below(1 + random.below(std::min(path.size(), mostLevelsUp)))];
  }
  std::vector<Phrase *> near;
  forEachPhrase(*top, [&](Phrase &phrase) {
    if (phrase.rule != 0 && phrase.symbol != 0)
      near.push_back(&phrase);
  });
  return near;
}

bool Grafter::setNumber(const Aim &aim) {
  std::vector<Phrase *> numbers;
  forEachPhrase(tree, [&](Phrase &phrase) {
    if (phrase.rule == aim.rule)
      forEachToken(phrase, [&](Phrase &token) {
        if (hasNumber(token) && lexicon.isOpen(token.symbol))
          numbers.push_back(&token);
      });
  });
  if (numbers.empty())
    return false;
  Phrase &token = *random.pick(numbers);
  setText(token, withNumber(token.text, std::to_string(*aim.number)));
  return true;
}

void Grafter::swap(Phrase &phrase) {
  const Deriver::Supplier supplier = [this](int symbol) { return supply(symbol); };
  // The least derivation is what makes a list empty, and leaves an optional part out.
  std::optional<Phrase> next = random.below(4) == 0 ? std::nullopt : supply(phrase.symbol);
  if (!next)
    next = deriver.derive(phrase.symbol, random.below(2) ? 0 : smallAllowance, random, supplier);
  if (next)
    replacePhrase(phrase, std::move(*next));
}

/// Adds its last item again, or another one.
void Grafter::lengthen(Phrase &list, bool isLong) {
  const size_t rest = *restOf(list);
  const bool repeats = random.below(2) == 0;
  Phrase link = list;
  link.parts[rest] = {};
  if (!repeats)
    for (size_t position = 0; position < link.parts.size(); ++position)
      if (position != rest && !link.parts[position].isToken())
        swap(link.parts[position]);
  dropComments(link);
  size_t count = isLong ? random.pick(longLists) : 1;
  for (count = std::min(count, 1 + mostAddedTokens / countTokens(link)); count > 0; --count) {
    Phrase longer = link;
    longer.parts[rest] = std::move(list);
    list = std::move(longer);
  }
}

void Grafter::respell(Phrase &token, const Aim &aim) {
  const Guesses &own = hostTexts[token.symbol];
  // Another of the host's own makes two numbers equal, or two names meet.
  if (own.size() > 1 && random.below(3) == 0)
    setText(token, random.pick(own));
  else if (!aim.words.empty() && isName(token.text) && random.below(2) == 0)
    setText(token, random.pick(aim.words));
  else if (isQuoted(token.text) && random.below(2) == 0)
    setText(token, token.text[0] + values.nextText(aim.words) + token.text.back());
  else if (hasNumber(token) && !isDecimal(token.text) && random.below(2) == 0)
    setText(token, withNumber(token.text, values.next({{}, true})));
  else if (const Spelling *spelling = lexicon.find(token.symbol))
    setText(token, values.next(*spelling));
}

void Grafter::mutate(const Aim &aim) {
  std::vector<Phrase *> tokens, lists, others;
  for (Phrase *phrase : phrasesNear(aim.rule))
    if (phrase->isToken() && phrase->isSpelt && lexicon.isOpen(phrase->symbol))
      tokens.push_back(phrase);
    else if (!phrase->isToken() && phrase->rule != aim.rule)
      others.push_back(phrase);
    else if (restOf(*phrase))
      lists.push_back(phrase);
  llvm::copy_if(others, std::back_inserter(lists), [](Phrase *each) { return restOf(*each); });
  // In twentieths.
  constexpr size_t respelling = 9, lengthening = 5;
  const size_t choice = random.below(20);
  if (choice < respelling && !tokens.empty())
    respell(*random.pick(tokens), aim);
  else if (choice < respelling + lengthening && !lists.empty())
    lengthen(*random.pick(lists), choice == respelling && random.below(2) == 0);
  else if (!others.empty())
    swap(*random.pick(others));
}

std::optional<Sentence> Grafter::graft(const Aim &aim) {
  const std::optional<Site> own =
      !aim.pair && random.below(2) == 0 ? hosts.siteOfRule(aim.rule, random) : std::nullopt;
  if (own)
    startFrom(*own);
  else if (!plant(aim) || !spellNewTokens())
    return std::nullopt;
  if (!aim.number || !setNumber(aim))
    for (size_t count = (own ? 1 : 0) + random.below(aim.isPlain ? 1
                                                     : aim.pair  ? 2
                                                                 : 3);
         count > 0; --count)
      mutate(aim);
  if (!spellNewTokens())
    return std::nullopt;
  const Stimulus &model = site.host->input;
  return Sentence{lexicon.inputOf(tree, model), std::move(tree), site, std::move(donors)};
}

} // namespace yf::inputs
