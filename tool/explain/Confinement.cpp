#include "explain/Confinement.h"

#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

bool mentionsDenial(const ProcessResult &result) {
  return (result.errors + result.output).find("Permission denied") != std::string::npos;
}

bool behaveAlike(const ProcessResult &a, const ProcessResult &b) {
  return a.end == b.end && a.status == b.status && a.output == b.output;
}

} // namespace

bool needsMoreThanConfinement(const FirstRuns &first, build::Builder &builder) {
  constexpr size_t maxTries = 4;
  const bool allFail = first.failing.size() == first.sampled;
  std::vector<size_t> suspects;
  for (const size_t i : first.failing)
    if ((allFail || mentionsDenial(first.runs[i].process)) &&
        (first.isRepair || !first.ranChangeable(first.runs[i])))
      suspects.push_back(i);
  llvm::stable_sort(suspects, [&](size_t a, size_t b) {
    return mentionsDenial(first.runs[a].process) > mentionsDenial(first.runs[b].process);
  });
  suspects.resize(std::min(suspects.size(), maxTries));
  const auto unconfined = [&](const Stimulus &input) {
    builder.setConfined(false);
    run::Trial free = first.run(input);
    builder.setConfined(true);
    return free;
  };
  for (const size_t i : suspects) {
    const run::Trial free = unconfined(first.examples[i].input);
    const auto away = [&](const run::Trial &each) {
      return distance(first.examples[i], each.process, first.look.exact);
    };
    if (away(free) < away(first.runs[i]) ||
        (mentionsDenial(first.runs[i].process) && allFail && !mentionsDenial(free.process)))
      return true;
  }
  if (first.isRepair || !allFail || first.succeeding.empty())
    return false;
  // After a hole, only a denial that does not depend on the input can be told from its doing.
  const ProcessResult &model = first.runs[first.succeeding[0]].process;
  if (mentionsDenial(model) && llvm::all_of(first.succeeding, [&](size_t i) {
        return first.runs[i].process.errors == model.errors &&
               mentionsDenial(first.runs[i].process);
      }))
    return true;
  const run::Trial empty = first.run(first.withText(""));
  return !first.ranChangeable(empty) &&
         (!empty.process.succeeded() || mentionsDenial(empty.process)) &&
         !behaveAlike(empty.process, unconfined(first.withText("")).process) &&
         behaveAlike(empty.process, first.run(first.withText("")).process);
}

} // namespace yf::explain
