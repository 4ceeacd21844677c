// Generates inputs for a whole grammar, aimed at what has been exercised least: each rule, each
// pair of a rule and the one below it, and each branch of an action. An input that reaches
// something new becomes a host for later ones.
#pragma once

#include "inputs/Generator.h"

#include <unordered_map>

namespace yf::inputs {

/// How far some input has got with a rule or a pair.
enum class Reach : uint8_t {
  None,
  Reduced,
  Succeeded,
  Shown ///< The input also printed something new.
};

class Sweep {
public:
  /// Starts from the user's own inputs. Branches are aimed at if the program watches them.
  Sweep(const TestProgram &subject, Generator &generator, Completion variant = {});

  /// These rules get most of the inputs from now on, each by its share.
  void focusOn(std::map<int, size_t> shares) { focus = std::move(shares); }
  /// Up to so many new inputs with their runs, those that do not parse too. None once it finds no
  /// more. If rules are given, they are taken in turn and no others are aimed at.
  std::vector<Sample> next(size_t count, const std::vector<int> &rules = {});

  Reach reachOf(int rule) const;
  /// The conditions in the rule's action that have never been true, or never false.
  std::vector<Range> oneSidedBranches(int rule) const;
  /// "40 of 41 rules, 310 pairs of rules and 12 of 14 branches".
  std::string describeCoverage() const;

  Completion variant;

private:
  struct Target {
    std::vector<RulePair> pairs; ///< Not aimed at yet.
    std::vector<unsigned> branches;
    std::vector<int64_t> landmarks;
    Guesses words;
    size_t tries = 0;
  };

  void listPairs();
  void readActions();
  int neediestRule() const;
  Aim aimAt(int rule);
  bool wantsBranches(int rule) const;
  /// Returns whether the sample has reached something new.
  bool note(const Sample &sample, const std::set<BranchOutcome> &outcomes);
  bool raise(uint64_t feature, Reach reach);

  const TestProgram &subject;
  const Grammar &grammar;
  Generator &generator;
  std::vector<Target> targets; ///< By rule.
  std::map<int, size_t> focus;
  std::unordered_map<uint64_t, Reach> reaches;
  std::set<BranchOutcome> branches;
  size_t pairCount = 0, aimed = 0;
  Random random{2};
};

} // namespace yf::inputs
