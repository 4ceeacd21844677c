#include "prior/Symptoms.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

/// Odds of about 20 to 1, and of 4 to 1.
constexpr float strongOdds = 3, weakOdds = 1.4F;

bool nameHas(const Template &form, std::initializer_list<llvm::StringRef> words) {
  return llvm::any_of(words, [&](llvm::StringRef word) {
    return llvm::StringRef(form.name).contains_insensitive(word);
  });
}

bool prints(const Template &form) {
  return (form.kind == Kind::Call || form.kind == Kind::Method) && !reportsError(form) &&
         nameHas(form, {"print", "put", "emit", "write", "show", "dump"}) &&
         !nameHas(form, {"sprintf", "snprintf"});
}

} // namespace

bool reportsError(const Template &form) {
  return (form.kind == Kind::Call || form.kind == Kind::Method || form.kind == Kind::Jump) &&
         nameHas(form, {"err", "fatal", "fail", "abort", "die", "throw", "warn"});
}

bool holdsReport(const Tree &tree) {
  return reportsError(*tree.form) ||
         llvm::any_of(tree.children, [](const TreePtr &child) { return holdsReport(*child); });
}

float oddsOfStatement(Symptom symptom, const Template &form) {
  const bool wantsError = symptom == Symptom::MissingError || symptom == Symptom::WrongError;
  if (symptom == Symptom::Unknown)
    return 0;
  if (reportsError(form))
    return wantsError ? weakOdds : symptom == Symptom::Crash ? 0 : -strongOdds;
  if (prints(form))
    return symptom == Symptom::MissingOutput ? strongOdds
           : symptom == Symptom::WrongOutput ? 0
                                             : -weakOdds;
  // Other inputs pass through the same action, so an error or a crash depends on a condition.
  return form.kind == Kind::If && (wantsError || symptom == Symptom::Crash) ? weakOdds : 0;
}

float oddsOfReplacing(Symptom symptom, const TreePtr &body, const TreePath &path) {
  if (symptom != Symptom::UnwantedError && symptom != Symptom::MissingError)
    return 0;
  const Tree *part = body.get();
  for (const unsigned index : path) {
    if (part->kind() == Kind::If && index == 0 && holdsReport(*part))
      return symptom == Symptom::UnwantedError ? strongOdds : weakOdds;
    part = part->children[index].get();
  }
  return symptom == Symptom::UnwantedError && part->kind() != Kind::Block && holdsReport(*part)
             ? weakOdds
             : 0;
}

float oddsOfInserting(Symptom symptom) {
  return symptom == Symptom::MissingError || symptom == Symptom::MissingOutput ? weakOdds : 0;
}

} // namespace yf::prior
