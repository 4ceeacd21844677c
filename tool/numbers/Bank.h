// Every small term of a space, stored bottom-up by cost. Of the terms that agree on a fixed set of
// sample inputs only the first is kept, so a bank does not depend on the examples and serves every
// hole with the same space.
#pragma once

#include "code/Arithmetic.h"
#include "code/Space.h"

#include <unordered_set>

namespace yf::numbers {

/// Stands for undefined behaviour among values. No example is likely to compute it.
constexpr Word undefinedWord = 0x8000'dead'beef'0001;

/// Whether it compares with a constant that a bank's samples may not come near.
bool isThreshold(const Term &term);

class Bank {
public:
  /// A production, ready to be applied to words.
  struct Rule {
    enum class Form { Binary, Choose, Logical, General };
    Form form = Form::General;
    Production production;
    unsigned head = 0;
    TermPtr body; ///< The pattern, with its blanks as further inputs.
    bool isSymmetric = false;
  };
  /// The entries of one nonterminal and cost.
  using Level = std::vector<uint32_t>;

  Bank(Space space, std::vector<const Type *> inputTypes);

  /// Stores the terms up to this cost, as far as the cap on memory allows. Returns the depth.
  unsigned growTo(unsigned cost);
  const Level &level(unsigned nonterminal, unsigned cost) const {
    return levels[cost][nonterminal];
  }
  /// The number of entries up to this cost; they are numbered from 0, operands first.
  size_t sizeUpTo(unsigned cost) const { return sizes[cost]; }
  size_t size() const { return entries.size(); }
  TermPtr term(uint32_t entry);

  /// Visits each choice of operands for the rule that cost so much together, and at most `depth`
  /// each, for as long as the visitor returns true.
  template <class Visitor>
  bool forEachTuple(const Rule &rule, unsigned cost, unsigned depth, Level &chosen,
                    const Visitor &visitor) const {
    const std::vector<unsigned> &heads = rule.production.operands;
    if (chosen.size() == heads.size())
      return cost > 0 || visitor();
    const auto later = unsigned(heads.size() - chosen.size() - 1);
    for (unsigned own = std::max(1U, cost - std::min(cost, later * depth));
         own <= depth && own + later <= cost; ++own)
      for (uint32_t entry : level(heads[chosen.size()], own)) {
        chosen.push_back(entry);
        const bool goesOn = (rule.isSymmetric && entry < chosen[0]) ||
                            forEachTuple(rule, cost - own, depth, chosen, visitor);
        chosen.pop_back();
        if (!goesOn)
          return false;
      }
    return true;
  }

  /// The rule's value on these operands. `frame` holds the inputs, and room for the operands.
  Word apply(const Rule &rule, const Word *operands, Word *frame) const {
    Word result = 0;
    if (rule.form != Rule::Form::Binary)
      return applySlowly(rule, operands, frame);
    bool isDefined =
        operands[0] != undefinedWord && operands[1] != undefinedWord &&
        applyBinary(rule.body->op, *rule.body->operands[0]->type, operands[0], operands[1], result);
    return isDefined ? result : undefinedWord;
  }
  /// Appends the values of further entries at some inputs, until there are `count`.
  void extendValues(std::vector<Word> &values, size_t count, Word *frame) const;
  std::vector<Word> makeFrame(const std::vector<Word> &inputs) const;

  /// The same for terms that agree on every sample.
  uint64_t fingerprint(const Term &term) const;
  /// Whether the terms agree on every sample on which both are defined.
  bool agreeWhereDefined(const Term &left, const Term &right) const;

  static constexpr size_t maxOperands = 8;
  const Space space;
  std::vector<Rule> rules;

private:
  struct Entry {
    uint32_t rule;
    uint32_t firstOperand;
  };
  Word applySlowly(const Rule &rule, const Word *operands, Word *frame) const;
  bool isFull() const;
  void consider(uint32_t rule, const std::vector<uint32_t> &operands);

  size_t inputCount;
  std::vector<std::vector<Word>> samples;
  std::vector<Entry> entries;
  std::vector<uint32_t> operandPool;
  std::vector<Word> sampleValues; ///< Entry by entry.
  std::vector<std::vector<Level>> levels;
  std::vector<size_t> sizes;
  std::vector<std::unordered_set<uint64_t>> fingerprints;
  Terms terms;
  uint64_t considered = 0;
};

} // namespace yf::numbers
