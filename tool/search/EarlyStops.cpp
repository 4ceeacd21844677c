#include "search/EarlyStops.h"

#include "prior/Symptoms.h"

namespace yf::search {
namespace {

/// A check has a condition or a message.
bool mayBeCheck(const Hole &hole, const Tree &code) {
  return prior::holdsReport(code) || countParts(code, Template::Kind::If) > 0 || hole.dsl;
}

} // namespace

bool stopsForNoReason(judge::Judge &judge, const judge::Cases &cases, const Completion &terms,
                      llvm::ArrayRef<Change> changes) {
  using Stop = judge::Outcome::Stop;
  const Sketch &sketch = judge.context.sketch;
  std::set<Stop> stops;
  for (judge::Case *subject : cases)
    if (judge.knows(*subject, terms))
      stops.insert(judge.outcome(*subject, terms).stop);
  return !stops.count(Stop::BeforeMoreInput) &&
         (stops.count(Stop::BeforeSyntaxError) ||
          (stops.count(Stop::BeforeLastActions) && llvm::none_of(changes, [&](const Change &each) {
             return !each.tree || mayBeCheck(sketch.holes[each.hole], *each.tree);
           })));
}

bool cutsOffHole(const judge::Cases &cases, const judge::Case &subject,
                 const judge::Outcome &outcome) {
  return outcome.stop != judge::Outcome::Stop::None &&
         llvm::any_of(subject.holes, [&](unsigned hole) {
           return llvm::none_of(outcome.calls, [&](auto &call) { return call.hole == hole; }) &&
                  judge::casesReaching(cases, hole).size() == 1;
         });
}

} // namespace yf::search
