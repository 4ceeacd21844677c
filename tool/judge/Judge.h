// Says whether candidates meet examples, by running the user's program.
//
// An outcome is what one run showed. The judge remembers each by the example and by the terms of
// the holes that the example reaches, so a change to another hole costs no run, and nor does
// another name for the same constant. It also counts the candidates that each example has refuted,
// and tries the most often fatal examples first.
#pragma once

#include "judge/Case.h"
#include "judge/Loss.h"

#include <mutex>
#include <unordered_map>

namespace yf::judge {

struct Outcome : Shortfall {
  /// Where a run that passes has ended, if that is earlier than the example's first run did.
  enum class Stop : uint8_t { None, BeforeLastActions, BeforeMoreInput, BeforeSyntaxError };

  std::vector<run::RecordedCall> calls; ///< Of a run that passes.
  Stop stop = Stop::None;

  bool passes() const { return loss == 0; }
};

uint64_t hashOf(const TermPtr &term);

class Judge {
public:
  explicit Judge(SearchContext &context);

  /// Notes in the case the holes that the run reaches. Thread-safe, as is `run`.
  const Outcome &outcome(Case &subject, const Completion &terms);
  /// Whether that takes no run.
  bool knows(const Case &subject, const Completion &terms) { return find(subject, terms); }
  /// For a caller that needs the output. It is not remembered.
  run::Trial run(const Case &subject, const Completion &terms) const;
  /// Takes the run of a case's `traced` as the outcome of the present code.
  void noteTrace(Case &subject);

  struct Refutation {
    Case *subject = nullptr;
    bool isSure = true;
  };
  /// Some case that the terms fail, or null. Cases that turn out to need a hole with no term are
  /// passed over. It gives up, with null and `isSure` false, when it would need more than
  /// `maxRuns`.
  Refutation refute(Cases cases, const Completion &terms, size_t maxRuns = SIZE_MAX);
  /// Whether the case has reached a hole that has no term and no present code.
  bool lacksTerm(const Case &subject, const Completion &terms) const;
  /// Notes in each case that the terms meet it, where a run has shown that.
  void accept(const Cases &cases, const Completion &terms);

  /// In the order in which to try them.
  void sortMostTellingFirst(Cases &cases) const;
  size_t runCount() const { return known.size(); }

  SearchContext &context;

private:
  uint64_t keyOf(const Case &subject, const Completion &terms) const;
  const Outcome *find(const Case &subject, const Completion &terms);
  const Outcome &remember(Case &subject, const Completion &terms, run::Trial trial);

  std::vector<std::optional<unsigned>> holeOfRule;
  std::mutex mutex;
  std::unordered_map<uint64_t, Outcome> known;
  std::unordered_map<const Case *, unsigned> refutations;
};

} // namespace yf::judge
