#include "inputs/Generator.h"

#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>

#include <array>

namespace yf::inputs {
namespace {

/// Of a larger suite, the shortest inputs and every so many of the others are run as hosts.
constexpr size_t mostGiven = 400;
constexpr unsigned mostBatches = 5;
/// For one input. So many cost far less than the run that an undeclared name would waste.
constexpr unsigned mostGrafts = 12;

bool reducesAny(const run::Trial &trial, const std::vector<int> &rules) {
  return std::find_first_of(trial.reductions.begin(), trial.reductions.end(), rules.begin(),
                            rules.end()) != trial.reductions.end();
}

/// A file of --test is run as any other input is.
std::vector<Stimulus> inputsOf(const std::vector<Example> &examples) {
  std::vector<Stimulus> inputs;
  for (const Example &example : examples)
    if (!example.input.isTest || !example.input.file.empty())
      inputs.emplace_back(example.input).isTest = false;
  llvm::stable_sort(inputs, isShorter);
  if (inputs.size() <= mostGiven)
    return inputs;
  const size_t half = mostGiven / 2, others = inputs.size() - half;
  for (size_t step = 1; step < half; ++step)
    inputs[half + step] = inputs[half + step * others / half];
  inputs.resize(mostGiven);
  return inputs;
}

Guesser guesserFor(const Grammar &grammar, const std::vector<std::string> &paths,
                   const std::vector<Stimulus> &inputs) {
  std::vector<SourcePtr> lexers;
  lexers.reserve(paths.size());
  for (const std::string &path : paths)
    lexers.push_back(readFile(path));
  std::vector<std::string_view> texts;
  texts.reserve(inputs.size());
  for (const Stimulus &input : inputs)
    texts.emplace_back(input.text);
  return {grammar, lexers, texts};
}

} // namespace

Generator::Generator(const TestProgram &subject, const std::vector<std::string> &lexers,
                     const std::vector<Example> &given, std::map<int, Guesses> stated,
                     std::vector<Variation> variations)
    : subject(subject), variations(std::move(variations)), examples(inputsOf(given)),
      guesser(guesserFor(subject.sketch.grammar, lexers, examples)),
      spellings(subject.sketch.grammar, guesser, std::move(stated),
                [this](const std::string &text) { return lex(text); }),
      pool(subject.sketch.grammar, guesser), deriver(subject.sketch.grammar) {}

Lexed Generator::lex(const std::string &text) const {
  Random fixed(1);
  const Stimulus model = examples.empty() ? Stimulus() : examples[0];
  Stimulus input{text, vary(model.context, variations, fixed), model.extension};
  input.isGenerated = true;
  run::Trial trial = subject.run({}, input, {run::RunOptions::Purpose::Explore, {}, true});
  return {std::move(trial.tokens), std::move(trial.process.output)};
}

const std::vector<Sample> &Generator::givenSamples(const Completion &variant) {
  if (given)
    return *given;
  std::vector<Sample> samples(examples.size());
  subject.job.forEach(samples.size(), [&](size_t index) {
    samples[index] = {{examples[index]}, subject.run(variant, examples[index])};
  });
  pool.addGiven(samples);
  for (const Host &host : pool.all())
    spellings.adopt(host.tree);
  return given.emplace(std::move(samples));
}

std::optional<Sentence> Generator::graft(const Aim &aim, ValuePicker &values) {
  std::optional<Sentence> best;
  const std::pair<size_t, size_t> none;
  std::pair fewest(SIZE_MAX, SIZE_MAX);
  for (unsigned count = 0; count < mostGrafts && fewest != none; ++count) {
    Grafter grafter(subject.sketch.grammar, pool, deriver, spellings, values, random);
    std::optional<Sentence> sentence = grafter.graft(aim);
    if (const std::pair names(grafter.names.strange, aim.isPlain ? grafter.names.familiar : 0);
        sentence && names < fewest) {
      best = std::move(sentence);
      fewest = names;
    }
  }
  return best;
}

std::optional<Sentence> Generator::make(Aim aim, const std::vector<int64_t> &landmarks) {
  ValuePicker values(random,
                     random.pick(std::array{Style::Tame, Style::Tame, Style::Mixed, Style::Tiny,
                                            Style::Tiny, Style::Large, Style::Boundary}),
                     landmarks, largestNumber);
  if (aim.number > largestNumber)
    aim.number.reset();
  // Hosts alone would never show what their own declarations and contexts hide.
  constexpr size_t oneDerivedIn = 12;
  const bool derives =
      pool.all().empty() || (!aim.pair && !aim.number && random.below(oneDerivedIn) == 0);
  std::optional<Sentence> sentence =
      derives ? derive(aim.rule, random.below(2) ? Depth::Bare : Depth::Near, values)
              : graft(aim, values);
  if (sentence)
    sentence->input.context = vary(sentence->input.context, variations, random);
  return sentence && made.insert(keyOf(sentence->input)).second ? sentence : std::nullopt;
}

std::vector<Sample> Generator::run(std::vector<Sentence> sentences, const Completion &variant) {
  std::vector<Sample> samples(sentences.size());
  subject.job.forEach(samples.size(), [&](size_t index) {
    run::Trial trial = subject.runBriefly(variant, sentences[index].input);
    samples[index] = {std::move(sentences[index]), std::move(trial)};
  });
  for (const Sample &sample : samples)
    pool.review(sample);
  return samples;
}

// A program with semantic checks refuses most sentences, and so gets more of them.
std::vector<Sample> Generator::sample(const Request &request, const Completion &variant) {
  std::vector<Sample> samples;
  std::set<std::string> seen;
  size_t accepted = 0;
  givenSamples(variant);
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
  std::vector<Sentence> sentences;
  for (size_t index = 0; index < request.count && !request.rules.empty(); ++index) {
    subject.job.checkAlive();
    const int rule = request.rules[index % request.rules.size()];
    ValuePicker values(random, request.style ? *request.style : styleAt(request.depth),
                       request.landmarks);
    std::optional<Sentence> sentence;
    if (request.depth == Depth::Bare || pool.all().empty() || random.fraction() < shareOfDerived())
      sentence = derive(rule, request.depth, values);
    if (!sentence)
      sentence = graft({rule}, values);
    if (!sentence)
      continue;
    sentence->input.context = vary(sentence->input.context, variations, random);
    if (seen.insert(keyOf(sentence->input)).second)
      sentences.push_back(std::move(*sentence));
  }
  std::vector<Sample> samples = run(std::move(sentences), variant);
  for (const Sample &sample : samples) {
    derivedCount += sample.site ? 0 : 1;
    derivedShown += !sample.site && sample.showsChange() ? 1 : 0;
  }
  llvm::erase_if(samples, [&](const Sample &sample) {
    return sample.trial.hadSyntaxError || !reducesAny(sample.trial, request.rules);
  });
  return samples;
}

/// Derived inputs are the shorter, but a real language refuses most, or prints nothing for them.
double Generator::shareOfDerived() const {
  constexpr double most = 2.0 / 3;
  return most * double(derivedShown + 1) / double(derivedCount + 1);
}

std::vector<int> Generator::missingTokens(int rule) {
  Deriver unrestricted(subject.sketch.grammar);
  std::set<int> missing;
  if (!deriver.reaches(rule) && unrestricted.reaches(rule)) {
    const Phrase smallest = unrestricted.sentence(rule, {}, random);
    forEachToken(smallest, [&](const Phrase &token) {
      if (deriver.bans(token.symbol))
        missing.insert(token.symbol);
    });
  }
  return {missing.begin(), missing.end()};
}

std::optional<Sentence> Generator::derive(int rule, Depth depth, ValuePicker &values) {
  const Allowance allowance = allowanceAt(depth);
  while (deriver.reaches(rule)) {
    Phrase tree = deriver.sentence(rule, allowance, random);
    if (const std::optional<int> token = spellings.learn(tree)) {
      deriver.ban(*token);
      continue;
    }
    forEachToken(tree, [&](Phrase &token) {
      token.text = values.next(spellings.spellingOf(token.symbol));
      token.isSpelt = true;
    });
    const Stimulus model = examples.empty() ? Stimulus() : random.pick(examples);
    return Sentence{spellings.inputOf(tree, model), std::move(tree)};
  }
  return std::nullopt;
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

std::optional<int> findToken(const Grammar &grammar, const std::string &name) {
  const auto found = llvm::find_if(grammar.symbols, [&](const Symbol &symbol) {
    return symbol.isTerminal && !name.empty() &&
           (symbol.identifier == name || symbol.name == name || symbol.literal == name);
  });
  return found == grammar.symbols.end() ? std::nullopt
                                        : std::optional(int(found - grammar.symbols.begin()));
}

std::map<int, Guesses> resolveTokens(const Grammar &grammar, const ExploreOptions &options) {
  std::map<int, Guesses> stated;
  for (const auto &[name, text] : options.tokens) {
    const std::optional<int> token = findToken(grammar, name);
    if (!token)
      throw Failure::badInput({}, "--token names " + quote(name) + ", which is not a token of " +
                                      grammar.file->path);
    stated[*token].push_back(text);
  }
  return stated;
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
