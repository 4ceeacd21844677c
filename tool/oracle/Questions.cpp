#include "oracle/Questions.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::oracle {
namespace {

/// A call of a hole, coarsely and exactly.
struct Case {
  std::string kind;
  std::string arguments;
};

char classOf(long double number) {
  constexpr long double large = 100;
  if (number < 0)
    return '-';
  if (number == 0 || number == 1)
    return number == 0 ? '0' : '1';
  return number < large ? '+' : '^';
}

/// Numbers are told apart by sign, size and order. Where a hole has none to read, the set of rules
/// in the derivation is all that there is to go by.
Case caseOf(const Hole &hole, const run::RecordedCall &call, const inputs::Sample &sample) {
  constexpr size_t mostNumbers = 6;
  Case result;
  std::vector<long double> numbers;
  bool hasOpaqueInput = hole.isStatement();
  for (size_t index = 0; index < call.numbers.size(); ++index) {
    const Type *type = hole.inputs[index].type;
    hasOpaqueInput |= !type->isNumber() && type->kind != Type::Kind::Struct;
    if (!call.numbers[index] || numbers.size() == mostNumbers)
      continue;
    const long double number = numberOf(*call.numbers[index], type);
    result.kind += type->enumerators.empty() ? std::string(1, classOf(number))
                                             : std::to_string(*call.numbers[index]);
    for (const long double earlier : numbers)
      result.kind += earlier < number ? '<' : earlier == number ? '=' : '>';
    numbers.push_back(number);
    result.arguments += std::to_string(*call.numbers[index]) + " ";
  }
  if (hasOpaqueInput || numbers.empty()) {
    for (const int rule :
         std::set<int>(sample.trial.reductions.begin(), sample.trial.reductions.end()))
      result.kind += " " + std::to_string(rule);
    result.arguments = inputs::keyOf(sample.input);
  }
  return result;
}

auto burdenOf(const inputs::Sample &sample) {
  return std::tuple(!sample.trial.process.succeeded(), sample.trial.calls.size(),
                    sample.trial.reductions.size());
}

} // namespace

bool QuestionChooser::hasGeneralCall(unsigned hole, const run::Trial &trial) const {
  const std::vector<analysis::HoleInput> &inputs = subject.sketch.holes[hole].inputs;
  return llvm::any_of(trial.calls, [&](const run::RecordedCall &call) {
    if (call.hole != hole)
      return false;
    std::set<long double> seen = {0, 1};
    for (size_t index = 0; index < inputs.size(); ++index) {
      const Type *type = inputs[index].type;
      if (!call.numbers[index] || inputs[index].isIndirect ||
          (type->kind != Type::Kind::Integer && !type->isReal()))
        continue;
      const long double number = numberOf(*call.numbers[index], type);
      if (!std::isfinite(number) || !seen.insert(std::abs(number)).second)
        return false;
    }
    return true;
  });
}

std::vector<inputs::Sentence> QuestionChooser::choose(unsigned hole,
                                                      std::vector<inputs::Sample> samples,
                                                      const Completion &variant, Quota quota) {
  llvm::stable_sort(samples, [](const inputs::Sample &left, const inputs::Sample &right) {
    return burdenOf(left) < burdenOf(right);
  });
  History &history = histories[hole];
  const auto isNew = [&](const Case &call) {
    return history.kinds[call.kind] < quota.ofAKind && !history.cases.count(call.arguments);
  };
  std::vector<inputs::Sentence> questions;
  // Each one costs several runs.
  constexpr unsigned mostHidden = 8;
  unsigned hidden = 0;
  for (const inputs::Sample &sample : samples) {
    if (questions.size() == quota.questions || hidden == mostHidden)
      break;
    std::vector<Case> cases;
    for (const run::RecordedCall &call : sample.trial.calls)
      if (call.hole == hole)
        cases.push_back(caseOf(subject.sketch.holes[hole], call, sample));
    if (interview.knows(sample.input) || llvm::none_of(cases, isNew))
      continue;
    if (!quota.allowsHidden && !subject.shows(hole, variant, sample.input, sample.trial)) {
      ++hidden;
      continue;
    }
    for (const Case &call : cases) {
      ++history.kinds[call.kind];
      history.cases.insert(call.arguments);
    }
    history.generalCalls += hasGeneralCall(hole, sample.trial) ? 1 : 0;
    questions.push_back({sample.input, sample.tree});
  }
  return questions;
}

} // namespace yf::oracle
