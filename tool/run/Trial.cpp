#include "run/Trial.h"

namespace yf::run {
namespace {

class TermResponder : public Responder {
public:
  TermResponder(const Sketch &sketch, const Completion &completion, Trial &trial)
      : sketch(sketch), completion(completion), trial(trial) {}

  std::optional<Value> answer(HoleCall &call) override {
    if (trial.calls.size() == maxHoleCalls)
      return std::nullopt;
    const Hole &hole = sketch.holes[call.hole];
    RecordedCall &record = trial.calls.emplace_back(recordCall(hole, call));
    const TermPtr &term = call.hole < completion.size() ? completion[call.hole] : nullptr;
    std::optional<Value> result = term ? evaluate(*term, call) : placeholderAnswer(hole, call);
    if (result)
      record.result = *result;
    else
      trial.undefinedIn = call.hole;
    return result;
  }

  bool restart() override {
    trial.calls.clear();
    trial.undefinedIn.reset();
    return true;
  }

private:
  const Sketch &sketch;
  const Completion &completion;
  Trial &trial;
};

Value ones(const Type *type) {
  if (!type->enumerators.empty())
    return {Word(type->enumerators[0].value)};
  if (type->isNumber())
    return makeNumber(type, 1)->value;
  if (type->kind != Type::Kind::Struct)
    return {0, {}, type->kind == Type::Kind::CString};
  Value whole{0, std::string(type->size, '\0')};
  for (const Field &field : type->fields)
    writeField(whole.bytes, field, ones(field.type));
  return whole;
}

/// Picks each compiled term beforehand, unless it needs numbers from the tool.
void pickVersions(const Program &program, const Completion &completion, RunOptions &options) {
  options.choices.assign(completion.size(), 0);
  for (unsigned hole = 0; hole < completion.size(); ++hole)
    if (const TreePtr tree = treeOf(completion[hole])) {
      Selection selection = program.select(hole, *tree);
      const bool needsNumbers = !stripConversions(*completion[hole]).operands.empty();
      options.choices[hole] = selection.number && !needsNumbers ? selection.number : askChoice;
      options.steps[hole] = std::move(selection.steps);
    }
}

} // namespace

std::vector<Word> RecordedCall::words() const {
  std::vector<Word> all;
  all.reserve(numbers.size());
  for (const std::optional<Word> &number : numbers)
    all.push_back(number.value_or(0));
  return all;
}

RecordedCall recordCall(const Hole &hole, HoleCall &call) {
  RecordedCall record{call.hole};
  for (unsigned i = 0; i < hole.inputs.size(); ++i) {
    std::optional<Value> value = hole.inputs[i].type->isNumber() ? call.input(i) : std::nullopt;
    record.numbers.push_back(value ? std::optional(value->word) : std::nullopt);
  }
  return record;
}

Value placeholderAnswer(const Hole &hole, HoleCall &call) {
  if (!hole.result->isNumber())
    for (unsigned i = 0; i < hole.parameters.size(); ++i)
      if (hole.parameters[i].type == hole.result)
        if (std::optional<Value> argument = call.input(i))
          return *argument;
  return ones(hole.result);
}

Trial runTrial(Program &program, const Sketch &sketch, const Completion &completion,
               const Stimulus &input, const RunOptions &options) {
  Trial trial;
  TermResponder responder(sketch, completion, trial);
  RunOptions picking = options;
  pickVersions(program, completion, picking);
  static_cast<Run &>(trial) = program.run(input, responder, picking);
  for (const unsigned hole : trial.picked)
    trial.calls.push_back(
        {hole, std::vector<std::optional<Word>>(sketch.holes[hole].inputs.size())});
  return trial;
}

} // namespace yf::run
