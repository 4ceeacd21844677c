#include "prior/Symptoms.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

bool nameHas(const Template &form, std::initializer_list<llvm::StringRef> words) {
  return llvm::any_of(words, [&](llvm::StringRef word) {
    return llvm::StringRef(form.name).contains_insensitive(word);
  });
}

} // namespace

bool prints(const Template &form) {
  return (form.kind == Kind::Call || form.kind == Kind::Method) && !reportsError(form) &&
         nameHas(form, {"print", "put", "emit", "write", "show", "dump"}) &&
         !nameHas(form, {"sprintf", "snprintf"});
}

bool reportsError(const Template &form) {
  return (form.kind == Kind::Call || form.kind == Kind::Method || form.kind == Kind::Jump) &&
         nameHas(form, {"err", "fatal", "fail", "abort", "die", "throw", "warn"});
}

bool holdsReport(const Tree &tree) {
  return anyPart(tree, [](const Tree &part) { return reportsError(*part.form); });
}

void addSymptomOfStatement(Symptom symptom, const Template &form, Score &score) {
  const bool wantsError = symptom == Symptom::MissingError || symptom == Symptom::WrongError;
  if (symptom == Symptom::Unknown)
    return;
  if (reportsError(form) && symptom != Symptom::Crash)
    score.add(wantsError ? Feature::ReportWanted : Feature::ReportUnwanted);
  if (prints(form) && symptom != Symptom::WrongOutput)
    score.add(symptom == Symptom::MissingOutput ? Feature::PrintWanted : Feature::PrintUnwanted);
  // Other inputs pass through the same action, so an error or a crash depends on a condition.
  score.add(Feature::GuardWanted,
            form.kind == Kind::If && (wantsError || symptom == Symptom::Crash));
}

void addSymptomOfReplacing(Symptom symptom, const TreePtr &body, const TreePath &path,
                           Score &score) {
  const bool errsWrongly = symptom == Symptom::UnwantedError;
  if (!errsWrongly && symptom != Symptom::MissingError)
    return;
  const Tree *part = body.get();
  for (const unsigned index : path) {
    if (part->kind() == Kind::If && index == 0 && holdsReport(*part))
      return score.add(errsWrongly ? Feature::GuardFiresWrongly : Feature::GuardNeverFires);
    part = part->children[index].get();
  }
  score.add(Feature::ReportsWrongly,
            errsWrongly && part->kind() != Kind::Block && holdsReport(*part));
}

bool lacksStatement(Symptom symptom) {
  return symptom == Symptom::MissingError || symptom == Symptom::MissingOutput;
}

} // namespace yf::prior
