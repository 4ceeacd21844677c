// Proposes patches for one rule: each kind of slip that people make, undone.
#pragma once

#include "repair/Clues.h"
#include "repair/Material.h"
#include "repair/Patch.h"

namespace yf {

/// An expression of the action, with what holds it.
struct Part {
  const Syntax &node;
  const Syntax &parent;

  /// Whether it is assigned to, stepped or has its address taken.
  bool isTarget() const;
  /// Whether an operator beside it could take a piece of a looser expression put in its place.
  bool isOperand() const;
};

class Proposer {
public:
  Proposer(const Material &material, const RuleView &view, const std::vector<Clue> &clues);

  /// The new patch, to be changed further.
  Patch &add(double cost, std::vector<Edit> edits);
  Patch &replace(double cost, Range range, std::string text);
  /// Adds a statement to a block, before its child of that index, laid out like the others.
  Patch &insert(double cost, const Syntax &block, size_t index, const std::string &statement);

  std::string text(const Syntax &node) const { return material.text(node); }
  /// Whether a value of that type may stand for the node, as far as we know.
  bool fits(const Type *type, const Syntax &node) const;
  /// Whether the name or operator is one of the rule's own tokens, or is named after one.
  bool echoesToken(std::string_view spelling) const;
  /// The code of another rule, in each way that this rule could write it.
  std::vector<std::string> adapt(const Donor &donor, Range code) const;

  const Material &material;
  const RuleView &view;
  const std::vector<Clue> &clues;
  std::vector<Part> parts;            ///< Parents first.
  std::vector<const Syntax *> blocks; ///< Outer first.
  Patches patches;
};

void proposeValues(Proposer &proposer);
void proposeConstants(Proposer &proposer);
void proposeStrings(Proposer &proposer);
void proposeOperators(Proposer &proposer);
void proposeCalls(Proposer &proposer);
void proposeStatements(Proposer &proposer);
void proposeGuards(Proposer &proposer);
void proposeHoles(Proposer &proposer);

/// The text of that range after the edits. None if they overlap, as where a macro has given several
/// nodes the same text.
std::optional<std::string> patched(const std::string &text, Range range, std::vector<Edit> edits);
/// The rule's values that suit the type, and their fields that do: "$1", "$3->val".
std::vector<std::string> valuesOfType(const Proposer &proposer, const Type *type);
/// Adds the action that a rule lacks, laid out like its siblings.
Patch &addAction(Proposer &proposer, double cost, const std::string &statements);
/// The code with the first string literal in it replaced by each message that a clue asks for.
std::vector<std::string> withExpectedMessages(const Proposer &proposer, const std::string &code);

/// Statements that would print the line which a clue shows to be missing.
std::vector<std::string> missingPrints(const Proposer &proposer);

} // namespace yf
