#include "search/Unchecked.h"

#include "search/OpenText.h"
#include "search/Variations.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// The check may take a quarter of the search's runs, or this many runs of each example: about the
/// time of one plain build and test. A small suite gets a fixed number.
constexpr size_t runsPerExample = 4, leastRuns = 400;
/// A variation replaces the answer if the prior finds it this much likelier, in nats.
constexpr float clearLead = 0.7F;
/// A constant replaces a variable unless it is this much less likely.
constexpr float plainerLead = 3;
constexpr unsigned maxImprovements = 3;

TermPtr withTree(CodeSpace &code, unsigned hole, const TermPtr &term, const TreePtr &tree) {
  return substitute(code.termOf(hole, tree), Term::Kind::Blank, stripConversions(*term).operands);
}

size_t sizeOf(const Tree &tree) {
  size_t size = 0;
  forEachPart(tree, [&](const Tree &) { ++size; });
  return size;
}

std::string reasonFor(HoleSpace &space, const prior::Derivation &derivation, const Tree &part) {
  const Grammar &grammar = space.model->grammar;
  const auto asAt = [&](const prior::Precedent *model) {
    const bool isAlike = model && model->tree->origin && !model->isPresent &&
                         (model->form().label == part.form->label ||
                          (model->form().isValue() && part.form->isValue()));
    return isAlike ? "as at line " + std::to_string(grammar.at(model->tree->origin->range).line())
                   : "";
  };
  for (const prior::Derivation::Step &step : derivation.steps)
    for (const prior::Precedent *model : {step.option.guide, step.place.guide})
      if (step.part == &part && !asAt(model).empty())
        return asAt(model);
  prior::Siblings &siblings = space.prior.siblings;
  prior::Glossary &glossary = space.model->glossary;
  if (glossary.coverage(glossary.wordsOf(*part.form), siblings.words.tokens) > 0.3F)
    return "named like a token of the rule";
  const prior::Precedent *nearest = nullptr;
  siblings.forEach(
      [&](auto &index) -> auto & { return index.labelled(part.form->label); },
      [&](const prior::Precedent &use) {
        if (!part.form->isValue() && !asAt(&use).empty() &&
            (!nearest || siblings.attentionTo(use) > siblings.attentionTo(*nearest)))
          nearest = &use;
      });
  return nearest ? asAt(nearest) : "the likeliest choice here";
}

Diagnostics findUnfounded(const Sketch &sketch, const judge::Cases &cases,
                          const Completion &terms) {
  Diagnostics warnings;
  for (unsigned index = 0; index < terms.size(); ++index) {
    const Hole &hole = sketch.holes[index];
    const TreePtr tree = program::treeOf(terms[index]);
    const auto isEchoed = [&](const judge::Case *subject) {
      return !subject->holes.count(index) || repeatsNumberOf(subject->example.input.text, *tree);
    };
    if (tree && !hole.rule && tree->kind() == Template::Kind::Block && tree->children.empty())
      warnings.push_back(warning(sketch.locate(hole), "no example needs any code in ??" + hole.name,
                                 "Add one whose output depends on it."));
    else if (tree && llvm::all_of(cases, isEchoed) &&
             llvm::any_of(cases,
                          [&](const judge::Case *subject) { return subject->holes.count(index); }))
      warnings.push_back(warning(
          sketch.locate(hole),
          "a new string here holds a number of each example's input, and may stand in for a value",
          "Add an example with another number."));
  }
  return warnings;
}

class PartChecker {
public:
  PartChecker(SearchTools &tools, const judge::Cases &cases, Completion &terms)
      : tools(tools), cases(cases), terms(terms),
        lastRun(tools.judge.runCount() +
                std::max({tools.judge.runCount() / 4, runsPerExample * cases.size(), leastRuns})) {}

  /// Returns whether it has changed the answer, which must then be checked again.
  bool check(bool mayImprove) {
    result = {};
    std::map<unsigned, std::vector<Part>> parts;
    std::vector<program::Version> versions;
    for (unsigned hole = 0; hole < terms.size(); ++hole)
      if (const TreePtr tree = program::treeOf(terms[hole]))
        for (const Part &part : parts[hole] = varyParts(*tools.code.spaceOf(hole), tree))
          for (const TreePtr &variation : part.variations)
            versions.push_back({hole, variation});
    tools.context.program.compile(versions);
    bool hasImproved = false;
    for (const auto &[hole, own] : parts)
      hasImproved |= checkHole(hole, own, mayImprove);
    return hasImproved;
  }

  PartCheck result;

private:
  bool checkHole(unsigned hole, const std::vector<Part> &parts, bool mayImprove) {
    HoleSpace &space = *tools.code.spaceOf(hole);
    const TreePtr answer = program::treeOf(terms[hole]);
    const prior::Derivation derivation = space.derive(answer);
    std::set<const Tree *> settled;
    for (const Part &part : parts) {
      const TermPtr other = settled.count(part.tree.get()) ? nullptr : passingVariation(hole, part);
      if (!other)
        continue;
      const TreePtr tree = program::treeOf(other);
      tools.context.program.keep({hole, tree});
      // A repair should change no more than it must.
      const bool isRepair = tools.context.sketch.holes[hole].rule.has_value();
      // A variable that could be a constant holds the right value by chance.
      const bool isPlainer =
          part.tree->kind() == Template::Kind::Variable &&
          countParts(*tree, Template::Kind::Number) > countParts(*answer, Template::Kind::Number);
      // To drop a statement of the user's is no smaller a change than to mend it.
      const bool dropsPresent =
          isRepair &&
          countStatements(*tree) < countStatements(*tools.context.sketch.holes[hole].present);
      if (mayImprove && !dropsPresent &&
          (!isRepair || sizeOf(*tree) < sizeOf(*answer) ||
           (part.tree->children.empty() && sizeOf(*tree) == sizeOf(*answer))) &&
          space.derive(tree).cost + (isPlainer ? -plainerLead : clearLead) < derivation.cost) {
        terms[hole] = other;
        return true;
      }
      // If a whole statement can go, there is nothing more to say about its parts.
      if (sizeOf(*tree) + sizeOf(*part.tree) == sizeOf(*answer))
        forEachPart(*part.tree, [&](const Tree &inner) { settled.insert(&inner); });
      const Sketch &sketch = tools.context.sketch;
      const bool isNamed = !part.tree->form->blanks.empty() && sizeOf(*tree) == sizeOf(*answer) &&
                           isIdentifier(part.tree->form->name) &&
                           countParts(*tree, part.tree->kind()) > 0 &&
                           !hasLabel(*tree, *answer, part.tree->form->label);
      result.unchecked.push_back({hole,
                                  isNamed
                                      ? part.tree->form->name
                                      : rewrite::describeTerm(sketch, sketch.holes[hole],
                                                              *makeCompiled(voidType(), part.tree)),
                                  reasonFor(space, derivation, *part.tree), other});
    }
    return false;
  }

  /// Whether the variation has the label as often as the answer has.
  static bool hasLabel(const Tree &variation, const Tree &answer, uint64_t label) {
    int balance = 0;
    forEachPart(variation, [&](const Tree &part) { balance += part.form->label == label; });
    forEachPart(answer, [&](const Tree &part) { balance -= part.form->label == label; });
    return balance == 0;
  }

  TermPtr passingVariation(unsigned hole, const Part &part) {
    judge::Cases reaching;
    llvm::copy_if(cases, std::back_inserter(reaching),
                  [&](judge::Case *subject) { return subject->holes.count(hole); });
    for (const TreePtr &variation : part.variations) {
      if (tools.context.program.numberOf(hole, *variation) == 0)
        continue;
      Completion varied = terms;
      varied[hole] = withTree(tools.code, hole, terms[hole], variation);
      const size_t runs = tools.judge.runCount();
      const judge::Judge::Refutation refutation =
          tools.judge.refute(reaching, varied, lastRun - std::min(lastRun, runs));
      result.isCutShort |= !refutation.isSure;
      if (!refutation.subject && refutation.isSure)
        return varied[hole];
    }
    return nullptr;
  }

  SearchTools &tools;
  const judge::Cases &cases;
  Completion &terms;
  const size_t lastRun;
};

} // namespace

PartCheck checkParts(SearchTools &tools, const judge::Cases &cases, Completion &terms) {
  const Job::Phase phase(tools.context.job, "check");
  tools.context.job.log.progress("checking each part of the answer");
  PartChecker checker(tools, cases, terms);
  try {
    for (unsigned round = 0; checker.check(round < maxImprovements); ++round)
      continue;
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::TimedOut)
      throw;
    checker.result.isCutShort = true;
  }
  checker.result.unfounded = findUnfounded(tools.context.sketch, cases, terms);
  return checker.result;
}

Diagnostics describeUnchecked(const Sketch &sketch, const Completion &terms,
                              const PartCheck &check) {
  constexpr size_t maxNamed = 3;
  Diagnostics warnings = check.unfounded;
  for (unsigned index = 0; index < terms.size(); ++index) {
    const Hole &hole = sketch.holes[index];
    std::vector<const UncheckedPart *> parts;
    for (const UncheckedPart &part : check.unchecked)
      if (part.hole == index &&
          llvm::none_of(parts, [&](auto *other) { return other->code == part.code; }))
        parts.push_back(&part);
    if (parts.empty())
      continue;
    std::string names;
    for (size_t i = 0; i < std::min(parts.size(), maxNamed); ++i)
      names += (i == 0                  ? ""
                : i + 1 == parts.size() ? " or "
                                        : ", ") +
               quote(parts[i]->code) + " (" + parts[i]->reason + ")";
    if (parts.size() > maxNamed)
      names += " or " + plural(parts.size() - maxNamed, "more part");
    const std::string other = rewrite::describeTerm(sketch, hole, *parts[0]->other);
    warnings.push_back(warning(sketch.locate(hole),
                               "no example checks " + names + " in " +
                                   (hole.rule ? "this repair" : "??" + hole.name),
                               "This passes too: " + (other.empty() ? "no code at all" : other)));
  }
  if (check.isCutShort)
    warnings.push_back(
        warning({}, "the check for guesses was cut short, so more parts may be unchecked"));
  return warnings;
}

} // namespace yf::search
