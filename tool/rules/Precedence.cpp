#include "rules/Precedence.h"

#include "rules/Lr.h"
#include "rules/PrecedenceTable.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>
#include <set>

namespace yf::rules {
namespace {

constexpr std::array directives = {"%left", "%right", "%nonassoc"};
/// A second change is made to so many of the first that help. Of tables that settle the examples'
/// conflicts alike, the later ones serve as rivals.
constexpr size_t firstChanges = 12, alikeKept = 3, maxProposals = 40;

struct Candidate {
  PrecedenceTable table;
  float cost = 0; ///< About how many things a maintainer would change.
};
using Candidates = std::vector<Candidate>;

class PrecedenceProposer {
public:
  PrecedenceProposer(const LrGrammar &parser, const Samples &samples)
      : grammar(parser.grammar), text(grammar), present(text) {
    for (const Sample &sample : samples) {
      Example &example = examples[{sample.example, sample.fails()}];
      example.role = sample.role;
      for (const LrRun::Decision &decision : runLr(parser, sample.tokens).decisions)
        if (const Conflict &conflict = decision.conflict;
            conflict.move != Move::OtherRule &&
            llvm::none_of(example.conflicts, [&](const Conflict &known) {
              return known.rule == conflict.rule && known.token == conflict.token;
            }))
          example.conflicts.push_back(conflict);
    }
  }

  Proposals regroup() {
    for (const auto &[key, example] : examples)
      for (const Conflict &conflict : key.second ? example.conflicts : std::vector<Conflict>()) {
        rules.insert(conflict.rule);
        operators.insert(conflict.token);
        if (const std::optional<int> own = present.tokenOf(conflict.rule))
          operators.insert(*own);
      }
    Candidates candidates = changesOf({present}), helpful;
    for (const Candidate &candidate : candidates)
      if (const Effect effect = effectOf(candidate.table);
          effect.mended > 0 && effect.left > 0 && !effect.harms)
        helpful.push_back(candidate);
    llvm::stable_sort(helpful, [](auto &one, auto &other) { return one.cost < other.cost; });
    for (size_t i = 0; i < std::min(helpful.size(), firstChanges); ++i)
      llvm::append_range(candidates, changesOf(helpful[i]));
    return rank(candidates, true);
  }

  Proposals place(int number) const {
    const Sentence &rhs = grammar.rules[number].rhs;
    Sentence tokens;
    if (rhs.size() > 1 && !grammar.symbols[rhs[0]].isTerminal && grammar.symbols[rhs[1]].isTerminal)
      tokens.push_back(rhs[1]);
    if (const std::optional<int> own = present.tokenOf(number);
        own && !llvm::is_contained(tokens, *own) && !grammar.symbols[rhs.back()].isTerminal)
      tokens.push_back(*own);
    llvm::erase_if(tokens, [&](int token) { return present.levelOf(token).has_value(); });
    Candidates candidates;
    if (!tokens.empty())
      addMoves({present}, tokens, candidates);
    // An operator that has one operand most often binds tighter than those that have two.
    const bool isUnary =
        grammar.symbols[rhs.front()].isTerminal || grammar.symbols[rhs.back()].isTerminal;
    for (Candidate &candidate : candidates)
      candidate.cost += (isUnary ? 0.3F : 0.01F) * float(candidate.table.levels.size() -
                                                         *candidate.table.levelOf(tokens[0]) - 1);
    return rank(candidates, false);
  }

private:
  struct Example {
    Sample::Role role = Sample::Role::Passing;
    std::vector<Conflict> conflicts; ///< That its runs come to, in order.
  };
  struct Effect {
    size_t mended = 0, left = 0; ///< Of the failing examples.
    size_t regrouped = 0;        ///< Of the others, which may print the same either way.
    bool harms = false;          ///< It refuses what should parse, or unsettles a conflict.
    std::vector<Move> moves;
  };

  Effect effectOf(const PrecedenceTable &table) const {
    Effect effect;
    for (const auto &[key, example] : examples) {
      const Sample sample{example.role};
      bool isChanged = false, isRefused = false;
      for (const Conflict &conflict : example.conflicts) {
        const std::optional<Move> settled = table.settle(conflict.rule, conflict.token);
        // Bison shifts where it has no precedence to go by.
        const Move move = effect.moves.emplace_back(settled.value_or(Move::Shift));
        // After the first change, the run may come to other conflicts.
        effect.harms |=
            (conflict.isSettledByPrecedence && !settled) ||
            (!isChanged && move == Move::Refuse && conflict.move != move && sample.shouldParse());
        isChanged |= move != conflict.move;
        isRefused |= move == Move::Refuse;
      }
      const bool helps = isChanged && (sample.shouldParse() || isRefused);
      effect.mended += sample.fails() && helps;
      effect.left += sample.fails() && !helps;
      effect.regrouped += !sample.fails() && isChanged;
    }
    return effect;
  }

  Proposals rank(const Candidates &candidates, bool mustMendAll) const {
    std::vector<std::tuple<float, const Candidate *, std::vector<Move>>> ranked;
    for (const Candidate &candidate : candidates)
      if (Effect effect = effectOf(candidate.table);
          !effect.harms && (!mustMendAll || effect.left == 0))
        ranked.emplace_back(candidate.cost + std::log1p(float(effect.regrouped)) +
                                candidate.table.oddity() - present.oddity(),
                            &candidate, std::move(effect.moves));
    llvm::stable_sort(ranked,
                      [](auto &one, auto &other) { return std::get<0>(one) < std::get<0>(other); });
    Proposals proposals;
    std::map<std::vector<Move>, size_t> alike;
    std::set<std::string> texts;
    for (const auto &[cost, candidate, moves] : ranked)
      if (proposals.size() < maxProposals && alike[moves] < alikeKept)
        if (Edits edits = candidate->table.edits();
            texts.insert(applyEdits(grammar.file->text, edits)).second) {
          ++alike[moves];
          proposals.push_back(
              {std::move(edits), cost, "the precedence of the operators", "", false, false});
        }
    return proposals;
  }

  Candidates changesOf(const Candidate &base) const {
    Candidates candidates;
    const auto add = [&](float cost) -> PrecedenceTable & {
      candidates.push_back({base.table, base.cost + cost});
      return candidates.back().table;
    };
    const auto &levels = base.table.levels;
    std::set<size_t> involved;
    for (const int token : operators)
      if (const auto level = base.table.levelOf(token))
        involved.insert(*level);
    for (const size_t from : involved) {
      for (const char *directive : directives)
        if (directive != levels[from].directive)
          add(1).levels[from].directive = directive;
      for (size_t to = 0; to < levels.size(); ++to) {
        if (to == from)
          continue;
        auto &moved = add(1 + 0.1F * std::fabs(float(to) - float(from))).levels;
        moved.erase(moved.begin() + ptrdiff_t(from));
        moved.insert(moved.begin() + ptrdiff_t(to), levels[from]);
        if (involved.count(to) && from + 1 < to) {
          auto &swapped = add(1.5F).levels;
          std::swap(swapped[from], swapped[to]);
        }
      }
    }
    for (const int token : operators)
      addMoves(base, {token}, candidates);
    for (const int rule : rules)
      for (const auto &[token, cost] : precsFor(base.table, rule))
        add(cost).addedPrec[rule] = token;
    return candidates;
  }

  static void addMoves(const Candidate &base, const Sentence &tokens, Candidates &candidates) {
    for (size_t place = 0; place <= 2 * base.table.levels.size(); ++place)
      for (const char *directive : directives) {
        candidates.push_back({base.table, base.cost + (place % 2 ? 1.5F : 2)});
        if (!candidates.back().table.moveTokens(tokens, place, directive))
          candidates.pop_back();
      }
  }

  /// A token that has a precedence and is in no rule is meant for a %prec. Any will do for a rule
  /// that shares its token with another. A rule that has no token may stand for many operators,
  /// which no one precedence suits.
  std::vector<std::pair<int, float>> precsFor(const PrecedenceTable &table, int number) const {

    const std::optional<int> own = table.tokenOf(number);
    std::vector<std::pair<int, float>> precs;
    if (grammar.rules[number].precedenceSymbol)
      return precs;
    for (const PrecedenceTable::Level &level : table.levels)
      for (const PrecedenceTable::Level::Word &word : level.words)
        if (word.symbol >= 0 && countUses(grammar, word.symbol) == 0)
          precs.emplace_back(word.symbol, grammar.rules[number].rhs.size() == 2 ? 1 : 2);
        else if (word.symbol >= 0 && &word == &level.words[0] && own &&
                 countUses(grammar, *own) > 1)
          precs.emplace_back(word.symbol, 3);
    return precs;
  }

  const Grammar &grammar;
  const RuleText text;
  const PrecedenceTable present;
  std::map<std::pair<size_t, bool>, Example> examples; ///< By their index, and whether they fail.
  std::set<int> operators, rules;                      ///< Of the failing examples' conflicts.
};

} // namespace

Proposals proposePrecedenceEdits(const LrGrammar &parser, const Samples &samples) {
  return PrecedenceProposer(parser, samples).regroup();
}

Proposals proposeLevelsFor(const LrGrammar &parser, const Samples &samples, int rule) {
  return parser.grammar.rules[rule].rhs.empty() ? Proposals()
                                                : PrecedenceProposer(parser, samples).place(rule);
}

} // namespace yf::rules
