// What the user is told of the parts that the examples do not check.
#include "audit/Unchecked.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

constexpr std::string_view rivalLead = "This passes too: ";
constexpr std::string_view habitLead = "This does as the similar rules do, and passes too: ";
/// A name with so much of its words in common with the tokens was chosen for them.
constexpr float shareOfNamesake = 0.3F;

/// A character has quotes of its own.
std::string quoteCode(const std::string &code) {
  return startsWith(code, "'") && endsWith(code, "'") ? code : quote(code);
}

/// `names` lists the hole's unchecked parts, of which this is the first.
std::string describeDoubt(const Hole &hole, const UncheckedPart &first, const std::string &names) {
  const std::string subject = hole.rule ? "this repair" : "??" + hole.name;
  if (first.code.empty())
    return "no example tells " + subject + " from other likely code";
  return first.isOmitted ? "no example checks whether " + subject + " needs " + names
                         : "no example checks " + names + " in " + subject;
}

/// The parts are of one hole, whose answer is the term.
Diagnostic describeParts(const Sketch &sketch, const TermPtr &term,
                         std::vector<const UncheckedPart *> parts) {
  constexpr size_t maxNamed = 3;
  llvm::stable_sort(parts, [](auto *a, auto *b) { return a->isUnlikely < b->isUnlikely; });
  std::string names;
  for (size_t i = 0; i < std::min(parts.size(), maxNamed); ++i)
    names += (i == 0                  ? ""
              : i + 1 == parts.size() ? " or "
                                      : ", ") +
             quoteCode(parts[i]->code) + " (" + parts[i]->reason + ")";
  if (parts.size() > maxNamed)
    names += " or " + plural(parts.size() - maxNamed, "more part");
  const UncheckedPart &first = *parts[0];
  const Hole &hole = sketch.holes[first.hole];
  const std::string other = rewrite::describeChange(sketch, hole, run::treeOf(term), *first.other);
  Diagnostic doubt = warning(sketch.locate(hole), describeDoubt(hole, first, names),
                             std::string(first.isOmitted ? habitLead : rivalLead) +
                                 (other.empty() ? "no code at all" : other));
  if (first.isUnlikely)
    doubt.severity = Severity::Note;
  return doubt;
}

} // namespace

std::string asAt(const Grammar &grammar, Range model) {
  return "as at line " + std::to_string(grammar.at(model).line());
}

std::string reasonFor(search::HoleSpace &space, const prior::Derivation &derivation,
                      const Tree &part) {
  const Grammar &grammar = space.model->grammar;
  const auto isAlike = [&](const prior::Precedent *model) {
    return model && model->tree->origin && !model->isPresent &&
           (model->form().label == part.form->label ||
            (model->form().isValue() && part.form->isValue()));
  };
  for (const prior::Derivation::Step &step : derivation.steps)
    for (const prior::Precedent *model : {step.option.guide, step.place.guide})
      if (step.part == &part && isAlike(model))
        return asAt(grammar, model->tree->origin->range);
  prior::Siblings &siblings = space.prior.siblings;
  prior::Glossary &glossary = space.model->glossary;
  if (glossary.coverage(glossary.wordsOf(*part.form), siblings.words.tokens) > shareOfNamesake)
    return "named like a token of the rule";
  const prior::Precedent *nearest = nullptr;
  siblings.forEachUse(part.form->label, [&](const prior::Precedent &use) {
    if (!part.form->isValue() && isAlike(&use) &&
        (!nearest || siblings.attentionTo(use) > siblings.attentionTo(*nearest)))
      nearest = &use;
  });
  return nearest ? asAt(grammar, nearest->tree->origin->range) : "the likeliest choice here";
}

Diagnostics describeUnchecked(const Sketch &sketch, const Completion &terms,
                              const PartCheck &check) {
  Diagnostics warnings = check.weakEvidence;
  for (unsigned hole = 0; hole < terms.size(); ++hole)
    for (const bool isOmitted : {true, false}) {
      std::vector<const UncheckedPart *> parts;
      for (const UncheckedPart &part : check.unchecked)
        if (part.hole == hole && part.isOmitted == isOmitted &&
            llvm::none_of(parts, [&](auto *other) { return other->code == part.code; }))
          parts.push_back(&part);
      if (!parts.empty())
        warnings.push_back(describeParts(sketch, terms[hole], std::move(parts)));
    }
  if (check.isCutShort)
    warnings.push_back(
        warning({}, "the check for guesses was cut short, so more parts may be unchecked"));
  return warnings;
}

void softenUnchecked(Diagnostics &unchecked, std::optional<Range> place) {
  for (Diagnostic &doubt : unchecked)
    if (doubt.where.range == place.value_or(doubt.where.range) &&
        startsWith(doubt.detail, rivalLead))
      doubt.severity = Severity::Note;
}

} // namespace yf::audit
