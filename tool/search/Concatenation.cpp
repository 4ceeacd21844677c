#include "search/Concatenation.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf {
namespace {

/// Texts for a hole's inputs; none for an input that is no text.
using Texts = std::vector<std::optional<std::string>>;

struct Sample {
  Texts inputs;
  std::string wanted;
};

/// An input, or else a literal.
struct Piece {
  std::optional<unsigned> input;
  std::string literal;
};
using Pieces = std::vector<Piece>;

constexpr llvm::StringLiteral marker = "qZ7marker7Zq";

class TextProber : public Responder {
public:
  TextProber(const Sketch &sketch, const Completion &frozen, unsigned hole)
      : sketch(sketch), frozen(frozen), hole(hole) {}

  std::optional<Value> answer(HoleCall &call) override {
    const Hole &called = sketch.holes[call.hole];
    if (call.hole != hole)
      return frozen[call.hole] ? evaluate(*frozen[call.hole], call)
                               : placeholderAnswer(called, call);
    Texts &texts = calls.emplace_back(called.inputs.size());
    for (unsigned i = 0; i < texts.size(); ++i) {
      const Type *type = called.inputs[i].type;
      if (isAssignable(type, called.result) ||
          (type == integerType(1, true) && called.result->kind == Type::Kind::String))
        if (auto text = evaluate(*makeConversion(called.result, makeInput(type, i)), call))
          texts[i] = text->bytes;
    }
    return makeText(called.result, marker.str())->value;
  }

  std::vector<Texts> calls;

private:
  const Sketch &sketch;
  const Completion &frozen;
  unsigned hole;
};

std::optional<Sample> probe(SearchContext &context, unsigned hole, const Example &example,
                            const Completion &frozen) {
  TextProber prober(context.sketch, frozen, hole);
  Run run =
      context.program.run(example.input, prober, context.runOptions(RunOptions::Purpose::Probe));
  std::string printed = normalizeOutput(run.process.output, example.isOneLine);
  std::string expected = normalizeOutput(example.output, example.isOneLine);
  auto [before, after] = llvm::StringRef(printed).split(marker);
  llvm::StringRef wanted = expected;
  if (prober.calls.size() != 1 || before.size() == printed.size() ||
      !wanted.consume_front(before) || !wanted.consume_back(after))
    return std::nullopt;
  return Sample{prober.calls[0], wanted.str()};
}

/// Ways to write the rest of the text, those that use inputs first.
void splitText(const Sample &sample, size_t at, Pieces &pieces, std::vector<Pieces> &ways) {
  constexpr size_t maxWays = 500;
  if (at == sample.wanted.size())
    ways.push_back(pieces);
  if (at == sample.wanted.size() || ways.size() >= maxWays)
    return;
  for (unsigned i = 0; i < sample.inputs.size(); ++i)
    if (const auto &text = sample.inputs[i];
        text && !text->empty() && sample.wanted.compare(at, text->size(), *text) == 0) {
      pieces.push_back({i});
      splitText(sample, at + text->size(), pieces, ways);
      pieces.pop_back();
    }
  Pieces longer = pieces;
  if (longer.empty() || longer.back().input)
    longer.emplace_back();
  longer.back().literal += sample.wanted[at];
  splitText(sample, at + 1, longer, ways);
}

bool gives(const Pieces &pieces, const Sample &sample) {
  std::string text;
  for (const Piece &piece : pieces)
    text += piece.input ? sample.inputs[*piece.input].value_or("") : piece.literal;
  return text == sample.wanted;
}

/// Each input once is likeliest.
size_t oddness(const Pieces &pieces, size_t inputCount) {
  size_t points = pieces.size();
  for (unsigned i = 0; i < inputCount; ++i) {
    auto uses =
        size_t(llvm::count_if(pieces, [&](const Piece &piece) { return piece.input == i; }));
    points += uses == 0 ? 8 : 2 * (uses - 1);
  }
  return points;
}

/// From left to right, with the function or else with "+".
TermPtr joinPieces(const Pieces &pieces, const Hole &hole, const Function *joiner) {
  Terms operands;
  auto join = [&] {
    operands.resize(joiner ? joiner->parameters.size() : 2, makeText(hole.result, ""));
    operands.assign(1, joiner ? makeCall(joiner, operands) : makeOperation(Op::Add, operands));
  };
  for (const Piece &piece : pieces) {
    operands.push_back(
        piece.input
            ? makeConversion(hole.result, makeInput(hole.inputs[*piece.input].type, *piece.input))
            : makeText(hole.result, piece.literal));
    if (operands.size() == (joiner ? joiner->parameters.size() : 2))
      join();
  }
  if (operands.size() > 1)
    join();
  return operands[0];
}

} // namespace

Terms guessConcatenations(SearchContext &context, unsigned index, const Cases &cases,
                          const Completion &frozen) {
  constexpr size_t few = 4;
  constexpr size_t longest = 2000;
  const Hole &hole = context.sketch.holes[index];
  std::vector<const Function *> joiners;
  auto isText = [](const Type *type) { return type->kind == Type::Kind::CString; };
  for (const Function &function : context.sketch.functions)
    if (isText(hole.result) && isText(function.result) && function.parameters.size() > 1 &&
        !function.formatParameter && llvm::all_of(function.parameters, isText))
      joiners.push_back(&function);
  if (hole.result->kind == Type::Kind::String)
    joiners.push_back(nullptr);
  if (joiners.empty())
    return {};
  std::vector<Sample> samples;
  for (size_t i = 0; i < std::min(cases.size(), few); ++i)
    if (std::optional<Sample> sample = probe(context, index, cases[i]->example, frozen);
        sample && !sample->wanted.empty() && sample->wanted.size() < longest)
      samples.push_back(*sample);
  std::vector<Pieces> ways;
  Pieces pieces;
  if (!samples.empty())
    splitText(samples[0], 0, pieces, ways);
  llvm::erase_if(ways, [&](const Pieces &way) {
    return !llvm::all_of(samples, [&](const Sample &sample) { return gives(way, sample); });
  });
  llvm::stable_sort(ways, [&](const Pieces &a, const Pieces &b) {
    return oddness(a, hole.inputs.size()) < oddness(b, hole.inputs.size());
  });
  ways.resize(std::min(ways.size(), few));
  Terms terms;
  for (const Pieces &way : ways)
    for (const Function *joiner : joiners)
      terms.push_back(joinPieces(way, hole, joiner));
  return terms;
}

} // namespace yf
