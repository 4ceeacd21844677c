#include "search/FillFront.h"

#include "search/Evidence.h"
#include "search/Spelling.h"

#include <cmath>

namespace yf::search {
namespace {

/// The review lowers the chances of all of a hole's candidates, yet one of them is right.
constexpr float costOfLikeliest = 2;

float offsetOf(CandidateList &list) {
  const prior::Candidate *likeliest = list.at(0);
  return likeliest ? std::min(0.0F, costOfLikeliest - likeliest->cost) : 0;
}

} // namespace

FillFront::FillFront(SearchTools &tools, const Completion &held, unsigned hole,
                     const judge::Cases &allCases, bool isAlone)
    : Front(tools, held, allCases, false),
      hole(hole), start{hole, run::treeOf(held[hole]), held[hole]}, space(tools.code.spaceOf(hole)),
      firstSpace(isAlone ? nullptr : space) {
  competes = hasOtherFaults = !isAlone;
}

FillFront::FillFront(const FillFront &model, const Completion &held)
    : Front(model.tools, held, model.allCases, false), hole(model.hole), start(model.start),
      space(model.space), formerCode(model.formerCode), priorCosts(model.priorCosts) {
  competes = hasOtherFaults = true;
}

/// An example that expects only an error says little, and one that a placeholder passes says
/// nothing. The shortest is often the one for a guard, such as "5/0". Code that lacks only the
/// guard would come no closer to it, and so would never be edited.
void FillFront::putTellingCaseFirst() {
  const Completion emptied = withChanges(held, Change{hole});
  judge.sortMostTellingFirst(cases);
  std::map<judge::Case *, std::pair<bool, bool>> weaknesses;
  for (judge::Case *subject : cases) {
    const bool isTraced =
        llvm::none_of(subject->holes, [&](unsigned each) { return emptied[each]; });
    weaknesses[subject] = {isTraced && judge.outcome(*subject, emptied).passes(),
                           expectsOnlyError(subject->example)};
  }
  llvm::stable_sort(cases,
                    [&](judge::Case *a, judge::Case *b) { return weaknesses[a] < weaknesses[b]; });

  constexpr size_t casesTried = 4;
  const prior::Candidate *likeliest = space->fresh.at(0);
  if (!likeliest || !isComplete(*likeliest->tree) || !isCompiled(hole, likeliest->tree))
    return;
  const Completion terms =
      withChanges(held, Change{hole, nullptr, tools.code.termOf(hole, likeliest->tree)});
  if (!judge.outcome(*cases[0], terms).isCrash)
    return;
  for (size_t i = 1; i < std::min(cases.size(), casesTried); ++i)
    if (judge.outcome(*cases[i], terms).passes())
      return std::swap(cases[0], cases[i]);
}

bool FillFront::isSuspect() {
  constexpr float leastSuspicion = 6;
  return suspicionOf({{start}}) >= leastSuspicion;
}

void FillFront::hold(const Change &code) {
  if (start.tree && isComplete(*start.tree))
    formerCode.push_back(start.tree);
  start = code;
  refusedGains.clear();
}

void FillFront::begin() {
  if (!hasOtherFaults)
    putTellingCaseFirst();
  const std::vector<AttemptPtr> earlier = nearMisses.all();
  setRoot({{hole}});
  fresh = &agenda.streams.emplace_back(MoveStream{root, hole});
  followList();
  // The code of other holes, which the list now follows, may be wrong or unlike this hole's.
  if (firstSpace && firstSpace->model != space->model) {
    MoveStream &stream = agenda.streams.emplace_back(MoveStream{root, hole});
    stream.list = firstSpace->freshList();
    stream.offset = offsetOf(*stream.list) + retryOffset;
  }
  for (const AttemptPtr &base : earlier)
    if (isComplete(*base->changes[0].tree))
      agenda.add({root, {{hole, base->changes[0].tree}}, base->cost, inheritedShare * base->cost});
  if (space->defaultCode)
    agenda.add({root, {{hole, space->defaultCode}}});
  constexpr size_t formerTried = 4;
  for (const TreePtr &tree : llvm::ArrayRef<TreePtr>(formerCode).take_back(formerTried))
    agenda.add({root,
                {{hole, tree}},
                costOf({{{hole, tree, tools.code.termOf(hole, tree)}}}),
                retryOffset});
  if (!start.tree)
    return;
  Attempt first{{start}};
  first.cost = costOf(first);
  judgeOnActive(first);
  if (settle(first))
    return;
  addFormulas();
  if (nearMisses.all().empty())
    agenda.streams.push_back(
        {root, hole, [this, tree = start.tree](MoveStream &) { return space->editsOf(tree); },
         inheritedShare * first.cost, first.cost});
}

/// A stored number that suits one example and not the next most likely stands for a formula. So may
/// plain arithmetic that fails.
void FillFront::addFormulas() {
  using Kind = Template::Kind;
  const Tree &code = *start.tree;
  const judge::Cases reaching = judge::casesReaching(allCases, hole);
  for (size_t i = 0; i < code.children.size(); ++i) {
    const Tree &store = *code.children[i];
    if (store.kind() != Kind::Assignment || store.children.size() != 2 ||
        !store.children[0]->form->type->isIntegral())
      continue;
    const Tree &source = *store.children[1];
    const bool isCopied = isCopiedNumber(source, reaching);
    if (!isCopied && source.kind() != Kind::Operator && source.kind() != Kind::Computed &&
        (source.kind() != Kind::Value ||
         store.children[0]->form->type->kind != Type::Kind::Integer))
      continue;
    const Template &formula = tools.code.catalog.store.add(
        components::TemplateStore::leaf(Kind::Computed, store.children[0]->form->type, "?"));
    Trees statements = code.children;
    statements[i] = makeTree(*store.form, {store.children[0], makeTree(formula)});
    const TreePtr tree = makeTree(*code.form, std::move(statements));
    agenda.add({root,
                {{hole, tree}},
                space->derive(tree).cost,
                isCopied ? 0 : costOfLikeliest,
                0,
                isCopied});
  }
}

void FillFront::inform() {
  constexpr size_t casesTried = 12;
  // How the hole's absence shows says most about what belongs there.
  const Completion emptied = withChanges(held, Change{hole});
  judge::Cases spoilt, others;
  for (judge::Case *subject : llvm::ArrayRef<judge::Case *>(cases).take_front(casesTried))
    if (!judge.outcome(*subject, emptied).passes())
      spoilt.push_back(subject);
  llvm::copy_if(allCases, std::back_inserter(others), [&](judge::Case *subject) {
    return !subject->holes.count(hole) && !judge.lacksTerm(*subject, held);
  });
  prior::Evidence evidence = gatherEvidence(judge, others, spoilt, emptied);
  // How a run fails with a placeholder for a value is the placeholder's doing.
  if (evidence.symptom != prior::Symptom::MissingOutput &&
      evidence.symptom != prior::Symptom::MissingError)
    evidence.symptom = prior::Symptom::Unknown;
  if (competes && !cases.empty() && cases[0]->example.expectsError &&
      judge.run(*cases[0], held).process.succeeded())
    evidence.symptom = prior::Symptom::MissingError;
  informedBy = cases.empty() ? nullptr : cases[0];
  space = tools.code.informed(hole, std::move(evidence));
  priorCosts.clear();
  if (!hasBegun())
    return;
  agenda.resume();
  followList();
}

void FillFront::followList() {
  fresh->list = space->freshList();
  fresh->next = 0;
  fresh->offset = competes ? offsetOf(space->fresh) : 0;
}

bool FillFront::admits(Move &move) {
  // Text that has been read off one example must suit the others, which cannot be run to tell yet.
  if (competes && move.isUrgent && move.stage == 0 &&
      !isPrintedByMost(*move.changes[0].tree, failing))
    return false;
  const auto known = setbacks.find(move.changes[0].tree->hash);
  if (known == setbacks.end() || std::exchange(move.isRetry, true))
    return true;
  move.priority += retryOffset * std::log2(float(1 + known->second));
  agenda.add(move);
  return false;
}

bool FillFront::appraise(Attempt &attempt) {
  if (!nearMisses.mayKeep(attempt))
    return false;
  attempt.cost = costOf(attempt);
  return true;
}

float FillFront::costOf(const Attempt &attempt) {
  const Change &change = attempt.changes[0];
  // Any code that does as well is better than a placeholder.
  constexpr float costOfNoCode = 30;
  if (!change.tree)
    return change.term ? 0 : costOfNoCode;
  // What Bison does anyway takes no writing. While examples fail, it still pays for what it drops.
  if (space->defaultCode && change.tree->hash == space->defaultCode->hash)
    return competes ? space->costOfUnread(*change.tree) : 0;
  const auto [entry, isNew] = priorCosts.try_emplace(change.tree->hash);
  if (isNew)
    entry->second = space->derive(change.tree).cost;
  return entry->second + costOfNumbers(*change.term) + costBeyondPrior(change);
}

} // namespace yf::search
