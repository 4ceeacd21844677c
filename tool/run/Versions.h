// The candidates that one build can run.
//
// A term that is not arithmetic runs in the parser, by its plan. The table holds the fragments of
// such plans, each with a number. A run selects a hole's version by that, and hands it the steps.
#pragma once

#include "code/Print.h"
#include "run/Plan.h"

#include <llvm/ADT/ArrayRef.h>

#include <map>
#include <unordered_map>

namespace yf::run {

struct Version {
  unsigned hole = 0;
  TreePtr tree;
};

/// The tree that the term runs; null for arithmetic.
TreePtr treeOf(const TermPtr &term);

/// What makes a hole run some tree.
struct Selection {
  unsigned number = 0; ///< Of the version; 0 if the build lacks a fragment.
  std::vector<Word> steps;
};

class VersionTable {
public:
  /// Does nothing if it is there already.
  void add(Fragment fragment);
  /// Adds those of an earlier build that may serve new candidates, up to this size.
  void inherit(const VersionTable &earlier, size_t limit);
  /// Its number stays taken.
  void remove(unsigned number) { numbers.erase((*this)[number].key); }
  bool has(const Fragment &fragment) const { return numbers.count(fragment.key) != 0; }
  Selection select(const Plan &plan) const;

  /// From 1.
  const Fragment &operator[](unsigned number) const { return fragments[number - 1]; }
  size_t size() const { return fragments.size(); }
  /// The numbers of the hole's versions.
  llvm::ArrayRef<unsigned> numbersOf(unsigned hole) const;
  /// Those of its bindings and slots, in the order of their addresses.
  llvm::ArrayRef<unsigned> slotsOf(unsigned hole) const;

  /// Some candidate has asked for a number that the tool computes.
  bool hasNumbers = false;

private:
  void encode(const Step &step, std::vector<Word> &words) const;

  std::vector<Fragment> fragments;
  std::unordered_map<uint64_t, unsigned> numbers;            ///< By key.
  std::map<unsigned, std::vector<unsigned>> versions, slots; ///< By hole.
};

/// A block with the code, which findFragments will find.
std::string markedFragment(unsigned number, const std::string &code);
/// The statement that runs the code if its version is picked.
std::string guardedVersion(unsigned number, const std::string &code);
/// Where each such piece of code stands in a text, and its number.
std::vector<std::pair<Range, unsigned>> findFragments(std::string_view text);

/// On one line. `inputs` has the code of each of the hole's parameters.
std::string versionCode(const Sketch &sketch, const Fragment &version,
                        const std::vector<std::string> &inputs);

} // namespace yf::run
