#include "search/TermProposer.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

constexpr unsigned rankPerCost = 4;

Space spaceFor(const Sketch &sketch, const Hole &hole, const Hints &hints, const Completion &filled,
               const Cases &cases, CallSpaceOptions options) {
  if (hole.dsl)
    return withConstants(*hole.dsl, gatherVocabulary(cases));
  return makeCallSpace(sketch, hole, hints, Habits(sketch, filled, hints), gatherVocabulary(cases),
                       options);
}

/// A term that uses a moved object twice, or assigns in vain, is not worth a run.
bool isPointless(const Term &term) {
  std::multiset<unsigned> moved;
  std::multiset<unsigned> assigned;
  bool isPointless = false;
  forEachPart(term, [&](const Term &part) {
    if (part.kind == Term::Kind::Input && part.type->isMoveOnly)
      isPointless |= moved.count(*moved.insert(part.index)) > 1;
    if (part.kind != Term::Kind::Assign)
      return;
    const Term &source = stripConversions(*part.operands[1]);
    isPointless |=
        part.operands[0]->kind != Term::Kind::Input || sameTerm(*part.operands[0], source) ||
        (assigned.count(*assigned.insert(part.operands[0]->index)) > 1 && source.operands.empty());
  });
  return isPointless;
}

} // namespace

TermProposer::TermProposer(const Sketch &sketch, unsigned hole, const Hints &hints,
                           const Completion &filled, const Cases &cases, CallSpaceOptions options)
    : hole(sketch.holes[hole]),
      lister(spaceFor(sketch, sketch.holes[hole], hints, filled, cases, options)) {}

Proposal TermProposer::rate(TermTreePtr derivation) const {
  constexpr unsigned unused = 18;
  constexpr unsigned repeated = 7;
  std::vector<unsigned> uses(hole.parameters.size());
  unsigned rank = derivation->cost * rankPerCost;
  unsigned last = 0;
  bool hasOpenNumbers = false;
  bool setsResult = false;
  forEachPart(*derivation->term, [&](const Term &part) {
    hasOpenNumbers |= part.kind == Term::Kind::Unknown;
    setsResult |= part.kind == Term::Kind::Assign &&
                  hole.parameters[hole.inputs[part.operands[0]->index].parameter].role ==
                      Parameter::Role::Result;
    if (part.kind != Term::Kind::Input)
      return;
    const HoleInput &input = hole.inputs[part.index];
    // The first mention of $$ should set it.
    if (hole.parameters[input.parameter].role == Parameter::Role::Result && !setsResult)
      rank += unused;
    if (hole.parameters[input.parameter].role != Parameter::Role::Argument)
      return;
    rank +=
        (uses[input.parameter]++ && input.path.empty() ? repeated : 0) + (input.parameter < last);
    last = input.parameter;
  });
  for (size_t i = 0; i < uses.size() && !hasOpenNumbers; ++i)
    rank += !uses[i] && hole.parameters[i].role == Parameter::Role::Argument ? unused : 0;
  return {std::move(derivation), rank};
}

std::optional<Proposal> TermProposer::rate(const TermPtr &term) const {
  TermTreePtr derivation = isPointless(*term) ? nullptr : lister.parse(lister.space.start, term);
  return derivation ? std::optional(rate(derivation)) : std::nullopt;
}

Proposals TermProposer::rate(const Terms &terms) const {
  Proposals proposals;
  for (const TermPtr &term : terms)
    if (std::optional<Proposal> proposal = rate(term))
      proposals.push_back(*proposal);
  return proposals;
}

void TermProposer::prefer(const TermPtr &term) {
  if (std::optional<Proposal> proposal = rate(term))
    listed.push_back(*proposal);
}

const Proposal *TermProposer::at(size_t n) {
  constexpr unsigned deepest = 24;
  constexpr size_t plenty = 20'000;
  while (listed.size() <= n) {
    // A term is ready once no term of a later level could come before it.
    bool isReady = !waiting.empty() && (waiting.back().rank < (listedCost + 1) * rankPerCost ||
                                        listedCost == deepest || waiting.size() > plenty);
    if (isReady) {
      listed.push_back(std::move(waiting.back()));
      waiting.pop_back();
      continue;
    }
    if (listedCost == deepest)
      return nullptr;
    std::reverse(waiting.begin(), waiting.end());
    for (const TermTreePtr &derivation : lister.level(lister.space.start, ++listedCost))
      if (!isPointless(*derivation->term))
        waiting.push_back(rate(derivation));
    llvm::stable_sort(waiting,
                      [](const Proposal &a, const Proposal &b) { return a.rank < b.rank; });
    std::reverse(waiting.begin(), waiting.end());
  }
  return &listed[n];
}

Proposals TermProposer::neighbours(const Proposal &proposal) {
  Proposals near = rate(swapParts(proposal.derivation->term));
  for (TermTreePtr &derivation : lister.neighbours(proposal.derivation))
    if (!isPointless(*derivation->term))
      near.push_back(rate(std::move(derivation)));
  llvm::stable_sort(near, [](const Proposal &a, const Proposal &b) { return a.rank < b.rank; });
  return near;
}

Terms imitateSiblings(const Sketch &sketch, unsigned index, const Completion &filled) {
  const Hole &hole = sketch.holes[index];
  Terms terms;
  for (size_t other = filled.size(); other-- > 0;) {
    const Hole &sibling = sketch.holes[other];
    bool isAlike = filled[other] && other != index && sibling.result == hole.result &&
                   std::equal(hole.inputs.begin(), hole.inputs.end(), sibling.inputs.begin(),
                              sibling.inputs.end(), [](const HoleInput &a, const HoleInput &b) {
                                return a.type == b.type;
                              });
    if (isAlike && hasEffects(*filled[other]))
      terms.push_back(filled[other]);
  }
  return terms;
}

} // namespace yf
