#include "repair/Probes.h"

#include "rules/Symbols.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::repair {
namespace {

/// Each try takes a run or two.
constexpr size_t samplesRead = 24, maxTries = 24, longestText = 16;

} // namespace

Prober::Prober(explain::ParsedExamples &parsed) : parsed(parsed) {
  const Grammar &grammar = parsed.parser()->grammar;
  std::map<bool, size_t> counts;
  for (const rules::Sample &sample : parsed.samples()) {
    std::vector<std::string> names;
    for (const int token : sample.tokens)
      if (token != 0)
        familiar.insert(names.emplace_back(grammar.symbols[token].name));
    if (++counts[sample.fails()] <= samplesRead) {
      const std::vector<explain::Occurrence> occurrences = parsed.locate(sample);
      for (size_t i = 0; i < names.size(); ++i)
        if (const std::string &text = occurrences[i].text;
            !text.empty() && text.size() <= longestText &&
            !llvm::is_contained(texts[names[i]], text))
          texts[names[i]].push_back(text);
    }
    given.insert(std::move(names));
  }
}

std::optional<Stimulus> Prober::spell(const std::vector<std::string> &tokens) {
  const Grammar &grammar = parsed.parser()->grammar;
  const Example &model = parsed.examples[parsed.samples()[0].example];
  std::vector<std::string> words;
  std::vector<int> codes;
  std::map<std::string, size_t> uses;
  for (const std::string &name : tokens) {
    const auto symbol =
        llvm::find_if(grammar.symbols, [&](const Symbol &each) { return each.name == name; });
    if (symbol == grammar.symbols.end() || model.input.isTest)
      return std::nullopt;
    std::vector<std::string> choices =
        symbol->isCharacter ? std::vector{symbol->literal} : texts[name];
    for (const inputs::Guesses &group : choices.empty() ? parsed.lexer().guesser.groupsFor(*symbol)
                                                        : std::vector<inputs::Guesses>())
      if (choices.empty() && !group.empty())
        choices = {group[0]};
    if (choices.empty())
      return std::nullopt;
    // Different values show more of what the actions do.
    words.push_back(choices[uses[name]++ % choices.size()]);
    const auto number = int(symbol - grammar.symbols.begin());
    codes.push_back(number < int(parsed.grammar.symbols.size()) ? number : rules::unknownToken);
  }
  codes.push_back(0);
  for (const char *gap : {" ", ""}) {
    Stimulus input{std::string(trimEnd(llvm::join(words, gap))) + "\n", model.input.context,
                   model.input.extension};
    input.isGenerated = true;
    if (parsed.trace(input, 1).tokens == codes)
      return input;
  }
  return std::nullopt;
}

std::vector<Probe> Prober::find(const LrGrammar &first, const LrGrammar &second, size_t most) {
  std::map<rules::Contrast::Kind, std::vector<Probe>> spelt, named;
  std::map<rules::Contrast::Kind, size_t> tries;
  for (const rules::Contrast &contrast : rules::findContrasts(first, second, familiar)) {
    if (given.count(contrast.tokens) || spelt[contrast.kind].size() == most ||
        ++tries[contrast.kind] > maxTries)
      continue;
    if (const std::optional<Stimulus> input = spell(contrast.tokens))
      spelt[contrast.kind].push_back({contrast.kind, describe(Stimulus{input->text}), input});
    else if (named[contrast.kind].size() < most)
      named[contrast.kind].push_back(
          {contrast.kind, "the tokens " + llvm::join(contrast.tokens, " ")});
  }
  std::vector<Probe> probes;
  for (const auto &[kind, own] : spelt)
    llvm::append_range(probes, own.empty() ? named[kind] : own);
  return probes;
}

std::string describeProbes(const std::vector<Probe> &probes) {
  constexpr std::array verbs = {"accepts:  ", "refuses:  ", "regroups: "};
  std::string text;
  for (const Probe &probe : probes)
    text.append(verbs.at(size_t(probe.kind))).append(probe.text).append("\n");
  return text;
}

} // namespace yf::repair
