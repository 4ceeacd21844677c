// How the search for code completes a candidate that has gaps in its text, or Computed parts.
#include "prior/Symptoms.h"
#include "search/CodeSearch.h"
#include "search/OpenNumbers.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// Text that suits one example may only repeat its output, so others must agree.
constexpr size_t casesForText = 3, maxTextRuns = 5;
/// Text that has been read off the output all but passes, so it goes before other moves.
constexpr float textLead = 5;
/// The numeric search takes many runs, and each stage some ten times the work of the last.
constexpr float numericStageCost = 3;
/// Trying each name that a tag may have takes fewer runs than solving for its number.
constexpr float costOfComputedTag = 4;
constexpr unsigned numericStages = 3;
constexpr size_t runsPerNumericSearch = 10;
/// The last stage takes seconds, so a repair gives it only to the likeliest places.
constexpr size_t longNumericSearchesOfRepair = 2;

bool addsNoWord(const GapTexts &texts) {
  return llvm::all_of(texts, [](const auto &entry) { return entry.second.size() <= 1; });
}

bool hasGapInMessage(const Tree &code) {
  bool has = false;
  forEachPart(code, [&](const Tree &call) {
    for (size_t i = 0; i < call.children.size() && call.kind() != Template::Kind::Block; ++i)
      has |= countParts(*call.children[i], Template::Kind::OpenText) > 0 &&
             (prior::reportsError(*call.form) || call.form->blanks[i].role == Blank::Role::Format);
  });
  return has;
}

/// Whether a Computed part is an argument for which the other actions always name a constant.
bool computesTag(const prior::GrammarModel &model, const Tree &code) {
  constexpr size_t fewestUses = 3;
  bool computes = false;
  forEachPart(code, [&](const Tree &call) {
    for (size_t i = 0; i < call.children.size() && call.kind() == Template::Kind::Call; ++i)
      if (call.children[i]->kind() == Template::Kind::Computed) {
        const auto &uses = model.precedents.at(prior::positionOf(*call.form, i, nullptr));
        computes |= uses.size() >= fewestUses && llvm::all_of(uses, [](const auto *use) {
                      return use->form().kind == Template::Kind::Constant;
                    });
      }
  });
  return computes;
}

/// For a message that no example shows, so that any will do.
std::string plainMessageFor(const Grammar &grammar, int rule, const Tree &code) {
  bool divides = false;
  forEachPart(code, [&](const Tree &part) {
    divides |= part.form->op == Op::Divide || part.form->op == Op::Remainder;
  });
  return divides ? "division by zero" : "invalid " + grammar.symbols[grammar.rules[rule].lhs].name;
}

} // namespace

std::vector<GapTexts> CodeSearch::readTexts(const Attempt &attempt) {
  const bool hasOtherFaults = request.suspects || request.holes.size() > 1;
  const bool mayLackMore =
      hasOtherFaults || tools.context.sketch.holes[*request.holes.begin()].isStatement();
  judge::Cases cases = active;
  llvm::copy_if(request.cases, std::back_inserter(cases),
                [&](judge::Case *each) { return !llvm::is_contained(active, each); });
  std::vector<GapTexts> readings = {{}};
  size_t read = 0, disagreeing = 0;
  for (size_t i = 0; i < std::min(cases.size(), maxTextRuns) && read < casesForText; ++i) {
    const Example &example = cases[i]->example;
    const run::Trial trial = judge.run(*cases[i], attempt.terms);
    if (!showsMarker(comparedTexts(example, trial.process).second) ||
        (example.expectsError && example.output.empty())) {
      if (read == 0 && !judge::meets(tools.context, example, trial))
        return {};
      continue;
    }
    std::vector<GapTexts> further;
    for (const GapTexts &known : readings)
      llvm::append_range(further, readGaps(example, trial.process, known, hasOtherFaults));
    if (further.empty() && (read == 0 || !mayLackMore))
      return {};
    // Such a statement prints nothing that is wanted, and the fault remains.
    if (read == 0 && hasOtherFaults && llvm::all_of(further, addsNoWord) &&
        (!endsAsExpected(example, trial.process) ||
         readGaps(example, trial.process, {}, false).empty()))
      return {};
    disagreeing += further.empty();
    if (!further.empty())
      readings = std::move(further);
    ++read;
  }
  // Another fault or a missing statement may spoil an example or two, but text that suits only one
  // is a copy of its output.
  if (disagreeing > 0 && read - disagreeing == 1)
    return {};
  return readings;
}

void CodeSearch::addTextMoves(const Move &move, const Attempt &attempt,
                              const std::vector<GapTexts> &readings) {
  const Grammar &grammar = tools.context.sketch.grammar;
  for (const GapTexts &texts : readings) {
    // Where no example shows it, a string that the grammar has serves as well as a new one.
    if (texts.empty() &&
        llvm::none_of(move.changes, [](auto &change) { return hasGapInMessage(*change.tree); }))
      continue;
    Move closed = move;
    for (const auto &entry : texts)
      closed.cost += costOfText(entry.second);
    const float added = closed.cost - move.cost;
    closed.priority += added - (texts.empty() || added > textLead ? 0 : textLead);
    for (run::Version &change : closed.changes) {
      const std::string plain =
          plainMessageFor(grammar, spaceOf(change.hole).site.hostRule, *attempt.trees[change.hole]);
      change.tree = withTexts(tools.code.catalog.store, attempt.trees[change.hole], change.hole,
                              texts, plain);
    }
    agenda.add(std::move(closed));
  }
}

/// Whether a case that the attempt fails depends on its numbers at all. A few runs tell that, where
/// a numeric search would take hundreds.
bool CodeSearch::numbersShow(const Attempt &attempt, unsigned hole) {
  std::optional<uint64_t> first;
  for (const int number : {0, 1, 37}) {
    Terms constants;
    for (const TermPtr &blank : stripConversions(*attempt.terms[hole]).operands)
      constants.push_back(
          makeNumber(blank->type, blank->type == boolType() ? number != 0 : number));
    Attempt probe = attempt;
    probe.terms[hole] = substitute(attempt.terms[hole], Term::Kind::Blank, constants);
    judgeOnActive(probe);
    const uint64_t outcome = mixHash(probe.fingerprint, probe.passed);
    if (probe.distance == 0 || first.value_or(outcome) != outcome)
      return true;
    first = outcome;
  }
  return false;
}

void CodeSearch::tryNumbers(const Move &move, Attempt attempt) {
  const unsigned hole = move.changes[0].hole;
  if (!answers.empty() || countParts(*attempt.trees[hole], Template::Kind::OpenText) > 0)
    return;
  if (move.stage == 1 && !numbersShow(attempt, hole))
    return;
  // The first turn only queues it, behind the moves that cost no more than its runs would.
  if (move.stage < numericStages) {
    Move later = move;
    ++later.stage;
    later.priority += move.stage == 0 ? numericStageCost / 2 : numericStageCost;
    if (computesTag(*spaceOf(hole).model, *attempt.trees[hole]))
      later.priority += costOfComputedTag;
    agenda.add(std::move(later));
  }
  if (move.stage == 0 || (move.stage == numericStages && request.suspects &&
                          ++longNumericSearches > longNumericSearchesOfRepair))
    return;
  tried += runsPerNumericSearch << move.stage;
  detour.noteRuns(runsPerNumericSearch << move.stage);
  judge::Cases cases = active;
  // Where there are several faults, the other failing examples may have to stay so.
  llvm::copy_if(request.cases, std::back_inserter(cases), [&](judge::Case *each) {
    return !llvm::is_contained(active, each) && (!request.suspects || move.stage != 2 ||
                                                 judge.outcome(*each, move.base->terms).passes());
  });
  if (!(attempt.terms[hole] = solveNumbers(tools, hole, attempt.terms, cases, move.stage - 1)))
    return;
  for (const TermPtr &number : stripConversions(*attempt.terms[hole]).operands)
    forEachPart(*number, [&](const Term &part) { attempt.cost += isConversion(part) ? 0 : 1; });
  judgeOnActive(attempt);
  settle(std::move(attempt));
}

} // namespace yf::search
