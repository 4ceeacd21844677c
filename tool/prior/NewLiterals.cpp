// The strings, numbers and characters that are options although no action has them.
#include "components/Formats.h"
#include "prior/Options.h"
#include "prior/Words.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::prior {
namespace {

/// Of the operators that the rule's tokens are named after.
WordList signsOf(const RuleWords &rule) {
  WordList signs;
  for (const std::string &word : rule.tokens)
    llvm::append_range(signs, signsNamedBy(word));
  return signs;
}

} // namespace

std::vector<const Template *> OptionLister::textsFor(const Place &place) {
  components::TemplateStore &store = catalog.store;
  const bool isFormat = place.blank.role == Blank::Role::Format;
  const Template *guide = place.guide && place.guide->form().kind == Template::Kind::Text
                              ? &place.guide->form()
                              : nullptr;
  const std::string signature = guide ? components::signatureOf(guide->bytes) : "";
  const bool keepsConversions =
      guide && !signature.empty() && (!isFormat || signature == place.blank.name);
  std::vector<const Template *> texts = {&store.openText(
      keepsConversions ? components::withGaps(guide->bytes)
                       : components::gappedFormatFor(isFormat ? place.blank.name : ""),
      isFormat || keepsConversions)};
  if (place.blank.role == Blank::Role::NewText)
    return texts;
  std::vector<std::string> contents;
  if (keepsConversions)
    contents = components::withOtherConversions(guide->bytes);
  else if (isFormat)
    for (const std::string &other : components::withOtherConversions(texts[0]->bytes))
      texts.push_back(&store.openText(other, true));
  if (!isFormat) {
    const Grammar &grammar = siblings.model.grammar;
    llvm::append_range(contents, evidence.texts);
    for (const int number : grammar.rules[site.hostRule].rhs)
      if (const Symbol &symbol = grammar.symbols[number]; symbol.isTerminal) {
        contents.insert(contents.end(),
                        {symbol.literal, llvm::StringRef(symbol.identifier).lower()});
        if (const WordList words = wordsOfSymbol(symbol); !words.empty())
          contents.push_back(words.back());
      }
    llvm::append_range(contents, signsOf(siblings.words));
  }
  for (const std::string &bytes : contents)
    texts.push_back(&store.text(bytes));
  return texts;
}

std::vector<const Template *> OptionLister::numbersFor(const Place &place) {
  std::vector<long long> values = evidence.numbers;
  for (const std::string &word : siblings.words.tokens)
    if (long long value = 0; llvm::to_integer(word, value, 10))
      values.push_back(value);
  int present = 0;
  if (place.guide && place.guide->form().kind == Template::Kind::Number &&
      llvm::to_integer(place.guide->form().name, present, 0))
    values.insert(values.end(), {present + 1LL, present - 1LL, -1LL * present, 10LL * present,
                                 present / 10, 2LL * present, present / 2});
  if (place.parent && place.parent->isVariant && place.blank.role == Blank::Role::Argument)
    values.push_back(place.parent->variadicCount());
  std::vector<const Template *> numbers;
  numbers.reserve(values.size());
  for (const long long value : values)
    numbers.push_back(&catalog.store.number(value));
  WordList texts = signsOf(siblings.words);
  llvm::append_range(texts, evidence.texts);
  for (const std::string &text : texts)
    if (text.size() == 1)
      numbers.push_back(&catalog.store.add(components::TemplateStore::character(text[0])));
  return numbers;
}

void OptionLister::addInvented(const Place &place, std::vector<Listed> &options) {
  const Type *type = place.blank.type;
  if (!type || place.blank.role == Blank::Role::Target ||
      place.blank.role == Blank::Role::Statement)
    return;
  const bool isText = type->kind == Type::Kind::CString || type->kind == Type::Kind::String;
  if (!isText && !type->isNumber())
    return;
  for (const Template *form : isText ? textsFor(place) : numbersFor(place))
    if (const components::Fit fit = catalog.fit(*form, place.blank);
        fit != components::Fit::None &&
        llvm::none_of(options, [&](auto &other) { return other.form->label == form->label; })) {
      addOptions(place, describe(*form, fit), options);
      options.back().isInvented = true;
    }
}

} // namespace yf::prior
