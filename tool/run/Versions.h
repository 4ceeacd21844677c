// The candidates that one build holds.
//
// A term that is not arithmetic runs as C in the parser. Each such piece of code is a version of
// its hole, with a number by which a run selects it. Terms that differ only in their Computed parts
// and in some leaves share a version, since the tool hands those over.
#pragma once

#include "analysis/Sketch.h"
#include "code/Print.h"

#include <llvm/ADT/ArrayRef.h>

#include <map>

namespace yf::run {

struct Version {
  unsigned hole = 0;
  TreePtr tree;
};

/// The tree that the term runs; null for arithmetic.
TreePtr treeOf(const TermPtr &term);

class VersionTable {
public:
  using Key = std::pair<unsigned, uint64_t>;

  explicit VersionTable(const Sketch &sketch) : sketch(&sketch) {}

  Key keyOf(unsigned hole, const Tree &tree) const;

  /// Does nothing if it is there already.
  void add(const Version &version);
  void remove(const Version &version) { numbers.erase(keyOf(version.hole, *version.tree)); }
  /// From 1; 0 if the build lacks it.
  unsigned numberOf(unsigned hole, const Tree &tree) const;
  /// In the order of their numbers.
  std::vector<unsigned> numbersOf(unsigned hole) const;
  const Version &operator[](unsigned number) const { return versions[number - 1]; }
  /// The tree to print for it.
  TreePtr codeOf(unsigned number) const;
  /// What that code needs before it.
  std::string preambleOf(unsigned hole) const;
  size_t size() const { return versions.size(); }

private:
  const Sketch *sketch;
  std::vector<Version> versions;
  std::map<Key, unsigned> numbers;
};

/// The statement that runs the code if its version is picked.
std::string guardedVersion(unsigned number, const std::string &code);
/// Where each such piece of code stands in a text, and its number.
std::vector<std::pair<Range, unsigned>> findVersions(std::string_view text);

/// The code of a version as the parser runs it, on one line.
class VersionPrinter {
public:
  /// `inputs` has the code of each of the hole's parameters.
  VersionPrinter(const Sketch &sketch, const Hole &hole, const std::vector<std::string> &inputs);

  std::string expression(const Tree &tree) const;
  std::string statements(llvm::ArrayRef<TreePtr> trees) const;

private:
  std::vector<Code> operandsOf(llvm::ArrayRef<TreePtr> trees) const;

  const Sketch &sketch;
  PrintStyle style;
};

} // namespace yf::run
