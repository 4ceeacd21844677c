#include "repair/Bench.h"

#include "analysis/Check.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

constexpr size_t maxHoles = 32;

SourcePtr withText(const Grammar &grammar, std::string text) {
  return std::make_shared<SourceFile>(SourceFile{grammar.file->path, std::move(text)});
}

size_t countLeadingZeros(std::string_view output) {
  size_t count = 0;
  bool isInNumber = false;
  for (size_t i = 0; i + 1 < output.size(); ++i)
    if (!isInNumber && output[i] == '0' && isDigit(output[i + 1]))
      ++count;
    else
      isInNumber = isDigit(output[i]) || output[i] == '.';
  return count;
}

} // namespace

Selection with(Selection selection, unsigned candidate) {
  selection.insert(llvm::lower_bound(selection, candidate), candidate);
  return selection;
}

Selection without(Selection selection, unsigned candidate) {
  llvm::erase_if(selection, [&](const auto &each) { return each == candidate; });
  return selection;
}

Bench::Bench(const Workshop &shop, Patches patches, size_t maxVersions, const Bench *earlier)
    : shop(shop), schema(shop.sketch) {
  compileIn(std::move(patches), maxVersions);
  std::string text = schema.render(Schema::Form::ToBuild).text;
  if (llvm::any_of(candidates, [](const Candidate &each) { return each.patch.hasHole; })) {
    analyzeHoles(schema.render(Schema::Form::ToAnalyze).text);
  } else {
    // With no hole, a Program needs to know only the rules and where they end.
    sketch = std::make_unique<Sketch>();
    sketch->grammar = shop.sketch.grammar;
    sketch->grammar.rulesSection.end += text.size() - sketch->grammar.file->text.size();
    sketch->isCxx = shop.sketch.isCxx;
  }
  sketch->grammar.file = withText(sketch->grammar, std::move(text));
  program = std::make_unique<Program>(shop.job, *sketch, shop.builder, Program::BuildOnce());
  if (!earlier)
    return;
  std::pair<size_t, size_t> longest;
  for (const auto &[key, outcome] : earlier->known)
    if (key.second.empty()) {
      known.emplace(key, outcome);
      if (earlier->misPadded.count(key))
        misPadded.insert(key);
      if (!outcome.crashedAfter)
        longest = std::max(longest, {outcome.reductions, key.first});
    }
  // The program takes its limit for search runs from this one.
  run(longest.second, {}, RunOptions::Purpose::Trace);
}

Patches Bench::wellTyped(Patches patches, size_t maxVersions) const {
  Schema trial(shop.sketch);
  Patches kept;
  std::vector<std::pair<Patch, std::vector<Pick>>> tried;
  size_t holes = 0;
  for (Patch &patch : patches) {
    if (patch.hasHole && holes++ < maxHoles)
      kept.push_back(std::move(patch));
    else if (!patch.hasHole && trial.versionCount() < maxVersions)
      if (auto picks = trial.add(patch))
        tried.emplace_back(std::move(patch), std::move(*picks));
  }
  if (tried.empty())
    return kept;
  const Schema::Rendering rendering = trial.render(Schema::Form::ToCheck);
  std::vector<Range> ranges;
  std::vector<size_t> firstRange;
  for (const std::vector<Range> &versions : rendering.versions) {
    firstRange.push_back(ranges.size());
    llvm::append_range(ranges, versions);
  }
  const std::vector<bool> isIllTyped = findIllTyped(shop.job, shop.builder, rendering.text, ranges);
  for (auto &[patch, picks] : tried)
    if (llvm::none_of(picks, [&](Pick pick) {
          return rendering.versions[pick.place].empty() ||
                 isIllTyped[firstRange[pick.place] + pick.version];
        }))
      kept.push_back(std::move(patch));
  return kept;
}

void Bench::compileIn(Patches patches, size_t maxVersions) {
  for (Patch &patch : wellTyped(std::move(patches), maxVersions))
    if (auto picks = schema.add(patch))
      candidates.push_back({std::move(patch), std::move(*picks)});
}

void Bench::analyzeHoles(const std::string &text) {
  AnalysisOptions options;
  options.use = shop.options.use;
  sketch = analyze(
      shop.job,
      readGrammar(shop.job, withText(shop.sketch.grammar, text), shop.options.bisonFlags, false),
      shop.builder, options);
  for (Candidate &candidate : candidates)
    for (unsigned i = 0; candidate.patch.hasHole && i < sketch->holes.size(); ++i)
      if (sketch->holes[i].name == Schema::holeName(candidate.picks[0]))
        candidate.hole = i;
}

Variant Bench::variantOf(const Selection &selection) const {
  Variant variant{Completion(sketch->holes.size()), {}};
  for (const unsigned index : selection) {
    const Candidate &candidate = candidates[index];
    Schema::choose(candidate.patch, candidate.picks, variant.choices);
    if (candidate.hole)
      variant.terms[*candidate.hole] = candidate.term;
  }
  return variant;
}

Run Bench::run(size_t example, const Selection &selection, RunOptions::Purpose purpose) {
  const Variant variant = variantOf(selection);
  return runTrial(*program, *sketch, variant.terms, shop.examples[example].input,
                  {purpose, variant.choices});
}

const Outcome &Bench::lookUp(size_t example, const Selection &active) {
  {
    const std::lock_guard lock(mutex);
    if (const auto found = known.find({example, active}); found != known.end())
      return found->second;
  }
  const auto purpose = active.empty() ? RunOptions::Purpose::Trace : RunOptions::Purpose::Search;
  const Example &wanted = shop.examples[example];
  const Run result = run(example, active, purpose);
  Outcome outcome = judge(wanted, result, shop.options.exact);
  const bool isMisPadded =
      mindsPadding && outcome.passes() && !wanted.expectsError &&
      countLeadingZeros(wanted.output) != countLeadingZeros(result.process.output);
  const std::lock_guard lock(mutex);
  if (isMisPadded) {
    outcome.distance = 1;
    misPadded.emplace(example, active);
  }
  const auto [entry, isNew] = known.try_emplace({example, active}, std::move(outcome));
  runs += isNew;
  return entry->second;
}

const Outcome &Bench::outcome(size_t example, const Selection &selection) {
  // A patch in a rule that the run does not reduce changes nothing, so it is left off.
  for (Selection active;;) {
    const Outcome &outcome = lookUp(example, active);
    const size_t count = active.size();
    for (const unsigned index : selection)
      if (outcome.reduces(candidates[index].patch.rule) && !llvm::is_contained(active, index))
        active = with(std::move(active), index);
    if (active.size() == count)
      return outcome;
  }
}

std::vector<Outcome> Bench::outcomes(const Selection &selection) {
  std::vector<Outcome> all(shop.examples.size());
  shop.job.forEach(all.size(), [&](size_t example) { all[example] = outcome(example, selection); });
  return all;
}

bool Bench::forgivePadding() {
  mindsPadding = false;
  for (const auto &key : misPadded)
    known.at(key).distance = 0;
  return !misPadded.empty();
}

bool Bench::overlaps(const Selection &selection, unsigned candidate) const {
  for (const unsigned index : selection)
    for (const Pick taken : candidates[index].picks)
      if (llvm::any_of(candidates[candidate].picks,
                       [&](Pick pick) { return pick.place == taken.place; }))
        return true;
  return false;
}

Range Bench::rangeOf(const Candidate &candidate) const {
  Range whole = schema.rangeOf(candidate.picks[0].place);
  for (const Pick pick : candidate.picks) {
    const Range range = schema.rangeOf(pick.place);
    whole = {std::min(whole.begin, range.begin), std::max(whole.end, range.end)};
  }
  return whole;
}

Explorer &Bench::explorer() {
  if (!generator)
    generator = std::make_unique<Explorer>(shop.job, *sketch, *program, shop.builder, shop.examples,
                                           shop.options.explore);
  return *generator;
}

} // namespace yf
