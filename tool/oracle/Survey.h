// Looks for inputs on which a whole grammar differs from its oracle. Against an old grammar, most
// inputs go to the rules that have changed, and some come from the old rules.
#pragma once

#include "inputs/Sweep.h"
#include "oracle/Differ.h"
#include "oracle/OldGrammar.h"

namespace yf::oracle {

class Survey {
public:
  Survey(const inputs::TestProgram &subject, inputs::Generator &generator, Oracle &oracle,
         const std::vector<Example> &given, inputs::ExploreOptions options);
  ~Survey();

  /// Compares the user's inputs, and as many new ones as the grammar is due.
  void compareAll();
  /// For a repair: a few answers that the variant fails, with some like them that it meets. None
  /// once it meets all the inputs that the grammar is due.
  std::vector<Example> refute(const Completion &variant);
  /// The same for a repair that needs a build of its own.
  std::vector<Example> refute(build::Executable &repaired);
  /// The rules of the old grammar that the input reduces, if inputs have come from there.
  std::set<int> oldRulesOf(const Stimulus &input) const;
  /// The share of the old rule's inputs that the grammar now refuses.
  float blameOfOld(int rule) const;
  /// On the tree of whichever grammar parses it.
  Compared &shrink(Compared &compared, unsigned attempts);
  /// Of those that agree, the shortest that reduces each rule.
  std::vector<Example> coveringAnswers() const;
  /// A warning for each changed rule or branch that no input has run.
  Diagnostics describeUnreached() const;
  /// "no difference from HEAD on 600 inputs, which cover ...".
  std::string describeAgreement() const;

  OldGrammar *const old; ///< Null for another oracle.
  Differ differ;

private:
  struct OldSide;

  size_t dueInputs() const;
  /// Stops early once so many inputs differ.
  void explore(size_t enough);
  std::vector<inputs::Sample> nextFromOld(size_t count);

  const inputs::TestProgram &subject;
  const std::vector<Example> given;
  const inputs::ExploreOptions options;
  inputs::Sweep sweep;
  std::unique_ptr<OldSide> oldSide;
  size_t spent = 0, allowed = 0, batches = 0;
  bool isCutShort = false;
  std::set<const Answer *> handedOut;
};

} // namespace yf::oracle
