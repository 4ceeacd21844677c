// The course of a repair, and its summary.
#include "driver/Session.h"
#include "repair/Repair.h"

namespace yf::driver {
namespace {

void warnOfIdleOptions(const Options &options, Log &log) {
  for (const auto &[isGiven, name] :
       {std::pair(!options.dslPath.empty(), "--dsl"), std::pair(options.trace, "--trace"),
        std::pair(options.synth.strategy != judge::Strategy::Incremental, "--strategy"),
        std::pair(!options.synth.queryDirectory.empty(), "--emit-sygus")})
    if (isGiven)
      log.report(warning({}, std::string(name) + " has no effect with --repair"));
}

repair::Repair search(Session &session) {
  const Job::Phase phase(session.job, "repair");
  const Options &options = session.options;
  return repair::findRepair(session.job, session.grammar, *session.builder, session.examples,
                            {options.use, options.avoid, options.synth.exact, options.synth.engine,
                             options.explore, session.oracle.get(), session.root(),
                             options.build.runCommand, options.changesRules,
                             session.build.bisonFlags, [&](const Grammar &variant) {
                               return build::makeBuilder(session.job, variant, session.build);
                             }});
}

} // namespace

std::string repairActions(Session &session) {
  Log &log = session.job.log;
  warnOfIdleOptions(session.options, log);
  repair::Repair repaired = search(session);
  for (const repair::Fix &fix : repaired.fixes) {
    RepairEdit &edit =
        session.report.edits.emplace_back(RepairEdit{fix.where, fix.before, fix.after});
    for (const size_t example : fix.examples)
      edit.fixes.push_back(describe(session.examples[example].input));
  }
  session.reportDoubts(std::move(repaired.rivals), std::move(repaired.unchecked));
  const std::string proof = session.prove(
      repaired.text, "the repair passes in the instrumented parser but not in the real one");
  for (const repair::Fix &fix : repaired.fixes) {
    const std::string text = render(repair::describeFix(fix, session.examples));
    log.info(text.substr(0, text.find_last_not_of('\n') + 1));
  }
  log.report(repaired.notes);
  log.info((repaired.fixes.empty() ? "nothing to repair"
                                   : "repaired with " + plural(repaired.fixes.size(), "edit")) +
           "; " + proof);
  return repaired.text;
}

} // namespace yf::driver
