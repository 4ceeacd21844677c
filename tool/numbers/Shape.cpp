#include "numbers/Shape.h"

#include "numbers/NumberSpace.h"

#include <numeric>

namespace yf::numbers {
namespace {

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

/// Whether the argument is a "$1", which nothing reads once its rule is reduced.
bool isSpent(const Sketch &sketch, const Hole &hole, unsigned argument) {
  const HoleUse &use = sketch.grammar.holes[hole.uses[0]];
  return hole.parameters[argument].role == analysis::Parameter::Role::Argument &&
         (use.arguments.empty() ||
          llvm::any_of(sketch.grammar.actions[use.action].references, [&](const Reference &each) {
            return each.position && each.range == use.arguments[argument];
          }));
}

uint64_t hashOf(const Space &space) {
  uint64_t hash = space.start;
  for (const Nonterminal &head : space.nonterminals) {
    hash = mixHash(hash, head.allowsAnyConstant);
    for (const auto &[pattern, operands, cost] : head.productions) {
      forEachPart(*pattern, [&](const Term &part) {
        for (uint64_t word :
             {uint64_t(part.kind), uint64_t(part.op), uint64_t(part.index), part.value.word,
              uint64_t(uintptr_t(part.type)), uint64_t(uintptr_t(part.math)), hashText(part.name)})
          hash = mixHash(hash, word);
      });
      hash = mixHash(std::accumulate(operands.begin(), operands.end(), hash, mixHash), cost);
    }
  }
  return hash;
}

} // namespace

TermPtr updatePattern(const Sketch &sketch, const Hole &hole) {
  Terms assignments;
  for (unsigned i = 0; i < hole.parameters.size() && !hole.dsl; ++i) {
    const TermPtr target = makeInput(hole.inputs[i].type, i);
    if (hole.inputs[i].isAssignable && target->type->isNumber() &&
        hole.parameters[i].role != analysis::Parameter::Role::Result && !isSpent(sketch, hole, i))
      assignments.push_back(
          makeAssign(target, makeBlank(target->type, unsigned(assignments.size()))));
  }
  return assignments.empty() ? nullptr : makeSequence(assignments);
}

TermPtr withoutIdleAssignments(const TermPtr &term) {
  if (term->kind != Term::Kind::Sequence)
    return term;
  Terms statements = term->operands;
  llvm::erase_if(statements, [](const TermPtr &assignment) {
    return sameTerm(*assignment->operands[0], stripConversions(*assignment->operands[1]));
  });
  return makeSequence(statements);
}

const prior::Hints &Shapes::hints(unsigned hole) {
  auto found = allHints.find(hole);
  if (found == allHints.end())
    found = allHints.emplace(hole, prior::gatherHints(sketch, sketch.holes[hole])).first;
  return found->second;
}

std::shared_ptr<Bank> Shapes::bankFor(const Hole &hole, Space space) {
  uint64_t key = hashOf(space);
  std::vector<const Type *> types;
  for (const analysis::HoleInput &input : hole.inputs)
    key = mixHash(key, uintptr_t(types.emplace_back(input.type)));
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
  return llvm::is_contained(shape.slots, nullptr) ? std::nullopt : std::optional(shape);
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
  Shape shape{pattern};
  shape.slots.resize(blanksIn(*pattern).size());
  forEachBlank(*pattern, "", [&](const Term &blank, const std::string &path) {
    Space space = makeNumberSpace(sketch, hole, blank.type, hints(index), costs);
    std::shared_ptr<Slot> &slot = shape.slots[blank.index];
    slot = std::make_shared<Slot>(hole, hints(index), bankFor(hole, space), shape.slots.size() == 1,
                                  path);
    slot->coreBank = bankFor(hole, coreOf(std::move(space), hints(index)));
  });
  forEachPart(*pattern, [&](const Term &part) {
    if (part.kind == Term::Kind::Assign && part.operands[1]->kind == Term::Kind::Blank)
      shape.slots[part.operands[1]->index]->updated = part.operands[0]->index;
  });
  return shape;
}

} // namespace yf::numbers
