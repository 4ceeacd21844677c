#include "inputs/Generator.h"

#include "grammar/Words.h"

#include <algorithm>
#include <array>

namespace yf::inputs {
namespace {

constexpr size_t mostTraced = 40;
constexpr unsigned mostBatches = 5;
constexpr size_t enoughHosts = 3;

bool reducesAny(const run::Trial &trial, const std::vector<int> &rules) {
  return std::find_first_of(trial.reductions.begin(), trial.reductions.end(), rules.begin(),
                            rules.end()) != trial.reductions.end();
}

Range rangeOf(std::string_view word, const std::string &text) {
  const auto begin = size_t(word.data() - text.data());
  return {begin, begin + word.size()};
}

} // namespace

Generator::Generator(const TestProgram &subject, Lexicon lexicon, const std::vector<Example> &given,
                     std::vector<Variation> variations)
    : subject(subject), spellings(std::move(lexicon)), deriver(subject.sketch.grammar),
      variations(std::move(variations)) {
  for (const Example &example : given)
    if (const Stimulus &input = example.input; !example.expectsError && !input.isTest)
      examples.push_back({input.text, input.context, input.extension});
  std::stable_sort(examples.begin(), examples.end(), isShorter);
}

// A program with semantic checks refuses most sentences, and so gets more of them.
std::vector<Sample> Generator::sample(const Request &request, const Completion &variant) {
  std::vector<Sample> samples;
  std::set<std::string> seen;
  size_t accepted = 0;
  for (unsigned batch = 0;
       batch < (request.depth == Depth::Bare ? 1 : mostBatches) && accepted * 2 < request.count;
       ++batch)
    for (Sample &sample : tryBatch(request, variant, seen)) {
      accepted += sample.trial.process.succeeded() ? 1 : 0;
      samples.push_back(std::move(sample));
    }
  return samples;
}

std::vector<Sample> Generator::tryBatch(const Request &request, const Completion &variant,
                                        std::set<std::string> &seen) {
  std::vector<Sample> samples;
  for (size_t index = 0; index < request.count && !request.rules.empty(); ++index) {
    subject.job.checkAlive();
    const int rule = request.rules[index % request.rules.size()];
    ValuePicker values(random, request.style ? *request.style : styleAt(request.depth),
                       request.landmarks);
    std::optional<Sentence> sentence;
    if (request.depth == Depth::Bare || examples.empty() || random.below(3) != 0)
      sentence = derive(rule, request.depth, values);
    if (!sentence && !examples.empty())
      sentence = mutate(rule, variant, values);
    if (!sentence)
      continue;
    sentence->input.context = vary(sentence->input.context, variations, random);
    if (seen.insert(keyOf(sentence->input)).second)
      samples.push_back({std::move(*sentence), {}});
  }
  subject.job.forEach(samples.size(), [&](size_t index) {
    samples[index].trial = subject.run(variant, samples[index].input);
  });
  samples.erase(std::remove_if(samples.begin(), samples.end(),
                               [&](const Sample &sample) {
                                 return sample.trial.hadSyntaxError ||
                                        !reducesAny(sample.trial, request.rules);
                               }),
                samples.end());
  return samples;
}

std::vector<int> Generator::missingTokens(int rule) {
  Deriver unrestricted(subject.sketch.grammar);
  std::set<int> missing;
  if (!deriver.reaches(rule) && unrestricted.reaches(rule)) {
    const Phrase smallest = unrestricted.sentence(rule, {}, random);
    forEachToken(smallest, [&](const Phrase &token) {
      if (unspelt.count(token.symbol))
        missing.insert(token.symbol);
    });
  }
  return {missing.begin(), missing.end()};
}

std::optional<Phrase> Generator::derivation(int rule, Allowance allowance) {
  while (deriver.reaches(rule)) {
    Phrase tree = deriver.sentence(rule, allowance, random);
    const std::optional<int> token = spellings.learn(tree);
    if (!token)
      return tree;
    unspelt.insert(*token);
    deriver.ban(*token);
  }
  return std::nullopt;
}

std::optional<Sentence> Generator::derive(int rule, Depth depth, ValuePicker &values) {
  std::optional<Phrase> tree = derivation(rule, allowanceAt(depth));
  if (!tree)
    return std::nullopt;
  spell(*tree, values);
  Stimulus input = examples.empty() ? Stimulus() : random.pick(examples);
  input.text = withFinalNewline(spellings.join(*tree));
  return Sentence{std::move(input), std::move(tree)};
}

/// An example with other numbers; or, if none reduces the rule, with a phrase of the rule in the
/// place of a number. Either keeps the declarations that a program with semantic checks needs.
std::optional<Sentence> Generator::mutate(int rule, const Completion &variant,
                                          ValuePicker &values) {
  const std::vector<const Stimulus *> hosts = hostsOf(rule, variant);
  Stimulus input = hosts.empty() ? examples[random.below(rulesUsed.size())] : *random.pick(hosts);
  std::vector<Edit> edits;
  for (const std::string_view word : splitIntoWords(input.text))
    if (isDecimal(word))
      edits.push_back({rangeOf(word, input.text), std::string(word)});
  if (edits.empty())
    return std::nullopt;
  if (hosts.empty()) {
    if (!derivation(rule, {}))
      return std::nullopt;
    Phrase graft = deriver.apply(rule, 0, random);
    if (spellings.learn(graft))
      return std::nullopt;
    spell(graft, values);
    edits[random.below(edits.size())].text = spellings.join(graft);
  } else {
    for (Edit &edit : edits)
      if (random.below(3) != 0)
        edit.text = values.next({{}, true, false, edit.text.find('.') != std::string::npos});
  }
  input.text = applyEdits(input.text, std::move(edits));
  return Sentence{std::move(input), std::nullopt};
}

std::vector<const Stimulus *> Generator::hostsOf(int rule, const Completion &variant) {
  std::vector<const Stimulus *> hosts;
  for (size_t index = 0;
       index < std::min(examples.size(), mostTraced) && hosts.size() < enoughHosts; ++index) {
    if (index == rulesUsed.size()) {
      const std::vector<int> rules = subject.run(variant, examples[index]).reductions;
      rulesUsed.emplace_back(rules.begin(), rules.end());
    }
    if (rulesUsed[index].count(rule))
      hosts.push_back(&examples[index]);
  }
  return hosts;
}

Allowance Generator::allowanceAt(Depth depth) {
  const auto between = [&](int low, int high) { return int(random.between(low, high)); };
  switch (depth) {
  case Depth::Bare:
    return {};
  case Depth::Near:
    return random.below(2) ? Allowance{between(4, 22), 0} : Allowance{0, between(4, 22)};
  case Depth::Nested:
    return {between(0, 30), between(0, 45)};
  case Depth::Deep:
    break;
  }
  return {between(5, 40), between(20, 140)};
}

/// The more operators an input has, the smaller its numbers must be not to overflow.
Style Generator::styleAt(Depth depth) {
  if (depth >= Depth::Nested)
    return random.pick(std::array{Style::Tame, Style::Tiny, Style::Mixed, Style::Equal});
  return random.pick(std::array{Style::Mixed, Style::Mixed, Style::Tiny, Style::Equal,
                                depth == Depth::Bare ? Style::Large : Style::Tame});
}

void Generator::spell(Phrase &phrase, ValuePicker &values) const {
  forEachToken(
      phrase, [&](Phrase &token) { token.text = values.next(spellings.spellingOf(token.symbol)); });
}

bool isShorter(const Stimulus &left, const Stimulus &right) {
  return left.text.size() < right.text.size();
}

std::string keyOf(const Stimulus &input) {
  std::string key;
  for (const auto &[name, value] : input.context)
    key.append(name).append("=").append(value).append(1, '\0');
  return key + input.text;
}

} // namespace yf::inputs
