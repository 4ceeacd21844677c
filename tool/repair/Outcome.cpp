#include "repair/Outcome.h"

#include "analysis/OneLine.h"
#include "rewrite/Patch.h"
#include "rules/Symbols.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

constexpr size_t maxListed = 5;

std::string tidy(std::string_view code) {
  return std::string(trim(analysis::singleSpaced(analysis::onOneLine(code))));
}

/// The innermost statement that holds the range; for an if, its condition if that does.
std::optional<Range> statementAround(const Tree &tree, Range range) {
  for (const TreePtr &child : tree.children) {
    const Range whole = child->origin->whole;
    const bool isInside =
        whole.contains(range) && (range.size() > 0 || tree.kind() != Template::Kind::Block ||
                                  (whole.begin < range.begin && range.end < whole.end));
    if (!isInside)
      continue;
    if (const std::optional<Range> inner = statementAround(*child, range))
      return inner;
    if (tree.kind() == Template::Kind::Block ||
        (tree.kind() == Template::Kind::If && child == tree.children[0]))
      return whole;
    if (child->kind() == Template::Kind::Block)
      return range;
  }
  return std::nullopt;
}

Range hull(Range left, Range right) {
  return {std::min(left.begin, right.begin), std::max(left.end, right.end)};
}

/// The edits of one repair that the other lacks.
std::string describeOwn(const Sketch &sketch, const Completion &own, const Completion &other) {
  std::string text;
  for (unsigned hole = 0; hole < own.size(); ++hole)
    if (own[hole] && judge::hashOf(own[hole]) != judge::hashOf(other[hole])) {
      const Fix fix = describeEdit(sketch, hole, *own[hole]);
      text += (text.empty() ? "" : " and ") +
              (fix.after.empty() ? "without " + fix.before : fix.after) + " (line " +
              std::to_string(fix.where.line()) + ")";
    }
  return text;
}

/// The same for code that differs only in which values it reads.
uint64_t shapeOf(const Tree &tree) {
  uint64_t hash = tree.form->isValue() ? uint64_t(tree.kind()) : tree.form->label;
  for (const TreePtr &child : tree.children)
    hash = mixHash(hash, shapeOf(*child));
  return hash;
}

/// The smallest statement or block of the present code that the repair changes.
const Tree &changedPart(const TreePtr &present, const Tree &next) {
  return *partAt(present, pathToChangedStatement(present, next));
}

/// For edits that lie within a range of the text.
Fix fixOf(const Grammar &grammar, Range range, std::string rule, std::vector<Edit> edits) {
  for (Edit &edit : edits)
    edit.range = {edit.range.begin - range.begin, edit.range.end - range.begin};
  const std::string before = grammar.file->slice(range);
  const size_t blanks = std::min(before.find_first_not_of(" \t\r\n"), before.size());
  return {grammar.at({range.begin + blanks,
                      std::max(range.begin + blanks, range.begin + trimEnd(before).size())}),
          std::move(rule), tidy(before), tidy(applyEdits(before, std::move(edits)))};
}

/// What a reader needs to see of the text around an edit.
Range extentOf(const Grammar &grammar, const Edit &edit) {
  const std::string &text = grammar.file->text;
  if (edit.range.size() == 0 &&
      (startsWith(trimStart(edit.text), "|") || endsWith(edit.text, "\n")))
    return edit.range;
  for (const Rule &rule : grammar.rules)
    if (rule.range.contains(edit.range) && !rules::isMidRule(grammar.symbols[rule.lhs]))
      return rule.range;
  if (edit.range.begin >= grammar.rulesSection.begin)
    return edit.range;
  return {text.rfind('\n', edit.range.begin) + 1,
          std::max(edit.range.end, text.find('\n', edit.range.begin))};
}

} // namespace

std::vector<Fix> describeProposal(const Grammar &grammar, const rules::Proposal &proposal) {
  std::vector<Edit> edits = proposal.edits;
  llvm::stable_sort(edits, [](const Edit &one, const Edit &other) {
    return one.range.begin < other.range.begin;
  });
  std::vector<std::pair<Range, std::vector<Edit>>> hunks;
  for (const Edit &edit : edits) {
    const Range extent = extentOf(grammar, edit);
    const size_t end = hunks.empty() ? 0 : hunks.back().first.end;
    if (hunks.empty() ||
        (extent.begin > end && !trim(grammar.file->slice({end, extent.begin})).empty()))
      hunks.push_back({extent, {}});
    Range &range = hunks.back().first;
    range = {std::min(range.begin, extent.begin), std::max(range.end, extent.end)};
    hunks.back().second.push_back(edit);
  }
  std::vector<Fix> fixes;
  for (auto &[range, own] : hunks) {
    const bool isInRules = range.begin >= grammar.rulesSection.begin;
    Fix &fix = fixes.emplace_back(fixOf(
        grammar, range, isInRules || proposal.rule.empty() ? proposal.subject : "the declarations",
        std::move(own)));
    fix.newRule = isInRules && !fix.after.empty() ? proposal.rule : "";
  }
  return fixes;
}

Diagnostics proposeFixes(const std::vector<Fix> &fixes, const std::string &message) {
  Diagnostics notes;
  for (const Fix &fix : fixes)
    notes.push_back(
        note(fix.where, notes.empty() ? message : "and this",
             fix.before.empty()
                 ? "add: " + (startsWith(fix.after, "|") && !fix.newRule.empty() ? fix.newRule
                                                                                 : fix.after)
                 : "before: " + fix.before +
                       "\nafter:  " + (fix.after.empty() ? "(nothing)" : fix.after)));
  return notes;
}

Fix describeEdit(const Sketch &sketch, unsigned index, const Term &term) {
  const Grammar &grammar = sketch.grammar;
  const Hole &hole = sketch.holes[index];
  std::vector<Edit> edits = rewrite::patchAction(sketch, hole, term);
  Range range = edits.at(0).range;
  for (const Edit &edit : edits)
    range = hull(range, statementAround(*hole.present, edit.range).value_or(edit.range));
  const Rule &rule = grammar.rules[*hole.rule];
  Fix fix = fixOf(grammar, range, grammar.describeRule(rules::hostOf(grammar, *hole.rule)),
                  std::move(edits));
  if (!rule.action)
    fix.where = grammar.at(rule.range);
  return fix;
}

Diagnostic describeFix(const Fix &fix, const std::vector<Example> &examples) {
  const auto orNothing = [](const std::string &code) { return code.empty() ? "(nothing)" : code; };
  std::string detail = "before: " + orNothing(fix.before) + "\nafter:  " + orNothing(fix.after) +
                       "\nfixes " + plural(fix.examples.size(), "example") + ": ";
  for (size_t i = 0; i < std::min(fix.examples.size(), maxListed); ++i) {
    const Example &example = examples[fix.examples[i]];
    detail += (i ? ", " : "") + (example.where.file ? example.where.brief() : describe(example));
  }
  return note(fix.where, "repaired " + fix.rule,
              detail + (fix.examples.size() > maxListed ? ", ..." : ""));
}

Diagnostic rivalWarning(const Sketch &sketch, const Completion &best, const Completion &rival,
                        const std::optional<inputs::Witness> &witness) {
  unsigned hole = 0;
  while (!best[hole] || judge::hashOf(best[hole]) == judge::hashOf(rival[hole]))
    ++hole;
  const Location where = describeEdit(sketch, hole, *best[hole]).where;
  if (!witness)
    return warning(where, "no example tells this repair from another",
                   "This passes too: " + describeOwn(sketch, rival, best));
  return warning(where, "a rival repair also meets every example; add the right one of these",
                 inputs::describeWitness(*witness, describeOwn(sketch, best, rival),
                                         describeOwn(sketch, rival, best)));
}

void pointToTwins(const Sketch &sketch, const judge::Cases &cases, unsigned hole, const Term &term,
                  Diagnostics &notes) {
  const Grammar &grammar = sketch.grammar;
  const Hole &mended = sketch.holes[hole];
  const Tree &changed = changedPart(mended.present, *term.tree);
  size_t size = 0;
  forEachPart(changed, [&](const Tree &part) { size += part.kind() != Template::Kind::Block; });
  const size_t limit = notes.size() + maxListed;
  const auto pointTo = [&](Range range) {
    if (notes.size() < limit &&
        llvm::none_of(notes, [&](const Diagnostic &known) { return known.where.range == range; }))
      notes.push_back(note(grammar.at(range), "the same code stands here, and is left as it is, "
                                              "since no example reaches this rule"));
  };
  for (unsigned index = 0; index < sketch.holes.size(); ++index) {
    const Hole &other = sketch.holes[index];
    if (llvm::any_of(cases,
                     [&](const judge::Case *subject) { return subject->holes.count(index); }))
      continue;
    // Code as plain as "$$ = $1" is everywhere, and mostly right unless the symbols are the same.
    const Rule &rule = grammar.rules[*other.rule];
    if (size > 3)
      forEachPart(*other.present, [&](const Tree &part) {
        if (part.origin &&
            (part.hash == changed.hash || (size > 5 && shapeOf(part) == shapeOf(changed))))
          pointTo(part.origin->range);
      });
    else if (other.present->hash == mended.present->hash && !rule.rhs.empty() &&
             rule.rhs == grammar.rules[*mended.rule].rhs)
      pointTo(rule.range);
  }
}

Diagnostics describeSuspects(const Sketch &sketch, const std::vector<Suspect> &suspects) {
  Diagnostics notes;
  for (const Suspect &suspect : llvm::ArrayRef<Suspect>(suspects).take_front(maxListed)) {
    const Hole &hole = sketch.holes[suspect.hole];
    notes.push_back(
        note(sketch.locate(hole), "suspect: " + sketch.grammar.describeRule(*hole.rule) +
                                      ", reduced by " + plural(suspect.failing, "failing example") +
                                      " and " + std::to_string(suspect.passing) + " passing"));
  }
  return notes;
}

Diagnostics describeOutsideCause(judge::Judge &judge, const judge::Case &subject) {
  const run::Trial &run = subject.traced;
  std::string cause;
  if (run.reductions.empty())
    cause = "this example fails before any action runs";
  else if (!run.process.crashed() &&
           judge.run(subject, Completion(judge.context.sketch.holes.size())).process.output !=
               run.process.output)
    cause = "the output for this example differs between identical runs";
  else
    return {};
  return {note(subject.example.where, "the fault may lie outside the actions: " + cause,
               "Look at the lexer, the functions that the actions call, and the example itself.")};
}

} // namespace yf::repair
