// How a front completes a candidate that has gaps in its text, or Computed parts.
#include "prior/Symptoms.h"
#include "search/Front.h"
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
/// False, true, and one that is neither small nor round.
constexpr std::array probedNumbers = {0, 1, 37};
constexpr size_t runsPerNumericSearch = 10;
/// The last stage takes seconds, so where the fault may lie elsewhere, only the likeliest get it.
constexpr size_t longNumericSearchesAmongFaults = 2;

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

/// With that number in each Computed part.
TermPtr withNumber(const TermPtr &open, int number) {
  Terms constants;
  for (const TermPtr &blank : stripConversions(*open).operands)
    constants.push_back(makeNumber(blank->type, blank->type == boolType() ? number != 0 : number));
  return substitute(open, Term::Kind::Blank, constants);
}

/// For a message that no example shows, so that any will do.
std::string plainMessageFor(const Grammar &grammar, int rule, const Tree &code) {
  const bool divides = anyPart(code, [](const Tree &part) {
    return part.form->op == Op::Divide || part.form->op == Op::Remainder;
  });
  return divides ? "division by zero" : "invalid " + grammar.symbols[grammar.rules[rule].lhs].name;
}

} // namespace

std::vector<GapTexts> Front::readTexts(const Attempt &attempt) {
  const bool mayLackMore =
      hasOtherFaults || tools.context.sketch.holes[attempt.changes[0].hole].isStatement();
  judge::Cases ordered = active;
  llvm::copy_if(cases, std::back_inserter(ordered),
                [&](judge::Case *each) { return !llvm::is_contained(active, each); });
  std::vector<GapTexts> readings = {{}};
  size_t read = 0, disagreeing = 0;
  for (size_t i = 0; i < std::min(ordered.size(), maxTextRuns) && read < casesForText; ++i) {
    const Example &example = ordered[i]->example;
    const run::Trial trial = judge.run(*ordered[i], termsOf(attempt));
    if (!showsMarker(comparedTexts(example, trial.process).second) || expectsOnlyError(example)) {
      if (read == 0 && !judge::meets(tools.context, example, trial))
        return {};
      continue;
    }
    std::vector<GapTexts> further;
    for (const GapTexts &known : readings)
      llvm::append_range(further, readGaps(example, trial.process, known, isRepair));
    if (further.empty() && (read == 0 || !mayLackMore))
      return {};
    // Such a statement prints nothing that is wanted, and the fault remains.
    if (read == 0 && isRepair && llvm::all_of(further, addsNoWord) &&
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

/// A check shows its message if it always fires. Its condition is found afterwards.
std::vector<GapTexts> Front::readMessageOfCheck(const Attempt &attempt) {
  const auto refused = llvm::find_if(active, [](auto *each) { return each->example.expectsError; });
  if (refused == active.end() || attempt.changes.size() > 1 ||
      !prior::holdsReport(*attempt.changes[0].tree))
    return {};
  const Example &example = (*refused)->example;
  if (expectsOnlyError(example))
    return {{}};
  Attempt firing = attempt;
  firing.changes[0].term = withNumber(attempt.changes[0].term, 1);
  return readGaps(example, judge.run(**refused, termsOf(firing)).process, {}, true);
}

void Front::addTextMoves(const Trial &trial) {
  const Move &move = trial.move;
  const Grammar &grammar = tools.context.sketch.grammar;
  for (const GapTexts &texts : trial.readings) {
    // Where no example shows it, a string that the grammar has serves as well as a new one.
    if (texts.empty() &&
        llvm::none_of(move.changes, [](auto &change) { return hasGapInMessage(*change.tree); }))
      continue;
    Move closed = move;
    closed.isUrgent = true;
    for (const auto &entry : texts)
      closed.cost += costOfText(entry.second);
    const float added = closed.cost - move.cost;
    closed.priority += added - (texts.empty() || added > textLead ? 0 : textLead);
    for (run::Version &change : closed.changes) {
      // A branch that no example takes most likely has the same word as the one that they do.
      const std::string plain =
          hasGapInMessage(*change.tree) || texts.empty()
              ? plainMessageFor(grammar, spaceOf(change.hole).site.hostRule, *change.tree)
              : texts.begin()->second;
      change.tree = withTexts(tools.code.catalog.store, change.tree, change.hole, texts, plain);
    }
    agenda.add(std::move(closed));
  }
}

/// Whether a case that the attempt fails depends on its numbers at all. A few runs tell that, where
/// a numeric search would take hundreds.
bool Front::numbersShow(const Attempt &attempt, size_t change) {
  const TermPtr &open = attempt.changes[change].term;
  std::optional<uint64_t> first;
  for (const int number : probedNumbers) {
    Attempt probe = attempt;
    probe.changes[change].term = withNumber(open, number);
    judgeOnActive(probe);
    const uint64_t outcome = mixHash(probe.fingerprint, probe.passed);
    if (probe.loss == 0 || first.value_or(outcome) != outcome)
      return true;
    first = outcome;
  }
  return false;
}

bool Front::findNumbers(const Move &move, Attempt &attempt) {
  const unsigned hole = move.changes[0].hole;
  Change &change = *llvm::find_if(attempt.changes, [&](auto &each) { return each.hole == hole; });
  if (!answers.empty())
    return false;
  if (move.stage == 1 && !numbersShow(attempt, &change - attempt.changes.begin()))
    return false;
  // The first turn only queues it, behind the moves that cost no more than its runs would.
  if (move.stage < numericStages) {
    Move later = move;
    ++later.stage;
    later.isUrgent = true;
    later.priority += move.stage == 0 ? numericStageCost / 2 : numericStageCost;
    if (computesTag(*spaceOf(hole).model, *change.tree))
      later.priority += costOfComputedTag;
    agenda.add(std::move(later));
  }
  if (move.stage == 0 || (move.stage == numericStages && hasOtherFaults &&
                          ++longNumericSearches > longNumericSearchesAmongFaults))
    return false;
  tried += runsPerNumericSearch << move.stage;
  judge::Cases wanted = active;
  // Where there are several faults, the other failing examples may have to stay so.
  llvm::copy_if(cases, std::back_inserter(wanted), [&](judge::Case *each) {
    return !llvm::is_contained(active, each) &&
           (!isRepair || move.stage != 2 || judge.outcome(*each, termsOf(*move.base)).passes());
  });
  const Terms solved = solveNumbers(tools, hole, termsOf(attempt), wanted, move.stage - 1);
  if (solved.empty())
    return false;
  change.term = solved[0];
  for (const TermPtr &number : stripConversions(*change.term).operands)
    forEachPart(*number, [&](const Term &part) { attempt.cost += isConversion(part) ? 0 : 1; });
  judgeOnActive(attempt);
  return true;
}

} // namespace yf::search
