#include "audit/Unchecked.h"

#include "audit/ArithmeticParts.h"
#include "audit/HabitualEdits.h"
#include "audit/Parsimony.h"
#include "audit/WeakEvidence.h"
#include "search/Equivalence.h"
#include "search/Score.h"
#include "search/Variations.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

/// The check may take a quarter of the search's runs, or this many runs of each example: about the
/// time of one plain build and test. A small suite gets a fixed number, or one for each hole.
constexpr size_t runsPerExample = 4, leastRuns = 400, runsPerHole = 100;
constexpr unsigned maxImprovements = 3;
/// In nats. A call that over a fifth of like parts have is then worth a warning.
constexpr float costOfUsualWrapper = 1;

TermPtr withTree(search::CodeSpace &code, unsigned hole, const TermPtr &term, const TreePtr &tree) {
  return substitute(code.termOf(hole, tree), Term::Kind::Blank, stripConversions(*term).operands);
}

/// The functions, fields, variables and constants that it names.
std::set<uint64_t> namesIn(const Tree &tree) {
  std::set<uint64_t> names;
  forEachPart(tree, [&](const Tree &part) {
    using Kind = Template::Kind;
    const Kind kind = part.kind();
    if (!part.form->frees && (kind == Kind::Call || kind == Kind::Field || kind == Kind::Variable ||
                              kind == Kind::Constant))
      names.insert(part.form->label);
  });
  return names;
}

/// A repair should change no more than it must, and to drop a statement of the user's is no smaller
/// a change than to mend it.
bool mayReplace(const Hole &hole, const Tree &answer, const Tree &part, const Tree &variation) {
  return !hole.rule || (countStatements(variation) >= countStatements(*hole.present) &&
                        (countParts(variation) < countParts(answer) ||
                         (part.children.empty() && countParts(variation) == countParts(answer))));
}

struct ScoredAnswer {
  const TreePtr &tree;
  float score;
  const judge::Cases &reaching;
};

/// In nats: how much less likely a variation that passes is than the answer.
float excessOver(search::HoleSpace &space, const Hole &hole, const ScoredAnswer &answer,
                 const search::Part &part, const TreePtr &variation) {
  float excess = search::scoreOf(space, hole, variation, answer.reaching) - answer.score -
                 parsimonyOf(space.prior.siblings, *answer.tree, *part.tree, *variation);
  // A statement that no example needs may be there only so that a value is read.
  if (countStatements(*variation) < countStatements(*answer.tree))
    excess -= space.costOfUnread(*variation) - space.costOfUnread(*answer.tree);
  // The prior pays for each argument of a wrapper, although they come with it.
  const auto share = part.wrapperShares.find(variation->hash);
  return share == part.wrapperShares.end()
             ? excess
             : std::min(excess, costOfUsualWrapper - std::log(share->second));
}

class PartChecker {
public:
  PartChecker(search::SearchTools &tools, const judge::Cases &cases, Completion &terms)
      : tools(tools), cases(cases), terms(terms),
        lastRun(tools.judge.runCount() +
                std::max({tools.judge.runCount() / 4, runsPerExample * cases.size(), leastRuns,
                          runsPerHole * size_t(llvm::count_if(terms, run::treeOf))})) {}

  /// Returns whether it has changed the answer, which must then be checked again.
  bool check(bool mayImprove) {
    result = {};
    habitualEdits.clear();
    std::map<unsigned, std::vector<search::Part>> parts;
    std::map<unsigned, Trees> better; ///< Than the answer, if they pass.
    std::vector<run::Version> versions;
    for (unsigned hole = 0; hole < terms.size(); ++hole) {
      const TreePtr tree = run::treeOf(terms[hole]);
      if (!tree ||
          rewrite::isBisonsDefault(tools.context.sketch, tools.context.sketch.holes[hole], tree))
        continue;
      search::HoleSpace &space = *tools.code.spaceOf(hole);
      for (const search::Part &part : parts[hole] = search::varyParts(space, tree))
        for (const TreePtr &variation : part.variations)
          versions.push_back({hole, variation});
      habitualEdits[hole] = findHabitualEdits(space, tools.context.sketch.holes[hole], tree,
                                              judge::casesReaching(cases, hole));
      for (const HabitualEdit &edit : habitualEdits[hole]) {
        versions.push_back({hole, edit.tree});
        if (edit.isSure)
          better[hole].push_back(edit.tree);
      }
      if (const TreePtr ordered = putStoresInOrder(space, tree)) {
        versions.push_back({hole, ordered});
        better[hole].push_back(ordered);
      }
    }
    if (!parts.empty())
      tools.context.program.compile(versions);
    bool hasImproved = false;
    for (const auto &[hole, own] : parts)
      if (const TermPtr term = mayImprove ? firstPassing(hole, better[hole]) : nullptr;
          term && costOfConduct(hole, term) <= costOfConduct(hole, terms[hole])) {
        terms[hole] = term;
        tools.context.program.keep({hole, run::treeOf(term)});
        hasImproved = true;
      } else {
        hasImproved |= checkHole(hole, own, mayImprove);
      }
    return hasImproved;
  }

  /// A lifted program can mislead the numeric search into a needless operation, which then goes.
  void checkArithmetic(unsigned hole) {
    const Sketch &sketch = tools.context.sketch;
    for (const ArithmeticChange &change : varyArithmetic(terms[hole])) {
      if (!passes(hole, change.whole))
        continue;
      if (change.isShorter) {
        llvm::erase_if(result.unchecked, [&](auto &part) { return part.hole == hole; });
        terms[hole] = change.whole;
        return checkArithmetic(hole);
      }
      result.unchecked.push_back({hole,
                                  rewrite::describeTerm(sketch, sketch.holes[hole], *change.part),
                                  "solved from the examples", change.whole});
    }
  }

  /// What the numeric search has put into code.
  void checkNumbers(unsigned hole) {
    const Sketch &sketch = tools.context.sketch;
    const Terms numbers = stripConversions(*terms[hole]).operands;
    std::set<const Term *> doubted;
    for (const TermPtr &other : varyNumbers(tools, hole, terms, cases)) {
      const auto changed =
          std::mismatch(numbers.begin(), numbers.end(), stripConversions(*other).operands.begin(),
                        [](auto &ours, auto &theirs) { return sameTerm(*ours, *theirs); })
              .first;
      if (changed == numbers.end() || doubted.count(changed->get()) || !passes(hole, other))
        continue;
      doubted.insert(changed->get());
      result.unchecked.push_back(
          {hole, rewrite::describeTerm(sketch, sketch.holes[hole], stripConversions(**changed)),
           "solved from the examples", other});
    }
  }

  /// A statement that the grammar's habits call for, and that no example needs.
  void checkOmissions() {
    const Sketch &sketch = tools.context.sketch;
    for (const auto &[hole, edits] : habitualEdits)
      for (const HabitualEdit &edit : edits) {
        const Tree &answer = *run::treeOf(terms[hole]);
        const components::Site &site = tools.code.spaceOf(hole)->site;
        if (!edit.added || !edit.model || !edit.model->origin ||
            search::meaningOf(sketch, site, *edit.tree) == search::meaningOf(sketch, site, answer))
          continue;
        if (const TermPtr other = firstPassing(hole, {edit.tree})) {
          tools.context.program.keep({hole, run::treeOf(other)});
          result.unchecked.push_back({hole, describe(hole, edit.added),
                                      asAt(sketch.grammar, edit.model->origin->range), other,
                                      true});
          break;
        }
      }
  }

  /// Other code that is about as likely may have a part that the answer lacks. A call around the
  /// whole answer that changes nothing counts only if the prior prefers it.
  void checkRunnersUp() {
    for (const judge::Alternative &other : runnersUp) {
      const unsigned hole = other.holes[0];
      const TreePtr tree = run::treeOf(other.terms[hole]), answer = run::treeOf(terms[hole]);
      if (other.holes.size() > 1 || !tree || !answer || namesIn(*tree) == namesIn(*answer) ||
          isDoubted(hole))
        continue;
      search::HoleSpace &space = *tools.code.spaceOf(hole);
      const bool wraps = mentions(*tree, answer->hash);
      if ((!wraps || space.derive(tree).cost < space.derive(answer).cost) &&
          passes(hole, other.terms[hole]))
        result.unchecked.push_back({hole, "", "", other.terms[hole]});
    }
  }

  PartCheck result;
  std::vector<judge::Alternative> runnersUp;

private:
  bool isDoubted(unsigned hole) const {
    return llvm::any_of(result.unchecked, [&](auto &part) { return part.hole == hole; });
  }

  std::string describe(unsigned hole, const TreePtr &part) const {
    const Sketch &sketch = tools.context.sketch;
    return rewrite::describeTerm(sketch, sketch.holes[hole], *makeCompiled(voidType(), part));
  }

  bool checkHole(unsigned hole, const std::vector<search::Part> &parts, bool mayImprove) {
    search::HoleSpace &space = *tools.code.spaceOf(hole);
    const TreePtr answer = run::treeOf(terms[hole]);
    const prior::Derivation derivation = space.derive(answer);
    const judge::Cases reaching = judge::casesReaching(cases, hole);
    const Hole &site = tools.context.sketch.holes[hole];
    const float score = derivation.cost + search::costBeyondPrior(space, site, answer, reaching);
    std::set<const Tree *> settled;
    for (const search::Part &part : parts) {
      const auto excessOf = [&](const TreePtr &variation) {
        return excessOver(space, site, {answer, score, reaching}, part, variation);
      };
      const auto [other, excess] = settled.count(part.tree.get())
                                       ? std::pair<TermPtr, float>()
                                       : likeliestPassing(hole, part.variations, excessOf);
      if (!other)
        continue;
      const TreePtr tree = run::treeOf(other);
      tools.context.program.keep({hole, tree});
      // Conduct takes runs, so it is asked for only where it could decide.
      const float lead = mayImprove && mayReplace(site, *answer, *part.tree, *tree)
                             ? costOfConduct(hole, terms[hole]) - excess - search::clearLead
                             : 0;
      if (lead > 0) {
        if (costOfConduct(hole, other) >= lead)
          continue;
        if (search::scoreOf(space, site, tree, reaching) > score)
          runnersUp.push_back({terms, {hole}});
        terms[hole] = other;
        return true;
      }
      // If a whole statement can go, there is nothing more to say about its parts.
      if (countParts(*tree) + countParts(*part.tree) == countParts(*answer))
        forEachPart(*part.tree, [&](const Tree &inner) { settled.insert(&inner); });
      const bool isNamed =
          !part.tree->form->blanks.empty() && countParts(*tree) == countParts(*answer) &&
          isIdentifier(part.tree->form->name) && countParts(*tree, part.tree->kind()) > 0 &&
          countLabel(*tree, part.tree->form->label) != countLabel(*answer, part.tree->form->label);
      result.unchecked.push_back({hole, isNamed ? part.tree->form->name : describe(hole, part.tree),
                                  reasonFor(space, derivation, *part.tree), other, false,
                                  excess > search::unlikelyExcess});
    }
    return false;
  }

  /// With its excess. The variations come about in the order of their likelihood, so the first that
  /// passes will do unless it is unlikely.
  std::pair<TermPtr, float> likeliestPassing(unsigned hole, const Trees &variations,
                                             llvm::function_ref<float(const TreePtr &)> excessOf) {
    std::pair<TermPtr, float> best;
    for (const TreePtr &variation : variations) {
      if (best.first &&
          (best.second <= search::unlikelyExcess || excessOf(variation) > search::unlikelyExcess))
        continue;
      if (const TermPtr term = firstPassing(hole, {variation}))
        best = {term, excessOf(variation)};
    }
    return best;
  }

  float costOfConduct(unsigned hole, const TermPtr &term) const {
    const auto &costOf = tools.context.options.costOfConduct;
    Completion varied = terms;
    varied[hole] = term;
    return costOf ? costOf(varied, hole) : 0;
  }

  bool passes(unsigned hole, const TermPtr &term) {
    if (const TreePtr tree = run::treeOf(term);
        tree && tools.context.program.numberOf(hole, *tree) == 0)
      return false;
    Completion varied = terms;
    varied[hole] = term;
    const judge::Judge::Refutation refutation =
        tools.judge.refute(judge::casesReaching(cases, hole), varied,
                           lastRun - std::min(lastRun, tools.judge.runCount()));
    result.isCutShort |= !refutation.isSure;
    return !refutation.subject && refutation.isSure;
  }

  TermPtr firstPassing(unsigned hole, const Trees &variations) {
    for (const TreePtr &variation : variations)
      if (TermPtr term = withTree(tools.code, hole, terms[hole], variation); passes(hole, term))
        return term;
    return nullptr;
  }

  search::SearchTools &tools;
  const judge::Cases &cases;
  Completion &terms;
  const size_t lastRun;
  std::map<unsigned, std::vector<HabitualEdit>> habitualEdits;
};

} // namespace

bool isPlainArithmetic(const judge::SearchContext &context, const Completion &terms,
                       unsigned hole) {
  return terms[hole] && !context.options.allowsUnreached && !context.sketch.holes[hole].dsl &&
         !run::treeOf(terms[hole]) && !hasEffects(*terms[hole]) &&
         !context.sketch.holes[hole].isStatement();
}

PartCheck checkParts(search::SearchTools &tools, const judge::Cases &cases, Completion &terms,
                     std::vector<judge::Alternative> runnersUp) {
  const Job::Phase phase(tools.context.job, "check");
  tools.context.job.log.progress("checking each part of the answer");
  // One guess is no evidence for another, unless the grammar has little else.
  if (const auto code = llvm::find_if(terms, run::treeOf);
      code != terms.end() &&
      tools.code.spaceOf(code - terms.begin())->prior.siblings.aloneness == 0)
    tools.code.unlearn();
  PartChecker checker(tools, cases, terms);
  checker.runnersUp = std::move(runnersUp);
  try {
    for (unsigned round = 0; checker.check(round < maxImprovements); ++round)
      continue;
    for (unsigned hole = 0; hole < terms.size(); ++hole)
      if (run::treeOf(terms[hole]))
        checker.checkNumbers(hole);
      else if (isPlainArithmetic(tools.context, terms, hole))
        checker.checkArithmetic(hole);
    checker.checkOmissions();
    checker.checkRunnersUp();
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::TimedOut)
      throw;
    checker.result.isCutShort = true;
  }
  checker.result.weakEvidence = findWeakEvidence(tools, cases, terms, checker.result.unchecked);
  return checker.result;
}

} // namespace yf::audit
