#include "oracle/Survey.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::oracle {
namespace {

/// The number of inputs grows with the rules that may be wrong, up to about the time of a few
/// builds of a large grammar.
constexpr size_t inputsOfRule = 12, inputsOfUnchangedRule = 2, inputsOfChangedRule = 30;
/// A rule with new code gets so many times the inputs of one that has only moved.
constexpr size_t sharesOfNewCode = 5;
constexpr size_t leastInputs = 600, mostInputs = 3000;
/// A repair is put to so many more, aimed at the rules that it has edited.
constexpr size_t inputsForRepair = 160;
/// Hosts are added between batches.
constexpr size_t surveyBatch = 32;
/// One batch in so many comes from the old grammar.
constexpr size_t turnOfOld = 3;
/// The rest of the job's time is kept for a search, or for showing what has been found.
constexpr double shareOfTime = 0.6;

/// Beyond this, another implementation may overflow where the program does not, or the other way.
constexpr int64_t largestPortableNumber = 1 << 16;

/// A repair gets so many failing answers, some of them shrunk, and so many that pass for each rule.
constexpr size_t failuresWanted = 6, failuresShrunk = 3, passesOfRule = 2;
constexpr unsigned repairShrinks = 80;

/// The right code may overflow on it, which refutes a candidate.
bool hasLargeNumber(const Compared *compared) {
  constexpr size_t mostDigits = 3;
  size_t digits = 0;
  return llvm::any_of(compared->input().text, [&](char each) {
    return (digits = isDigit(each) ? digits + 1 : 0) > mostDigits;
  });
}

} // namespace

struct Survey::OldSide {
  OldSide(const inputs::TestProgram &present, OldGrammar &old, const std::vector<Example> &given,
          const inputs::ExploreOptions &options)
      : sketch(analysis::analyze(present.job, old.grammar, *old.builder, {})),
        program(present.job, *sketch, *old.builder), subject{present.job, *sketch, program,
                                                             present.comparison} {
    program.watchAlways();
    program.compile({});
    inputs::ExploreOptions own = options;
    llvm::erase_if(own.tokens,
                   [&](const auto &token) { return !inputs::findToken(old.grammar, token.first); });
    generator.emplace(subject, old.builder->lexerSources(), given,
                      inputs::resolveTokens(old.grammar, own), own.variations);
    sweep.emplace(subject, *generator);
  }

  const std::unique_ptr<Sketch> sketch;
  run::Program program;
  const inputs::TestProgram subject;
  std::optional<inputs::Generator> generator;
  std::optional<inputs::Sweep> sweep;
  std::map<int, size_t> uses, refusals; ///< By rule.
};

Survey::Survey(const inputs::TestProgram &subject, inputs::Generator &generator, Oracle &oracle,
               const std::vector<Example> &given, inputs::ExploreOptions options)
    : old(dynamic_cast<OldGrammar *>(&oracle)), differ(subject, generator, oracle, old != nullptr),
      subject(subject), given(given), options(std::move(options)), sweep(subject, generator),
      allowed(dueInputs()) {
  confineLike(oracle, given);
  if (!old) {
    generator.largestNumber = largestPortableNumber;
    return;
  }
  std::map<int, size_t> shares;
  for (const int rule : llvm::concat<const int>(old->changes.newRules, old->changes.regrouped))
    shares[rule] = llvm::is_contained(old->changes.newCode, rule) ? sharesOfNewCode : 1;
  sweep.focusOn(std::move(shares));
  if (old->changes.needsOldInputs)
    oldSide = std::make_unique<OldSide>(subject, *old, given, this->options);
}

Survey::~Survey() = default;

size_t Survey::dueInputs() const {
  const size_t rules = subject.sketch.grammar.rules.size();
  if (!old)
    return std::clamp(inputsOfRule * rules, leastInputs, mostInputs);
  const GrammarChanges &changes = old->changes;
  const size_t changed = std::max(changes.newRules.size(), changes.oldRules.size()) +
                         changes.regrouped.size() + (sharesOfNewCode - 1) * changes.newCode.size();
  return std::clamp(inputsOfUnchangedRule * rules + inputsOfChangedRule * changed, leastInputs,
                    mostInputs);
}

std::vector<inputs::Sample> Survey::nextFromOld(size_t count) {
  const std::vector<inputs::Sample> theirs = oldSide->sweep->next(count, old->changes.oldRules);
  std::vector<inputs::Sentence> sentences;
  sentences.reserve(theirs.size());
  for (const inputs::Sample &sample : theirs)
    sentences.push_back({sample.input});
  std::vector<inputs::Sample> ours = differ.generator.run(std::move(sentences), sweep.variant);
  for (size_t index = 0; index < ours.size(); ++index) {
    const std::vector<int> &rules = theirs[index].trial.reductions;
    for (const int rule : std::set<int>(rules.begin(), rules.end())) {
      ++oldSide->uses[rule];
      oldSide->refusals[rule] +=
          ours[index].trial.hadSyntaxError > theirs[index].trial.hadSyntaxError;
    }
  }
  return ours;
}

float Survey::blameOfOld(int rule) const {
  return oldSide ? float(oldSide->refusals[rule]) / float(oldSide->uses[rule] + 2) : 0;
}

Compared &Survey::shrink(Compared &compared, unsigned attempts) {
  const inputs::Sample &sample = compared.sample;
  if (sample.trial.hadSyntaxError && oldSide)
    return differ.shrink(compared,
                         oldSide->generator->hosts().treeOf(
                             {{sample.input}, oldSide->subject.runBriefly({}, sample.input)}),
                         *oldSide->generator, attempts);
  const std::optional<inputs::Phrase> parsed = differ.generator.hosts().treeOf(sample);
  return differ.shrink(compared, parsed ? parsed : sample.tree, differ.generator, attempts);
}

void Survey::explore(size_t enough) {
  Job &job = subject.job;
  for (; spent < allowed && !differ.isOver(); spent += surveyBatch) {
    if (const std::vector<Compared *> found = differ.differing(); found.size() >= enough)
      return;
    if ((isCutShort = job.secondsSpent() > shareOfTime * job.options.timeoutSeconds))
      return;
    job.log.progress("comparing on input " + std::to_string(spent) + " of " +
                     std::to_string(allowed));
    differ.compare(oldSide && ++batches % turnOfOld == 0 ? nextFromOld(surveyBatch)
                                                         : sweep.next(surveyBatch));
  }
}

void Survey::compareAll() {
  differ.compare(differ.generator.givenSamples({}));
  explore(SIZE_MAX);
}

std::vector<Example> Survey::refute(const Completion &variant) {
  std::vector<int> edited;
  for (unsigned hole = 0; hole < variant.size(); ++hole)
    if (variant[hole] || (hole < sweep.variant.size() && sweep.variant[hole]))
      edited.push_back(*subject.sketch.holes[hole].rule);
  sweep.variant = variant;
  differ.turnTo(variant, edited);
  for (size_t count = 0; !edited.empty() && count < inputsForRepair && differ.differing().empty();
       count += surveyBatch)
    differ.compare(sweep.next(surveyBatch, edited));
  std::vector<Compared *> chosen;
  for (bool isDue = true; chosen.empty() && isDue;) {
    explore(1);
    isDue = !differ.differing().empty();
    // More inputs like the first tell the faulty rule from its neighbours.
    if (isDue && edited.empty()) {
      const std::set<int> &rules = differ.differing()[0]->rules;
      std::vector<int> suspects(rules.begin(), rules.end());
      llvm::stable_sort(suspects,
                        [&](int a, int b) { return differ.blameOf(a) > differ.blameOf(b); });
      suspects.resize(std::min(suspects.size(), failuresShrunk));
      differ.compare(sweep.next(2 * surveyBatch, suspects));
    }
    std::vector<Compared *> failing = differ.differing();
    if (!llvm::all_of(failing, hasLargeNumber))
      llvm::erase_if(failing, hasLargeNumber);
    for (Compared *compared : failing)
      if (chosen.size() < failuresWanted && differ.confirm(*compared))
        chosen.push_back(chosen.size() < failuresShrunk ? &shrink(*compared, repairShrinks)
                                                        : compared);
  }
  std::vector<const Compared *> agreeing;
  for (const Compared &compared : differ.all)
    if (!compared.differs && compared.answer->flaw == Answer::Flaw::None)
      agreeing.push_back(&compared);
  llvm::stable_sort(agreeing, [](auto *a, auto *b) {
    return std::tuple(hasLargeNumber(a), a->answer->example.expectsError, a->input().text.size()) <
           std::tuple(hasLargeNumber(b), b->answer->example.expectsError, b->input().text.size());
  });
  std::vector<Example> examples;
  std::map<int, size_t> wanted;
  const auto handOut = [&](const Compared &compared) {
    if (handedOut.insert(compared.answer).second)
      examples.push_back(compared.answer->example);
  };
  for (const Compared *compared : chosen) {
    handOut(*compared);
    for (const int rule : compared->rules)
      wanted[rule] = passesOfRule;
  }
  for (const Compared *compared : agreeing)
    if (llvm::any_of(compared->rules, [&](int rule) { return wanted[rule] > 0; })) {
      handOut(*compared);
      for (const int rule : compared->rules)
        wanted[rule] -= wanted[rule] > 0 ? 1 : 0;
    }
  return examples;
}

std::vector<Example> Survey::refute(build::Executable &repaired) {
  explore(SIZE_MAX);
  return differ.findFailures(repaired, failuresWanted);
}

std::set<int> Survey::oldRulesOf(const Stimulus &input) const {
  if (!oldSide)
    return {};
  const std::vector<int> rules =
      oldSide->generator->hosts().ownReductions(oldSide->subject.runBriefly({}, input).reductions);
  return {rules.begin(), rules.end()};
}

std::vector<Example> Survey::coveringAnswers() const {
  std::map<int, const Compared *> shortest;
  const auto burden = [](const Compared *each) {
    return std::pair(each->answer->example.expectsError, each->input().text.size());
  };
  for (const Compared &compared : differ.all)
    if (!compared.differs && compared.answer->flaw == Answer::Flaw::None)
      for (const int rule : compared.rules)
        if (const Compared *&best = shortest[rule]; !best || burden(&compared) < burden(best))
          best = &compared;
  std::vector<Example> examples;
  std::set<const Compared *> taken;
  for (const auto &[rule, compared] : shortest)
    if (compared->input().isGenerated && taken.insert(compared).second)
      examples.push_back(compared->answer->example);
  return examples;
}

Diagnostics Survey::describeUnreached() const {
  Diagnostics warnings;
  const auto describe = [&](const Grammar &grammar, const SourcePtr &file,
                            const inputs::Sweep &side, inputs::Generator &generator, int rule,
                            const std::string &what) {
    const Location where{file, grammar.rules[rule].range};
    const std::string name = what + " " + grammar.describeRule(rule);
    if (side.reachOf(rule) == inputs::Reach::None) {
      const std::vector<int> missing = generator.missingTokens(rule);
      warnings.push_back(warning(where, "no input reaches " + name,
                                 missing.empty()
                                     ? "Add an input that does."
                                     : "No spelling of " + grammar.symbols[missing[0]].name +
                                           " was found. Give one with --token."));
    } else if (side.reachOf(rule) == inputs::Reach::Reduced && !grammar.recoversFromError(rule)) {
      warnings.push_back(warning(where, "only inputs that fail reach " + name,
                                 "If some input should succeed with it, add that."));
    } else {
      for (const Range branch : side.oneSidedBranches(rule))
        warnings.push_back(warning({file, branch}, "this condition went only one way, in " + name,
                                   "Add an input that takes the other."));
    }
  };
  const Grammar &grammar = subject.sketch.grammar;
  for (const int rule : old ? old->changes.newRules : std::vector<int>())
    describe(grammar, grammar.file, sweep, differ.generator, rule, "the changed rule");
  for (const int rule : oldSide ? old->changes.oldRules : std::vector<int>())
    if (oldSide->sweep->reachOf(rule) == inputs::Reach::None)
      describe(old->grammar, old->locate({}).file, *oldSide->sweep, *oldSide->generator, rule,
               "the old rule");
  if (isCutShort)
    warnings.push_back(warning({},
                               "the comparison was cut short after " + std::to_string(spent) +
                                   " of " + plural(allowed, "input"),
                               "A larger --timeout lets it finish."));
  return warnings;
}

std::string Survey::describeAgreement() const {
  return "no difference from " + (old ? old->name : "the oracle") + " on " +
         plural(differ.all.size(), "input") + ", which cover " + sweep.describeCoverage();
}

} // namespace yf::oracle
