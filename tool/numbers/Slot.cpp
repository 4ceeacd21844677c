#include "numbers/Slot.h"

#include "code/Print.h"
#include "numbers/Constants.h"
#include "numbers/InputCosts.h"
#include "numbers/Operators.h"
#include "numbers/Relevance.h"
#include "numbers/Tidy.h"

#include <algorithm>

namespace yf::numbers {
namespace {

/// Two points may share a result by chance, as 0 and 1 often do.
constexpr size_t leastForConstant = 3;

/// A struct with a blank for each number in it; none if it holds anything else.
TermPtr blankPattern(const Type *type, unsigned &blanks) {
  if (type->isNumber())
    return makeBlank(type, blanks++);
  if (type->kind != Type::Kind::Struct)
    return nullptr;
  Terms fields;
  for (const Field &field : type->fields)
    if (!fields.emplace_back(blankPattern(field.type, blanks)))
      return nullptr;
  return makeAggregate(type, fields);
}

/// Calls the visitor with each blank and the path of the field that it fills.
template <class Visitor>
void forEachBlank(const Term &term, const std::string &path, const Visitor &visitor) {
  if (term.kind == Term::Kind::Blank)
    visitor(term, path);
  for (size_t i = 0; i < term.operands.size(); ++i)
    forEachBlank(*term.operands[i],
                 term.kind == Term::Kind::Aggregate ? path + "." + term.type->fields[i].name : path,
                 visitor);
}

void appendKey(std::string &key, const Term &term) {
  forEachPart(term, [&](const Term &part) {
    for (uint64_t word : {uint64_t(part.kind), uint64_t(part.op), uint64_t(part.index),
                          part.value.word, uint64_t(uintptr_t(part.type)),
                          uint64_t(uintptr_t(part.math)), uint64_t(part.name.size())})
      key.append(reinterpret_cast<const char *>(&word), sizeof word);
    key += part.name;
  });
}

/// Terms that compute with truth values, or compare quotients, fit a few examples mostly by chance.
unsigned oddness(const Term &term) {
  // A bare "a" or "!a" as a condition is "a != 0" or "a == 0", and no likelier than "a > 0".
  bool isNegation = term.kind == Term::Kind::Operation && term.op == Op::Not;
  const Term &tested = stripConversions(isNegation ? *term.operands[0] : term);
  if (term.type == boolType() && tested.kind == Term::Kind::Input && tested.type != boolType())
    return isNegation ? 6 : 10;
  unsigned points = 0;
  forEachPart(term, [&](const Term &part) {
    if (part.kind != Term::Kind::Operation ||
        !(isSign(part.op) || computesNumber(part.op) || isComparison(part.op)))
      return;
    for (const TermPtr &operand : part.operands) {
      const Term &inner = stripConversions(*operand);
      bool isComputedTruth = inner.kind == Term::Kind::Operation && inner.type == boolType();
      bool isTruthOfNumber = !operand->operands.empty() &&
                             operand->operands[0]->type == boolType() && inner.type != boolType() &&
                             operand->op == Op::Convert;
      bool isQuotient =
          isComparison(part.op) && inner.kind == Term::Kind::Operation && inner.op == Op::Divide;
      points += isTruthOfNumber ? 12 : isComputedTruth || isQuotient ? 4 : 0;
    }
  });
  return points;
}

/// One point for each "b - a" or "a - (b - c)", to break ties.
unsigned awkwardness(const Term &term) {
  unsigned points = 0;
  forEachPart(term, [&](const Term &part) {
    if (part.kind != Term::Kind::Operation || part.operands.size() != 2)
      return;
    const Term &right = *part.operands[1];
    std::optional<unsigned> second = firstInput(right);
    points += (second && (firstInput(*part.operands[0]) > second ||
                          (part.op == Op::Subtract && !part.operands[0]->operands.empty()))) ||
              (right.kind == Term::Kind::Operation && right.operands.size() == 2 &&
               precedenceOf(right.op) <= precedenceOf(part.op));
  });
  return std::min(points, 2U);
}

} // namespace

std::vector<Word> domainOf(const Type *type) {
  if (type == boolType())
    return {1, 0};
  std::vector<Word> values;
  for (const Enumerator &enumerator : type->enumerators)
    if (std::find(values.begin(), values.end(), Word(enumerator.value)) == values.end())
      values.push_back(Word(enumerator.value));
  return values;
}

Slot::Slot(const Hole &hole, const prior::Hints &hints, std::shared_ptr<Bank> bank,
           bool isWholeHole, std::string field)
    : hole(hole), hints(hints), bank(std::move(bank)), isWholeHole(isWholeHole),
      field(std::move(field)) {}

std::vector<Word> Slot::domain() const { return domainOf(type()); }

Terms Slot::inputs() const {
  std::set<unsigned> read;
  for (const Bank::Rule &rule : bank->rules)
    if (const Term &leaf = stripConversions(*rule.production.pattern);
        leaf.kind == Term::Kind::Input)
      read.insert(leaf.index);
  Terms inputs;
  for (unsigned index : read)
    inputs.push_back(makeInput(hole.inputs[index].type, index));
  return inputs;
}

unsigned Slot::usagePenalty(const Term &term, const Points &points) const {
  std::vector<bool> isUsed(hole.parameters.size());
  bool readsOwnField = false;
  bool readsOtherTarget = false;
  forEachPart(term, [&](const Term &part) {
    if (part.kind != Term::Kind::Input || (!points.empty() && !mattersAt(term, part, points)))
      return;
    isUsed[hole.inputs[part.index].parameter] = true;
    readsOtherTarget |= hole.inputs[part.index].isAssignable && updated != part.index;
    readsOwnField |= updated ? part.index == *updated : hole.inputs[part.index].path == field;
  });
  if (updated && !isWholeHole)
    return (readsOwnField ? 0 : RankedTerm::rankPerCost + 1) + (readsOtherTarget ? 2 : 0);
  // A field is often just 0 or 1.
  if (!isWholeHole && !firstInput(term) && estimateCost(term) <= 2)
    return 3;
  // Where the arguments vary and the result does not, nothing speaks for using them.
  if (!firstInput(term) && points.size() >= leastForConstant)
    return 0;
  // Code often passes a 0 or a 1, and may use the hole's arguments elsewhere.
  if (!firstInput(term) && !hole.result->isNumber() && !points.empty() && estimateCost(term) <= 2)
    return 0;
  unsigned penalty = 0;
  bool couldReadOwnField = false;
  for (const analysis::HoleInput &input : hole.inputs) {
    couldReadOwnField |= !field.empty() && input.path == field;
    if (input.type->isNumber() && !isUsed[input.parameter] &&
        hole.parameters[input.parameter].role == analysis::Parameter::Role::Argument) {
      isUsed[input.parameter] = true;
      penalty += isWholeHole ? 3 * RankedTerm::rankPerCost : RankedTerm::rankPerCost + 2;
    }
  }
  return std::min(penalty, (isWholeHole ? 4 : 2) * RankedTerm::rankPerCost) +
         (couldReadOwnField && !readsOwnField ? RankedTerm::rankPerCost + 1 : 0);
}

RankedTerm Slot::rate(const TermPtr &found, unsigned cost, const Points &points) const {
  TermPtr written = hole.dsl ? found : tidy(found, hole);
  // A narrow field is computed in the type of the widest input, which it has no need of.
  if (!hole.dsl && !isWholeHole && type() == intType() && isConversion(*written))
    written = narrowed(written->operands[0]);
  RankedTerm candidate{makeConversion(type(), written), cost};
  const Term &term = *candidate.term;
  candidate.plainRank = cost * RankedTerm::rankPerCost + usagePenalty(term, points) +
                        awkwardness(term) + oddness(term);
  bool missesHint = hints.namesAnOperation() && !hole.inputs.empty() && !hints.isFollowedBy(term);
  candidate.rank = candidate.plainRank + (missesHint ? RankedTerm::missedHint : 0);
  return candidate;
}

const RankedTerms &Slot::listed(unsigned cost) {
  cost = bank->growTo(cost);
  auto [list, isNew] = lists.try_emplace(cost);
  if (isNew && cost > 0) {
    list->second = listed(cost - 1);
    for (uint32_t entry : bank->level(bank->space.start, cost))
      list->second.push_back(rate(bank->term(entry), cost));
    // Hints count half here, or a misleading token would bury the plain operators.
    std::stable_sort(list->second.begin(), list->second.end(),
                     [](const RankedTerm &a, const RankedTerm &b) {
                       return a.rank + a.plainRank < b.rank + b.plainRank;
                     });
  }
  return list->second;
}

const prior::Hints &Shapes::hints(unsigned hole) {
  auto found = allHints.find(hole);
  if (found == allHints.end())
    found = allHints.emplace(hole, prior::gatherHints(sketch, sketch.holes[hole])).first;
  return found->second;
}

std::shared_ptr<Bank> Shapes::bankFor(const Hole &hole, Space space) {
  std::string key = std::to_string(space.start);
  std::vector<const Type *> types;
  for (const analysis::HoleInput &input : hole.inputs)
    appendKey(key, *makeInput(types.emplace_back(input.type), 0));
  for (const Nonterminal &head : space.nonterminals) {
    key += head.allowsAnyConstant ? '+' : '-';
    for (const Production &production : head.productions) {
      appendKey(key, *production.pattern);
      key.append(production.operands.begin(), production.operands.end());
      key += char(production.cost);
    }
  }
  // Large banks are dropped when no slot holds them, which bounds memory.
  constexpr size_t large = 30'000;
  for (auto bank = banks.begin(); bank != banks.end();) {
    bool isDropped =
        bank->first != key && bank->second.use_count() == 1 && bank->second->size() > large;
    bank = isDropped ? banks.erase(bank) : std::next(bank);
  }
  std::shared_ptr<Bank> &bank = banks[key];
  if (!bank)
    bank = std::make_shared<Bank>(std::move(space), std::move(types));
  return bank;
}

std::optional<Shape> Shapes::fromDsl(unsigned index) {
  const Hole &hole = sketch.holes[index];
  Space space = *hole.dsl;
  for (Nonterminal &head : space.nonterminals)
    if (head.allowsAnyConstant && head.type->isNumber())
      for (const long double number : {0, 1, 2, 10})
        head.productions.push_back({makeNumber(head.type, number), {}, constantCost(number)});
  if (hole.result->isNumber())
    return Shape{makeBlank(hole.result, 0),
                 {std::make_shared<Slot>(hole, hints(index), bankFor(hole, space), true, "")}};
  // A struct splits into its fields if its one production has only numbers to fill in.
  const std::vector<Production> &productions = hole.dsl->nonterminals[space.start].productions;
  if (productions.size() != 1 || productions[0].operands.empty())
    return std::nullopt;
  Shape shape{productions[0].pattern};
  shape.slots.resize(productions[0].operands.size());
  forEachBlank(*shape.pattern, "", [&](const Term &blank, const std::string &path) {
    space.start = productions[0].operands[blank.index];
    if (blank.type->isNumber())
      shape.slots[blank.index] =
          std::make_shared<Slot>(hole, hints(index), bankFor(hole, space), false, path);
  });
  bool isNumeric = std::count(shape.slots.begin(), shape.slots.end(), nullptr) == 0;
  return isNumeric ? std::optional(shape) : std::nullopt;
}

std::optional<Shape> Shapes::plain(unsigned hole, const judge::Cases &cases) {
  if (sketch.holes[hole].dsl)
    return fromDsl(hole);
  unsigned blanks = 0;
  TermPtr pattern = blankPattern(sketch.holes[hole].result, blanks);
  return pattern && blanks ? std::optional(around(hole, pattern, cases)) : std::nullopt;
}

bool Shapes::hasPlain(unsigned hole) {
  unsigned blanks = 0;
  return sketch.holes[hole].dsl ? fromDsl(hole).has_value()
                                : blankPattern(sketch.holes[hole].result, blanks) && blanks > 0;
}

Shape Shapes::around(unsigned index, const TermPtr &pattern, const judge::Cases &cases) {
  const Hole &hole = sketch.holes[index];
  std::vector<unsigned> costs = inputCosts(sketch, index, cases);
  std::vector<std::pair<const Type *, std::string>> blanks;
  forEachBlank(*pattern, "", [&](const Term &blank, const std::string &path) {
    blanks.resize(std::max<size_t>(blanks.size(), blank.index + 1));
    blanks[blank.index] = {blank.type, path};
  });
  Shape shape{pattern};
  for (const auto &[type, path] : blanks) {
    Space space = makeNumberSpace(sketch, hole, type, hints(index), costs);
    shape.slots.push_back(
        std::make_shared<Slot>(hole, hints(index), bankFor(hole, space), blanks.size() == 1, path));
    shape.slots.back()->coreBank = bankFor(hole, coreOf(std::move(space), hints(index)));
  }
  forEachPart(*pattern, [&](const Term &part) {
    if (part.kind == Term::Kind::Assign && part.operands[1]->kind == Term::Kind::Blank)
      shape.slots[part.operands[1]->index]->updated = part.operands[0]->index;
  });
  return shape;
}

} // namespace yf::numbers
