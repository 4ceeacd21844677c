// The candidates that are code, for each hole of a sketch.
//
// A hole's space joins its site and its prior with lists of candidates, likeliest first: one of
// trees written from nothing, and one of edits for each tree that has been asked about. A list is
// made as far as it is read, and is kept, since several searches may go through it.
#pragma once

#include "edits/Enumerator.h"
#include "judge/Case.h"

namespace yf::search {

/// A list is made this many nats further at a time, so that work and time can be checked between.
constexpr float listingStep = 0.5F;

class CandidateList {
public:
  explicit CandidateList(prior::Prior &prior) : enumerator(prior) {}

  /// Null if there is none, or if it is not made yet and would cost more than this.
  const prior::Candidate *at(size_t index, float maxCost = HUGE_VALF);
  /// Null if it is not made yet.
  const prior::Candidate *madeAt(size_t index) const {
    return index < listed.size() ? &listed[index] : nullptr;
  }
  /// No more than the cost of that candidate, with no work done.
  float leastCostAt(size_t index) const;

  /// In nats: how much longer it takes to try a candidate there than to run one, as a logarithm.
  /// Where candidates lie far apart, another list that is less likely is the better use of time.
  float toilAt(size_t index) const;

  edits::Enumerator enumerator;
  /// What a candidate costs beyond the prior's word. It is never negative.
  std::function<float(const Tree &)> extraCost = [](const Tree &) { return 0; };
  float oddsOfFault = 0; ///< For edits, as a logarithm.

private:
  std::deque<prior::Candidate> listed;
  float decisionsOfCandidate = 0;                 ///< Of late.
  std::multimap<float, prior::Candidate> waiting; ///< With their extra costs.
};

class HoleSpace : public std::enable_shared_from_this<HoleSpace> {
public:
  HoleSpace(std::shared_ptr<prior::GrammarModel> model, const Hole &hole, prior::Evidence evidence);

  /// Each list keeps its space alive. One of edits lasts as long as something holds it.
  std::shared_ptr<CandidateList> freshList() { return {shared_from_this(), &fresh}; }
  std::shared_ptr<CandidateList> editsOf(const TreePtr &tree);
  /// What the prior makes of the tree, were it written from nothing.
  prior::Derivation derive(const TreePtr &tree);
  /// The part of that cost which is for the action as a whole.
  float review(const TreePtr &tree) const;
  /// The same for code that is to be an answer, which has no excuse for what it lacks.
  float reviewAnswer(const TreePtr &tree) const;

  float countUnread(const Tree &tree) const;
  float costOfUnread(const Tree &tree) const;

  const std::shared_ptr<prior::GrammarModel> model;
  const components::Site site;
  prior::Prior prior;
  CandidateList fresh;
  /// For a missing action, code that does what Bison does without one, if that can serve.
  TreePtr defaultCode;

private:
  const std::vector<prior::Candidate> borrowed;
  std::map<uint64_t, std::weak_ptr<CandidateList>> edits;
};

class CodeSpace {
public:
  CodeSpace(Job &job, const Sketch &sketch, components::Catalog &catalog);

  std::shared_ptr<HoleSpace> spaceOf(unsigned hole);
  /// Frees the lists of a hole that is filled, once no search holds them.
  void forget(unsigned hole) {
    spaces.erase(hole);
    waiting.erase(hole);
  }
  /// From now on, the code of these holes counts as that of sibling actions.
  void learnFrom(const Completion &filled);
  /// From now on only the user's own actions count, even for holes that have been searched.
  void unlearn();
  /// A space of its own, which also knows what the outputs say.
  std::shared_ptr<HoleSpace> informed(unsigned hole, prior::Evidence evidence);
  /// Whether a hole that gives a number could get it from the project's functions, tables or names.
  bool couldCall(unsigned hole);

  /// The candidate's term, with a blank for each Computed part and a marker in each gap of a text.
  TermPtr termOf(unsigned hole, const TreePtr &tree);
  /// Builds the program with these versions, and with the first few of each hole in `waiting`.
  void compile(run::Program &program, std::vector<run::Version> versions);

  Job &job;
  const Sketch &sketch;
  components::Catalog &catalog;
  /// Holes whose search has yet to begin, and how many versions each is to find compiled.
  std::map<unsigned, size_t> waiting;

private:
  void followModel(unsigned hole);

  std::shared_ptr<prior::GrammarModel> model;
  uint64_t learnt = 0; ///< The hash of the code that the model knows.
  /// By which a hole's first candidates have been compiled. Its search and its check keep to it.
  std::map<unsigned, std::shared_ptr<prior::GrammarModel>> modelsOfHoles;
  std::map<unsigned, std::shared_ptr<HoleSpace>> spaces;
  std::map<unsigned, bool> callers;
};

/// Whether it has anything that --use names.
bool usesRequested(const Tree &tree);
/// A written argument that the code does not mention, if it has no number that could read it.
const Template *findUnusedArgument(const components::Site &site, const Tree &tree);

} // namespace yf::search
