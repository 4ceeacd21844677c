// The inputs that new ones are made from: the user's own, and generated ones that did something
// new. Each is kept as a parse tree, and indexed by its rules and symbols.
#pragma once

#include "inputs/Phrase.h"
#include "inputs/Tokens.h"
#include "run/Trial.h"
#include "support/Random.h"

#include <deque>

namespace yf::inputs {

struct Host;

/// One phrase of a host.
struct Site {
  const Host *host = nullptr;
  size_t index = 0; ///< In the order of forEachPhrase.

  const Phrase &phrase() const;
};

struct Sentence {
  Stimulus input;
  std::optional<Phrase> tree;         ///< None if its tokens could not be found.
  std::optional<Site> site;           ///< Where a host was changed to make it.
  std::vector<const Phrase *> donors; ///< The phrases of hosts that went into it.
};

struct Sample : Sentence {
  Sample() = default;
  /// If it were an aggregate, GCC 12 would destroy the sentence twice when the run throws.
  Sample(Sentence sentence, run::Trial trial)
      : Sentence(std::move(sentence)), trial(std::move(trial)) {}

  run::Trial trial;

  /// Whether it succeeds, and prints something that its host did not.
  bool showsChange() const;
};

struct Host {
  Stimulus input;
  Phrase tree;
  uint64_t output = 0; ///< A hash.
  size_t burden = 0;   ///< Its length, and far more if it fails or shows nothing.
  std::vector<const Phrase *> phrases;
};

class Hosts {
public:
  Hosts(const Grammar &grammar, const Guesser &guesser)
      : grammar(grammar), locator(grammar, guesser), byRule(grammar.rules.size()),
        bySymbol(grammar.symbols.size()), lively(grammar.symbols.size()),
        portable(grammar.symbols.size()) {}

  /// Reads the trees of the user's own inputs, and keeps those that have something new.
  void addGiven(std::vector<Sample> &samples);
  /// Null if its tree cannot be read.
  const Host *add(const Sample &sample);
  /// Remembers the site and the donors of a sample whose change shows in the output.
  void review(const Sample &sample);
  /// The tree that the parser has built, which precedence may have made another than the sample's.
  std::optional<Phrase> treeOf(const Sample &sample);
  /// Without those of a library that the program parses beside each input.
  std::vector<int> ownReductions(std::vector<int> reductions) const;

  const std::deque<Host> &all() const { return hosts; }
  bool hasSymbol(int symbol) const { return !bySymbol[symbol].empty(); }
  /// These prefer short hosts that show their work.
  std::optional<Site> siteOfRule(int rule, Random &random) const;
  std::optional<Site> siteOfSymbol(int symbol, Random &random) const;
  /// A short phrase of the symbol, or null.
  const Phrase *donor(int symbol, Random &random) const;

private:
  std::optional<Phrase> bareTree(const run::Trial &trial) const;
  void noteLibraries(const Sample &sample);

  const Grammar &grammar;
  TokenLocator locator;
  std::deque<Host> hosts;
  std::vector<std::vector<Site>> byRule, bySymbol, lively;
  std::vector<std::vector<const Phrase *>> portable; ///< By symbol, donors that have served.
  std::vector<std::vector<int>> libraries;           ///< The reductions of each.
};

} // namespace yf::inputs
