#include "numbers/Bank.h"

#include "code/Evaluate.h"
#include "code/Template.h"
#include "support/Random.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace yf::numbers {
namespace {

constexpr size_t sampleCount = 32;
// These hold a bank to about 40 MiB and a second.
constexpr size_t maxEntries = 100'000;
constexpr uint64_t maxConsidered = 2'000'000;

Word sampleOf(const Type *type, size_t sample, Random &random) {
  if (!type->isNumber())
    return 0;
  if (type == boolType())
    return random.below(2);
  if (!type->enumerators.empty())
    return Word(random.pick(type->enumerators).value);
  // Small values find the corners, larger ones tell thresholds and masks apart.
  constexpr std::array<std::pair<int, int>, 8> ranges = {
      {{0, 2}, {1, 9}, {-9, 9}, {0, 4}, {2, 30}, {-2, 2}, {-99, 299}, {1, 9}}};
  auto [low, high] = ranges[sample % ranges.size()];
  long double number = random.between(low, high);
  if (sample % 16 == 7 && random.below(2))
    number = random.between(300, 99'999);
  if (type->isReal() && sample % 8 != 0 && sample % 8 != 5)
    number = number / 3 + random.fraction() - 0.3;
  return makeNumber(type, number)->value.word;
}

/// Small types run through all their combinations, which chance would not cover.
void spreadSmallTypes(std::vector<Word> &inputs, const std::vector<const Type *> &types,
                      size_t sample) {
  for (size_t i = 0, stride = 1; i < types.size(); ++i) {
    size_t count = types[i] == boolType() ? 2 : types[i]->enumerators.size();
    if (count == 0 || stride * count > sampleCount)
      continue;
    size_t digit = sample / stride % count;
    inputs[i] = types[i] == boolType() ? digit : Word(types[i]->enumerators[digit].value);
    stride *= count;
  }
}

/// Reals that differ only by rounding get one code, nearly always.
Word codeOf(Word value, const Type *type) {
  if (!type->isReal() || value == undefinedWord)
    return value;
  if (std::isnan(asReal(value)))
    return undefinedWord;
  unsigned noise = type->size == sizeof(float) ? 38 : 20;
  return std::fabs(asReal(value)) < 1e-13 ? 0 : (value + (Word(1) << (noise - 1))) >> noise;
}

bool isOverBlanks(const Term &pattern, size_t count) {
  if (pattern.kind != Term::Kind::Operation || pattern.operands.size() != count)
    return false;
  for (unsigned i = 0; i < count; ++i) {
    const Term &operand = *pattern.operands[i];
    if (operand.kind != Term::Kind::Blank || operand.index != i)
      return false;
  }
  return true;
}

Bank::Rule makeRule(const Space &space, unsigned head, Production production, size_t inputCount) {
  Bank::Rule rule{Bank::Rule::Form::General, std::move(production), head};
  const TermPtr &pattern = rule.production.pattern;
  const std::vector<unsigned> &operands = rule.production.operands;
  Terms asInputs;
  for (unsigned operand : operands)
    asInputs.push_back(
        makeInput(space.nonterminals[operand].type, unsigned(inputCount + asInputs.size())));
  rule.body = substitute(pattern, Term::Kind::Blank, asInputs);
  if (operands.empty())
    rule.production.cost = std::max(1U, rule.production.cost);
  if (isOverBlanks(*pattern, 3))
    rule.form = Bank::Rule::Form::Choose;
  if (isOverBlanks(*pattern, 2)) {
    rule.form = isShortCircuit(pattern->op) ? Bank::Rule::Form::Logical : Bank::Rule::Form::Binary;
    rule.isSymmetric = isCommutative(pattern->op) && operands[0] == operands[1];
  }
  return rule;
}

} // namespace

bool isThreshold(const Term &term) {
  if (!term.is(isComparison))
    return false;
  const Term &limit = stripConversions(*term.operands[1]);
  return limit.isConstant() && limit.type->kind != Type::Kind::Enum &&
         std::fabs(limit.number()) > 2;
}

Bank::Bank(Space grammar, std::vector<const Type *> inputTypes)
    : space(std::move(grammar)), inputCount(inputTypes.size()),
      levels(1, std::vector<Level>(space.nonterminals.size())), sizes{0},
      fingerprints(space.nonterminals.size()) {
  Random random(1);
  for (size_t sample = 0; sample < sampleCount; ++sample) {
    std::vector<Word> inputs;
    inputs.reserve(inputCount);
    for (const Type *type : inputTypes)
      inputs.push_back(sampleOf(type, sample, random));
    // Each input in turn is zero among others that are not, as terms often differ only there.
    for (size_t i = 0; sample % 4 == 1 && sample / 4 < inputCount && i < inputCount; ++i)
      if (inputTypes[i]->isNumber() && inputTypes[i]->kind != Type::Kind::Enum)
        inputs[i] = makeNumber(inputTypes[i], i == sample / 4 ? 0 : 2 + i)->value.word;
    spreadSmallTypes(inputs, inputTypes, sample);
    samples.push_back(makeFrame(inputs));
  }
  for (unsigned head = 0; head < space.nonterminals.size(); ++head)
    for (const Production &production : space.nonterminals[head].productions)
      if (production.operands.size() <= maxOperands && isArithmetic(*production.pattern))
        rules.push_back(makeRule(space, head, production, inputCount));
}

std::vector<Word> Bank::makeFrame(const std::vector<Word> &inputs) const {
  std::vector<Word> frame = inputs;
  frame.resize(inputCount + maxOperands);
  return frame;
}

Word Bank::applySlowly(const Rule &rule, const Word *operands, Word *frame) const {
  if (rule.form != Rule::Form::General && operands[0] == undefinedWord)
    return undefinedWord;
  if (rule.form == Rule::Form::Choose)
    return operands[operands[0] ? 1 : 2];
  if (rule.form == Rule::Form::Logical)
    return (operands[0] != 0) == (rule.body->op == Op::Or) ? operands[0] : operands[1];
  for (size_t i = 0; i < rule.production.operands.size(); ++i) {
    if (operands[i] == undefinedWord)
      return undefinedWord;
    frame[inputCount + i] = operands[i];
  }
  return evaluateNumber(*rule.body, frame).value_or(undefinedWord);
}

bool Bank::isFull() const { return entries.size() >= maxEntries || considered >= maxConsidered; }

unsigned Bank::growTo(unsigned cost) {
  Level operands;
  auto combine = [&](uint32_t rule, unsigned total) {
    forEachTuple(rules[rule], total, total, operands, [&] {
      if (!isFull())
        consider(rule, operands);
      return !isFull();
    });
  };
  auto isRenaming = [](const Rule &rule) {
    return rule.production.cost == 0 && rule.production.operands.size() == 1;
  };
  while (levels.size() <= cost && !isFull()) {
    auto current = unsigned(levels.size());
    levels.emplace_back(space.nonterminals.size());
    for (uint32_t i = 0; i < rules.size(); ++i)
      if (rules[i].production.cost <= current && !isRenaming(rules[i]))
        combine(i, current - rules[i].production.cost);
    // A production that costs nothing draws on the level that it adds to.
    for (size_t before = 0; before != entries.size();) {
      before = entries.size();
      for (uint32_t i = 0; i < rules.size(); ++i)
        if (isRenaming(rules[i]) && rules[i].production.operands[0] != rules[i].head)
          combine(i, current);
    }
    sizes.push_back(entries.size());
  }
  return std::min(cost, unsigned(levels.size() - 1));
}

void Bank::consider(uint32_t ruleIndex, const std::vector<uint32_t> &operands) {
  ++considered;
  const Rule &rule = rules[ruleIndex];
  const Nonterminal &head = space.nonterminals[rule.head];
  std::array<Word, sampleCount> values{};
  std::array<Word, maxOperands> words{};
  uint64_t hash = 0;
  std::optional<Word> someCode;
  bool varies = false;
  for (size_t sample = 0; sample < sampleCount; ++sample) {
    for (size_t i = 0; i < operands.size(); ++i)
      words[i] = sampleValues[operands[i] * sampleCount + sample];
    values[sample] = apply(rule, words.data(), samples[sample].data());
    Word code = codeOf(values[sample], head.type);
    hash = mixHash(hash, code);
    if (code != undefinedWord) {
      varies |= someCode && *someCode != code;
      someCode = code;
    }
  }
  // Nobody writes "1 + 2" or "a / a" where any constant may be written.
  bool isFoldable = !varies && head.allowsAnyConstant && !operands.empty();
  if (!someCode || isFoldable || !fingerprints[rule.head].insert(hash).second)
    return;
  levels.back()[rule.head].push_back(uint32_t(entries.size()));
  entries.push_back({ruleIndex, uint32_t(operandPool.size())});
  operandPool.insert(operandPool.end(), operands.begin(), operands.end());
  sampleValues.insert(sampleValues.end(), values.begin(), values.end());
}

TermPtr Bank::term(uint32_t entry) {
  terms.resize(entries.size());
  if (!terms[entry]) {
    const Production &production = rules[entries[entry].rule].production;
    Terms operands;
    for (size_t i = 0; i < production.operands.size(); ++i)
      operands.push_back(term(operandPool[entries[entry].firstOperand + i]));
    terms[entry] = substitute(production.pattern, Term::Kind::Blank, operands);
  }
  return terms[entry];
}

void Bank::extendValues(std::vector<Word> &values, size_t count, Word *frame) const {
  std::array<Word, maxOperands> words{};
  for (size_t entry = values.size(); entry < count; ++entry) {
    const Rule &rule = rules[entries[entry].rule];
    for (size_t i = 0; i < rule.production.operands.size(); ++i)
      words[i] = values[operandPool[entries[entry].firstOperand + i]];
    values.push_back(apply(rule, words.data(), frame));
  }
}

uint64_t Bank::fingerprint(const Term &term) const {
  uint64_t hash = 0;
  for (const std::vector<Word> &sample : samples)
    hash = mixHash(hash,
                   codeOf(evaluateNumber(term, sample.data()).value_or(undefinedWord), term.type));
  return hash;
}

bool Bank::agreeWhereDefined(const Term &left, const Term &right) const {
  return llvm::all_of(samples, [&](const std::vector<Word> &sample) {
    std::optional<Word> a = evaluateNumber(left, sample.data());
    std::optional<Word> b = evaluateNumber(right, sample.data());
    if (!a || !b || *a == *b)
      return true;
    if (!left.type->isReal())
      return false;
    double tolerance = left.type->size == sizeof(float) ? 1e-4 : 1e-9;
    return !std::isfinite(asReal(*a) - asReal(*b)) ||
           std::fabs(asReal(*a) - asReal(*b)) <= tolerance * (1 + std::fabs(asReal(*a)));
  });
}

} // namespace yf::numbers
