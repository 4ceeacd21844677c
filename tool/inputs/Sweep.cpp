#include "inputs/Sweep.h"

#include "grammar/Words.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <array>
#include <cmath>

namespace yf::inputs {
namespace {

/// Until an input shows a rule, so many go without oddities, which a program may well refuse.
constexpr size_t plainTries = 6;
/// Of so many inputs, all but one go to the rules in focus.
constexpr size_t turnsOfFocus = 4;
/// How many times the usual share of inputs a rule gets while no input shows it, or a branch of its
/// action has not been taken. After so many tries that is unlikely to change.
constexpr float shareOfUnshown = 3, shareOfUntaken = 2;
constexpr size_t hopefulTries = 40;
/// An action can be wrong in more ways than a rule alone.
constexpr float shareWithoutAction = 0.3F;
/// Aims may be out of reach, or give an input that has been made before.
constexpr size_t aimsForAnInput = 6;
/// A rule that is reduced once, twice or more often counts as three things.
constexpr size_t mostCountedUses = 3;
constexpr long double largestLandmark = 1e15;
/// The most telling first.
constexpr std::array<int64_t, 8> boundaries = {
    0, 1, int64_t(1) << 31, 256, 65536, (int64_t(1) << 31) - 1, int64_t(1) << 32, 128};

uint64_t featureOf(int rule, size_t uses = 1) { return mixHash(rule, uses); }
uint64_t featureOf(const RulePair &pair) {
  return mixHash(mixHash(~uint64_t(pair.parent), pair.position), pair.child);
}

/// Whether the child's operand stands against the parent's operator, so that the text between them
/// could belong to either.
bool isAtEdge(const Grammar &grammar, const RulePair &pair) {
  const std::vector<int> &outer = grammar.rules[pair.parent].rhs;
  const std::vector<int> &inner = grammar.rules[pair.child].rhs;
  return inner.size() > 1 &&
         ((pair.position == 0 && !grammar.symbols[inner.back()].isTerminal) ||
          (pair.position + 1 == outer.size() && !grammar.symbols[inner.front()].isTerminal));
}

} // namespace

Sweep::Sweep(const TestProgram &subject, Generator &generator, Completion variant)
    : variant(std::move(variant)), subject(subject), grammar(subject.sketch.grammar),
      generator(generator), targets(grammar.rules.size()) {
  const std::vector<Sample> &given = generator.givenSamples(this->variant);
  listPairs();
  readActions();
  for (const Sample &sample : given) {
    const bool watches = !subject.program.watchedExpressions().empty() &&
                         llvm::any_of(sample.trial.reductions,
                                      [&](int rule) { return reachOf(rule) == Reach::None; });
    note(sample, watches && !sample.trial.process.crashed() ? subject.branchesTaken(sample.input)
                                                            : std::set<BranchOutcome>());
  }
}

/// Those at the end are aimed at first: a rule inside itself, and then others that precedence may
/// group.
void Sweep::listPairs() {
  const Chains &chains = generator.lexicon().chains;
  for (int rule = 1; size_t(rule) < grammar.rules.size(); ++rule) {
    const std::vector<int> &rhs = grammar.rules[rule].rhs;
    for (size_t position = 0; position < rhs.size(); ++position)
      if (isDerivable(grammar, rule) && !chains.isChain(rule))
        for (const int child : chains.rulesBelow(rhs[position]))
          for (const int owner : std::set{rule, child})
            targets[owner].pairs.push_back({rule, position, child});
  }
  for (Target &target : targets) {
    std::vector<RulePair> &pairs = target.pairs;
    for (size_t index = pairs.size(); index > 1; --index)
      std::swap(pairs[index - 1], pairs[random.below(index)]);
    std::stable_partition(pairs.begin(), pairs.end(), [&](const RulePair &pair) {
      return !isAtEdge(grammar, pair) || random.below(3) == 0;
    });
    std::stable_partition(pairs.begin(), pairs.end(),
                          [](const RulePair &pair) { return pair.parent != pair.child; });
  }
}

void Sweep::readActions() {
  const std::vector<run::WatchedExpression> &watched = subject.program.watchedExpressions();
  for (const Action &action : grammar.actions) {
    Target &target = targets[action.rule];
    const std::string code = grammar.file->slice(action.range);
    std::string_view previous;
    for (const std::string_view word : splitIntoWords(code)) {
      int64_t number = 0;
      if (previous != "$" && !llvm::StringRef(word).getAsInteger(0, number) && number > 1 &&
          number < largestLandmark)
        target.landmarks.push_back(number);
      else if (isQuoted(word) && isIdentifier(word.substr(1, word.size() - 2)))
        target.words.emplace_back(word.substr(1, word.size() - 2));
      previous = word;
    }
    for (unsigned index = 0; index < watched.size(); ++index) {
      if (!watched[index].isBranch || !action.range.contains(watched[index].range))
        continue;
      target.branches.push_back(index);
      // Here a macro has its value.
      forEachPart(*watched[index].term, [&](const Term &part) {
        if (part.isConstant() && part.type->isNumber() && std::abs(part.number()) < largestLandmark)
          target.landmarks.push_back(int64_t(std::abs(part.number())));
      });
    }
  }
}

Reach Sweep::reachOf(int rule) const {
  const auto found = reaches.find(featureOf(rule));
  return found == reaches.end() ? Reach::None : found->second;
}

std::vector<Range> Sweep::oneSidedBranches(int rule) const {
  std::vector<Range> ranges;
  for (const unsigned branch : targets[rule].branches) {
    const auto first = branches.lower_bound({branch}), end = branches.lower_bound({branch + 1});
    if (first == end || first->isTaken == std::prev(end)->isTaken)
      ranges.push_back(subject.program.watchedExpressions()[branch].range);
  }
  return ranges;
}

bool Sweep::wantsBranches(int rule) const {
  return !targets[rule].branches.empty() &&
         (targets[rule].tries < hopefulTries / 4 || !oneSidedBranches(rule).empty());
}

int Sweep::neediestRule() const {
  const bool isFocused = !focus.empty() && aimed % turnsOfFocus != 0;
  std::pair<float, int> best{HUGE_VALF, 0};
  const auto weigh = [&](int rule) {
    const Target &target = targets[rule];
    const bool isHopeful = target.tries < hopefulTries;
    const float share = (isFocused                    ? float(focus.at(rule))
                         : grammar.rules[rule].action ? 1
                                                      : shareWithoutAction) *
                        (isHopeful && reachOf(rule) < Reach::Shown ? shareOfUnshown : 1) *
                        (isHopeful && !oneSidedBranches(rule).empty() ? shareOfUntaken : 1);
    if (grammar.rules[rule].isUseful)
      best = std::min(best, {float(target.tries + 1) / share, rule});
  };
  if (isFocused)
    llvm::for_each(llvm::make_first_range(focus), weigh);
  else
    for (int rule = 1; size_t(rule) < grammar.rules.size(); ++rule)
      weigh(rule);
  return best.second;
}

Aim Sweep::aimAt(int rule) {
  Target &target = targets[rule];
  Aim aim{rule, std::nullopt, std::nullopt, target.words};
  ++aimed;
  const size_t turn = target.tries++;
  aim.isPlain = reachOf(rule) < Reach::Shown && turn < plainTries;
  if (aim.isPlain)
    return aim;
  if (turn % 4 == 2 && grammar.rules[rule].action) {
    // Every other one is a number of the action, or a neighbour of one.
    const size_t step = turn / 4, own = step / 2;
    aim.number = step % 2 != 0 && !target.landmarks.empty()
                     ? target.landmarks[own % target.landmarks.size()] +
                           std::array{0, 1, -1}[own / target.landmarks.size() % 3]
                     : boundaries[(target.landmarks.empty() ? step : own) % boundaries.size()];
    aim.number = std::abs(*aim.number);
  }
  if (turn % 2 == 0 || reachOf(rule) == Reach::None)
    return aim;
  for (; !target.pairs.empty() && !aim.pair; target.pairs.pop_back())
    if (const auto found = reaches.find(featureOf(target.pairs.back()));
        found == reaches.end() || found->second < Reach::Shown)
      aim.pair = target.pairs.back();
  return aim;
}

std::vector<Sample> Sweep::next(size_t count, const std::vector<int> &rules) {
  std::vector<Sentence> sentences;
  std::vector<int> aims;
  for (size_t tries = 0; sentences.size() < count && tries < aimsForAnInput * count; ++tries) {
    subject.job.checkAlive();
    const int rule = rules.empty() ? neediestRule() : rules[aimed % rules.size()];
    if (std::optional<Sentence> sentence = generator.make(aimAt(rule), targets[rule].landmarks)) {
      sentences.push_back(std::move(*sentence));
      aims.push_back(rule);
    }
  }
  std::vector<Sample> samples = generator.run(std::move(sentences), variant);
  // Watching takes a run of its own, and a slow one.
  std::vector<std::set<BranchOutcome>> outcomes(samples.size());
  subject.job.forEach(samples.size(), [&](size_t index) {
    const run::Trial &trial = samples[index].trial;
    if (wantsBranches(aims[index]) && !trial.process.crashed() &&
        llvm::is_contained(trial.reductions, aims[index]))
      outcomes[index] = subject.branchesTaken(samples[index].input);
  });
  for (size_t index = 0; index < samples.size(); ++index)
    if (note(samples[index], outcomes[index]))
      generator.hosts().add(samples[index]);
  return samples;
}

bool Sweep::raise(uint64_t feature, Reach reach) {
  Reach &known = reaches[feature];
  return std::exchange(known, std::max(known, reach)) < reach;
}

bool Sweep::note(const Sample &sample, const std::set<BranchOutcome> &outcomes) {
  const Reach reach = sample.showsChange()               ? Reach::Shown
                      : sample.trial.process.succeeded() ? Reach::Succeeded
                                                         : Reach::Reduced;
  const Chains &chains = generator.lexicon().chains;
  bool isNew = false;
  std::map<int, size_t> uses;
  std::vector<int> stack; // For each finished phrase, its rule below any chain.
  for (const int rule : generator.hosts().ownReductions(sample.trial.reductions)) {
    if (++uses[rule] <= mostCountedUses)
      isNew |= raise(featureOf(rule, uses[rule]), reach);
    if (chains.isChain(rule) || sample.trial.hadSyntaxError)
      continue;
    const std::vector<int> &rhs = grammar.rules[rule].rhs;
    for (size_t position = rhs.size(); position-- > 0 && !stack.empty();)
      if (!grammar.symbols[rhs[position]].isTerminal) {
        const uint64_t pair = featureOf({rule, position, stack.back()});
        pairCount += reaches.count(pair) == 0 ? 1 : 0;
        // Pairs are many, and a host that fails is of little use.
        isNew |= raise(pair, reach) && reach > Reach::Reduced;
        stack.pop_back();
      }
    stack.push_back(rule);
  }
  for (const BranchOutcome &outcome : outcomes)
    isNew |= branches.insert(outcome).second;
  return isNew;
}

std::string Sweep::describeCoverage() const {
  size_t rules = 0, reduced = 0, sides = 0;
  for (int rule = 1; size_t(rule) < grammar.rules.size(); ++rule) {
    rules += grammar.rules[rule].isUseful ? 1 : 0;
    reduced += reachOf(rule) > Reach::None ? 1 : 0;
    sides += 2 * targets[rule].branches.size();
  }
  std::set<std::pair<unsigned, bool>> taken;
  for (const BranchOutcome &outcome : branches)
    taken.emplace(outcome.branch, outcome.isTaken);
  return std::to_string(reduced) + " of " + plural(rules, "rule") + (sides > 0 ? ", " : " and ") +
         plural(pairCount, "pair") + " of rules" +
         (sides > 0 ? " and " + std::to_string(taken.size()) + " of " + std::to_string(sides) +
                          " branches of actions"
                    : "");
}

} // namespace yf::inputs
