// The candidates that are code, for each hole of a sketch.
//
// A hole's space joins its site and its prior with lists of candidates, likeliest first: one of
// trees written from nothing, and one of edits for each tree that has been asked about. A list is
// made as far as it is read, and is kept, since several searches may go through it.
#pragma once

#include "edits/Enumerator.h"
#include "judge/Case.h"

namespace yf::search {

class CandidateList {
public:
  explicit CandidateList(prior::Prior &prior) : enumerator(prior) {}

  /// Null if there is none, or if it is not made yet and would cost more than this.
  const prior::Candidate *at(size_t index, float maxCost = HUGE_VALF);
  /// No more than the cost of that candidate, with no work done.
  float leastCostAt(size_t index) const;

  edits::Enumerator enumerator;
  float oddsOfFault = 0; ///< For edits, as a logarithm.

private:
  std::deque<prior::Candidate> listed;
};

class HoleSpace {
public:
  HoleSpace(std::shared_ptr<prior::GrammarModel> model, const Hole &hole, prior::Evidence evidence);

  CandidateList &editsOf(const TreePtr &tree);
  /// Frees that list, which no stream may hold.
  void forgetEditsOf(const Tree &tree) { edits.erase(tree.hash); }
  /// What the prior makes of the tree, were it written from nothing.
  prior::Derivation derive(const TreePtr &tree);
  /// The part of that cost which is for the action as a whole.
  float review(const TreePtr &tree) const;

  const std::shared_ptr<prior::GrammarModel> model;
  const components::Site site;
  prior::Prior prior;
  CandidateList fresh;

private:
  std::map<uint64_t, CandidateList> edits;
};

class CodeSpace {
public:
  CodeSpace(const Sketch &sketch, components::Catalog &catalog)
      : sketch(sketch), catalog(catalog) {}

  std::shared_ptr<HoleSpace> spaceOf(unsigned hole);
  /// Frees the lists of a hole that is filled, once no search holds them.
  void forget(unsigned hole) {
    spaces.erase(hole);
    waiting.erase(hole);
  }
  /// A space that also knows what the outputs say, and takes the filled holes for siblings.
  std::shared_ptr<HoleSpace> informed(unsigned hole, prior::Evidence evidence,
                                      const Completion &filled);
  /// Whether a hole that gives a number could get it from the project's functions, tables or names.
  bool couldCall(unsigned hole);

  /// The candidate's term, with a blank for each Computed part and a marker in each gap of a text.
  TermPtr termOf(unsigned hole, const TreePtr &tree);
  /// Builds the program with these versions, and with the first few of each hole in `waiting`.
  /// Those may take after the holes that are filled.
  void compile(run::Program &program, std::vector<run::Version> versions,
               const Completion &filled = {});

  const Sketch &sketch;
  components::Catalog &catalog;
  /// Holes whose search has yet to begin, and how many versions each is to find compiled.
  std::map<unsigned, size_t> waiting;

private:
  std::shared_ptr<prior::GrammarModel> modelWith(const Completion &filled);

  std::map<uint64_t, std::shared_ptr<prior::GrammarModel>> models;
  /// By which a hole's first candidates have been compiled. Its search and its check keep to it.
  std::map<unsigned, std::shared_ptr<prior::GrammarModel>> modelsOfHoles;
  std::map<unsigned, std::shared_ptr<HoleSpace>> spaces;
  std::map<unsigned, bool> callers;
};

} // namespace yf::search
