#include "explain/ParsedExamples.h"

#include "build/CodeText.h"
#include "grammar/Words.h"
#include "rules/Symbols.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::explain {
namespace {

using Role = rules::Sample::Role;

constexpr size_t maxReductions = 30'000, maxTokensAfterError = 5000, maxTokensLocated = 20'000;

std::set<std::string> wordsOf(const std::string &text) {
  std::set<std::string> words;
  for (const std::string_view word : splitIntoWords(text))
    if (isIdentifier(word))
      words.emplace(word);
  return words;
}

Symbol characterSymbol(int code) {
  const std::string literal(1, char(code));
  const size_t named = std::string_view("\n\t\r'\\").find(literal);
  const std::string spelling = named != std::string_view::npos ? std::string("\\") + "ntr'\\"[named]
                               : llvm::isPrint(char(code))     ? literal
                                                               : "\\x" + llvm::toHex(literal, true);
  Symbol symbol{"'" + spelling + "'", "", literal, "", true, true};
  symbol.tokenNumber = code;
  return symbol;
}

/// None unless the reductions make whole parses.
std::vector<rules::Sentence> sentencesReducedBy(const Grammar &grammar, const run::Trial &run) {
  std::vector<rules::Sentence> sentences;
  for (const inputs::Phrase &tree : inputs::readForest(grammar, run.reductions)) {
    if (tree.symbol != grammar.rules[0].rhs[0] || run.process.crashed() || run.last.rule ||
        run.last.isInLexer)
      return {};
    sentences.emplace_back(inputs::symbolsOfTokens(tree)).push_back(0);
  }
  return sentences;
}

} // namespace

ParsedExamples::ParsedExamples(const Testbed &testbed, std::vector<run::Trial> firstRuns)
    : Testbed(testbed), runs(std::move(firstRuns)) {
  for (size_t i = 0; i < runs.size(); ++i)
    isFailing.push_back(!passes(examples[i], runs[i]));
}

/// Whether the expected output tells of an error: in a usual word, or in one that the program
/// prints at every syntax error and nowhere else.
bool ParsedExamples::showsError(size_t example) const {
  const Example &own = examples[example];
  std::set<std::string> words = wordsOf(own.output);
  for (const std::string &word : wordsOf(own.input.text))
    words.erase(word);
  if (llvm::any_of(words, [](llvm::StringRef word) {
        return !build::matchPattern("^(err|invalid|illegal|bad|unexpected|refus|reject|fail|oops)",
                                    word.lower())
                    .empty();
      }))
    return true;
  constexpr size_t maxCompared = 200;
  size_t sound = 0;
  for (size_t i = 0; i < std::min(runs.size(), maxCompared) && !words.empty(); ++i) {
    const std::set<std::string> printed =
        wordsOf(runs[i].process.output + "\n" + runs[i].process.errors);
    sound += !runs[i].hadSyntaxError && !runs[i].process.output.empty();
    for (auto word = words.begin(); word != words.end();)
      word = (printed.count(*word) != 0) == runs[i].hadSyntaxError ? std::next(word)
                                                                   : words.erase(word);
  }
  return sound > 0 && !words.empty();
}

bool ParsedExamples::isRefused(size_t example) const {
  const Example &own = examples[example];
  if (!runs[example].hadSyntaxError || !fails(example) || own.expectsError)
    return false;
  const auto [entry, isNew] = refusals.try_emplace(example);
  if (isNew)
    entry->second = !showsError(example) || (!endsAsExpected(own, runs[example].process) &&
                                             !runs[example].process.crashed());
  return entry->second;
}

std::vector<size_t> ParsedExamples::shortest(const std::function<bool(size_t)> &isWanted,
                                             size_t most) const {
  std::vector<size_t> indices;
  for (size_t i = 0; i < runs.size(); ++i)
    if (isWanted(i))
      indices.push_back(i);
  llvm::stable_sort(indices, [&](size_t one, size_t other) {
    return examples[one].input.text.size() < examples[other].input.text.size();
  });
  indices.resize(std::min(indices.size(), most));
  return indices;
}

std::vector<size_t> ParsedExamples::failing() const {
  return shortest([&](size_t i) { return fails(i); }, SIZE_MAX);
}

const LexerSource &ParsedExamples::lexer() {
  return lazyLexer ? *lazyLexer : lazyLexer.emplace(grammar, builder.lexerSources());
}

const LrGrammar *ParsedExamples::parser() {
  if (!lazyParser)
    read();
  return lazyParser->automaton.states.empty() ? nullptr : &*lazyParser;
}

const rules::Samples &ParsedExamples::samples() {
  parser();
  return all;
}

std::vector<rules::Sentence> ParsedExamples::sentencesOf(const run::Trial &run) {
  std::vector<Symbol> &symbols = lazyParser->grammar.symbols;
  const run::TokenTrace &trace = run.byToken;
  const size_t end = trace.refused.empty() ? SIZE_MAX : trace.refused[0] + 1;
  std::vector<rules::Sentence> sentences;
  for (size_t i = 0; i < std::min(run.tokens.size(), end); ++i) {
    if (i == 0 || std::binary_search(trace.parseStarts.begin(), trace.parseStarts.end(), i))
      sentences.emplace_back();
    int token = run.tokens[i];
    if (const int code = i < trace.lexemes.size() ? trace.lexemes[i].code : 0;
        token == rules::unknownToken && code > 0 && code <= UCHAR_MAX) {
      token =
          int(llvm::find_if(symbols, [&](const Symbol &each) { return each.tokenNumber == code; }) -
              symbols.begin());
      if (token == int(symbols.size()))
        symbols.push_back(characterSymbol(code));
    }
    sentences.back().push_back(token);
  }
  return sentences;
}

void ParsedExamples::read() {
  const Job::Phase phase(job, "trace");
  const std::vector<std::string> bison = builder.bisonCommand();
  lazyParser = readLrGrammar(job, grammar.file, {bison.begin() + 1, bison.end()});
  if (lazyParser->automaton.states.empty())
    return;
  const auto roleOf = [&](size_t i) {
    if (runs[i].hadSyntaxError)
      return isRefused(i) ? Role::WronglyRefused : Role::RightlyRefused;
    return !fails(i) || !grammar.holes.empty() ? Role::Passing
           : examples[i].expectsError          ? Role::WronglyAccepted
                                               : Role::Misread;
  };
  std::vector<std::vector<rules::Sentence>> sentences(runs.size());
  const std::vector<size_t> order = shortest(
      [&](size_t i) { return roleOf(i) != Role::Passing || !examples[i].expectsError; }, SIZE_MAX);
  std::vector<size_t> traced;
  std::map<Role, size_t> counts;
  for (const size_t i : order) {
    if (!runs[i].hadSyntaxError && runs[i].reductions.size() <= maxReductions)
      sentences[i] = sentencesReducedBy(grammar, runs[i]);
    if (sentences[i].empty() && (fails(i) || runs[i].reductions.size() <= maxReductions) &&
        ++counts[roleOf(i)] <= mostTraced)
      traced.push_back(i);
  }
  std::vector<run::Trial> traces(traced.size());
  job.forEach(traced.size(), [&](size_t i) {
    const Stimulus &input = examples[traced[i]].input;
    traces[i] = trace(input);
    if (traces[i].byToken.refused.empty())
      return;
    const size_t count = traces[i].byToken.refused[0] + 1;
    traces[i] = trace(input, count);
    // A script may go on to run the parser again.
    const std::vector<size_t> &starts = traces[i].byToken.parseStarts;
    const auto next = std::lower_bound(starts.begin(), starts.end(), count);
    traces[i].tokens.resize(std::min({traces[i].tokens.size(), count + maxTokensAfterError,
                                      next == starts.end() ? SIZE_MAX : *next}));
  });
  for (size_t i = 0; i < traced.size(); ++i)
    sentences[traced[i]] = sentencesOf(traces[i]);

  // A program may parse a library of its own beside each input. What passes anywhere is no suspect.
  std::set<rules::Sentence> passing;
  for (const bool isPassing : {true, false})
    for (const size_t i : order)
      for (const rules::Sentence &tokens : sentences[i]) {
        const bool isEarlier = runs[i].hadSyntaxError && &tokens != &sentences[i].back();
        const Role role = isEarlier ? Role::Passing : roleOf(i);
        if (isEarlier && isPassing)
          llvm::append_range(tokensBeforeRefusal[i], tokens);
        const bool isOnly = sentences[i].size() == 1;
        if (isPassing ? role == Role::Passing && passing.insert(tokens).second
                      : role != Role::Passing && (isOnly || !passing.count(tokens)))
          all.push_back({role, tokens, i});
      }
}

std::vector<Occurrence> ParsedExamples::locate(size_t example, const rules::Sentence &tokens) {
  const std::string &text = examples[example].input.text;
  std::vector<Occurrence> found(tokens.size());
  rules::Sentence written = tokens;
  llvm::erase_value(written, 0);
  if (text.empty() || written.size() > maxTokensLocated)
    return found;
  inputs::TokenLocator locator(lazyParser ? lazyParser->grammar : grammar, lexer().guesser);
  // A parser that has come to the end of its input may have had only a part of the text.
  written.push_back(0);
  inputs::Alignment alignment = locator.locate(text, written);
  written.pop_back();
  if (!alignment.isSure() || tokens.empty() || tokens.back() != 0)
    alignment = locator.locate(text, written);
  for (size_t i = 0, next = 0; i < tokens.size() && alignment.isSure(); ++i) {
    const Range range = tokens[i] == 0 ? Range{trimEnd(text).size(), trimEnd(text).size()}
                                       : alignment.ranges[next++];
    found[i] = {range, text.substr(range.begin, range.size())};
  }
  return found;
}

std::vector<Occurrence> ParsedExamples::locate(const rules::Sample &sample) {
  rules::Sentence tokens =
      sample.role == Role::Passing ? rules::Sentence() : tokensBeforeRefusal[sample.example];
  const auto before = ptrdiff_t(tokens.size());
  llvm::append_range(tokens, sample.tokens);
  const std::vector<Occurrence> found = locate(sample.example, tokens);
  return before == 0 || found.back().range ? std::vector(found.begin() + before, found.end())
                                           : locate(sample.example, sample.tokens);
}

void ParsedExamples::spell(size_t example, inputs::Phrase &tree) {
  const std::vector<Occurrence> found = locate(example, inputs::symbolsOfTokens(tree));
  auto next = found.begin();
  inputs::forEachToken(tree, [&](inputs::Phrase &token) {
    token.isSpelt = next->range.has_value();
    token.text = token.isSpelt ? next->text : grammar.symbols[token.symbol].name;
    ++next;
  });
}

Location ParsedExamples::placeOf(size_t example, std::optional<Range> range) const {
  const Example &own = examples[example];
  if (range && !own.input.file.empty())
    return {std::make_shared<SourceFile>(SourceFile{own.input.file, own.input.text}), *range};
  const std::string_view text = trimEnd(own.input.text);
  const size_t start = range && own.where.file && own.where.line()
                           ? own.where.file->text.find(text, own.isOneLine ? own.where.range.begin
                                                                           : own.where.range.end)
                           : std::string::npos;
  return start == std::string::npos ? own.where
                                    : Location{own.where.file,
                                               {start + std::min(range->begin, text.size()),
                                                start + std::min(range->end, text.size())}};
}

} // namespace yf::explain
