// One step in writing a tree: a blank to fill, what has been written so far, and the options.
#pragma once

#include "prior/Siblings.h"
#include "prior/Symptoms.h"

namespace yf::prior {

/// A blank, with all that bears on it and does not depend on the code before it.
struct Place {
  Blank blank;
  uint64_t position = 0;
  const Template *parent = nullptr;
  /// What a sibling, or the code under repair, has here. For a statement, the one that comes next.
  const Precedent *guide = nullptr;
  const Precedent *replaced = nullptr;  ///< The present code whose parts may be used again.
  const Precedent *lastGuide = nullptr; ///< For a statement, the guide of the one before.
  uint64_t previous = 0;                ///< For a statement, the gist of the one before.
  uint8_t depth = 0;                    ///< Of blanks within a statement.
  bool isInner = false;                 ///< A statement under an if.
  bool isLone = false;                  ///< A statement that must be there.
  bool isLast = false;                  ///< Nothing is written after this blank.
  bool isReplacement = false;           ///< The blank in which `replaced` stood.

  Context context() const;
  uint64_t key() const;
};

/// What the action does so far, and elsewhere than at the site.
struct Usage {
  static constexpr unsigned trackedLocals = 8; ///< The bits of `localsRead`.
  /// Longer blocks count as this long, so that they share their menus.
  static constexpr int mostStatements = 6;

  ValueSet read = 0, freed = 0;
  ValueSet stored = 0;   ///< Assigned to something as they are.
  ValueSet handedOn = 0; ///< Owned, and perhaps kept by something.
  int8_t lastRead = -1;
  uint8_t statements = 0; ///< In the innermost block.
  bool isResultSet = false, isResultSetLater = false, hasJumped = false;
  uint8_t localsRead = 0;
  uint8_t kept = 0; ///< Bit 0 for the replaced code, and then one for each of its parts.
  /// Small Bloom filters of the labels that are assigned to, and of the statements.
  uint64_t targets = 0, shapes = 0;
  llvm::SmallVector<const Template *, 2> locals;

  uint64_t key() const;
};

inline uint64_t bloomBit(uint64_t hash) { return uint64_t(1) << (hash >> 20) % 64; }

struct Option {
  const Template *form = nullptr; ///< Null to end a block.
  /// What its blanks are to follow.
  const Precedent *guide = nullptr;
  bool keeps = false; ///< The guide's whole tree is taken as it is.
  float cost = 0;

  size_t kind() const {
    return keeps   ? keptKind
           : !form ? endKind
                   : size_t(form->kind == Template::Kind::Join ? Template::Kind::Call : form->kind);
  }
};

/// What the expected outputs say. No program runs when the weights are fitted, so this is apart.
struct Evidence {
  WordList missingWords; ///< In lower case. They are expected, and not printed.
  std::vector<std::string> texts;
  std::vector<long long> numbers;
  std::vector<long long> factors; ///< That turn a number of the input into a missing one.
  /// The labels of the variables and fields that the most suspect actions change.
  std::set<uint64_t> tellingVariables;
  /// The labels of the strings that show in wrong lines of the output.
  std::set<uint64_t> misprintedTexts;
  Symptom symptom = Symptom::Unknown;
};

/// The bit of Usage::kept for a part of the replaced code; 0 for other code.
uint8_t keptBit(const Precedent *replaced, const Precedent &part);
/// The replaced code, its children, and the statements of those that are blocks.
std::vector<const Precedent *> reusableParts(const Precedent *replaced);

} // namespace yf::prior
