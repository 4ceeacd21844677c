#include "search/Dissent.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::search {
namespace {

/// About one suite in fifty has a typo, and each wrong word or sign is one of a few.
constexpr float costOfAnyTypo = 4, costOfWrongWord = 1;
constexpr unsigned mostWrongWords = 4;

/// The constants, strings and conditions with which code can suit any one example.
size_t countFreedoms(const TermPtr &term, const Hole &hole) {
  const auto countIn = [](const Tree &tree) {
    using Kind = Template::Kind;
    return countParts(tree, Kind::Number) + countParts(tree, Kind::Text) +
           countParts(tree, Kind::If) + countParts(tree, Kind::Operator);
  };
  if (!term)
    return hole.present ? countIn(*hole.present) : 0;
  size_t count = 0;
  forEachPart(*term, [&](const Term &part) {
    count += part.tree ? countIn(*part.tree)
                       : size_t(part.kind == Term::Kind::Constant ||
                                (part.kind == Term::Kind::Operation && !isConversion(part)));
  });
  return count;
}

std::string describeCode(const Sketch &sketch, const Completion &terms, const Completion &others) {
  constexpr size_t mostHoles = 4;
  std::string text;
  size_t count = 0;
  for (unsigned index = 0; index < terms.size(); ++index)
    if (const Hole &hole = sketch.holes[index];
        judge::hashOf(terms[index]) != judge::hashOf(others[index]) && ++count <= mostHoles)
      text += (text.empty() ? "" : ", ") +
              (hole.rule ? sketch.locate(hole).brief() + ": " : "??" + hole.name + " = ") +
              (terms[index] ? rewrite::describeChange(sketch, hole, hole.present, *terms[index])
                            : "as it stands");
  return text;
}

} // namespace

std::optional<Dissent> findDissent(judge::Judge &judge, judge::Cases cases, const Completion &terms,
                                   judge::Case &failure, float cost,
                                   std::optional<unsigned> changed) {
  const size_t count = cases.size();
  llvm::erase_value(cases, &failure);
  const Example &example = failure.example;
  // Code with more freedoms than examples could meet any.
  const auto isVouchedFor = [&](unsigned hole) {
    const Hole &own = judge.context.sketch.holes[hole];
    return hole != changed.value_or(hole) || own.rule ||
           judge::casesReaching(cases, hole).size() >=
               std::max<size_t>(countFreedoms(terms[hole], own), 1);
  };
  if (cases.empty() || example.expectsError || example.input.isTest || example.input.isGenerated ||
      judge.outcome(failure, terms).isCrash || !llvm::all_of(failure.holes, isVouchedFor) ||
      judge.refute(cases, terms).subject)
    return std::nullopt;
  const ProcessResult result = judge.run(failure, terms).process;
  const unsigned wrong = distance(example, result, judge.context.options.exact);
  if (wrong > mostWrongWords || !endsAsExpected(example, result))
    return std::nullopt;
  for (unsigned hole = 0; hole < terms.size(); ++hole)
    if (const TreePtr tree = run::treeOf(terms[hole]))
      judge.context.program.keep({hole, tree});
  Dissent dissent{terms, &failure, cost,
                  costOfAnyTypo + costOfWrongWord * float(wrong) + std::log(float(count)),
                  describeMismatch(example, result)};
  for (const unsigned hole : failure.holes)
    if (const judge::Cases others = judge::casesReaching(cases, hole); others.size() == 1)
      dissent.opponent = others[0];
  return dissent;
}

std::optional<Diagnostic> doubtExample(const Sketch &sketch, const Dissent &dissent,
                                       const Completion &answer) {
  constexpr size_t leastExtraFreedoms = 2;
  size_t plain = 0, dear = 0;
  for (unsigned hole = 0; hole < answer.size(); ++hole) {
    plain += countFreedoms(dissent.terms[hole], sketch.holes[hole]);
    dear += countFreedoms(answer[hole], sketch.holes[hole]);
  }
  if (dissent.costOfAnswer <= dissent.cost + dissent.costOfTypo ||
      dear < plain + leastExtraFreedoms)
    return std::nullopt;
  return warning(dissent.example->example.where,
                 "this example looks wrong: without it, far simpler code meets all the others",
                 "with it:    " + describeCode(sketch, answer, dissent.terms) +
                     "\nwithout it: " + describeCode(sketch, dissent.terms, answer) +
                     "\nWith the latter, " + dissent.mismatch +
                     "\nCorrect the example or, if it is right, add another like it.");
}

Diagnostic askAboutExample(const Sketch &sketch, const Dissent &dissent) {
  const bool isLone =
      llvm::count_if(dissent.terms, [](auto &term) { return term != nullptr; }) == 1;
  return note(
      dissent.example->example.where,
      "is this example right? " +
          (isLone ? quote(describeCode(sketch, dissent.terms, Completion(dissent.terms.size())))
                  : "Plain code") +
          " meets all the others",
      "With that, " + dissent.mismatch);
}

std::optional<Diagnostic> askAboutOpponent(const Dissent &dissent) {
  if (!dissent.opponent)
    return std::nullopt;
  return note(dissent.opponent->example.where,
              "or is this one wrong? It is the only other example of one of those rules");
}

} // namespace yf::search
